package mdp

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// Step holds the exact distributions of one step of an episode.
type Step struct {
	// Actions is the probability of each action. An agent in a terminal state
	// counts as taking action 0.
	Actions []float64
	// Rewards is the probability of each reward that can occur.
	Rewards map[float64]float64
	// States is the probability of each state after the step.
	States []float64
}

// Advance returns the step that policy takes from a distribution over states.
func (m *MDP) Advance(policy Policy, states []float64) Step {
	step := Step{
		Actions: make([]float64, len(m.Actions)),
		Rewards: map[float64]float64{},
		States:  make([]float64, len(m.States)),
	}
	for state, here := range states {
		for i, choice := range m.Choices[state] {
			taken := here * policy[state][i]
			if taken == 0 {
				continue
			}
			step.Actions[choice.Action] += taken
			for _, outcome := range choice.Outcomes {
				step.Rewards[outcome.Reward] += taken * outcome.P
				step.States[outcome.Next] += taken * outcome.P
			}
		}
	}
	return step
}

// Return is a sum of payoffs and its probability.
type Return struct{ Value, P float64 }

// errTooManyReturns says that a return distribution is too costly to compute.
var errTooManyReturns = errors.New("the MDP has too many different returns to list")

// maxReturnWork bounds the partial returns that Returns visits, which can
// double with every step. It amounts to about a second.
const maxReturnWork = 1 << 23

// Returns gives the exact distribution of the sum of payoffs under policy, by
// increasing value. Sums that differ only by floating-point error are merged.
// It fails where there are too many to list in about a second.
func (m *MDP) Returns(policy Policy, payoff Payoff) ([]Return, error) {
	sums := make([][]Return, len(m.States))
	for state, p := range m.Start {
		if p > 0 {
			sums[state] = []Return{{P: p}}
		}
	}
	work := 0
	for step := 1; step <= m.Horizon; step++ {
		next := map[int][]Return{}
		for state, sofar := range sums {
			for i, choice := range m.Choices[state] {
				if policy[state][i] == 0 {
					continue
				}
				work += len(sofar) * len(choice.Outcomes)
				if work > maxReturnWork {
					return nil, errTooManyReturns
				}
				for _, outcome := range choice.Outcomes {
					gain, p := payoff(step, outcome.Reward), policy[state][i]*outcome.P
					for _, sum := range sofar {
						next[outcome.Next] = append(next[outcome.Next], Return{sum.Value + gain, sum.P * p})
					}
				}
			}
		}
		clear(sums)
		for state := range next {
			sums[state] = merged(next[state])
		}
	}
	return merged(slices.Concat(sums...)), nil
}

func merged(returns []Return) []Return {
	slices.SortFunc(returns, func(a, b Return) int { return cmp.Compare(a.Value, b.Value) })
	kept := returns[:0]
	for _, r := range returns {
		if last := len(kept) - 1; last >= 0 && r.Value-kept[last].Value <= 1e-12*math.Abs(r.Value) {
			kept[last].P += r.P
		} else {
			kept = append(kept, r)
		}
	}
	return kept
}
