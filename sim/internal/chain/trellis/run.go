package trellis

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
)

// Test is met by the values whose bits under Mask equal Want.
type Test struct{ Mask, Want uint64 }

// With returns the test with one more control, on a qubit of a span.
func (t Test) With(control circuits.Control, span circuits.Span) Test {
	bit := uint64(1) << (control.Qubit - span.First)
	t.Mask |= bit
	if !control.OnZero {
		t.Want |= bit
	}
	return t
}

// Meets reports whether a value meets the test.
func (t Test) Meets(value uint64) bool { return value&t.Mask == t.Want }

// Op is a gate on one Bit of a site. Its controls lie in that site and in one earlier site.
type Op struct {
	Earlier, Own Test
	Bit          uint64
	Matrix       circuits.Matrix
}

// Run is gates that share their sites. Control equals Target if no gate has an earlier control.
type Run struct {
	Control, Target int
	Ops             []Op
}

// Applied returns the trellis after a run, which takes one sweep however many gates it has.
func (t Trellis) Applied(m *meter.Meter, run Run) (Trellis, error) {
	var read uint64
	for i := range run.Ops {
		read |= run.Ops[i].Earlier.Mask
	}
	// acting holds the ops whose earlier controls each tag meets.
	acting := map[uint64]selection{}
	var scratch []Edge
	return t.Swept(m, Sweep{
		First: run.Control, Last: run.Target,
		Carry: func(site int, tag, value uint64) (uint64, bool) {
			if site == run.Control {
				return value & read, true
			}
			return tag, true
		},
		Rewrite: func(tag uint64, row []Edge) []Edge {
			selected, known := acting[tag]
			if !known {
				selected = selectionOf(run.meeting(tag))
				acting[tag] = selected
			}
			for _, op := range selected.on(row) {
				row, scratch = op.apply(m, row, scratch)
			}
			return row
		},
	})
}

func (r Run) meeting(tag uint64) (ops []*Op) {
	for i := range r.Ops {
		if r.Ops[i].Earlier.Meets(tag) {
			ops = append(ops, &r.Ops[i])
		}
	}
	return ops
}

// selection is some ops. If each acts on one value of the same bits, and leaves those alone, as Φ's do, they
// are filed by that value. Ops for different values then commute, and a row meets only its own.
type selection struct {
	all     []*Op
	mask    uint64
	byValue map[uint64][]*Op
}

func selectionOf(ops []*Op) selection {
	const worthFiling = 16
	if len(ops) < worthFiling {
		return selection{all: ops}
	}
	filed := selection{mask: ops[0].Own.Mask, byValue: map[uint64][]*Op{}}
	for _, op := range ops {
		if op.Own.Mask != filed.mask || op.Bit&filed.mask != 0 {
			return selection{all: ops}
		}
		filed.byValue[op.Own.Want] = append(filed.byValue[op.Own.Want], op)
	}
	return filed
}

// on returns the ops that may act on a row.
func (s selection) on(row []Edge) (ops []*Op) {
	if s.byValue == nil {
		return s.all
	}
	values := make([]uint64, len(row))
	for i, e := range row {
		values[i] = e.Value & s.mask
	}
	slices.Sort(values)
	for _, value := range slices.Compact(values) {
		ops = append(ops, s.byValue[value]...)
	}
	return ops
}

// apply changes a row, and leaves it in no order. It returns the scratch space too, for the next call.
func (o *Op) apply(m *meter.Meter, row, scratch []Edge) (changed, spare []Edge) {
	m.Work += float64(len(row))
	isDiagonal := o.Matrix[0][1] == 0 && o.Matrix[1][0] == 0
	mixes := !isDiagonal && (o.Matrix[0][0] != 0 || o.Matrix[1][1] != 0)
	kept, mixed := row[:0], scratch[:0]
	for _, e := range row {
		if !o.Own.Meets(e.Value) {
			kept = append(kept, e)
			continue
		}
		bit := min(e.Value&o.Bit, 1)
		stays := Edge{e.Value, e.Next, o.Matrix[bit][bit] * e.Amplitude}
		flips := Edge{e.Value ^ o.Bit, e.Next, o.Matrix[1-bit][bit] * e.Amplitude}
		switch {
		case mixes:
			mixed = append(mixed, stays, flips)
		case isDiagonal:
			kept = append(kept, stays)
		default:
			kept = append(kept, flips)
		}
	}
	if len(mixed) == 0 {
		return kept, mixed
	}
	return append(kept, Tidy(m, mixed)...), mixed
}
