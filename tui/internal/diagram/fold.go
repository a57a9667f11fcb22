package diagram

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

const (
	// foldedChildren is the length of a stretch of a folded block.
	foldedChildren = 256
	// widestLayer bounds a layer that is drawn gate by gate among boxes.
	widestLayer = 64
	// mostVisits bounds the nodes that are looked at to find the wires of a stretch's boxes. Past it, a box takes every wire.
	mostVisits  = 400_000
	longestName = 24
)

// foldedLevel returns the call stack of the block whose children are shown as boxes.
func foldedLevel(v View) []circuits.Frame {
	level := v.Path[:max(min(v.Depth, len(v.Path)-1), 1)]
	if len(level) > 1 && isLayer(level[len(level)-1]) {
		return level[:len(level)-1]
	}
	return level
}

// isLayer reports whether a block reads best as its gates, as `h q;` and the Hadamards of phase estimation do.
func isLayer(block circuits.Frame) bool {
	children := block.Children()
	if children.Len() < 2 || children.Len() > widestLayer || children.Len() != block.Gates() || block.Condition() != nil {
		return false
	}
	isBroadcast := block.Info().Kind == circuits.BroadcastBlock
	for i := range children.Len() {
		if child := children.At(i); !child.IsGate() || !isBroadcast && child.Gate().Kind != circuits.H {
			return false
		}
	}
	return true
}

// folder makes a piece of each child of a block.
type folder struct {
	qubits, visits int
	used           map[circuits.ID][]int
}

func foldedPieces(c *circuits.Circuit, level []circuits.Frame, stretch int64) (pieces []piece) {
	f := folder{qubits: c.Qubits(), used: map[circuits.ID][]int{}}
	block := level[len(level)-1]
	children := block.Children()
	for i := stretch * foldedChildren; i < min((stretch+1)*foldedChildren, children.Len()); i++ {
		child := block.Child(children, i)
		if child.IsGate() || child.Barrier() != nil || isLayer(child) {
			gates := collector{from: child.Start, to: child.End(), pieces: pieces}
			gates.node(level, child)
			pieces = gates.pieces
		} else if child.Gates() > 0 {
			pieces = append(pieces, f.box(level, child))
		}
	}
	return pieces
}

func (f *folder) box(around []circuits.Frame, block circuits.Frame) piece {
	label := block.Label()
	if len(block.Controls()) > 0 {
		label = strings.TrimPrefix(label, "c-") // the control is drawn
	}
	if runes := []rune(label); len(runes) > longestName {
		label = string(runes[:longestName-1]) + "…"
	}
	if canvas.Width(label) < 3 {
		label = " " + label + " "
	}
	p := piece{shape: boxShape, around: around, node: block, label: label, controls: block.Controls()}
	p.targets = f.qubitsOf(block.Plain())
	if len(p.targets) == 0 {
		p.shape, p.label = gateShape, "["+strings.TrimSpace(label)+"]"
	}
	return p.spanned()
}

// qubitsOf returns, in order, the qubits that a node's gates use.
func (f *folder) qubitsOf(n circuits.Node) []int {
	if n.IsGate() {
		return slices.Sorted(slices.Values(n.Gate().Qubits()))
	}
	if known, ok := f.used[n.ID()]; ok || n.Gates() == 0 {
		return known
	}
	isUsed := make([]bool, f.qubits)
	children := n.Children()
	turns := children.Len()
	if children.Repeats() {
		turns = 1
	}
	for i := range turns {
		f.visits++
		if f.visits > mostVisits {
			return circuits.Span{Size: f.qubits}.Qubits()
		}
		child := children.At(i)
		for _, qubit := range f.qubitsOf(child.Plain()) {
			isUsed[qubit] = true
		}
		for _, control := range child.Controls() {
			isUsed[control.Qubit] = true
		}
	}
	f.visits += f.qubits / 64
	var qubits []int
	for qubit, used := range isUsed {
		if used {
			qubits = append(qubits, qubit)
		}
	}
	f.used[n.ID()] = qubits
	return qubits
}
