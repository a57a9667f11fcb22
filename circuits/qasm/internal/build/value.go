package build

import (
	"math"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

// value is a number that is known when the circuit is built.
type value struct {
	number float64
	from   origins
	// isFloat is set unless the number has an integer type.
	isFloat bool
}

var constants = map[string]float64{
	"pi": math.Pi, "π": math.Pi, "tau": 2 * math.Pi, "τ": 2 * math.Pi, "euler": math.E, "ℇ": math.E, "true": 1, "false": 0,
}

var functions = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "exp": math.Exp, "ln": math.Log, "log": math.Log, "sqrt": math.Sqrt,
	"arcsin": math.Asin, "arccos": math.Acos, "arctan": math.Atan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"ceiling": math.Ceil, "floor": math.Floor, "int": math.Trunc, "uint": math.Trunc,
	"float": func(x float64) float64 { return x }, "angle": func(x float64) float64 { return x },
	"bool": func(x float64) float64 { return truth(x != 0) },
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// real evaluates an angle or an exponent, in which 1/2 is a half. One that comes
// from a parameter is checked when its gate is applied.
func (b *builder) real(e *syntax.Expr) value {
	v := b.evaluate(e, false)
	if (math.IsNaN(v.number) || math.IsInf(v.number, 0)) && v.from&parameters == 0 {
		e.Fail("this is not a finite number, as after a division by zero")
	}
	return v
}

// integer evaluates an index, a size or a count, in which 1/2 is 0 and 1.0/2 is not whole.
func (b *builder) integer(e *syntax.Expr) int64 {
	v := b.evaluate(e, true)
	if b.decisive |= v.from; v.number != math.Trunc(v.number) || !(math.Abs(v.number) <= 1<<53) {
		e.Fail("expected a whole number of at most 2^53, and this is %g", v.number)
	}
	return int64(v.number)
}

// typed evaluates the value for a variable of a type.
func (b *builder) typed(e *syntax.Expr, kind string) value {
	if kind == "float" {
		return as(kind, b.real(e))
	}
	return as(kind, b.evaluate(e, true))
}

// as converts a value to a type.
func as(kind string, v value) value { return value{functions[kind](v.number), v.from, kind == "float"} }

func (b *builder) evaluate(e *syntax.Expr, whole bool) (v value) {
	switch e.Form {
	case syntax.Number:
		return value{number: parseNumber(e), isFloat: strings.ContainsAny(e.Text, ".eE") && !strings.HasPrefix(e.Text, "0x")}
	case syntax.Name:
		if found := b.find(e.Text); found != nil && found.kind == "" {
			b.used |= found.value.from
			return found.value
		} else if found != nil {
			e.Fail("%s holds %ss, and only a number that is known beforehand can stand here", e.Text, found.kind)
		}
		number, ok := constants[e.Text]
		if !ok {
			b.undeclared(e, "name")
		}
		return value{number: number, isFloat: number != math.Trunc(number)}
	case syntax.Index: // one bit of an integer
		number := b.evaluate(e.Parts[0], true)
		return value{number: math.Mod(math.Floor(math.Ldexp(number.number, -int(b.integer(e.Parts[1])))), 2), from: number.from}
	case syntax.Function:
		return b.function(e, whole)
	case syntax.Operator:
		return b.operator(e, whole)
	}
	e.Fail("expected a number here")
	return v
}

func parseNumber(e *syntax.Expr) float64 {
	text := strings.ReplaceAll(e.Text, "_", "")
	if len(text) > 2 && text[0] == '0' && strings.ContainsRune("xXbBoO", rune(text[1])) {
		if whole, err := strconv.ParseUint(text, 0, 64); err == nil {
			return float64(whole)
		}
	} else if number, err := strconv.ParseFloat(text, 64); err == nil {
		return number
	}
	if strings.HasSuffix(text, "s") || strings.HasSuffix(text, "dt") {
		e.Fail("%.40s is timing, which qtui does not read", e.Text)
	}
	e.Fail("%.40s is not a number", e.Text)
	return 0
}

func (b *builder) function(e *syntax.Expr, whole bool) value {
	switch f := functions[e.Text]; {
	case (e.Text == "int" || e.Text == "uint") && len(e.Parts) == 2:
		x, modulus := as("int", b.evaluate(e.Parts[0], true)), math.Exp2(float64(b.integer(e.Parts[1])))
		if x.number -= modulus * math.Floor(x.number/modulus+truth(e.Text == "int")/2); math.IsNaN(x.number) {
			e.Fail("this width is too large")
		}
		return x
	case (e.Text == "int" || e.Text == "uint" || e.Text == "bool") && len(e.Parts) == 1:
		return as(e.Text, b.evaluate(e.Parts[0], true))
	case f != nil && (len(e.Parts) == 1 || (e.Text == "float" || e.Text == "angle") && len(e.Parts) == 2):
		x := b.evaluate(e.Parts[0], false)
		return value{f(x.number), x.from, true}
	case (e.Text == "pow" || e.Text == "mod") && len(e.Parts) == 2:
		operator := *e
		operator.Text = map[string]string{"pow": "**", "mod": "%"}[e.Text]
		return b.operator(&operator, whole)
	case e.Text == "sizeof" && len(e.Parts) == 1:
		return value{number: float64(len(b.wires(e.Parts[0]).wires))}
	case f != nil:
		e.Fail("%s takes one argument", e.Text)
	}
	e.Fail("there is no function %.60s that gives a number", e.Text)
	return value{}
}

var operators = map[string]func(x, y float64) float64{
	"+": func(x, y float64) float64 { return x + y }, "-": func(x, y float64) float64 { return x - y },
	"*": func(x, y float64) float64 { return x * y }, "/": func(x, y float64) float64 { return x / y },
	"%": math.Mod, "**": math.Pow,
	"==": func(x, y float64) float64 { return truth(x == y) }, "!=": func(x, y float64) float64 { return truth(x != y) },
	"<": func(x, y float64) float64 { return truth(x < y) }, ">": func(x, y float64) float64 { return truth(x > y) },
	"<=": func(x, y float64) float64 { return truth(x <= y) }, ">=": func(x, y float64) float64 { return truth(x >= y) },
	"&&": func(x, y float64) float64 { return truth(x != 0 && y != 0) }, "||": func(x, y float64) float64 { return truth(x != 0 || y != 0) },
	"&":  func(x, y float64) float64 { return float64(int64(x) & int64(y)) },
	"|":  func(x, y float64) float64 { return float64(int64(x) | int64(y)) },
	"^":  func(x, y float64) float64 { return float64(int64(x) ^ int64(y)) },
	"<<": func(x, y float64) float64 { return x * math.Exp2(y) }, ">>": func(x, y float64) float64 { return math.Floor(x / math.Exp2(y)) },
}

func (b *builder) operator(e *syntax.Expr, whole bool) value {
	x := b.evaluate(e.Parts[0], whole)
	if len(e.Parts) == 1 {
		return value{map[string]float64{"-": -x.number, "+": x.number, "!": truth(x.number == 0), "~": -x.number - 1}[e.Text], x.from, x.isFloat}
	}
	y, operation := b.evaluate(e.Parts[1], whole), operators[e.Text]
	if operation == nil {
		e.Fail("%s joins registers, and a number is needed here", e.Text)
	}
	isWhole := func(v value) bool { return v.number == math.Trunc(v.number) }
	if (e.Text == "&" || e.Text == "|" || e.Text == "^") && (!isWhole(x) || !isWhole(y)) && (x.from|y.from)&parameters == 0 {
		e.Fail("%s works on the bits of whole numbers; a power is written ** in OpenQASM 3", e.Text)
	}
	result := value{operation(x.number, y.number), x.from | y.from, x.isFloat || y.isFloat}
	if whole && e.Text == "/" && !result.isFloat {
		result.number = math.Trunc(result.number)
	}
	result.isFloat = result.isFloat || !isWhole(result)
	return result
}
