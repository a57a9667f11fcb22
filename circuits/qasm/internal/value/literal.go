package value

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// MaxWidth bounds the width of any type, and the qubits and the bits of a program.
const MaxWidth = 1 << 14

// MaxElements bounds an array.
const MaxElements = 1 << 20

// Constants has the built-in constants by name.
var Constants = map[string]Value{
	"pi": Real(math.Pi), "π": Real(math.Pi), "tau": Real(2 * math.Pi), "τ": Real(2 * math.Pi), "euler": Real(math.E), "ℇ": Real(math.E),
	"true": Truth(Bool, true), "false": Truth(Bool, false),
}

// units has what one of each suffix stands for. Qiskit writes j for im.
var units = map[string]Value{
	"im": {Type: Type{Kind: Complex}, Number: 1i}, "j": {Type: Type{Kind: Complex}, Number: 1i}, "dt": duration(1i),
	"s": duration(1e9), "ms": duration(1e6), "us": duration(1e3), "µs": duration(1e3), "μs": duration(1e3), "ns": duration(1),
}

func duration(length complex128) Value { return Value{Type: Type{Kind: Duration}, Number: length} }

// UnknownDuration is a stretch, or the duration of some gates.
func UnknownDuration() Value { return duration(complex(math.NaN(), 0)) }

// IsUnit reports whether a word may follow a number as a part of it.
func IsUnit(word string) bool { return units[word].Kind != Void }

// ParseNumber reads a literal. An integer that needs more than 64 bits gets them.
func ParseNumber(text string) (Value, bool) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Integer(n), true
	}
	if len(text) > 2*MaxWidth {
		return Value{}, false
	}
	text = strings.ReplaceAll(text, "_", "")
	if len(text) > 2 && text[0] == '0' && strings.ContainsRune("xXbBoO", rune(text[1])) {
		return parseInteger(text, 0)
	}
	digits := strings.TrimRight(text, "imjdtsunµμ")
	if digits == text && !strings.ContainsAny(text, ".eE") {
		return parseInteger(text, 10)
	}
	x, err := strconv.ParseFloat(digits, 64)
	if digits == text {
		return Real(x), err == nil
	}
	unit, ok := units[text[len(digits):]]
	unit.Number *= complex(x, 0)
	return unit, ok && err == nil
}

func parseInteger(text string, base int) (Value, bool) {
	n, ok := new(big.Int).SetString(text, base)
	switch {
	case !ok || n.BitLen() > MaxWidth:
		return Value{}, false
	case n.BitLen() < 64:
		return Value{Type: Type{Kind: Int}, Int: n}, true
	case n.BitLen() == 64:
		return Value{Type: Type{Kind: Uint}, Int: n}, true
	}
	return Value{Type: Type{Kind: Int, Width: int32(n.BitLen() + 1)}, Int: n}, true
}

// ParseBits reads a string of bits, which has bit 0 on the right.
func ParseBits(text string) (Value, bool) {
	text = strings.ReplaceAll(text, "_", "")
	if text == "" || len(text) > MaxWidth || strings.Trim(text, "01") != "" {
		return Value{}, false
	}
	n, ok := new(big.Int).SetString(text, 2)
	return Value{Type: Type{Kind: Bits, Width: int32(len(text))}, Int: n}, ok
}

// Literal writes a value so that it reads back exactly, as a variable of its type.
func (v Value) Literal() string {
	switch v.Kind {
	case Angle:
		return fmt.Sprintf(`angle[%d]("%0*b")`, v.Size(), v.Size(), v.Int)
	case Float:
		return strconv.FormatFloat(v.Float(), 'e', -1, 64)
	case Complex:
		return fmt.Sprintf("%.17e%+.17eim", real(v.Number), imag(v.Number))
	}
	return v.String()
}
