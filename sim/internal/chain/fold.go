package chain

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/mps"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// A head is determinised only while that multiplies its edges by less than mostGrowth, or keeps them under fewEdges.
	mostGrowth, fewEdges = 8, 1 << 16
	// dependent is the share of the ends' probability that may lie outside the span of those that are kept.
	dependent = 1e-24
)

// groupByPolicy groups branches by what is known of the policy register. Each policy has a plane of its own.
func (l *layout) groupByPolicy(branches []branch) (groups [][]branch) {
	places := map[trellis.Test]int{}
	for _, b := range branches {
		var policy trellis.Test
		for _, control := range b.known {
			if l.policies.Contains(control.Qubit) {
				policy = policy.With(control, l.policies)
			}
		}
		place, seen := places[policy]
		if !seen {
			place = len(groups)
			places[policy], groups = place, append(groups, nil)
		}
		groups[place] = append(groups[place], b)
	}
	return groups
}

func (c change) foldByPolicy(branches []branch) (folded []branch, err error) {
	if !c.hasHead() {
		return branches, nil
	}
	groups := c.groupByPolicy(branches)
	for _, group := range groups {
		b, err := c.fold(group)
		if err != nil {
			return nil, err
		}
		folded = append(folded, b)
	}
	if !distinct(folded) { // it was not only the policy that told the groups apart
		b, err := c.fold(folded)
		return []branch{b}, err
	}
	return folded, nil
}

// distinct reports whether every two branches differ in a qubit that both know.
func distinct(branches []branch) bool {
	for i, a := range branches {
		for _, b := range branches[:i] {
			if !a.contradicts(b, nil) {
				return false
			}
		}
	}
	return true
}

// contradicts reports whether two branches are known to differ in a qubit, other than those ignored.
func (b branch) contradicts(other branch, ignored []int) bool {
	return slices.ContainsFunc(b.known, func(c circuits.Control) bool {
		return slices.Contains(other.known, opposite(c)) && !slices.Contains(ignored, c.Qubit)
	})
}

// stack returns the sum of branches as one, which has the ends of them all. Its tail is not canonical.
func (c change) stack(branches []branch) (sum branch, err error) {
	var heads []trellis.Summand
	var tails []mps.State
	ends := 0
	sum.known = slices.Clone(branches[0].known)
	for _, b := range branches {
		heads = append(heads, trellis.Summand{Trellis: b.head, Factor: 1, FirstEnd: ends})
		tails = append(tails, b.tail)
		ends += b.head.Ends()
		sum.known = slices.DeleteFunc(sum.known, func(c circuits.Control) bool { return !slices.Contains(b.known, c) })
	}
	sum.head, err = trellis.Sum(c.Meter, heads)
	if err != nil {
		return sum, err
	}
	sum.tail, err = mps.Stacked(c.Meter, tails)
	return sum, err
}

// fold returns the sum of branches as one. Where their heads are much alike, it is no larger than any of them.
func (c change) fold(branches []branch) (branch, error) {
	sum, err := c.stack(branches)
	if err != nil {
		return sum, err
	}
	ends, err := c.endsOf(sum.head)
	if err != nil {
		return sum, err
	}
	if ends != nil {
		return c.rebuild(sum, ends, ends.vectors)
	}
	sum.tail = sum.tail.Compressed(c.Meter)
	sum.head, err = sum.head.Merged(c.Meter)
	return sum, err
}

// ends is what leads to each end of a head, as plain vectors. Once the head is determinised, an orthonormal
// basis for them is the pairs of a state and a value in its last site, which are the slots.
type ends struct {
	head    trellis.Trellis
	reach   []float64
	slots   []slot
	vectors mps.Matrix
}

type slot struct {
	state int32
	value uint64
}

// endsOf returns nil for a head that would grow too much.
func (c change) endsOf(head trellis.Trellis) (*ends, error) {
	head, err := head.Determinised(c.Meter, max(mostGrowth*head.Edges(), fewEdges))
	if head == nil || head.IsZero() {
		return nil, err
	}
	e, last := &ends{head: head, reach: head.Reach()}, head[c.lastSite()]
	var groups [][]trellis.Edge
	for state := range int32(last.Left()) {
		for group := range trellis.ByValue(last.Row(state)) {
			e.slots, groups = append(e.slots, slot{state, group[0].Value}), append(groups, group)
		}
	}
	if err := c.Hold(4*16*int64(last.Right*len(e.slots)), last.Right); err != nil {
		return nil, err
	}
	e.vectors = mps.NewMatrix(last.Right, len(e.slots))
	for column, group := range groups {
		for _, edge := range group {
			e.vectors.Row(int(edge.Next))[column] = engine.Times(edge.Amplitude, e.reach[e.slots[column].state])
		}
	}
	return e, nil
}

// rebuild gives a branch a new head, given a vector for each end of its tail. The head has as few ends as will do, all orthonormal.
func (c change) rebuild(b branch, e *ends, vectors mps.Matrix) (branch, error) {
	mix, basis := vectors.Factor(c.Meter, dependent)
	last, column := trellis.NewSite(c.sites[c.lastSite()], basis.Rows), 0
	for state, reach := range e.reach {
		for ; column < len(e.slots) && int(e.slots[column].state) == state; column++ {
			for end := 0; end < basis.Rows && reach > 0; end++ {
				amplitude := engine.Times(basis.Row(end)[column], 1/reach)
				last.Edges = append(last.Edges, trellis.Edge{Value: e.slots[column].value, Next: int32(end), Amplitude: amplitude})
			}
		}
		if err := last.EndRow(c.Meter); err != nil {
			return b, err
		}
	}
	head, err := append(slices.Clone(e.head[:c.lastSite()]), last).Merged(c.Meter)
	return branch{head, b.tail.Recombined(c.Meter, mix).Compressed(c.Meter), b.known}, err
}
