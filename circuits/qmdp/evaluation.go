package qmdp

import (
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
)

// preparation is A = Φ ∘ G ∘ M.
func (b *builder) preparation() circuits.Node {
	return circuits.Sequence(circuits.Info{
		Name: "A", Brief: "prepare the value",
		About: "plays all trajectories and leaves the scaled value in P(anc = 1)",
		Undo:  "undoes the preparation",
	}, b.mdpOperator(b.mdp.Horizon), b.returnOperator(), b.phiOperator())
}

// evaluationStep is Q_QPE = −A S₀ A† Z (Eq. 30).
func (b *builder) evaluationStep(a circuits.Node) circuits.Node {
	return circuits.Amplify(
		circuits.Info{
			Name: "Q_QPE", Family: "Q", Equation: 30, Brief: "turn by 2α",
			About: "turns the state by 2α toward anc = 1; sin²α is the scaled value", Undo: "turns back by 2α",
		},
		circuits.Info{Name: "Z", Brief: "marks", About: "marks: it flips the sign wherever anc = 1"},
		circuits.Amplification{
			Prepare: a, Width: b.ancilla.End(), Reads: b.policy.Span,
			Marked: circuits.Range{Span: b.ancilla.Span, Low: 1, High: 1},
		})
}

// evaluation is QPE (Figure 1): A, then phase estimation of Q_QPE.
func (b *builder) evaluation() circuits.Node {
	a := b.preparation()
	return circuits.Sequence(circuits.Info{
		Kind: circuits.EvaluationBlock,
		Name: "QPE", Brief: "evaluate the policy", About: "estimates the policy's value into the phase register",
		Undo: "undoes the evaluation",
	}, append([]circuits.Node{a}, circuits.PhaseEstimation(b.evaluationStep(a), b.phase.Span)...)...)
}

// StepCircuit returns S₁ for a policy, after the start.
func (p *Program) StepCircuit(policy mdp.Policy) *circuits.Circuit {
	b := p.builder(p.mdp.ListedPolicies(policy))
	c := &circuits.Circuit{Registers: p.registers(1), Root: b.stepOperator(1), Support: float64(p.mdp.Size())}
	if p.stages[0].state.Size > 0 {
		start := b.startOperator()
		c.Root = circuits.Sequence(circuits.Info{Name: "step", About: "draws the first state and plays one step"}, start, c.Root)
		c.Entry = start.Gates()
	}
	return c
}

// MDPCircuit returns M for a policy.
func (p *Program) MDPCircuit(policy mdp.Policy) *circuits.Circuit {
	return p.circuit(p.builder(p.mdp.ListedPolicies(policy)).mdpOperator(p.mdp.Horizon), 0, p.mdp.Trajectories(policy))
}

// ReturnCircuit returns G ∘ M for a policy. Its entry is G.
func (p *Program) ReturnCircuit(policy mdp.Policy) *circuits.Circuit {
	m := p.builder(p.mdp.ListedPolicies(policy)).mdpOperator(p.mdp.Horizon)
	info := circuits.Info{Name: "return", Label: "G∘M", About: "plays all trajectories and adds up their returns"}
	root := circuits.Sequence(info, m, p.returnOperator())
	return p.circuit(root, m.Gates(), p.Support(policy), p.total)
}

// PhiCircuit returns A = Φ ∘ G ∘ M for a policy. Its entry is Φ.
func (p *Program) PhiCircuit(policy mdp.Policy) *circuits.Circuit {
	a := p.builder(p.mdp.ListedPolicies(policy)).preparation()
	return p.circuit(a, a.Children().Start(2), p.Support(policy), p.total, p.ancilla)
}

// EvaluationStepCircuit returns A and then Q_QPE once. Its entry is Q_QPE.
func (p *Program) EvaluationStepCircuit(policy mdp.Policy) *circuits.Circuit {
	b := p.builder(p.mdp.ListedPolicies(policy))
	a := b.preparation()
	root := circuits.Sequence(circuits.Info{Name: "Q∘A", About: "prepares the value and turns it once"}, a, b.evaluationStep(a))
	return p.circuit(root, a.Gates(), p.Support(policy), p.total, p.ancilla)
}

// EvaluationCircuit returns QPE for a policy (Figure 1).
func (p *Program) EvaluationCircuit(policy mdp.Policy) *circuits.Circuit {
	root := p.builder(p.mdp.ListedPolicies(policy)).evaluation()
	return p.circuit(root, 0, math.Ldexp(p.Support(policy), p.PhaseQubits), p.total, p.ancilla, p.phase)
}

// Support estimates the non-zero amplitudes that A needs for a policy: two
// for each trajectory, or one for each value of G inside the Fourier adder.
func (p *Program) Support(policy mdp.Policy) float64 {
	if p.fourier {
		return math.Ldexp(p.mdp.Trajectories(policy), max(p.total.Size, 1))
	}
	return 2 * p.mdp.Trajectories(policy)
}

func (p *Program) circuit(root circuits.Node, entry int64, support float64, more ...circuits.Register) *circuits.Circuit {
	return &circuits.Circuit{Registers: append(p.registers(p.mdp.Horizon), more...), Root: root, Entry: entry, Support: support}
}
