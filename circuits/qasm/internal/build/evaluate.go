package build

import (
	"math"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// evaluate returns the value of an expression that is no array.
func (b *builder) evaluate(e *syntax.Expr) number {
	b.spend(e.Place, 1)
	switch {
	case e.Form == syntax.Literal:
		return number{Value: *e.Value}
	case e.Form == syntax.Name && e.Variable.Const && e.Variable.Initial != nil:
		return number{Value: *e.Variable.Initial}
	case e.Form == syntax.Operator && e.Text != "++":
		return b.operator(e)
	case e.Form == syntax.Cast:
		operand, to := b.evaluate(e.Parts[0]), b.typeOf(e.Variable)
		_, err := value.CheckConversion(operand.Type, to, true)
		e.Check(err)
		return b.converted(e, operand, to)
	case e.Form == syntax.Function && e.Routine == nil:
		return b.function(e)
	}
	return b.read(e, b.object(e))
}

func (b *builder) converted(e *syntax.Expr, n number, to value.Type) number {
	v, err := value.Convert(n.Value, to)
	e.Check(err)
	return number{v, n.from}
}

// real evaluates an angle or a power.
func (b *builder) real(e *syntax.Expr) number {
	return b.converted(e, b.evaluate(e), value.Type{Kind: value.Float})
}

// integer evaluates an index, a size or a count.
func (b *builder) integer(e *syntax.Expr) int64 {
	n := b.evaluate(e)
	b.decisive |= n.from
	if n.Type == (value.Type{Kind: value.Uint}) && e.Text == "-" && n.Int.BitLen() == 64 {
		n = b.converted(e, n, value.Type{Kind: value.Int})
		b.warn(e.Place, "%.60s does not fit uint; it is taken as %v, and does not wrap around", e.Source(), n.Value)
	}
	if n.IsWhole() && n.Int.BitLen() < 62 {
		return n.Int.Int64()
	}
	if x := n.Float(); x != math.Trunc(x) || !(math.Abs(x) <= 1<<53) {
		e.Fail("expected a whole number below 2^61, and this is %v", n.Value)
	}
	return int64(n.Float())
}

func (b *builder) holds(e *syntax.Expr) bool {
	n := b.evaluate(e)
	b.decisive |= n.from
	return n.True()
}

func (b *builder) operator(e *syntax.Expr) number {
	x := b.evaluate(e.Parts[0])
	switch {
	case len(e.Parts) == 1:
		_, err := value.UnaryType(e.Text, x.Type)
		e.Check(err)
		result := value.Unary(e.Text, x.Value)
		if e.Text == "-" && x.IsWhole() {
			result = b.unwrapped(e, number{result, x.from}, -x.Float())
		}
		return number{result, x.from}
	case e.Text == "in":
		return b.contains(e, x)
	case e.Text == "&&" || e.Text == "||":
		b.decisive |= x.from
		if x.True() == (e.Text == "||") {
			return number{value.Truth(value.Bool, x.True()), x.from}
		}
	}
	return b.binary(e, e.Text, x, b.evaluate(e.Parts[1]))
}

func (b *builder) binary(e *syntax.Expr, operator string, x, y number) number {
	from, areWhole := x.from|y.from, x.IsWhole() && y.IsWhole()
	b.spend(e.Place, max(x.Size(), y.Size())/16)
	switch operator {
	case "**":
		b.risky |= from
		b.spend(e.Place, x.Size()/2+x.Size()*x.Size()/256)
	case "/", "%", "<<", ">>":
		b.risky |= y.from
	}
	if operator == "/" && areWhole && e.Type.Kind == value.Float {
		x.Value, areWhole = value.Real(x.Float()), false
	}
	result, err := value.Binary(operator, x.Value, y.Value)
	e.Check(err)
	if !areWhole || !result.IsWhole() {
		b.noteRounding(e, operator, x, y)
		return number{result, from}
	}
	b.noteSign(e, operator, x, y)
	isExact := e.Context == syntax.Exact
	if isExact && (operator == "/" || operator == "<<") {
		return number{result, from}
	}
	switch operator {
	case "**":
		power := math.Pow(x.Float(), y.Float())
		if isExact {
			b.noteWrapping(e, number{result, from}, power)
		} else if math.Abs(power) >= 1<<63 || math.Abs(power-result.Float()) > math.Abs(power)/1e9 { // pi / 2**k is small for any k
			result, err = value.Binary(operator, value.Real(x.Float()), y.Value)
			e.Check(err)
		}
	case "/":
		b.risky |= from
		if math.Mod(x.Float(), y.Float()) != 0 {
			b.warn(e.Place, "%.60s divides integers, and so drops a remainder; write a float such as 2.0 to keep it", e.Source())
		}
	case "+":
		result = b.unwrapped(e, number{result, from}, x.Float()+y.Float())
	case "-":
		result = b.unwrapped(e, number{result, from}, x.Float()-y.Float())
	case "*":
		result = b.unwrapped(e, number{result, from}, x.Float()*y.Float())
	case "<<":
		result = b.unwrapped(e, number{result, from}, x.Float()*math.Exp2(y.Float()))
	}
	return number{result, from}
}

func (b *builder) function(e *syntax.Expr) number {
	if e.Text == "sizeof" {
		whole, dimension := b.object(e.Parts[0]), int64(0)
		sizes := whole.dimensions
		if whole.Rank == 0 {
			sizes = []int{whole.Size()}
		}
		if len(e.Parts) == 2 {
			dimension = b.integer(e.Parts[1])
		}
		if dimension < 0 || dimension >= int64(len(sizes)) {
			e.Fail("this has no dimension %d", dimension)
		}
		return number{Value: value.Wrapped(e.Type, value.Integer(int64(sizes[dimension])).Int)}
	}
	var from origins
	arguments := make([]value.Value, len(e.Parts))
	for i, part := range e.Parts {
		argument := b.evaluate(part)
		arguments[i], from = argument.Value, from|argument.from
		b.spend(e.Place, argument.Size()/16)
	}
	b.risky |= from
	result, err := value.Function(e.Text, arguments)
	e.Check(err)
	return number{result, from}
}
