package debugger

import (
	"math"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// planePane shows the state in the plane that Q turns. During phase estimation, the phase pane shows it instead.
type planePane struct{}

// plane returns the turn of Q that the cursor is in, if its plane could be read.
func (v view) plane() *debug.Turn {
	if v.Turn == nil || math.IsNaN(v.Turn.Alpha) {
		return nil
	}
	return v.Turn
}

// isInsideTurn reports whether the cursor has stepped into a Q, or lies past its start.
func (v view) isInsideTurn() bool {
	if v.plane() == nil {
		return false
	}
	step := v.Turn.Step
	return v.Position > step.Start || v.Depth > 0 && v.Path[v.Depth-1].ID() == step.ID() || v.Path[v.Depth].Gates() < step.Gates()
}

func (planePane) available(v view) bool { return v.plane() != nil && v.Kickback == nil }

func (planePane) title(v view, width int) canvas.Line {
	alpha := "α = " + chart.Degrees(v.Turn.Alpha)
	brief := canvas.Fitting(width, canvas.Title("Plane", alpha), canvas.Title("Plane", "α="+chart.Degrees(v.Turn.Alpha)))
	return canvas.Fitting(width-8, canvas.Title("Plane", alpha+", Q turns by 2α"), brief)
}

func (planePane) follow(view)      {}
func (planePane) scroll(view, int) {}

func (planePane) draw(v view, a canvas.Area) { drawPlane(v.Turn, a) }

// drawPlane draws ψ and the state, over a line that gives the state's angle.
func drawPlane(turn *debug.Turn, a canvas.Area) {
	const roomForLine = 7
	picture, below := a, a.Sub(0, 0, 0, 0)
	if a.H >= roomForLine {
		picture, below = a.Rows(a.H - 1)
	}
	plot, psi := chart.Plane(picture), chart.OnCircle(turn.Alpha)
	plot.Dotted(canvas.Plain, chart.Point{}, psi)
	if math.IsNaN(turn.Angle) {
		plot.Mark(psi, canvas.Plain|canvas.Bold, 'ψ')
		if below.H == 0 {
			below = a.Sub(0, a.H/2, a.W, 1)
		}
		below.Centre(0, canvas.Fitting(a.W,
			canvas.Styled(canvas.Muted, "out of the plane until A is done"), canvas.Styled(canvas.Muted, "out of the plane")))
		return
	}
	plot.State(turn.Angle)
	plot.Mark(psi, canvas.Plain|canvas.Bold, 'ψ')
	angles := canvas.Styled(canvas.Quantum|canvas.Bold, "● %s", chart.Degrees(turn.Angle)).Add(canvas.Muted, "  ψ at α")
	below.Centre(0, canvas.Fitting(a.W, angles.Add(canvas.Muted, " = %s", chart.Degrees(turn.Alpha)), angles, angles[:1]))
}
