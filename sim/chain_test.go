package sim

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

func TestAChainReportsWhatItDrops(t *testing.T) {
	for _, test := range []struct{ angle, kept, dropped float64 }{{2e-13, 0, 1e-26}, {2e-11, 1e-22, 0}} {
		c := simtest.Circuit([]int{2}, ry(0, test.angle), cx(0, 1))
		state := at(t, c, Options{Engine: Chain}, 2).State()
		kept := Amplitude{Value: state.Amplitude(Bits{3})}.P()
		if !(math.Abs(kept-test.kept) <= 1e-28 && math.Abs(state.Discarded()-test.dropped) <= 1e-28) {
			t.Errorf("%+v: %v was kept and %v discarded", test, kept, state.Discarded())
		}
	}
}

// A rare part of the state leaves tiny rows, beside which no other edge may be taken for noise.
func TestConditionsKeepEverythingBesideARareEvent(t *testing.T) {
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 5))
		var gates []circuits.Node
		for range 14 {
			order := rng.Perm(6)
			gates = append(gates, ry(order[0], []float64{1, 2, 1e-7, 3e-13}[rng.IntN(4)]), cx(order[0], order[1]))
		}
		c := simtest.Circuit([]int{6}, gates...)
		qubits, keep := rng.Perm(6)[:3], func(value uint64) bool { return value%3 == 0 }
		want, chance := simtest.Run(c, c.Gates()).Given(func(index int) bool { return keep(uint64(simtest.Value(index, qubits))) })
		if chance < 0.05 {
			continue
		}
		given, _, err := at(t, c, Options{Engine: Chain, Seed: seed}, c.Gates()).Given(qubits, keep)
		if err != nil {
			t.Fatal(err)
		}
		requireClose(t, "the conditioned state", given.Marginal(circuits.Span{Size: 6}), want.Marginal(circuits.Span{Size: 6}))
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestAFlatProductStateIsRankedWithProof(t *testing.T) {
	c := simtest.Circuit([]int{200}, spread(200, math.Pi/2))
	state := at(t, c, Options{Engine: Chain}, c.Gates()).State()
	top := state.Top(5)
	if len(top) != 5 || state.Unproved() || !state.Count().Rough {
		t.Fatalf("%d listed of %v, unproved: %v", len(top), state.Count(), state.Unproved())
	}
	for i, a := range top {
		requireClose(t, "the value and its scaled probability", []float64{float64(a.Basis[0]), math.Ldexp(a.P(), 200)}, []float64{float64(i), 1})
	}
}

func TestARankingThatIsNotProvedSaysSo(t *testing.T) {
	const qubits = 120
	rng := rand.New(rand.NewPCG(1, 6))
	layer := func(qubit int) circuits.Node {
		return circuits.Sequence(circuits.Info{}, ry(qubit, 1+rng.Float64()), cx(qubit, qubit+1))
	}
	c := simtest.Circuit([]int{qubits}, onEach(qubits-1, layer), onEach(qubits-1, layer), onEach(qubits-1, layer), spread(qubits, 1))
	state := at(t, c, Options{Engine: Chain}, c.Gates()).State()
	top := state.Top(8)
	if len(top) != 8 || !state.Unproved() || state.Err() != nil {
		t.Fatalf("%d listed, unproved: %v, error: %v", len(top), state.Unproved(), state.Err())
	}
	for _, a := range top {
		requireClose(t, "a listed amplitude over the true one", []float64{real(a.Value / state.Amplitude(a.Basis))}, []float64{1})
	}
}

func TestProbabilitiesTooSmallForAFloatAreNotListed(t *testing.T) {
	for _, qubits := range []int{1200, 3000} {
		c := simtest.Circuit([]int{qubits}, spread(qubits, math.Pi/2))
		s := at(t, c, Options{Engine: Chain, Memory: 64 << 20}, c.Gates())
		state := s.State()
		if top := state.Top(2); len(top) > 0 || !state.Unproved() || state.Err() != nil {
			t.Errorf("%d qubits: %d amplitudes, unproved: %v, error: %v", qubits, len(top), state.Unproved(), state.Err())
		}
		state = s.State()
		values, count := state.LikeliestCounted(circuits.Span{Size: 1100}, 2)
		if len(values) > 0 || !count.Rough || !state.Unproved() || state.Err() != nil {
			t.Errorf("%d qubits: %d values of %v, unproved: %v, error: %v", qubits, len(values), count, state.Unproved(), state.Err())
		}
	}
}

func TestCutsShowEachPairThatCrossesThem(t *testing.T) {
	const pairs = 4
	c := rainbow(pairs)
	each := -math.Log2(math.Pow(math.Sin(0.5), 4) + math.Pow(math.Cos(0.5), 4))
	cuts := at(t, c, Options{Engine: Chain}, c.Gates()).State().Cuts()
	if len(cuts) != 2*pairs {
		t.Fatal(cuts)
	}
	for i, cut := range cuts {
		crossing := float64(min(i+1, 2*pairs-1-i))
		requireClose(t, "width and entropy", []float64{float64(cut.Width), cut.Entropy}, []float64{math.Exp2(crossing), crossing * each})
	}
}

func TestTooManyDifferentShotsAreRefusedBeforeAnyIsDrawn(t *testing.T) {
	c := simtest.Circuit([]int{200}, spread(200, math.Pi/2))
	_, err := at(t, c, Options{Engine: Chain}, 0).Counts(t.Context(), 5_000_000)
	if err == nil || !strings.Contains(err.Error(), "about 5,000,000") && !strings.Contains(err.Error(), "about 4,999,999") {
		t.Error(err)
	}
}

func TestASearchThatFillsItsMemoryGivesAShortUnprovedList(t *testing.T) {
	c := simtest.Circuit([]int{400}, spread(400, 1.5))
	state := at(t, c, Options{Engine: Chain, Memory: 1 << 20}, c.Gates()).State()
	top := state.Top(10_000)
	if len(top) == 0 || len(top) == 10_000 || !state.Unproved() || state.Err() != nil {
		t.Errorf("%d listed, unproved: %v, error: %v", len(top), state.Unproved(), state.Err())
	}
}
