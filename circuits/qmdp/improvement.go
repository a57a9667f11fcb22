package qmdp

import (
	"fmt"
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
)

// MaxCircuitPolicies is the largest policy set that gets a circuit. Π may need
// gates for each policy in each state.
const MaxCircuitPolicies = 1 << 16

// searchPreparation is A_QPI (Eq. 38): H_P, then one QPE whose Π reads the
// policy register, which equals a QPE for each policy under its own control.
func (b *builder) searchPreparation() circuits.Node {
	spread := circuits.Sequence(circuits.Info{
		Name: "H_P", Equation: 37, Brief: "try every policy",
		About: "spreads the policy register evenly over the set", Undo: "gathers the policies back",
	}, circuits.Leaves(circuits.Uniform(b.policy.Span, uint64(b.policies.Len())))...)
	return circuits.Sequence(circuits.Info{
		Name: "A_QPI", Equation: 38, Brief: "evaluate every policy",
		About: "pairs each policy with an estimate of its value", Undo: "undoes the evaluations",
	}, spread, b.evaluation())
}

// improvementStep is Q_QPI = −A_QPI S₀ A_QPI† O (Eq. 41). The oracle O marks
// each x whose estimate is above the threshold (Eq. 40).
func (b *builder) improvementStep(a circuits.Node, threshold float64) circuits.Node {
	first := b.FirstAbove(threshold)
	return circuits.Amplify(
		circuits.Info{
			Name: "Q_QPI", Equation: 41, Brief: "one Grover rotation",
			About: "turns the state by 2α toward the estimates above the threshold", Undo: "turns back by 2α",
		},
		circuits.Info{
			Name: "Oracle", Label: "O", Equation: 40, Brief: "marks",
			About: fmt.Sprintf("marks: it flips the sign of each estimate above %.4g", threshold),
		},
		circuits.Amplification{
			Prepare: a, Width: b.policy.End(),
			Marked: circuits.Range{Span: b.phase.Span, Low: uint64(first), High: uint64(1<<b.PhaseQubits - max(first, 1))},
		})
}

// SearchCircuit returns A_QPI for a set of policies.
func (p *Program) SearchCircuit(policies mdp.PolicySet) (*circuits.Circuit, error) {
	c, _, err := p.searchCircuit(policies)
	return c, err
}

// ImprovementCircuit returns A_QPI and then Q_QPI some number of times. Its
// entry is the first Q_QPI.
func (p *Program) ImprovementCircuit(policies mdp.PolicySet, threshold float64, rotations int64) (*circuits.Circuit, error) {
	if rotations < 0 || math.IsNaN(threshold) {
		return nil, fmt.Errorf("%d rotations above %g: the rotations must be 0 or more, and the threshold a number", rotations, threshold)
	}
	c, b, err := p.searchCircuit(policies)
	if err != nil {
		return nil, err
	}
	a, turns := c.Root, b.improvementStep(c.Root, threshold)
	if rotations != 1 {
		turns = circuits.Repeat(circuits.Info{
			Name: "Rotations", Brief: fmt.Sprint(rotations, " × Q_QPI"), About: "amplify the estimates above the threshold",
		}, rotations, turns)
	}
	c.Root = circuits.Sequence(circuits.Info{Name: "QPI", About: "looks for a policy whose estimate is above the threshold"}, a, turns)
	c.Entry = a.Gates()
	return c, nil
}

func (p *Program) searchCircuit(policies mdp.PolicySet) (*circuits.Circuit, *builder, error) {
	if size := policies.Size(); size < 1 || size > MaxCircuitPolicies {
		return nil, nil, fmt.Errorf("the policy set has %s policies, and a circuit takes from 1 to %d; list fewer in iteration.policies",
			policies.Count(), MaxCircuitPolicies)
	}
	support := 0.0
	var policy mdp.Policy
	for index := range policies.Len() {
		policy = policies.Policy(policy, index)
		if support += p.Support(policy); support > 1<<40 {
			break // no state holds that, however many more there are
		}
	}
	b := p.builder(policies)
	return p.circuit(b.searchPreparation(), 0, math.Ldexp(support, p.PhaseQubits), p.total, p.ancilla, p.phase, b.policy), b, nil
}
