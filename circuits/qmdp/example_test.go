package qmdp_test

import (
	"fmt"
	"log"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
)

func Example() {
	bandit := &mdp.MDP{
		States: []string{"s"}, Actions: []string{"left", "right"}, Start: []float64{1}, Horizon: 2, Discount: 1,
		Choices: [][]mdp.Choice{{
			{Action: 0, Outcomes: []mdp.Outcome{{Reward: 0, P: 0.55}, {Reward: 1, P: 0.45}}},
			{Action: 1, Outcomes: []mdp.Outcome{{Reward: 0, P: 0.65}, {Reward: 1, P: 0.35}}},
		}},
	}
	program, err := qmdp.Compile(bandit, qmdp.Settings{Epsilon: 0.025})
	if err != nil {
		log.Fatal(err)
	}
	qpe := program.EvaluationCircuit(bandit.UniformPolicy())
	fmt.Println(program.PhaseQubits, "phase qubits of", qpe.Qubits())
	path := qpe.Path(5)
	fmt.Println(qpe.Describe(path[len(path)-1].Node))
	// Output:
	// 11 phase qubits of 18
	// Ry(1.266) on r2 if a1 = right: reward 1 has probability 0.35
}
