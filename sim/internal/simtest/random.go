package simtest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/Qtui/qtui/circuits"
)

// Gate returns a unitary gate of any kind on the first qubits, with up to three
// controls. Its angles are often multiples of π/2, where special cases hide.
func Gate(rng *rand.Rand, qubits int) circuits.Gate {
	order := rng.Perm(qubits)
	gate := circuits.Gate{Kind: circuits.Kind(rng.IntN(int(circuits.Measure))), Target: order[0], Partner: order[min(1, qubits-1)]}
	if gate.Kind == circuits.Swap && qubits == 1 {
		gate.Kind = circuits.H
	}
	for i := range gate.Angles {
		gate.Angles[i] = 8*rng.Float64() - 4
		if rng.IntN(4) == 0 {
			gate.Angles[i] = float64(rng.IntN(9)-4) * math.Pi / 2
		}
	}
	rest := order[len(gate.Targets()):]
	for _, qubit := range rest[:min(rng.IntN(2)*rng.IntN(4), len(rest))] {
		gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit, OnZero: rng.IntN(2) == 0})
	}
	if rng.IntN(2) == 0 {
		return gate.Inverse()
	}
	return gate
}

// Gates returns a sequence of random gates.
func Gates(rng *rand.Rand, qubits, count int) circuits.Node {
	gates := make([]circuits.Gate, count)
	for i := range gates {
		gates[i] = Gate(rng, qubits)
	}
	return circuits.Sequence(circuits.Info{Name: "gates"}, circuits.Leaves(gates)...)
}

// Scramble returns gates that leave the qubits in a random entangled state.
func Scramble(rng *rand.Rand, qubits int) circuits.Node {
	var gates []circuits.Gate
	for layer := range 2 {
		for qubit := range qubits {
			angles := [4]float64{0.5 + 2*rng.Float64(), 6 * rng.Float64(), 6 * rng.Float64()}
			gate := circuits.Gate{Kind: circuits.U, Target: qubit, Angles: angles}
			if layer == 1 && qubits > 1 {
				gate.Controls = []circuits.Control{{Qubit: (qubit + 1) % qubits}}
			}
			gates = append(gates, gate)
		}
	}
	return circuits.Sequence(circuits.Info{Name: "scramble"}, circuits.Leaves(gates)...)
}

// Tree returns a random nest of sequences, inverses, controls and repeats.
func Tree(rng *rand.Rand, qubits, depth int) circuits.Node {
	info := circuits.Info{Name: fmt.Sprintf("block%d", rng.IntN(4))}
	switch choice := rng.IntN(5); {
	case depth == 0:
		return Gates(rng, qubits, rng.IntN(4)).WithInfo(info)
	case choice == 0:
		return Tree(rng, qubits, depth-1).Inverse()
	case choice == 1 && qubits > 2:
		return Tree(rng, qubits-1, depth-1).Controlled(circuits.Control{Qubit: qubits - 1, OnZero: rng.IntN(2) == 0})
	case choice == 2:
		return circuits.Repeat(info, int64(rng.IntN(4)), Tree(rng, qubits, depth-1))
	}
	return circuits.Sequence(info, Tree(rng, qubits, depth-1), circuits.Leaf(Gate(rng, qubits)), Tree(rng, qubits, depth-1))
}

// Dynamic returns a circuit that measures into two bits, resets, and branches on the bits.
func Dynamic(rng *rand.Rand, qubits int) *circuits.Circuit {
	nodes := []circuits.Node{Scramble(rng, qubits)}
	for range 6 {
		collapse := circuits.Gate{Kind: circuits.Measure + circuits.Kind(rng.IntN(2)), Target: rng.IntN(qubits), Bit: rng.IntN(2)}
		part := circuits.Sequence(circuits.Info{Name: "part"}, Gates(rng, qubits, 4), circuits.Leaf(collapse))
		if bit := rng.IntN(4); bit < 2 {
			isSet := circuits.Condition{Reads: []int{bit}, Holds: func(bits []bool) bool { return bits[bit] }}
			part = circuits.Conditional(circuits.Info{Name: "if"}, isSet, part)
		}
		nodes = append(nodes, part)
	}
	c := Circuit([]int{qubits}, nodes...)
	c.Classical = []circuits.Register{{Name: "bits", Span: circuits.Span{Size: 2}}}
	return c
}

// Circuit puts nodes on registers a, b, c … of the given sizes.
func Circuit(sizes []int, nodes ...circuits.Node) *circuits.Circuit {
	c := &circuits.Circuit{Root: circuits.Sequence(circuits.Info{Name: "test"}, nodes...)}
	for i, size := range sizes {
		c.Registers = append(c.Registers, circuits.Register{Name: string(rune('a' + i)), Span: circuits.Span{First: c.Qubits(), Size: size}})
	}
	return c
}
