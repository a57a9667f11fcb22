package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/sim"
)

// MaxPolicies is the largest policy set that can be searched. Each policy costs
// a dynamic program and 2^t probabilities, and this many take about a minute.
const MaxPolicies = 1 << 22

// Search is ψ = A_QPI|0⟩, kept as its joint distribution of policy and estimate.
// That is all QPI needs: a rotation scales every marked probability by one factor
// and every unmarked one by another. A Search is safe for concurrent use.
//
// Here an x is folded: it runs from 0 to 2^(t−1), and its estimate rises with it.
type Search struct {
	qmdp.Precision
	// Values has each policy's exact value, and Optimal is the greatest.
	Values  []float64
	Optimal float64
	// Method is the one used, and Engine that of the state if there was one.
	Method Method
	Engine sim.Engine

	problem Problem
	joint   joint
	// totals has the running sums of P(x) over all policies.
	totals []float64
}

// NewSearch prepares the search of a problem's policy set.
func NewSearch(ctx context.Context, program *qmdp.Program, p Problem, options Options) (*Search, error) {
	if err := p.ValidateSearch(); err != nil {
		return nil, err
	}
	s := &Search{Precision: program.Precision, problem: p, Method: ClosedForm}
	var encoded []float64
	var err error
	if s.Values, encoded, err = policyValues(ctx, program, p.Policies, options); err != nil {
		return nil, err
	}
	s.Optimal = slices.Max(s.Values)

	if s.joint, err = s.simulate(ctx, program, options); s.joint == nil && err == nil {
		s.joint, err = newFormula(ctx, s.Precision, encoded)
	}
	if err != nil {
		return nil, err
	}
	s.totals = make([]float64, 1<<(s.PhaseQubits-1)+1)
	var done atomic.Int64
	err = inParallel(ctx, len(s.totals), func(from, to int) error {
		for x := from; x < to && ctx.Err() == nil; x++ {
			s.totals[x] = s.joint.total(x)
		}
		options.progress(int(done.Add(int64(to-from))), len(s.totals))
		return nil
	})
	accumulate(s.totals)
	return s, err
}

// ValidateSearch reports at once what would keep [NewSearch] from starting.
func (p Problem) ValidateSearch() error {
	switch size := p.Policies.Size(); {
	case size > MaxPolicies:
		return fmt.Errorf("the policy set has %s policies, and the limit is %d; set iteration.policies to a list of policies, or use fewer states or actions",
			p.Policies.Count(), MaxPolicies)
	case p.Initial < 0 || float64(p.Initial) >= size:
		return fmt.Errorf("the initial policy is number %d, and the set has %s", p.Initial, p.Policies.Count())
	case p.Patience < 1 || !(p.Growth >= 1):
		return errors.New("the patience and λ must be at least 1")
	}
	return nil
}

// policyValues returns each policy's value, exact and with rounded returns.
func policyValues(ctx context.Context, program *qmdp.Program, set mdp.PolicySet, options Options) (exact, encoded []float64, err error) {
	m, discounted := program.MDP(), program.MDP().Discounted()
	exact = make([]float64, set.Len())
	if encoded = exact; program.Rounding > 0 {
		encoded = make([]float64, set.Len())
	}
	var done atomic.Int64
	return exact, encoded, inParallel(ctx, set.Len(), func(from, to int) error {
		var policy mdp.Policy
		for i := from; i < to && ctx.Err() == nil; i++ {
			policy = set.Policy(policy, i)
			if exact[i] = m.Expected(policy, discounted); program.Rounding > 0 {
				encoded[i] = m.Expected(policy, program.Encoded)
			}
		}
		options.progress(int(done.Add(int64(to-from))), set.Len())
		return nil
	})
}

// simulate runs A_QPI, and returns nil where the closed form is to be used instead.
func (s *Search) simulate(ctx context.Context, program *qmdp.Program, options Options) (joint, error) {
	policies := s.problem.Policies
	tooLarge := policies.Len() > qmdp.MaxCircuitPolicies || policies.Len() > 1<<(sim.MaxTableQubits-s.PhaseQubits)
	if options.Method == ClosedForm || tooLarge && options.Method != OnState {
		return nil, nil
	} else if tooLarge {
		return nil, fmt.Errorf("%d policies on %d phase qubits are too many for a state, which takes up to %d policies and 2^%d pairs of policy and phase; use the closed form",
			policies.Len(), s.PhaseQubits, qmdp.MaxCircuitPolicies, sim.MaxTableQubits)
	}
	circuit, err := program.SearchCircuit(policies)
	if err != nil {
		return nil, err
	}
	simulator, err := options.simulate(ctx, circuit)
	if simulator == nil || err != nil {
		return nil, err
	}
	s.Method, s.Engine = OnState, simulator.State().Engine()
	both, _ := circuit.Register("phase")
	both.Size = circuit.Qubits() - both.First // the policy register comes next, and last
	return foldedTable(simulator.State().Marginal(both.Span), s.Precision, policies.Len()), nil
}

// Angle returns α, where sin²α is the probability of an estimate above that of x.
func (s *Search) Angle(x int) float64 {
	return math.Atan2(math.Sqrt(s.totals[len(s.totals)-1]-s.totals[x]), math.Sqrt(s.totals[x]))
}

// Marked returns the probability of an estimate above that of x, after some rotations.
func (s *Search) Marked(x int, rotations int64) float64 {
	return math.Pow(math.Sin(float64(2*rotations+1)*s.Angle(x)), 2)
}

// Split is ψ's probability of each policy, divided by one threshold.
type Split struct {
	Marked, Unmarked []float64
	Angle            float64
}

// Split divides ψ at the estimate of x, for the given policies in their order,
// or for all if none is given.
func (s *Search) Split(ctx context.Context, x int, policies ...int) (Split, error) {
	if len(policies) == 0 {
		for policy := range s.Values {
			policies = append(policies, policy)
		}
	}
	split := Split{make([]float64, len(policies)), make([]float64, len(policies)), s.Angle(x)}
	return split, inParallel(ctx, len(policies), func(from, to int) error {
		for i := from; i < to && ctx.Err() == nil; i++ {
			for above := x + 1; above < len(s.totals); above++ {
				split.Marked[i] += s.joint.chance(policies[i], above)
			}
			split.Unmarked[i] = max(1/float64(len(s.Values))-split.Marked[i], 0)
		}
		return nil
	})
}

// Gains returns what some rotations multiply marked and unmarked probabilities by.
func (s Split) Gains(rotations int64) (marked, unmarked float64) {
	sin, cos := math.Sincos(s.Angle)
	turnedSin, turnedCos := math.Sincos(float64(2*rotations+1) * s.Angle)
	if sin > 1e-12 {
		marked = turnedSin * turnedSin / (sin * sin)
	}
	if cos > 1e-12 {
		unmarked = turnedCos * turnedCos / (cos * cos)
	}
	return marked, unmarked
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
