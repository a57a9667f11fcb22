package qmdp_test

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
)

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
	randomProblems(t, 120, 19, func(p problem, program *qmdp.Program) {
		want := map[string]mdptest.Trajectory{}
		for _, trajectory := range mdptest.Trajectories(p.MDP, p.Policy) {
			labels := []string{p.MDP.States[trajectory.States[0]]}
			for i, action := range trajectory.Actions {
				reward, next := circuits.NumberLabel(trajectory.Rewards[i]), p.MDP.States[trajectory.States[i+1]]
				labels = append(labels, p.MDP.Actions[action], reward, next)
			}
			want[fmt.Sprint(labels)] = trajectory
		}
		c := program.ReturnCircuit(p.Policy)
		amplitudes, total := simulate(c), register(c, "G")
		if len(amplitudes) != len(want) {
			t.Errorf("%d amplitudes for %d trajectories", len(amplitudes), len(want))
		}
		for basis, amplitude := range amplitudes {
			var labels []string
			for _, r := range c.Registers[:len(c.Registers)-1] {
				labels = append(labels, r.Label(field(basis, r)))
			}
			trajectory := want[fmt.Sprint(labels)]
			near(t, fmt.Sprint("amplitude of ", labels), real(amplitude), math.Sqrt(trajectory.P), tolerance)
			near(t, fmt.Sprint("return of ", labels), total.Number(field(basis, total)), trajectory.Return, program.Rounding+tolerance)
		}
	})
}

// Q has the eigenphases ±θ, so P(x) is the mean over both of |Σ e^(2πik(±θ − x/T)) / T|².
func TestThePhaseRegisterHoldsTheFourierSum(t *testing.T) {
	randomProblems(t, 30, 12, func(p problem, program *qmdp.Program) {
		theta := math.Asin(math.Sqrt(program.Scale(p.MDP.Expected(p.Policy, program.Encoded)))) / math.Pi
		c := program.EvaluationCircuit(p.Policy)
		phase := simulate(c).marginal(register(c, "phase"))
		size := float64(len(phase))
		for x, got := range phase {
			want := 0.0
			for _, eigenphase := range []float64{theta, -theta} {
				var sum complex128
				for k := range phase {
					sum += cmplx.Rect(1/size, 2*math.Pi*float64(k)*(eigenphase-float64(x)/size))
				}
				want += real(sum*cmplx.Conj(sum)) / 2
			}
			near(t, fmt.Sprintf("P(%d)", x), got, want, tolerance)
		}
	})
}

func TestEachRotationOfTheSearchTurnsByTwoAlpha(t *testing.T) {
	const threshold = 0.6
	p := banditProblem(1)
	p.Settings.PhaseQubits = 3
	program, policies := must(p.Compile()), must(p.MDP.MixedPolicies(3))
	marked := func(rotations int64) (sum float64) {
		c := must(program.ImprovementCircuit(policies, threshold, rotations))
		for x, chance := range simulate(c).marginal(register(c, "phase")) {
			if math.Pow(math.Sin(math.Pi*float64(x)/8), 2) > threshold {
				sum += chance
			}
		}
		return sum
	}
	alpha := math.Asin(math.Sqrt(marked(0)))
	if !(alpha > 0.1 && alpha < 0.5) {
		t.Fatalf("α = %g shows nothing", alpha)
	}
	for rotations := range int64(4) {
		near(t, "marked", marked(rotations), math.Pow(math.Sin(float64(2*rotations+1)*alpha), 2), tolerance)
	}
}

func TestTheAncillaHoldsTheValueAndQTurnsIt(t *testing.T) {
	randomProblems(t, 60, 17, func(p problem, program *qmdp.Program) {
		encoded := p.MDP.Expected(p.Policy, program.Encoded)
		near(t, "encoded value", encoded, p.MDP.Value(p.Policy), program.Rounding+tolerance)
		if !(program.Rounding < program.Epsilon/10) {
			t.Errorf("rounding %g is no less than a tenth of ε = %g", program.Rounding, program.Epsilon)
		}
		alpha := math.Asin(math.Sqrt(program.Scale(encoded)))
		for turns, c := range []*circuits.Circuit{program.PhiCircuit(p.Policy), program.EvaluationStepCircuit(p.Policy)} {
			ancilla := simulate(c).marginal(register(c, "anc"))
			near(t, "P(anc = 1)", ancilla[1], math.Pow(math.Sin(float64(2*turns+1)*alpha), 2), tolerance)
		}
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
		program := must(p.Compile())
		exact := program.Rounding == 0
		if exact != test.exact || !(program.Rounding <= program.Epsilon/10) {
			t.Errorf("%+v: %+v", test, program.Precision)
		}
	}
}

func TestCostEqualsSchedulingEveryGate(t *testing.T) {
	randomProblems(t, 40, 99, func(p problem, program *qmdp.Program) {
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
					levels[qubit] = level + 1
				}
				depth = max(depth, level+1)
			}
			cost := must(c.Root.Cost(t.Context()))
			if cost.Qubits != len(levels) || cost.Depth < depth || cost.Depth > depth+int64(slack)*depth/20 {
				t.Errorf("%+v, want %d qubits and depth %d", cost, len(levels), depth)
			}
		}
	})
}

func TestLargeRewardsAreResolvedOrRefused(t *testing.T) {
	with := func(lose, win float64) (*qmdp.Program, problem, error) {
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
	if _, _, err := with(1e14, 1e14+1); !errors.Is(err, qmdp.ErrPrecision) {
		t.Errorf("returns that cannot be told apart gave %v", err)
	}
}
