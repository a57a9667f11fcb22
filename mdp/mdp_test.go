package mdp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
)

const tolerance = 1e-9

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s = %.12g, want %.12g within %.2g", what, got, want, within)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// randomMDPs runs a seeded property on MDPs whose trajectories are few enough to list.
func randomMDPs(t *testing.T, count uint64, property func(*rand.Rand, *mdp.MDP, mdp.Policy)) {
	for seed := range count {
		rng := rand.New(rand.NewPCG(seed, 2))
		m := mdptest.Random(rng, 1+rng.IntN(3), 1+rng.IntN(3), 1+rng.IntN(3))
		property(rng, m, mdptest.Policy(rng, m))
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestDynamicProgrammingEqualsListingTrajectories(t *testing.T) {
	randomMDPs(t, 100, func(_ *rand.Rand, m *mdp.MDP, policy mdp.Policy) {
		value, square := 0.0, 0.0
		trajectories := mdptest.Trajectories(m, policy)
		first := mdp.Step{States: make([]float64, len(m.States))}
		for _, trajectory := range trajectories {
			value += trajectory.P * trajectory.Return
			square += trajectory.P * trajectory.Return * trajectory.Return
			first.States[trajectory.States[1]] += trajectory.P
		}
		near(t, "value", m.Value(policy), value, tolerance)
		near(t, "trajectories", m.Trajectories(policy), float64(len(trajectories)), 0)
		near(t, "P(s1 = 0)", m.Advance(policy, m.Start).States[0], first.States[0], tolerance)
		for _, r := range must(m.Returns(policy, m.Discounted())) {
			square -= r.P * r.Value * r.Value
		}
		near(t, "second moment's error", square, 0, tolerance)

		low, high := math.Inf(1), math.Inf(-1)
		for _, trajectory := range mdptest.Trajectories(m, m.UniformPolicy()) {
			low, high = min(low, trajectory.Return), max(high, trajectory.Return)
		}
		gotLow, gotHigh := m.Range(m.Discounted())
		near(t, "least return", gotLow, low, tolerance)
		near(t, "greatest return", gotHigh, high, tolerance)
	})
}

func TestEpisodesHaveTheReturnsOfTheTrajectories(t *testing.T) {
	const episodes = 4000
	randomMDPs(t, 50, func(rng *rand.Rand, m *mdp.MDP, policy mdp.Policy) {
		rounded := func(value float64) float64 { return math.Round(value * 1e6) }
		want, got := map[float64]float64{}, map[float64]float64{}
		for _, trajectory := range mdptest.Trajectories(m, policy) {
			want[rounded(trajectory.Return)] += trajectory.P
		}
		sampler := m.Sampler(policy)
		for range episodes {
			value := rounded(sampler.Episode(rng))
			if want[value] == 0 {
				t.Fatalf("no trajectory has the return %g", value/1e6)
			}
			got[value] += 1.0 / episodes
		}
		for value, p := range want {
			fiveErrors := 5 * math.Sqrt(p/episodes)
			near(t, fmt.Sprint("the share of ", value/1e6), got[value], p, fiveErrors+1.0/episodes)
		}
	})
}

func TestDeterministicPoliciesAreEachListedOnce(t *testing.T) {
	randomMDPs(t, 50, func(_ *rand.Rand, m *mdp.MDP, _ mdp.Policy) {
		want := 1
		for _, choices := range m.Choices {
			want *= len(choices)
		}
		set, seen := m.DeterministicPolicies(), map[string]bool{}
		for index := range set.Len() {
			policy := set.Policy(nil, index)
			if err := m.ValidatePolicy(policy); err != nil || strings.Contains(fmt.Sprint(policy), ".") {
				t.Errorf("policy %d is %v: %v", index, policy, err)
			}
			seen[fmt.Sprint(policy)] = true

			last := len(m.States) - 1
			representative := set.Representative(index, []int{last})
			if representative > index || fmt.Sprint(set.Row(nil, representative, last)) != fmt.Sprint(policy[last]) {
				t.Errorf("policy %d is represented by %d", index, representative)
			}
		}
		if set.Len() != want || len(seen) != want {
			t.Errorf("%d of %d policies differ, want %d", len(seen), set.Len(), want)
		}
	})
}

func TestMixedPoliciesFollowEquation42(t *testing.T) {
	m := mdptest.Bandit(1, 0, 1)
	set := must(m.MixedPolicies(5))
	for index, want := range []float64{0, 0.25, 0.5, 0.75, 1} {
		near(t, "value", m.Value(set.Policy(nil, index)), want, tolerance)
	}
}

func TestValidateNamesTheBrokenRule(t *testing.T) {
	for want, spoil := range map[string]func(*mdp.MDP){
		"horizon":             func(m *mdp.MDP) { m.Horizon = 0 },
		"discount":            func(m *mdp.MDP) { m.Discount = math.NaN() },
		"start probabilities": func(m *mdp.MDP) { m.Start[0] = math.NaN() },
		"offers no action":    func(m *mdp.MDP) { m.Choices[0] = nil },
		"out of order":        func(m *mdp.MDP) { m.Choices[0][1].Action = 0 },
		"Next:1":              func(m *mdp.MDP) { m.Choices[0][0].Outcomes[0].Next = 1 },
		"Reward:+Inf":         func(m *mdp.MDP) { m.Choices[0][0].Outcomes[0].Reward = math.Inf(1) },
		"do not sum to 1":     func(m *mdp.MDP) { m.Choices[0][0].Outcomes[0].P = math.NaN() },
	} {
		m := mdptest.Bandit(2, 0.5, 0.5)
		spoil(m)
		if err := m.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}
