package value

import (
	"fmt"
)

// UnaryType returns the type of an operator's result.
func UnaryType(operator string, t Type) (Type, error) {
	switch {
	case t.Rank > 0 || t.Kind == Void || t.IsQuantum():
	case operator == "!" && t.Kind < Complex:
		return Type{Kind: Bool}, nil
	case operator == "~" && t.HasBits():
		return t, nil
	case operator == "-" || operator == "+":
		return numeric(t), nil
	}
	return Type{}, fmt.Errorf("%s does not work on %s", operator, t)
}

// numeric returns the type that t has in arithmetic, where bits count as an integer that holds them all.
func numeric(t Type) Type {
	switch {
	case t.Kind > Bits:
		return t
	case t.Size() > 62:
		return Type{Kind: Int, Width: t.Width + 2}
	}
	return Type{Kind: Int}
}

// PromotedWidth is that of the int to which C99 widens a narrower integer, so that a negative one keeps its sign beside a uint.
const PromotedWidth = 32

// common returns the type that two numbers are converted to, as in C99.
func common(a, b Type) Type {
	a, b = numeric(a), numeric(b)
	if a.Kind < b.Kind {
		a, b = b, a
	}
	switch {
	case !a.IsWhole() && b.IsWhole():
		return a
	case a.Width == Unknown || b.Width == Unknown:
		return Type{Kind: a.Kind, Width: Unknown}
	case a.Kind == Uint && b.Kind == Int && b.Size() <= a.Size() && a.Size() < PromotedWidth:
		return Type{Kind: Int, Width: PromotedWidth}
	case b.Size() <= a.Size():
		return a
	case a.IsWhole():
		return b
	}
	return Type{Kind: a.Kind, Width: b.Width}
}

func isComparison(operator string) bool {
	return operator == "==" || operator == "!=" || operator == "<" || operator == ">" || operator == "<=" || operator == ">="
}

// BinaryType returns the type of an operator's result.
func BinaryType(operator string, a, b Type) (Type, error) {
	isBitwise := operator == "&" || operator == "|" || operator == "^"
	result := Type{}
	switch {
	case a.Rank+b.Rank > 0 || min(a.Kind, b.Kind) == Void || a.IsQuantum() || b.IsQuantum():
	case a.Kind == Duration || b.Kind == Duration:
		result = durationType(operator, a, b)
	case a.Kind == Complex || b.Kind == Complex:
		result = complexType(operator, a, b)
	case operator == "&&" || operator == "||" || isComparison(operator):
		result.Kind = Bool
	case operator == "<<" || operator == ">>":
		if a.HasBits() && b.IsWhole() {
			result = a
		}
	case isBitwise && (a.Kind == Float || b.Kind == Float):
		return result, fmt.Errorf("%s works on the bits of whole numbers; a power is written ** in OpenQASM 3", operator)
	case isBitwise && max(a.Kind, b.Kind) <= Bits:
		if a.Size() == b.Size() || a.Width == Unknown || b.Width == Unknown {
			result = a
		}
	case isBitwise && (a.Kind == Angle) != (b.Kind == Angle):
	case a.Kind == Angle || b.Kind == Angle:
		result = angleType(operator, a, b)
	default:
		result = common(a, b)
	}
	if result.Kind == Void {
		return result, fmt.Errorf("%s does not work on %s and %s", operator, a, b)
	}
	return result, nil
}

func durationType(operator string, a, b Type) Type {
	both, isScaled := a.Kind == b.Kind, min(a.Kind, b.Kind) <= Float
	switch {
	case both && isComparison(operator):
		return Type{Kind: Bool}
	case both && operator == "/":
		return Type{Kind: Float}
	case both && (operator == "+" || operator == "-"), isScaled && (operator == "*" || operator == "/" && a.Kind == Duration):
		return Type{Kind: Duration}
	}
	return Type{}
}

func complexType(operator string, a, b Type) Type {
	switch operator {
	case "==", "!=":
		return Type{Kind: Bool}
	case "+", "-", "*", "/", "**":
		return common(a, b)
	}
	return Type{}
}

// angleType is for arithmetic with an angle. What the specification does not define is done on its radians.
func angleType(operator string, a, b Type) Type {
	both := a.Kind == b.Kind
	switch {
	case both && operator == "/":
		return Type{Kind: Uint, Width: common(a, b).Width}
	case operator == "*" && (a.IsWhole() || b.IsWhole()), operator == "/" && b.IsWhole():
		return common(a, b)
	case operator == "*" || operator == "/" || operator == "**" || operator == "%":
		return Type{Kind: Float}
	case both:
		return common(a, b)
	case a.Kind == Angle:
		return a
	}
	return b
}
