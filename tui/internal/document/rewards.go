package document

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/Qtui/qtui/mdp"
)

// paidReward is a reward, and a row of the table that pays it.
type paidReward struct {
	amount              float64
	state, action, next int
	// others counts further rows that pay the same.
	others int
}

func (r paidReward) describe(world *mdp.MDP) string {
	text := fmt.Sprintf("the reward %s of action %q", number(r.amount), world.Actions[r.action])
	if len(world.States) > 1 {
		text += fmt.Sprintf(" from state %q to %q", world.States[r.state], world.States[r.next])
	}
	if r.others > 0 {
		text += " and of " + english.Plural(r.others, "other row", "")
	}
	return text
}

// rewardsMet lists the rows that a policy can meet within the horizon, the earliest first.
func rewardsMet(world *mdp.MDP, policy mdp.Policy) (met []paidReward) {
	var frontier []int
	seen := make([]bool, len(world.States))
	for state, p := range world.Start {
		if p > 0 {
			frontier, seen[state] = append(frontier, state), true
		}
	}
	for step := 0; step < world.Horizon && len(frontier) > 0; step++ {
		var reached []int
		for _, state := range frontier {
			for i, choice := range world.Choices[state] {
				if policy[state][i] == 0 {
					continue
				}
				for _, outcome := range choice.Outcomes {
					met = append(met, paidReward{amount: outcome.Reward, state: state, action: choice.Action, next: outcome.Next})
					if !seen[outcome.Next] {
						reached, seen[outcome.Next] = append(reached, outcome.Next), true
					}
				}
			}
		}
		frontier = reached
	}
	return met
}

// moments describe the return G of a policy.
type moments struct {
	// mean is E[G] and square is E[G²].
	mean, square float64
	// unsigned is the mean with every reward counted as a gain.
	unsigned float64
}

// add adds, with probability p, a reward followed by a discounted later return.
func (m *moments) add(p, reward, discount float64, later moments) {
	rest := discount * later.mean
	m.mean += p * (reward + rest)
	m.square += p * (reward*reward + 2*reward*rest + discount*discount*later.square)
	m.unsigned += p * (math.Abs(reward) + discount*later.unsigned)
}

// momentsOf finds the moments of a policy's return by dynamic programming.
func momentsOf(world *mdp.MDP, policy mdp.Policy) (total moments) {
	now, later := make([]moments, len(world.States)), make([]moments, len(world.States))
	for range world.Horizon {
		clear(now)
		for state, choices := range world.Choices {
			for i, chance := range policy[state] {
				if chance == 0 {
					continue
				}
				for _, outcome := range choices[i].Outcomes {
					now[state].add(chance*outcome.P, outcome.Reward, world.Discount, later[outcome.Next])
				}
			}
		}
		now, later = later, now
	}
	for state, p := range world.Start {
		total.add(p, 0, 1, later[state])
	}
	return total
}

// smallestReward returns the least size, above 0, of a reward that any policy can meet, or 0 if there is none.
func smallestReward(world *mdp.MDP) (smallest float64) {
	for _, r := range rewardsMet(world, world.UniformPolicy()) {
		if size := math.Abs(r.amount); size > 0 && (smallest == 0 || size < smallest) {
			smallest = size
		}
	}
	return smallest
}

// withRewardsWithin returns a copy of an MDP whose rewards are cut off at ±limit.
func withRewardsWithin(world *mdp.MDP, limit float64) *mdp.MDP {
	limited := *world
	limited.Choices = slices.Clone(world.Choices)
	for state := range limited.Choices {
		choices := slices.Clone(world.Choices[state])
		for i := range choices {
			outcomes := slices.Clone(choices[i].Outcomes)
			for j := range outcomes {
				outcomes[j].Reward = min(max(outcomes[j].Reward, -limit), limit)
			}
			choices[i].Outcomes = outcomes
		}
		limited.Choices[state] = choices
	}
	return &limited
}
