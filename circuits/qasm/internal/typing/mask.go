package typing

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// Qiskit gives each number in a condition the width of the register beside it, and writes it without one.

var comparisons, bitOperators = strings.Fields("== != < > <= >="), strings.Fields("~ & | ^")

func isBitOperator(e *syntax.Expr) bool {
	return e.Form == syntax.Operator && slices.Contains(bitOperators, e.Text)
}

func isBareInteger(e *syntax.Expr) bool {
	return e.Form == syntax.Literal && e.Type == value.Type{Kind: value.Int}
}

// bitTerms lists the bit operators at the top of some expressions, and what they work on.
func bitTerms(expressions []*syntax.Expr) (operators, operands []*syntax.Expr) {
	for _, e := range expressions {
		if !isBitOperator(e) {
			operands = append(operands, e)
			continue
		}
		innerOperators, innerOperands := bitTerms(e.Parts)
		operators, operands = append(append(operators, innerOperators...), e), append(operands, innerOperands...)
	}
	return operators, operands
}

// fitMasks gives the numbers in a comparison such as ~(c & 6) == 3 the type of its registers, so that ~ flips only their bits.
func fitMasks(e *syntax.Expr) {
	if !slices.Contains(comparisons, e.Text) || !slices.ContainsFunc(e.Parts, isBitOperator) {
		return
	}
	operators, operands := bitTerms(e.Parts)
	registers := slices.DeleteFunc(slices.Clone(operands), isBareInteger)
	if len(registers) == 0 || !slices.ContainsFunc(operators, func(o *syntax.Expr) bool { return o.Text == "~" }) {
		return
	}
	t := registers[0].Type
	misfits := func(o *syntax.Expr) bool {
		if isBareInteger(o) {
			return o.Value.Int.BitLen() > t.Size()
		}
		return o.Type.Kind != value.Bits && o.Type.Kind != value.Uint || o.Type.Width != t.Width
	}
	if t.Width <= 0 || slices.ContainsFunc(operands, misfits) {
		return
	}
	for _, o := range operands {
		if isBareInteger(o) {
			fitted := value.Wrapped(t, o.Value.Int)
			o.Value, o.Type = &fitted, t
		}
	}
	for _, o := range operators {
		o.Type = t
	}
}

// noteRegisterArithmetic warns where a condition computes with a register in more bits than it has.
func (c *Checker) noteRegisterArithmetic(e *syntax.Expr) {
	if !c.testing || len(e.Parts) != 2 || !e.Bits {
		return
	}
	isRegister := func(part *syntax.Expr) bool { return part.Type.Kind == value.Bits }
	widens := false
	switch left := e.Parts[0]; e.Text {
	case "+", "-", "*":
		widens = slices.ContainsFunc(e.Parts, isRegister) && left.Type.IsWhole() && e.Parts[1].Type.IsWhole()
	case "<<":
		_, operands := bitTerms(e.Parts[:1])
		widens = slices.ContainsFunc(operands, isRegister) && slices.ContainsFunc(operands, isBareInteger)
	}
	if widens {
		c.Warn(e.Place, "%.60s takes a register as an int, and does not wrap around at its width as it would in Qiskit", e.Source())
	}
}
