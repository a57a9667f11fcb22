package algo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
	"github.com/Qtui/qtui/sim"
)

func reliableProblem(m *mdp.MDP, policies mdp.PolicySet) Problem {
	return Problem{MDP: m, Policy: m.UniformPolicy(), Policies: policies, Growth: DefaultGrowth, Strategy: Reliable}
}

func closedFormSearch(t testing.TB, p Problem) *Search {
	return must(NewSearch(t.Context(), must(p.Compile()), p, Options{Method: ClosedForm}))
}

func TestMajorityIsABinomialTail(t *testing.T) {
	for _, k := range []int{1, 3, 9, 21, MaxEstimates} {
		for _, p := range []float64{0.001, 0.05, 0.5, 0.7, 0.999} {
			want := 0.0
			for successes := k/2 + 1; successes <= k; successes++ {
				want += distuv.Binomial{N: float64(k), P: p}.Prob(float64(successes))
			}
			near(t, fmt.Sprintf("majority of %d at %g", k, p), majorityOf(k).chance(p), want, 1e-10*want)
		}
	}
}

func TestOvershootBoundsEveryValue(t *testing.T) {
	p := banditProblem(1)
	program := must(p.Compile())
	precision := program.WithMedian(1, program.Bits+spareQubits).Precision
	form := newClosedForm(precision.PhaseQubits)
	chances, worst := make([]float64, form.size/2+1), 0.0
	for value := 0.0; value < 1; value += 1e-4 {
		form.fillFolded(chances, form.peak(value), 0)
		worst = max(worst, 1-accumulate(chances)[precision.FirstAbove(value+precision.Epsilon)-1])
	}
	near(t, "the worst chance of more than ε too high", worst, overshoot, 0.001)
}

func TestTheReliableSearchSucceedsWithPhaseQubitsSet(t *testing.T) {
	const runs = 100
	for seed := range uint64(30) {
		m := mdptest.Garnet(rand.New(rand.NewPCG(seed, 7)), 6, 2, 10)
		p := reliableProblem(m, m.DeterministicPolicies())
		p.Settings.PhaseQubits = 6
		s := closedFormSearch(t, p)
		failures := 0
		for _, run := range must(s.Runs(t.Context(), runs, Options{})) {
			if !s.Succeeded(run) {
				failures++
			}
		}
		if failures > 1 {
			t.Errorf("seed %d: %d of %d runs are not ε-optimal", seed, failures, runs)
		}
	}
}

func TestSharedValuesEqualEachPolicysOwnToTheLastBit(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 3))
		m := mdptest.Random(rng, 1+rng.IntN(6), 1+rng.IntN(3), 1+rng.IntN(7))
		program := must(qmdp.Compile(m, Settings{}))
		for _, set := range []mdp.PolicySet{m.DeterministicPolicies(), m.ListedPolicies(mdptest.Policy(rng, m), mdptest.Policy(rng, m))} {
			for index, got := range must(policyValues(t.Context(), program, set, 2, &stage{})) {
				policy := set.Policy(nil, index)
				if want := (policyValue{m.Value(policy), m.Expected(policy, program.Encoded)}); got != want {
					t.Fatalf("seed %d, policy %d: %v, want %v", seed, index, got, want)
				}
			}
		}
	}
}

// medianAndPolicy sums a state's probabilities by the policy and the median of its k folded x.
func medianAndPolicy(c *circuits.Circuit, state sim.State, program *qmdp.Program, policies int) [][]float64 {
	var phases []circuits.Register
	for _, r := range c.Registers {
		if r.Role == circuits.PhaseRole {
			phases = append(phases, r)
		}
	}
	table := make([][]float64, policies)
	for policy := range table {
		table[policy] = make([]float64, 1<<(program.PhaseQubits-1)+1)
	}
	for _, a := range state.Top(1 << 20) {
		median := 0
		for below := 0; below <= len(phases)/2; median++ {
			below = 0
			for _, phase := range phases {
				if program.Fold(int(a.Basis.Field(phase.Span))) <= median {
					below++
				}
			}
		}
		table[a.Basis.Field(register(c, "policy").Span)][median-1] += a.P()
	}
	return table
}

func TestTheMedianCircuitGivesTheSearchsDistribution(t *testing.T) {
	for _, test := range []struct {
		k, phaseQubits, threshold int
		rotations                 int64
	}{{3, 3, 2, 0}, {3, 3, 2, 1}, {3, 2, 0, 2}, {5, 2, 1, 1}} {
		m := mdptest.Bandit(1, 0.1, 0.85)
		p := reliableProblem(m, must(m.MixedPolicies(3)))
		p.Settings.PhaseQubits, p.Estimates = test.phaseQubits, test.k
		program := must(p.Compile()).WithMedian(test.k, test.phaseQubits)
		c := must(program.ImprovementCircuit(p.Policies, program.Estimate(test.threshold), test.rotations))
		for _, options := range []sim.Options{{Engine: sim.Dense, NoShortcuts: true}, {Engine: sim.Dense}, {Engine: sim.Sparse}} {
			got := medianAndPolicy(c, simulate(t, c, options).State(), program, 3)
			for _, method := range []Method{OnState, ClosedForm} {
				s := must(NewSearch(t.Context(), must(p.Compile()), p, Options{Method: method}))
				markedGain, unmarkedGain := Split{Angle: s.Angle(test.threshold)}.Gains(test.rotations)
				for policy, row := range got {
					want := make([]float64, len(row))
					s.joint.fillMedian(want, int(s.joint.groupOf[policy]))
					for x := range row {
						gain := unmarkedGain
						if x > test.threshold {
							gain = markedGain
						}
						near(t, fmt.Sprintf("%+v, %s: P(policy %d, median %d)", test, method, policy, x), row[x], gain*want[x]/3, tolerance)
					}
				}
			}
		}
	}
}

// The set is large enough for blocks of several groups.
func TestDrawsAndSharesFollowTheJointDistribution(t *testing.T) {
	const policies, x, draws = 3 * maxBlocks, 10, 20_000
	m := mdptest.Bandit(1, 0.1, 0.9)
	p := reliableProblem(m, must(m.MixedPolicies(policies)))
	p.Settings.PhaseQubits, p.Estimates = 5, 3
	s := closedFormSearch(t, p)
	above, fromX := must(s.Split(t.Context(), x)), must(s.Split(t.Context(), x-1))
	var improving, total, mean, drawn float64
	for policy, value := range s.Values {
		if value > s.Estimate(x) {
			improving += above.Marked[policy]
		}
		chance := fromX.Marked[policy] - above.Marked[policy]
		total, mean = total+chance, mean+chance*float64(policy)
	}
	for i := range draws {
		drawn += float64(s.joint.policyGiven(x, (float64(i)+0.5)/draws)) / draws
	}
	near(t, "P(x)", s.totals[x]-s.totals[x-1], total, tolerance)
	near(t, "real improvement on the worst", s.Improving(Candidate{Policy: s.Ranked(0), X: x}), improving, tolerance)
	near(t, "real improvement on the best", s.Improving(Candidate{Policy: s.Ranked(policies - 1), X: x}), 0, 0)
	near(t, "the mean policy drawn", drawn, mean/total, 0.1)
}

func TestTheReliableSearchFindsTheBestPolicy(t *testing.T) {
	problems := map[string]Problem{}
	deterministic := func(name string, m *mdp.MDP) { problems[name] = reliableProblem(m, m.DeterministicPolicies()) }
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 4))
		deterministic(fmt.Sprint("garnet ", seed), mdptest.Garnet(rng, 3+int(seed)%6, 2+int(seed)%3, 5+rng.IntN(20)))
	}
	deterministic("lock", mdptest.Lock(12, 0.6))
	deterministic("lock with a narrow lead", mdptest.Lock(12, 0.52))
	arms := mdptest.Bandit(3, 0.45, 0.52)
	problems["close arms"] = reliableProblem(arms, must(arms.MixedPolicies(5000)))

	const runs = 400
	for name, p := range problems {
		s := closedFormSearch(t, p)
		var optimal, accurate, qsamples float64
		for _, run := range must(s.Runs(t.Context(), runs, Options{})) {
			value := p.MDP.Value(p.Policies.Policy(nil, run.Best.Policy))
			if value >= s.Optimal-s.Epsilon {
				optimal++
			}
			if math.Abs(s.Estimate(run.Reported)-value) <= s.Epsilon {
				accurate++
			}
			qsamples += float64(s.RunQSamples(run).Int64())
		}
		t.Logf("%s: N = %d, %+v, %g optimal, %g accurate, %.2g qsamples", name, len(s.Values), s.Plan, optimal, accurate, qsamples/runs)
		if optimal < 0.99*runs || accurate < 0.95*runs || s.Epsilon != must(p.Compile()).Epsilon {
			t.Errorf("%s: of %d runs, %g are ε-optimal and %g are estimated within ε = %g", name, runs, optimal, accurate, s.Epsilon)
		}
	}
}

func TestTheReliableSearchGrowsAsTheRootOfN(t *testing.T) {
	p := searchProblem(2)
	p.Strategy, p.AutoPatience = Reliable, true
	var perRoot []float64
	for _, policies := range []int{2500, 40_000} {
		p.Policies = must(p.MDP.MixedPolicies(policies))
		s := closedFormSearch(t, p)
		runs, rotations := must(s.Runs(t.Context(), 1000, Options{})), 0.0
		for _, run := range runs {
			rotations += float64(Rotations(run.Iterations)) / 1000
		}
		near(t, "success", must(s.scalingRow(t.Context(), 1000, Options{})).SuccessRate, 1, 0.01)
		perRoot = append(perRoot, rotations/math.Sqrt(float64(policies)))
	}
	near(t, "rotations ÷ √N, at 16 times the policies", perRoot[1]/perRoot[0], 1, 0.25)
}

func TestAReliableRunCountsEveryEstimate(t *testing.T) {
	p := searchProblem(100)
	p.Strategy, p.Estimates, p.Patience = Reliable, 5, 40
	s := closedFormSearch(t, p)
	run := must(s.Iterate(t.Context(), 1, 0, nil))
	estimates := int64(2) // the first, and the winner's
	for _, it := range run.Iterations {
		estimates += 1 + 2*it.Rotations
	}
	last := run.Iterations[len(run.Iterations)-1]
	if s.RunQSamples(run).Int64() != estimates*5*1023 || last.M != 10 || len(run.Iterations)-len(run.Useful()) != 40 {
		t.Errorf("%v qsamples for %d estimates, and m ends at %g", s.RunQSamples(run), estimates, last.M)
	}
	simulated := must(NewSearch(t.Context(), must(p.Compile()), p, Options{Method: OnState}))
	if again := must(simulated.Iterate(t.Context(), 1, 0, nil)); simulated.Method != OnState || !reflect.DeepEqual(again, run) {
		t.Errorf("on the state, the run is %+v and not %+v", again, run)
	}
}
