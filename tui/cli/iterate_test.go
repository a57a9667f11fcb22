package cli

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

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
