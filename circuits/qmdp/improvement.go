package qmdp

import (
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
)

// MaxCircuitPolicies is the largest policy set that gets a circuit. Π may need
// gates for each policy in each state.
const MaxCircuitPolicies = 1 << 16

// searchPreparation is A_QPI (Eq. 38): H_P, then one QPE whose Π reads the
// policy register, which equals a QPE for each policy under its own control.
func (b *builder) searchPreparation(more ...circuits.Node) circuits.Node {
	spread := circuits.Sequence(circuits.Info{
		Name: "H_P", Equation: 37, Brief: "try every policy", Writes: b.policy.Span,
		About: "spreads the policy register evenly over the set", Undo: "gathers the policies back",
	}, circuits.Leaves(circuits.Uniform(b.policy.Span, uint64(b.policies.Len())))...)
	evaluation, about := b.evaluation, "pairs each policy with an estimate of its value"
	if len(b.phases) > 1 {
		evaluation, about = b.repeatedEvaluation, fmt.Sprintf("gives each policy %d estimates of its value", len(b.phases))
	}
	return circuits.Sequence(circuits.Info{
		Name: "A_QPI", Equation: 38, Brief: "evaluate every policy", About: about, Undo: "undoes the evaluations",
	}, append([]circuits.Node{spread, evaluation()}, more...)...)
}

// above is each x of a phase register whose estimate is above the threshold (Eq. 40).
func (b *builder) above(phase circuits.Register, threshold float64) circuits.Range {
	first := b.FirstAbove(threshold)
	return circuits.Range{Span: phase.Span, Low: uint64(first), High: uint64(1<<b.PhaseQubits - max(first, 1))}
}

// improvementStep is Q_QPI = −A_QPI S₀ A_QPI† O (Eq. 41), on the first width qubits.
func improvementStep(a circuits.Node, width int, marked circuits.Range, aboutOracle string) circuits.Node {
	return circuits.Amplify(
		circuits.Info{
			Name: "Q_QPI", Equation: 41, Brief: "one Grover rotation",
			About: "turns the state by 2α toward the estimates above the threshold", Undo: "turns back by 2α",
		},
		circuits.Info{Name: "Oracle", Label: "O", Equation: 40, Brief: "marks", About: aboutOracle},
		circuits.Amplification{Prepare: a, Width: width, Marked: marked})
}

// SearchCircuit returns A_QPI for a set of policies.
func (p *Program) SearchCircuit(policies mdp.PolicySet) (*circuits.Circuit, error) {
	c, b, err := p.searchLayout(policies)
	if err != nil {
		return nil, err
	}
	c.Root = b.searchPreparation()
	return c, nil
}

// ImprovementCircuit returns A_QPI and then Q_QPI some number of times. Its
// entry is the first Q_QPI.
func (p *Program) ImprovementCircuit(policies mdp.PolicySet, threshold float64, rotations int64) (*circuits.Circuit, error) {
	if rotations < 0 || math.IsNaN(threshold) {
		return nil, fmt.Errorf("%d rotations above %g: the rotations must be 0 or more, and the threshold a number", rotations, threshold)
	}
	c, b, err := p.searchLayout(policies)
	if err != nil {
		return nil, err
	}
	var a, turns circuits.Node
	if len(b.phases) > 1 {
		c.Registers = append(c.Registers, b.votes())
		a = b.searchPreparation(b.voteOperator(threshold))
		turns = b.majorityStep(a, threshold)
	} else {
		a = b.searchPreparation()
		about := fmt.Sprintf("marks: it flips the sign of each estimate above %.4g", threshold)
		turns = improvementStep(a, b.policy.End(), b.above(b.phase, threshold), about)
	}
	if rotations != 1 {
		turns = circuits.Repeat(circuits.Info{
			Name: "Rotations", Brief: fmt.Sprint(rotations, " × Q_QPI"), About: "amplify the estimates above the threshold",
		}, rotations, turns)
	}
	c.Root = circuits.Sequence(circuits.Info{Name: "QPI", About: "looks for a policy whose estimate is above the threshold"}, a, turns)
	c.Entry = a.Gates()
	return c, nil
}

// searchLayout returns a search's circuit without its gates, and their builder.
func (p *Program) searchLayout(policies mdp.PolicySet) (*circuits.Circuit, *builder, error) {
	if size := policies.Size(); size < 1 || size > MaxCircuitPolicies {
		return nil, nil, fmt.Errorf("the policy set has %s policies, and a circuit takes from 1 to %d; list fewer in iteration.policies",
			policies.Count(), MaxCircuitPolicies)
	}
	support := 0.0
	var policy mdp.Policy
	for index := range policies.Len() {
		policy = policies.Policy(policy, index)
		support += p.Support(policy)
		if support > 1<<40 {
			break // no state holds that, however many more there are
		}
	}
	b := p.builder(policies)
	registers := slices.Concat([]circuits.Register{p.total, p.ancilla}, b.phases, []circuits.Register{b.policy})
	return p.circuit(circuits.Node{}, 0, math.Ldexp(support, len(b.phases)*p.PhaseQubits), registers...), b, nil
}
