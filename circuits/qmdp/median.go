package qmdp

import (
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

// MaxEstimates is the greatest k. Even the largest policy set needs less than half of it.
const MaxEstimates = 99

// WithMedian returns the program for a search that compares the median of k estimates, each
// on t phase qubits. Its search circuits have k phase registers, for an odd k up to
// [MaxEstimates]. It keeps n and ε: the median makes up for the qubits that t lacks.
func (p *Program) WithMedian(k, t int) *Program {
	other := *p
	other.estimates = min(max(k, 1), MaxEstimates) | 1
	other.PhaseQubits = min(max(t, 1), MaxPhaseQubits)
	other.phase.Size = other.PhaseQubits
	return &other
}

// searchPhases returns the phase registers of a search: phase, or phase1 … phasek.
func (p *Program) searchPhases() []circuits.Register {
	if p.estimates <= 1 {
		return []circuits.Register{p.phase}
	}
	phases := make([]circuits.Register, p.estimates)
	for i := range phases {
		phases[i] = p.phase
		phases[i].Name += strconv.Itoa(i + 1)
		phases[i].First += i * p.phase.Size
	}
	return phases
}

// repeatedEvaluation is A, and then phase estimation into each phase register. The first leaves
// the work register in one of Q's two eigenvectors, which stand for the same value. So it serves
// all the others too, and given the policy their estimates are independent.
func (b *builder) repeatedEvaluation() circuits.Node {
	a := b.preparation()
	q, parts := b.evaluationStep(a), []circuits.Node{a}
	for i, phase := range b.phases {
		steps := circuits.PhaseEstimation(q, phase.Span)
		for j, step := range steps {
			steps[j] = step.WithInfo(onRegister(step.Info(), phase.Name))
		}
		parts = append(parts, circuits.Sequence(circuits.Info{
			Name: "Estimate" + strconv.Itoa(i+1), Family: "Estimate", Brief: "into " + phase.Name,
			About: "estimates the policy's value into " + phase.Name + ", on the same work register",
			Undo:  "undoes the estimate in " + phase.Name,
		}, steps...))
	}
	return circuits.Sequence(circuits.Info{
		Kind: circuits.EvaluationBlock, Name: "QPE", Brief: fmt.Sprintf("evaluate %d times", len(b.phases)),
		About: fmt.Sprintf("estimates the policy's value %d times, so that the median can be compared", len(b.phases)),
		Undo:  "undoes the evaluations",
	}, parts...)
}

// onRegister makes a step of phase estimation speak of the register that it uses.
func onRegister(info circuits.Info, name string) circuits.Info {
	rename := strings.NewReplacer("phase[", name+"[")
	info.Brief, info.About = rename.Replace(info.Brief), rename.Replace(info.About)
	return info
}

// votes is the register that counts the estimates above the threshold.
func (b *builder) votes() circuits.Register {
	span := circuits.Span{First: b.policy.End(), Size: bits.Len(uint(len(b.phases)))}
	return circuits.Register{Name: "votes", Span: span, Role: circuits.VotesRole}
}

// voteOperator adds 1 to votes for each phase register whose estimate is above the threshold.
// The median is above it just where most of them are.
func (b *builder) voteOperator(threshold float64) circuits.Node {
	var gates []circuits.Gate
	for counted, phase := range b.phases {
		for _, controls := range b.above(phase, threshold).Blocks() {
			for _, gate := range circuits.RippleAdd(b.votes().Span, 1, uint64(counted), controls) {
				gate.Note = "counts " + phase.Name + " as above the threshold"
				gates = append(gates, gate)
			}
		}
	}
	return circuits.Sequence(circuits.Info{
		Name: "Vote", Brief: "count the votes", Writes: b.votes().Span,
		About: fmt.Sprintf("counts how many of the %d estimates are above %.4g", len(b.phases), threshold),
		Undo:  "takes the count back",
	}, circuits.Leaves(gates)...)
}

// majorityStep is Q_QPI with the majority oracle. The preparation a ends with the vote.
func (b *builder) majorityStep(a circuits.Node, threshold float64) circuits.Node {
	votes, k := b.votes(), uint64(len(b.phases))
	about := fmt.Sprintf("marks: it flips the sign wherever at least %d of the %d estimates are above %.4g", k/2+1, k, threshold)
	return improvementStep(a, votes.End(), circuits.Range{Span: votes.Span, Low: k/2 + 1, High: 1<<votes.Size - 1}, about)
}
