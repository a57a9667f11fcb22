package debugger

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
)

// view is all that a pane may read.
type view struct {
	*debug.Snapshot
	document *document.Document
	broken   []driver.BrokenAssertion
	// hasCuts says that the state has cuts, though the snapshot holds them only while their pane is in sight.
	hasCuts bool
	inquiry *inquiry
}

func (m *Model) view() view {
	return view{m.snapshot, m.target.Document, m.broken, m.hasCuts, m.inquiry}
}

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
	// available reports whether there is anything to show. If not, no other method is called.
	available(v view) bool
	// title is given the width it may take.
	title(v view, width int) canvas.Line
	// follow is called with each new snapshot.
	follow(v view)
	scroll(v view, rows int)
	draw(v view, a canvas.Area)
}

// always is embedded by the panes that every circuit has.
type always struct{}

func (always) available(view) bool { return true }

// The panes, in the order that tab visits them.
const (
	sourceAt = iota
	programAt
	suspectsAt
	contrastAt
	amplitudesAt
	variablesAt
	qubitsAt
	marginalsAt
	planeAt
	heatAt
	entanglementAt
	watchesAt
	inspectorAt
	breakpointsAt
	phaseAt
	circuitAt
)

func newPanes() []pane {
	return []pane{
		sourceAt: &sourcePane{}, variablesAt: &variablesPane{}, qubitsAt: &qubitsPane{},
		programAt: &programPane{}, amplitudesAt: &amplitudesPane{}, marginalsAt: &marginalsPane{}, heatAt: &heatPane{},
		watchesAt: &watchesPane{}, inspectorAt: inspectorPane{}, breakpointsAt: &breakpointsPane{},
		entanglementAt: entanglementPane{}, suspectsAt: &suspectsPane{}, contrastAt: &contrastPane{},
		planeAt: planePane{}, phaseAt: &phasePane{}, circuitAt: &circuitPane{},
	}
}

// sidePanes share the room beside the amplitudes, the most wanted first.
func sidePanes() []int {
	return []int{heatAt, planeAt, variablesAt, qubitsAt, marginalsAt, entanglementAt, watchesAt, inspectorAt, breakpointsAt}
}
