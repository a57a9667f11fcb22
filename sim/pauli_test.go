package sim

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

// These tests are part of the conformance suite.

// requirePauliMeans applies random products as gates in the slow simulator, and takes the overlap.
func requirePauliMeans(t *testing.T, rng *rand.Rand, state State, want simtest.Vector, qubits int) {
	t.Helper()
	for range 12 {
		var product Pauli
		after := want
		for _, qubit := range rng.Perm(qubits)[:rng.IntN(qubits+1)] {
			which := rng.IntN(3)
			list := []*[]int{&product.X, &product.Y, &product.Z}[which]
			*list = append(*list, qubit)
			after = after.After(circuits.Gate{Kind: []circuits.Kind{circuits.X, circuits.Y, circuits.Z}[which], Target: qubit})
		}
		var overlap complex128
		for index := range want {
			overlap += cmplx.Conj(want[index]) * after[index]
		}
		if got, err := state.PauliMean(product); err != nil || !(math.Abs(got-real(overlap)) <= tolerance) {
			t.Errorf("the mean of %+v is %v, want %v: %v", product, got, overlap, err)
		}
	}
}

func TestPauliMeansEqualTheReference(t *testing.T) {
	trials(t, 60, func(t *testing.T, rng *rand.Rand, options Options) {
		qubits := 2 + rng.IntN(6)
		c := simtest.Circuit([]int{qubits}, simtest.Scramble(rng, qubits), simtest.Gates(rng, qubits, 10))
		s := at(t, c, options, c.Gates()-rng.Int64N(10))
		whole := simtest.Run(c, s.Position())
		requirePauliMeans(t, rng, s.State(), whole, qubits)

		given, _, err := s.Given([]int{0, 1}, func(value uint64) bool { return value != 2 })
		if err != nil {
			t.Fatal(err)
		}
		want, _ := whole.Given(func(index int) bool { return index&3 != 2 })
		requirePauliMeans(t, rng, given, want, qubits)
	})
}

// A dense state of this size has several pieces, and leaves out the idle qubit.
func TestPauliMeansOfAWideStateWithAnIdleQubit(t *testing.T) {
	const theta = 0.7
	gates := []circuits.Gate{{Kind: circuits.Ry, Target: 1, Angles: [4]float64{theta}}}
	for qubit := 2; qubit < 19; qubit++ {
		gates = append(gates, circuits.Gate{Kind: circuits.X, Target: qubit, Controls: []circuits.Control{{Qubit: qubit - 1}}})
	}
	c, inner := simtest.Circuit([]int{19}, circuits.Leaves(gates)...), circuits.Span{First: 2, Size: 16}.Qubits()
	trials(t, 1, func(t *testing.T, _ *rand.Rand, options Options) {
		state := at(t, c, options, c.Gates()).State()
		var got []float64
		for _, product := range []Pauli{{X: inner, Y: []int{1, 18}, Z: []int{0}}, {Z: []int{0, 18}}, {X: []int{0}}} {
			mean, err := state.PauliMean(product)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, mean)
		}
		requireClose(t, "the means", got, []float64{-math.Sin(theta), math.Cos(theta), 0})

		for _, product := range []Pauli{{X: []int{1}, Z: []int{1}}, {Y: []int{19}}} {
			if _, err := state.PauliMean(product); err == nil {
				t.Errorf("%+v has a mean", product)
			}
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := state.Within(ctx).PauliMean(Pauli{X: inner}); !errors.Is(err, context.Canceled) {
			t.Errorf("once cancelled: %v", err)
		}
	})
}
