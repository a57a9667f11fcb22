package typing

import (
	"slices"
	"strings"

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

// modularOperators lists those whose low bits depend only on their operands' low bits.
var modularOperators = strings.Fields("+ - * & | ^ ~ <<")

// truncate marks the sums and products in an expression of which a type keeps only the low bits.
func truncate(e *syntax.Expr, to value.Type) {
	keepsLowBits := to.Kind == value.Int || to.Kind == value.Uint || to.Kind == value.Bits
	if !keepsLowBits || e.Form != syntax.Operator || !slices.Contains(modularOperators, e.Text) || to.Size() > e.Type.Size() {
		return
	}
	e.Truncated = true
	for _, part := range e.Parts {
		truncate(part, to)
	}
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
	truncate(e, to)
	if warning != "" {
		c.Warn(e.Place, "%s", warning)
	}
}

// integer checks an index, a size or a count.
func (c *Checker) integer(e *syntax.Expr) {
	c.expression(e, syntax.Exact)
	e.Truncated = e.Text == "-" && e.Type == value.Type{Kind: value.Uint} // it is taken as an int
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
		if strings.Contains(e.Source(), "__") && e.Type.Kind != value.Duration {
			c.Warn(e.Place, "OpenQASM allows only one _ between two digits")
		}
	case syntax.Name:
		c.name(e, "name")
	case syntax.Physical:
		c.Physical(e)
		if c.within != nil && c.within.Kind == syntax.Gate {
			c.Warn(e.Place, "OpenQASM does not let a gate use a physical qubit; pass it as an argument")
		}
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
	c.expression(e.Parts[0], e.Context)
	if len(e.Parts) == 2 {
		c.rightOperand(e)
	}
	inherit(e)
	c.fitBitOperands(e)
	fitMasks(e)
	c.noteRegisterArithmetic(e)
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
	if len(e.Parts) == 2 {
		c.operands(e.Place, e.Text, e.Parts[0], e.Parts[1])
		c.division(e)
	}
}

func (c *Checker) rightOperand(e *syntax.Expr) {
	switch right := e.Parts[1]; {
	case e.Text == "**" && e.Context != syntax.Exact:
		c.expression(right, syntax.ForAngle)
	case e.Text == "<<" || e.Text == ">>":
		c.expression(right, syntax.Exact)
	case (e.Text == "&&" || e.Text == "||") && known(e.Parts[0]):
		c.guards++
		c.expression(right, e.Context)
		c.guards--
	default:
		c.expression(right, e.Context)
	}
}

// operands refuses a constant that an operator cannot take, and warns of what is seldom meant.
func (c *Checker) operands(place syntax.Place, operator string, left, right *syntax.Expr) {
	divides, shifts := operator == "/" || operator == "%", operator == "<<" || operator == ">>"
	switch {
	case divides && c.checksConstants() && right.Const && !c.Beforehand(right).True():
		place.Check(value.ErrDivision)
	case shifts && c.checksConstants() && right.Const && c.Beforehand(right).Float() < 0:
		place.Check(value.ErrNegativeShift)
	case operator == "/" && left.Type.IsWhole() && right.Type.Kind == value.Angle:
		c.Warn(place, "OpenQASM does not divide an integer by an angle; its radians are used")
	case operator == "<<" && (left.Type.Kind == value.Bit || left.Type.Kind == value.Bool):
		c.Warn(place, "a shift moves a single bit off its end, and leaves 0; cast it with int() first")
	}
}

// division decides whether integers on their way to an angle divide as floats.
func (c *Checker) division(e *syntax.Expr) {
	switch {
	case e.Text != "/" || !e.Type.IsWhole() || e.Context != syntax.ForAngle || !e.Parts[0].Type.IsWhole():
	case e.Plain || c.Version == 2:
		e.Type = value.Type{Kind: value.Float}
	case c.Thorough && e.Bits:
		c.Warn(e.Place, "%.60s divides integers, and so drops any remainder; write a float such as 2.0 to keep it", e.Source())
	}
}

// Input checks the value that is given for an input, in which 1/2 is a half.
func (c *Checker) Input(e *syntax.Expr, v *syntax.Variable) {
	c.constant(e, v.Type)
	hasShape(e, v.Dimensions)
}

func (c *Checker) constant(e *syntax.Expr, to value.Type) {
	if e.Form == syntax.Set && to.Rank > 0 {
		e.Type = to
		to.Rank--
		for _, member := range e.Parts {
			c.constant(member, to)
		}
		return
	}
	c.expression(e, syntax.ForAngle)
	c.converts(e, to, false)
	if !e.Const {
		e.Fail("it is not a constant")
	}
}
