// Package diagram draws a circuit around a cursor.
//
// Stepping keeps the circuit's order, and only the drawing is packed: a piece goes in the first column of its
// block that its wires allow. The circuit is cut at fixed places into stretches, each
// packed on its own, so the cost does not grow with the circuit. A stretch is cut into pages that fit the pane.
// The page depends only on where the cursor is, so the picture holds still, and is the same on the way back.
package diagram

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// View is what to draw.
type View struct {
	Circuit  *circuits.Circuit
	Position int64
	// Path is the call stack of the next gate, and Depth the index in it of the highlighted operator.
	Path  []circuits.Frame
	Depth int
	// Folded shows the highlighted operator and its siblings as boxes.
	Folded bool
	// Breaks reports whether there is a breakpoint on the last node of a call stack.
	Breaks func(path []circuits.Frame) bool
}

// Diagram keeps what has been laid out between frames. Its zero value is ready to use.
type Diagram struct {
	layout *layout
	// browsed, if set, is the piece whose page is shown in place of the cursor's.
	browsed *place
	// page and spots are what was last drawn, and where.
	page  page
	spots []spot
}

// place is a piece of a stretch.
type place struct {
	stretch int64
	piece   int
}

// spot is the part of the canvas that a piece took.
type spot struct {
	area  canvas.Area
	piece *piece
}

// Follow brings the cursor back into sight.
func (d *Diagram) Follow() { d.browsed, d.spots = nil, nil }

// Turn shows the next page, or for a negative direction the one before.
func (d *Diagram) Turn(direction int) {
	if d.layout == nil || d.spots == nil {
		return
	}
	p := d.page
	to := place{p.stretch.index, p.end}
	if direction < 0 {
		to.piece = p.first - 1
	}
	switch {
	case to.piece < 0 && to.stretch > 0:
		to = place{to.stretch - 1, len(d.layout.stretch(to.stretch-1).pieces) - 1}
	case to.piece >= len(p.stretch.pieces) && to.stretch < d.layout.last():
		to = place{to.stretch + 1, 0}
	}
	if to.piece >= 0 && to.piece < len(d.layout.stretch(to.stretch).pieces) {
		d.browsed, d.page = &to, d.layout.pageOf(to)
	}
}

// Pick returns the call stack of the gate or box that was drawn at a point of the canvas, or nil.
func (d *Diagram) Pick(x, y int) []circuits.Frame {
	for _, s := range d.spots {
		if s.area.Contains(x, y) && s.piece.isStop() {
			return s.piece.path()
		}
	}
	return nil
}

// Draw fills an area.
func (d *Diagram) Draw(v View, a canvas.Area) {
	wanted := frameOf(v, a)
	if d.layout == nil || !d.layout.equals(wanted) {
		d.layout, d.browsed = newLayout(wanted), nil
	}
	shown := d.layout.placeOf(v)
	if d.browsed != nil {
		shown = *d.browsed
	}
	d.page = d.layout.pageOf(shown)
	d.spots = drawPage(v, a, d.layout, d.page)
}

// Rows returns the height at which a circuit is drawn with every wire, and room between them.
func Rows(c *circuits.Circuit) int { return mostBracketRows + 2*c.Qubits() }
