package chain

import (
	"cmp"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/chain/mps"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// HasShortcut holds for a Q on just the head that marks in its last site, and for a sum such as G.
func (s *state) HasShortcut(block circuits.Node, turns int64) bool {
	if !s.hasHead() {
		return false
	}
	if q := block.Amplification(); q != nil {
		return s.turnsHead(q) && q.Reads.Size <= mostReads
	}
	return turns == 1 && s.sumOf(block) != nil
}

func (l *layout) turnsHead(q *circuits.Amplification) bool {
	return q.Width == l.tail.First && q.Marked.First >= l.sites[l.lastSite()].First
}

func (s *state) ApplyBlock(allowed engine.Allowance, block engine.Block) (err error) {
	if slices.ContainsFunc(block.Controls, func(c circuits.Control) bool { return s.inHead(c.Qubit) }) {
		return engine.ErrDeclined
	}
	c := s.begin(allowed)
	var branches []branch
	if block.Node.Amplification() != nil {
		branches, err = c.amplify(s.branches, block)
	} else {
		branches, err = c.onHeads(s.branches, block.Controls, func(head trellis.Trellis) (trellis.Trellis, error) {
			return s.sumOf(block.Node).apply(c.Meter, head, block.Node.Inverted())
		})
	}
	if err != nil {
		return err
	}
	return s.commit(c, branches)
}

// sum is a block that only flips bits of the last site, under the control of one earlier site after another. Where those
// bits begin as 0, one sweep can carry their value along. Its runs would take a sweep each, and undoing them widens the bonds.
type sum struct {
	first int
	// ops has the gates that each site controls, and written the bits that they use in the last site.
	ops     [][]trellis.Op
	written uint64
}

// sumOf returns nil for a block that is no sum.
func (l *layout) sumOf(block circuits.Node) *sum {
	if known := l.sums[block.ID()]; known != nil || block.Gates() > 1<<22 {
		return known
	}
	var found *sum
	latest := 0
	for gate := range block.Plain().All() {
		p, onTail, ok := l.place(nil, &gate)
		if !ok || gate.Kind != circuits.X || len(onTail) > 0 || p.target != l.lastSite() || p.control == p.target || p.control < latest {
			return nil
		}
		if found == nil {
			found = &sum{first: p.control, ops: make([][]trellis.Op, len(l.sites))}
		}
		latest = p.control
		found.ops[latest] = append(found.ops[latest], p.Op)
		found.written |= p.Bit | p.Own.Mask
	}
	if found == nil || found.first == latest {
		return nil
	}
	l.sums[block.ID()] = found
	return found
}

// apply declines unless the written bits are 0 before the sum, or after its inverse.
func (s *sum) apply(m *meter.Meter, head trellis.Trellis, inverted bool) (trellis.Trellis, error) {
	fits := true
	summed, err := head.Swept(m, trellis.Sweep{
		First: s.first, Last: len(head) - 1,
		Carry: func(site int, total, value uint64) (uint64, bool) {
			for i := range s.ops[site] {
				if op := &s.ops[site][i]; op.Earlier.Meets(value) && op.Own.Meets(total) {
					total ^= op.Bit
				}
			}
			return total, true
		},
		Rewrite: func(total uint64, row []trellis.Edge) []trellis.Edge {
			expected := uint64(0)
			if inverted {
				expected = total
			}
			for i := range row {
				fits = fits && row[i].Value&s.written == expected
				row[i].Value ^= total
			}
			return row
		},
	})
	if err == nil && !fits {
		return nil, engine.ErrDeclined
	}
	return summed, err
}

// mostReads bounds the qubits that A may read, since each value of them gets a branch.
const mostReads = 8

// amplify turns the head of each policy in that policy's plane.
func (c change) amplify(branches []branch, block engine.Block) (turned []branch, err error) {
	q, psi := block.Node.Amplification(), block.Prepared.(*state)
	if !slices.Equal(psi.sites, c.sites) {
		return nil, engine.ErrDeclined
	}
	c.Discarded += psi.discarded
	for read := range uint64(1) << q.Reads.Size {
		_, met := c.split(branches, q.Reads.Holds(read))
		if len(met) == 0 {
			continue
		}
		b := met[0]
		if len(met) > 1 {
			b, err = c.fold(met)
		}
		if err == nil {
			b, err = c.turn(b, psi, read, block)
		}
		if err != nil {
			return nil, err
		}
		turned = append(turned, b)
	}
	return turned, nil
}

// turn applies a power of Q to a branch in which A reads one value. Where the block's controls are met,
// each end's vector is rotated, and elsewhere it is kept.
func (c change) turn(b branch, psi *state, read uint64, block engine.Block) (branch, error) {
	others, met := c.split([]branch{b}, block.Controls)
	if len(met) == 0 {
		return b, nil
	}
	heads, coefficients := psi.headsGiven(c.Meter, read, b.head.Ends())
	both, err := trellis.Sum(c.Meter, append(heads, trellis.Summand{Trellis: b.head, Factor: 1}))
	if err != nil {
		return b, err
	}
	e, err := c.endsOf(both)
	if e == nil {
		return b, cmp.Or(err, engine.ErrDeclined)
	}
	count := b.head.Ends() * len(e.slots)
	own := mps.Matrix{Rows: b.head.Ends(), Columns: len(e.slots), Entries: e.vectors.Entries[:count]}
	psiEnds := mps.Matrix{Rows: coefficients.Columns, Columns: len(e.slots), Entries: e.vectors.Entries[count:]}
	vectors := c.rotated(own, coefficients.Times(c.Meter, psiEnds).Entries, e.slots, block)

	tails := []mps.State{met[0].tail}
	for _, other := range others {
		tails = append(tails, other.tail)
		vectors.Rows, vectors.Entries = vectors.Rows+own.Rows, append(vectors.Entries, own.Entries...)
	}
	b.tail, err = mps.Stacked(c.Meter, tails)
	if err != nil {
		return b, err
	}
	return c.rebuild(b, e, vectors)
}

// headsGiven returns the heads that make up ψ where its tail holds a value, with their ends
// numbered from firstEnd. The one row of the matrix has each end's coefficient.
func (s *state) headsGiven(m *meter.Meter, value uint64, firstEnd int) (heads []trellis.Summand, coefficients mps.Matrix) {
	for _, b := range s.branches {
		amplitudes := b.tail.Amplitudes(m, engine.Bits{value})
		if slices.ContainsFunc(amplitudes, func(a complex128) bool { return a != 0 }) {
			heads = append(heads, trellis.Summand{Trellis: b.head, Factor: 1, FirstEnd: firstEnd + len(coefficients.Entries)})
			coefficients.Entries = append(coefficients.Entries, amplitudes...)
		}
	}
	coefficients.Rows, coefficients.Columns = 1, len(coefficients.Entries)
	return heads, coefficients
}

// rotated returns each row of vectors after the block's power of Q, given ψ on the same slots.
func (l *layout) rotated(vectors mps.Matrix, psi []complex128, slots []slot, block engine.Block) mps.Matrix {
	marked := block.Node.Amplification().Marked
	shift := marked.First - l.sites[l.lastSite()].First
	sides := make([]int, len(slots))
	var weights [2]float64
	for i, slot := range slots {
		if marked.Marks(slot.value >> shift & (1<<marked.Size - 1)) {
			sides[i] = engine.Marked
		}
		weights[sides[i]] += engine.Probability(psi[i])
	}
	rotation, turned := engine.NewRotation(weights, block.Power()), mps.NewMatrix(vectors.Rows, vectors.Columns)
	for row := range vectors.Rows {
		var overlaps [2]complex128
		for i, amplitude := range vectors.Row(row) {
			overlaps[sides[i]] += cmplx.Conj(psi[i]) * amplitude
		}
		additions := rotation.Additions(overlaps)
		for i, amplitude := range vectors.Row(row) {
			turned.Row(row)[i] = engine.Times(amplitude, rotation.Keep[sides[i]]) + additions[sides[i]]*psi[i]
		}
	}
	return turned
}
