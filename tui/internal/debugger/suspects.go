package debugger

import (
	"context"
	"fmt"
	"math/cmplx"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/screen"
	"github.com/Qtui/qtui/tui/internal/why"
)

// inquiry is the answer to the last :why, and the suspect that was last visited. It is never changed.
type inquiry struct {
	driver.Diagnosis
	visited  int
	contrast *why.Contrast
}

// suspectsPane lists the edits that mend a false claim, or a scenario's rows that carry it.
type suspectsPane struct{ selected int }

func (p *suspectsPane) available(v view) bool { return v.inquiry != nil }
func (p *suspectsPane) follow(view)           {}

func (p *suspectsPane) title(v view, width int) canvas.Line {
	title := canvas.Title("Why", "")
	keys := canvas.Styled(canvas.Accent, "  esc").Add(canvas.Muted, " closes")
	if len(v.inquiry.Suspects) > 0 {
		keys = append(canvas.Styled(canvas.Accent, "  ↑↓ enter").Add(canvas.Muted, " goes there"), keys...)
		title = canvas.Title("Why", strings.TrimSuffix(v.inquiry.Outlook(), ":"))
	}
	return canvas.Fitting(width, append(title[:len(title):len(title)], keys...), append(canvas.Title("Why", ""), keys...))
}

func (p *suspectsPane) scroll(v view, rows int) {
	p.selected = max(min(p.selected+rows, v.inquiry.rows()-1), 0)
}

// rows returns how many rows the pane has to show.
func (q *inquiry) rows() int {
	if q.Blame != nil {
		return len(q.Blame.Lines())
	}
	return max(len(q.Suspects), 1)
}

func (p *suspectsPane) draw(v view, a canvas.Area) {
	q := v.inquiry
	if q.Blame != nil {
		lines := q.Blame.Lines()
		p.selected = max(min(p.selected, len(lines)-a.H), 0)
		for y, line := range lines[p.selected:] {
			a.Text(0, y, canvas.Plain, strings.ReplaceAll(line, q.Source+":", "line "))
		}
		return
	}
	if len(q.Suspects) == 0 {
		a.Text(0, 0, canvas.Plain, q.Outlook())
	}
	first := screen.Window(p.selected, len(q.Suspects), a.H)
	for y, s := range q.Suspects[first:] {
		drawSuspect(a.Sub(0, y, a.W, 1), s, q.Measure(), first+y == p.selected)
	}
}

func drawSuspect(row canvas.Area, s why.Suspect, measure string, isSelected bool) {
	place := canvas.Styled(canvas.Muted, "  line %-3d ", s.Line)
	if isSelected {
		place = canvas.Styled(canvas.Accent|canvas.Bold, "▶ line %-3d ", s.Line)
	}
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	edit := place.Add(canvas.Alert, "%s", oneLine(s.Was)).Add(canvas.Muted, " → ").Add(canvas.Plain|canvas.Bold, "%s", oneLine(s.Repair))
	if s.Repair == "" {
		edit = edit.Add(canvas.Muted, "nothing")
	}
	style, mark := canvas.Changed, "↑"
	if s.Mends {
		style, mark = canvas.Truth, "✓"
	}
	brief := canvas.Styled(style, " %s %.4g", mark, s.Achieves)
	told := canvas.Styled(canvas.Muted, " %s ", s.Change).Add(style, " %s %s %.6g", mark, measure, s.Achieves)
	if aside := driver.Aside(s); aside != "" {
		brief, told = brief.Add(canvas.Alert, " !"), told.Add(canvas.Alert, ", but %s", aside)
	}
	text, _ := row.Columns(row.Right(0, canvas.Fitting(row.W-edit.Width(), told, brief)))
	text.Line(0, 0, edit)
}

// visitSuspect goes to the selected suspect's statement.
func (m *Model) visitSuspect() tea.Cmd {
	asked, selected := m.inquiry, m.panes[suspectsAt].(*suspectsPane).selected
	if len(asked.Suspects) == 0 {
		m.notice = canvas.Styled(canvas.Plain, "There is no statement to go to; :edit opens the file.")
		return nil
	}
	m.Player.Pause()
	return m.do(job{name: "visit", run: func(ctx context.Context, b *bench) error {
		contrast, result, err := b.driver.Visit(ctx, asked.Suspects[selected])
		if err == nil {
			b.inquiry = &inquiry{asked.Diagnosis, selected, &contrast}
		}
		return b.take(result, err)
	}})
}

// contrastPane has the state after a suspect's statement beside the state with the repair. It is there while the cursor is.
type contrastPane struct{ first int }

func (p *contrastPane) available(v view) bool {
	return v.inquiry != nil && v.inquiry.contrast != nil && v.inquiry.contrast.Start == v.Position
}

func (p *contrastPane) title(v view, _ int) canvas.Line {
	about := "the amplitudes that differ most come first"
	if !slices.ContainsFunc(v.inquiry.contrast.Rows, why.ContrastRow.Differs) {
		about = "none of these differs in this history"
	}
	return canvas.Title(fmt.Sprint("After line ", v.inquiry.Suspects[v.inquiry.visited].Line), about)
}

func (p *contrastPane) follow(view)             { p.first = 0 }
func (p *contrastPane) scroll(_ view, rows int) { p.first = max(p.first+rows, 0) }

func (p *contrastPane) draw(v view, a canvas.Area) {
	const between, stateWidth = 2, 18
	all := v.inquiry.contrast.Rows
	p.first = max(min(p.first, len(all)-a.H+1), 0)
	rows := all[p.first:max(min(p.first+a.H-1, len(all)), p.first)]
	named := make([]debug.Amplitude, len(rows))
	for i, row := range rows {
		named[i].Basis = row.Basis
	}
	x := between
	for _, column := range newLabelTable(v, named, a.W-2*stateWidth-between, between).columns {
		a.Sub(x, 0, column.width, 1).Text(0, 0, canvas.Muted, column.heading)
		for y := range rows {
			a.Sub(x, y+1, column.width, 1).Text(0, 0, canvas.Plain, column.label(y))
		}
		x += column.width + between
	}
	a.Text(x+1, 0, canvas.Muted, "as it is")
	a.Text(x+1+stateWidth, 0, canvas.Muted, "as it should be")
	for y, row := range rows {
		is, shouldBe := canvas.Muted, canvas.Muted
		if row.Differs() {
			is, shouldBe = canvas.Alert, canvas.Truth
			a.Put(0, y+1, canvas.Alert, '✗')
		}
		a.Text(x, y+1, is, briefAmplitude(row.Is))
		a.Text(x+stateWidth, y+1, shouldBe, briefAmplitude(row.ShouldBe))
	}
}

func briefAmplitude(a complex128) string {
	if size := cmplx.Abs(a); size*size <= sim.Negligible {
		return " 0"
	}
	return fmt.Sprintf("%7s %c %3d°", amplitudeText(a, 4), phaseArrows[(degrees(a)+22)/45%8], degrees(a))
}

// arrangeInquiry puts the suspects over the state, in an area that the state alone had.
func (m *Model) arrangeInquiry(a canvas.Area, roomy bool) []placement {
	frame, state := 1, amplitudesAt
	if roomy {
		frame = 2
	}
	if m.available(contrastAt) {
		state = contrastAt
	}
	most := a.H
	if state == contrastAt {
		most = max(a.H/3, frame+2)
	}
	list, rest := a.Rows(min(m.inquiry.rows()+frame, most))
	if rest.H < frame+2 {
		return []placement{{pane: suspectsAt, area: a}}
	}
	return []placement{{pane: suspectsAt, area: list}, {pane: state, area: rest}}
}
