package debug

import (
	"slices"
	"sort"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Content says what the integer in a register is.
type Content uint8

// The contents. Any integer but 0 is Written.
const (
	// Written is a value.
	Written Content = iota
	// Unwritten is the initial 0: the operator that fills the register has not come to it, or has been undone.
	Unwritten
	// Either is a 0 that may be a value in some basis states and unwritten in others.
	Either
)

// mostTraced bounds the gates of an operator under way that are looked at.
const mostTraced = 1 << 14

// writing is how far a register has been written. The zero value is that it has been.
type writing struct {
	// Where pending is set, the register's operator is not wholly in effect in the basis states that meet the controls.
	pending  bool
	controls []circuits.Control
	// reached has, for each of its gates on the register that is in effect, the controls outside what the operator writes.
	reached [][]circuits.Control
	// untraced says that there may be more such gates.
	untraced bool
}

// Content says what one of the register's values is, over all basis states.
func (m Marginal) Content(value sim.Bits) Content {
	switch w := m.writing; {
	case !w.pending || !isZero(value):
		return Written
	case len(w.controls) > 0 || len(w.reached) > 0 || w.untraced:
		return Either
	}
	return Unwritten
}

// ContentIn says what the register holds in one basis state.
func (m Marginal) ContentIn(basis sim.Bits) Content {
	switch w := m.writing; {
	case !w.pending || !isZero(basis.Slice(m.Register.Span)) || !basis.Meets(w.controls) || slices.ContainsFunc(w.reached, basis.Meets):
		return Written
	case w.untraced:
		return Either
	}
	return Unwritten
}

func isZero(bits sim.Bits) bool {
	return !slices.ContainsFunc(bits, func(word uint64) bool { return word != 0 })
}

// writings has an entry for each register.
type writings struct {
	registers []circuits.Register
	of        []writing
}

// writingsAt works out how far each register is written from the call stack alone, so the way there does not matter.
// Only the circuits of an MDP say what their operators write. In any other, a 0 is a value like the rest.
func writingsAt(c *circuits.Circuit, path []circuits.Frame, position int64) []writing {
	w := writings{c.Registers, make([]writing, len(c.Registers))}
	if !slices.ContainsFunc(c.Registers, func(r circuits.Register) bool { return r.Role == circuits.StateRole }) {
		return w.of
	}
	w.set(circuits.Span{Size: c.Qubits()}, writing{pending: true})
	if len(path) == 1 {
		w.pass(c.Root)
	}
	innermost := len(path) - 1
	for depth, frame := range path {
		if frame.Info().Writes.Size > 0 {
			innermost = depth
		}
	}
	for depth, frame := range path[:innermost] {
		children := frame.Children()
		if !children.Repeats() {
			w.passChildren(children, path[depth+1].Index)
		}
	}
	if frame := path[innermost]; position > frame.Start && position < frame.End() {
		w.enter(frame, position)
	}
	return w.of
}

// within returns the indexes from and up to which the registers lie in a span.
func (w writings) within(span circuits.Span) (first, end int) {
	before := func(qubit int) int {
		return sort.Search(len(w.registers), func(i int) bool { return w.registers[i].First >= qubit })
	}
	return before(span.First), before(span.End())
}

func (w writings) set(span circuits.Span, to writing) {
	first, end := w.within(span)
	for i := first; i < end; i++ {
		if w.registers[i].Size > 0 {
			w.of[i] = to
		}
	}
}

// pass takes in a whole node. Q writes again all that it undoes, and only Q is repeated.
func (w writings) pass(n circuits.Node) {
	if n.IsGate() || n.Amplification() != nil || n.Fourier().Size > 0 {
		return
	}
	if span := n.Info().Writes; span.Size > 0 {
		w.set(span, writing{pending: n.Inverted(), controls: n.Controls()})
	} else if children := n.Children(); !children.Repeats() {
		w.passChildren(children, children.Len())
	}
}

func (w writings) passChildren(children circuits.Children, count int64) {
	for i := range count {
		w.pass(children.At(i))
	}
}

// enter takes in an operator under way. Its first gates are in effect: those that have run, or in an inverse those not yet undone.
func (w writings) enter(frame circuits.Frame, position int64) {
	span, inEffect := frame.Info().Writes, position-frame.Start
	if frame.Inverted() {
		inEffect = frame.End() - position
	}
	w.set(span, writing{pending: true, controls: frame.Controls(), untraced: inEffect > mostTraced})
	first, end := w.within(span)
	isInside := func(control circuits.Control) bool { return span.Contains(control.Qubit) }
	left := min(inEffect, mostTraced)
	for gate := range frame.Plain().All() {
		outside := gate.Controls
		if slices.ContainsFunc(outside, isInside) {
			outside = slices.DeleteFunc(slices.Clone(outside), isInside)
		}
		for i := first; i < end; i++ {
			if w.registers[i].Contains(gate.Target) {
				w.of[i].reach(outside)
			}
		}
		left--
		if left == 0 {
			return
		}
	}
}

func (w *writing) reach(controls []circuits.Control) {
	switch {
	case len(controls) == 0:
		w.pending = false
	case len(w.reached) == 0 || !slices.Equal(w.reached[len(w.reached)-1], controls):
		w.reached = append(w.reached, controls)
	}
}
