package algo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
	"github.com/Qtui/qtui/sim"
)

// These tests join the compiler to the simulator, which neither may import.

const tolerance = 1e-9

var engines = []sim.Engine{sim.Dense, sim.Sparse}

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

func simulate(t testing.TB, c *circuits.Circuit, options sim.Options) *sim.Simulator {
	t.Helper()
	s := must(sim.New(c, options))
	if err := s.Seek(t.Context(), c.Gates()); err != nil {
		t.Fatal(err)
	}
	return s
}

func register(c *circuits.Circuit, name string) circuits.Register {
	r, _ := c.Register(name)
	return r
}

func banditProblem(horizon int) Problem {
	m := mdptest.Bandit(horizon, 0.45, 0.35)
	return Problem{MDP: m, Policy: m.UniformPolicy()}
}

// randomProblems runs a seeded property on MDPs whose QPE has few enough qubits.
func randomProblems(t *testing.T, count, maxQubits int, property func(*rand.Rand, Problem, *qmdp.Program)) {
	for seed := uint64(0); count > 0; seed++ {
		rng := rand.New(rand.NewPCG(seed, 2))
		m := mdptest.Random(rng, 1+rng.IntN(3), 1+rng.IntN(3), 1+rng.IntN(3))
		p := Problem{
			MDP: m, Policy: mdptest.Policy(rng, m), Policies: m.DeterministicPolicies(), Patience: 5, Growth: DefaultGrowth,
			Settings: Settings{PhaseQubits: 2 + rng.IntN(2), FourierAdder: rng.IntN(2) == 0},
		}
		if program := must(p.Compile()); program.EvaluationCircuit(p.Policy).Qubits() <= maxQubits {
			property(rng, p, program)
			if t.Failed() {
				t.Fatalf("seed %d", seed)
			}
			count--
		}
	}
}

func TestBanditGivesFigure3(t *testing.T) {
	p := banditProblem(2)
	program := must(p.Compile())
	c := program.EvaluationCircuit(p.Policy)
	if program.Bits != 7 || program.PhaseQubits != 11 || c.Qubits() != 18 || program.QSamples() != 4095 {
		t.Errorf("%+v on %d qubits", program.Precision, c.Qubits())
	}
	near(t, "ε", program.Epsilon, 0.024844889030, tolerance)
	near(t, "estimate", program.Estimate(1602), 0.798895365158, tolerance)
	for _, engine := range engines {
		for _, noShortcuts := range []bool{false, engine == sim.Dense && !testing.Short()} {
			phase := simulate(t, c, sim.Options{Engine: engine, NoShortcuts: noShortcuts}).State().Marginal(register(c, "phase").Span)
			for x, want := range map[int]float64{445: 0.022662089260, 446: 0.313761432680, 447: 0.105943805126, 1602: 0.313761432680} {
				near(t, fmt.Sprintf("P(%d), %s, no shortcuts %v", x, engine, noShortcuts), phase[x], want, tolerance)
			}
		}
	}
}
