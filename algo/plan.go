package algo

import (
	"cmp"
	"math"

	"github.com/Qtui/qtui/circuits/qmdp"
)

// Strategy is a way to search a policy set.
type Strategy string

// The strategies.
const (
	// Paper is Algorithm 1 as printed. So is the empty Strategy. Once its threshold nears
	// the best value, all that it marks are QPE's rare overestimates, and it amplifies those.
	Paper Strategy = "paper"
	// Reliable compares the median of several estimates, which misses only where most of
	// them do. It keeps m at most √N, and ends with a fresh estimate of the winner.
	Reliable Strategy = "reliable"
)

// MaxEstimates is the greatest k.
const MaxEstimates = qmdp.MaxEstimates

// Plan is what a problem's settings come to for its search.
type Plan struct {
	Strategy Strategy
	// Estimates is k: the search compares the median of that many estimates, each
	// on PhaseQubits qubits.
	Estimates, PhaseQubits int
	// Patience is C.
	Patience int
}

const (
	// spareQubits is t − n in the reliable search. Its estimates then lie at most ε/2
	// apart, so two policies that share one are within ε of each other.
	spareQubits = 2
	// overshoot is the chance, at worst, that one such estimate is more than ε too high.
	overshoot = 0.05
	// A search may lose δ/failureShare of its runs to too little patience. For the
	// default δ that is one in a thousand.
	failureShare = 50
	// A smaller set gets the k of this many policies, since a few that tie can
	// also hide one that leads them by little more than ε.
	minPolicies = 1024
	// leastSuccess is the chance of success that an iteration keeps to, whatever is marked,
	// once m is large enough (Lemma 2 of Boyer et al.).
	leastSuccess = 0.25
)

// Plan settles the search of a problem. It is given the problem's compiled program, and
// goes only by the number of policies and the settings.
func (p Problem) Plan(program *qmdp.Program) Plan {
	plan := Plan{Strategy: Paper, Estimates: max(p.Estimates, 1), PhaseQubits: program.PhaseQubits, Patience: p.Patience}
	if p.Strategy != Reliable {
		return plan
	}
	plan.Strategy = Reliable
	policies, delta := float64(p.Policies.Len()), cmp.Or(p.Settings.Delta, qmdp.DefaultDelta)
	if p.Estimates == 0 {
		plan.Estimates = estimatesFor(policies, delta)
	}
	// At t = n, no k tells apart policies that differ by little more than ε. Only settings that give both t and k get it.
	if p.Settings.PhaseQubits == 0 || p.Estimates == 0 {
		plan.PhaseQubits = min(program.Bits+spareQubits, MaxPhaseQubits)
	}
	if p.AutoPatience || p.Patience == 0 {
		plan.Patience = patienceFor(policies, delta, p.Growth)
	}
	return plan
}

// estimatesFor returns the least k at which overestimates weigh δ of one policy, all told.
// That is what the best policy has to stand out against.
func estimatesFor(policies, delta float64) int {
	allowed := delta / max(policies, minPolicies)
	k := 1
	for k < MaxEstimates && majorityOf(k).chance(overshoot) > allowed {
		k += 2
	}
	return k
}

// patienceFor returns how many failures in a row make it unlikely that even one better policy is left.
func patienceFor(policies, delta, growth float64) int {
	const most = 1_000_000
	allowed := delta / failureShare
	alpha := math.Asin(math.Sqrt(1 / max(policies, 2)))
	patience := 0
	for m, missed := 1.0, 1.0; missed > allowed && patience < most; patience++ {
		missed *= 1 - successChance(math.Ceil(m), alpha)
		m = min(growth*m, math.Sqrt(policies))
	}
	return max(patience, int(math.Ceil(math.Log(allowed)/math.Log(1-leastSuccess))))
}

// successChance is that of measuring a marked state after fewer than m rotations, drawn at random.
func successChance(m, alpha float64) float64 {
	return 0.5 - math.Sin(4*m*alpha)/(4*m*math.Sin(2*alpha))
}
