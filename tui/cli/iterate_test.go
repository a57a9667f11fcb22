package cli

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/document"
)

type iterateJSON struct {
	searchJSON
	Runs []struct {
		runResultJSON
		Iterations []iterationJSON `json:"iterations"`
	} `json:"runs"`
}

func TestIterateFindsThePapersOptimum(t *testing.T) {
	const runs, patience = 1000, 30
	result := runJSON[iterateJSON](t, strings.Fields("iterate bandit_search --method closed-form --runs 1000 --seed 1")...)
	if result.Policies != 1000 || result.OptimalValue != 1 || len(result.Runs) != runs {
		t.Fatalf("%d policies, optimum %v, %d runs", result.Policies, result.OptimalValue, len(result.Runs))
	}
	var successes, rotations, iterations float64
	for _, run := range result.Runs {
		near(t, "value", run.Value, float64(run.Policy)/999)
		useful := len(run.Iterations) - patience
		if slices.ContainsFunc(run.Iterations[useful:], func(it iterationJSON) bool { return it.Improved }) {
			t.Fatal("a run ended before its patience did")
		}
		if run.Value >= 1-result.Epsilon {
			successes, iterations = successes+1, iterations+float64(useful)
			for _, it := range run.Iterations[:useful] {
				rotations += float64(it.Rotations)
			}
		}
	}
	// Each tolerance is four standard errors.
	within(t, "success rate", successes/runs, 0.999, 0.004)
	within(t, "iterations", iterations/successes, 48.7, 4*22.3/math.Sqrt(runs))
	within(t, "rotations", rotations/successes, 54.5, 4*37.6/math.Sqrt(runs))
}

func TestARunDependsOnNeitherTheMethodNorTheNumberOfRuns(t *testing.T) {
	simulated := runJSON[iterateJSON](t, strings.Fields("iterate bandit_search_small --seed 3 --method state")...)
	formula := runJSON[iterateJSON](t, strings.Fields("iterate bandit_search_small --seed 3 --method closed-form --runs 5")...)
	if simulated.Method != "state" || formula.Method != "closed-form" || !reflect.DeepEqual(simulated.Runs, formula.Runs[:1]) {
		t.Errorf("%+v\n%+v", simulated, formula)
	}
}

func TestIterateSpellsOutThePolicy(t *testing.T) {
	requireText(t, "iterate bandit_search_small --seed 3", "simulated state", "policy 7, of value 1: ε-optimal", "it takes right", "qsamples")
	requireText(t, "iterate robot --seed 1 --runs 12 --method closed-form", "closed form", "and 2 more", "of 12 runs", "in low recharge")
}

// The best values come from a separate dynamic program. A cost is twice that of a
// separate model of the search, with k = 9 and t = n + 1.
func TestIterateFindsTheBestPolicyOfTextbookModels(t *testing.T) {
	const runs = 400
	for _, model := range []struct {
		name            string
		best, maxCost   float64
		maxPaperSuccess int
	}{
		{"bandit5", 14.820778374, 1.64e6, 120},
		{"forest", 5.739562800, 3.4e6, 40},
		{"pond", 0.475778120, 2.8e7, 60},
		{"grid4x3", 0.531078806, 2.2e8, 160},
	} {
		args := strings.Fields("iterate testdata/search/" + model.name + ".toml --runs 400 --seed 1")
		reliable, paper := runJSON[iterateJSON](t, args...), runJSON[iterateJSON](t, append(args, "--search", "paper")...)
		near(t, model.name, reliable.OptimalValue, model.best)
		var optimal, accurate, paperOptimal int
		var cost float64
		for i, run := range reliable.Runs {
			if run.EpsilonOptimal != (run.Value >= model.best-reliable.Epsilon) {
				t.Fatalf("%s: a value of %v is called ε-optimal: %v", model.name, run.Value, run.EpsilonOptimal)
			}
			if run.EpsilonOptimal {
				optimal++
			}
			if math.Abs(run.Estimate-run.Value) <= reliable.Epsilon {
				accurate++
			}
			if paper.Runs[i].EpsilonOptimal {
				paperOptimal++
			}
			cost += float64(run.QSamples.Int64()) / runs
		}
		if optimal < 396 || accurate < 380 || !(cost <= model.maxCost) || !(reliable.Epsilon <= paper.Epsilon) || reliable.Search != "reliable" {
			t.Errorf("%s: %d runs are ε-optimal and %d accurate, at %.3g qsamples each", model.name, optimal, accurate, cost)
		}
		if paperOptimal > model.maxPaperSuccess || paper.Estimates != 1 || paper.Patience != 30 {
			t.Errorf("%s: the paper's search has k = %d and C = %d, and succeeds %d times",
				model.name, paper.Estimates, paper.Patience, paperOptimal)
		}
	}
}

func TestTheReliableSearchHoldsOnALargeBandit(t *testing.T) {
	args := "experiment scaling bandit_search --search reliable --policies 10000,40000 --seed 1"
	result := runJSON[scalingJSON](t, strings.Fields(args)...)
	within(t, "success rate", result.Rows[1].SuccessRate, 1, 0.01)
	if result.Search != "reliable" {
		t.Errorf("the search is %q", result.Search)
	}
}

func TestIterateDrawsAGridsWinnerAsArrows(t *testing.T) {
	requireText(t, "iterate testdata/search/pond.toml --seed 1", "of value 0.47577812: ε-optimal", "← H", "of the winner afresh")
}

func TestTheMedianCircuitSurvivesExport(t *testing.T) {
	circuit := strings.Fields("bandit_search_small --circuit q_qpi --threshold 0.5 --set iteration.estimates=3 --set qpe.phase_qubits=2")
	direct := runJSON[wholeStateJSON](t, append([]string{"state"}, circuit...)...)
	if last := direct.Registers[len(direct.Registers)-3:]; last[0].Name != "phase3" || last[2].Name != "votes" {
		t.Fatalf("the registers end in %v", last)
	}
	for _, format := range []string{"qasm3", "qasm2"} {
		var text, errors strings.Builder
		if Run(append([]string{"export", "--format", format}, circuit...), &text, &errors) != 0 {
			t.Fatal(errors.String())
		}
		path := filepath.Join(t.TempDir(), "median.qasm")
		if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
		imported := runJSON[wholeStateJSON](t, "state", path)
		for qubit, want := range direct.Ones {
			near(t, format, imported.Ones[qubit], want)
		}
	}
}

// BenchmarkLargeSearch prepares the search of FrozenLake's 4,194,304 policies. It reports how many times
// as long it would take just to value each policy on its own, judged by every 1,021st on all processors.
func BenchmarkLargeSearch(b *testing.B) {
	d, err := document.Open("testdata/search/lake4_h100.toml")
	if err != nil {
		b.Fatal(err)
	}
	const stride = 1021
	problem := d.SearchProblem()
	start := time.Now()
	for index := 0; index < problem.Policies.Len(); index += stride {
		policy := problem.Policies.Policy(nil, index)
		problem.MDP.Value(policy)
		problem.MDP.Expected(policy, d.Program.Encoded)
	}
	oneByOne := stride * time.Since(start).Seconds() / float64(runtime.GOMAXPROCS(0))
	for b.Loop() {
		if _, err := algo.NewSearch(b.Context(), d.Program, problem, algo.Options{}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(oneByOne*float64(b.N)/b.Elapsed().Seconds(), "times-as-fast")
}
