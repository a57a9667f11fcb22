package typing

import (
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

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
	if e.Const && c.checksConstants() {
		c.Beforehand(e)
	}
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
