package chart

import (
	"math"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// slack keeps rounding errors from choosing between two cells.
const slack = 1e-9

// place returns where a point lies, in cells from the middle of the first. It agrees with [Plot.Cell].
func (p Plot) place(point Point) Point {
	across := p.X.share(point.X) * float64(2*p.Area.W-1)
	down := (1 - p.Y.share(point.Y)) * float64(4*p.Area.H-1)
	return Point{(across - 0.5) / 2, (down - 1.5) / 4}
}

// stroke joins points with ASCII characters: one in each row where the line is steep, and elsewhere one in each column.
func (p Plot) stroke(style canvas.Style, isDotted bool, points []Point) {
	for i := 1; i < len(points); i++ {
		from, to := p.place(points[i-1]), p.place(points[i])
		run, fall := to.X-from.X, to.Y-from.Y
		start, length := from.X, run
		if math.Abs(fall) > math.Abs(run) {
			start, length = from.Y, fall
		}
		first, last := min(start, start+length)-slack, max(start, start+length)+slack
		for step := math.Ceil(first); step <= last && length != 0; step++ {
			share := (step - start) / length
			x, y := from.X+share*run+slack, from.Y+share*fall+slack
			mark := '.'
			if !isDotted {
				mark = strokeOf(fall/run, y-math.Round(y))
			}
			p.Area.Put(int(math.Round(x)), int(math.Round(y)), style, mark)
		}
	}
}

// strokeOf returns the character for a line that falls some rows in each column, and lies some way below its row's middle.
func strokeOf(fall, below float64) rune {
	switch {
	case math.Abs(fall) > 2:
		return '|'
	case fall > 0.45:
		return '\\'
	case fall < -0.45:
		return '/'
	case below < -0.2:
		return '\''
	case below > 0.2:
		return '_'
	}
	return '-'
}
