package typing

import (
	"slices"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// members checks what a loop runs over, or what in looks among.
func (c *Checker) members(e *syntax.Expr, element value.Type) {
	switch e.Form {
	case syntax.Range:
		c.selection(e)
	case syntax.Set:
		for _, member := range e.Parts {
			c.Value(member, element)
		}
		inherit(e)
	default:
		c.expression(e, syntax.Exact)
		member := value.Type{Kind: e.Type.Kind, Width: e.Type.Width}
		if e.Type.Kind == value.Bits {
			member = value.Type{Kind: value.Bit}
		} else if e.Type.Rank != 1 {
			e.Fail("expected a range such as [0:3], a set such as {1, 5}, a bit register or an array of one dimension")
		}
		_, err := value.CheckConversion(member, element, false)
		e.Check(err)
	}
}

// selection checks an index, a range or a set, and reports whether it is an index.
func (c *Checker) selection(e *syntax.Expr) bool {
	if e.Form != syntax.Range && e.Form != syntax.Set {
		c.integer(e)
		return true
	}
	for _, part := range e.Parts {
		if part != nil {
			c.integer(part)
		}
	}
	inherit(e)
	return false
}

func (c *Checker) index(e *syntax.Expr) {
	whole, indexes := e.Parts[0], e.Parts[1:]
	c.operand(whole)
	e.Type = whole.Type
	if len(indexes) > max(int(whole.Type.Rank), 1) {
		e.Fail("this has %d indexes, which is too many for %s", len(indexes), whole.Type)
	}
	if whole.Type == (value.Type{Kind: value.Qubit}) || whole.Type == (value.Type{Kind: value.Bit}) {
		c.Warn(e.Place, "%.60s is a single %s, which OpenQASM does not let you index", whole.Source(), whole.Type)
	}
	for dimension, index := range indexes {
		isSingle := c.selection(index)
		switch {
		case whole.Type.Rank == 0:
			e.Type = sliceType(whole, index, isSingle)
		case isSingle:
			e.Type.Rank--
		case index.Form == syntax.Set:
			index.Fail("an array takes an index or a range, and not a set")
		}
		size := sizeOfDimension(whole, dimension)
		if !c.checksConstants() || !index.Const || size == value.Unknown {
			continue
		}
		count := c.Select(e, index, size)
		if whole.Type.Rank == 0 && !isSingle {
			e.Type.Width = int32(count)
		}
	}
	inherit(e)
	e.Plain = false
}

func sliceType(whole, index *syntax.Expr, isSingle bool) value.Type {
	one, many := value.Bit, value.Bits
	if whole.Type.IsQuantum() {
		one, many = value.Qubit, value.Qubits
	} else if !whole.Type.HasBits() {
		whole.Fail("a value of type %s has no bits to index", whole.Type)
	}
	switch {
	case isSingle:
		return value.Type{Kind: one}
	case index.Form == syntax.Set && len(index.Parts) <= value.MaxWidth:
		return value.Type{Kind: many, Width: int32(len(index.Parts))}
	}
	return value.Type{Kind: many, Width: value.Unknown}
}

// sizeOfDimension returns the size of one dimension of an array, or else the width, or [value.Unknown].
func sizeOfDimension(e *syntax.Expr, dimension int) int {
	if e.Type.Rank == 0 {
		return e.Type.Size()
	}
	if dimensions := declaredDimensions(e); dimensions != nil {
		return Sizes(dimensions)[dimension]
	}
	return value.Unknown
}

// joined returns the type of two registers or arrays, one after the other.
func joined(e *syntax.Expr, a, b value.Type) value.Type {
	t := value.Type{Kind: value.Bits, Width: int32(a.Size() + b.Size())}
	switch {
	case a.Rank > 0 && a == b:
		return a
	case a.IsQuantum() && b.IsQuantum():
		t.Kind = value.Qubits
	case !a.IsBits() || !b.IsBits():
		e.Fail("++ joins registers or arrays of one type, and these are %s and %s", a, b)
	}
	if t.Width > value.MaxWidth {
		e.Fail("this joins more than %d bits or qubits", value.MaxWidth)
	}
	if a.Width == value.Unknown || b.Width == value.Unknown {
		t.Width = value.Unknown
	}
	return t
}

// declaredDimensions returns those of an array, or of one of its rows, if a declaration gives them.
func declaredDimensions(e *syntax.Expr) []*syntax.Expr {
	if e.Form == syntax.Name {
		return e.Variable.Dimensions
	}
	if e.Form != syntax.Index || int(e.Parts[0].Type.Rank-e.Type.Rank) != len(e.Parts)-1 {
		return nil
	}
	if outer := declaredDimensions(e.Parts[0]); len(outer) >= len(e.Parts) {
		return outer[len(e.Parts)-1:]
	}
	return nil
}

// hasShape refuses an array, or a list in braces, that is known to have other dimensions than those wanted.
func hasShape(e *syntax.Expr, wanted []*syntax.Expr) {
	if len(wanted) == 0 {
		return
	}
	if e.Form != syntax.Set {
		if given := declaredDimensions(e); given != nil && !slices.Equal(Sizes(given), Sizes(wanted)) {
			e.Fail("this array has the shape %v, and one of shape %v is wanted", Sizes(given), Sizes(wanted))
		}
		return
	}
	if size := Sizes(wanted)[0]; len(e.Parts) != size {
		e.Fail("this list has %s, and the array has %d", Plural(len(e.Parts), "member"), size)
	}
	for _, member := range e.Parts {
		hasShape(member, wanted[1:])
	}
}

// Sizes returns the dimensions of an array that have been checked, as numbers.
func Sizes(dimensions []*syntax.Expr) (all []int) {
	for _, e := range dimensions {
		all = append(all, int(e.Value.Int.Int64()))
	}
	return all
}

// Elements counts those of an array that has been checked.
func Elements(array *syntax.Variable) int {
	count := 1
	for _, size := range Sizes(array.Dimensions) {
		count *= size
	}
	return count
}
