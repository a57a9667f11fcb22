// Package mdp holds finite Markov decision processes and their classical
// answers: exact values and distributions by dynamic programming, and Monte
// Carlo estimates.
//
// An episode starts in a state drawn from [MDP.Start] and lasts exactly
// [MDP.Horizon] steps. In each step a [Policy] picks one of the state's
// [Choice] values, and the environment picks one of that choice's [Outcome]
// values. The return is the sum of Discount^(h-1) times the reward of step h,
// and a policy's value is its expected return.
package mdp

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// MDP is a finite Markov decision process with a finite horizon. States and
// actions are numbered by their place in States and Actions.
type MDP struct {
	States  []string
	Actions []string
	// Choices lists what each state offers, by increasing action. Every state
	// offers something: a terminal state offers [Stay].
	Choices [][]Choice
	// Terminal marks the states that end an episode. It may be nil.
	Terminal []bool
	// Start is the probability of beginning in each state.
	Start    []float64
	Horizon  int
	Discount float64
	// Grid is the map of a grid world, and nil for any other MDP.
	Grid *Grid
}

// Choice is an action on offer in a state, and what may follow from it.
type Choice struct {
	Action   int
	Outcomes []Outcome
}

// Outcome is one way a step can end. P is above zero, and no two outcomes of a
// choice have both the same Next and the same Reward.
type Outcome struct {
	Next   int
	Reward float64
	P      float64
}

// Stay returns the choices of a terminal state: action 0, which keeps the
// agent there and pays nothing.
func Stay(state int) []Choice {
	return []Choice{{Outcomes: []Outcome{{Next: state, P: 1}}}}
}

// IsTerminal reports whether state ends an episode.
func (m *MDP) IsTerminal(state int) bool {
	return state < len(m.Terminal) && m.Terminal[state]
}

// Size returns the number of outcomes in the transition table.
func (m *MDP) Size() int {
	size := 0
	for _, choices := range m.Choices {
		for _, choice := range choices {
			size += len(choice.Outcomes)
		}
	}
	return size
}

// Rewards returns the distinct rewards of the table in increasing order.
func (m *MDP) Rewards() []float64 {
	var rewards []float64
	for _, choices := range m.Choices {
		for _, choice := range choices {
			for _, outcome := range choice.Outcomes {
				rewards = append(rewards, outcome.Reward)
			}
		}
	}
	slices.Sort(rewards)
	return slices.Compact(rewards)
}

// Validate reports the first way in which m breaks the rules of its fields.
// The other methods assume a valid MDP.
func (m *MDP) Validate() error {
	switch {
	case len(m.States) == 0 || len(m.Actions) == 0:
		return errors.New("an MDP needs at least one state and one action")
	case len(m.Choices) != len(m.States) || len(m.Start) != len(m.States):
		return errors.New("an MDP needs choices and a start probability for each state")
	case m.Horizon < 1:
		return fmt.Errorf("the horizon is %d, and must be at least 1", m.Horizon)
	case !(m.Discount >= 0 && m.Discount <= 1):
		return fmt.Errorf("the discount is %g, and must lie between 0 and 1", m.Discount)
	case !isDistribution(m.Start):
		return errors.New("the start probabilities do not sum to 1")
	}
	for state, choices := range m.Choices {
		if err := m.validateChoices(choices); err != nil {
			return fmt.Errorf("state %q %w", m.States[state], err)
		}
	}
	return nil
}

func (m *MDP) validateChoices(choices []Choice) error {
	if len(choices) == 0 {
		return errors.New("offers no action")
	}
	previous := -1
	for _, choice := range choices {
		if choice.Action <= previous || choice.Action >= len(m.Actions) {
			return fmt.Errorf("offers action %d, which is unknown or out of order", choice.Action)
		}
		previous = choice.Action
		chances := make([]float64, len(choice.Outcomes))
		for i, outcome := range choice.Outcomes {
			finite := !math.IsNaN(outcome.Reward) && !math.IsInf(outcome.Reward, 0)
			if outcome.Next < 0 || outcome.Next >= len(m.States) || !finite || outcome.P <= 0 {
				return fmt.Errorf("has the impossible outcome %+v", outcome)
			}
			chances[i] = outcome.P
		}
		if !isDistribution(chances) {
			return fmt.Errorf("has probabilities for %q that do not sum to 1", m.Actions[choice.Action])
		}
	}
	return nil
}

func isDistribution(chances []float64) bool {
	sum := 0.0
	for _, p := range chances {
		if p < 0 {
			return false
		}
		sum += p
	}
	return math.Abs(sum-1) < 1e-9
}
