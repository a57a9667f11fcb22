package debugger

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// view is all that a pane may read.
type view struct {
	*debug.Snapshot
	document *document.Document
}

func (m *Model) view() view { return view{m.snapshot, m.target.Document} }

// nextGate returns the gate that comes next, if the circuit has not ended.
func (v view) nextGate() (circuits.Gate, bool) {
	if last := v.Path[len(v.Path)-1]; last.IsGate() && v.Position < last.End() {
		return last.Gate(), true
	}
	return circuits.Gate{}, false
}

// marginalOf returns the first marginal of a register with a role, or nil.
func (v view) marginalOf(role circuits.Role) *debug.Marginal {
	if i := slices.IndexFunc(v.Marginals, func(m debug.Marginal) bool { return m.Register.Role == role }); i >= 0 {
		return &v.Marginals[i]
	}
	return nil
}

// pane is one view of a snapshot. It keeps only its own scrolling.
type pane interface {
	// title is given the width it may take.
	title(v view, width int) canvas.Line
	// follow is called with each new snapshot.
	follow(v view)
	scroll(v view, rows int)
	draw(v view, a canvas.Area)
}

// The panes, in the order that tab visits them.
const (
	programAt = iota
	amplitudesAt
	marginalsAt
	phaseAt
	circuitAt
)

func newPanes() []pane {
	return []pane{
		programAt: &programPane{}, amplitudesAt: &amplitudesPane{}, marginalsAt: &marginalsPane{},
		phaseAt: &phasePane{}, circuitAt: &circuitPane{},
	}
}

// available reports whether the circuit has anything for a pane to show.
func (m *Model) available(index int) bool {
	return index != phaseAt || m.view().marginalOf(circuits.PhaseRole) != nil
}

func (m *Model) moveFocus(which int) tea.Cmd {
	for m.snapshot != nil {
		if m.focus = (m.focus + len(m.panes) + screen.Sign(which)) % len(m.panes); m.available(m.focus) {
			break
		}
	}
	return nil
}

// Draw implements [screen.Screen].
func (m *Model) Draw(a canvas.Area) {
	if m.snapshot == nil {
		m.drawOpening(a)
	} else {
		if !m.available(m.focus) {
			m.focus = programAt
		}
		status, body := a.Rows(1)
		m.drawStatus(status.Sub(1, 0, a.W-2, 1))
		m.drawPanes(body, screen.Roomy(a))
	}
	if m.menu != nil {
		m.menu.Draw(screen.Dialog(a, "Choose the circuit", 66, len(m.menu.Items)))
	}
}

func (m *Model) drawPanes(a canvas.Area, roomy bool) {
	place := func(index int, a canvas.Area) {
		p := m.panes[index]
		p.draw(m.view(), a.Pane(p.title(m.view(), a.W-4), index == m.focus, roomy))
	}
	caption := m.caption(a.W - 2)
	if m.zoomed {
		body, below := a.Rows(a.H - len(caption))
		place(m.focus, body)
		drawCaption(below, caption)
		return
	}

	topRows, phaseRows := m.heights(a.H-len(caption), roomy)
	top, rest := a.Rows(topRows)
	below, rest := rest.Rows(len(caption))
	middle, bottom := rest.Rows(rest.H - phaseRows)
	side := min(max(a.W*3/10, 24), 56)
	circuit, program := top.Columns(a.W - side)
	amplitudes, marginals := middle.Columns(a.W - side)
	place(circuitAt, circuit)
	place(programAt, program)
	drawCaption(below, caption)
	place(amplitudesAt, amplitudes)
	place(marginalsAt, marginals)
	if phaseRows > 0 {
		place(phaseAt, bottom)
	}
}

// heights shares out rows between the circuit and the phase register, and
// leaves the rest to the amplitudes. Where rows are scarce, the phase register
// gets few until it has something to show.
func (m *Model) heights(rows int, roomy bool) (circuit, phase int) {
	v, frame := m.view(), 1
	if roomy {
		frame = 2
	}
	if marginal := v.marginalOf(circuits.PhaseRole); marginal != nil {
		switch {
		case roomy:
			phase = max(rows/4, 8)
		case hasShape(marginal):
			phase = max(rows/3, 7)
		default:
			phase = 1 + max(rows-20, 0)/2
		}
	}
	wanted := frame + 4 + v.Circuit.Qubits()
	return min(max(wanted, 10), (rows-phase)*11/20), phase
}
