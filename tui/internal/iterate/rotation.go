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
	turn := "2α = " + chart.Degrees(2*now.split.Angle)
	a := frame(canvas.Title("State", "turns by "+turn), canvas.Title("State", turn))
	plot := chart.Plane(a)
	angleAfter := func(rotations int64) float64 { return float64(2*rotations+1) * now.split.Angle }
	for rotations := max(now.done-trail, 0); rotations < now.done; rotations++ {
		plot.Mark(chart.OnCircle(angleAfter(rotations)), canvas.Quantum, '○')
	}
	plot.State(angleAfter(now.done))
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
