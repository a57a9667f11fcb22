package qmdp

import (
	"fmt"
	"math"
	"math/big"

	"github.com/Qtui/qtui/circuits"
)

// returnOperator is G (Eq. 22): it adds each step's discounted reward to the
// register G.
func (p *Program) returnOperator() circuits.Node {
	info := circuits.Info{
		Kind: circuits.ReturnBlock, Name: "G", Equation: 22, Brief: "add up the return", Writes: p.total.Span,
		About: "adds up each trajectory's discounted rewards", Undo: "takes the return back",
	}
	var count int64
	p.eachAddition(func(gates []circuits.Gate, _ int, _ float64) { count += int64(len(gates)) })
	var before, after []circuits.Node
	if p.fourier && count > 0 {
		// These get another name, so that "QFT" means the one of phase estimation.
		qft := circuits.QFT(p.total.Span)
		about := qft.Info()
		about.Name, about.Label = "QFT_G", "QFT"
		before = []circuits.Node{qft.WithInfo(about)}
		after = []circuits.Node{before[0].Inverse()}
		count += 2 * qft.Gates()
	}
	return circuits.Deferred(info, count, func() []circuits.Node {
		nodes := append([]circuits.Node(nil), before...)
		p.eachAddition(func(gates []circuits.Gate, step int, reward float64) {
			note := "adds " + circuits.NumberLabel(p.units.count(step, reward)*p.units.size) + " to the return"
			for _, gate := range gates {
				gate.Note = note
				if gate.Kind == circuits.X && len(gate.Controls) > p.stages[step].reward.Size {
					gate.Note = "carries, as it " + note
				}
				nodes = append(nodes, circuits.Leaf(gate))
			}
		})
		return append(nodes, after...)
	})
}

// eachAddition visits the gates that add each possible reward of each step.
func (p *Program) eachAddition(visit func(gates []circuits.Gate, step int, reward float64)) {
	var ceiling uint64
	for step := 1; step < len(p.stages); step++ {
		var amount uint64
		for _, reward := range p.stages[step].rewards {
			amount = uint64(p.units.count(step, reward))
			controls := p.stages[step].reward.Holds(uint64(p.rewardIndex(reward)))
			if p.fourier {
				visit(circuits.FourierAdd(p.total.Span, amount, controls), step, reward)
			} else {
				// No step subtracts, so a sum never passes the greatest total.
				visit(circuits.RippleAdd(p.total.Span, amount, min(ceiling, p.greatestTotal-amount), controls), step, reward)
			}
		}
		ceiling += amount
	}
}

// phiOperator is Φ (Eq. 25): for each return g that can occur, a rotation that
// makes the ancilla 1 with probability φ(g).
func (p *Program) phiOperator() circuits.Node {
	count, totalAt := p.possibleTotals()
	return circuits.Loop(circuits.Info{
		Kind: circuits.PhiBlock, Name: "Phi", Label: "Φ", Equation: 25, Brief: "return to ancilla", Writes: p.ancilla.Span,
		About: "turns the ancilla by each return: P(anc = 1) is the scaled value",
		Undo:  "turns the ancilla back",
	}, count, 1, func(i int64) circuits.Node {
		total := totalAt(i)
		chance := p.Scale(p.units.value(total))
		return circuits.Leaf(circuits.Gate{
			Kind: circuits.Ry, Target: p.ancilla.First, Controls: p.total.Holds(total),
			Angles: [4]float64{2 * math.Atan2(math.Sqrt(chance), math.Sqrt(1-chance))},
			Note:   fmt.Sprintf("anc = 1 has probability %.4g", chance),
		})
	})
}

const (
	// maxTotalsWork bounds the machine words that possibleTotals shifts, to a
	// fraction of a second. maxTotalsBits bounds what it holds, to 32 MiB.
	maxTotalsWork = 1 << 27
	maxTotalsBits = 1 << 28
	maxTotals     = 1 << 22
)

// possibleTotals lists the integers that G can hold. Where finding them would
// be slow, it lists every integer from the least to the greatest, which gives
// Φ some gates that never act.
func (p *Program) possibleTotals() (count int64, at func(i int64) uint64) {
	m, levels := p.mdp, float64(p.greatestTotal+1)
	if levels > maxTotals || levels*float64(len(m.States)) > maxTotalsBits || levels/64*float64(m.Size())*float64(m.Horizon) > maxTotalsWork {
		return int64(p.greatestTotal-p.leastTotal) + 1, func(i int64) uint64 { return p.leastTotal + uint64(i) }
	}

	// Bit n of sums[s] says that some trajectory reaches s with the sum n.
	sums, next := make([]big.Int, len(m.States)), make([]big.Int, len(m.States))
	for _, state := range p.stages[0].states.list() {
		sums[state].SetUint64(1)
	}
	var shifted, all big.Int
	for step := 1; step <= m.Horizon; step++ {
		for _, state := range p.stages[step-1].states.list() {
			for _, choice := range m.Choices[state] {
				for _, outcome := range choice.Outcomes {
					shifted.Lsh(&sums[state], uint(p.units.count(step, outcome.Reward)))
					next[outcome.Next].Or(&next[outcome.Next], &shifted)
				}
			}
			sums[state].SetUint64(0)
		}
		sums, next = next, sums
	}
	for state := range sums {
		all.Or(&all, &sums[state])
	}
	var totals []uint64
	for total := range all.BitLen() {
		if all.Bit(total) == 1 {
			totals = append(totals, uint64(total))
		}
	}
	return int64(len(totals)), func(i int64) uint64 { return totals[i] }
}
