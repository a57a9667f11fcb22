package build

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// measure measures into some bits, or into new ones if that is nil.
func (b *builder) measure(e *syntax.Expr, into *object) object {
	qubits := b.object(e.Parts[0]).qubits
	if into == nil {
		into = &object{Type: e.Type, cells: newCells(len(qubits), value.Truth(value.Bit, false))}
		if into.Kind == value.Bits {
			into.Width = int32(len(qubits))
		}
	}
	if len(into.cells) != len(qubits) {
		e.Fail("this measures %d qubits into %d bits", len(qubits), len(into.cells))
	}
	b.collapse(e.Place, circuits.Measure, qubits, into.cells)
	return *into
}

// collapse emits a measurement or a reset of one qubit or of many.
func (b *builder) collapse(place syntax.Place, kind circuits.Kind, qubits []int, into []*cell) {
	info := circuits.Info{Kind: circuits.BroadcastBlock, Name: "measure", About: "measures each of these qubits"}.At(b.current)
	if kind == circuits.Reset {
		info.Name, info.About = "reset", "resets each of these qubits"
	}
	from := b.current
	one := func(i int64) circuits.Node {
		gate := circuits.Gate{Kind: kind, Target: qubits[i], Bit: -1}
		if into != nil {
			gate.Bit = int(into[i].wire) - 1
		}
		return from.Leaf(gate)
	}
	if b.run != nil && into != nil {
		b.measureInRun(place, info, into, one)
		return
	}
	b.measured(into)
	if len(qubits) == 1 {
		b.emit(one(0))
	} else {
		b.emit(circuits.Loop(info, int64(len(qubits)), 1, one))
	}
}

// measured notes that some bits have been written.
func (b *builder) measured(cells []*cell) {
	for _, c := range cells {
		if b.work != nil && c.stale && int(c.conditions) == b.conditions {
			c.stale = false
		}
	}
}

// requireFresh has the program run if some local bits are read that may still have to be 0.
func (b *builder) requireFresh(e *syntax.Expr, o object) {
	for _, c := range o.cells {
		if b.work != nil && c.stale {
			needRun(e.Place, "the use of local bits that start at 0")
		}
	}
}
