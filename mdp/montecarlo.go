package mdp

import "math/rand/v2"

// Sampler plays episodes of one policy. It is safe for concurrent use.
type Sampler struct {
	mdp    *MDP
	policy Policy
	starts []Outcome
}

// Sampler returns the classical baseline for a policy: playing it, and averaging.
func (m *MDP) Sampler(policy Policy) Sampler {
	s := Sampler{mdp: m, policy: policy}
	for state, p := range m.Start {
		if p > 0 {
			s.starts = append(s.starts, Outcome{Next: state, P: p})
		}
	}
	return s
}

// Episode plays one episode and returns its return.
func (s Sampler) Episode(rng *rand.Rand) float64 {
	total, weight, state := 0.0, 1.0, drawOutcome(rng, s.starts).Next
	for step := 0; step < s.mdp.Horizon && !s.mdp.IsTerminal(state); step++ {
		choice, rest := 0, rng.Float64()
		for i, p := range s.policy[state] {
			if p > 0 && rest >= 0 {
				choice, rest = i, rest-p
			}
		}
		outcome := drawOutcome(rng, s.mdp.Choices[state][choice].Outcomes)
		total += weight * outcome.Reward
		weight, state = weight*s.mdp.Discount, outcome.Next
	}
	return total
}

func drawOutcome(rng *rand.Rand, outcomes []Outcome) Outcome {
	last := len(outcomes) - 1
	if last > 0 {
		rest := rng.Float64()
		for _, outcome := range outcomes[:last] {
			rest -= outcome.P
			if rest < 0 {
				return outcome
			}
		}
	}
	return outcomes[last]
}
