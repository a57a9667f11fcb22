package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
	"github.com/Qtui/qtui/sim"
)

// searchProblem is the bandit of Section 5.2.
func searchProblem(policies int) Problem {
	m := mdptest.Bandit(1, 0, 1)
	return Problem{
		MDP: m, Policy: m.UniformPolicy(), Settings: Settings{Epsilon: 0.0125, Delta: 0.07},
		Policies: must(m.MixedPolicies(policies)), Patience: DefaultPatience, Growth: DefaultGrowth,
	}
}

func Example() {
	p := searchProblem(100)
	program, _ := p.Compile()
	e, _ := Evaluate(context.Background(), program, p.Policy, Options{})
	fmt.Printf("value %.1f, estimate %.1f by %s\n", e.Value, e.Estimates(1, 1)[0], e.Method)

	search, _ := NewSearch(context.Background(), program, p, Options{Method: ClosedForm})
	run, _ := search.Iterate(context.Background(), 1, 0, nil)
	fmt.Println("ε-optimal:", search.Succeeded(run))
	// Output:
	// value 0.5, estimate 0.5 by state
	// ε-optimal: true
}

func TestFigure3ByBothMethods(t *testing.T) {
	p := banditProblem(2)
	for _, method := range []Method{OnState, ClosedForm} {
		e := must(Evaluate(t.Context(), must(p.Compile()), p.Policy, Options{Method: method}))
		if e.Method != method {
			t.Errorf("asked for %s, got %s", method, e.Method)
		}
		near(t, "P(446)", e.Probabilities[446], 0.313761432680, tolerance)
		near(t, "outside ε", e.OutsideEpsilon(), 0.021164180113, tolerance)
	}
}

func TestFigure4(t *testing.T) {
	want := []ErrorRow{
		{5, 63, 0.002455, 0.044444, 0.051497}, {6, 127, 0.002455, 0.029921, 0.025146}, {7, 255, 0.002455, 0.019608, 0.012422},
		{8, 511, 0.002455, 0.014481, 0.006174}, {9, 1023, 0.002455, 0.010557, 0.003077}, {10, 2047, 0.000552, 0.007230, 0.001536},
	}
	rows := must(ErrorExperiment(t.Context(), banditProblem(1), DefaultRuns, Options{}, nil))
	for i, row := range want {
		near(t, "samples", float64(rows[i].Samples), float64(row.Samples), 0)
		near(t, "QPE", rows[i].Quantum, row.Quantum, 1e-6)
		near(t, "bound", rows[i].Bound, row.Bound, 1e-6)
		near(t, "Monte Carlo", rows[i].Classical, row.Classical, 0.2*row.Classical)
	}
}

// The right answers are means of 4,000 runs, so both sides scatter.
func TestFigure6(t *testing.T) {
	const runs = 2000
	for _, want := range []struct {
		policies                       int
		success, iterations, rotations float64
	}{{100, 1, 18.7, 9.7}, {1000, 0.999, 48.7, 54.5}, {1600, 0.996, 57.1, 75.5}, {3600, 0.992, 74.3, 126.9}} {
		row := must(ScalingExperiment(t.Context(), searchProblem(2), []int{want.policies}, runs, Options{}, nil))[0]
		scatter := 4 * math.Sqrt(1.0/runs+1.0/4000)
		near(t, "success", row.SuccessRate, want.success, 0.01)
		near(t, "iterations", row.Iterations.Mean, want.iterations, scatter*row.Iterations.Deviation)
		near(t, "rotations", row.Rotations.Mean, want.rotations, scatter*row.Rotations.Deviation)
	}
	line := fit([]float64{1, 2, 3}, []float64{3, 6, 7})
	near(t, "slope", line.Slope, 2, tolerance)
	near(t, "squared error", line.MSE, 2.0/9, tolerance)
}

func TestARunFollowsAlgorithm1(t *testing.T) {
	p := searchProblem(1000)
	s := must(NewSearch(t.Context(), must(p.Compile()), p, Options{Method: ClosedForm}))
	for _, run := range must(s.Runs(t.Context(), 50, Options{})) {
		m, best, evaluations := 1.0, run.First, int64(1)
		for _, it := range run.Iterations {
			if it.M != m || float64(it.Rotations) >= math.Ceil(m) || it.Before != best || it.Improved != (it.X > best.X) {
				t.Fatalf("%+v with m = %g and best %v", it, m, best)
			}
			m *= DefaultGrowth
			if it.Improved {
				m, best = 1, s.Measured(it)
			}
			evaluations += 1 + 2*it.Rotations
		}
		if len(run.Iterations)-len(run.Useful()) != 30 || run.Best != best || s.RunQSamples(run).Int64() != evaluations*2047 {
			t.Fatalf("%+v", run)
		}
	}
}

func rotated(split Split, rotations int64, policy int) float64 {
	marked, unmarked := split.Gains(rotations)
	return marked*split.Marked[policy] + unmarked*split.Unmarked[policy]
}

func TestFivePoliciesAreAmplifiedGateByGate(t *testing.T) {
	p := searchProblem(5)
	p.Settings = Settings{PhaseQubits: 4}
	program := must(p.Compile())
	split := must(must(NewSearch(t.Context(), program, p, Options{})).Split(t.Context(), program.FirstAbove(0.8)-1))
	for rotations, want := range [][]float64{
		{0.2, 0.2, 0.2, 0.2, 0.2},
		{0.000001420, 0.018644831, 0.000001420, 0.179218873, 0.802133455},
		{0.198932570, 0.199032073, 0.198932570, 0.199889087, 0.203213700},
	} {
		c := must(program.ImprovementCircuit(p.Policies, 0.8, int64(rotations)))
		for _, engine := range engines {
			for _, noShortcuts := range []bool{true, false} {
				got := simulate(t, c, sim.Options{Engine: engine, NoShortcuts: noShortcuts}).State().Marginal(register(c, "policy").Span)
				for policy := range want {
					near(t, "on the circuit", got[policy], want[policy], tolerance)
					near(t, "on the distribution", rotated(split, int64(rotations), policy), want[policy], tolerance)
				}
			}
		}
	}
}

func TestStateAndClosedFormAgree(t *testing.T) {
	randomProblems(t, 40, 14, func(rng *rand.Rand, p Problem, program *qmdp.Program) {
		if rng.IntN(3) == 0 {
			p.Policies = p.MDP.ListedPolicies(p.Policy, mdptest.Policy(rng, p.MDP), mdptest.Policy(rng, p.MDP))
		}
		threshold, rotations := rng.IntN(1<<(program.PhaseQubits-1)+1), rng.Int64N(4)
		c := must(program.ImprovementCircuit(p.Policies, program.Estimate(threshold), rotations))
		formula := must(Evaluate(t.Context(), program, p.Policy, Options{Method: ClosedForm}))
		split := must(must(NewSearch(t.Context(), program, p, Options{Method: ClosedForm})).Split(t.Context(), threshold))
		for _, engine := range engines {
			options := Options{Method: OnState, Sim: sim.Options{Engine: engine}}
			for x, chance := range must(Evaluate(t.Context(), program, p.Policy, options)).Probabilities {
				near(t, fmt.Sprint("P(x) at ", x), chance, formula.Probabilities[x], tolerance)
			}
			simulated := must(must(NewSearch(t.Context(), program, p, options)).Split(t.Context(), threshold))
			amplified := simulate(t, c, options.Sim).State().Marginal(register(c, "policy").Span)
			for policy := range p.Policies.Len() {
				near(t, "marked", simulated.Marked[policy], split.Marked[policy], tolerance)
				near(t, "amplified", amplified[policy], rotated(split, rotations, policy), tolerance)
			}
		}
	})
}

func TestAnUntabledSearchEqualsItsColumns(t *testing.T) {
	p := searchProblem(20_000)
	s := must(NewSearch(t.Context(), must(p.Compile()), p, Options{Method: ClosedForm}))
	near(t, "all probability", s.totals[len(s.totals)-1], 1, tolerance)
	near(t, "one estimate's", s.totals[300]-s.totals[299], s.joint.byNumber(300)[19_999]/20_000, 1e-12)
	near(t, "value drawn", s.Values[s.joint.policyGiven(300, 0.5)], s.Estimate(300), 0.005)
}

func TestResultsDoNotDependOnTheProcessors(t *testing.T) {
	results := func(processors int) []any {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		p, options := searchProblem(20), Options{Sim: sim.Options{Seed: 7}}
		s := must(NewSearch(t.Context(), must(p.Compile()), p, options))
		rows := must(ErrorExperiment(t.Context(), banditProblem(2), 20, options, nil))
		return []any{s.Method, s.totals, must(s.Runs(t.Context(), 100, options)), rows}
	}
	if one := results(1); !reflect.DeepEqual(one, results(2)) || !reflect.DeepEqual(one, results(5)) || one[0] != OnState {
		t.Error("the same seed gave different results")
	}
}

func TestLimitsAndCancelling(t *testing.T) {
	p := searchProblem(MaxPolicies + 1)
	if _, err := NewSearch(t.Context(), must(p.Compile()), p, Options{}); err == nil || !strings.Contains(err.Error(), "4194305 policies") {
		t.Errorf("too many policies: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ScalingExperiment(ctx, p, DefaultPolicyCounts(), DefaultRuns, Options{}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// BenchmarkSearch times the paper's 1,000 policies on a state of 24 qubits.
func BenchmarkSearch(b *testing.B) {
	p := searchProblem(1000)
	program := must(p.Compile())
	b.Run("whole run", func(b *testing.B) {
		for b.Loop() {
			must(must(NewSearch(b.Context(), program, p, Options{Method: OnState})).Iterate(b.Context(), 1, 0, nil))
		}
	})
	b.Run("one rotation of the distribution", func(b *testing.B) {
		split := must(must(NewSearch(b.Context(), program, p, Options{Method: OnState})).Split(b.Context(), 400))
		for rotations := int64(0); b.Loop(); rotations++ {
			for policy := range split.Marked {
				rotated(split, rotations, policy)
			}
		}
	})
	b.Run("one rotation of the amplitudes", func(b *testing.B) {
		c := must(program.ImprovementCircuit(p.Policies, 0.9, 1))
		s := simulate(b, c, sim.Options{})
		for i := 0; b.Loop(); i++ {
			if err := s.Seek(b.Context(), []int64{c.Gates() - c.Root.Children().At(1).Gates(), c.Gates()}[i%2]); err != nil {
				b.Fatal(err)
			}
		}
	})
}
