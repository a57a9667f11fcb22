package value

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
)

var (
	// ErrDivision is the error of a division or a remainder by 0.
	ErrDivision = errors.New("this is a division by zero, so it is not a finite number")
	// ErrNegativeShift is the error of a shift by less than 0.
	ErrNegativeShift = errors.New("this shifts bits by a distance which is negative")
	errHardware      = errors.New("this depends on durations that only the hardware knows")
)

// Unary applies an operator that [UnaryType] allows.
func Unary(operator string, v Value) Value {
	switch {
	case operator == "!":
		return Truth(Bool, !v.True())
	case operator == "~":
		return Wrapped(v.Type, new(big.Int).Not(v.Int))
	case operator == "+":
		return v
	case v.HasBits():
		return Wrapped(numeric(v.Type), new(big.Int).Neg(v.Int))
	}
	return Value{Type: v.Type, Number: 0 - v.Number}
}

// Binary applies an operator.
func Binary(operator string, a, b Value) (Value, error) {
	t, err := BinaryType(operator, a.Type, b.Type)
	switch {
	case err != nil:
		return Value{}, err
	case operator == "&&":
		return Truth(Bool, a.True() && b.True()), nil
	case operator == "||":
		return Truth(Bool, a.True() || b.True()), nil
	case isComparison(operator):
		return compare(operator, a, b)
	case operator == "<<" || operator == ">>":
		return shift(operator, a, b.Int)
	case !t.HasBits():
		return inexact(operator, t, a, b)
	case a.Kind == Angle && b.Kind == Angle || t.Kind == Angle && (operator == "+" || operator == "-"):
		angle := Type{Kind: Angle, Width: t.Width}
		return exact(operator, t, toAngle(a, angle).Int, toAngle(b, angle).Int)
	case t.Kind == Angle || operator == "**":
		return exact(operator, t, a.Int, b.Int)
	}
	return exact(operator, t, Wrapped(t, a.Int).Int, Wrapped(t, b.Int).Int)
}

// LosesSign reports whether an operator takes a negative integer as a uint, because the other one is.
func LosesSign(operator string, a, b Value) bool {
	dependsOnSign := isComparison(operator) || operator == "/" || operator == "%"
	return dependsOnSign && common(a.Type, b.Type).Kind == Uint && min(a.Int.Sign(), b.Int.Sign()) < 0
}

func compare(operator string, a, b Value) (Value, error) {
	var order int
	switch {
	case a.Kind == Duration:
		gap := a.Number - b.Number
		if !finite(gap) || real(gap)*imag(gap) < 0 {
			return Value{}, errHardware
		}
		order = cmp.Compare(real(gap)+imag(gap), 0)
	case a.Kind == Complex || b.Kind == Complex:
		order = cmp.Compare(cmplx.Abs(a.complex()-b.complex()), 0)
	case a.Kind == Angle || b.Kind == Angle:
		t := angleType("-", a.Type, b.Type)
		order = toAngle(a, t).Int.Cmp(toAngle(b, t).Int)
	case a.Kind == Float || b.Kind == Float:
		order = cmp.Compare(a.Float(), b.Float())
	default:
		t := common(a.Type, b.Type)
		order = Wrapped(t, a.Int).Int.Cmp(Wrapped(t, b.Int).Int)
	}
	switch operator {
	case "==":
		return Truth(Bool, order == 0), nil
	case "!=":
		return Truth(Bool, order != 0), nil
	case "<":
		return Truth(Bool, order < 0), nil
	case ">":
		return Truth(Bool, order > 0), nil
	case "<=":
		return Truth(Bool, order <= 0), nil
	}
	return Truth(Bool, order >= 0), nil
}

func shift(operator string, v Value, distance *big.Int) (Value, error) {
	if distance.Sign() < 0 {
		return Value{}, ErrNegativeShift
	}
	places := uint(v.Size())
	if distance.IsInt64() {
		places = uint(min(distance.Int64(), int64(places)))
	}
	if operator == "<<" {
		return Wrapped(v.Type, new(big.Int).Lsh(v.Int, places)), nil
	}
	return Wrapped(v.Type, new(big.Int).Rsh(v.Int, places)), nil
}

func exact(operator string, t Type, x, y *big.Int) (Value, error) {
	if (operator == "/" || operator == "%") && y.Sign() == 0 {
		return Value{}, ErrDivision
	}
	z := new(big.Int)
	switch operator {
	case "+":
		z.Add(x, y)
	case "-":
		z.Sub(x, y)
	case "*":
		z.Mul(x, y)
	case "/":
		z.Quo(x, y)
	case "%":
		z.Rem(x, y)
	case "&":
		z.And(x, y)
	case "|":
		z.Or(x, y)
	case "^":
		z.Xor(x, y)
	case "**":
		if y.Sign() < 0 {
			return inexact(operator, Type{Kind: Float}, Value{Type: t, Int: x}, Value{Type: t, Int: y})
		}
		if y.BitLen() > 64 {
			return Value{}, errors.New("an exponent may have 64 bits")
		}
		z.Exp(x, y, powerOfTwo(t.Size()))
	}
	return Wrapped(t, z), nil
}

func inexact(operator string, t Type, a, b Value) (Value, error) {
	x, y := a.complex(), b.complex()
	if (operator == "/" || operator == "%") && y == 0 {
		return Value{}, ErrDivision
	}
	var z complex128
	switch operator {
	case "+":
		z = x + y
	case "-":
		z = x - y
	case "*":
		z = x * y
	case "/":
		z = x / y
	case "%":
		z = complex(math.Mod(real(x), real(y)), 0)
	case "**":
		z = power(t, x, y)
	}
	if t.Kind == Float && a.Kind == Duration && (!finite(z) || imag(z) != 0) {
		return Value{}, errHardware
	}
	return rounded(t, z)
}

// power returns the principal value.
func power(t Type, x, y complex128) complex128 {
	isSmallAndWhole := y == complex(math.Trunc(real(y)), 0) && real(y) >= 0 && real(y) <= 64
	switch {
	case t.Kind == Float:
		return complex(math.Pow(real(x), real(y)), 0)
	case isSmallAndWhole: // a product keeps whole parts whole
		product := complex128(1)
		for range int(real(y)) {
			product *= x
		}
		return product
	case !finite(y * y):
		return cmplx.Inf()
	}
	return cmplx.Pow(x, y)
}
