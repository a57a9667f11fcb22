package circuits

import (
	"math/bits"
	"slices"
)

// Amplification describes an operator Q = −A S₀ A† O, the step of amplitude
// amplification. A simulator may use it to apply any power of Q at once.
type Amplification struct {
	// Prepare is A. It changes only the first Width qubits, and S₀ flips the
	// sign of the state in which all of those are 0.
	Prepare Node
	Width   int
	// Reads is a span beyond those that A uses only as controls. It may be empty.
	Reads Span
	// Marked is what O flips the sign of.
	Marked Range
}

// Range is the basis states in which a span holds a value from Low to High,
// both included. It is empty if Low is above High.
type Range struct {
	Span
	Low, High uint64
}

// Marks reports whether the span's value lies in the range.
func (r Range) Marks(value uint64) bool { return value >= r.Low && value <= r.High }

// Amplify returns Q = −A S₀ A† O. The oracle O is described by oracle.
func Amplify(info, oracle Info, q Amplification) Node {
	undo, redo := q.Prepare.Info(), q.Prepare.Info()
	undo.Undo = "undoes the preparation; the marks keep it from returning to all zeros"
	redo.Brief, redo.About = "redoes", "redoes the preparation, and the state comes back turned by 2α"
	n := Sequence(info,
		Sequence(oracle, Leaves(q.Marked.signFlips())...),
		q.Prepare.WithInfo(undo).Inverse(),
		Sequence(Info{Name: "S0", Label: "S₀", Brief: "reflects", About: "reflects: it flips the sign of the all-zero state and of nothing else"},
			Leaf(Gate{Kind: Sign, Controls: Span{Size: q.Width}.Holds(0), Note: "flips the sign of that one state"})),
		q.Prepare.WithInfo(redo),
		Sequence(Info{
			Name: "Minus", Label: "−1", Brief: "the minus sign",
			About: "is the minus sign of Q, which under a control is a relative phase",
		}, Leaf(Gate{Kind: Sign, Note: "the minus sign of Q"})),
	)
	n.def.amplification = &q
	return n
}

// Amplification returns the description of a node made by [Amplify], or nil.
func (n Node) Amplification() *Amplification { return n.def.amplification }

// Blocks covers the range with aligned blocks of values, and returns the controls that
// are met in each. There are fewer than two blocks for each qubit.
func (r Range) Blocks() (blocks [][]Control) {
	for low := r.Low; low <= r.High; {
		free := min(bits.TrailingZeros64(low), bits.Len64(r.High-low+1)-1)
		blocks = append(blocks, r.Holds(low)[free:])
		low += 1 << free
	}
	return blocks
}

// signFlips returns one multi-controlled Z for each block of the range.
func (r Range) signFlips() (gates []Gate) {
	for _, controls := range r.Blocks() {
		gate := Gate{Kind: Sign, Controls: controls, Note: "marks these states by flipping their sign"}
		if i := slices.IndexFunc(controls, func(c Control) bool { return !c.OnZero }); i >= 0 {
			gate.Kind, gate.Target = Z, controls[i].Qubit
			gate.Controls = slices.Delete(controls, i, i+1)
		}
		gates = append(gates, gate)
	}
	return gates
}
