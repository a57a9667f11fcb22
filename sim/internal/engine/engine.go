// Package engine says what a way to store a quantum state must do, and holds what the
// ways share. Each is a package beside this one, and the simulator treats them all alike.
package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
)

// Negligible is the probability at or below which an outcome counts as impossible.
const Negligible = kernel.Negligible

// Kind is a way to store a state.
type Kind struct {
	// Quote foresees what a circuit will take. The error says why not even its first state fits the budget.
	Quote func(c *circuits.Circuit, budget int64) (Quote, error)
	// New returns the state in which every qubit is 0.
	New func(c *circuits.Circuit) Engine
}

// Quote is what a circuit is expected to take at its worst position. Both are +Inf where that cannot be foreseen.
type Quote struct {
	Bytes float64
	// Cost is as in [Engine.Cost].
	Cost float64
}

// Allowance is what one call may spend. It ends with its context. Bytes is the most that the state
// may take during a change, and the most that a question may take beside the state.
type Allowance struct {
	context.Context
	Bytes int64
	// Cost, if set, is the most that a gate may come to cost. Past it, Apply stops with [ErrCostly].
	Cost float64
}

// Affords reports whether a gate may cost this much.
func (a Allowance) Affords(cost float64) bool { return a.Cost == 0 || cost <= a.Cost }

// ErrCostly says that gates have come to cost more than was allowed, so that another engine may do better.
var ErrCostly = errors.New("the engine has become too slow for this state")

// Engine is a state in storage.
type Engine interface {
	Changes
	Questions

	Qubits() int
	Bytes() int64
	// Cost quotes the work of one gate on the state as it is. The unit is one amplitude of a dense state.
	Cost() float64
	// Batch is how many gates Apply is best given at once.
	Batch() int
	// Discarded returns the probability that has been dropped as rounding noise, where that is counted.
	Discarded() float64
	// Clone returns a copy. It may reuse spare, which is nil or an earlier clone.
	Clone(spare Engine) Engine
}

// Changes are the ways in which a state is changed. One that fails leaves the state as it was.
type Changes interface {
	// Reset returns every qubit to 0.
	Reset()
	// Apply applies unitary gates. It may stop early, with or without an error, and keeps those before.
	Apply(allowed Allowance, gates []circuits.Gate) (applied int, err error)
	// HasShortcut reports whether ApplyBlock is worth offering some turns of a block.
	HasShortcut(block circuits.Node, turns int64) bool
	// ApplyBlock applies a whole block. After [ErrDeclined] or [ErrMemory], its gates can still be tried.
	ApplyBlock(allowed Allowance, block Block) error
	// Project scales the amplitudes in which some qubits hold a value that keep accepts, and clears the others.
	Project(allowed Allowance, qubits []int, keep func(value uint64) bool, scale float64) error
}

// Questions are what can be asked of a state. None changes it, and none needs every amplitude to be listed.
// The qubits in a list are distinct, and bit i of their value is qubits[i].
type Questions interface {
	Amplitude(basis Bits) complex128
	// NonZero counts the amplitudes that are not zero.
	NonZero(allowed Allowance) (Count, error)
	// Top returns a page of the largest amplitudes whose basis states meet the controls.
	Top(allowed Allowance, page Page, where []circuits.Control) (Leaders[Amplitude], error)
	// Likeliest returns a page of the likeliest values of a span of any width, and counts those that are possible.
	Likeliest(allowed Allowance, page Page, span circuits.Span) (Leaders[Weight], Count, error)
	// Ones returns each qubit's probability of being 1.
	Ones(allowed Allowance) ([]float64, error)
	// Table returns the probability of each value of a few qubits.
	Table(allowed Allowance, qubits []int) ([]float64, error)
	// Joint visits each possible value of up to 64 qubits, with its probability.
	Joint(allowed Allowance, qubits []int, visit func(value uint64, p float64)) error
	// Reduce traces |this⟩⟨other| down to some qubits, and returns the matrix row by row. The other
	// state is of the same kind and circuit. With this state as the other, it is the qubits' density
	// matrix, and with no qubits its one entry is ⟨other|this⟩.
	Reduce(allowed Allowance, other Engine, qubits []int) ([]complex128, error)
	// MostReduced is the most qubits that Reduce takes.
	MostReduced() int
	// PauliMean returns ⟨ψ|P|ψ⟩ for a product on any number of qubits.
	PauliMean(allowed Allowance, product Pauli) (float64, error)
	// Overlaps returns ⟨ψ|v⟩ over each side, for each of some slices v. It may return [ErrDeclined].
	Overlaps(allowed Allowance, of Slices) ([][2]complex128, error)
	// Sample turns uniform numbers from [0, 1), in rising order, into basis states. It tells visit how many fell
	// on each, and may reuse basis. With inOrder, it gives lower draws the lower basis states where it can.
	Sample(allowed Allowance, draws []float64, inOrder bool, visit func(basis Bits, shots int)) error
	// Cuts describes each bond of a state that is stored as a chain. Any other has none.
	Cuts(allowed Allowance) ([]Cut, error)
}

// Block is a node that is to be applied whole, some turns over.
type Block struct {
	Node  circuits.Node
	Turns int64
	// Controls take the place of the node's own.
	Controls []circuits.Control
	// Prepared is ψ = A|0⟩ if the node is an amplification, on the same kind of engine. The
	// qubits that A reads lie just above those that it changes, and are spread evenly.
	Prepared Engine
}

// Slices are parts of a state that an amplification turns alike. In each, every qubit that A does not change has one value.
type Slices struct {
	Q *circuits.Amplification
	// Prepared is as in [Block].
	Prepared Engine
	// Span holds one of Values in each slice, which are in rising order. All other such qubits are as in Rest.
	Span   circuits.Span
	Values []uint64
	Rest   Bits
}

// Basis returns slice i's basis state in which the qubits that A changes are 0.
func (s Slices) Basis(i int) Bits {
	basis := slices.Clone(s.Rest)
	Put(basis, s.Span, s.Values[i])
	return basis
}

// Power returns the turns, which are negative for an inverted node.
func (b Block) Power() int64 {
	if b.Node.Inverted() {
		return -b.Turns
	}
	return b.Turns
}

// ErrDeclined says that an engine's shortcut does not apply to this state.
var ErrDeclined = errors.New("the shortcut does not apply")

// Amplitude is a basis state and its amplitude.
type Amplitude struct {
	Basis Bits
	Value complex128
}

// P returns the basis state's probability.
func (a Amplitude) P() float64 { return Probability(a.Value) }

// Weight is a value of some qubits and its probability.
type Weight struct {
	Value Bits
	P     float64
}

// Cut is the bond after one site of a chain.
type Cut struct {
	// After is the site's qubits.
	After circuits.Span
	// Width is the number of the bond's states, and Edges that of the site's stored amplitudes.
	Width, Edges int
	// Entropy is −log₂ Tr ρ² of all the qubits on one side, or NaN where the bond is too wide to work that out.
	Entropy float64
}

// Count is a number of amplitudes or values.
type Count struct {
	// N stops at the greatest int.
	N int
	// Rough is set where N has stopped there, or is only an upper bound.
	Rough bool
}

// Probability returns |a|².
func Probability(a complex128) float64 { return real(a)*real(a) + imag(a)*imag(a) }

// Times multiplies by a real number, which takes half the work of a complex one.
func Times(a complex128, x float64) complex128 { return complex(real(a)*x, imag(a)*x) }
