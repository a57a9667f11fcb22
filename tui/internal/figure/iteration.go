package figure

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/Qtui/qtui/algo"
)

// Runs visits the first runs of a search in order, and stops at an error.
type Runs func(count int, visit func(algo.Run) error) error

// Iteration is Figure 5: the estimate and the rotations in each iteration of
// policy iteration. The picture shows the first run, and the CSV has them all.
func Iteration(s *algo.Search, count int, runs Runs) Figure {
	note := ""
	if count > 1 {
		note = fmt.Sprintf("The first of %d runs.", count)
	}
	if s.Plan.Strategy == algo.Reliable {
		note = strings.TrimSpace(fmt.Sprintf("Reliable search, by the median of %d. %s", s.Plan.Estimates, note))
	}
	return Figure{
		Note: note,
		picture: func() (p picture, err error) {
			err = runs(1, func(first algo.Run) error {
				p = drawIteration(s, first)
				return nil
			})
			return p, err
		},
		columns: []string{"run", "iteration", "m", "rotations", "estimate", "improved", "best_policy", "best_estimate", "best_value"},
		rows: func(write func([]string) error) error {
			number := -1
			return runs(count, func(run algo.Run) error {
				number++
				return writeRun(write, s, number, run)
			})
		},
	}
}

func writeRun(write func([]string) error, s *algo.Search, number int, run algo.Run) error {
	for k, it := range run.Iterations {
		best, improved := bestAfter(run, k+1), 0.0
		if it.Improved {
			improved = 1
		}
		row := cells(float64(number), float64(k+1), it.M, float64(it.Rotations), s.Estimate(it.X), improved,
			float64(best.Policy), s.Estimate(best.X), s.Values[best.Policy])
		if err := write(row); err != nil {
			return err
		}
	}
	return nil
}

// bestAfter returns the best candidate once k iterations are done.
func bestAfter(run algo.Run, k int) algo.Candidate {
	if k < len(run.Iterations) {
		return run.Iterations[k].Before
	}
	return run.Best
}

func drawIteration(s *algo.Search, run algo.Run) (p picture) {
	values, rotations := newPanel("", "Value"), newPanel("Iteration", "Grover rotations")
	p.panels = []*plot.Plot{values, rotations}
	for _, panel := range p.panels {
		setRange(&panel.X, 0, float64(len(run.Iterations)))
		panel.X.Tick.Marker = linearTicks{minStep: 1}
	}
	p.addValues(values, s, run)
	p.addRotations(rotations, run)
	if last := float64(len(run.Useful())); last > 0 {
		dotted := draw.LineStyle{Color: ink, Width: 0.8, Dashes: []vg.Length{1, 2}}
		values.Add(vertical(last, values.Y.Min, values.Y.Max, dotted))
		p.add(rotations, "Last improvement", vertical(last, 0, rotations.Y.Max, dotted))
	}
	return p
}

func (p *picture) addValues(panel *plot.Plot, s *algo.Search, run algo.Run) {
	measured := skyline{left: panel.X.Min, right: panel.X.Max}
	for k, it := range run.Iterations {
		measured.add(float64(k+1), s.Estimate(it.X))
	}
	estimates := staircase(run, func(best algo.Candidate) float64 { return s.Estimate(best.X) })
	exact := staircase(run, func(best algo.Candidate) float64 { return s.Values[best.Policy] })
	low, high := max(s.Optimal-s.Epsilon, s.Low), s.Optimal
	for _, points := range []plotter.XYs{measured.points, estimates, exact} {
		for _, point := range points {
			low, high = min(low, point.Y), max(high, point.Y)
		}
	}
	setRange(&panel.Y, low, high)
	p.add(panel, "ε-optimal", band{math.Inf(-1), math.Inf(1), s.Optimal - s.Epsilon, s.Optimal})
	p.add(panel, "Measured estimate", curve{points: measured.points, glyph: dot(muted, 1.3)})
	p.add(panel, "Best estimate so far", curve{points: estimates, line: solid(quantum, 1.8)})
	p.add(panel, "That policy's exact value", curve{points: exact, line: dashed(classical)})
}

// staircase follows some height of the best candidate, which changes only at improvements.
func staircase(run algo.Run, height func(algo.Candidate) float64) plotter.XYs {
	points := plotter.XYs{{Y: height(run.First)}}
	for k, it := range run.Iterations {
		if x := float64(k + 1); it.Improved {
			points = append(points, plotter.XY{X: x, Y: height(it.Before)}, plotter.XY{X: x, Y: height(bestAfter(run, k+1))})
		}
	}
	return append(points, plotter.XY{X: float64(len(run.Iterations)), Y: height(run.Best)})
}

func (p *picture) addRotations(panel *plot.Plot, run algo.Run) {
	bars := skyline{left: panel.X.Min, right: panel.X.Max}
	limits, highest := bars, 1.0
	for k, it := range run.Iterations {
		bars.add(float64(k+1), float64(it.Rotations))
		limits.add(float64(k+1), it.M)
		highest = max(highest, it.M)
	}
	setHeight(&panel.Y, highest)
	panel.Y.Tick.Marker = linearTicks{minStep: 1}
	barWidth := min(0.6*pageWidth/vg.Length(len(bars.points)), 8)
	p.add(panel, "Rotations", curve{points: bars.points, line: solid(quantum, barWidth), stems: true})
	p.add(panel, "Their bound m", curve{points: limits.points, line: solid(muted, 1)})
}
