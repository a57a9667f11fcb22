// Package value holds OpenQASM's classical types, and computes with them exactly.
package value

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// Kind is a type without its width.
type Kind uint8

// The kinds. Bit and Qubit are single ones, and Bits and Qubits are registers.
const (
	Void Kind = iota
	Bool
	Bit
	Bits
	Int
	Uint
	Float
	Angle
	Complex
	Duration
	Qubit
	Qubits
)

var kindNames = [...]string{"void", "bool", "bit", "bit", "int", "uint", "float", "angle", "complex", "duration", "qubit", "qubit"}

// Unknown is a width that is known only when the program runs.
const Unknown = -1

// Type is a kind with its width, which is 0 where none was given. An array has a Rank, and its elements have the rest.
type Type struct {
	Kind  Kind
	Rank  uint8
	Width int32
}

func (t Type) String() string {
	name := kindNames[t.Kind]
	switch {
	case t.Width > 0 && t.Kind == Complex:
		name = fmt.Sprintf("complex[float[%d]]", t.Width)
	case t.Width > 0:
		name = fmt.Sprintf("%s[%d]", name, t.Width)
	}
	if t.Rank > 1 {
		return fmt.Sprintf("array of %s in %d dimensions", name, t.Rank)
	}
	if t.Rank > 0 {
		return "array of " + name
	}
	return name
}

// Size returns the number of bits or qubits. A number with no width has 64.
func (t Type) Size() int {
	switch {
	case t.Kind == Bool || t.Kind == Bit || t.Kind == Qubit:
		return 1
	case t.Width == 0 && t.Kind != Bits && t.Kind != Qubits:
		return 64
	}
	return int(t.Width)
}

// IsBits reports whether t is a bit or a register of them.
func (t Type) IsBits() bool { return t.Kind == Bit || t.Kind == Bits }

// IsQuantum reports whether t is a qubit or a register of them.
func (t Type) IsQuantum() bool { return t.Kind == Qubit || t.Kind == Qubits }

// IsWhole reports whether t's values stand for integers.
func (t Type) IsWhole() bool { return t.Kind >= Bool && t.Kind <= Uint }

func (t Type) isInteger() bool { return t.Kind == Int || t.Kind == Uint }

// HasBits reports whether t's values are patterns of bits.
func (t Type) HasBits() bool { return t.IsWhole() || t.Kind == Angle }

// Value is an immutable scalar, or the contents of a bit register.
type Value struct {
	Type
	// Int holds a type that has bits, and Number any other. A duration has its
	// nanoseconds as the real part and its dt as the imaginary, or is NaN if only hardware knows it.
	Int    *big.Int
	Number complex128
}

var zero, one = big.NewInt(0), big.NewInt(1)

// Zero returns the value that a variable starts with.
func Zero(t Type) Value { return Value{Type: Type{Kind: t.Kind, Width: t.Width}, Int: zero} }

// Truth returns a bool or a bit.
func Truth(kind Kind, holds bool) Value {
	if holds {
		return Value{Type: Type{Kind: kind}, Int: one}
	}
	return Value{Type: Type{Kind: kind}, Int: zero}
}

// Integer returns an int with no width.
func Integer(n int64) Value { return Value{Type: Type{Kind: Int}, Int: big.NewInt(n)} }

// Real returns a float with no width.
func Real(x float64) Value { return Value{Type: Type{Kind: Float}, Number: complex(x, 0)} }

// Wrapped returns the value of a type that has the low bits of n.
func Wrapped(t Type, n *big.Int) Value {
	size := t.Size()
	if t.Kind == Int && n.BitLen() < size || t.Kind != Int && n.Sign() >= 0 && n.BitLen() <= size {
		return Value{Type: t, Int: n}
	}
	modulus := powerOfTwo(size)
	n = new(big.Int).Mod(n, modulus)
	if t.Kind == Int && n.Bit(size-1) == 1 {
		n.Sub(n, modulus)
	}
	return Value{Type: t, Int: n}
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(one, uint(exponent)) }

// pattern returns the bits of a value as an unsigned integer.
func (v Value) pattern() *big.Int {
	return Wrapped(Type{Kind: Bits, Width: int32(v.Size())}, v.Int).Int
}

// True reports whether the value is not zero.
func (v Value) True() bool {
	if v.HasBits() {
		return v.Int.Sign() != 0
	}
	return v.Number != 0
}

// Float returns the nearest float. An angle gives its radians.
func (v Value) Float() float64 {
	if !v.HasBits() {
		return real(v.Number)
	}
	if v.Kind == Angle {
		turns, _ := new(big.Float).SetMantExp(new(big.Float).SetInt(v.Int), -v.Size()).Float64()
		return 2 * math.Pi * turns
	}
	number, _ := v.Int.Float64()
	return number
}

func (v Value) complex() complex128 {
	if v.HasBits() {
		return complex(v.Float(), 0)
	}
	return v.Number
}

// String writes the value for a person to read.
func (v Value) String() string {
	switch v.Kind {
	case Bool:
		return strconv.FormatBool(v.True())
	case Bits:
		return fmt.Sprintf(`"%0*b"`, v.Size(), v.Int)
	case Bit, Int, Uint:
		return v.Int.String()
	case Complex:
		return fmt.Sprintf("%.12g%+.12gim", real(v.Number), imag(v.Number))
	case Duration:
		return durationText(v.Number)
	}
	return fmt.Sprintf("%.12g", v.Float())
}

func durationText(d complex128) string {
	switch {
	case !finite(d):
		return "not known"
	case imag(d) == 0:
		return fmt.Sprintf("%.12gns", real(d))
	case real(d) == 0:
		return fmt.Sprintf("%.12gdt", imag(d))
	}
	return fmt.Sprintf("%.12gns%+.12gdt", real(d), imag(d))
}

func finite(z complex128) bool {
	return math.Abs(real(z)) <= math.MaxFloat64 && math.Abs(imag(z)) <= math.MaxFloat64
}
