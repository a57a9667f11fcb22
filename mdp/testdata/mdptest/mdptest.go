// Package mdptest makes random MDPs, and lists their trajectories one by one,
// for tests to check the compiled circuits and the algorithms against.
package mdptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/Qtui/qtui/mdp"
)

// Random returns a small MDP. Some have terminal states, a random start, a
// discount, or rewards that are negative or no multiple of any unit.
func Random(rng *rand.Rand, states, actions, horizon int) *mdp.MDP {
	m := &mdp.MDP{
		Horizon: horizon, Discount: []float64{1, 1, 0.5, 0.9}[rng.IntN(4)],
		Terminal: make([]bool, states), Start: Chances(rng, states),
	}
	rewards := [][]float64{{0, 1}, {0, -1, 2}, {0, 0.5, -1.25}, {0, math.Pi, 1}, {3}}[rng.IntN(5)]
	for action := range actions {
		m.Actions = append(m.Actions, fmt.Sprint("act", action))
	}
	for state := range states {
		m.States = append(m.States, fmt.Sprint("state", state))
		var choices []mdp.Choice
		for action, offered := range Chances(rng, actions) {
			if offered == 0 {
				continue
			}
			choice := mdp.Choice{Action: action}
			for i, p := range Chances(rng, states*len(rewards)) {
				if p > 0 {
					choice.Outcomes = append(choice.Outcomes, mdp.Outcome{Next: i % states, Reward: rewards[i/states], P: p})
				}
			}
			choices = append(choices, choice)
		}
		m.Terminal[state] = state > 0 && rng.IntN(4) == 0
		if m.Terminal[state] {
			choices = mdp.Stay(state)
		}
		m.Choices = append(m.Choices, choices)
	}
	return m
}

// Chances returns a random distribution in which up to three values are possible.
func Chances(rng *rand.Rand, size int) []float64 {
	chances, total := make([]float64, size), 0.0
	for range 3 {
		weight := 0.1 + rng.Float64()
		chances[rng.IntN(size)] += weight
		total += weight
	}
	for i := range chances {
		chances[i] /= total
	}
	return chances
}

// Policy returns a random policy.
func Policy(rng *rand.Rand, m *mdp.MDP) (policy mdp.Policy) {
	for _, choices := range m.Choices {
		policy = append(policy, Chances(rng, len(choices)))
	}
	return policy
}

// Trajectory is one episode: States has one more entry than Actions and Rewards.
type Trajectory struct {
	States, Actions []int
	Rewards         []float64
	Return, P       float64
}

// Trajectories lists every episode that can happen under a policy.
func Trajectories(m *mdp.MDP, policy mdp.Policy) (all []Trajectory) {
	for state, p := range m.Start {
		if p > 0 {
			all = append(all, Trajectory{States: []int{state}, P: p})
		}
	}
	for step := range m.Horizon {
		var longer []Trajectory
		for _, t := range all {
			state := t.States[step]
			for i, choice := range m.Choices[state] {
				for _, outcome := range choice.Outcomes {
					if policy[state][i] > 0 {
						longer = append(longer, Trajectory{
							States:  append(t.States[:step+1:step+1], outcome.Next),
							Actions: append(t.Actions[:step:step], choice.Action),
							Rewards: append(t.Rewards[:step:step], outcome.Reward),
							Return:  t.Return + math.Pow(m.Discount, float64(step))*outcome.Reward,
							P:       t.P * policy[state][i] * outcome.P,
						})
					}
				}
			}
		}
		all = longer
	}
	return all
}

// Bandit returns a two-armed bandit whose arms pay 1 with the given probabilities.
func Bandit(horizon int, left, right float64) *mdp.MDP {
	m := &mdp.MDP{
		States: []string{"s"}, Actions: []string{"left", "right"}, Choices: make([][]mdp.Choice, 1),
		Start: []float64{1}, Horizon: horizon, Discount: 1,
	}
	for action, wins := range []float64{left, right} {
		choice := mdp.Choice{Action: action}
		for reward, p := range []float64{1 - wins, wins} {
			if p > 0 {
				choice.Outcomes = append(choice.Outcomes, mdp.Outcome{Reward: float64(reward), P: p})
			}
		}
		m.Choices[0] = append(m.Choices[0], choice)
	}
	return m
}

// named returns an MDP with numbered states and actions and no choices yet, which starts in state 0.
func named(states, actions, horizon int) *mdp.MDP {
	m := &mdp.MDP{Horizon: horizon, Discount: 1, Start: make([]float64, states), Choices: make([][]mdp.Choice, states)}
	m.Start[0] = 1
	for state := range states {
		m.States = append(m.States, fmt.Sprint("state", state))
	}
	for action := range actions {
		m.Actions = append(m.Actions, fmt.Sprint("act", action))
	}
	return m
}

// Garnet returns a random MDP in which every state offers every action, with a reward of its own.
func Garnet(rng *rand.Rand, states, actions, horizon int) *mdp.MDP {
	m := named(states, actions, horizon)
	m.Discount = []float64{1, 0.95, 0.8}[rng.IntN(3)]
	for state := range states {
		for action := range actions {
			choice, reward := mdp.Choice{Action: action}, rng.NormFloat64()
			for next, p := range Chances(rng, states) {
				if p > 0 {
					choice.Outcomes = append(choice.Outcomes, mdp.Outcome{Next: next, Reward: reward, P: p})
				}
			}
			m.Choices[state] = append(m.Choices[state], choice)
		}
	}
	return m
}

// Lock returns a combination lock, the hardest case for a search. One of its 2^digits
// policies wins 1 with the given probability, and all the others with probability 0.5.
func Lock(digits int, wins float64) *mdp.MDP {
	m := named(digits+1, 2, digits)
	bet := func(p float64) []mdp.Outcome {
		return []mdp.Outcome{{Next: digits, Reward: 1, P: p}, {Next: digits, P: 1 - p}}
	}
	for state := range digits {
		onward := []mdp.Outcome{{Next: state + 1, P: 1}}
		if state == digits-1 {
			onward = bet(wins)
		}
		m.Choices[state] = []mdp.Choice{{Action: 0, Outcomes: bet(0.5)}, {Action: 1, Outcomes: onward}}
	}
	m.Choices[digits] = mdp.Stay(digits)
	return m
}
