package circuits

import (
	"math"
	"math/bits"
	"slices"
)

// Branch is a value to prepare and its probability, which is above zero.
type Branch struct {
	Value uint64
	P     float64
}

// Preparation describes a distribution to load into a span that holds 0.
type Preparation struct {
	Span     Span
	Branches []Branch
	Controls []Control
	// Note, if set, words a gate that sends these branches to its target's 1,
	// which happens with probability p where the gate's controls are met.
	Note func(ones []Branch, p float64) string
}

// Gates returns a tree of controlled Ry gates that gives each branch the
// amplitude √P. Only a qubit on which branches differ is rotated, and the rest
// follow by controlled X, so k branches take k−1 rotations. The inverse
// spreads a state over few more than k values, which keeps sparse states small.
func (p Preparation) Gates() []Gate {
	gates, _ := p.subtree(p.Branches, p.Controls, 0)
	return gates
}

// subtree prepares branches that agree on the settled bits. It also returns
// the bits that it rotates.
func (p Preparation) subtree(branches []Branch, controls []Control, settled uint64) (gates []Gate, rotated uint64) {
	all, some := ^uint64(0), uint64(0)
	for _, branch := range branches {
		all &= branch.Value
		some |= branch.Value
	}
	for rest := all & some &^ settled; rest != 0; rest &= rest - 1 {
		gates = append(gates, p.gate(X, bits.TrailingZeros64(rest), controls, branches, 1))
	}
	if some&^all == 0 {
		return gates, 0
	}

	bit := bits.Len64(some&^all) - 1
	var sides [2][]Branch
	var weights [2]float64
	for _, branch := range branches {
		side := branch.Value >> bit & 1
		sides[side] = append(sides[side], branch)
		weights[side] += branch.P
	}
	settled |= all | 1<<bit
	qubit := p.Span.First + bit
	zeros, rotatedInZeros := p.subtree(sides[0], with(controls, Control{qubit, true}), settled)
	ones, rotatedInOnes := p.subtree(sides[1], with(controls, Control{qubit, false}), settled)

	// A qubit that only one side rotates is still 0 here. Saying so changes
	// nothing forward, and keeps the inverse from copying it to the other side.
	for rest := rotatedInZeros ^ rotatedInOnes; rest != 0; rest &= rest - 1 {
		controls = with(controls, Control{p.Span.First + bits.TrailingZeros64(rest), true})
	}
	split := p.gate(Ry, bit, controls, sides[1], weights[1]/(weights[0]+weights[1]))
	split.Angles[0] = 2 * math.Atan2(math.Sqrt(weights[1]), math.Sqrt(weights[0]))
	return slices.Concat(gates, []Gate{split}, zeros, ones), rotatedInZeros | rotatedInOnes | 1<<bit
}

func (p Preparation) gate(kind Kind, bit int, controls []Control, ones []Branch, chance float64) Gate {
	gate := Gate{Kind: kind, Target: p.Span.First + bit, Controls: controls}
	if p.Note != nil {
		gate.Note = p.Note(ones, chance)
	}
	return gate
}

func with(controls []Control, more Control) []Control {
	return append(slices.Clip(controls), more)
}

// Uniform returns gates that spread a span that holds 0 evenly over exactly
// the values 0 … n−1. If n is a power of two they are plain Hadamards.
func Uniform(span Span, n uint64) []Gate {
	var gates []Gate
	var controls []Control
	spread := func(size int, controls []Control) {
		for bit := range size {
			gates = append(gates, Gate{Kind: H, Target: span.First + bit, Controls: controls})
		}
	}
	// Each round splits off the largest power of two, and goes on with the rest.
	for n&(n-1) != 0 {
		bit := bits.Len64(n) - 1
		rest := n - 1<<bit
		angle := 2 * math.Asin(math.Sqrt(float64(rest)/float64(n)))
		gates = append(gates, Gate{
			Kind: Ry, Target: span.First + bit, Angles: [4]float64{angle}, Controls: controls, Note: "splits the values in proportion",
		})
		spread(bit, with(controls, Control{span.First + bit, true}))
		controls, n = with(controls, Control{span.First + bit, false}), rest
	}
	spread(bits.Len64(n)-1, controls)
	return gates
}
