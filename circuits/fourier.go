package circuits

import (
	"fmt"
	"math"
)

// QFT returns the quantum Fourier transform on a span of n qubits, which takes
// |x⟩ to Σ_y e^(2πixy/2^n) |y⟩ / √2^n.
func QFT(span Span) Node {
	var gates []Gate
	for high := span.End() - 1; high >= span.First; high-- {
		gates = append(gates, Gate{Kind: H, Target: high})
		for low := high - 1; low >= span.First; low-- {
			gates = append(gates, Gate{
				Kind: P, Target: high, Controls: []Control{{Qubit: low}},
				Angles: [4]float64{math.Ldexp(math.Pi, low-high)},
			})
		}
	}
	for i := range span.Size / 2 {
		gates = append(gates, Gate{Kind: Swap, Target: span.First + i, Partner: span.End() - 1 - i, Note: "reverses the order of the bits"})
	}
	n := Sequence(Info{
		Name: "QFT", Brief: "numbers to phases", About: "writes the register's number as a wave of phases",
		Undo: "reads the wave of phases as a number",
	}, Leaves(gates)...)
	n.def.fourier = span
	return n
}

// Fourier returns the span of a node made by [QFT]. For others it is empty.
func (n Node) Fourier() Span { return n.def.fourier }

// PhaseEstimation returns the steps that estimate an eigenphase of unitary on
// the phase span: Hadamards, the controlled powers, and the inverse QFT.
func PhaseEstimation(unitary Node, phase Span) []Node {
	hadamards := make([]Gate, phase.Size)
	for i := range hadamards {
		hadamards[i] = Gate{Kind: H, Target: phase.First + i, Note: "the qubit now tries both 0 and 1"}
	}
	steps := []Node{Sequence(Info{
		Name: "Hadamards", Label: "H", Brief: "try every x", Writes: phase,
		About: "spreads the phase register evenly over all its values",
	}, Leaves(hadamards)...)}
	for i := range phase.Size {
		power := int64(1) << i
		steps = append(steps, Repeat(Info{
			Kind: PowerBlock, Name: fmt.Sprintf("Q^%d", power), Label: fmt.Sprintf("c-Q^%d", power),
			Brief: fmt.Sprintf("if phase[%d]", i),
			About: fmt.Sprintf("runs Q^%d if phase[%d] is 1, which kicks Q's angle back to it", power, i),
		}, power, unitary).Controlled(Control{Qubit: phase.First + i}))
	}
	return append(steps, QFT(phase).Inverse())
}
