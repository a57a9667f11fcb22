// Package sim simulates circuits in double precision, on a dense state or a sparse one.
//
// A [Simulator] moves a state to any position of a circuit, forward or
// backward. It applies whole blocks where it can, and some blocks have an exact
// shortcut: any power of an amplification step costs two passes over the state,
// and a QFT is an FFT. Its [State] answers questions and is never changed by them.
package sim

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
)

// engine is a state's storage. A method that fails leaves the state as it was,
// except that apply keeps the gates before the one that failed. It may also
// apply just the first few.
type engine interface {
	kind() Engine
	width() int
	bytes() int64
	// size is the number of amplitudes that a gate may have to visit.
	size() int
	reset()
	apply(gates []circuits.Gate, budget int64) (applied int, err error)
	fourier(span circuits.Span, controls []circuits.Control, inverse bool, budget int64) error
	// amplify applies Q^power, given ψ = A|0⟩ on the same kind of engine.
	amplify(q *circuits.Amplification, psi engine, controls []circuits.Control, power, budget int64) error
	// project scales the amplitudes in which some qubits hold a value that keep
	// accepts, and clears the others.
	project(qubits []int, keep func(value uint64) bool, scale float64)
	// copyInto reuses an earlier copy, if spare is not nil.
	copyInto(spare engine) engine

	// density returns the lower triangle of some qubits' reduced state.
	density(qubits []int) []complex128
	amplitude(basis Bits) complex128
	// each visits the basis states that are possible. It reuses basis.
	each(visit func(basis Bits, p float64))
	nonZero() int
	top(n int, where []circuits.Control) []Amplitude
	ones() []float64
	// table returns the probability of each value of at most MaxTableQubits qubits.
	table(qubits []int) []float64
	// likeliest returns the n likeliest values of a span, and how many are possible.
	likeliest(span circuits.Span, n int) ([]Weight, int)
}

// MaxTableQubits is the widest span whose every value [State.Marginal] lists.
const MaxTableQubits = 24

// State is a view of a simulator's state. It follows the simulator, and must
// not be used while that is moving.
type State struct{ engine engine }

// Amplitude is a basis state and its amplitude.
type Amplitude struct {
	Basis Bits
	Value complex128
}

// P returns the basis state's probability.
func (a Amplitude) P() float64 { return probability(a.Value) }

// Weight is a value of some qubits and its probability.
type Weight struct {
	Value Bits
	P     float64
}

func probability(a complex128) float64 { return real(a)*real(a) + imag(a)*imag(a) }

// Negligible is the probability at or below which an amplitude counts as zero.
const Negligible = kernel.Negligible

// Engine returns how the state is stored.
func (s State) Engine() Engine { return s.engine.kind() }

// Amplitude returns the amplitude of one basis state.
func (s State) Amplitude(basis Bits) complex128 { return s.engine.amplitude(basis) }

// NonZero returns how many amplitudes are not negligible.
func (s State) NonZero() int { return s.engine.nonZero() }

// Top returns the n largest amplitudes that are not negligible, the largest
// first. Those that are equal to eleven digits come in order of basis state.
// Controls, if given, keep to the basis states that meet them.
func (s State) Top(n int, where ...circuits.Control) []Amplitude { return s.engine.top(n, where) }

// Ones returns each qubit's probability of being 1.
func (s State) Ones() []float64 { return s.engine.ones() }

// Marginal returns the probability of each value of a span, or nil if it has
// more than [MaxTableQubits].
func (s State) Marginal(span circuits.Span) []float64 {
	if span.Size > MaxTableQubits {
		return nil
	}
	return s.engine.table(span.Qubits())
}

// Likeliest returns the n likeliest values of a span of any width, ordered as
// by [State.Top], and the number of values that are possible.
func (s State) Likeliest(span circuits.Span, n int) (values []Weight, possible int) {
	return s.engine.likeliest(span, n)
}
