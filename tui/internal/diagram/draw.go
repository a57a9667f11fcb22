package diagram

import (
	"slices"
	"sort"
	"strings"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// pen draws the pieces of one page.
type pen struct {
	View
	layout *layout
	wires  []wire
	grid   canvas.Area
}

func drawPage(v View, a canvas.Area, l *layout, shown page) []spot {
	names, body := a.Columns(l.names)
	above, grid := body.Rows(l.bracketRows + l.cursorRows)
	_, names = names.Rows(above.H)
	p := pen{v, l, shown.wires, grid}
	for row, w := range p.wires {
		style, line := canvas.Plain, '─'
		if w.hidden {
			style, line = canvas.Muted, '┈'
		}
		names.Sub(0, row*l.pitch, l.names-1, 1).Text(0, 0, style, w.name)
		grid.Sub(0, row*l.pitch, grid.W, 1).Fill(canvas.Muted, line)
	}
	columns := l.inSight(shown)
	drawBrackets(v, above.Sub(0, 0, above.W, l.bracketRows), columns)
	spots := []spot{}
	for _, c := range columns {
		p.column(c)
		for _, piece := range c.pieces {
			top, bottom := p.y(piece.low), p.y(piece.high)
			spots = append(spots, spot{grid.Sub(c.x, top, c.width, bottom-top+1), piece})
			p.mark(above, c, piece)
		}
	}
	return spots
}

// row returns the index of the wire that a qubit is on, and y its line of the grid.
func (p pen) row(qubit int) int {
	return sort.Search(len(p.wires)-1, func(i int) bool { return p.wires[i].End() > qubit })
}

func (p pen) y(qubit int) int { return p.row(qubit) * p.layout.pitch }

// isNext reports whether a piece is, or is in, what the cursor points at.
func (p pen) isNext(piece *piece) bool {
	if !piece.isStop() || len(p.Path) == 1 {
		return false
	}
	if p.Folded {
		highlighted := p.Path[min(max(p.Depth, 1), len(p.Path)-1)]
		return piece.node.Start >= highlighted.Start && piece.node.Start < highlighted.End()
	}
	return piece.node.Start == p.Position
}

func (p pen) style(piece *piece) canvas.Style {
	switch {
	case p.isNext(piece):
		return canvas.Accent | canvas.Bold
	case piece.isStop() && p.Breaks(piece.path()):
		return canvas.Alert
	case piece.shape == readoutShape && p.Position == piece.node.Start:
		return canvas.Classical
	case !piece.isStop() || piece.node.Start >= p.Position:
		return canvas.Muted
	}
	return canvas.Plain
}

// mark puts the cursor or a breakpoint over a column. Where it shares a row with the brackets, it keeps off their names.
func (p pen) mark(above canvas.Area, c column, piece *piece) {
	style, mark := p.style(piece), '▼'
	if style == canvas.Alert {
		mark = '●'
	} else if !p.isNext(piece) {
		return
	}
	x, y := p.stem(c), above.H-1
	isFree := above.At(x, y) == '─' || p.layout.cursorRows > 0 && above.At(x, y) != '▼' || above.At(x, y) == 0
	if isFree {
		above.Put(x, y, style, mark)
	}
}

// stem returns the x of the line that joins a gate's parts. With no room between the wires, it runs beside the dots.
func (p pen) stem(c column) int {
	if p.layout.pitch == 1 {
		return c.x + 1
	}
	return c.x + (c.width-1)/2
}

// column draws its pieces. A row that differing pieces share shows ▒, unless the next gate is one of them.
func (p pen) column(c column) {
	ends := map[int][]*piece{}
	for _, piece := range c.pieces {
		top, bottom := p.y(piece.low), p.y(piece.high)
		ends[top] = append(ends[top], piece)
		if bottom > top {
			ends[bottom] = append(ends[bottom], piece)
		}
		if bottom > top || len(ends[top]) == 1 {
			p.piece(c, piece)
		}
	}
	for y, sharing := range ends {
		if len(sharing) == 1 {
			continue
		}
		first, next := sharing[0], slices.IndexFunc(sharing, p.isNext)
		differs := func(other *piece) bool { return other.label != first.label || other.low != other.high }
		if next < 0 && !slices.ContainsFunc(sharing, differs) {
			continue
		}
		p.grid.Sub(c.x, y, c.width, 1).Fill(canvas.Muted, p.line(y))
		if next >= 0 {
			p.piece(c, sharing[next])
		} else {
			p.grid.Put(p.stem(c), y, p.style(first), '▒')
		}
	}
}

func (p pen) line(y int) rune {
	if p.wires[y/p.layout.pitch].hidden {
		return '┈'
	}
	return '─'
}

func (p pen) piece(c column, piece *piece) {
	style := p.style(piece)
	if piece.shape == barrierShape {
		p.barrier(c, piece, style)
		return
	}
	p.link(c, piece, style)
	if piece.shape == boxShape {
		p.box(c, piece, style)
	}
	p.controls(c, piece, style)
	if piece.shape != boxShape {
		for _, target := range piece.targets {
			p.target(c, piece, p.y(target), style)
		}
	}
}

func (p pen) barrier(c column, barrier *piece, style canvas.Style) {
	for _, span := range barrier.node.Barrier() {
		top := p.y(span.First)
		p.grid.Sub(p.stem(c), top, 1, p.y(span.End()-1)-top+1).Fill(style, '░')
	}
}

// link draws the line from a piece's first row to its last.
func (p pen) link(c column, piece *piece, style canvas.Style) {
	top, bottom := p.y(piece.low), p.y(piece.high)
	for y := top; y <= bottom && top < bottom; y++ {
		joint := '┼'
		switch {
		case y == top:
			joint = '┬'
		case y == bottom:
			joint = '┴'
		case y%p.layout.pitch == 1:
			joint = '│'
		}
		p.grid.Put(p.stem(c), y, style, joint)
	}
}

// dot returns the x of a control, a ⊕ or a ╳.
func (p pen) dot(c column) int { return p.stem(c) - (2 - p.layout.pitch) }

func (p pen) controls(c column, piece *piece, style canvas.Style) {
	last := 0
	for _, control := range piece.controls {
		y := p.y(control.Qubit)
		last = max(last, y)
		if !control.OnZero {
			p.grid.Put(p.dot(c), y, style, '●')
		} else if p.grid.At(p.dot(c), y) != '●' { // on a shared row, ○ says that all are on 0
			p.grid.Put(p.dot(c), y, style, '○')
		}
	}
	if p.layout.isCrowded() {
		for first, value := range p.layout.valuesTested(piece) {
			if w := p.wires[p.row(first)]; w.Size > 1 && !w.hidden {
				p.grid.Put(p.dot(c), p.y(first), style, '●')
				p.grid.Text(p.stem(c)+1, p.y(first), style, value)
			}
		}
	}
	if piece.isOnControl() && p.layout.pitch == 2 {
		p.label(c.x+(c.width-canvas.Width(piece.label))/2, last, style, "●"+piece.label, piece)
	} else if piece.isOnControl() {
		p.label(p.stem(c)+1, last, style, piece.label, piece)
	}
}

func (p pen) target(c column, piece *piece, y int, style canvas.Style) {
	width := canvas.Width(piece.label)
	x := p.stem(c) - (width-1)/2
	switch {
	case width == 1:
		x = p.dot(c)
	case piece.shape == readoutShape:
		x = c.x
		p.grid.Sub(x, y, p.grid.W, 1).Fill(canvas.Plain, ' ') // the qubit ends here
	case p.layout.pitch == 1 && len(piece.controls) > 0:
		x = p.stem(c) // the box's left side carries the stem on
	case p.layout.pitch == 1:
		x = c.x
	}
	p.label(x, y, style, piece.label, piece)
}

// label writes a piece's name. The next gate's is reversed, so that it stands out in its column without colour too.
func (p pen) label(x, y int, style canvas.Style, text string, piece *piece) {
	if x >= p.grid.W {
		return
	}
	end := p.grid.Text(x, y, style, text)
	if p.isNext(piece) && canvas.Width(text) > 1 {
		inside, isFramed := strings.CutPrefix(strings.TrimSuffix(text, "├"), "┤")
		start := x
		if isFramed {
			start++
		}
		p.grid.Text(start, y, style|canvas.Reverse, inside)
	}
	if x < 0 && end > 0 { // what is left of −π/2 must not pass for π/2
		p.grid.Put(0, y, style, '…')
	}
}

// box draws a folded operator over its rows. A wire that it does not use passes behind.
func (p pen) box(c column, box *piece, style canvas.Style) {
	width := canvas.Width(box.label) + 2
	x := p.stem(c) - (width-1)/2
	if p.layout.pitch == 1 {
		x = c.x + min(len(box.controls), 1)
	}
	top, bottom := p.y(box.targets[0]), p.y(box.targets[len(box.targets)-1])
	for y := top; y <= bottom; y++ {
		inside := ' '
		switch y {
		case top:
			inside = '▔'
		case bottom:
			inside = '▁'
		}
		p.grid.Sub(x, y, width, 1).Fill(style, inside)
		p.grid.Put(x, y, style, '│')
		p.grid.Put(x+width-1, y, style, '│')
	}
	for _, qubit := range box.targets {
		p.grid.Put(x, p.y(qubit), style, '┤')
		p.grid.Put(x+width-1, p.y(qubit), style, '├')
	}
	y := (top + bottom) / 2
	if p.layout.pitch == 2 && y%2 == 0 && bottom-top > 2 {
		y-- // between two wires, where no control can lie
	}
	p.label(x+1, y, style, box.label, box)
}
