package qmdp

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
)

// builder builds a program's operators for a set of policies. Where the set
// has more than one, Π reads the policy register. Π and E are built when they
// are first looked into: a large MDP has millions of such gates.
type builder struct {
	*Program
	policies mdp.PolicySet
	// These are the registers of a search.
	phases []circuits.Register
	policy circuits.Register

	rules      [][]rule // for each state, made on first use
	tableSizes map[tableKey]int64
}

// rule is what a state's policy is where some controls are met.
type rule struct {
	controls []circuits.Control
	actions  []circuits.Branch
	gates    int64
}

// tableKey identifies the gates of E for one state, up to the qubits they act on.
type tableKey struct{ state, rewardQubits, stateQubits int }

func (p *Program) builder(policies mdp.PolicySet) *builder {
	phases := p.searchPhases()
	span := circuits.Span{First: phases[len(phases)-1].End(), Size: bits.Len(uint(policies.Len() - 1))}
	return &builder{
		Program: p, policies: policies, phases: phases, policy: circuits.Register{Name: "policy", Span: span, Role: circuits.PolicyRole},
		rules: make([][]rule, len(p.mdp.States)), tableSizes: map[tableKey]int64{},
	}
}

// mdpOperator is M = S_H ∘ … ∘ S_1 (Eq. 20) after the start, cut to some steps.
func (b *builder) mdpOperator(steps int) circuits.Node {
	var parts []circuits.Node
	if b.stages[0].state.Size > 0 {
		parts = append(parts, b.startOperator())
	}
	for step := 1; step <= steps; step++ {
		parts = append(parts, b.stepOperator(step))
	}
	return circuits.Sequence(circuits.Info{
		Name: "M", Equation: 20, Brief: "all trajectories", Writes: circuits.Span{Size: b.stages[steps].state.End()},
		About: "plays every trajectory at once, with amplitude √probability",
		Undo:  "takes the trajectories back",
	}, parts...)
}

func (b *builder) startOperator() circuits.Node {
	state := b.stages[0].state
	start := circuits.Preparation{Span: state.Span, Note: chanceNote(func(value uint64) string { return "start " + state.Label(value) })}
	for state, p := range b.mdp.Start {
		if p > 0 {
			start.Branches = append(start.Branches, circuits.Branch{Value: uint64(state), P: p})
		}
	}
	return circuits.Sequence(circuits.Info{
		Kind: circuits.StartBlock, Writes: state.Span,
		Name: "Start", Brief: "the first state", About: "draws the first state", Undo: "takes the first state back",
	}, circuits.Leaves(start.Gates())...)
}

// stepOperator is S = E ∘ Π (Eq. 18). It does not keep its parts, since a horizon may have 100,000 steps.
func (b *builder) stepOperator(step int) circuits.Node {
	parts := func() []circuits.Node { return []circuits.Node{b.policyOperator(step), b.environmentOperator(step)} }
	built, now := parts(), b.stages[step]
	return circuits.Deferred(circuits.Info{
		Kind: circuits.StepBlock, Step: step, Writes: circuits.Span{First: now.action.First, Size: now.state.End() - now.action.First},
		Name: "S" + strconv.Itoa(step), Family: "S", Label: "S" + subscript(step), Equation: 18,
		Brief: "step " + strconv.Itoa(step), About: "plays one step: the agent acts and the environment answers",
		Undo: "takes step " + strconv.Itoa(step) + " back",
	}, built[0].Gates()+built[1].Gates(), parts)
}

func subscript(n int) string {
	return strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, strconv.Itoa(n))
}

// policyOperator is Π (Eq. 16): |s⟩|0⟩ → Σ_a √π(a|s) |s⟩|a⟩.
func (b *builder) policyOperator(step int) circuits.Node {
	info := circuits.Info{
		Kind: circuits.PolicyBlock, Name: "Pi", Label: "Π", Equation: 16, Brief: "the agent acts", Writes: b.stages[step].action.Span,
		About: "chooses every action at once, weighted by the policy", Undo: "takes the action back",
	}
	before, action := b.stages[step-1], b.stages[step].action
	if action.Size == 0 {
		return circuits.Sequence(info)
	}
	var count int64
	for _, state := range before.states.list() {
		for _, rule := range b.rulesOf(state) {
			count += rule.gates
		}
	}
	return circuits.Deferred(info, count, func() (nodes []circuits.Node) {
		for _, state := range before.states.list() {
			for _, rule := range b.rules[state] {
				nodes = append(nodes, circuits.Leaves(circuits.Preparation{
					Span: action.Span, Branches: rule.actions, Note: chanceNote(action.Label),
					Controls: slices.Concat(before.state.Holds(uint64(state)), rule.controls),
				}.Gates())...)
			}
		}
		return nodes
	})
}

// rulesOf returns one rule for each setting of the policy qubits that matter
// in a state. For deterministic policies those are often a single digit's.
func (b *builder) rulesOf(state int) []rule {
	if b.rules[state] != nil {
		return b.rules[state]
	}
	matter := b.decidingBits(state)
	var row []float64
	for index := range b.policies.Len() {
		if index&^matter != 0 {
			continue
		}
		r := rule{controls: slices.DeleteFunc(b.policy.Holds(uint64(index)), func(c circuits.Control) bool {
			return matter>>(c.Qubit-b.policy.First)&1 == 0
		})}
		row = b.policies.Row(row, index, state)
		for i, choice := range b.mdp.Choices[state] {
			if row[i] > 0 {
				r.actions = append(r.actions, circuits.Branch{Value: uint64(choice.Action), P: row[i]})
			}
		}
		r.gates = int64(len(circuits.Preparation{Branches: r.actions}.Gates()))
		b.rules[state] = append(b.rules[state], r)
	}
	return b.rules[state]
}

// decidingBits returns the bits of a policy's index that change what it does in state.
func (b *builder) decidingBits(state int) (matter int) {
	if len(b.mdp.Choices[state]) == 1 {
		return 0
	}
	var row, other []float64
	for index := range b.policies.Len() {
		row = b.policies.Row(row, index, state)
		for rest := index &^ matter; rest != 0; rest &= rest - 1 {
			bit := rest & -rest
			other = b.policies.Row(other, index^bit, state)
			if !slices.Equal(row, other) {
				matter |= bit
			}
		}
	}
	return matter
}

// environmentOperator is E (Eq. 17): |s,a⟩|0,0⟩ → Σ √p(r,s′|s,a) |s,a⟩|r,s′⟩.
// It has gates only for the states that the step can begin in.
func (b *builder) environmentOperator(step int) circuits.Node {
	before, now := b.stages[step-1], b.stages[step]
	var count int64
	for _, state := range before.states.list() {
		key := tableKey{state, now.reward.Size, now.state.Size}
		if _, known := b.tableSizes[key]; !known {
			b.tableSizes[key] = int64(len(b.outcomeGates(step, state, nil)))
		}
		count += b.tableSizes[key]
	}
	return circuits.Deferred(circuits.Info{
		Kind: circuits.EnvironmentBlock, Name: "E", Equation: 17, Brief: "the world answers", Writes: now.outcome(),
		About: "draws every reward and next state at once, weighted by the MDP", Undo: "takes the outcome back",
	}, count, func() (nodes []circuits.Node) {
		note := chanceNote(now.outcomeLabel)
		for _, state := range before.states.list() {
			nodes = append(nodes, circuits.Leaves(b.outcomeGates(step, state, note))...)
		}
		return nodes
	})
}

// outcome returns the qubits of r and s′, which are adjacent.
func (s stage) outcome() circuits.Span {
	return circuits.Span{First: s.reward.First, Size: s.reward.Size + s.state.Size}
}

// outcomeGates prepares r and s′ as one integer.
func (b *builder) outcomeGates(step, state int, note func([]circuits.Branch, float64) string) (gates []circuits.Gate) {
	before, now := b.stages[step-1], b.stages[step]
	for _, choice := range b.mdp.Choices[state] {
		branches := make([]circuits.Branch, len(choice.Outcomes))
		for i, outcome := range choice.Outcomes {
			reward := held(now.reward, b.rewardIndex(outcome.Reward))
			branches[i] = circuits.Branch{Value: held(now.state, outcome.Next)<<now.reward.Size | reward, P: outcome.P}
		}
		controls := before.state.Holds(uint64(state))
		if len(b.mdp.Choices[state]) > 1 {
			controls = append(controls, now.action.Holds(uint64(choice.Action))...)
		}
		gates = append(gates, circuits.Preparation{Span: now.outcome(), Branches: branches, Controls: controls, Note: note}.Gates()...)
	}
	return gates
}

// held returns the integer by which a register holds an index.
func held(register circuits.Register, index int) uint64 {
	if register.Size == 0 {
		return 0
	}
	return uint64(index)
}

func (s stage) outcomeLabel(value uint64) string {
	reward := "reward " + s.reward.Label(value&(1<<s.reward.Size-1))
	state := "state " + s.state.Label(value>>s.reward.Size)
	switch {
	case s.state.Size == 0:
		return reward
	case s.reward.Size == 0:
		return state
	}
	return state + " with " + reward
}

// chanceNote words the gates of a preparation, given names for its values.
func chanceNote(label func(uint64) string) func([]circuits.Branch, float64) string {
	return func(ones []circuits.Branch, p float64) string {
		subject := label(ones[0].Value)
		if len(ones) == 2 {
			subject += " or " + label(ones[1].Value)
		} else if len(ones) > 2 {
			subject += fmt.Sprintf(" or one of %d others", len(ones)-1)
		}
		if p == 1 {
			return "writes a bit of " + subject
		}
		return fmt.Sprintf("%s has probability %.4g", subject, p)
	}
}
