package mdp

import "math"

// Payoff is what a reward received in a step adds to the return. Steps count
// from 1.
type Payoff func(step int, reward float64) float64

// Discounted returns the MDP's own payoff, Discount^(step−1) · reward.
func (m *MDP) Discounted() Payoff {
	weights := make([]float64, m.Horizon+1)
	for step := 1; step <= m.Horizon; step++ {
		weights[step] = math.Pow(m.Discount, float64(step-1))
	}
	return func(step int, reward float64) float64 { return weights[step] * reward }
}

// Value returns the exact expected return of policy.
func (m *MDP) Value(policy Policy) float64 { return m.Expected(policy, m.Discounted()) }

// Expected returns the expected sum of payoffs under policy, in time
// proportional to the table's size times the horizon.
func (m *MDP) Expected(policy Policy, payoff Payoff) float64 {
	total := 0.0
	for state, value := range m.StateValues(policy, payoff) {
		total += m.Start[state] * value
	}
	return total
}

// StateValues returns the expected sum of payoffs from each state, with the
// whole horizon still ahead.
func (m *MDP) StateValues(policy Policy, payoff Payoff) []float64 {
	return m.backward(func(step, state int, later []float64) float64 {
		value := 0.0
		for i, choice := range m.Choices[state] {
			if p := policy[state][i]; p > 0 {
				for _, outcome := range choice.Outcomes {
					value += p * outcome.P * (payoff(step, outcome.Reward) + later[outcome.Next])
				}
			}
		}
		return value
	})
}

// Range returns the least and the greatest sum of payoffs of any trajectory
// under any actions.
func (m *MDP) Range(payoff Payoff) (low, high float64) {
	greatest := func(sign float64) float64 {
		values := m.backward(func(step, state int, later []float64) float64 {
			value := math.Inf(-1)
			for _, choice := range m.Choices[state] {
				for _, outcome := range choice.Outcomes {
					value = max(value, sign*payoff(step, outcome.Reward)+later[outcome.Next])
				}
			}
			return value
		})
		best := math.Inf(-1)
		for state, value := range values {
			if m.Start[state] > 0 {
				best = max(best, value)
			}
		}
		return best
	}
	return 0 - greatest(-1), greatest(1) // 0 − x, unlike −x, is never −0
}

// Trajectories returns how many trajectories have a probability above zero
// under policy. The count may be +Inf.
func (m *MDP) Trajectories(policy Policy) float64 {
	counts := m.backward(func(step, state int, later []float64) float64 {
		count := 0.0
		for i, choice := range m.Choices[state] {
			for _, outcome := range choice.Outcomes {
				switch {
				case policy[state][i] == 0:
				case step == m.Horizon:
					count++
				default:
					count += later[outcome.Next]
				}
			}
		}
		return count
	})
	total := 0.0
	for state, count := range counts {
		if m.Start[state] > 0 {
			total += count
		}
	}
	return total
}

// backward runs a dynamic program from the last step to the first. Each
// state's number comes from those of the step after, which begin as zeros.
func (m *MDP) backward(rule func(step, state int, later []float64) float64) []float64 {
	now, later := make([]float64, len(m.States)), make([]float64, len(m.States))
	for step := m.Horizon; step >= 1; step-- {
		for state := range now {
			now[state] = rule(step, state, later)
		}
		now, later = later, now
	}
	return later
}
