package chart

import (
	"fmt"
	"math"

	ntcanvas "github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Axis is a range of values. On a Log axis both ends are above zero.
type Axis struct {
	Low, High float64
	Log       bool
	// Whole keeps the ticks to whole numbers.
	Whole bool
}

// share returns how far along the axis a value lies, kept within its ends.
func (a Axis) share(value float64) float64 {
	share := (value - a.Low) / (a.High - a.Low)
	if a.Log {
		share = math.Log(value/a.Low) / math.Log(a.High/a.Low)
	}
	if math.IsNaN(share) {
		return 0
	}
	return min(max(share, 0), 1)
}

func (a Axis) ticks(count int) (ticks []float64) {
	if a.Log {
		for power := math.Ceil(math.Log10(a.Low) - 1e-9); power <= math.Log10(a.High)+1e-9; power++ {
			ticks = append(ticks, math.Pow(10, power))
		}
		return ticks
	}
	if a.Whole {
		count = min(count, int(a.High-a.Low))
	}
	return roundTicks(a.Low, a.High, count)
}

// Point is a place on a plot.
type Point struct{ X, Y float64 }

// Plot draws lines in Braille dots, two across and four down in each cell, or else in ASCII strokes.
type Plot struct {
	Area canvas.Area
	X, Y Axis
}

// WithAxes draws labelled axes in an area, and returns the plot between them.
func WithAxes(a canvas.Area, x, y Axis) Plot {
	ticks, margin := y.ticks(max((a.H-1)/2, 2)), 1
	for _, tick := range ticks {
		margin = max(margin, len(Number(tick)))
	}
	p := Plot{a.Sub(margin+1, 0, a.W, a.H-1), x, y}
	a.Sub(margin, 0, 1, p.Area.H).Fill(canvas.Muted, '│')
	notch := '┤'
	if canvas.ASCII() {
		notch = '+'
	}
	for _, tick := range ticks {
		_, row := p.Cell(Point{Y: tick})
		a.Text(0, row, canvas.Muted, fmt.Sprintf("%*s%c", margin, Number(tick), notch))
	}
	labels := a.Sub(margin, a.H-1, a.W, 1)
	for _, tick := range x.ticks(max(a.W/10, 2)) {
		column, _ := p.Cell(Point{X: tick})
		Label(labels, column+1, Number(tick))
	}
	for column := range labels.W {
		if labels.Blank(column, 0) {
			labels.Put(column, 0, canvas.Muted, []rune("└─")[min(column, 1)])
		}
	}
	return p
}

func (p Plot) dot(point Point) ntcanvas.Point {
	return ntcanvas.Point{
		X: int(math.Round(p.X.share(point.X)*float64(2*p.Area.W-1) + 1e-9)),
		Y: int(math.Round((1-p.Y.share(point.Y))*float64(4*p.Area.H-1) + 1e-9)),
	}
}

// Cell returns the cell that holds a point.
func (p Plot) Cell(point Point) (x, y int) {
	dot := p.dot(point)
	return dot.X / 2, dot.Y / 4
}

// Mark puts a character on a point.
func (p Plot) Mark(point Point, style canvas.Style, mark rune) {
	x, y := p.Cell(point)
	text := string(mark) // ASCII may spell it out
	p.Area.Text(min(x, p.Area.W-canvas.Width(text)), y, style, text)
}

// Path joins points with lines.
func (p Plot) Path(style canvas.Style, points ...Point) { p.trace(style, 1, points) }

// Dotted joins points with dotted lines.
func (p Plot) Dotted(style canvas.Style, points ...Point) { p.trace(style, 3, points) }

func (p Plot) trace(style canvas.Style, spacing int, points []Point) {
	if p.Area.W == 0 || p.Area.H == 0 {
		return
	}
	if canvas.ASCII() {
		p.stroke(style, spacing > 1, points)
		return
	}
	grid, count := runes.NewPatternDotsGrid(2*p.Area.W, 4*p.Area.H), 0
	for i, point := range points {
		for _, dot := range graph.GetLinePoints(p.dot(points[max(i-1, 0)]), p.dot(point)) {
			count++
			if count%spacing == 0 {
				grid.Set(dot.X, dot.Y)
			}
		}
	}
	for y, row := range grid.BraillePatterns() {
		for x, pattern := range row {
			if pattern != runes.BrailleBlockOffset {
				p.Area.Put(x, y, style, pattern)
			}
		}
	}
}

// Curve returns points of a function from low to high.
func Curve(low, high float64, count int, f func(float64) Point) []Point {
	points := make([]Point, count+1)
	for i := range points {
		points[i] = f(low + (high-low)*float64(i)/float64(max(count, 1)))
	}
	return points
}
