package figure

import (
	"fmt"
	"math"

	"github.com/Qtui/qtui/algo"
)

// csvReach is how many estimates a CSV lists on each side of the value. That is
// all of them up to t = 16, and beyond it all but 1e-5 of the probability.
const csvReach = 1 << 15

// Evaluation is Figure 3: the distribution of QPE's estimate, around the exact value.
func Evaluation(e *algo.Evaluation) Figure {
	return Figure{
		picture: func() (picture, error) { return drawEvaluation(e), nil },
		columns: []string{"x", "estimate", "probability"},
		rows: func(write func([]string) error) error {
			peak := e.FirstAbove(e.Encoded)
			for x := max(peak-csvReach-1, 0); x <= min(peak+csvReach, len(e.Probabilities)/2); x++ {
				if err := write(cells(float64(x), e.Estimate(x), folded(e, x))); err != nil {
					return err
				}
			}
			return nil
		},
	}
}

// folded returns the probability of the estimate that x and 2^t − x both stand for.
func folded(e *algo.Evaluation, x int) float64 {
	if mirror := len(e.Probabilities) - x; x > 0 && mirror != x {
		return e.Probabilities[x] + e.Probabilities[mirror]
	}
	return e.Probabilities[x]
}

func drawEvaluation(e *algo.Evaluation) (p picture) {
	// The picture spans 3ε each way, or more to take in every likely estimate.
	const likely, visible = 0.005, 0.01
	low, high := max(e.Value-3*e.Epsilon, e.Low), min(e.Value+3*e.Epsilon, e.High)
	tallest, last := 0.0, len(e.Probabilities)/2
	for x := 0; x <= last; x++ {
		if chance := folded(e, x); chance >= likely {
			low, high = min(low, e.Estimate(x)), max(high, e.Estimate(x))
			tallest = max(tallest, chance)
		}
	}
	panel := newPanel("Estimate of the value", "Probability")
	setRange(&panel.X, low, high)
	setHeight(&panel.Y, tallest)

	stems := skyline{left: panel.X.Min, right: panel.X.Max}
	for x := max(e.FirstAbove(low)-1, 0); x <= last && e.Estimate(x) <= high; x++ {
		if e.Estimate(x) >= low {
			stems.add(e.Estimate(x), folded(e, x))
		}
	}
	heads := curve{glyph: dot(quantum, 2.2)}
	for _, point := range stems.points {
		if point.Y >= visible*tallest {
			heads.points = append(heads.points, point)
		}
	}
	p.add(panel, fmt.Sprintf("Within ε = %.3g: probability %.4f", e.Epsilon, max(1-e.OutsideEpsilon(), 0)),
		band{e.Value - e.Epsilon, e.Value + e.Epsilon, 0, math.Inf(1)})
	p.add(panel, fmt.Sprintf("Exact value %.6g", e.Value), vertical(e.Value, 0, panel.Y.Max, dashed(ink)))
	distribution := curve{points: stems.points, line: solid(quantum, 1.3), stems: true}
	p.add(panel, fmt.Sprintf("QPE, n = %d, t = %d", e.Bits, e.PhaseQubits), distribution)
	panel.Add(heads)
	p.panels = append(p.panels, panel)
	return p
}
