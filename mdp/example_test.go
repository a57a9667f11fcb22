package mdp_test

import (
	"fmt"

	"github.com/Qtui/qtui/mdp"
)

func Example() {
	coin := &mdp.MDP{
		States: []string{"table"}, Actions: []string{"pass", "bet"}, Start: []float64{1}, Horizon: 2, Discount: 0.5,
		Choices: [][]mdp.Choice{{
			{Action: 0, Outcomes: []mdp.Outcome{{P: 1}}},
			{Action: 1, Outcomes: []mdp.Outcome{{Reward: -1, P: 0.25}, {Reward: 1, P: 0.75}}},
		}},
	}
	policies := coin.DeterministicPolicies()
	for i := range policies.Len() {
		fmt.Println(coin.Actions[i], coin.Value(policies.Policy(nil, i)))
	}
	fmt.Println(coin.Returns(policies.Policy(nil, 1), coin.Discounted()))
	// Output:
	// pass 0
	// bet 0.75
	// [{-1.5 0.0625} {-0.5 0.1875} {0.5 0.1875} {1.5 0.5625}] <nil>
}
