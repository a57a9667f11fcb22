package mdp

import (
	"math"
	"slices"
)

const (
	// tieTolerance is the share of two sums' terms within which they count as equal.
	tieTolerance = 1e-12
	// maxCandidateWork bounds the outcomes visited in valuing candidates, to about a second.
	maxCandidateWork = 1 << 28
)

// rule is the choice that each state takes in one step.
type rule []int32

// OptimalPolicy returns a deterministic policy found by backward induction, and the
// optimum: the greatest value of any way to act.
//
// Over a finite horizon the best action may change with the step, which a [Policy] cannot,
// so its value may fall short of the optimum. It is the best of these candidates: each
// step's rule kept throughout, and the choice that the optimum makes most often in each
// state. Where valuing every step's rule would be slow, they are sampled evenly.
func (m *MDP) OptimalPolicy() (policy Policy, optimum float64) {
	rules, optimum := m.backwardInduction()
	best := m.likeliestChoices(rules)
	bestValue := m.ruleValue(best)

	distinct := slices.CompactFunc(rules, slices.Equal)
	affordable := max(maxCandidateWork/m.Size()/m.Horizon, 1)
	stride := (len(distinct) + affordable - 1) / affordable
	for i := 0; i < len(distinct) && exceeds(optimum, bestValue); i += stride {
		if value := m.ruleValue(distinct[i]); value > bestValue {
			best, bestValue = distinct[i], value
		}
	}

	policy = make(Policy, len(m.Choices))
	for state, choices := range m.Choices {
		policy[state] = make([]float64, len(choices))
		policy[state][best[state]] = 1
	}
	return policy, optimum
}

// exceeds reports whether a is above b by more than floating-point error.
func exceeds(a, b float64) bool { return a-b > tieTolerance*max(math.Abs(a), math.Abs(b)) }

// backwardInduction returns the best rule of each step, from the first, and their value.
// In a tie a state keeps its choice of the step after. That is the one which needs the
// fewest steps, so that a rule with time to spare still heads for the goal.
func (m *MDP) backwardInduction() (rules []rule, optimum float64) {
	rules = make([]rule, m.Horizon)
	current := make(rule, len(m.States))
	values := m.backward(func(step, state int, later []float64) float64 {
		choices := m.Choices[state]
		chosen := m.choiceValue(choices[current[state]], later)
		greatest := chosen
		for i, choice := range choices {
			value := m.choiceValue(choice, later)
			greatest = max(greatest, value)
			if exceeds(value, chosen) {
				current[state], chosen = int32(i), value
			}
		}
		if state == len(m.States)-1 {
			rules[step-1] = shared(current, rules[min(step, m.Horizon-1)])
		}
		return greatest
	})
	return rules, m.fromStart(values)
}

// shared returns a copy of r, or the other rule if that is the same.
func shared(r, other rule) rule {
	if slices.Equal(r, other) {
		return other
	}
	return slices.Clone(r)
}

// likeliestChoices returns what each state does most often when the rules are followed in turn.
func (m *MDP) likeliestChoices(rules []rule) rule {
	taken := make([][]float64, len(m.Choices))
	for state, choices := range m.Choices {
		taken[state] = make([]float64, len(choices))
	}
	now, next := slices.Clone(m.Start), make([]float64, len(m.States))
	for _, r := range rules {
		clear(next)
		for state, here := range now {
			taken[state][r[state]] += here
			for _, outcome := range m.Choices[state][r[state]].Outcomes {
				next[outcome.Next] += m.Discount * here * outcome.P
			}
		}
		now, next = next, now
	}
	likeliest := slices.Clone(rules[0])
	for state, weights := range taken {
		for i, weight := range weights {
			if weight > weights[likeliest[state]] {
				likeliest[state] = int32(i)
			}
		}
	}
	return likeliest
}

// ruleValue returns the value of following one rule in every step.
func (m *MDP) ruleValue(r rule) float64 {
	return m.fromStart(m.backward(func(_, state int, later []float64) float64 {
		return m.choiceValue(m.Choices[state][r[state]], later)
	}))
}

// choiceValue returns the expected reward of a choice, plus the discounted value of where it leads.
func (m *MDP) choiceValue(choice Choice, later []float64) float64 {
	value := 0.0
	for _, outcome := range choice.Outcomes {
		value += outcome.P * (outcome.Reward + m.Discount*later[outcome.Next])
	}
	return value
}

func (m *MDP) fromStart(values []float64) float64 {
	total := 0.0
	for state, value := range values {
		total += m.Start[state] * value
	}
	return total
}
