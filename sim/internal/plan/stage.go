package plan

import (
	"math/bits"
	"slices"

	"github.com/Qtui/qtui/sim/internal/parallel"
)

// These bound how far the work runs ahead of the gates' own order, and so what is left to do once it is cancelled. They do not
// depend on the size of the state. A stage takes ops from among the next lookahead, and ends once they cost mostCost.
const lookahead, mostCost = 80, 300

// stage is some ops whose targets fit in a block.
type stage struct {
	ops     []*op
	targets int
}

// passed is the qubits that some ops, which have been passed over, change and read.
type passed struct{ changed, read int }

// commutes reports whether an op can go before them all. Two commute unless one changes a qubit that the other uses.
func (p passed) commutes(o *op) bool {
	return o.targets&(p.changed|p.read) == 0 && o.reads()&p.changed == 0
}

func (p *passed) add(o *op) { p.changed, p.read = p.changed|o.targets, p.read|o.reads() }

// queue is the ops that are still to be applied. One that has been taken leaves nil.
type queue []*op

// reach returns the cost of the ops that could run next if some qubits were in the block.
// It tells visit the index of each, and of each that lacks nothing but its targets.
func (q queue) reach(qubits int, visit func(index int, isTaken bool)) (cost float64) {
	var skipped passed
	for i, o := range q[:min(len(q), lookahead)] {
		if o == nil {
			continue
		}
		isReady := skipped.commutes(o)
		isTaken := isReady && o.targets&^qubits == 0
		if isTaken {
			cost += o.cost()
		} else {
			skipped.add(o)
		}
		if isReady && visit != nil {
			visit(i, isTaken)
		}
		if cost >= mostCost {
			break
		}
	}
	return cost
}

// nextStage takes a stage out of a queue. It begins with the first op's targets, and adds those that bring the most for each qubit.
func (p *Planner) nextStage(q *queue, all int) (s stage) {
	qubits := (*q)[0].targets
	for {
		var choices []int
		base := q.reach(qubits, func(i int, isTaken bool) {
			if wider := qubits | (*q)[i].targets; !isTaken && p.fits(wider, all) && !slices.Contains(choices, wider) {
				choices = append(choices, wider)
			}
		})
		if len(choices) == 0 || base >= mostCost {
			break
		}
		best, mostGain := 0, -1.0
		for _, wider := range choices {
			// The lowest qubits are in every block anyway, so they take up less of it.
			added := wider &^ qubits
			if gain := (q.reach(wider, nil) - base) / float64(count(added)+count(added&^p.lowest(all))); gain > mostGain {
				best, mostGain = wider, gain
			}
		}
		qubits = best
	}
	q.reach(qubits, func(i int, isTaken bool) {
		if o := (*q)[i]; isTaken {
			s.ops, s.targets, (*q)[i] = append(s.ops, o), s.targets|o.targets, nil
		}
	})
	for len(*q) > 0 && (*q)[0] == nil {
		*q = (*q)[1:]
	}
	return s
}

// lowest returns the qubits that are in every block, so that it is gathered in runs.
func (p *Planner) lowest(all int) int { return all & (1<<p.runQubits - 1) }

// fits reports whether a block can have some targets, the lowest qubits, and its lanes.
func (p *Planner) fits(targets, all int) bool {
	size := min(p.blockQubits, count(all))
	return count(targets)+p.kernels.LaneQubits <= size && count(targets|p.lowest(all)) <= size
}

// block says what part each qubit has while a stage runs. Its slots and its lanes count a block's amplitudes, and outer the blocks.
type block struct{ slots, lanes, outer int }

// blockFor fills a stage's targets up to a block. Its lanes are the qubits that the ops read least, since a kernel can skip no lane.
func (p *Planner) blockFor(s stage, all int) block {
	inside := s.targets | p.lowest(all)
	filling, _ := parallel.SplitLow(all&^inside, p.blockQubits-count(inside))
	inside |= filling
	var reading [64]float64
	for _, o := range s.ops {
		for qubit := range each(o.reads()) {
			reading[qubit] += o.cost()
		}
	}
	b := block{slots: inside, outer: all &^ inside}
	for range p.kernels.LaneQubits {
		best := bits.TrailingZeros(uint(b.slots &^ s.targets))
		for qubit := range each(b.slots &^ s.targets) {
			if reading[qubit] < reading[best] {
				best = qubit
			}
		}
		b.slots, b.lanes = b.slots&^(1<<best), b.lanes|1<<best
	}
	return b
}

// nextRun takes out the ops that can go first and are all diagonal, or all not.
func nextRun(ops []*op, isDiagonal bool) (run, rest []*op) {
	var skipped passed
	for _, o := range ops {
		if (o.targets == 0) == isDiagonal && skipped.commutes(o) {
			run = append(run, o)
		} else {
			rest = append(rest, o)
			skipped.add(o)
		}
	}
	return run, rest
}

// pairedUp multiplies ops with one target two by two, where one pass then does the work of two for less.
func pairedUp(ops []*op, leastCost float64) (pairs []*op) {
	// A pair saves no more than a part of either op.
	const mostTried, mostSaved = 3, 0.25
	for len(ops) > 0 {
		first := ops[0]
		ops = ops[1:]
		var skipped passed
		isWorthPairing := count(first.targets) == 1 && mostSaved*first.cost() >= leastCost
		for i, tried := 0, 0; i < len(ops) && tried < mostTried && isWorthPairing; i++ {
			if _, fits := shapeOfProduct(first, ops[i]); fits && skipped.commutes(ops[i]) {
				tried++
				if both := product(first, ops[i]); both.targets != 0 && alone.of(both) < alone.of(first)+alone.of(ops[i]) {
					first, ops = both, slices.Delete(ops, i, i+1)
					break
				}
			}
			skipped.add(ops[i])
		}
		pairs = append(pairs, first)
	}
	return pairs
}
