package qpe

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// Draw implements [screen.Screen].
func (m *Model) Draw(a canvas.Area) {
	r := m.feed.Value()
	if len(r.stages) == 0 || m.feed.Err() != nil && len(r.stages) < m.phaseQubits {
		m.feed.DrawWaiting(a, "Evaluating the policy")
		return
	}
	used := min(m.step, len(r.stages))
	measured := min(min(max(m.step-m.phaseQubits, 0), runs)*batch, len(r.quantum))
	stage, final, roomy := r.stages[used-1], r.document.Program.Precision, screen.Roomy(a)
	phase := chart.Phase{Table: stage.Probabilities, Precision: stage.Precision, Value: stage.Value, Zoom: m.zoom}
	phase.Precision.Epsilon = final.Epsilon

	status, rest := a.Rows(2)
	m.drawStatus(status.Sub(1, 0, a.W-2, 2), r, stage, measured)
	warnings := rest.Sub(1, 0, a.W-2, rest.H/4)
	_, rest = rest.Rows(min(screen.DrawWarnings(warnings, 0, r.document.Warnings), warnings.H))
	top, rest := rest.Rows(rest.H * 2 / 5)
	title := canvas.Title("Phase register", fmt.Sprintf("%d of %d qubits", used, m.phaseQubits))
	phase.DrawBoth(top.Pane(phase.Title(title, a.W-4), false, roomy))

	quantum, classical := r.quantum[:measured], r.classical[:min(measured, len(r.classical))]
	reach := max(2*final.Epsilon, 5*orZero(algo.MedianError(r.classical[:min(len(r.classical), 5*batch)], stage.Value)))
	piles := pile{phase: phase, low: max(stage.Value-reach, final.Low), high: min(stage.Value+reach, final.High), roomy: roomy}
	middle, bottom := rest.Rows(rest.H / 2)
	samples := humanize.Comma(final.QSamples())
	piles.draw(middle, "QPE", samples+" qsamples", quantum, canvas.Quantum)
	inside := piles.draw(bottom, "Monte Carlo", samples+" episodes", classical, canvas.Classical)
	if len(classical) == 0 && measured > 0 && !m.Busy() {
		inside.Centre(0, canvas.Styled(canvas.Muted, "not run: this many episodes would take too long"))
	}
}

func orZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}

func (m *Model) drawStatus(a canvas.Area, r results, stage *algo.Evaluation, measured int) {
	policy := "the scenario's policy"
	if m.policy >= 0 {
		policy = fmt.Sprint("policy ", m.policy)
	}
	final, right := r.document.Program.Precision, screen.Provenance(stage.Method, stage.Engine, m.options.Sim.Seed)
	if m.Task.Slow() {
		right = canvas.Styled(canvas.Accent|canvas.Bold, "working, esc cancels")
	}
	left, _ := a.Columns(a.Right(0, right) - 1)
	left.Line(0, 0, canvas.Styled(canvas.Bold, "%s", policy).Add(canvas.Plain, "  t = %d  n = %d", final.PhaseQubits, final.Bits))

	switch t := stage.PhaseQubits; {
	case t < final.PhaseQubits:
		a.Line(0, 1, canvas.Styled(canvas.Plain, "Each phase qubit doubles the work and halves the peak's width.").
			Add(canvas.Muted, " Q^%d is next.", 1<<t))
	case measured == 0:
		within := 1 - stage.OutsideEpsilon()
		a.Line(0, 1, canvas.Styled(canvas.Plain, "All qubits are used. One measurement lands within ε with probability %.4f.", within))
	default:
		a.Line(0, 1, canvas.Styled(canvas.Plain, "%d runs of each, at the same cost. The last QPE run read ", measured).
			Add(canvas.Quantum|canvas.Bold, "%.4f", r.quantum[measured-1]).Add(canvas.Plain, "."))
	}
}

// pile draws estimates as a histogram, on a range that both methods share.
type pile struct {
	phase     chart.Phase
	low, high float64
	roomy     bool
}

func (p pile) draw(a canvas.Area, name, cost string, estimates []float64, style canvas.Style) (inside canvas.Area) {
	within := 0
	for _, estimate := range estimates {
		if math.Abs(estimate-p.phase.Value) <= p.phase.Precision.Epsilon {
			within++
		}
	}
	title := canvas.Title(name, cost+" a run")
	if len(estimates) > 0 {
		score := canvas.Styled(canvas.Muted, "  median error ").Add(style|canvas.Bold, "%.2g", algo.MedianError(estimates, p.phase.Value)).
			Add(canvas.Muted, "  within ε ").Add(canvas.Plain, "%d of %d", within, len(estimates))
		title = canvas.Fitting(a.W-4, slices.Concat(title, score), slices.Concat(canvas.Title(name, cost), score))
	}
	inside = a.Pane(title, false, p.roomy)
	h := chart.NewHistogram(p.low, p.high, inside.W)
	for _, estimate := range estimates {
		h.Add(estimate, 1)
	}
	// The scale is that of all the runs, so that the pile is seen to grow.
	top := h.Peak() * math.Sqrt(runs/float64(max(len(estimates), 1)))
	p.phase.BandOn(h, h.Frame(inside, top, style, false))
	return inside
}
