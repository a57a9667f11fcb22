package debugger

import (
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// phasePane shows the phase register twice: by x, and by the value x stands for.
type phasePane struct{ zoom int }

// hasShape reports whether a register is neither certainly 0 nor spread evenly
// over the values that it can have.
func hasShape(m *debug.Marginal) bool {
	top := m.Values[0]
	return top.P*float64(m.Possible) > 1+1e-6 || m.Possible < len(m.Table) && m.Table[0] < top.P/2
}

func (p *phasePane) available(v view) bool { return v.marginalOf(circuits.PhaseRole) != nil }

func (p *phasePane) chart(v view) chart.Phase {
	phase := chart.Phase{Table: v.marginalOf(circuits.PhaseRole).Table, Precision: v.document.Program.Precision, Value: v.document.Value, Zoom: p.zoom}
	if v.marginalOf(circuits.PolicyRole) != nil {
		phase.Value = math.NaN() // each policy has its own
	}
	return phase
}

func (p *phasePane) title(v view, width int) canvas.Line {
	return p.chart(v).Title(canvas.Title("Phase register", ""), width)
}

func (p *phasePane) follow(view) {}

func (p *phasePane) scroll(v view, rows int) {
	p.zoom = max(min(p.zoom-rows, v.document.Program.PhaseQubits-3), 0)
}

func (p *phasePane) draw(v view, a canvas.Area) { p.chart(v).DrawBoth(a) }
