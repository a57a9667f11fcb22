package acceptance

import (
	"cmp"
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

var trials = flag.Int("trials", 20, "how many random circuits of each kind the chain is compared with a dense state on")

const mostQubits = 13

// randomMDPCircuit returns nil for a circuit that would be too large to compare quickly.
func randomMDPCircuit(rng *rand.Rand, name string) *circuits.Circuit {
	m := mdptest.Random(rng, 1+rng.IntN(3), 1+rng.IntN(3), 1+rng.IntN(3))
	program := must(qmdp.Compile(m, qmdp.Settings{PhaseQubits: 2 + rng.IntN(2), FourierAdder: rng.IntN(2) == 0}))
	policy := mdptest.Policy(rng, m)
	policies := m.ListedPolicies(policy, mdptest.Policy(rng, m), mdptest.Policy(rng, m))
	var c *circuits.Circuit
	switch name {
	case "mdp":
		c = program.MDPCircuit(policy)
	case "qpe":
		c = program.EvaluationCircuit(policy)
	case "a_qpi":
		c = must(program.SearchCircuit(policies))
	case "q_qpi":
		c = must(program.ImprovementCircuit(policies, m.Value(policy), 1+rng.Int64N(2)))
	}
	if c.Qubits() < 3 || c.Qubits() > mostQubits || c.Gates() > 20_000 {
		return nil
	}
	return c
}

func TestTheChainEqualsADenseStateOnRandomMDPs(t *testing.T) {
	for _, name := range []string{"mdp", "qpe", "a_qpi", "q_qpi"} {
		t.Run(name, func(t *testing.T) {
			compareOn(t, func(rng *rand.Rand) *circuits.Circuit { return randomMDPCircuit(rng, name) })
		})
	}
}

func TestTheChainEqualsADenseStateOnRandomCircuits(t *testing.T) {
	t.Run("unitary", func(t *testing.T) {
		compareOn(t, func(rng *rand.Rand) *circuits.Circuit {
			sizes := []int{1 + rng.IntN(4), 1 + rng.IntN(4), 1 + rng.IntN(3)}
			qubits := sizes[0] + sizes[1] + sizes[2]
			return simtest.Circuit(sizes, simtest.Gates(rng, qubits, 40), simtest.Tree(rng, qubits, 4))
		})
	})
	t.Run("dynamic", func(t *testing.T) {
		compareOn(t, func(rng *rand.Rand) *circuits.Circuit { return simtest.Dynamic(rng, 3+rng.IntN(7)) })
	})
}

// pair is one circuit on both engines.
type pair struct {
	*testing.T
	rng          *rand.Rand
	circuit      *circuits.Circuit
	chain, dense *sim.Simulator
}

func compareOn(t *testing.T, random func(*rand.Rand) *circuits.Circuit) {
	t.Parallel()
	for seed, done := uint64(0), 0; done < *trials; seed++ {
		rng := rand.New(rand.NewPCG(seed, 13))
		c := random(rng)
		if c == nil {
			continue
		}
		done++
		t.Run("", func(t *testing.T) {
			chain := must(sim.New(c, sim.Options{Engine: sim.Chain, Seed: seed, NoShortcuts: rng.IntN(4) == 0, Memory: budget}))
			pair{t, rng, c, chain, must(sim.New(c, sim.Options{Engine: sim.Dense, Seed: seed}))}.wander()
		})
	}
}

// wander jumps and steps in both directions, and at times conditions or measures.
func (p pair) wander() {
	for range 8 {
		position := p.rng.Int64N(p.circuit.Gates() + 1)
		if p.rng.IntN(3) == 0 {
			position = min(max(p.chain.Position()+p.rng.Int64N(41)-20, 0), p.circuit.Gates())
		}
		p.Logf("at %d of %d gates on %d qubits", position, p.circuit.Gates(), p.circuit.Qubits())
		p.compare(seek(p, p.chain, position), seek(p, p.dense, position))
		if !slices.Equal(p.chain.Bits(), p.dense.Bits()) {
			p.Fatalf("the bits are %v, want %v", p.chain.Bits(), p.dense.Bits())
		}
		switch p.rng.IntN(6) {
		case 0:
			p.condition()
		case 1:
			p.measure()
		}
	}
	p.compareShots()
}

func (p pair) someQubits() []int { return p.rng.Perm(p.circuit.Qubits())[:1+p.rng.IntN(3)] }

func (p pair) someSpan() circuits.Span {
	first := p.rng.IntN(p.circuit.Qubits())
	return circuits.Span{First: first, Size: 1 + p.rng.IntN(p.circuit.Qubits()-first)}
}

func (p pair) condition() {
	qubits, keep := p.someQubits(), func(value uint64) bool { return value%3 == 0 }
	want, wantChance, err := p.dense.Given(qubits, keep)
	if err != nil || wantChance < 1e-6 {
		return
	}
	p.Log("given", qubits)
	got, chance, err := p.chain.Given(qubits, keep)
	if err != nil {
		p.Fatal(err)
	}
	near(p, "the condition's probability", chance, wantChance)
	p.compare(got, want)
}

func (p pair) measure() {
	span := p.someSpan()
	span.Size = min(span.Size, 3)
	p.Log("measuring", span)
	got, want := must(p.chain.Measure(span, nil)), must(p.dense.Measure(span, nil))
	near(p, "the outcome", float64(got.Value), float64(want.Value))
	near(p, "its probability", got.P, want.P)
	p.compare(p.chain.State(), p.dense.State())
}

func (p pair) compare(got, want sim.State) {
	largest := want.Top(24)
	for _, a := range largest {
		near(p, "an amplitude's error", cmplx.Abs(got.Amplitude(a.Basis)-a.Value), 0)
	}
	listed := got.Top(24)
	for _, a := range listed {
		near(p, "a listed amplitude's error", cmplx.Abs(want.Amplitude(a.Basis)-a.Value), 0)
	}
	p.compareLists("the largest amplitudes", mapped(listed, sim.Amplitude.P), mapped(largest, sim.Amplitude.P))
	p.compareLists("the qubits' probabilities", got.Ones(), want.Ones())

	span, chance := p.someSpan(), func(w sim.Weight) float64 { return w.P }
	p.compareLists("a marginal", got.Marginal(span), want.Marginal(span))
	gotValues, _ := got.Likeliest(span, 5)
	wantValues, _ := want.Likeliest(span, 5)
	p.compareLists("the likeliest values", mapped(gotValues, chance), mapped(wantValues, chance))

	qubits := p.someQubits()
	near(p, "an entropy", must(must(got.Density(qubits)).Entropy()), must(must(want.Density(qubits)).Entropy()))
	if cut := got.Cuts()[0]; cut.After.Size <= 4 {
		near(p, "the first cut's entropy", cut.Entropy, -math.Log2(must(want.Density(cut.After.Qubits())).Purity()))
	}
	if count := got.Count(); count.N < want.NonZero() || !count.Rough && count.N != want.NonZero() {
		p.Fatalf("there are %v amplitudes, want %d", count, want.NonZero())
	}
	if err := cmp.Or(got.Err(), want.Err()); err != nil || got.Unproved() {
		p.Fatalf("unproved: %v; error: %v", got.Unproved(), err)
	}
}

func mapped[T any](items []T, number func(T) float64) (numbers []float64) {
	for _, item := range items {
		numbers = append(numbers, number(item))
	}
	return numbers
}

// compareLists takes the shorter list to go on with zeros.
func (p pair) compareLists(what string, got, want []float64) {
	p.Helper()
	size := max(len(got), len(want))
	got, want = append(got, make([]float64, size-len(got))...), append(want, make([]float64, size-len(want))...)
	for i := range size {
		near(p, what, got[i], want[i])
	}
}

// compareShots allows each outcome's counts to differ by six standard deviations.
func (p pair) compareShots() {
	const shots = 4000
	for _, s := range []*sim.Simulator{p.chain, p.dense} {
		if err := s.Reset(p.Context()); err != nil {
			p.Fatal(err)
		}
	}
	got, want := must(p.chain.Counts(p.Context(), shots)), must(p.dense.Counts(p.Context(), shots))
	for _, counts := range []map[string]int{got, want} {
		for outcome := range counts {
			if a, b := float64(got[outcome]), float64(want[outcome]); math.Abs(a-b) > 6*math.Sqrt(a+b) {
				p.Fatalf("%s came %v times, and %v on a dense state", outcome, a, b)
			}
		}
	}
}
