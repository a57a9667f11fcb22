package build

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/typing"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

func (b *builder) joined(e *syntax.Expr) object {
	whole := object{Type: e.Type}
	for _, operand := range e.Parts {
		part := b.object(operand)
		if part.picks != nil {
			part, whole.isCopy = holding(b.read(operand, part)), true
		}
		whole.isCopy = whole.isCopy || part.isCopy
		switch {
		case e.Type.Rank == 0:
		case whole.dimensions == nil:
			whole.dimensions = slices.Clone(part.dimensions)
		case !slices.Equal(whole.dimensions[1:], part.dimensions[1:]):
			e.Fail("these arrays have rows of different shapes")
		default:
			whole.dimensions[0] += part.dimensions[0]
		}
		whole.qubits, whole.cells = append(whole.qubits, part.qubits...), append(whole.cells, part.cells...)
		size := len(whole.qubits) + len(whole.cells)
		if e.Type.Rank == 0 && size > value.MaxWidth || size > value.MaxElements {
			e.Fail("this joins more than %d bits or qubits, or %d elements", value.MaxWidth, value.MaxElements)
		}
		if e.Type.Rank == 0 {
			whole.Width = int32(size)
		}
	}
	b.spend(e.Place, 4*(len(whole.qubits)+len(whole.cells)))
	if _, twice := repeated(whole.qubits); twice {
		b.warn(e.Place, "OpenQASM does not allow joining a register to a part of itself")
	}
	return whole
}

// listed evaluates an array's members in braces.
func (b *builder) listed(e *syntax.Expr) object {
	whole := object{Type: e.Type, dimensions: make([]int, e.Type.Rank)}
	for i, member := range e.Parts {
		var part object
		if e.Type.Rank == 1 {
			part = holding(b.converted(member, b.evaluate(member), value.Type{Kind: e.Type.Kind, Width: e.Type.Width}))
		} else {
			part = b.object(member)
		}
		if i > 0 && !slices.Equal(whole.dimensions[1:], part.dimensions) {
			member.Fail("this row has another shape than the first")
		}
		copy(whole.dimensions[1:], part.dimensions)
		b.spend(member.Place, statementWork*len(part.cells))
		whole.cells = append(whole.cells, part.cells...)
	}
	whole.dimensions[0] = len(e.Parts)
	return whole
}

func (b *builder) indexed(e *syntax.Expr) object {
	whole := b.object(e.Parts[0])
	if whole.Rank > 0 {
		return b.elements(e, whole)
	}
	places := b.selected(e, e.Parts[1], whole.Size())
	part := object{Type: e.Type, isCopy: whole.isCopy}
	if part.Kind == value.Bits || part.Kind == value.Qubits {
		part.Width = int32(len(places))
	}
	switch {
	case whole.IsQuantum():
		part.qubits = picked(whole.qubits, places)
	case whole.picks != nil:
		part.cells, part.picks = whole.cells, picked(whole.picks, places)
	case whole.IsBits():
		part.cells = picked(whole.cells, places)
	case whole.HasBits():
		part.cells, part.picks = whole.cells, places
	default:
		e.Fail("a value of type %s has no bits to index", whole.Type)
	}
	return part
}

func picked[T any](all []T, places []int) []T {
	some := make([]T, len(places))
	for i, place := range places {
		some[i] = all[place]
	}
	return some
}

// elements indexes an array. What it gives shares the array's cells.
func (b *builder) elements(e *syntax.Expr, whole object) object {
	part, starts := object{Type: whole.Type}, []int{0}
	part.Rank = e.Type.Rank
	for dimension, size := range whole.dimensions {
		var places []int
		if dimension+1 < len(e.Parts) {
			places = b.selected(e, e.Parts[dimension+1], size)
		} else {
			places = circuits.Span{Size: size}.Qubits()
		}
		if dimension+1 >= len(e.Parts) || e.Parts[dimension+1].Form == syntax.Range {
			part.dimensions = append(part.dimensions, len(places))
		}
		b.spend(e.Place, (len(starts)+1)*len(places))
		inner := make([]int, 0, len(starts)*len(places))
		for _, start := range starts {
			for _, place := range places {
				inner = append(inner, start*size+place)
			}
		}
		starts = inner
	}
	part.cells = picked(whole.cells, starts)
	return part
}

// selected applies an index, a range or a set to something of a size. A negative index counts from the end.
func (b *builder) selected(e, index *syntax.Expr, size int) (places []int) {
	switch index.Form {
	case syntax.Set:
		for _, member := range index.Parts {
			places = append(places, inRange(e, member, b.integer(member), size))
		}
	case syntax.Range:
		first, step, last := b.span(e, index, size)
		for i := range turns(first, step, last) {
			places = append(places, inRange(e, index, first+i*step, size))
		}
	default:
		return []int{inRange(e, index, b.integer(index), size)}
	}
	if len(places) == 0 {
		index.Fail("this selects no %s", memberNoun(e.Parts[0].Type))
	}
	if len(places) > value.MaxWidth && e.Type.Rank == 0 {
		index.Fail("this selects more than %d bits or qubits", value.MaxWidth)
	}
	b.spend(index.Place, 4*len(places))
	return places
}

// span evaluates a range of indexes. An end that is left out is that of what is indexed.
func (b *builder) span(e, index *syntax.Expr, size int) (first, step, last int64) {
	step = b.step(index)
	first, last = 0, int64(size)-1
	if step < 0 {
		first, last = last, first
	}
	end := func(written *syntax.Expr, otherwise int64) int64 {
		if written == nil {
			return otherwise
		}
		i := b.integer(written)
		if i < 0 {
			return int64(inRange(e, written, i, size))
		}
		return i
	}
	first, last = end(index.Parts[0], first), end(index.Parts[2], last)
	// The specification reverses a number's bits so, in an example.
	if whole := e.Parts[0].Type; first > last && index.Parts[1] == nil && whole.Rank == 0 && whole.HasBits() && !whole.IsBits() {
		b.warn(index.Place, "this range runs downward with no step, so it is taken to step by -1")
		step = -1
	}
	return first, step, last
}

// inRange returns the place that an index stands for.
func inRange(e, index *syntax.Expr, i int64, size int) int {
	if whole := e.Parts[0]; i < -int64(size) || i >= int64(size) {
		index.Fail("index %d is out of range: %.60s has %s", i, whole.Source(), typing.Plural(size, memberNoun(whole.Type)))
	}
	return (int(i) + size) % size
}

func memberNoun(t value.Type) string {
	switch {
	case t.Rank > 0:
		return "element"
	case t.IsQuantum():
		return "qubit"
	}
	return "bit"
}
