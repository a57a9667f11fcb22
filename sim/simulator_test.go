package sim

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

const tolerance = 1e-12

var engines = []Engine{Dense, Sparse}

// trials runs a seeded property on each engine.
func trials(t *testing.T, count int, property func(t *testing.T, rng *rand.Rand, options Options)) {
	for _, engine := range engines {
		t.Run(string(engine), func(t *testing.T) {
			for seed := range uint64(count) {
				if property(t, rand.New(rand.NewPCG(seed, 1)), Options{Engine: engine, Seed: seed}); t.Failed() {
					t.Fatalf("seed %d", seed)
				}
			}
		})
	}
}

func at(t testing.TB, c *circuits.Circuit, options Options, position int64) *Simulator {
	t.Helper()
	s, err := New(c, options)
	if err != nil {
		t.Fatal(err)
	}
	seek(t, s, position)
	return s
}

func seek(t testing.TB, s *Simulator, position int64) {
	t.Helper()
	if err := s.Seek(t.Context(), position); err != nil || s.Position() != position {
		t.Fatalf("Seek(%d) reached %d: %v", position, s.Position(), err)
	}
}

func requireState(t *testing.T, got State, want simtest.Vector) {
	t.Helper()
	for index, a := range want {
		if b := got.Amplitude(Bits{uint64(index)}); !(cmplx.Abs(a-b) <= tolerance) {
			t.Errorf("amplitude %b is %v, want %v", index, b, a)
			return
		}
	}
}

func requireClose(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestAnyWalkOfPositionsEqualsTheReference(t *testing.T) {
	trials(t, 150, func(t *testing.T, rng *rand.Rand, options Options) {
		qubits := 1 + rng.IntN(6)
		c := simtest.Circuit([]int{qubits}, simtest.Scramble(rng, qubits), simtest.Tree(rng, qubits, 4))
		s := at(t, c, options, 0)
		for range 6 {
			seek(t, s, rng.Int64N(c.Gates()+1))
			requireState(t, s.State(), simtest.Run(c, s.Position()))
		}
	})
}

// randomAmplification has 3 work qubits, a spectator, and 2 qubits that A reads.
// Its marked range is at times empty, and at times everything.
func randomAmplification(rng *rand.Rand) circuits.Node {
	reads := circuits.Span{First: 4, Size: 2 * rng.IntN(2)}
	parts := []circuits.Node{simtest.Gates(rng, 3, rng.IntN(6))}
	for value := range uint64(1) << reads.Size {
		parts = append(parts, simtest.Gates(rng, 3, 3).Controlled(reads.Holds(value)...))
	}
	marked := circuits.Range{Span: circuits.Span{First: rng.IntN(2), Size: 2}, Low: rng.Uint64N(3), High: rng.Uint64N(4)}
	return circuits.Amplify(circuits.Info{Name: "Q"}, circuits.Info{Name: "O"},
		circuits.Amplification{Prepare: circuits.Sequence(circuits.Info{Name: "A"}, parts...), Width: 3, Reads: reads, Marked: marked})
}

func TestShortcutsEqualTheirGatesOnRandomStates(t *testing.T) {
	trials(t, 120, func(t *testing.T, rng *rand.Rand, options Options) {
		for _, block := range []circuits.Node{
			circuits.Repeat(circuits.Info{}, 1+rng.Int64N(5), randomAmplification(rng)),
			circuits.QFT(circuits.Span{First: rng.IntN(3), Size: 2 + rng.IntN(3)}),
		} {
			if rng.IntN(2) == 0 {
				block = block.Inverse()
			}
			if rng.IntN(2) == 0 {
				block = block.Controlled(circuits.Control{Qubit: 6, OnZero: rng.IntN(2) == 0})
			}
			c := simtest.Circuit([]int{7}, simtest.Scramble(rng, 7), block)
			s := at(t, c, options, c.Gates())
			requireState(t, s.State(), simtest.Run(c, c.Gates()))
			seek(t, s, c.Gates()-rng.Int64N(c.Gates()/2))
			requireState(t, s.State(), simtest.Run(c, s.Position()))
		}
	})
}

func TestAHugePowerIsOneStep(t *testing.T) {
	const alpha, power = 0.001, 1 << 40
	a := circuits.Leaf(circuits.Gate{Kind: circuits.Ry, Angles: [4]float64{2 * alpha}})
	q := circuits.Amplify(circuits.Info{}, circuits.Info{},
		circuits.Amplification{Prepare: a, Width: 1, Marked: circuits.Range{Span: circuits.Span{Size: 1}, Low: 1, High: 1}})
	c := simtest.Circuit([]int{1}, a, circuits.Repeat(circuits.Info{}, power, q))
	for _, engine := range engines {
		got, want := at(t, c, Options{Engine: engine}, c.Gates()).State().Ones()[0], math.Pow(math.Sin((2*power+1)*alpha), 2)
		if math.Abs(got-want) > 1e-5 {
			t.Errorf("%s: P(1) = %v, want %v", engine, got, want)
		}
	}
}

func TestObservablesEqualBruteForce(t *testing.T) {
	trials(t, 12, func(t *testing.T, rng *rand.Rand, options Options) {
		sizes := []int{1 + rng.IntN(5), rng.IntN(3), 3 + rng.IntN(8)}
		if options.Seed == 0 {
			sizes = []int{4, 12, 1} // several pieces, and a register across the survey's cut
		}
		qubits := sizes[0] + sizes[1] + sizes[2]
		c := simtest.Circuit(sizes, simtest.Scramble(rng, qubits-rng.IntN(2)), simtest.Gates(rng, qubits, 6))
		state, want := at(t, c, options, c.Gates()).State(), simtest.Run(c, c.Gates())

		ones := make([]float64, qubits)
		for qubit := range ones {
			ones[qubit] = want.Marginal(circuits.Span{First: qubit, Size: 1})[1]
		}
		requireClose(t, "ones", state.Ones(), ones)
		for _, span := range []circuits.Span{c.Registers[0].Span, c.Registers[1].Span, c.Registers[2].Span, {Size: qubits}} {
			table := want.Marginal(span)
			requireClose(t, "marginal", state.Marginal(span), table)
			sorted := slices.DeleteFunc(slices.Sorted(slices.Values(table)), func(p float64) bool { return p <= Negligible })
			slices.Reverse(sorted)
			values, possible := state.Likeliest(span, 5)
			for i, value := range values {
				requireClose(t, "likeliest", []float64{value.P, table[value.Value[0]]}, []float64{sorted[i], sorted[i]})
			}
			if possible != len(sorted) || len(values) != min(5, possible) {
				t.Errorf("%d of %d values listed, and %d are possible", len(values), possible, len(sorted))
			}
		}
	})
}

func TestEqualAmplitudesAreListedInOrder(t *testing.T) {
	c := simtest.Circuit([]int{12}, circuits.Leaves(circuits.Uniform(circuits.Span{Size: 12}, 3000))...)
	for _, engine := range engines {
		state := at(t, c, Options{Engine: engine}, c.Gates()).State()
		for i, a := range state.Top(40) {
			if a.Basis[0] != uint64(i) || math.Abs(a.P()-1.0/3000) > tolerance {
				t.Fatalf("%s: row %d is %v", engine, i, a)
			}
		}
		if state.NonZero() != 3000 {
			t.Errorf("%s: %d amplitudes, want 3000", engine, state.NonZero())
		}
	}
}

func TestBadRequestsAreErrors(t *testing.T) {
	if _, err := New(simtest.Circuit([]int{40}), Options{Engine: Dense}); !errors.Is(err, ErrMemory) {
		t.Errorf("40 dense qubits: %v", err)
	}
	for _, gate := range []circuits.Gate{{Kind: circuits.X, Target: 2}, {Kind: circuits.X, Controls: []circuits.Control{{}}}} {
		if err := at(t, simtest.Circuit([]int{2}, circuits.Leaf(gate)), Options{}, 0).Seek(t.Context(), 1); err == nil {
			t.Errorf("%+v was applied", gate)
		}
	}
	endless := simtest.Circuit([]int{1}, circuits.Repeat(circuits.Info{}, 1<<50, circuits.Leaf(circuits.Gate{Kind: circuits.H})))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := at(t, endless, Options{}, 0).Seek(ctx, 1<<50); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled walk returned %v", err)
	}
}
