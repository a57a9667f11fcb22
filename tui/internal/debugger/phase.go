package debugger

import (
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// phasePane shows the phase register twice: by x, and by the value x stands for. While it is being set, it shows the kickback.
type phasePane struct{ zoom int }

// hasShape reports whether a register is neither certainly 0 nor spread evenly
// over the values that it can have.
func hasShape(m *debug.Marginal) bool {
	top := m.Values[0]
	return top.P*float64(m.Possible) > 1+1e-6 || m.Possible < len(m.Table) && m.Table[0] < top.P/2
}

func (p *phasePane) available(v view) bool { return v.phaseMarginal() != nil }

// phaseMarginal returns that of the phase register, or nil. Of several, it is the last
// that has left 0, which is the one being estimated into.
func (v view) phaseMarginal() *debug.Marginal {
	shown := v.marginalOf(circuits.PhaseRole)
	for i := range v.Marginals {
		marginal := &v.Marginals[i]
		if marginal.Register.Role == circuits.PhaseRole && marginal.Possible > 1 {
			shown = marginal
		}
	}
	if shown == nil || shown.Table == nil || len(shown.Values) == 0 {
		return nil
	}
	return shown
}

func (p *phasePane) chart(v view) chart.Phase {
	marginal := v.phaseMarginal()
	phase := chart.Phase{Table: marginal.Table, Precision: v.document.Program.Precision, Value: v.document.Value, Zoom: p.zoom}
	phase.Precision.PhaseQubits = marginal.Register.Size // a search may have its own t
	if v.marginalOf(circuits.PolicyRole) != nil {
		phase.Value = math.NaN() // each policy has its own
	}
	return phase
}

func (p *phasePane) title(v view, width int) canvas.Line {
	if k := v.kickback(); k != nil {
		return k.title(width)
	}
	name := v.phaseMarginal().Register.Name
	if name == "phase" {
		name = ""
	}
	title := canvas.Title("Phase register", name)
	if isUnwritten(*v.phaseMarginal()) { // its 0 is no estimate
		return p.chart(v).BareTitle(title.Add(canvas.Muted, "  %s", unwrittenLegend()), width)
	}
	return p.chart(v).Title(title, width)
}

func (p *phasePane) follow(view) {}

func (p *phasePane) scroll(v view, rows int) {
	p.zoom = max(min(p.zoom-rows, v.phaseMarginal().Register.Size-3), 0)
}

func (p *phasePane) draw(v view, a canvas.Area) {
	if k := v.kickback(); k != nil {
		k.draw(a)
	} else {
		p.chart(v).DrawBoth(a)
	}
}
