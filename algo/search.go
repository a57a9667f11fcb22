package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/sim"
)

// MaxPolicies is the largest policy set that can be searched. Each policy may cost
// a dynamic program and 2^t probabilities, and this many take up to about a minute.
const MaxPolicies = 1 << 22

// Search is ψ = A_QPI|0⟩, kept as its joint distribution of policy and estimate.
// That is all QPI needs: a rotation scales every marked probability by one factor
// and every unmarked one by another. A Search is safe for concurrent use.
//
// Here an estimate is the median of the plan's k, and its x is folded: it runs from
// 0 to 2^(t−1), and the estimate rises with it.
type Search struct {
	// Precision has the t of the search's own estimates.
	qmdp.Precision
	Plan Plan
	// Values has each policy's exact value, and Optimal is the greatest.
	Values  []float64
	Optimal float64
	// Method is the one used, and Engine that of the state if there was one. A state
	// has one phase register, from whose distribution that of the median follows.
	Method Method
	Engine sim.Engine

	problem Problem
	joint   *joint
	// totals has the running sums of P(x) over all policies.
	totals []float64
	// workers is how many goroutines the budget allows, and runRoom the bytes that it leaves for runs.
	workers int
	runRoom float64
}

// NewSearch prepares the search of a problem's policy set. If that might pass
// the memory budget, it fails at once with an error that wraps [sim.ErrMemory].
func NewSearch(ctx context.Context, program *qmdp.Program, p Problem, options Options) (*Search, error) {
	return newSearch(ctx, program, p, options, 0)
}

// newSearch leaves some bytes of the budget to its caller.
func newSearch(ctx context.Context, program *qmdp.Program, p Problem, options Options, beside float64) (*Search, error) {
	if err := p.ValidateSearch(); err != nil {
		return nil, err
	}
	if err := options.affordSearch(program, p, beside); err != nil {
		return nil, err
	}
	plan := p.Plan(program)
	program = program.WithMedian(1, plan.PhaseQubits)
	s := &Search{Precision: program.Precision, Plan: plan, problem: p, Method: ClosedForm}

	// The state comes first, since it may be refused.
	both, err := s.simulate(ctx, program, options)
	if err != nil {
		return nil, err
	}
	begun := 0.0
	if both != nil {
		begun = simulatingShare
	}
	middle := (begun + 1) / 2
	policies, allowance := p.Policies.Len(), options.allowance()-beside
	s.workers = footprintOf(program, plan, policies, policies).workers(allowance)
	values, err := policyValues(ctx, program, p.Policies, s.workers, options.stage(begun, middle))
	if err != nil {
		return nil, err
	}
	s.Values = make([]float64, len(values))
	for policy, value := range values {
		s.Values[policy] = value.exact
	}
	s.Optimal = slices.Max(s.Values)

	ranked := newRanking(values)
	needs := footprintOf(program, plan, policies, ranked.groups())
	var single estimator
	if both != nil {
		needs.held += floatBytes * float64(ranked.groups()*foldedWidth(plan.PhaseQubits))
		single = newSimulated(both, s.Precision, ranked)
	} else {
		single = newFormula(s.Precision, ranked, values)
	}
	s.joint, err = newJoint(ctx, ranked, single, plan, s.workers, options.stage(middle, 1))
	if err != nil {
		return nil, err
	}
	s.totals = accumulate(s.joint.totals())

	spare := max(allowance-needs.held-needs.run-float64(s.workers)*needs.worker, 0)
	cache := s.joint.cacheColumns(spare / 2)
	s.runRoom = needs.run + spare - cache
	return s, nil
}

// ValidateSearch reports at once what would keep [NewSearch] from starting.
func (p Problem) ValidateSearch() error {
	switch size := p.Policies.Size(); {
	case size > MaxPolicies:
		return fmt.Errorf("the policy set has %s policies, and the limit is %d; "+
			"set iteration.policies to a list of policies, or use fewer states or actions", p.Policies.Count(), MaxPolicies)
	case p.Initial < 0 || float64(p.Initial) >= size:
		return fmt.Errorf("the initial policy is number %d, and the set has %s", p.Initial, p.Policies.Count())
	case p.Strategy != "" && p.Strategy != Paper && p.Strategy != Reliable:
		return fmt.Errorf("there is no search %q", p.Strategy)
	case p.Estimates < 0 || p.Estimates > MaxEstimates || p.Estimates > 0 && p.Estimates%2 == 0:
		return fmt.Errorf("a median of %d estimates was asked for, and their number must be odd and at most %d", p.Estimates, MaxEstimates)
	case p.Patience < 0 || p.Patience == 0 && p.Strategy != Reliable || !(p.Growth >= 1):
		return errors.New("the patience and λ must be at least 1")
	}
	return nil
}

// simulatingShare is the part of a search's preparation that is put down to its state, if it has one.
const simulatingShare = 0.9

// simulate runs A_QPI, and returns the probabilities of its phase and policy registers
// together, or nil where the closed form is to be used instead.
func (s *Search) simulate(ctx context.Context, program *qmdp.Program, options Options) ([]float64, error) {
	policies := s.problem.Policies
	tooLarge := policies.Len() > qmdp.MaxCircuitPolicies || policies.Len() > 1<<(sim.MaxTableQubits-s.PhaseQubits)
	if options.Method == ClosedForm || tooLarge && options.Method != OnState {
		return nil, nil
	}
	if tooLarge {
		return nil, fmt.Errorf("%d policies on %d phase qubits are too many for a state, "+
			"which takes up to %d policies and 2^%d pairs of policy and phase; use the closed form",
			policies.Len(), s.PhaseQubits, qmdp.MaxCircuitPolicies, sim.MaxTableQubits)
	}
	circuit, err := program.SearchCircuit(policies)
	if err != nil {
		return nil, err
	}
	options.Progress = options.stage(0, simulatingShare).set
	registers, _ := circuit.Register("phase")
	registers.Size = circuit.Qubits() - registers.First // the policy register comes next, and last
	both, engine, err := options.marginal(ctx, circuit, registers.Span)
	if both != nil {
		s.Method, s.Engine = OnState, engine
	}
	return both, err
}

// Ranked returns the policy at a place in the order from worst to best.
func (s *Search) Ranked(place int) int { return int(s.joint.policies[place]) }

// Angle returns α, where sin²α is the probability of an estimate above that of x.
func (s *Search) Angle(x int) float64 {
	return math.Atan2(math.Sqrt(s.totals[len(s.totals)-1]-s.totals[x]), math.Sqrt(s.totals[x]))
}

// Marked returns the probability of an estimate above that of x, after some rotations.
func (s *Search) Marked(x int, rotations int64) float64 {
	return math.Pow(math.Sin(float64(2*rotations+1)*s.Angle(x)), 2)
}

// measure is QPI: some rotations above the estimate of threshold, and then a
// measurement of the phase register.
func (s *Search) measure(rng *rand.Rand, threshold int, rotations int64) (x int) {
	marked, uniform := rng.Float64() < s.Marked(threshold, rotations), rng.Float64()
	if !marked {
		return pick(s.totals[:threshold+1], uniform)
	}
	below := s.totals[threshold] / s.totals[len(s.totals)-1]
	return max(pick(s.totals, below+uniform*(1-below)), threshold+1)
}
