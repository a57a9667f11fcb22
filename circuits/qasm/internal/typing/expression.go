package typing

import (
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// Value checks an expression that is to become a value of some type.
func (c *Checker) Value(e *syntax.Expr, to value.Type) {
	if e.Form == syntax.Set && to.Rank > 0 {
		e.Type = to
		to.Rank--
		for _, member := range e.Parts {
			c.Value(member, to)
		}
		return
	}
	c.expression(e, contextOf(to))
	if e.Form == syntax.Measure && to.IsBits() {
		if e.Type.Size() != to.Size() && e.Type.Width != value.Unknown && to.Width != value.Unknown {
			e.Fail("this measures %d qubits into %d bits", e.Type.Size(), to.Size())
		}
		return
	}
	c.converts(e, to, false)
}

func contextOf(t value.Type) syntax.Context {
	switch t.Kind {
	case value.Angle:
		return syntax.ForAngle
	case value.Float, value.Complex:
		return syntax.ForFloat
	}
	return syntax.Exact
}

func (c *Checker) converts(e *syntax.Expr, to value.Type, cast bool) {
	warning, err := value.CheckConversion(e.Type, to, cast)
	e.Check(err)
	if warning != "" {
		c.Warn(e.Place, "%s", warning)
	}
}

// integer checks an index, a size or a count.
func (c *Checker) integer(e *syntax.Expr) {
	c.expression(e, syntax.Exact)
	switch {
	case e.Type.Rank == 0 && e.Type.Kind == value.Float:
		c.Warn(e.Place, "OpenQASM wants an integer here, and this is a float; it must come out whole")
	case e.Type.Rank > 0 || !e.Type.IsWhole():
		e.Fail("expected an integer here, and this is of type %s", e.Type)
	}
}

// angle checks a gate's argument, or a power.
func (c *Checker) angle(e *syntax.Expr) {
	c.expression(e, syntax.ForAngle)
	c.converts(e, value.Type{Kind: value.Float}, false)
}

func (c *Checker) qubits(operands ...*syntax.Expr) {
	for _, e := range operands {
		c.operand(e)
		if !e.Type.IsQuantum() {
			e.Fail("expected qubits here, and this is of type %s", e.Type)
		}
	}
}

func (c *Checker) operand(e *syntax.Expr) {
	if e.Form == syntax.Name {
		c.name(e, "register")
	} else {
		c.expression(e, syntax.Exact)
	}
}

func (c *Checker) expression(e *syntax.Expr, context syntax.Context) {
	e.Context = context
	switch e.Form {
	case syntax.Literal:
		e.Type, e.Const, e.Plain = e.Value.Type, true, true
	case syntax.Name:
		c.name(e, "name")
	case syntax.Physical:
		c.Physical(e)
		e.Type, e.Const = value.Type{Kind: value.Qubit}, true
	case syntax.Operator:
		c.operator(e)
	case syntax.Function:
		c.function(e)
	case syntax.Cast:
		c.complete(e.Variable)
		c.expression(e.Parts[0], contextOf(e.Variable.Type))
		c.converts(e.Parts[0], e.Variable.Type, true)
		inherit(e)
		e.Type, e.Plain = e.Variable.Type, false
		e.Const = e.Const && e.Type.Width != value.Unknown
	case syntax.Index:
		c.index(e)
	case syntax.Measure:
		c.qubits(e.Parts[0])
		c.effects |= syntax.Measures
		e.Type = value.Type{Kind: value.Bits, Width: e.Parts[0].Type.Width}
		if e.Parts[0].Type.Kind == value.Qubit {
			e.Type.Kind = value.Bit
		}
	default:
		e.Fail("a list or a range cannot stand here")
	}
	if e.Type.Kind == value.Duration {
		c.noteTiming(e.Place)
	}
}

// inherit gives an expression what follows from its parts.
func inherit(e *syntax.Expr) {
	e.Const, e.Plain = true, true
	for _, part := range e.Parts {
		if part != nil {
			e.Const, e.Plain, e.Bits = e.Const && part.Const, e.Plain && part.Plain, e.Bits || part.Bits
		}
	}
}

func (c *Checker) operator(e *syntax.Expr) {
	if e.Text == "in" {
		c.integer(e.Parts[0])
		c.members(e.Parts[1], value.Type{Kind: value.Int})
		inherit(e)
		e.Type.Kind = value.Bool
		return
	}
	for i, part := range e.Parts {
		if e.Text == "**" && i == 1 && e.Context != syntax.Exact {
			c.expression(part, syntax.ForAngle)
		} else {
			c.expression(part, e.Context)
		}
	}
	inherit(e)
	var err error
	switch left := e.Parts[0].Type; {
	case len(e.Parts) == 1:
		e.Type, err = value.UnaryType(e.Text, left)
	case e.Text == "++":
		e.Type = joined(e, left, e.Parts[1].Type)
	default:
		e.Type, err = value.BinaryType(e.Text, left, e.Parts[1].Type)
	}
	e.Check(err)
	if e.Text == "/" || e.Text == "%" {
		c.division(e)
	}
}

func (c *Checker) division(e *syntax.Expr) {
	if c.Thorough && c.guards == 0 && e.Parts[1].Const && !c.Beforehand(e.Parts[1]).True() {
		e.Fail("this is a division by zero, so it is not a finite number")
	}
	switch {
	case e.Text != "/" || !e.Type.IsWhole() || e.Context != syntax.ForAngle || !e.Parts[0].Type.IsWhole():
	case e.Plain || c.Version == 2:
		e.Type = value.Type{Kind: value.Float}
	case c.Thorough && e.Bits:
		c.Warn(e.Place, "%.60s divides integers, and so drops any remainder; write a float such as 2.0 to keep it", e.Source())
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

var operatorOf = map[string]string{"pow": "**", "mod": "%"}

func (c *Checker) function(e *syntax.Expr) {
	r, arity := c.Routines[e.Text], value.Arity(e.Text)
	switch {
	case r != nil && (r.Kind == syntax.Def || r.Kind == syntax.Extern):
		c.callDef(e, r)
		c.effects |= syntax.Computes
		return
	case e.Text == "sizeof":
		c.sizeOf(e)
		return
	case arity == 0:
		e.Fail("there is no function %.60s that gives a value", e.Text)
	case len(e.Parts) != arity:
		e.Fail("%s takes %s, and is given %d", e.Text, Plural(arity, "argument"), len(e.Parts))
	case operatorOf[e.Text] != "":
		e.Form, e.Text = syntax.Operator, operatorOf[e.Text]
		c.operator(e)
		return
	}
	context := max(e.Context, syntax.ForFloat)
	if arity == 2 || e.Text == "popcount" {
		context = syntax.Exact
	}
	var types []value.Type
	for _, part := range e.Parts {
		c.expression(part, context)
		types = append(types, part.Type)
	}
	inherit(e)
	t, err := value.FunctionType(e.Text, types)
	e.Check(err)
	e.Type = t
}

func (c *Checker) sizeOf(e *syntax.Expr) {
	if len(e.Parts) != 1 && len(e.Parts) != 2 {
		e.Fail("sizeof takes an array, and perhaps the number of a dimension")
	}
	whole, dimension := e.Parts[0], 0.0
	c.operand(whole)
	e.Type.Kind = value.Uint
	size := int64(value.Unknown)
	if whole.Type.Rank == 0 {
		if !whole.Type.IsBits() && !whole.Type.IsQuantum() {
			whole.Fail("sizeof takes an array, and this is of type %s", whole.Type)
		}
		c.Warn(e.Place, "sizeof takes only arrays in OpenQASM; this gives the size of the register")
		e.Type.Kind, size = value.Int, int64(whole.Type.Size())
	}
	if len(e.Parts) == 2 {
		c.integer(e.Parts[1])
		if !e.Parts[1].Const {
			return
		}
		dimension = c.Beforehand(e.Parts[1]).Float()
	}
	if dimension < 0 || dimension >= float64(max(whole.Type.Rank, 1)) {
		e.Fail("this has no dimension %g", dimension)
	}
	if dimensions := declaredDimensions(whole); dimensions != nil {
		size = dimensions[int(dimension)].Value.Int.Int64()
	}
	if size != value.Unknown {
		folded := value.Wrapped(e.Type, value.Integer(size).Int)
		e.Form, e.Value, e.Parts, e.Const = syntax.Literal, &folded, nil, true
	}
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

// Input checks the value that is given for an input, in which 1/2 is a half.
func (c *Checker) Input(e *syntax.Expr, to value.Type) {
	if to.Rank > 0 {
		c.Value(e, to)
		return
	}
	c.expression(e, syntax.ForAngle)
	c.converts(e, to, false)
	if !e.Const {
		e.Fail("it is not a constant")
	}
}
