package compare

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

// input gives each qubit one of six states, the poles of the three axes. Those past its end are 0.
type input []pole

// pole is an index into poleNames. Its low bit picks one of an axis's two.
type pole uint8

var poleNames = [...]string{"0", "1", "+", "−", "+i", "−i"}

const (
	firstSuperposed, firstImaginary pole = 2, 4
	// rounds is how many inputs of each kind are sampled.
	rounds = 8
	// mostNudged is how many qubits of a basis state are put in superposition.
	mostNudged = 3
)

func (in input) gates() (gates []circuits.Gate) {
	for qubit, p := range in {
		if p%2 == 1 {
			gates = append(gates, circuits.Gate{Kind: circuits.X, Target: qubit})
		}
		if p >= firstSuperposed {
			gates = append(gates, circuits.Gate{Kind: circuits.H, Target: qubit})
		}
		if p >= firstImaginary {
			gates = append(gates, circuits.Gate{Kind: circuits.S, Target: qubit})
		}
	}
	return gates
}

func (in input) superposed() (count int) {
	for _, p := range in {
		if p >= firstSuperposed {
			count++
		}
	}
	return count
}

// describe names the qubits that are not 0.
func (in input) describe(c *circuits.Circuit) string {
	var terms []string
	for qubit, p := range in {
		if p != 0 {
			terms = append(terms, c.QubitName(qubit)+" = "+poleNames[p])
		}
	}
	return strings.Join(terms, ", ")
}

// inputs returns those to sample. After all zeros come rounds of: a superposition on every qubit, which shows any phase
// that many inputs have; a random basis state; and those that gates with many controls wait for. Each
// basis state has a few qubits in superposition, since alone it would hide its phase.
func (c comparison) inputs(j joint, suspect []bool) []input {
	random := rand.New(rand.NewPCG(c.Seed, 0))
	anySuperposed := func(int) pole { return firstSuperposed + pole(random.IntN(4)) }
	drawn := func(poleOf func(i int) pole, nudges int) input {
		in := make(input, j.layout.Qubits())
		for i, qubit := range j.shared {
			in[qubit] = poleOf(i)
		}
		for range min(nudges, len(j.shared)) {
			in[j.shared[random.IntN(len(j.shared))]] = anySuperposed(0)
		}
		return in
	}
	patterns := append([][]bool{make([]bool, len(j.shared))}, slices.Concat(j.awaited(j.a), j.awaited(j.b))...)
	if slices.Contains(suspect, true) {
		patterns = append(patterns, suspect)
	}
	inputs := []input{{}}
	for round := range rounds {
		inputs = append(inputs, drawn(anySuperposed, 0), drawn(func(int) pole { return pole(random.IntN(2)) }, mostNudged))
		for _, pattern := range patterns {
			for _, one := range []bool{true, false} {
				inputs = append(inputs, drawn(func(i int) pole { return poleWhere(pattern[i] == one) }, 1+round%mostNudged))
			}
		}
	}
	return inputs
}

// awaited returns the basis states that meet the controls of a node's first few gates with too many for chance to meet.
func (j joint) awaited(n circuits.Node) (patterns [][]bool) {
	const many, mostPatterns, mostGates = 8, 4, 1 << 14
	gates := 0
	for gate := range n.All() {
		gates++
		if gates > mostGates || len(patterns) == mostPatterns {
			break
		}
		if len(gate.Controls) < many {
			continue
		}
		pattern := make([]bool, len(j.shared))
		for _, target := range gate.Targets() { // a phase gate acts on 1
			gate.Controls = append(slices.Clip(gate.Controls), circuits.Control{Qubit: target})
		}
		for _, control := range gate.Controls {
			if i, isShared := slices.BinarySearch(j.shared, control.Qubit); isShared {
				pattern[i] = !control.OnZero
			}
		}
		patterns = append(patterns, pattern)
	}
	return patterns
}

func poleWhere(isOne bool) pole {
	if isOne {
		return 1
	}
	return 0
}

// symmetricInput turns every qubit alike, by no special angle, so that it is the same input in any order.
// It is all zeros where there are work qubits, whose places in another order are not known.
func symmetricInput(j joint) (gates []circuits.Gate) {
	if len(j.shared) < j.layout.Qubits() {
		return nil
	}
	for _, qubit := range j.shared {
		gates = append(gates, circuits.Gate{Kind: circuits.U, Target: qubit, Angles: [4]float64{1.1, 0.7}})
	}
	return gates
}
