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

func (p *phasePane) chart(v view) chart.Phase {
	phase := chart.Phase{Table: v.marginalOf(circuits.PhaseRole).Table, Precision: v.document.Program.Precision, Value: v.document.Value, Zoom: p.zoom}
	if v.marginalOf(circuits.PolicyRole) != nil {
		phase.Value = math.NaN() // each policy has its own
	}
	return phase
}

func (p *phasePane) title(v view, width int) canvas.Line {
	phase := p.chart(v)
	x, ties := phase.Likeliest()
	name, likeliest := canvas.Title("Phase register", ""), canvas.Styled(canvas.Muted, "  likeliest ")
	if ties > 1 {
		likeliest = canvas.Styled(canvas.Muted, "  %d tie, first ", ties+1)
	}
	likeliest = likeliest.Add(canvas.Quantum|canvas.Bold, "x = %d → %.4f", x, phase.Precision.Estimate(x))
	brief := append(canvas.Title("Phase", ""), likeliest...)
	if math.IsNaN(phase.Value) {
		return canvas.Fitting(width, append(name, likeliest...), brief)
	}
	truth := canvas.Styled(canvas.Truth, "  ▲ true %.4f  ━ ε %.4f", phase.Value, phase.Precision.Epsilon)
	if rounding := phase.Precision.Rounding; rounding > 0 {
		truth = truth.Add(canvas.Truth, ", %.2g by rounding", rounding)
	}
	whole := append(append(name, likeliest.Add(canvas.Muted, " with P = %s", probabilityText(phase.Table[x], 4))...), truth...)
	return canvas.Fitting(width, whole, append(brief[:len(brief):len(brief)], truth...), append(brief[:len(brief):len(brief)], truth[0]), brief)
}

func (p *phasePane) follow(view) {}

func (p *phasePane) scroll(v view, rows int) {
	p.zoom = max(min(p.zoom-rows, v.document.Program.PhaseQubits-3), 0)
}

func (p *phasePane) draw(v view, a canvas.Area) {
	phase, half := p.chart(v), a.W/2
	if a.W >= 150 {
		half = min(half, 128) // a power of two divides the register evenly
	}
	for i, side := range []canvas.Area{a.Sub(0, 0, half-2, a.H), a.Sub(half+1, 0, a.W-half-1, a.H)} {
		if side.H >= 5 {
			var heading canvas.Area
			heading, side = side.Rows(1)
			heading.Text(0, 0, canvas.Muted, []string{"by x", "by the value x stands for"}[i])
		}
		if side.H == 0 {
			return
		}
		if i == 0 {
			phase.DrawByX(side)
		} else {
			phase.DrawByValue(side)
		}
	}
}
