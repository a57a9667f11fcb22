package diagram

import (
	"fmt"
	"slices"
	"sort"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// The gates in a stretch. A file's may all lie side by side. A compiled circuit's lie in short blocks, which are built on demand.
const fileStretch, compiledStretch = 1024, 128

// mostBracketRows bounds the depths that get brackets at one time.
const mostBracketRows = 3

// mostKept bounds the stretches that stay laid out.
const mostKept = 8

// frame is all that a layout depends on.
type frame struct {
	circuit *circuits.Circuit
	// level is the call stack of the block whose children are folded, or nil.
	level         []circuits.Frame
	width, height int
}

func frameOf(v View, a canvas.Area) frame {
	f := frame{circuit: v.Circuit, width: a.W, height: a.H}
	if v.Folded {
		f.level = foldedLevel(v)
	}
	return f
}

func (f frame) equals(g frame) bool {
	return f.circuit == g.circuit && f.width == g.width && f.height == g.height && slices.EqualFunc(f.level, g.level, isSameBlock)
}

// isSameBlock compares two frames of one depth. A block that is built on demand has no lasting identity, but its place has.
func isSameBlock(a, b circuits.Frame) bool { return a.Start == b.Start && a.Index == b.Index }

// layout is a circuit as it fits an area.
type layout struct {
	frame
	// names is the width of the wires' names, and span that of the wires.
	names, span int
	// The height is shared between brackets, a row for the cursor, if there is room, and the wires.
	bracketRows, cursorRows, wireRows int
	// pitch is 2 where there is a row between one wire and the next, and otherwise 1.
	pitch     int
	stretches map[int64]*stretch
}

func newLayout(f frame) *layout {
	l := &layout{frame: f, names: nameWidth(f.circuit) + 1, pitch: 1, stretches: map[int64]*stretch{}}
	l.span = max(f.width-l.names, 1)
	spare := f.height - f.circuit.Qubits()
	if spaced := f.height - (2*f.circuit.Qubits() - 1); spaced >= 1 {
		l.pitch, spare = 2, spaced
	}
	l.bracketRows = min(max(spare-1, 1), l.depth())
	if spare < 1 {
		l.bracketRows = min(max(f.height/6, 1), l.depth())
	}
	if spare > l.bracketRows || spare < 1 && f.height > 10 || l.bracketRows == 0 {
		l.cursorRows = 1
	}
	l.wireRows = max(f.height-l.bracketRows-l.cursorRows, 1)
	return l
}

// depth returns how many rows the brackets could use. A file whose gates are all known is judged by its first stretch.
func (l *layout) depth() (depth int) {
	switch {
	case l.level != nil:
		return min(len(l.level)-1, 1)
	case l.circuit.Program == nil || l.circuit.Program.Text != nil:
		return mostBracketRows
	case l.last() > 0:
		depth = 1
	}
	for _, p := range l.pieces(0) {
		depth = max(depth, len(l.bracketed(&p))-1)
	}
	return min(depth, mostBracketRows)
}

func nameWidth(c *circuits.Circuit) int {
	const least, most = 5, 12
	width := least
	for _, register := range c.Registers {
		name := register.Name
		if register.Size > 1 {
			name = fmt.Sprintf("%s[%d]", name, register.Size-1)
		}
		width = max(width, canvas.Width(name))
	}
	return min(width, most)
}

// isCrowded reports whether some qubits have to share a row.
func (l *layout) isCrowded() bool { return l.circuit.Qubits() > l.wireRows }

func (l *layout) stretchGates() int64 {
	if l.circuit.Program != nil {
		return fileStretch
	}
	return compiledStretch
}

// last returns the index of the last stretch.
func (l *layout) last() int64 {
	if l.level != nil {
		return max(l.level[len(l.level)-1].Children().Len()-1, 0) / foldedChildren
	}
	return max(l.circuit.Gates()-1, 0) / l.stretchGates()
}

func (l *layout) stretch(index int64) *stretch {
	if s, ok := l.stretches[index]; ok {
		return s
	}
	if len(l.stretches) >= mostKept {
		clear(l.stretches)
	}
	pieces := l.pieces(index)
	if index == l.last() && len(l.level) <= 1 {
		pieces = append(pieces, readoutPieces(l.circuit)...)
	}
	l.stretches[index] = l.pack(index, pieces)
	return l.stretches[index]
}

func (l *layout) pieces(index int64) []piece {
	root := circuits.Frame{Node: l.circuit.Root}
	if l.level != nil && !root.IsGate() {
		return foldedPieces(l.circuit, l.level, index)
	}
	c := collector{from: index * l.stretchGates(), to: (index + 1) * l.stretchGates()}
	if index == l.last() {
		c.to = root.End() + 1 // for the barriers after the last gate
	}
	c.node(nil, root)
	return c.pieces
}

// placeOf returns the piece that the cursor is at, or at the end, the last.
func (l *layout) placeOf(v View) place {
	index := l.last()
	if l.level == nil {
		index = min(v.Position/l.stretchGates(), index)
	} else if len(v.Path) > len(l.level) {
		index = v.Path[len(l.level)].Index / foldedChildren
	}
	pieces := l.stretch(index).pieces
	after := sort.Search(len(pieces), func(i int) bool { return pieces[i].node.Start > v.Position })
	return place{index, max(after-1, 0)}
}
