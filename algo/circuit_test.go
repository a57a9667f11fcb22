package algo

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/algo/internal/mdptest"
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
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

func TestBanditIsDrawnAsInFigure2(t *testing.T) {
	p := banditProblem(2)
	var got []string
	for gate := range must(p.Compile()).PhiCircuit(p.Policy).Root.All() {
		got = append(got, fmt.Sprint(gate.Name(), len(gate.Controls)))
	}
	if want := []string{"Ry0", "Ry1", "Ry1", "Ry0", "Ry1", "Ry1", "X1", "X2", "X1", "Ry2", "Ry2", "Ry2"}; !slices.Equal(got, want) {
		t.Errorf("gates and their numbers of controls are %v, want %v", got, want)
	}
}

// The whole joint distribution after G is checked, which covers every marginal after M and G.
func TestEachTrajectoryHasItsProbabilityAndReturn(t *testing.T) {
	randomProblems(t, 120, 19, func(_ *rand.Rand, p Problem, program *qmdp.Program) {
		want := map[string]mdptest.Trajectory{}
		for _, trajectory := range mdptest.Trajectories(p.MDP, p.Policy) {
			labels := []string{p.MDP.States[trajectory.States[0]]}
			for i, action := range trajectory.Actions {
				labels = append(labels, p.MDP.Actions[action], circuits.NumberLabel(trajectory.Rewards[i]), p.MDP.States[trajectory.States[i+1]])
			}
			want[fmt.Sprint(labels)] = trajectory
		}
		c := program.ReturnCircuit(p.Policy)
		for _, engine := range engines {
			amplitudes := simulate(t, c, sim.Options{Engine: engine}).State().Top(len(want) + 1)
			if len(amplitudes) != len(want) {
				t.Errorf("%d amplitudes for %d trajectories", len(amplitudes), len(want))
			}
			for _, a := range amplitudes {
				var labels []string
				for _, r := range c.Registers[:len(c.Registers)-1] {
					labels = append(labels, r.Label(a.Basis.Field(r.Span)))
				}
				trajectory, total := want[fmt.Sprint(labels)], register(c, "G")
				near(t, fmt.Sprint("amplitude of ", labels), real(a.Value), math.Sqrt(trajectory.P), tolerance)
				near(t, fmt.Sprint("return of ", labels), total.Number(a.Basis.Field(total.Span)), trajectory.Return, program.Rounding+tolerance)
			}
		}
	})
}

func TestTheAncillaHoldsTheValueAndQTurnsIt(t *testing.T) {
	randomProblems(t, 60, 17, func(_ *rand.Rand, p Problem, program *qmdp.Program) {
		encoded := p.MDP.Expected(p.Policy, program.Encoded)
		near(t, "encoded value", encoded, p.MDP.Value(p.Policy), program.Rounding+tolerance)
		if program.Rounding >= program.Epsilon/10 {
			t.Errorf("rounding %g is no less than a tenth of ε = %g", program.Rounding, program.Epsilon)
		}
		alpha := math.Asin(math.Sqrt(program.Scale(encoded)))
		for turns, c := range []*circuits.Circuit{program.PhiCircuit(p.Policy), program.EvaluationStepCircuit(p.Policy)} {
			ones := simulate(t, c, sim.Options{NoShortcuts: true}).State().Ones()
			near(t, "P(anc = 1)", ones[register(c, "anc").First], math.Pow(math.Sin(float64(2*turns+1)*alpha), 2), tolerance)
		}
	})
}

func TestDynamicProgrammingEqualsListingTrajectories(t *testing.T) {
	randomProblems(t, 100, 99, func(_ *rand.Rand, p Problem, _ *qmdp.Program) {
		m, value, square := p.MDP, 0.0, 0.0
		trajectories := mdptest.Trajectories(m, p.Policy)
		first := mdp.Step{States: make([]float64, len(m.States))}
		for _, trajectory := range trajectories {
			value += trajectory.P * trajectory.Return
			square += trajectory.P * trajectory.Return * trajectory.Return
			first.States[trajectory.States[1]] += trajectory.P
		}
		near(t, "value", m.Value(p.Policy), value, tolerance)
		near(t, "trajectories", m.Trajectories(p.Policy), float64(len(trajectories)), 0)
		near(t, "P(s1 = 0)", m.Advance(p.Policy, m.Start).States[0], first.States[0], tolerance)
		for _, r := range must(m.Returns(p.Policy, m.Discounted())) {
			square -= r.P * r.Value * r.Value
		}
		near(t, "second moment's error", square, 0, tolerance)

		low, high := math.Inf(1), math.Inf(-1)
		for _, trajectory := range mdptest.Trajectories(m, m.UniformPolicy()) {
			low, high = min(low, trajectory.Return), max(high, trajectory.Return)
		}
		gotLow, gotHigh := m.Range(m.Discounted())
		near(t, "least return", gotLow, low, tolerance)
		near(t, "greatest return", gotHigh, high, tolerance)
	})
}

func TestExactUnitsAreFound(t *testing.T) {
	for _, test := range []struct {
		discount float64
		horizon  int
		exact    bool
	}{{1, 50, true}, {0.5, 6, true}, {0.9, 3, true}, {0, 3, true}, {0.9, 8, false}, {0.999, 400, false}} {
		p := banditProblem(test.horizon)
		p.MDP.Discount = test.discount
		if program := must(p.Compile()); program.Rounding == 0 != test.exact || program.Rounding > program.Epsilon/10 {
			t.Errorf("%+v: %+v", test, program.Precision)
		}
	}
}

func TestCostEqualsSchedulingEveryGate(t *testing.T) {
	randomProblems(t, 40, 99, func(_ *rand.Rand, p Problem, program *qmdp.Program) {
		for slack, c := range []*circuits.Circuit{program.EvaluationStepCircuit(p.Policy), program.EvaluationCircuit(p.Policy)} {
			levels, depth := map[int]int64{}, int64(0)
			for gate := range c.Root.All() {
				qubits, level := gate.Targets(), int64(0)
				for _, control := range gate.Controls {
					qubits = append(qubits, control.Qubit)
				}
				for _, qubit := range qubits {
					level = max(level, levels[qubit])
				}
				for _, qubit := range qubits {
					levels[qubit], depth = level+1, max(depth, level+1)
				}
			}
			if cost := must(c.Root.Cost(t.Context())); cost.Qubits != len(levels) || cost.Depth < depth || cost.Depth > depth+int64(slack)*depth/20 {
				t.Errorf("%+v, want %d qubits and depth %d", cost, len(levels), depth)
			}
		}
	})
}

func TestLargeRewardsAreResolvedOrRefused(t *testing.T) {
	with := func(lose, win float64) (*qmdp.Program, Problem, error) {
		p := banditProblem(2)
		for _, choice := range p.MDP.Choices[0] {
			choice.Outcomes[0].Reward, choice.Outcomes[1].Reward = lose, win
		}
		program, err := p.Compile()
		return program, p, err
	}
	if program, _, err := with(1e11, 1e11+1); err != nil || program.High-program.Low != 2 {
		t.Errorf("a large offset gave %+v, %v", program, err)
	}
	if program, p, err := with(-1e13, 1); err != nil || register(program.ReturnCircuit(p.Policy), "G").Number(2) != 2 {
		t.Errorf("two wins beside a huge penalty are not a return of 2: %v", err)
	}
	if _, _, err := with(1e14, 1e14+1); !errors.Is(err, ErrPrecision) {
		t.Errorf("returns that cannot be told apart gave %v", err)
	}
}
