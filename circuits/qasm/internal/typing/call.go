package typing

import (
	"maps"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

func (c *Checker) call(s *syntax.Statement) {
	r := c.Routines[s.Name]
	signature, isNative := c.Native(s.Name)
	isFunction := r == nil && !isNative && len(s.Operands) == 0 && (value.Arity(s.Name) > 0 || s.Name == "sizeof")
	switch {
	case isFunction || r != nil && (r.Kind == syntax.Def || r.Kind == syntax.Extern):
		if len(s.Modifiers) > 0 {
			s.Fail("%s is no gate, and takes no modifier", s.Name)
		}
		s.Value = &syntax.Expr{
			Form: syntax.Function, Place: s.Place, Start: s.Offset, End: s.End, Text: s.Name, Parts: slices.Concat(s.Arguments, s.Operands),
		}
		s.Kind, s.Arguments, s.Operands = syntax.Evaluate, nil, nil
		c.result(s.Value, nil)
		return
	case r != nil:
		c.calls(s.Place, r)
		s.Routine, signature = r, SignatureOf(r)
	case !isNative && s.Arguments == nil && s.Operands == nil && s.Modifiers == nil && c.find(s.Name) != nil:
		s.Kind = syntax.Ignored // a variable alone is a statement that does nothing
		return
	case !isNative:
		c.excuses = 0
		s.Fail("the gate %.60s is not defined above this line%s", s.Name, c.hint(s.Name))
	}
	if s.Value != nil {
		c.duration(s.Value)
	}
	c.modifiers(s)
	c.arguments(s, signature)
	c.qubits(s.Operands...)
	if c.checksConstants() {
		sameSizes(s.Operands)
	}
	isVariable := func(e *syntax.Expr) bool { return !e.Const }
	if len(s.Modifiers) == 0 && len(s.Operands) != signature.Qubits && s.Name != "gphase" {
		s.Fail("%s takes %s here, and is given %d", s.Name, Plural(signature.Qubits, "qubit"), len(s.Operands))
	}
	if c.checksConstants() && c.effects == 0 && !slices.ContainsFunc(slices.Concat(s.Modifiers, s.Arguments, s.Operands), isVariable) {
		c.Try(s)
	}
}

// sameSizes refuses registers that a gate cannot be applied across, where their sizes are known.
func sameSizes(operands []*syntax.Expr) {
	size := 1
	for _, e := range operands {
		switch count := e.Type.Size(); {
		case count == 1 || count == value.Unknown:
		case size != 1 && size != count:
			e.Fail("this register has %d qubits, and an earlier one of this gate has %d", count, size)
		default:
			size = count
		}
	}
}

// SignatureOf returns what a call of a defined gate must give.
func SignatureOf(r *syntax.Routine) (signature Signature) {
	for _, v := range r.Parameters {
		if v.Type.IsQuantum() {
			signature.Qubits++
		} else {
			signature.Angles++
		}
	}
	return signature
}

func (c *Checker) modifiers(s *syntax.Statement) {
	if len(s.Modifiers) > 32 {
		s.Fail("a gate may have 32 modifiers")
	}
	if len(s.Modifiers) > 0 && c.effects&syntax.Resets != 0 {
		s.Fail("%s resets a qubit, and so takes no modifier", s.Name)
	}
	for _, e := range s.Modifiers {
		switch isControl := e.Text == "ctrl" || e.Text == "negctrl"; {
		case (isControl || e.Text == "inv") && len(e.Parts) == 0:
		case isControl && len(e.Parts) == 1:
			c.integer(e.Parts[0])
			if !e.Parts[0].Const {
				c.Warn(e.Parts[0].Place, "a number of controls must be const in OpenQASM, and this is not")
			}
		case e.Text == "pow" && len(e.Parts) == 1:
			c.angle(e.Parts[0])
		default:
			e.Fail("the modifiers are ctrl, ctrl(n), negctrl, negctrl(n), inv and pow(k)")
		}
		inherit(e)
	}
}

// arguments checks a gate's angles. Qiskit writes complex ones, or none, where the body does not read them.
func (c *Checker) arguments(s *syntax.Statement, signature Signature) {
	isRead := func(i int) bool {
		return s.Routine == nil || s.Routine.Kind != syntax.Gate || s.Routine.Parameters[i].Used
	}
	given := len(s.Arguments)
	miscounted := func() { s.Fail("%s takes %s, and is given %d", s.Name, Plural(signature.Angles, "parameter"), given) }
	if given > signature.Angles {
		miscounted()
	}
	zero := value.Real(0)
	for i := range max(signature.Angles-signature.Optional, given) {
		switch {
		case i < given && isRead(i):
			c.angle(s.Arguments[i])
		case i < given:
			c.unread++
			c.expression(s.Arguments[i], syntax.ForAngle)
			c.unread--
			if e := s.Arguments[i]; e.Type.Kind == value.Complex {
				c.Warn(s.Place, "%s is given a complex argument, which OpenQASM does not allow; its body never reads it", s.Name)
				e.Form, e.Value, e.Type, e.Parts = syntax.Literal, &zero, zero.Type, nil
			}
			c.converts(s.Arguments[i], zero.Type, false)
		case isRead(i):
			miscounted()
		default:
			c.Warn(s.Place, "%s is given too few arguments; its body never reads those that are missing", s.Name)
			s.Arguments = append(s.Arguments, &syntax.Expr{Place: s.Place, Start: s.Offset, End: s.Offset, Value: &zero, Const: true})
		}
	}
}

// hint suggests a gate that the file defines, or a built-in one that differs only in case or vowels.
// Any other letter is likely to make it another operation, and so is another first letter, as from cr to ecr.
func (c *Checker) hint(name string) string {
	skeleton := strings.NewReplacer("a", "", "e", "", "o", "")
	var names []string
	for _, candidate := range slices.Concat(slices.Sorted(maps.Keys(c.Routines)), c.NativeNames()) {
		if !strings.EqualFold(candidate[:1], name[:1]) {
			continue
		}
		r := c.Routines[candidate]
		if r != nil && !c.Standard[r] || skeleton.Replace(strings.ToLower(candidate)) == skeleton.Replace(strings.ToLower(name)) {
			names = append(names, candidate)
		}
	}
	return source.Suggest(name, names)
}
