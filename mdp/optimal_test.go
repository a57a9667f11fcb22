package mdp

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

// valueTolerance covers the rounding of a short dynamic program.
const valueTolerance = 1e-9

// randomMDP has up to four states, each with up to three actions of one or two outcomes.
func randomMDP(random *rand.Rand, horizon int, discount float64) *MDP {
	states := 1 + random.IntN(4)
	m := &MDP{Actions: []string{"a", "b", "c"}, Start: make([]float64, states), Horizon: horizon, Discount: discount}
	m.Start[0] = 1
	outcome := func(p float64) Outcome { return Outcome{Next: random.IntN(states), Reward: random.NormFloat64(), P: p} }
	for state := range states {
		var choices []Choice
		for action := range 1 + random.IntN(3) {
			outcomes := []Outcome{outcome(1)}
			if random.IntN(2) == 0 {
				outcomes = []Outcome{outcome(0.3), outcome(0.7)}
			}
			choices = append(choices, Choice{Action: action, Outcomes: outcomes})
		}
		m.States = append(m.States, strconv.Itoa(state))
		m.Choices = append(m.Choices, choices)
	}
	return m
}

// expectimax searches the whole tree, and returns the best value and the first choice toward it.
func expectimax(m *MDP, state, steps int) (best float64, choice int) {
	if steps == 0 {
		return 0, 0
	}
	best = math.Inf(-1)
	for i, c := range m.Choices[state] {
		value := 0.0
		for _, o := range c.Outcomes {
			later, _ := expectimax(m, o.Next, steps-1)
			value += o.P * (o.Reward + m.Discount*later)
		}
		if value > best {
			best, choice = value, i
		}
	}
	return best, choice
}

func bestStationary(m *MDP) float64 {
	set, best := m.DeterministicPolicies(), math.Inf(-1)
	for index := range set.Len() {
		best = max(best, m.Value(set.Policy(nil, index)))
	}
	return best
}

func TestOptimalPolicyOverAShortHorizon(t *testing.T) {
	const trials = 1000
	random, found := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range trials {
		m := randomMDP(random, 1+trial%6, []float64{1, 0.9, 0.5, 1, 0}[trial%5])
		policy, optimum := m.OptimalPolicy()
		if err := m.ValidatePolicy(policy); err != nil {
			t.Fatal(err)
		}
		if want, _ := expectimax(m, 0, m.Horizon); !(math.Abs(optimum-want) <= valueTolerance) {
			t.Fatalf("trial %d: the optimum is %g, want %g", trial, optimum, want)
		}
		value, best := m.Value(policy), bestStationary(m)
		for steps := 1; steps <= m.Horizon; steps++ {
			suggested := make(rule, len(m.States))
			for state := range suggested {
				_, choice := expectimax(m, state, steps)
				suggested[state] = int32(choice)
			}
			if other := m.ruleValue(suggested); !(value >= other-valueTolerance) {
				t.Fatalf("trial %d: the value is %g, and the rule for %d steps has %g", trial, value, steps, other)
			}
		}
		if value >= best-valueTolerance {
			found++
		} else if best >= optimum-valueTolerance {
			t.Errorf("trial %d: the value is %g, and a stationary policy reaches the optimum of %g", trial, value, optimum)
		}
	}
	t.Logf("the best stationary policy was found in %d of %d MDPs", found, trials)
	if found < trials*98/100 {
		t.Error("that is under 98%")
	}
}

func TestOptimalPolicyIsTheBestOverALongDiscountedHorizon(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 100 {
		m := randomMDP(random, 150, 0.8)
		policy, optimum := m.OptimalPolicy()
		value, best := m.Value(policy), bestStationary(m)
		if !(math.Abs(value-best) <= valueTolerance && math.Abs(optimum-best) <= valueTolerance) {
			t.Errorf("trial %d: the value is %g and the optimum %g, want %g", trial, value, optimum, best)
		}
	}
}

func TestOptimalPolicyDoesNotDawdleInATie(t *testing.T) {
	m := &MDP{States: []string{"0", "1", "2", "goal"}, Actions: []string{"wait", "go"}, Horizon: 50, Discount: 1}
	m.Start = []float64{0, 1, 0, 0}
	for state, reward := range []float64{0, 0, 1} {
		m.Choices = append(m.Choices, []Choice{{0, []Outcome{{state, 0, 1}}}, {1, []Outcome{{state + 1, reward, 1}}}})
	}
	m.Choices = append(m.Choices, Stay(3))
	policy, _ := m.OptimalPolicy()
	for state := range 3 {
		if policy[state][1] != 1 {
			t.Errorf("state %d waits", state)
		}
	}
}
