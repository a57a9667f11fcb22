package qmdp_test

import (
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
)

const tolerance = 1e-9

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s = %.12g, want %.12g within %.2g", what, got, want, within)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// problem is what a test compiles.
type problem struct {
	MDP      *mdp.MDP
	Policy   mdp.Policy
	Settings qmdp.Settings
}

func (p problem) Compile() (*qmdp.Program, error) { return qmdp.Compile(p.MDP, p.Settings) }

func banditProblem(horizon int) problem {
	m := mdptest.Bandit(horizon, 0.45, 0.35)
	return problem{MDP: m, Policy: m.UniformPolicy()}
}

// randomProblems runs a seeded property on MDPs whose QPE has few enough qubits.
func randomProblems(t *testing.T, count, maxQubits int, property func(problem, *qmdp.Program)) {
	for seed := uint64(0); count > 0; seed++ {
		rng := rand.New(rand.NewPCG(seed, 2))
		m := mdptest.Random(rng, 1+rng.IntN(3), 1+rng.IntN(3), 1+rng.IntN(3))
		p := problem{m, mdptest.Policy(rng, m), qmdp.Settings{PhaseQubits: 2 + rng.IntN(2), FourierAdder: rng.IntN(2) == 0}}
		program := must(p.Compile())
		if program.EvaluationCircuit(p.Policy).Qubits() > maxQubits {
			continue
		}
		property(p, program)
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
		count--
	}
}

func register(c *circuits.Circuit, name string) circuits.Register {
	r, _ := c.Register(name)
	return r
}

// state is a slow and obvious simulator, which shares nothing with package sim.
type state map[uint64]complex128

func simulate(c *circuits.Circuit) state {
	s := state{0: 1}
	for gate := range c.Root.All() {
		s = s.after(gate)
	}
	return s
}

func (s state) after(gate circuits.Gate) state {
	next, matrix := make(state, len(s)), gate.Matrix()
	for basis, amplitude := range s {
		unmet := func(c circuits.Control) bool { return (basis>>c.Qubit&1 == 0) != c.OnZero }
		bit := basis >> gate.Target & 1
		switch {
		case slices.ContainsFunc(gate.Controls, unmet):
			next[basis] += amplitude
		case gate.Kind == circuits.Swap:
			differ := bit ^ basis>>gate.Partner&1
			next[basis^differ<<gate.Target^differ<<gate.Partner] += amplitude
		default:
			next[basis&^(1<<gate.Target)] += matrix[0][bit] * amplitude
			next[basis|1<<gate.Target] += matrix[1][bit] * amplitude
		}
	}
	maps.DeleteFunc(next, func(_ uint64, amplitude complex128) bool { return cmplx.Abs(amplitude) < 1e-13 })
	return next
}

func field(basis uint64, r circuits.Register) uint64 { return basis >> r.First & (1<<r.Size - 1) }

// marginal returns the probability of each value of a register.
func (s state) marginal(r circuits.Register) []float64 {
	probabilities := make([]float64, 1<<r.Size)
	for basis, amplitude := range s {
		probabilities[field(basis, r)] += real(amplitude * cmplx.Conj(amplitude))
	}
	return probabilities
}
