package iterate

import (
	"math"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// trail is how many earlier rotations stay in sight.
const trail = 48

// drawPlane shows the state as an arrow in the plane of unmarked and marked.
func drawPlane(now moment, frame func(...canvas.Line) canvas.Area) {
	a := frame(canvas.Title("State", "turns by 2α = "+degrees(2*now.split.Angle)), canvas.Title("State", "2α = "+degrees(2*now.split.Angle)))
	// A cell is twice as tall as it is wide. The margins hold the axes' names.
	rows := min(a.H-1, (a.W-2)/2)
	rows -= 1 - rows%2
	unit := chart.Axis{Low: -1, High: 1}
	left, top := max((a.W-2*rows-8)/2, 0), 1+(a.H-1-rows)/2
	plot := chart.Plot{Area: a.Sub(left, top, 2*rows, rows), X: unit, Y: unit}
	on := func(radius float64) func(float64) chart.Point {
		return func(angle float64) chart.Point {
			return chart.Point{X: radius * math.Cos(angle), Y: radius * math.Sin(angle)}
		}
	}
	plot.Area.Sub(0, rows/2, 2*rows, 1).Fill(canvas.Muted, '┈')
	plot.Area.Sub(rows, 0, 1, rows).Fill(canvas.Muted, '┊')
	plot.Path(canvas.Muted, chart.Curve(0, 2*math.Pi, 96, on(1))...)
	a.Text(left+rows-3, top-1, canvas.Changed|canvas.Bold, "marked")
	a.Text(min(left+2*rows, a.W-8), top+rows/2+1, canvas.Muted, "unmarked")

	angleAfter := func(rotations int64) float64 { return float64(2*rotations+1) * now.split.Angle }
	for rotations := max(now.done-trail, 0); rotations < now.done; rotations++ {
		plot.Mark(on(1)(angleAfter(rotations)), canvas.Quantum, '○')
	}
	tip := on(1)(angleAfter(now.done))
	plot.Dotted(canvas.Changed, tip, chart.Point{X: tip.X})
	plot.Path(canvas.Quantum|canvas.Bold, chart.Point{}, tip)
	plot.Mark(tip, canvas.Quantum|canvas.Bold, '●')
}

// drawWave shows the chance of marked against the number of rotations, so that
// one sees where it peaks, and that the search does not know where that is.
func drawWave(now moment, frame func(...canvas.Line) canvas.Area) {
	a := frame(canvas.Title("Chance of marked", "by rotations: sin²((2k + 1)α)"), canvas.Title("Chance of marked", ""))
	period := min(math.Ceil(math.Pi/2/now.split.Angle), trail)
	last := max(math.Ceil(now.M-1), float64(now.done), period, 4)
	plot := chart.WithAxes(a, chart.Axis{High: last, Whole: true}, chart.Axis{High: 1})
	at := func(rotations float64) chart.Point {
		return chart.Point{X: rotations, Y: math.Pow(math.Sin((2*rotations+1)*now.split.Angle), 2)}
	}
	plot.Path(canvas.Muted, chart.Curve(0, last, 2*a.W, at)...)
	for rotations := max(now.done-trail, 0); rotations < now.done; rotations++ {
		plot.Mark(at(float64(rotations)), canvas.Quantum, '○')
	}
	plot.Mark(at(float64(now.done)), canvas.Quantum|canvas.Bold, '●')
}
