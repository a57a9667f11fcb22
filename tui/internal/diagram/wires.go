package diagram

import (
	"fmt"
	"slices"
	"sort"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// wire is a row of the diagram: one qubit, a whole register in a bundle, or a run of hidden qubits.
type wire struct {
	circuits.Span
	name   string
	hidden bool
}

func registerOf(c *circuits.Circuit, qubit int) circuits.Register {
	return c.Registers[sort.Search(len(c.Registers)-1, func(i int) bool { return c.Registers[i].End() > qubit })]
}

// hasValues reports whether a register's qubits mean something together. Only such a one is of use as a bundle.
func hasValues(r circuits.Register) bool {
	return r.Size > 1 && (r.Role != circuits.NoRole || r.Labels != nil || r.Meaning != nil)
}

// choice is the spans that get a row of their own, in order. Each gap between them takes one more.
type choice struct {
	*layout
	shown []circuits.Span
}

func (l *layout) choice() choice { return choice{layout: l} }

func (c *choice) rows(shown []circuits.Span) int {
	rows, next := len(shown), 0
	for _, span := range shown {
		if span.First > next {
			rows++
		}
		next = span.End()
	}
	if next < c.circuit.Qubits() {
		rows++
	}
	return rows
}

// unit returns the bundle that a qubit would be in, or else the qubit alone.
func (c *choice) unit(qubit int) circuits.Span {
	if register := registerOf(c.circuit, qubit); hasValues(register) {
		return register.Span
	}
	return circuits.Span{First: qubit, Size: 1}
}

// show gives a row to each of some qubits if all fit, and reports whether they do. Those in apart are not bundled.
func (c *choice) show(qubits []int, apart circuits.Span) bool {
	shown := slices.Clone(c.shown)
	for _, qubit := range qubits {
		i := sort.Search(len(shown), func(i int) bool { return shown[i].End() > qubit })
		if i < len(shown) && shown[i].Contains(qubit) {
			if shown[i].Size > 1 && apart.Contains(qubit) {
				return false
			}
			continue
		}
		span := c.unit(qubit)
		isOpened := i > 0 && shown[i-1].End() > span.First || i < len(shown) && shown[i].First < span.End()
		if isOpened || apart.Contains(qubit) {
			span = circuits.Span{First: qubit, Size: 1}
		}
		shown = slices.Insert(shown, i, span)
		if len(shown) > c.wireRows {
			return false
		}
	}
	return c.take(shown)
}

func (c *choice) take(shown []circuits.Span) bool {
	if c.rows(shown) > c.wireRows {
		return false
	}
	c.shown = shown
	return true
}

// needs returns the qubits that a piece wants in sight, the targets first, and those that it wants unbundled.
func (c *choice) needs(p *piece) (qubits []int, apart circuits.Span) {
	if p.shape == barrierShape {
		return nil, apart
	}
	if p.shape != boxShape && (c.level == nil || len(p.around) <= len(c.level)) {
		qubits = slices.Clone(p.targets)
	}
	// A bundle is no use for a number that the gate works inside, as an adder or a QFT does.
	isFourier := func(block circuits.Frame) bool { return block.Fourier().Size > 0 }
	if len(qubits) > 0 && (p.gate.Kind != circuits.H || slices.ContainsFunc(p.around, isFourier)) {
		if register := registerOf(c.circuit, qubits[0]); register.Labels == nil && register.Size > 2 {
			apart = register.Span
		}
	}
	if len(p.controls) <= 8*c.wireRows && p.label != "" { // a reflection touches everything, and says nothing
		for _, control := range p.controls {
			qubits = append(qubits, control.Qubit)
		}
	}
	return qubits, apart
}

// fitDown shows the qubits of as many pieces as fit, and returns how many do. It shows what it can of the first.
func (c *choice) fitDown(pieces []piece) int {
	if !c.isCrowded() {
		return len(pieces)
	}
	for i := range pieces {
		qubits, apart := c.needs(&pieces[i])
		if c.show(qubits, apart) {
			continue
		}
		if i > 0 {
			return i
		}
		for k := range qubits {
			c.show(qubits[k:k+1], apart)
		}
	}
	return len(pieces)
}

// unfold gives each qubit of a bundle its own row, for as many bundles as fit.
func (c *choice) unfold() {
	for i := len(c.shown) - 1; i >= 0; i-- {
		if bundle := c.shown[i]; bundle.Size > 1 && bundle.Size <= c.wireRows {
			c.take(slices.Concat(c.shown[:i], singly(bundle), c.shown[i+1:]))
		}
	}
}

func singly(span circuits.Span) []circuits.Span {
	spans := make([]circuits.Span, span.Size)
	for i := range spans {
		spans[i] = circuits.Span{First: span.First + i, Size: 1}
	}
	return spans
}

// grow gives the rows that are left to the neighbours of those shown.
func (c *choice) grow() {
	for before := -1; len(c.shown) > before; {
		before = len(c.shown)
		for _, span := range c.shown {
			if span.End() < c.circuit.Qubits() {
				c.show([]int{span.End()}, circuits.Span{})
			}
			if span.First > 0 {
				c.show([]int{span.First - 1}, circuits.Span{})
			}
		}
	}
}

// hidden returns the row of some hidden qubits. Among boxes, it is named by its first and last register where that is short.
func (l *layout) hidden(span circuits.Span) wire {
	first, last := registerOf(l.circuit, span.First), registerOf(l.circuit, span.End()-1)
	name := first.Name + "…" + last.Name
	isWhole := first.First == span.First && last.End() == span.End() && first.Name != last.Name
	if l.level == nil || !isWhole || canvas.Width(name) >= l.names {
		name = fmt.Sprintf("⋮ +%d", span.Size)
	}
	return wire{span, name, true}
}

// wiresFor spends the rows that a page's pieces have left, and names all rows.
func (l *layout) wiresFor(c choice, pieces []piece) (wires []wire) {
	all := circuits.Span{Size: l.circuit.Qubits()}
	switch {
	case !l.isCrowded():
		c.shown = singly(all)
	case l.level == nil && c.show(all.Qubits(), circuits.Span{}):
		c.unfold()
	default:
		if len(c.shown) == 0 && len(pieces) > 0 {
			c.show([]int{pieces[0].low}, circuits.Span{})
		}
		c.unfold()
		c.grow()
		c.unfold()
	}
	next := 0
	for _, span := range append(c.shown, circuits.Span{First: all.Size}) {
		if gap := span.First - next; gap > 0 {
			wires = append(wires, l.hidden(circuits.Span{First: next, Size: gap}))
		}
		if span.Size == 1 {
			wires = append(wires, wire{Span: span, name: l.circuit.QubitName(span.First)})
		} else if span.Size > 1 {
			wires = append(wires, wire{Span: span, name: fmt.Sprintf("%s×%d", registerOf(l.circuit, span.First).Name, span.Size)})
		}
		next = span.End()
	}
	return wires
}
