package plan

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// marks says of each of some gates whether it is still in the queue.
func (q queue) marks(gates int) (isPending []bool) {
	isPending = make([]bool, gates)
	for _, o := range q {
		if o != nil {
			for _, gate := range o.gates {
				isPending[gate] = true
			}
		}
	}
	return isPending
}

// nearestPosition returns the position with the fewest pending gates before it and applied gates after it.
func nearestPosition(isPending []bool) (position int) {
	distance, least := 0, 0
	for i := range isPending {
		distance--
		if isPending[i] {
			distance += 2
		}
		if distance < least {
			position, least = i+1, distance
		}
	}
	return position
}

// mending returns the gates that lead to a position from the state in which all but the pending gates have been applied.
//
// A product may pass a gate that its factors may not, as cx, rz, cx passes a cz, and the position may lie among those
// factors. So a gate stays applied only if it commutes, by itself, with each earlier one that does not stay.
func mending(gates []circuits.Gate, isPending []bool, position int) []circuits.Gate {
	var undoing, doing []circuits.Gate
	var skipped passed
	for i, gate := range gates {
		if i < position {
			o := newOp(gate, i)
			if !isPending[i] && skipped.commutes(o) {
				continue
			}
			skipped.add(o)
			doing = append(doing, gate)
		}
		if !isPending[i] {
			undoing = append(undoing, gate.Inverse())
		}
	}
	slices.Reverse(undoing)
	return append(undoing, doing...)
}
