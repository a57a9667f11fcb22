package iterate

import (
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// maxPoints bounds what is drawn of a very long run.
const maxPoints = 2000

// iterationAxis grows in steps, so that it does not give away the run's length.
func (now moment) iterationAxis() chart.Axis {
	high := 20
	for high < len(now.history) {
		high += high / 2
	}
	return chart.Axis{High: float64(high), Whole: true}
}

// drawEstimates is the upper half of Figure 5.
func drawEstimates(now moment, frame func(...canvas.Line) canvas.Area) {
	legend := canvas.Styled(canvas.Quantum, "  ─ estimate").Add(canvas.Truth, "  ▲ true value")
	long := append(canvas.Title("Best policy by iteration", ""), legend.Add(canvas.Truth, "  ┈ best in the set")...)
	short := append(canvas.Title("Best", ""), legend...)
	untitled := canvas.Styled(canvas.Quantum, "─ estimate").Add(canvas.Truth, "  ▲ true value")
	a := frame(long, short, untitled)
	search := now.search
	plot := chart.WithAxes(a, now.iterationAxis(), chart.Axis{Low: search.Low, High: search.High})
	if a.H > 8 && a.W >= 72 {
		plot.Dotted(canvas.Truth, chart.Point{Y: search.Optimal}, chart.Point{X: plot.X.High, Y: search.Optimal})
	}
	estimates := []chart.Point{{Y: search.Estimate(now.run.First.X)}}
	values := []chart.Point{{Y: search.Values[now.run.First.Policy]}}
	for i, it := range now.history {
		if x := float64(i + 1); it.Improved {
			estimates = append(estimates, chart.Point{X: x, Y: search.Estimate(it.Before.X)}, chart.Point{X: x, Y: search.Estimate(it.X)})
			values = append(values, chart.Point{X: x, Y: search.Values[now.bestAfter(i).Policy]})
		}
	}
	plot.Path(canvas.Quantum, append(estimates, chart.Point{X: float64(len(now.history)), Y: search.Estimate(now.best.X)})...)
	for _, value := range values {
		plot.Mark(value, canvas.Truth, '▲')
	}
}

// drawEffort is the lower half of Figure 5.
func drawEffort(now moment, frame func(...canvas.Line) canvas.Area) {
	legend := canvas.Styled(canvas.Quantum, "  █ rotations").Add(canvas.Plain, "  ─ m")
	a := frame(
		append(canvas.Title("Search by iteration", ""), legend.Add(canvas.Plain, ", their bound")...),
		append(canvas.Title("Search", ""), legend.Add(canvas.Plain, ", their bound")...),
		append(canvas.Title("Search", ""), legend...), legend)
	var bounds, rotations []chart.Point
	high := 4.0
	for i := 0; i < len(now.history); i += len(now.history)/maxPoints + 1 {
		it := now.history[i]
		bounds = append(bounds, chart.Point{X: float64(i + 1), Y: it.M})
		rotations = append(rotations, chart.Point{X: float64(i + 1), Y: float64(it.Rotations)})
		high = max(high, it.M)
	}
	plot := chart.WithAxes(a, now.iterationAxis(), chart.Axis{High: high, Whole: true})
	plot.Path(canvas.Plain, bounds...)
	tallest := make([]float64, plot.Area.W+1)
	for _, point := range rotations {
		x, _ := plot.Cell(point)
		tallest[x] = max(tallest[x], point.Y)
	}
	for x, height := range tallest {
		chart.Column(plot.Area, x, height/high, canvas.Quantum)
	}
}
