package typing

import (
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
	for dimension, index := range indexes {
		isSingle := c.selection(index)
		if isSingle {
			c.inRange(whole, dimension, index)
		}
		switch {
		case whole.Type.Rank == 0:
			e.Type = sliceType(whole, index, isSingle)
		case isSingle:
			e.Type.Rank--
		case index.Form == syntax.Set:
			index.Fail("an array takes an index or a range, and not a set")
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

// inRange checks a constant index of a variable whose size is known.
func (c *Checker) inRange(whole *syntax.Expr, dimension int, index *syntax.Expr) {
	if !c.Thorough || c.guards > 0 || !index.Const || whole.Form != syntax.Name {
		return
	}
	size := float64(whole.Type.Size())
	if whole.Type.Rank > 0 && whole.Variable.Dimensions == nil || whole.Type.Rank == 0 && whole.Type.Width == value.Unknown {
		return
	} else if whole.Type.Rank > 0 {
		size = whole.Variable.Dimensions[dimension].Value.Float()
	}
	if i := c.Beforehand(index); i.Float() < -size || i.Float() >= size {
		index.Fail("index %v is out of range: %s has %.0f", i, whole.Text, size)
	}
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
