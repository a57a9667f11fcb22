package plan

import (
	"math/bits"

	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

const (
	// leastMerged is how many phases it takes for a table to beat applying each.
	leastMerged = 4
	// tableQubits sizes a table to 4 KiB, which stays in the L1 cache.
	tableQubits = 8
)

// step is an op, or a run of phases, on a block's own qubits.
type step struct {
	op
	// outer is what the index of the block must meet.
	outer  condition
	merged *merged
}

// merged is the product of phases that each have the step's condition and at
// most one qubit more. It is a factor for the block's low qubits, times one for
// its high qubits, times one for the block.
type merged struct {
	low, high []complex128
	outer     []op
}

func (c condition) meets(index int) bool { return index&c.mask == c.want }

// within returns the part of a condition on some qubits, renumbered to count only those.
func (c condition) within(qubits int) condition {
	return condition{parallel.Extract(c.mask, qubits), parallel.Extract(c.want, qubits)}
}

func (c condition) without(qubits int) condition {
	return condition{c.mask &^ qubits, c.want &^ qubits}
}

func localise(stage []op, local int) (steps []step) {
	for len(stage) > 0 {
		o := stage[0]
		shared, count := sharedCondition(stage)
		if count < leastMerged || shared.mask&1 != 0 { // the table's kernel takes both values of qubit 0
			shared, count = o.condition, 1
		}
		s := step{op: op{shared.within(local), parallel.Extract(o.a, local), parallel.Extract(o.b, local), o.m}, outer: shared.without(local)}
		if count > 1 {
			s.merged = merge(stage[:count], shared, local)
		}
		steps, stage = append(steps, s), stage[count:]
	}
	return steps
}

// sharedCondition returns how many of the first ops are phases that have one
// condition and at most one qubit more, and that condition.
func sharedCondition(ops []op) (shared condition, count int) {
	if len(ops) < leastMerged {
		return shared, 0
	}
	shared = ops[0].without(^ops[1].mask | ops[0].want ^ ops[1].want)
	for _, o := range ops {
		if o.targets() != 0 || o.without(^shared.mask) != shared || bits.OnesCount(uint(o.mask&^shared.mask)) > 1 {
			break
		}
		count++
	}
	return shared, count
}

func merge(phases []op, shared condition, local int) *merged {
	lowQubits, highQubits := parallel.SplitLow(local, tableQubits)
	m := &merged{low: ones(parallel.Count(lowQubits)), high: ones(parallel.Count(highQubits))}
	for _, o := range phases {
		own := o.without(shared.mask)
		switch {
		case own.mask&lowQubits != 0:
			own = own.within(lowQubits)
			kernel.Scale(m.low, own.want, (len(m.low)-1)&^own.mask, o.m[0][0])
		case own.mask&highQubits != 0:
			own = own.within(highQubits)
			kernel.Scale(m.high, own.want, (len(m.high)-1)&^own.mask, o.m[0][0])
		default:
			m.outer = append(m.outer, phase(own, o.m[0][0]))
		}
	}
	return m
}

func ones(count int) []complex128 {
	table := make([]complex128, count)
	for i := range table {
		table[i] = 1
	}
	return table
}

func anyApplies(steps []step, base int) bool {
	for i := range steps {
		if steps[i].outer.meets(base) {
			return true
		}
	}
	return false
}

// applySteps applies a stage to the block whose first amplitude has the index base in the state.
func applySteps(steps []step, block []complex128, base int) {
	for i := range steps {
		switch s := &steps[i]; {
		case !s.outer.meets(base):
		case s.merged != nil:
			s.merged.apply(block, base, s.condition)
		default:
			s.apply(block, 0, (len(block)-1)&^s.mask&^s.targets())
		}
	}
}

func (m *merged) apply(block []complex128, base int, where condition) {
	factor, size := complex128(1), len(m.low)
	for i := range m.outer {
		if m.outer[i].meets(base) {
			factor *= m.outer[i].m[0][0]
		}
	}
	inRow, ofRow := where.without(^(size - 1)), where.without(size-1)
	for row, high := range m.high {
		if ofRow.meets(row * size) {
			kernel.Multiply(block[row*size:][:size], m.low, inRow.want, (size-1)&^inRow.mask, factor*high)
		}
	}
}
