package document

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/sim"
)

const (
	// A chain takes about edgeBytes for each of its edges while G rewrites it, and edgeBytesInQ while Q turns it.
	edgeBytes, edgeBytesInQ = 128, 512
	// hopelessFactor is how many budgets a forecast must pass to be beyond doubt.
	hopelessFactor = 4
	// mostChainedPolicies is how many policies a chain follows side by side in good time.
	mostChainedPolicies = 256
	// Counting edges shifts at most countingWork bits, and holds at most countingBits.
	countingWork, countingBits = 1 << 31, 1 << 26
)

// Forecast says that a scenario's circuit is not expected to fit the memory budget.
type Forecast struct {
	// Operator is the one whose end is out of reach, or "end" for the circuit's own.
	Operator string
	Cause    string
	// Hopeless says that it is not worth trying.
	Hopeless bool
}

// Error makes a hopeless forecast the reason for a refusal.
func (f Forecast) Error() string {
	place := "the end of " + f.Operator
	if f.Operator == "end" {
		place = "the end"
	}
	return fmt.Sprintf("the state is not expected to fit as far as %s: %s", place, f.Cause)
}

// Forecast judges one of the document's circuits without simulating it. It returns nil where it foresees no trouble.
func (d *Document) Forecast(circuit *circuits.Circuit, options sim.Options) *Forecast {
	if d.Scenario == nil || options.Engine == sim.Dense || options.Engine != sim.Chain && options.Fits(circuit) {
		return nil
	}
	problem := d.Scenario.Problem
	if options.Engine == sim.Sparse {
		cause := fmt.Sprintf("a sparse state would need %.3g amplitudes for the whole circuit; try --engine chain", circuit.Support)
		if !options.Fits(d.Program.MDPCircuit(problem.Policy)) {
			return &Forecast{Operator: "M", Cause: cause}
		}
		return &Forecast{Operator: "end", Cause: cause}
	}
	policies := 1.0
	if _, searches := circuit.Register("policy"); searches {
		policies = problem.Policies.Size()
	}
	if policies > mostChainedPolicies {
		cause := fmt.Sprintf("a chain follows each of the %s policies apart; list fewer in iteration.policies", problem.Policies.Count())
		return &Forecast{Operator: "end", Cause: cause}
	}
	total, addsUp := circuit.Register("G")
	if !addsUp || total.Size == 0 {
		return nil
	}
	edges, budget := policies*d.returnEdges(total), float64(options.Budget())
	a := d.Program.PhiCircuit(problem.Policy)
	sparseServesA := options.Engine != sim.Chain && options.Fits(a)
	switch {
	case edges*edgeBytes > budget && !sparseServesA:
		hopeless := policies == 1 && edges*edgeBytes > hopelessFactor*budget
		return &Forecast{Operator: "G", Cause: tooManyReturns(edges*edgeBytes, budget), Hopeless: hopeless}
	case edges*edgeBytesInQ > budget && circuit.Gates() > a.Gates():
		return &Forecast{Operator: "end", Cause: tooManyReturns(edges*edgeBytesInQ, budget)}
	}
	return nil
}

func tooManyReturns(bytes, budget float64) string {
	const form = "its partial returns are so many that a chain needs some %s, and the budget is %s. " +
		"A discount of 1, a shorter horizon or a wider qpe.epsilon makes them fewer"
	return fmt.Sprintf(form, humanize.IBytes(uint64(bytes)), humanize.IBytes(uint64(budget)))
}

// returnEdges counts the edges of a chain after G: one for each way on from each state and return so far.
// Where returns are too many to tell apart quickly, some are counted as one.
func (d *Document) returnEdges(total circuits.Register) (edges float64) {
	world, policy := d.Program.MDP(), d.Scenario.Problem.Policy
	unit, leastReward := total.Number(1)-total.Number(0), world.Rewards()[0]
	ring := max(min(countingWork/world.Size()/world.Horizon, countingBits/len(world.States)), bits.UintSize)

	// Bit n of sums[s] says that some trajectory reaches s with a return of n units, modulo ring.
	sums, next := make([]big.Int, len(world.States)), make([]big.Int, len(world.States))
	for state, chance := range world.Start {
		if chance > 0 {
			sums[state].SetUint64(1)
		}
	}
	var shifted big.Int
	for step := 1; step <= world.Horizon; step++ {
		for state := range sums {
			returns := onesIn(&sums[state])
			if returns == 0 {
				continue
			}
			for _, outcome := range outcomesUnder(world, policy, state) {
				gain := (d.Program.Encoded(step, outcome.Reward) - d.Program.Encoded(step, leastReward)) / unit
				shifted.Lsh(&sums[state], uint(math.Mod(math.Round(math.Abs(gain)), float64(ring))))
				next[outcome.Next].Or(&next[outcome.Next], &shifted)
				edges += float64(returns)
			}
			sums[state].SetUint64(0)
		}
		for state := range next {
			wrapAround(&next[state], ring)
		}
		sums, next = next, sums
	}
	return edges
}

// outcomesUnder lists the outcomes of the actions that a policy takes in a state.
func outcomesUnder(world *mdp.MDP, policy mdp.Policy, state int) (outcomes []mdp.Outcome) {
	for i, choice := range world.Choices[state] {
		if policy[state][i] > 0 {
			outcomes = append(outcomes, choice.Outcomes...)
		}
	}
	return outcomes
}

func onesIn(set *big.Int) (ones int) {
	for _, word := range set.Bits() {
		ones += bits.OnesCount(uint(word))
	}
	return ones
}

// wrapAround moves each bit of a set that lies at or past ring down by ring.
func wrapAround(set *big.Int, ring int) {
	if set.BitLen() <= ring {
		return
	}
	var high, moved big.Int
	high.Rsh(set, uint(ring))
	set.Xor(set, moved.Lsh(&high, uint(ring)))
	set.Or(set, &high)
}
