package plan

import (
	"iter"
	"math/bits"
	"slices"
)

// each yields the number of each qubit of a set.
func each(qubits int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := qubits; rest != 0 && yield(bits.TrailingZeros(uint(rest))); {
			rest &= rest - 1
		}
	}
}

// sequence is a list of ops that is being built. One that has been merged into a later one leaves nil.
type sequence struct {
	ops []*op
	// last has, for each qubit, 1 plus the index of the last op that uses it.
	last [64]int
}

func (s *sequence) put(index int, o *op) {
	if index == len(s.ops) {
		s.ops = append(s.ops, nil)
	}
	s.ops[index] = o
	for qubit := range each(o.qubits()) {
		s.last[qubit] = max(s.last[qubit], index+1)
	}
}

// latest returns the index of the last op on any of some qubits, or −1.
func (s *sequence) latest(qubits int) int {
	latest := 0
	for qubit := range each(qubits) {
		latest = max(latest, s.last[qubit])
	}
	return latest - 1
}

// isLast reports whether no later op shares a qubit with the one at an index.
func (s *sequence) isLast(index int) bool { return s.latest(s.ops[index].qubits()) == index }

func (s *sequence) result() []*op {
	return slices.DeleteFunc(s.ops, func(o *op) bool { return o == nil })
}

// joined gives a product the gates of its two factors.
func joined(product, earlier, later *op) *op {
	product.gates = earlier.gates // which is used up, so a long run copies nothing
	product.gates = append(product.gates, later.gates...)
	return product
}

// fuse multiplies ops together in three sweeps. The first two take what is always a gain, and would be
// hidden from the third, which looks only one op ahead, and leaves alone an op that costs less than leastCost.
func fuse(ops []*op, leastCost float64) []*op {
	return mergeByCost(mergePairs(mergeRepeats(ops)), leastCost)
}

// mergeRepeats multiplies each run of ops that have one target, or one selector, and the same condition.
func mergeRepeats(ops []*op) []*op {
	var s sequence
	for _, o := range ops {
		at, own := s.latest(o.qubits()), o.qubits()&^o.mask
		if at >= 0 && count(own) == 1 && s.ops[at].condition == o.condition && s.ops[at].qubits() == o.qubits() {
			s.put(at, joined(product(s.ops[at], o), s.ops[at], o))
		} else {
			s.put(len(s.ops), o)
		}
	}
	return s.result()
}

// mergePairs multiplies each run of ops on the same two qubits, with the ops on one of those that lie between them.
func mergePairs(ops []*op) []*op {
	var s sequence
	// since has, for each qubit, the indexes of the last op on it and others, and of those on it alone that follow.
	var since [64][]int
	for _, o := range ops {
		at, qubits := len(s.ops), o.qubits()
		if count(qubits) == 2 {
			low, high := since[bits.TrailingZeros(uint(qubits))], since[bits.Len(uint(qubits))-1]
			if len(low) > 0 && len(high) > 0 && low[0] == high[0] && s.ops[low[0]].qubits() == qubits {
				at, o = low[0], s.closeRun(slices.Concat(low, high[1:]), o)
			}
		}
		s.put(at, o)
		for qubit := range each(qubits) {
			if count(qubits) > 1 {
				since[qubit] = since[qubit][:0]
			}
			since[qubit] = append(since[qubit], at)
		}
	}
	return s.result()
}

// closeRun takes out the ops at some indexes, and returns their product with one more.
func (s *sequence) closeRun(indexes []int, closing *op) *op {
	for _, i := range slices.Backward(indexes) {
		closing, s.ops[i] = joined(product(s.ops[i], closing), s.ops[i], closing), nil
	}
	return closing
}

// mergeByCost multiplies each op with an earlier one wherever the product costs less than the two.
func mergeByCost(ops []*op, leastCost float64) []*op {
	var s sequence
	for _, o := range ops {
		// The op can go back to the last one that it meets.
		if at := s.latest(o.qubits()); at >= 0 && !s.isLast(at) {
			if merged := cheaper(s.ops[at], o, leastCost); merged != nil {
				s.put(at, joined(merged, s.ops[at], o))
				continue
			}
		}
		// Each earlier op that nothing follows can come forward to it.
		for qubit := range each(o.qubits()) {
			at := s.last[qubit] - 1
			if at < 0 || s.ops[at] == nil || !s.isLast(at) {
				continue
			}
			if merged := cheaper(s.ops[at], o, leastCost); merged != nil {
				o, s.ops[at] = joined(merged, s.ops[at], o), nil
			}
		}
		s.put(len(s.ops), o)
	}
	return s.result()
}

// cheaper returns the product of two ops if that saves time, and otherwise nil.
func cheaper(earlier, later *op, leastCost float64) *op {
	const leastSaving = 0.01
	if min(earlier.cost(), later.cost()) < leastCost {
		return nil
	}
	if merged := product(earlier, later); merged != nil && merged.cost() < earlier.cost()+later.cost()-leastSaving {
		return merged
	}
	return nil
}
