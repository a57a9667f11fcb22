package mps

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

func newMeter(t *testing.T) *meter.Meter {
	return &meter.Meter{Allowed: engine.Allowance{Context: t.Context(), Bytes: math.MaxInt64}}
}

func agree(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-11 }

func randomMatrix(rng *rand.Rand, rows, columns int) Matrix {
	a := NewMatrix(rows, columns)
	for i := range a.Entries {
		a.Entries[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	return a
}

func TestFactorFindsTheRankAndAnOrthonormalBasis(t *testing.T) {
	for seed := range uint64(100) {
		rng, m := rand.New(rand.NewPCG(seed, 1)), newMeter(t)
		rank := 1 + rng.IntN(6)
		left := randomMatrix(rng, rank+rng.IntN(12), rank)
		for i := range left.Entries { // so that the singular values span up to ten digits
			left.Entries[i] *= complex(math.Pow(0.02, float64(i%rank)), 0)
		}
		a := left.Times(m, randomMatrix(rng, rank, rank+rng.IntN(12)))
		want := slices.Clone(a.Entries)
		mix, basis := a.Factor(m, noise)
		if basis.Rows != rank || !slices.EqualFunc(mix.Times(m, basis).Entries, want, agree) || !(m.Discarded <= noise) {
			t.Fatalf("seed %d: rank %d, want %d, with %v discarded; or the product differs", seed, basis.Rows, rank, m.Discarded)
		}
		for i := range rank {
			for j := range rank {
				if overlap := dot(basis.Row(i), basis.Row(j)); !agree(overlap, identity(rank).Row(i)[j]) {
					t.Fatalf("seed %d: rows %d and %d overlap by %v", seed, i, j, overlap)
				}
			}
		}
	}
}

func applied(t *testing.T, s State, gates circuits.Node) State {
	t.Helper()
	s, err := s.Applied(newMeter(t), slices.Collect(gates.All())...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestGatesEqualTheReferenceAndUndoingThemNarrowsEveryBond(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		qubits := 1 + rng.IntN(7)
		c := simtest.Circuit([]int{qubits}, simtest.Scramble(rng, qubits), simtest.Gates(rng, qubits, 30))
		s := applied(t, New(circuits.Span{Size: qubits}), c.Root)
		undone := applied(t, s, c.Root.Inverse())
		for index, want := range simtest.Run(c, c.Gates()) { // which also shows that s was left alone
			if got := s.Amplitudes(newMeter(t), engine.Bits{uint64(index)})[0]; !agree(got, want) {
				t.Fatalf("seed %d: amplitude %b is %v, want %v", seed, index, got, want)
			}
		}
		if slices.ContainsFunc(undone.tensors, func(t *tensor) bool { return t.right > 1 }) {
			t.Fatalf("seed %d: a bond of the first state is wider than 1", seed)
		}
	}
}

func TestStackedStatesKeepTheirOwnEnds(t *testing.T) {
	rng, m, span := rand.New(rand.NewPCG(1, 3)), newMeter(t), circuits.Span{Size: 4}
	a, b := applied(t, New(span), simtest.Scramble(rng, 4)), applied(t, New(span), simtest.Scramble(rng, 4))
	both, err := Stacked(m, []State{a, b})
	if err != nil {
		t.Fatal(err)
	}
	for index := range uint64(16) {
		value := engine.Bits{index}
		got, want := both.Compressed(m).Amplitudes(m, value), append(a.Amplitudes(m, value), b.Amplitudes(m, value)...)
		if !slices.EqualFunc(got, want, agree) {
			t.Errorf("the ends have %v at %b, want %v", got, index, want)
		}
	}
}
