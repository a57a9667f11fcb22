package chart

import (
	"fmt"
	"math"
	"strings"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Degrees writes an angle in radians to three digits.
func Degrees(angle float64) string {
	if canvas.ASCII() {
		return fmt.Sprintf("%.3gdeg", angle*180/math.Pi)
	}
	return strings.Replace(fmt.Sprintf("%.3g°", angle*180/math.Pi), "-", "−", 1)
}

// OnCircle returns the point of the unit circle at an angle.
func OnCircle(angle float64) Point { return Point{X: math.Cos(angle), Y: math.Sin(angle)} }

// smallCircle is a dial's rim in ASCII, where strokes would hide its hand.
var smallCircle = [...]string{" .--. ", "(    )", " '--' "}

// Circle draws the unit circle in an area, which should be twice as wide as it is high, and returns its plot.
func Circle(a canvas.Area) Plot {
	unit := Axis{Low: -1, High: 1}
	plot := Plot{Area: a, X: unit, Y: unit}
	if canvas.ASCII() && a.H == len(smallCircle) && a.W == len(smallCircle[0]) {
		for y, row := range smallCircle {
			a.Text(0, y, canvas.Muted, row)
		}
		return plot
	}
	plot.Path(canvas.Muted, Curve(0, 2*math.Pi, 12*a.H+12, OnCircle)...)
	return plot
}

// Plane draws the plane of unmarked and marked, with its unit circle, and returns its plot.
func Plane(a canvas.Area) Plot {
	// A cell is twice as tall as it is wide. The margins hold the axes' names.
	const leastRows = 5
	above := min(max(a.H-leastRows, 0), 1)
	rows := min(a.H-above, (a.W-2)/2)
	rows -= 1 - rows%2
	left, top := max((a.W-2*rows-8)/2, 0), above+(a.H-above-rows)/2
	square := a.Sub(left, top, 2*rows, rows)
	square.Sub(0, rows/2, 2*rows, 1).Fill(canvas.Muted, '┈')
	square.Sub(rows, 0, 1, rows).Fill(canvas.Muted, '┊')
	plot := Circle(square)
	if above > 0 {
		a.Text(left+rows-3, top-1, canvas.Changed|canvas.Bold, "marked")
	} else {
		a.Text(left+2*rows, top, canvas.Changed|canvas.Bold, "↑ marked")
	}
	a.Text(min(left+2*rows, a.W-8), top+rows/2+1, canvas.Muted, "unmarked")
	return plot
}

// State draws the state on a [Plane], and its height, which is the amplitude of marked.
func (p Plot) State(angle float64) {
	tip := OnCircle(angle)
	p.Dotted(canvas.Changed, tip, Point{X: tip.X})
	p.Path(canvas.Quantum|canvas.Bold, Point{}, tip)
	p.Mark(tip, canvas.Quantum|canvas.Bold, '●')
}
