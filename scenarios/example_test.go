package scenarios_test

import (
	"fmt"

	"github.com/Qtui/qtui/scenarios"
)

func ExampleLoad() {
	scenario, err := scenarios.Load("bandit_h2")
	if err != nil {
		fmt.Println(err)
		return
	}
	problem := scenario.Problem
	fmt.Printf("%s: %.2f\n", scenario.Title, problem.MDP.Value(problem.Policy))
	// Output: Two-armed bandit, two rounds: 0.80
}
