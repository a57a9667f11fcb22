package debugger

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/diagram"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// placement is a pane and the area it gets, frame included.
type placement struct {
	pane int
	area canvas.Area
	// covers is how many other panes share the place, out of sight.
	covers int
}

func (m *Model) available(index int) bool { return m.panes[index].available(m.view()) }

func (m *Model) moveFocus(which int) tea.Cmd {
	for m.snapshot != nil {
		m.focus = (m.focus + len(m.panes) + screen.Sign(which)) % len(m.panes)
		if m.available(m.focus) {
			m.bringForward(m.focus)
			break
		}
	}
	if m.focus == entanglementAt && m.snapshot.Cuts == nil {
		return m.do(job{name: "cuts", run: func(context.Context, *bench) error { return nil }})
	}
	return nil
}

// bringForward puts a pane first among those it shares its place with.
func (m *Model) bringForward(pane int) {
	if i := slices.Index(m.side, pane); i >= 0 {
		if slices.Contains(m.side, m.focus) {
			m.focus = pane // the focus must not be left on a pane that this one covers
		}
		m.side = slices.Insert(slices.Delete(m.side, i, i+1), 0, pane)
	}
}

// Draw implements [screen.Screen].
func (m *Model) Draw(a canvas.Area) {
	if m.snapshot == nil {
		m.drawOpening(a)
	} else {
		status, body := a.Rows(1)
		m.drawStatus(status.Sub(1, 0, a.W-2, 1))
		m.drawPanes(body, screen.Roomy(a))
	}
	if m.excerpt != nil {
		drawExcerpt(a, *m.excerpt)
	}
	if m.prompt.IsOpen {
		m.drawPrompt(a)
	}
	if m.menu != nil {
		m.menu.Draw(screen.Dialog(a, "Choose the circuit", 66, len(m.menu.Items)))
	}
}

func (m *Model) drawPanes(a canvas.Area, roomy bool) {
	v, caption := m.view(), m.caption(a.W-2)
	placements, captionArea := m.arrange(a, len(caption), roomy)
	m.placements = placements
	drawCaption(captionArea, caption)
	for _, placed := range placements {
		p := m.panes[placed.pane]
		title := p.title(v, placed.area.W-4)
		if placed.covers > 0 {
			title = canvas.Fitting(placed.area.W-4, title.Add(canvas.Accent, "  tab").Add(canvas.Muted, " +%d", placed.covers), title)
		}
		p.draw(v, placed.area.Pane(title, placed.pane == m.focus, roomy))
	}
}

func (m *Model) arrange(a canvas.Area, captionRows int, roomy bool) (placements []placement, caption canvas.Area) {
	if m.zoomed && m.available(m.focus) { // a pane that was just asked for has no content yet
		body, below := a.Rows(a.H - captionRows)
		return []placement{{pane: m.focus, area: body}}, below
	}
	topRows, phaseRows := m.heights(a.H-2, roomy) // a longer caption takes its rows from the amplitudes alone
	top, rest := a.Rows(topRows)
	caption, rest = rest.Rows(captionRows)
	middle, bottom := rest.Rows(rest.H - phaseRows)
	sideWidth := min(max(a.W*3/10, 24), 48)
	placements = m.arrangeTop(top, sideWidth)
	if m.inquiry != nil && (m.focus == suspectsAt || m.focus <= programAt || m.focus == contrastAt) {
		return append(placements, m.arrangeInquiry(rest, roomy)...), caption
	}
	if phaseRows > 0 {
		placements = append(placements, placement{pane: phaseAt, area: bottom})
	}

	// The side panes get as many places as leave the amplitudes readable.
	side := slices.DeleteFunc(slices.Clone(m.side), func(pane int) bool { return !m.available(pane) })
	columns, rows := max(min((a.W-80)/min(sideWidth, 40), len(side)), 1), 1
	if middle.H >= 22 && len(side) > columns {
		rows = 2
	}
	shown := slices.Sorted(slices.Values(side[:min(columns*rows, len(side))]))
	for column := columns - 1; column >= 0; column-- {
		var place canvas.Area
		middle, place = middle.Columns(middle.W - sideWidth)
		sideWidth = min(sideWidth, 36)
		if lower := columns + column; lower < len(shown) {
			var below canvas.Area
			place, below = place.Rows(place.H / 2)
			placements = append(placements, placement{pane: shown[lower], area: below})
		}
		p := placement{pane: shown[column], area: place}
		if column == columns-1 {
			p.covers = len(side) - len(shown)
		}
		placements = append(placements, p)
	}
	return append(placements, placement{pane: amplitudesAt, area: middle}), caption
}

// arrangeTop puts the program beside the circuit. A source file takes the
// program's place where there is no room for both, until the program is focused.
func (m *Model) arrangeTop(a canvas.Area, sideWidth int) (placements []placement) {
	take := func(pane, width, covers int) {
		var place canvas.Area
		a, place = a.Columns(a.W - width)
		placements = append(placements, placement{pane, place, covers})
	}
	switch {
	case !m.available(sourceAt):
		take(programAt, sideWidth, 0)
	case a.W >= 180:
		take(programAt, 36, 0)
		take(sourceAt, 64, 0)
	case m.focus == programAt:
		take(programAt, a.W*9/20, 1)
	default:
		take(sourceAt, a.W*9/20, 1)
	}
	return append(placements, placement{pane: circuitAt, area: a})
}

// heights shares out rows between the circuit and the phase register, and
// leaves the rest to the amplitudes. The phase register gets few until it has something to show.
func (m *Model) heights(rows int, roomy bool) (circuit, phase int) {
	v, frame := m.view(), 1
	if roomy {
		frame = 2
	}
	if marginal := v.phaseMarginal(); marginal != nil {
		switch {
		case roomy && isUnwritten(*marginal):
			phase = max(rows/4, 8)
		case roomy:
			phase = max(rows/3, 8)
		case hasShape(marginal) || v.Kickback != nil || m.focus == phaseAt:
			phase = max(rows/3, 7)
		default:
			phase = 1 + max(rows-20, 0)/2
		}
	}
	wanted := frame + diagram.Rows(v.Circuit)
	if m.available(sourceAt) {
		wanted = max(wanted, frame+len(v.document.Lines))
	}
	return min(max(wanted, 10), (rows-phase)*11/20), phase
}
