package dense

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
	"github.com/Qtui/qtui/sim/internal/plan"
)

func (d *state) HasShortcut(block circuits.Node, turns int64) bool {
	return block.Amplification() != nil || engine.IsShortTransform(block, turns)
}

func (d *state) ApplyBlock(_ engine.Allowance, block engine.Block) error {
	d.surveyed = nil
	if q := block.Node.Amplification(); q != nil {
		d.amplify(q, block.Prepared.(*state).amplitudes, block.Controls, block.Power())
	} else {
		d.fourier(block.Node.Fourier(), block.Controls, block.Node.Inverted())
	}
	return nil
}

// amplify turns each slice of the first q.Width qubits whose controls are met,
// in one pass to find its overlap with ψ and one to change it.
func (d *state) amplify(q *circuits.Amplification, prepared []complex128, controls []circuits.Control, power int64) {
	width, cuts := 1<<q.Width, cutsOf(q)
	rotations := make([]engine.Rotation, 1<<q.Reads.Size)
	for read := range rotations {
		u := prepared[read*width:][:width]
		weights := cuts.overlaps(u, u)
		rotations[read] = engine.NewRotation([2]float64{real(weights[0]), real(weights[1])}, power)
	}

	mask, want := plan.Controls(controls)
	inner, outer := parallel.SplitLow((len(d.amplitudes)-width)&^mask, parallel.PieceQubits-q.Width)
	turnSlices := func(_, piece int) {
		base := want + parallel.Deposit(piece, outer)
		for i := range parallel.Subsets(inner) {
			read := (base + i) >> q.Reads.First & (len(rotations) - 1)
			u, v, r := prepared[read*width:][:width], d.amplitudes[base+i:][:width], &rotations[read]
			if overlaps := cuts.overlaps(u, v); overlaps != [2]complex128{} || r.Keep[engine.Unmarked] != 1 {
				cuts.blend(v, r.Keep, r.Additions(overlaps), u)
			}
		}
	}
	parallel.For(parallel.Count(outer), turnSlices)
}

func (d *state) Overlaps(_ engine.Allowance, of engine.Slices) ([][2]complex128, error) {
	psi, isWhole := of.Prepared.(*state)
	if !isWhole {
		return nil, engine.ErrDeclined
	}
	width, cuts := 1<<of.Q.Width, cutsOf(of.Q)
	u := psi.amplitudes[int(of.Rest.Field(of.Q.Reads))*width:][:width]
	overlaps := make([][2]complex128, len(of.Values))
	for i := range overlaps {
		overlaps[i] = cuts.overlaps(u, d.amplitudes[of.Basis(i)[0]:][:width])
	}
	return overlaps, nil
}

// cuts divides a slice into marked and unmarked runs: of every period
// amplitudes, those from low up to high are marked.
type cuts struct{ period, low, high int }

func cutsOf(q *circuits.Amplification) cuts {
	c := cuts{period: 1 << q.Marked.End()}
	if q.Marked.Low <= q.Marked.High {
		c.low, c.high = int(q.Marked.Low)<<q.Marked.First, min(int(q.Marked.High+1)<<q.Marked.First, c.period)
	}
	return c
}

// run returns the side of the amplitude at index, and where its run ends.
func (c cuts) run(index, limit int) (side, end int) {
	start := index &^ (c.period - 1)
	switch {
	case index < start+c.low:
		return engine.Unmarked, min(start+c.low, limit)
	case index < start+c.high:
		return engine.Marked, min(start+c.high, limit)
	}
	return engine.Unmarked, min(start+c.period, limit)
}

// overlaps returns ⟨u|v⟩ over each side.
func (c cuts) overlaps(u, v []complex128) (sums [2]complex128) {
	pieces := len(v) >> parallel.PieceQubits
	if pieces <= 1 {
		return c.overlapsWithin(u, v, 0, len(v))
	}
	parts := make([][2]complex128, pieces)
	parallel.For(pieces, func(_, piece int) {
		parts[piece] = c.overlapsWithin(u, v, piece<<parallel.PieceQubits, (piece+1)<<parallel.PieceQubits)
	})
	for _, part := range parts {
		sums[engine.Unmarked] += part[engine.Unmarked]
		sums[engine.Marked] += part[engine.Marked]
	}
	return sums
}

func (c cuts) overlapsWithin(u, v []complex128, from, to int) (sums [2]complex128) {
	for from < to {
		side, end := c.run(from, to)
		sums[side] += kernel.Dot(u[from:end], v[from:end])
		from = end
	}
	return sums
}

// blend sets each side of v to keep·v + add·u.
func (c cuts) blend(v []complex128, keep [2]float64, add [2]complex128, u []complex128) {
	if pieces := len(v) >> parallel.PieceQubits; pieces > 1 {
		parallel.For(pieces, func(_, piece int) {
			c.blendWithin(v, keep, add, u, piece<<parallel.PieceQubits, (piece+1)<<parallel.PieceQubits)
		})
		return
	}
	c.blendWithin(v, keep, add, u, 0, len(v))
}

func (c cuts) blendWithin(v []complex128, keep [2]float64, add [2]complex128, u []complex128, from, to int) {
	for from < to {
		side, end := c.run(from, to)
		kernel.Blend(v[from:end], keep[side], add[side], u[from:end])
		from = end
	}
}

// fourier transforms each line of amplitudes that differ only in the span.
func (d *state) fourier(span circuits.Span, controls []circuits.Control, inverse bool) {
	mask, want := plan.Controls(controls)
	mask |= (1<<span.Size - 1) << span.First
	inner, outer := parallel.SplitLow((len(d.amplitudes)-1)&^mask, parallel.PieceQubits-span.Size)
	transforms := make([]*engine.Transform, parallel.Workers())
	parallel.For(parallel.Count(outer), func(worker, piece int) {
		if transforms[worker] == nil {
			transforms[worker] = engine.NewTransform(span.Size, inverse)
		}
		t := transforms[worker]
		base := want + parallel.Deposit(piece, outer)
		for i := range parallel.Subsets(inner) {
			line, empty := d.amplitudes[base+i:], true
			for x := range t.Line {
				t.Line[x] = line[x<<span.First]
				empty = empty && t.Line[x] == 0
			}
			if !empty {
				t.Apply()
				for x, a := range t.Line {
					line[x<<span.First] = a
				}
			}
		}
	})
}
