package typing

import (
	"slices"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// These mend, with a warning, what breaks the specification and yet has a plain meaning.

// fitZeros gives a string of zeros the width of the bits that it starts.
func (c *Checker) fitZeros(e *syntax.Expr, v *syntax.Variable) {
	isZeros := e.Form == syntax.Literal && e.Value.IsBits() && !e.Value.True()
	if isZeros && v.Type.IsBits() && v.Type.Width != value.Unknown && v.Type.Size() != e.Value.Size() {
		c.Warn(e.Place, "%s has %s, and this has %d; all start at 0", v.Name, Plural(v.Type.Size(), "bit"), e.Value.Size())
		zeros := value.Zero(v.Type)
		e.Value = &zeros
	}
}

// matchResult mends a def whose heading and body disagree on whether it has a result. Then it has none.
func (c *Checker) matchResult(r *syntax.Routine) {
	if r.Kind != syntax.Def {
		return
	}
	returnsValue := false
	syntax.Walk(r.Body, func(s *syntax.Statement) { returnsValue = returnsValue || isReturn(s) && s.Value != nil })
	if r.Result != nil && r.Result.Type.IsBits() && !returnsValue {
		c.Warn(r.Place, "%s never returns the %s that its heading promises, so it has no result", r.Name, r.Result.Type)
		r.Result = nil
	}
	last := slices.IndexFunc(r.Body, isReturn)
	if r.Result != nil || last < 0 || last != len(r.Body)-1 || r.Body[last].Value == nil {
		return
	}
	s := r.Body[last]
	declaresBits := func(other *syntax.Statement) bool {
		return other.Kind == syntax.Declare && other.Variable.Type.IsBits() && other.Variable.Name == s.Value.Text
	}
	if s.Value.Form == syntax.Measure || s.Value.Form == syntax.Name && slices.ContainsFunc(r.Body, declaresBits) {
		c.Warn(s.Place, "%s returns a value, and its heading gives no type for it, so it has no result", r.Name)
		s.Kind = syntax.Evaluate
	}
}

// fitBitOperands casts to an integer what an operator on bits is given and cannot take:
// a gate's parameter, and in a test of bits, registers of two widths.
func (c *Checker) fitBitOperands(e *syntax.Expr) {
	isShift, isLogic := e.Text == "<<" || e.Text == ">>", e.Text == "&" || e.Text == "|" || e.Text == "^"
	if !isShift && !isLogic {
		return
	}
	a, b := e.Parts[0].Type, e.Parts[1].Type
	if e.Text == "^" && e.Context == syntax.ForAngle && a.IsWhole() && b.IsWhole() && !e.Bits {
		c.Warn(e.Place, "^ is an exclusive or in OpenQASM 3; a power is written **")
	}
	differ := a.Size() != b.Size() && a.Width != value.Unknown && b.Width != value.Unknown
	if isLogic && c.testing && a.IsBits() && b.IsBits() && differ {
		c.Warn(e.Place, "%s takes bits of one width in OpenQASM, and these are %s and %s; they are taken as integers", e.Text, a, b)
		for i, part := range e.Parts {
			e.Parts[i] = cast(part, value.Type{Kind: value.Uint, Width: int32(part.Type.Size())})
		}
	}
	for i, part := range e.Parts {
		inGate := c.within != nil && c.within.Kind == syntax.Gate
		if e.Text != "^" && inGate && part.Type.Kind == value.Float && slices.Contains(c.within.Parameters, part.Variable) {
			c.Warn(part.Place, "a gate's parameter is no integer in OpenQASM; for %s, %s is rounded toward 0", e.Text, part.Text)
			e.Parts[i] = cast(part, value.Type{Kind: value.Int})
		}
	}
}

// cast returns a checked expression as another type.
func cast(e *syntax.Expr, to value.Type) *syntax.Expr {
	whole := &syntax.Expr{
		Form: syntax.Cast, Place: e.Place, Start: e.Start, End: e.End, Type: to, Variable: &syntax.Variable{Type: to}, Parts: []*syntax.Expr{e},
	}
	inherit(whole)
	return whole
}
