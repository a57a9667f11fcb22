package value

import (
	"errors"
	"fmt"
	"math"
	"math/big"
)

var errNotFinite = errors.New("this is not a finite number")

// CheckConversion says whether one type converts to another, by a cast or else by itself.
// It returns a warning where the specification forbids it but the meaning is plain.
func CheckConversion(from, to Type, cast bool) (warning string, err error) {
	differ := from.Size() != to.Size() && from.Width != Unknown && to.Width != Unknown
	switch {
	case from.Rank != to.Rank, from.Kind == Void, from.IsQuantum(), to.IsQuantum():
	case from.Kind == Duration || to.Kind == Duration:
		if from.Kind == to.Kind {
			return "", nil
		}
	case from.Kind == Complex && to.Kind != Complex:
	case to.Kind == Bool:
		return "", nil
	case to.IsBits():
		isInteger := from.Kind == Int || from.Kind == Uint
		if from.Kind == Float || differ && !(isInteger && (from.Width == 0 || !cast)) && !(cast && from.Size() == 1) {
			break
		}
		return "", nil
	case to.Kind == Angle:
		if from.Kind == Bool || from.IsBits() && differ {
			break
		}
		if cast && (from.Kind == Int || from.Kind == Uint) {
			return fmt.Sprintf("OpenQASM has no cast from %s to angle; it is taken as radians", from), nil
		}
		return "", nil
	case to.Kind == Int || to.Kind == Uint:
		switch {
		case from.Kind == Angle && !cast:
		case from.Kind == Angle:
			return "OpenQASM has no cast from angle to an integer; its radians are rounded toward 0", nil
		case from.Kind == Bits && cast && differ && to.Width != 0:
			return fmt.Sprintf("OpenQASM casts %s only to an integer of the same width; the low bits are taken", from), nil
		default:
			return "", nil
		}
	case from.Kind != Bits:
		return "", nil
	}
	return "", fmt.Errorf("a value of type %s cannot become %s", from, to)
}

// Convert returns a value as another type, where [CheckConversion] allows that.
func Convert(v Value, to Type) (Value, error) {
	switch {
	case v.Type == to:
		return v, nil
	case to.Kind == Bool:
		return Truth(Bool, v.True()), nil
	case to.Kind == Bit && !v.IsBits():
		return Truth(Bit, v.True()), nil
	case to.IsBits():
		return Wrapped(to, v.Int), nil
	case to.Kind == Angle:
		return toAngle(v, to), nil
	case to.IsWhole() && v.IsWhole():
		if to.Width == 0 && v.Kind == Bits && v.Size() > 64 {
			to.Width = v.Width + 1 // so that no bit of a long register is lost
		}
		return Wrapped(to, v.Int), nil
	case to.IsWhole():
		return truncated(v.Float(), to)
	}
	return rounded(to, v.complex())
}

func truncated(x float64, to Type) (Value, error) {
	if !finite(complex(x, 0)) {
		return Value{}, errNotFinite
	}
	whole, _ := big.NewFloat(x).Int(nil)
	return Wrapped(to, whole), nil
}

// rounded returns a float, a complex number or a duration at its type's precision.
func rounded(t Type, z complex128) (Value, error) {
	if t.Width > 0 && t.Width <= 32 {
		z = complex128(complex64(z))
	}
	if t.Kind != Duration && !finite(z) {
		return Value{}, errNotFinite
	}
	return Value{Type: t, Number: z}, nil
}

// toAngle rounds to the nearest angle, and a tie to the even one.
func toAngle(v Value, to Type) Value {
	turns := new(big.Rat)
	switch {
	case v.IsBits():
		return Wrapped(to, v.Int)
	case v.Kind == Angle:
		turns.SetFrac(v.Int, powerOfTwo(v.Size()))
	case v.Kind == Float && v.Width > 0 && v.Width <= 32:
		turns.SetFloat64(v.Float() / float64(float32(2*math.Pi)))
	default:
		turns.SetFloat64(v.Float() / (2 * math.Pi))
	}
	steps, rest := new(big.Int).DivMod(new(big.Int).Lsh(turns.Num(), uint(to.Size())), turns.Denom(), new(big.Int))
	half := rest.Lsh(rest, 1).Cmp(turns.Denom())
	if half > 0 || half == 0 && steps.Bit(0) == 1 {
		steps.Add(steps, one)
	}
	return Wrapped(to, steps)
}
