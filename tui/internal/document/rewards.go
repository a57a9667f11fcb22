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

// rewardScale is the size of what a policy collects: the expected sum of its discounted rewards,
// each without its sign. For a policy that collects nothing it is the smallest reward that another
// could, and 0 if there is none.
func rewardScale(world *mdp.MDP, policy mdp.Policy) float64 {
	discounted := world.Discounted()
	scale := world.Expected(policy, func(step int, reward float64) float64 { return math.Abs(discounted(step, reward)) })
	if scale > 0 {
		return scale
	}
	for _, r := range rewardsMet(world, world.UniformPolicy()) {
		if size := math.Abs(r.amount); size > 0 && (scale == 0 || size < scale) {
			scale = size
		}
	}
	return scale
}

// rewardSpread is the root of the expected sum of squared discounted rewards. It exceeds the scale
// where a policy wins a large reward now and then, and a small value is then an answer in itself.
func rewardSpread(world *mdp.MDP, policy mdp.Policy) float64 {
	discounted := world.Discounted()
	return math.Sqrt(world.Expected(policy, func(step int, reward float64) float64 {
		paid := discounted(step, reward)
		return paid * paid
	}))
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
