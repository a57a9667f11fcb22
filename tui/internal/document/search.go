package document

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/source"
)

// SearchProblem returns the scenario's problem for policy iteration, whose search is
// the reliable one unless the scenario names another.
func (d *Document) SearchProblem() algo.Problem {
	problem := d.Scenario.Problem
	problem.Strategy = cmp.Or(problem.Strategy, algo.Reliable)
	return problem
}

// searchProgram returns the program that builds a_qpi and q_qpi. They follow the
// search's plan only where the scenario sets k, since few states hold the k that it would choose.
func (d *Document) searchProgram() *qmdp.Program {
	problem := d.SearchProblem()
	if problem.Estimates == 0 {
		return d.Program
	}
	plan := problem.Plan(d.Program)
	return d.Program.WithMedian(plan.Estimates, plan.PhaseQubits)
}

// WithSearch returns the document with another search and k. A k of 0 is the search's default.
func (d *Document) WithSearch(strategy algo.Strategy, estimates int) *Document {
	scenario, other := *d.Scenario, *d
	scenario.Problem.Strategy, scenario.Problem.Estimates = strategy, estimates
	other.Scenario = &scenario
	return &other
}

// WithWinner returns the document with one policy of its set in place of its own. The
// file's assertions are left out, since they were made of another policy.
func (d *Document) WithWinner(policy int) *Document {
	other := d.Varied(d.Scenario.Problem.Policies.Policy(nil, policy), d.Program.PhaseQubits)
	other.Scenario.Assertions = nil
	other.Title = fmt.Sprintf("Policy %d of %s", policy, d.Title)
	return other
}

// Acting reports, for each state, whether a policy can come to act there. What it
// would do elsewhere has no effect on its value.
func Acting(world *mdp.MDP, policy mdp.Policy) []bool {
	acting := make([]bool, len(world.States))
	var frontier []int
	arrive := func(state int) {
		if !acting[state] {
			acting[state] = true
			frontier = append(frontier, state)
		}
	}
	for state, chance := range world.Start {
		if chance > 0 {
			arrive(state)
		}
	}
	for step := 1; step < world.Horizon && len(frontier) > 0; step++ {
		from := frontier
		frontier = nil
		for _, state := range from {
			for i, choice := range world.Choices[state] {
				for _, outcome := range choice.Outcomes {
					if policy[state][i] > 0 {
						arrive(outcome.Next)
					}
				}
			}
		}
	}
	return acting
}

// DescribeActions spells out what a policy does in a state, given its chance of each choice there.
func DescribeActions(world *mdp.MDP, state int, chances []float64) string {
	var parts []string
	for i, chance := range chances {
		name := source.Printable(world.Actions[world.Choices[state][i].Action])
		if chance == 1 {
			parts = append(parts, name)
		} else if chance > 0 {
			parts = append(parts, fmt.Sprintf("%s %.6g%%", name, 100*chance))
		}
	}
	return strings.Join(parts, ", ")
}
