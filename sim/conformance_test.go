package sim

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

// This file is the conformance suite: each test runs on every engine, against the slow simulator.

const tolerance = 1e-11

// trials runs a seeded property on each engine.
func trials(t *testing.T, count int, property func(t *testing.T, rng *rand.Rand, options Options)) {
	for _, kind := range kinds() {
		t.Run(string(kind.name), func(t *testing.T) {
			for seed := range uint64(count) {
				property(t, rand.New(rand.NewPCG(seed, 1)), Options{Engine: kind.name, Seed: seed})
				if t.Failed() {
					t.Fatalf("seed %d", seed)
				}
			}
		})
	}
}

func at(t testing.TB, c *circuits.Circuit, options Options, position int64) *Simulator {
	t.Helper()
	if options.Engine == Chain && options.Seed%2 == 1 && c.Registers[0].Role == circuits.NoRole {
		c = withSteps(c, rand.New(rand.NewPCG(options.Seed, 2)))
	}
	s, err := New(c, options)
	if err != nil {
		t.Fatal(err)
	}
	seek(t, s, position)
	return s
}

// withSteps gives a circuit the registers of an MDP's, cut at random, which the chain engine stores in another way.
func withSteps(c *circuits.Circuit, rng *rand.Rand) *circuits.Circuit {
	stepped, head := *c, 1+rng.IntN(c.Qubits())
	stepped.Registers = nil
	for stepped.Qubits() < head {
		span := circuits.Span{First: stepped.Qubits(), Size: min(1+rng.IntN(3), head-stepped.Qubits())}
		stepped.Registers = append(stepped.Registers, circuits.Register{Span: span, Role: circuits.StateRole})
	}
	phase := circuits.Span{First: head, Size: c.Qubits() - head}
	stepped.Registers = append(stepped.Registers, circuits.Register{Span: phase, Role: circuits.PhaseRole})
	return &stepped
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
			c.Registers = []circuits.Register{
				{Span: circuits.Span{Size: 3}, Role: circuits.StateRole},
				{Span: circuits.Span{First: 3, Size: 1}, Role: circuits.PhaseRole},
				{Span: circuits.Span{First: 4, Size: 2}, Role: circuits.PolicyRole},
				{Span: circuits.Span{First: 6, Size: 1}, Role: circuits.PhaseRole},
			}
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
	c.Registers[0].Role = circuits.StateRole
	trials(t, 1, func(t *testing.T, _ *rand.Rand, options Options) {
		got, want := at(t, c, options, c.Gates()).State().Ones()[0], math.Pow(math.Sin((2*power+1)*alpha), 2)
		if !(math.Abs(got-want) <= 1e-5) {
			t.Errorf("P(1) = %v, want %v", got, want)
		}
	})
}

func TestObservablesEqualBruteForce(t *testing.T) {
	trials(t, 12, func(t *testing.T, rng *rand.Rand, options Options) {
		sizes := []int{1 + rng.IntN(5), rng.IntN(3), 3 + rng.IntN(8)}
		if options.Engine == Chain && options.Seed%2 == 1 {
			sizes[2] = 3 // random gates are the worst case for a head
		}
		if options.Seed == 0 && options.Engine == Dense {
			sizes = []int{4, 12, 1} // several pieces, and a register across a dense survey's cut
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
	trials(t, 1, func(t *testing.T, _ *rand.Rand, options Options) {
		state := at(t, c, options, c.Gates()).State()
		for i, a := range state.Top(40) {
			if a.Basis[0] != uint64(i) || !(math.Abs(a.P()-1.0/3000) <= tolerance) {
				t.Fatalf("row %d is %v", i, a)
			}
		}
		if state.NonZero() != 3000 {
			t.Errorf("%d amplitudes, want 3000", state.NonZero())
		}
	})
}

func TestPagesJoinIntoTheWholeList(t *testing.T) {
	trials(t, 20, func(t *testing.T, rng *rand.Rand, options Options) {
		ties := circuits.Leaves(circuits.Uniform(circuits.Span{First: 3, Size: 4}, 11))
		c := simtest.Circuit([]int{7}, append(ties, simtest.Scramble(rng, 3))...)
		state := at(t, c, options, c.Gates()).State()
		var joined []Amplitude
		for page := (engine.Page{Size: 1 + rng.IntN(20)}); len(joined) < 88; {
			leaders, err := state.stored().Top(state.allowance(), page, nil)
			if err != nil || len(leaders.Entries) == 0 {
				t.Fatalf("the list ends after %d amplitudes: %v", len(joined), err)
			}
			joined = append(joined, exported(leaders.Entries, amplitudeOf)...)
			last := joined[len(joined)-1]
			page.After = &engine.Weight{Value: engine.Bits(last.Basis), P: last.P()}
		}
		sameBasis := func(a, b Amplitude) bool { return slices.Equal(a.Basis, b.Basis) }
		if whole := slices.Collect(state.Ranked(1000)); !slices.EqualFunc(joined, whole, sameBasis) {
			t.Errorf("the pages list %v, and the whole is %v", joined, whole)
		}
	})
}

func outcomesOf(s *Simulator) (outcomes map[int64]uint64, chances []float64) {
	outcomes = map[int64]uint64{}
	for _, m := range s.Measurements() {
		outcomes[m.Position] = m.Value
		chances = append(chances, m.P)
	}
	return outcomes, chances
}

func TestMeasurementsResetsAndBranchesEqualTheReference(t *testing.T) {
	trials(t, 100, func(t *testing.T, rng *rand.Rand, options Options) {
		c := simtest.Dynamic(rng, 1+rng.IntN(5))
		s := at(t, c, options, c.Gates())
		outcomes, _ := outcomesOf(s)
		for range 6 {
			seek(t, s, rng.Int64N(c.Gates()+1))
			want := simtest.RunMeasuring(c, s.Position(), outcomes)
			_, chances := outcomesOf(s)
			requireState(t, s.State(), want.State)
			requireClose(t, "the outcomes' probabilities", chances, want.Chances)
			if !slices.Equal(s.Bits(), want.Bits) {
				t.Errorf("the bits are %v, want %v", s.Bits(), want.Bits)
			}
		}
	})
}

func TestConditioningAndMeasuringEqualTheReference(t *testing.T) {
	trials(t, 40, func(t *testing.T, rng *rand.Rand, options Options) {
		c := simtest.Circuit([]int{6}, simtest.Scramble(rng, 6), simtest.Gates(rng, 6, 8))
		s, whole := at(t, c, options, c.Gates()), simtest.Run(c, c.Gates())
		qubits := rng.Perm(6)[:1+rng.IntN(4)]
		want, wantChance := whole.Given(func(index int) bool { return simtest.Value(index, qubits)%3 == 0 })
		given, chance, err := s.Given(qubits, func(value uint64) bool { return value%3 == 0 })
		if err != nil {
			t.Fatal(err)
		}
		requireState(t, given, want)
		requireState(t, s.State(), whole)

		span := circuits.Span{First: rng.IntN(4), Size: 2}
		m, err := s.Measure(span, nil)
		if err != nil {
			t.Fatal(err)
		}
		want, outcomeChance := whole.Given(func(index int) bool { return simtest.Value(index, span.Qubits()) == int(m.Value) })
		requireState(t, s.State(), want)
		requireClose(t, "probabilities", []float64{chance, m.P}, []float64{wantChance, outcomeChance})
	})
}

func TestJointAndReducedStatesEqualTheReference(t *testing.T) {
	trials(t, 40, func(t *testing.T, rng *rand.Rand, options Options) {
		c := simtest.Circuit([]int{6}, simtest.Scramble(rng, 6), simtest.Gates(rng, 6, 12))
		s := at(t, c, options, c.Gates()-6)
		earlier := s.engine.Clone(nil)
		seek(t, s, c.Gates())
		now, qubits := simtest.Run(c, c.Gates()), rng.Perm(6)[:rng.IntN(4)]
		for other, want := range map[engine.Engine]simtest.Vector{s.engine: now, earlier: simtest.Run(c, c.Gates()-6)} {
			got, err := s.engine.Reduce(s.State().allowance(), other, qubits)
			agree := func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance }
			if err != nil || !slices.EqualFunc(got, now.Reduce(want, qubits), agree) {
				t.Errorf("on qubits %v the trace is %v, want %v: %v", qubits, got, now.Reduce(want, qubits), err)
			}
		}
		got, want := make([]float64, 1<<len(qubits)), make([]float64, 1<<len(qubits))
		for index := range now {
			want[simtest.Value(index, qubits)] += now.P(index)
		}
		if err := s.State().Joint(qubits, func(value uint64, p float64) { got[value] += p }); err != nil {
			t.Fatal(err)
		}
		requireClose(t, "joint", got, want)
	})
}

func TestAWideJointDistribution(t *testing.T) {
	const qubits = 22
	gates := []circuits.Gate{
		{Kind: circuits.Ry, Target: 1, Angles: [4]float64{math.Pi / 3}},
		{Kind: circuits.X, Target: 21, Controls: []circuits.Control{{Qubit: 1}}},
		{Kind: circuits.X, Target: 9},
	}
	c := simtest.Circuit([]int{qubits}, circuits.Leaves(gates)...)
	reversed := circuits.Span{Size: qubits}.Qubits()
	slices.Reverse(reversed)
	trials(t, 1, func(t *testing.T, _ *rand.Rand, options Options) {
		got := map[uint64]float64{}
		err := at(t, c, options, 3).State().Joint(reversed, func(value uint64, p float64) { got[value] = p })
		if err != nil || len(got) != 2 {
			t.Fatal(got, err)
		}
		requireClose(t, "joint", []float64{got[1<<12], got[1<<20|1<<12|1]}, []float64{0.75, 0.25})
	})
}

// Evenly spaced draws must fall on each basis state in proportion, to within one.
func TestSamplesFollowTheProbabilities(t *testing.T) {
	const shots = 10_000
	draws := make([]float64, shots)
	for i := range draws {
		draws[i] = (float64(i) + 0.5) / shots
	}
	trials(t, 20, func(t *testing.T, rng *rand.Rand, options Options) {
		c := simtest.Circuit([]int{5}, simtest.Scramble(rng, 4), simtest.Gates(rng, 5, 5))
		s, want := at(t, c, options, c.Gates()), simtest.Run(c, c.Gates())
		counts := make([]int, len(want))
		tally := func(basis engine.Bits, taken int) { counts[basis[0]] += taken }
		if err := s.engine.Sample(s.State().allowance(), draws, true, tally); err != nil {
			t.Fatal(err)
		}
		for index, count := range counts {
			if !(math.Abs(float64(count)-shots*want.P(index)) <= 1) {
				t.Errorf("%b came %d times, and has probability %v", index, count, want.P(index))
			}
		}
	})
}

func TestAnswersKeepToTheBudget(t *testing.T) {
	c := simtest.Circuit([]int{24}, circuits.Leaves(circuits.Uniform(circuits.Span{Size: 18}, 1<<18))...)
	s := at(t, c, Options{Memory: 24 << 20}, c.Gates())
	state := s.State()
	if table := state.Marginal(circuits.Span{Size: 24}); table != nil || !errors.Is(state.Err(), ErrMemory) {
		t.Errorf("a table of %d probabilities: %v", len(table), state.Err())
	}
	if _, err := s.State().Density(circuits.Span{Size: 10}.Qubits()); !errors.Is(err, ErrMemory) {
		t.Errorf("a density of 10 qubits: %v", err)
	}
	if _, err := s.Counts(t.Context(), maxShots); !errors.Is(err, ErrMemory) || !strings.Contains(err.Error(), "about 262,14") {
		t.Errorf("shots: %v", err)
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
