// Package simtest holds a slow and obvious simulator, and random circuits, for
// tests to check the fast code against.
package simtest

import (
	"math/cmplx"

	"github.com/Qtui/qtui/circuits"
)

// Vector is a state with one amplitude for each basis state.
type Vector []complex128

// Run returns the state after the first gates of a circuit without measurements.
func Run(c *circuits.Circuit, gates int64) Vector {
	v := make(Vector, 1<<c.Qubits())
	v[0] = 1
	for gate := range c.Root.All() {
		if gates--; gates < 0 {
			break
		}
		v = v.After(gate)
	}
	return v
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
