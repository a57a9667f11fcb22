package diagram

import (
	"math"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

type shape uint8

const (
	gateShape shape = iota
	// boxShape is a folded operator.
	boxShape
	barrierShape
	// readoutShape is a closing measurement.
	readoutShape
)

// piece is one thing that is drawn.
type piece struct {
	shape shape
	// around is the call stack of the block that holds the node. A closing measurement has no node.
	around []circuits.Frame
	node   circuits.Frame
	gate   circuits.Gate
	label  string

	targets  []int
	controls []circuits.Control
	// low and high are the first and last qubits that it spans.
	low, high int
	column    int
}

func (p *piece) path() []circuits.Frame { return append(slices.Clip(p.around), p.node) }

// isStop reports whether the cursor can be at the piece.
func (p *piece) isStop() bool { return p.shape == gateShape || p.shape == boxShape }

// qubits yields those that the piece uses.
func (p *piece) qubits(yield func(int) bool) {
	used := p.targets
	if p.shape == barrierShape {
		for _, span := range p.node.Barrier() {
			used = append(used, span.Qubits()...)
		}
	}
	for _, qubit := range used {
		if !yield(qubit) {
			return
		}
	}
	for _, control := range p.controls {
		if !yield(control.Qubit) {
			return
		}
	}
}

func (p *piece) overlaps(other *piece) bool { return p.low <= other.high && other.low <= p.high }

// spanned returns the piece with low and high set. One that has no qubits, as a global phase, goes on the first wire.
func (p piece) spanned() piece {
	if len(p.targets)+len(p.controls) == 0 {
		p.targets = []int{0}
	}
	p.low, p.high = math.MaxInt, 0
	for _, qubit := range p.targets {
		p.low, p.high = min(p.low, qubit), max(p.high, qubit)
	}
	for _, control := range p.controls {
		p.low, p.high = min(p.low, control.Qubit), max(p.high, control.Qubit)
	}
	return p
}

func gatePiece(around []circuits.Frame, leaf circuits.Frame) piece {
	gate := leaf.Gate()
	p := piece{around: around, node: leaf, gate: gate, label: gateLabel(gate), targets: gate.Targets(), controls: gate.Controls}
	return p.spanned()
}

func gateLabel(gate circuits.Gate) string {
	switch {
	case gate.Kind == circuits.X && len(gate.Controls) > 0:
		return "⊕"
	case gate.Kind == circuits.Z && len(gate.Controls) > 0:
		return "●"
	case gate.Kind == circuits.Swap:
		return "╳"
	case gate.Kind == circuits.Measure:
		return "┤M├"
	case gate.Kind == circuits.Reset:
		return "┤|0⟩├"
	case gate.Kind == circuits.Sign && len(gate.Controls) > 1:
		return "" // its controls say it all, as those of a CZ do
	case len(gate.Targets()) == 0:
		return "[" + gate.String() + "]"
	}
	return "┤" + strings.ReplaceAll(gate.String(), " ", "") + "├"
}

func barrierPiece(around []circuits.Frame, barrier circuits.Frame) piece {
	spans := barrier.Barrier()
	return piece{shape: barrierShape, around: around, node: barrier, label: "░", low: spans[0].First, high: spans[len(spans)-1].End() - 1}
}

// mostReadouts bounds the closing measurements that are drawn, by the most qubits that a file can have.
const mostReadouts = 1 << 14

func readoutPieces(c *circuits.Circuit) (pieces []piece) {
	for _, gate := range c.Readout[:min(len(c.Readout), mostReadouts)] {
		p := piece{shape: readoutShape, gate: gate, label: "┤M╞═" + c.BitName(gate.Bit), targets: gate.Targets()}
		p.node.Start = c.Gates()
		pieces = append(pieces, p.spanned())
	}
	return pieces
}

// mostIdle bounds the nodes with no gates, such as barriers, that one stretch looks at.
const mostIdle = 4096

// collector lists the gates and barriers from one position up to another.
type collector struct {
	from, to int64
	idle     int
	pieces   []piece
}

func (c *collector) block(path []circuits.Frame) {
	block := path[len(path)-1]
	children := block.Children()
	i := int64(0)
	if c.from > block.Start {
		i = children.Holding(c.from - block.Start - 1)
	}
	for ; i < children.Len() && block.Start+children.Start(i) < c.to; i++ {
		if children.Start(i) == children.Start(i+1) {
			c.idle++
			if c.idle > mostIdle {
				i = max(i, children.Holding(children.Start(i))-1)
				continue
			}
		}
		c.node(path, block.Child(children, i))
	}
}

func (c *collector) node(around []circuits.Frame, node circuits.Frame) {
	switch {
	case node.Barrier() != nil:
		c.pieces = append(c.pieces, barrierPiece(around, node))
	case !node.IsGate():
		c.block(append(slices.Clip(around), node))
	case node.Start >= c.from:
		c.pieces = append(c.pieces, gatePiece(around, node))
	}
}
