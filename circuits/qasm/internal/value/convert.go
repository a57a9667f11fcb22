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
	if !converts(from, to, cast) {
		return "", fmt.Errorf("a value of type %s cannot become %s", from, to)
	}
	switch {
	case cast && from.isInteger() && to.Kind == Angle:
		return fmt.Sprintf("OpenQASM has no cast from %s to angle; it is taken as radians", from), nil
	case from.Kind == Angle && to.isInteger():
		return "OpenQASM has no cast from angle to an integer; its radians are rounded toward 0", nil
	case from.Kind == Bits && to.isInteger() && to.Width != 0 && differInSize(from, to) && (cast || to.Size() < from.Size()):
		return fmt.Sprintf("OpenQASM casts %s only to an integer of the same width; the low bits are taken", from), nil
	case from.isInteger() && to.Kind == Bits && from.Width != 0 && differInSize(from, to):
		return fmt.Sprintf("OpenQASM casts %s only to bits of the same width; the low bits are taken", from), nil
	}
	return "", nil
}

func differInSize(a, b Type) bool {
	return a.Size() != b.Size() && a.Width != Unknown && b.Width != Unknown
}

func converts(from, to Type, cast bool) bool {
	switch {
	case from.Kind == Void || from.IsQuantum() || to.IsQuantum():
		return false
	case from.Rank > 0 || to.Rank > 0:
		return from == to
	case from.Kind == Duration || to.Kind == Duration || from.Kind == Complex:
		return from.Kind == to.Kind
	case to.Kind == Bool:
		return true
	case to.IsBits() && from.isInteger():
		return !cast || from.Width == 0 || from.Size() == 1 || !differInSize(from, to)
	case to.IsBits():
		return from.Kind != Float && (!differInSize(from, to) || cast && from.Size() == 1)
	case to.Kind == Angle && from.IsBits():
		return !differInSize(from, to)
	case to.Kind == Angle:
		return from.Kind != Bool
	case to.isInteger():
		return from.Kind != Angle || cast
	}
	return from.Kind != Bits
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

// Wraps reports whether a number has lost its high bits or its sign by becoming an integer or a register.
func Wraps(from, to Value) bool {
	switch {
	case !to.isInteger() && to.Kind != Bits:
		return false
	case from.Kind == Float:
		return math.Trunc(from.Float()) != to.Float()
	}
	return from.isInteger() && from.Int.Cmp(to.Int) != 0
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
