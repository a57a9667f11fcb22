package algo

import (
	"context"
	"math"
	"math/big"
)

// maxM bounds m, which long patience would otherwise grow without end.
const maxM = 1 << 30

// Candidate is a policy and the estimate that was measured with it.
type Candidate struct {
	Policy int
	// X is the folded x that was measured: see [Search].
	X int
}

// Iteration is one round of QPI.
type Iteration struct {
	// M bounds the number of rotations, which is drawn from 0 … ⌈M − 1⌉.
	M         float64
	Rotations int64
	// Before is the best candidate so far, whose estimate is the threshold.
	Before Candidate
	// X is the folded x measured, and Improved says whether it beat the threshold.
	X        int
	Improved bool

	// draw decides the policy measured. Most are never asked for, and in a large
	// set each takes some work.
	draw float64
}

// Run is one run of policy iteration.
type Run struct {
	// First is the initial policy with its estimate, and Best the result.
	First, Best Candidate
	Iterations  []Iteration
	// Reported is the folded x that the run gives for its result. The paper's search gives the one
	// that won. The reliable search estimates the winner afresh, since winning favours a high error.
	Reported int
}

// Measured returns the candidate that an iteration measured.
func (s *Search) Measured(it Iteration) Candidate {
	return Candidate{s.joint.policyGiven(it.X, it.draw), it.X}
}

// Iterate is Algorithm 1, with the exponential search of Boyer, Brassard, Høyer
// and Tapp. It stops after Patience failures in a row. Each number of a run
// gives a different one for the same seed, and report, if set, is told of each iteration.
func (s *Search) Iterate(ctx context.Context, seed uint64, number int, report func(Iteration)) (Run, error) {
	return s.iterate(ctx, seed, number, s.runRoom, report)
}

// iterate is [Search.Iterate] within a number of bytes.
func (s *Search) iterate(ctx context.Context, seed uint64, number int, room float64, report func(Iteration)) (run Run, err error) {
	rng := stream(seed, searching, len(s.Values), number)
	estimate := func(policy int) int { return pick(s.joint.runningSums(policy), rng.Float64()) }
	run.First = Candidate{s.problem.Initial, estimate(s.problem.Initial)}
	run.Best = run.First

	m, failures := 1.0, 0
	for failures < s.Plan.Patience && ctx.Err() == nil {
		run.Iterations, err = reserve(run.Iterations, s.Plan.Patience-failures, room)
		if err != nil {
			return run, err
		}
		it := Iteration{M: m, Rotations: rng.Int64N(int64(math.Ceil(m))), Before: run.Best, draw: rng.Float64()}
		it.X = s.measure(rng, run.Best.X, it.Rotations)
		it.Improved = it.X > run.Best.X
		if it.Improved {
			run.Best = s.Measured(it)
			m, failures = 1, 0
		} else {
			m = min(s.problem.Growth*m, s.greatestM())
			failures++
		}
		run.Iterations = append(run.Iterations, it)
		if report != nil {
			report(it)
		}
	}
	run.Reported = run.Best.X
	if s.Plan.Strategy == Reliable {
		run.Reported = estimate(run.Best.Policy)
	}
	return run, ctx.Err()
}

// greatestM is √N in the reliable search. That is enough to find one policy, and
// more rotations would only find rarer errors.
func (s *Search) greatestM() float64 {
	if s.Plan.Strategy == Reliable {
		return math.Sqrt(float64(len(s.Values)))
	}
	return maxM
}

// Succeeded reports whether a run found a policy within ε of the best in the set.
func (s *Search) Succeeded(run Run) bool { return s.Values[run.Best.Policy] >= s.Optimal-s.Epsilon }

// Overestimated reports whether a run ended on an estimate more than ε above its
// policy's value. The search amplifies such errors too, and then nothing can beat them.
func (s *Search) Overestimated(run Run) bool {
	return s.Estimate(run.Best.X) > s.Values[run.Best.Policy]+s.Epsilon
}

// Accurate reports whether the estimate that a run gives is within ε of its winner's value.
func (s *Search) Accurate(run Run) bool {
	return math.Abs(s.Estimate(run.Reported)-s.Values[run.Best.Policy]) <= s.Epsilon
}

// Useful returns the iterations up to the last improvement: all but the last C.
func (r Run) Useful() []Iteration {
	end := len(r.Iterations)
	for end > 0 && !r.Iterations[end-1].Improved {
		end--
	}
	return r.Iterations[:end]
}

// Rotations returns the number of Grover rotations in some iterations.
func Rotations(iterations []Iteration) (total int64) {
	for _, it := range iterations {
		total += it.Rotations
	}
	return total
}

// RunQSamples returns how often a run applied A or its inverse. It takes one estimate to
// begin, one for each iteration, two for each rotation, and in the reliable search one of
// the winner. Each counts as k whole QPEs, although a circuit can share their first A.
func (s *Search) RunQSamples(run Run) *big.Int {
	estimates := 1 + int64(len(run.Iterations)) + 2*Rotations(run.Iterations)
	if s.Plan.Strategy == Reliable {
		estimates++
	}
	return new(big.Int).Mul(big.NewInt(estimates), big.NewInt(int64(s.Plan.Estimates)*s.QSamples()))
}
