// Package simtest holds a slow and obvious simulator, and random circuits, for
// tests to check the fast code against.
package simtest

import (
	"math"
	"math/cmplx"

	"github.com/Qtui/qtui/circuits"
)

// Vector is a state with one amplitude for each basis state.
type Vector []complex128

// Run returns the state after the first gates of a circuit without measurements.
func Run(c *circuits.Circuit, gates int64) Vector { return RunMeasuring(c, gates, nil).State }

// Machine is a state with its classical bits.
type Machine struct {
	State Vector
	Bits  []bool
	// Chances has the probability of each measurement's or reset's outcome.
	Chances []float64

	position, end int64
	outcomes      map[int64]uint64
}

// RunMeasuring runs the first gates of any circuit. It is given the outcome of
// each measurement and reset, by the position just after it.
func RunMeasuring(c *circuits.Circuit, gates int64, outcomes map[int64]uint64) *Machine {
	m := &Machine{State: make(Vector, 1<<c.Qubits()), Bits: make([]bool, c.Bits()), end: gates, outcomes: outcomes}
	m.State[0] = 1
	m.run(c.Root)
	return m
}

func (m *Machine) run(n circuits.Node) {
	switch {
	case m.position >= m.end:
	case n.Condition() != nil && !n.Condition().Holds(m.Bits):
		m.position += n.Gates()
	case n.IsGate():
		m.position++
		m.apply(n.Gate())
	default:
		children := n.Children()
		for i := range children.Len() {
			m.run(children.At(i))
		}
	}
}

func (m *Machine) apply(gate circuits.Gate) {
	if gate.Unitary() {
		m.State = m.State.After(gate)
		return
	}
	outcome := m.outcomes[m.position]
	var chance float64
	m.State, chance = m.State.Given(func(index int) bool { return uint64(index>>gate.Target&1) == outcome })
	m.Chances = append(m.Chances, chance)
	if gate.Kind == circuits.Measure {
		m.Bits[gate.Bit] = outcome == 1
	} else if outcome == 1 {
		m.State = m.State.After(circuits.Gate{Kind: circuits.X, Target: gate.Target})
	}
}

// Given returns the state once it is known that keep accepts its basis state, and the probability of that.
func (v Vector) Given(keep func(index int) bool) (Vector, float64) {
	kept, chance := make(Vector, len(v)), 0.0
	for index := range v {
		if keep(index) {
			kept[index] = v[index]
			chance += v.P(index)
		}
	}
	for index := range kept {
		kept[index] /= complex(math.Sqrt(chance), 0)
	}
	return kept, chance
}

// Value returns what some qubits hold in a basis state. Bit i is qubits[i].
func Value(index int, qubits []int) (value int) {
	for bit, qubit := range qubits {
		value |= (index >> qubit & 1) << bit
	}
	return value
}

// Reduce traces |v⟩⟨other| down to some qubits, and returns the matrix row by row.
func (v Vector) Reduce(other Vector, qubits []int) []complex128 {
	size, mask := 1<<len(qubits), 0
	for _, qubit := range qubits {
		mask |= 1 << qubit
	}
	matrix := make([]complex128, size*size)
	for i := range v {
		for j := range other {
			if i&^mask == j&^mask {
				matrix[Value(i, qubits)*size+Value(j, qubits)] += v[i] * cmplx.Conj(other[j])
			}
		}
	}
	return matrix
}

// After returns the state after a gate, by sending each basis state where the
// gate's matrix says.
func (v Vector) After(gate circuits.Gate) Vector {
	next, m := make(Vector, len(v)), gate.Matrix()
	for from, a := range v {
		met := true
		for _, control := range gate.Controls {
			met = met && (from>>control.Qubit&1 == 0) == control.OnZero
		}
		bit := from >> gate.Target & 1
		switch {
		case !met:
			next[from] += a
		case len(gate.Targets()) == 0:
			next[from] += m[0][0] * a
		case gate.Kind == circuits.Swap:
			differ := bit ^ from>>gate.Partner&1
			next[from^differ<<gate.Target^differ<<gate.Partner] += a
		default:
			next[from&^(1<<gate.Target)] += m[0][bit] * a
			next[from|1<<gate.Target] += m[1][bit] * a
		}
	}
	return next
}

// P returns the probability of a basis state.
func (v Vector) P(index int) float64 { return real(v[index] * cmplx.Conj(v[index])) }

// Marginal returns the probability of each value of a span.
func (v Vector) Marginal(span circuits.Span) []float64 {
	table := make([]float64, 1<<span.Size)
	for index := range v {
		table[index>>span.First%len(table)] += v.P(index)
	}
	return table
}
