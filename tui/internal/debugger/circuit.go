package debugger

import (
	"fmt"
	"slices"
	"unicode"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// circuitPane draws the gates around the cursor, one in each column, under
// brackets that name their blocks.
type circuitPane struct {
	always
	// pan is how many gates the diagram has been moved from the cursor.
	pan int64
	// columns and area are what was last drawn, and where.
	columns []column
	area    canvas.Area
}

// column is one gate of the diagram.
type column struct {
	path     []circuits.Frame
	gate     circuits.Gate
	x, width int
}

func (c column) position() int64 { return c.path[len(c.path)-1].Start }

func (p *circuitPane) title(v view, _ int) canvas.Line {
	return canvas.Title("Circuit", fmt.Sprintf("%d qubits · %s state, %s", v.Circuit.Qubits(), v.Engine, humanize.IBytes(uint64(v.Bytes))))
}

func (p *circuitPane) follow(view) { p.pan, p.columns = 0, nil }

func (p *circuitPane) scroll(v view, rows int) {
	p.pan = min(max(p.pan+4*int64(rows), -v.Position), v.Circuit.Gates()-v.Position)
}

func (p *circuitPane) draw(v view, a canvas.Area) {
	columns := nearbyColumns(v.Circuit, v.Position+p.pan, a.W/3)
	gates := make([]circuits.Gate, len(columns))
	for i, c := range columns {
		gates[i] = c.gate
	}
	bracketRows := min(max(a.H/6, a.H-1-v.Circuit.Qubits(), 1), 3)
	cursorRows := min(a.H/11, 1)
	wires, hidden := chooseWires(v.Circuit, gates, a.H-bracketRows-cursorRows)

	if 2*len(wires) <= a.H-bracketRows-cursorRows && a.H > 12 {
		wires = spaced(wires)
	}

	nameWidth := 4
	for _, w := range wires {
		nameWidth = min(max(nameWidth, canvas.Width(w.name)), 12)
	}
	names, diagram := a.Columns(nameWidth + 1)
	columns = arrange(columns, wires, diagram.W)
	p.columns, p.area = columns, diagram
	above, grid := diagram.Rows(bracketRows + cursorRows)
	if hidden > 0 {
		names.Text(0, above.H-1, canvas.Muted, fmt.Sprintf("+%d", hidden))
	}
	for y, w := range wires {
		names.Sub(0, above.H+y, nameWidth, 1).Text(0, 0, canvas.Plain, w.name)
		grid.Sub(0, y, grid.W, min(w.Size, 1)).Fill(canvas.Muted, '─')
	}
	deepest := max(min(v.Depth, len(v.Path)-2), bracketRows)
	for row := range bracketRows {
		drawBrackets(v, above.Sub(0, row, above.W, 1), columns, deepest-bracketRows+1+row, row == 0)
	}
	for _, c := range columns {
		c.draw(v, grid, wires)
		c.drawMark(v, above)
	}
}

// nearbyColumns returns gates around a position, the nearest first, and two
// ahead for each one behind.
func nearbyColumns(c *circuits.Circuit, position int64, count int) (columns []column) {
	ahead, behind := position, position-1
	for len(columns) < count && (ahead < c.Gates() || behind >= 0) {
		at := behind
		if ahead < c.Gates() && (behind < 0 || len(columns)%5%2 == 0) {
			at, ahead = ahead, ahead+1
		} else {
			behind--
		}
		path := c.Path(at)
		columns = append(columns, column{path: path, gate: path[len(path)-1].Gate()})
	}
	return columns
}

// arrange keeps the nearest columns that fit, and places them in order.
func arrange(columns []column, wires []wire, width int) []column {
	for i := range columns {
		c := &columns[i]
		c.width = 3
		if len(c.gate.Targets()) == 0 && len(c.gate.Controls) <= 1 {
			c.width = canvas.Width(c.gate.Name()) + 3
		}
		for _, w := range wires {
			c.width = max(c.width, canvas.Width(w.symbol(c.gate))+1)
		}
		// A block of one gate needs room for its name.
		if block := c.path[max(len(c.path)-2, 0)]; block.Gates() == 1 {
			c.width = max(c.width, min(canvas.Width(block.Label())+2, 8))
		}
		width -= c.width
		if width < 0 {
			columns = columns[:i]
			break
		}
	}
	slices.SortFunc(columns, func(a, b column) int { return int(a.position() - b.position()) })
	for i := 1; i < len(columns); i++ {
		columns[i].x = columns[i-1].x + columns[i-1].width
	}
	return columns
}

func (c column) middle() int { return c.x + (c.width-1)/2 }

func (c column) draw(v view, grid canvas.Area, wires []wire) {
	style := canvas.Plain
	if c.position() == v.Position {
		style = canvas.Accent | canvas.Bold
	} else if c.position() > v.Position {
		style = canvas.Muted
	}
	symbols, top, bottom := make([]string, len(wires)), len(wires), -1
	for y, w := range wires {
		symbols[y] = w.symbol(c.gate)
		if symbols[y] != "" {
			top, bottom = min(top, y), y
		}
	}
	// A gate on no qubit in particular is drawn on a wire that it leaves free.
	if free := slices.Index(symbols, ""); len(c.gate.Targets()) == 0 && len(c.gate.Controls) <= 1 && free >= 0 {
		symbols[free] = "[" + c.gate.Name() + "]"
		top, bottom = min(top, free), max(bottom, free)
	}
	for y := top; y <= bottom; y++ {
		if symbols[y] == "" {
			grid.Put(c.middle(), y, style, []rune("│┼")[min(wires[y].Size, 1)])
		} else {
			grid.Text(c.middle()-(canvas.Width(symbols[y])-1)/2, y, style, symbols[y])
		}
	}
}

// drawMark puts the cursor or a breakpoint over the column. Where it shares a
// row with the brackets, it keeps clear of their names.
func (c column) drawMark(v view, above canvas.Area) {
	style, mark := canvas.Accent|canvas.Bold, '▼'
	if c.position() != v.Position {
		onThisGate := func(b debug.Breakpoint) bool { return b.Trigger == debug.OnGate && !b.Disabled && b.Marks(c.path) }
		if !slices.ContainsFunc(v.Breakpoints, onThisGate) {
			return
		}
		style, mark = canvas.Alert, '●'
	}
	if under := above.At(c.middle(), above.H-1); !unicode.IsLetter(under) && under != '_' {
		above.Put(c.middle(), above.H-1, style, mark)
	}
}

// drawBrackets spans the columns of each block at a depth. In the top row, a
// gate that lies less deep is put under its own block.
func drawBrackets(v view, row canvas.Area, columns []column, depth int, top bool) {
	blockOf := func(c column) (circuits.Frame, bool) {
		innermost := len(c.path) - 2
		return c.path[max(min(depth, innermost), 0)], innermost >= depth || top && innermost > 0
	}
	for first := 0; first < len(columns); {
		block, ok := blockOf(columns[first])
		last := first
		for ok && last+1 < len(columns) && columns[last+1].position() < block.End() {
			if next, _ := blockOf(columns[last+1]); next.ID() != block.ID() {
				break
			}
			last++
		}
		if ok {
			drawBracket(v, row, block, columns[first:last+1])
		}
		first = last + 1
	}
}

func drawBracket(v view, row canvas.Area, block circuits.Frame, columns []column) {
	first, last := columns[0], columns[len(columns)-1]
	span, style := row.Sub(first.x, 0, last.x+last.width-first.x, 1), canvas.Muted
	if v.Position >= block.Start && v.Position < block.End() {
		style = canvas.Accent
	}
	span.Fill(style, '─')
	if first.position() == block.Start {
		span.Put(0, 0, style, '╭')
	}
	if last.position() == block.End()-1 {
		span.Put(span.W-1, 0, style, '╮')
	}
	label := canvas.Fitting(span.W-2, canvas.Styled(style, " %s ", block.Title()), canvas.Styled(style, "%s", block.Label()))
	width := label.Width()
	if width >= span.W { // a name must not run into the next
		span.Sub(0, 0, span.W-1, 1).Line(0, 0, label)
		return
	}
	x := (span.W - width) / 2
	for _, c := range columns {
		if cursor := c.middle() - first.x; c.position() == v.Position && cursor >= x && cursor < x+width {
			x = cursor + 1
			if x+width > span.W && cursor >= width {
				x = cursor - width
			}
		}
	}
	span.Line(min(x, span.W-width), 0, label)
}
