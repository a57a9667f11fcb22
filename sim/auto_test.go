package sim

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

func ry(qubit int, angle float64) circuits.Node {
	return circuits.Leaf(circuits.Gate{Kind: circuits.Ry, Target: qubit, Angles: [4]float64{angle}})
}

func cx(control, target int) circuits.Node {
	return circuits.Leaf(circuits.Gate{Kind: circuits.X, Target: target, Controls: []circuits.Control{{Qubit: control}}})
}

func onEach(qubits int, gate func(qubit int) circuits.Node) circuits.Node {
	var gates []circuits.Node
	for qubit := range qubits {
		gates = append(gates, gate(qubit))
	}
	return circuits.Sequence(circuits.Info{}, gates...)
}

func spread(qubits int, angle float64) circuits.Node {
	return onEach(qubits, func(qubit int) circuits.Node { return ry(qubit, angle) })
}

// rainbow entangles each qubit with its mirror image, so that every pair doubles the middle bond.
func rainbow(pairs int) *circuits.Circuit {
	return simtest.Circuit([]int{2 * pairs}, onEach(pairs, func(qubit int) circuits.Node {
		return circuits.Sequence(circuits.Info{}, ry(qubit, 1), cx(qubit, 2*pairs-1-qubit))
	}))
}

func requireEngine(t *testing.T, s *Simulator, want Engine) {
	t.Helper()
	if got := s.State().Engine(); got != want {
		t.Fatalf("the engine at %d is %s, want %s", s.Position(), got, want)
	}
}

func TestAutoLeavesASparseStateThatFillsUp(t *testing.T) {
	const qubits = 60
	measure := circuits.Leaf(circuits.Gate{Kind: circuits.Measure, Target: 0})
	c := simtest.Circuit([]int{qubits}, ry(0, 2), measure, ry(1, 2), spread(qubits, 1))
	s := at(t, c, Options{Seed: 3}, 3)
	requireEngine(t, s, Sparse)
	if _, err := s.Measure(circuits.Span{First: 1, Size: 1}, nil); err != nil {
		t.Fatal(err)
	}
	before := slices.Clone(s.Measurements())

	seek(t, s, c.Gates())
	requireEngine(t, s, Chain)
	want := slices.Repeat([]float64{math.Pow(math.Sin(0.5), 2)}, qubits)
	for qubit, m := range before {
		want[qubit] = math.Pow(math.Sin(0.5+float64(m.Value)*math.Pi/2), 2)
	}
	requireClose(t, "ones", s.State().Ones(), want)
	if !slices.EqualFunc(s.Measurements(), before, func(a, b Measurement) bool { return a.Value == b.Value && a.Asked == b.Asked }) {
		t.Errorf("the measurements were %v, and are now %v", before, s.Measurements())
	}
}

func TestAutoKeepsAThinStateSparse(t *testing.T) {
	const qubits = 24
	c := simtest.Circuit([]int{qubits}, ry(0, 1), onEach(qubits-1, func(qubit int) circuits.Node { return cx(qubit, qubit+1) }))
	requireEngine(t, at(t, c, Options{}, c.Gates()), Sparse)
}

func TestAutoEndsOnADenseStateThatIsFullAndEntangled(t *testing.T) {
	const qubits = 18
	rng := rand.New(rand.NewPCG(1, 1))
	c := simtest.Circuit([]int{qubits}, simtest.Scramble(rng, qubits), simtest.Gates(rng, qubits, 1200))
	s := at(t, c, Options{}, c.Gates())
	requireEngine(t, s, Dense)
	requireClose(t, "ones", s.State().Ones(), at(t, c, Options{Engine: Dense}, c.Gates()).State().Ones())
}

func TestASeedGivesTheShotsOfADenseStateWhereOneWouldFit(t *testing.T) {
	const qubits = 21
	thin := []circuits.Node{ry(20, 1), ry(3, 2), onEach(qubits-1, func(qubit int) circuits.Node { return cx(qubit, qubit+1) })}
	for engine, nodes := range map[Engine][]circuits.Node{Sparse: thin, Chain: append(thin, spread(qubits, 1))} {
		c := simtest.Circuit([]int{qubits}, nodes...)
		auto := at(t, c, Options{Seed: 7}, 0)
		got, err := auto.Counts(t.Context(), 200)
		want, denseErr := at(t, c, Options{Engine: Dense, Seed: 7}, 0).Counts(t.Context(), 200)
		requireEngine(t, auto, engine)
		if err != nil || denseErr != nil || !maps.Equal(got, want) {
			t.Errorf("the %s engine's shots are %v, want %v: %v", engine, got, want, errors.Join(err, denseErr))
		}
	}
}

// spaced moves qubit i of some gates to 1 + i·gap.
func spaced(gates circuits.Node, gap int) (moved []circuits.Node) {
	for gate := range gates.All() {
		gate.Target, gate.Partner, gate.Controls = 1+gate.Target*gap, 1+gate.Partner*gap, slices.Clone(gate.Controls)
		for i, control := range gate.Controls {
			gate.Controls[i].Qubit = 1 + control.Qubit*gap
		}
		moved = append(moved, circuits.Leaf(gate))
	}
	return moved
}

func TestIdleQubitsCostNothing(t *testing.T) {
	const active, gap, qubits = 6, 23, 130
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 3))
		gates := circuits.Sequence(circuits.Info{}, simtest.Scramble(rng, active), simtest.Gates(rng, active, 20))
		c := simtest.Circuit([]int{qubits}, spaced(gates, gap)...)
		packed, sparse := at(t, c, Options{Engine: Dense}, c.Gates()), at(t, c, Options{Engine: Sparse}, c.Gates())
		if most := at(t, simtest.Circuit([]int{active}), Options{Engine: Dense}, 0).Bytes(); packed.Bytes() > most {
			t.Fatalf("the state takes %d bytes, and that of the active qubits alone %d", packed.Bytes(), most)
		}
		requireSameAnswers(t, packed.State(), sparse.State())

		some, keep := []int{1 + gap, 5, 1 + 4*gap}, func(value uint64) bool { return value%3 == 0 || value == 5 }
		got, _, err := packed.Given(some, keep)
		want, _, sparseErr := sparse.Given(some, keep)
		if err != nil || sparseErr != nil {
			t.Fatal(err, sparseErr)
		}
		requireSameAnswers(t, got, want)
	}
}

func requireSameAnswers(t *testing.T, got, want State) {
	t.Helper()
	agree := func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance }
	sameAmplitude := func(a, b Amplitude) bool {
		return slices.Equal(a.Basis, b.Basis) && agree(a.Value, b.Value) && agree(got.Amplitude(b.Basis), b.Value)
	}
	for _, where := range [][]circuits.Control{nil, {{Qubit: 24}}, {{Qubit: 2}}, {{Qubit: 2, OnZero: true}}} {
		if a, b := got.Top(9, where...), want.Top(9, where...); !slices.EqualFunc(a, b, sameAmplitude) {
			t.Errorf("where %v, the largest are %v, want %v", where, a, b)
		}
	}
	sameWeight := func(a, b Weight) bool { return slices.Equal(a.Value, b.Value) && math.Abs(a.P-b.P) <= tolerance }
	for _, span := range []circuits.Span{{First: 2, Size: 5}, {First: 20, Size: 100}} {
		a, gotCount := got.Likeliest(span, 4)
		b, wantCount := want.Likeliest(span, 4)
		if !slices.EqualFunc(a, b, sameWeight) || gotCount != wantCount {
			t.Errorf("the likeliest of %v are %v of %d, want %v of %d", span, a, gotCount, b, wantCount)
		}
	}
	requireClose(t, "ones", got.Ones(), want.Ones())
	requireClose(t, "marginal", got.Marginal(circuits.Span{First: 22, Size: 4}), want.Marginal(circuits.Span{First: 22, Size: 4}))
	a, err := got.Density([]int{47, 3, 1})
	b, _ := want.Density([]int{47, 3, 1})
	if err != nil || !slices.EqualFunc(a, b, agree) {
		t.Errorf("the density is %v, want %v: %v", a, b, err)
	}
}

func TestAWalkStopsAtTheLastPositionThatFits(t *testing.T) {
	const pairs, budget = 30, 4 << 20
	c := rainbow(pairs)
	for _, engine := range []Engine{Chain, Auto} {
		s := at(t, c, Options{Engine: engine, Memory: budget}, 0)
		err := s.Seek(t.Context(), c.Gates())
		stop := s.Position()
		if !errors.Is(err, ErrMemory) || stop < 10 || s.Bytes() > budget {
			t.Fatalf("%s stopped at %d with %d bytes: %v", engine, stop, s.Bytes(), err)
		}
		want := make([]float64, 2*pairs)
		for gate := range int(stop) {
			qubit := []int{gate / 2, 2*pairs - 1 - gate/2}[gate%2]
			want[qubit] = math.Pow(math.Sin(0.5), 2)
		}
		requireClose(t, "ones", s.State().Ones(), want)
		if err := s.Seek(t.Context(), stop+1); !errors.Is(err, ErrMemory) || s.Position() != stop {
			t.Errorf("%s stopped at %d, and a step from there ends at %d: %v", engine, stop, s.Position(), err)
		}
		seek(t, s, stop-3)
		seek(t, s, 2)
	}
}

// countdown is a context that ends once it has been asked some number of times.
type countdown struct {
	context.Context
	left *int
}

func (c countdown) Err() error {
	*c.left--
	if *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestACancelledChainHoldsTheStateOfItsPosition(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 4))
		c := simtest.Circuit([]int{6}, simtest.Scramble(rng, 6), simtest.Gates(rng, 6, 30))
		s, left := at(t, c, Options{Engine: Chain, Seed: seed}, 5), rng.IntN(40)
		if err := s.Seek(countdown{t.Context(), &left}, c.Gates()); !errors.Is(err, context.Canceled) {
			t.Fatalf("seed %d: %v", seed, err)
		}
		requireState(t, s.State(), simtest.Run(c, s.Position()))
	}
}
