package value

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
)

var realFunctions = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "exp": math.Exp, "ln": math.Log, "log": math.Log, "sqrt": math.Sqrt,
	"arcsin": math.Asin, "arccos": math.Acos, "arctan": math.Atan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"ceiling": math.Ceil, "floor": math.Floor,
}

var complexFunctions = map[string]func(complex128) complex128{"exp": cmplx.Exp, "sqrt": cmplx.Sqrt}

// Arity returns how many arguments a built-in function takes, or 0 if there is none of that name.
func Arity(name string) int {
	switch {
	case realFunctions[name] != nil || name == "real" || name == "imag" || name == "popcount":
		return 1
	case name == "mod" || name == "pow" || name == "rotl" || name == "rotr":
		return 2
	}
	return 0
}

// FunctionType returns the type of a built-in function's result. For mod and pow, use their operators.
func FunctionType(name string, arguments []Type) (Type, error) {
	x, last := arguments[0], arguments[len(arguments)-1]
	switch {
	case x.Rank+last.Rank > 0 || x.Kind == Void || x.Kind > Complex:
	case x.Kind == Complex && complexFunctions[name] != nil:
		return x, nil
	case x.Kind == Complex && (name == "real" || name == "imag"):
		return Type{Kind: Float, Width: x.Width}, nil
	case name == "popcount" && x.HasBits():
		return Type{Kind: Uint}, nil
	case Arity(name) == 2 && x.HasBits() && last.IsWhole():
		return x, nil
	case Arity(name) == 1 && name != "popcount" && x.Kind != Complex && x.Kind != Bits:
		return Type{Kind: Float}, nil
	}
	if len(arguments) == 2 {
		return Type{}, fmt.Errorf("%s does not work on %s and %s", name, x, last)
	}
	return Type{}, fmt.Errorf("%s does not work on %s", name, x)
}

// Function applies a built-in function.
func Function(name string, arguments []Value) (Value, error) {
	types := make([]Type, len(arguments))
	for i, argument := range arguments {
		types[i] = argument.Type
	}
	t, err := FunctionType(name, types)
	if err != nil {
		return Value{}, err
	}
	x := arguments[0]
	switch {
	case name == "popcount":
		ones := int64(0)
		for i := range x.Size() {
			ones += int64(x.Int.Bit(i))
		}
		return Wrapped(t, big.NewInt(ones)), nil
	case name == "rotl":
		return rotated(x, arguments[1].Int), nil
	case name == "rotr":
		return rotated(x, new(big.Int).Neg(arguments[1].Int)), nil
	case name == "real":
		return rounded(t, complex(real(x.complex()), 0))
	case name == "imag":
		return rounded(t, complex(imag(x.complex()), 0))
	case t.Kind == Complex:
		return rounded(t, complexFunctions[name](x.Number))
	}
	result, err := rounded(t, complex(realFunctions[name](x.Float()), 0))
	if err != nil {
		return result, fmt.Errorf("%s(%v) is not a finite number", name, x)
	}
	return result, nil
}

func rotated(v Value, distance *big.Int) Value {
	size := int64(max(v.Size(), 1))
	left := new(big.Int).Mod(distance, big.NewInt(size)).Int64()
	high, low := new(big.Int).Lsh(v.pattern(), uint(left)), new(big.Int).Rsh(v.pattern(), uint(size-left))
	return Wrapped(v.Type, high.Or(high, low))
}
