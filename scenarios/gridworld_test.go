package scenarios

import (
	"testing"

	"github.com/Qtui/qtui/algo"
)

func TestPolicyIterationSolvesGridworld(t *testing.T) {
	scenario, err := Load("gridworld")
	if err != nil {
		t.Fatal(err)
	}
	problem, options := scenario.Problem, algo.Options{Method: algo.ClosedForm}
	program, err := problem.Compile()
	if err != nil {
		t.Fatal(err)
	}
	search, err := algo.NewSearch(t.Context(), program, problem, options)
	if err != nil {
		t.Fatal(err)
	}
	good, trajectories := 0, 0.0
	for index, value := range search.Values {
		trajectories += problem.MDP.Trajectories(problem.Policies.Policy(nil, index))
		if value >= search.Optimal-search.Epsilon {
			good++
		}
	}
	if search.Optimal != 3 || good != 8 || trajectories != 1024 {
		t.Errorf("%d policies are within ε of %v, with %v trajectories in all; the file says 8, 3 and 1024", good, search.Optimal, trajectories)
	}

	runs, err := search.Runs(t.Context(), 2000, options)
	if err != nil {
		t.Fatal(err)
	}
	failed := 0
	for _, run := range runs {
		if !search.Succeeded(run) {
			failed++
		}
	}
	t.Logf("%d of %d runs failed", failed, len(runs))
	if failed > len(runs)/100 {
		t.Error("more than 1% of the runs failed")
	}
}
