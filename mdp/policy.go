package mdp

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// Policy holds, for each state, the probability of each of its choices:
// policy[s][i] belongs to Choices[s][i].
type Policy [][]float64

// UniformPolicy returns the policy that favours none of a state's actions.
func (m *MDP) UniformPolicy() Policy {
	policy := make(Policy, len(m.Choices))
	for state, choices := range m.Choices {
		policy[state] = make([]float64, len(choices))
		for i := range choices {
			policy[state][i] = 1 / float64(len(choices))
		}
	}
	return policy
}

// ValidatePolicy reports whether policy is a policy of m.
func (m *MDP) ValidatePolicy(policy Policy) error {
	if len(policy) != len(m.Choices) {
		return fmt.Errorf("the policy covers %d states, and the MDP has %d", len(policy), len(m.Choices))
	}
	for state, row := range policy {
		if len(row) != len(m.Choices[state]) || !isDistribution(row) {
			return fmt.Errorf("the policy is no distribution over the actions of state %q", m.States[state])
		}
	}
	return nil
}

// PolicySet is a numbered set of policies to search. Its members are made on
// demand, so a set may be far too large to list. The zero value is empty.
type PolicySet struct {
	size    float64
	offered []int // how many choices each state has
	fill    func(row []float64, index, state int)
	// places has the place value of each state's digit, in a set of deterministic policies.
	places []float64
}

// DeterministicPolicies returns every policy that always takes the same action
// in a state. A policy's index has one digit for each state, the first state's
// being the least significant, and the digit is the choice taken.
func (m *MDP) DeterministicPolicies() PolicySet {
	places := make([]float64, len(m.Choices))
	size := 1.0
	for state, choices := range m.Choices {
		places[state] = size
		size *= float64(len(choices))
	}
	set := m.policySet(size, func(row []float64, index, state int) {
		row[digit(index, places[state], len(row))] = 1
	})
	set.places = places
	return set
}

// digit returns one digit of a number, given its place value and its base.
func digit(number int, place float64, base int) int {
	if base == 1 || place > float64(number) {
		return 0
	}
	return number / int(place) % base
}

// MixedPolicies returns the n policies of Eq. 42 for an MDP with two actions:
// policy i takes the second with probability i/(n−1) wherever both are offered.
func (m *MDP) MixedPolicies(n int) (PolicySet, error) {
	if len(m.Actions) != 2 {
		return PolicySet{}, fmt.Errorf("a number of policies needs an MDP with two actions, and this one has %d", len(m.Actions))
	}
	if n < 2 {
		return PolicySet{}, errors.New("a number of policies must be at least 2")
	}
	return m.policySet(float64(n), func(row []float64, index, _ int) {
		if len(row) == 1 {
			row[0] = 1
			return
		}
		row[1] = float64(index) / float64(n-1)
		row[0] = 1 - row[1]
	}), nil
}

// ListedPolicies returns the set of the given policies, in order.
func (m *MDP) ListedPolicies(policies ...Policy) PolicySet {
	return m.policySet(float64(len(policies)), func(row []float64, index, state int) {
		copy(row, policies[index][state])
	})
}

func (m *MDP) policySet(size float64, fill func(row []float64, index, state int)) PolicySet {
	offered := make([]int, len(m.Choices))
	for state, choices := range m.Choices {
		offered[state] = len(choices)
	}
	return PolicySet{size: size, offered: offered, fill: fill}
}

// Size returns the number of policies. It may be too large for an int, or +Inf.
func (s PolicySet) Size() float64 { return s.size }

// Count returns the number of policies as text, however large it is.
func (s PolicySet) Count() string {
	if s.size < 1e15 {
		return strconv.FormatFloat(s.size, 'f', 0, 64)
	}
	digits := 0.0
	for _, choices := range s.offered {
		digits += math.Log10(float64(choices))
	}
	return fmt.Sprintf("about 10^%.0f", digits)
}

// Len returns the number of policies, or math.MaxInt32 if there are more.
func (s PolicySet) Len() int { return int(min(s.size, math.MaxInt32)) }

// Row returns what policy index does in state. It reuses dst if it can.
func (s PolicySet) Row(dst []float64, index, state int) []float64 {
	dst = append(dst[:0], make([]float64, s.offered[state])...)
	s.fill(dst, index, state)
	return dst
}

// Representative returns a policy that does the same as policy index in some distinct
// states. Deterministic policies that agree there all get the same one, the first of
// them. In any other set, each policy represents itself.
func (s PolicySet) Representative(index int, states []int) int {
	if s.places == nil {
		return index
	}
	first := 0
	for _, state := range states {
		if choice := digit(index, s.places[state], s.offered[state]); choice > 0 {
			first += choice * int(s.places[state])
		}
	}
	return first
}

// Policy returns the policy with the given index. It reuses dst, which is nil
// or a policy of the same MDP.
func (s PolicySet) Policy(dst Policy, index int) Policy {
	if dst == nil {
		dst = make(Policy, len(s.offered))
	}
	for state := range dst {
		dst[state] = s.Row(dst[state], index, state)
	}
	return dst
}
