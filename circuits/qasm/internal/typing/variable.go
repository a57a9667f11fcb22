package typing

import (
	"slices"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

func (c *Checker) declaration(s *syntax.Statement) {
	v := s.Variable
	c.complete(v)
	isGlobalOnly := v.Type.IsQuantum() || v.Type.Rank > 0 || v.Input || v.Output
	switch {
	case isGlobalOnly && !c.isGlobal():
		s.Fail("qubits, arrays, inputs and outputs can be declared only at the top level of a file")
	case c.isGlobal() && v.Type.Width == value.Unknown:
		v.Size.Fail("the size of %s must be const", v.Name)
	case v.Rank != nil:
		v.Rank.Fail("only a def's argument may leave out an array's sizes")
	case s.Value != nil && (v.Type.IsQuantum() || v.Input):
		s.Value.Fail("qubits and inputs cannot be given a value")
	case s.Value == nil && v.Const:
		v.Fail("the const %s needs a value", v.Name)
	}
	if c.Version == 3 && syntax.IsKeyword(v.Name) {
		c.Warn(v.Place, "%s is a keyword, which OpenQASM does not allow as a name", v.Name)
	}
	if v.Output && v.Type.IsQuantum() {
		c.Warn(s.Place, "an output is classical in OpenQASM; these are taken as plain qubits")
	}
	if v.Type.Rank > 0 {
		c.countElements(v)
	}
	if v.Type.Kind == value.Duration {
		c.noteTiming(s.Place)
	}
	if v.Type.IsBits() && !v.Const {
		c.effects |= syntax.UsesBits
	}
	if s.Value != nil {
		c.initialiser(s)
	} else if v.Input && v.Type.IsBits() {
		c.effects |= syntax.Computes
	}
	c.declare(v)
}

func (c *Checker) countElements(array *syntax.Variable) {
	c.elements += Elements(array)
	if c.elements > 2*value.MaxElements {
		array.Fail("a file's arrays may have %d elements together", 2*value.MaxElements)
	}
}

func (c *Checker) initialiser(s *syntax.Statement) {
	v := s.Variable
	c.fitZeros(s.Value, v)
	isResult := c.result(s.Value, &v.Type)
	hasShape(s.Value, v.Dimensions)
	if v.Const && !s.Value.Const && v.Type.Rank == 0 {
		if s.Value.Bits || isResult || c.effects&syntax.Computes != 0 || c.isGlobal() && !known(s.Value) {
			s.Value.Fail("the const %s needs a const value", v.Name)
		}
		c.Warn(s.Value.Place, "the const %s needs a const value in OpenQASM, and this is not", v.Name)
	}
	if v.Const && v.Type.IsWhole() && s.Value.Type.Kind == value.Float {
		c.Warn(s.Value.Place, "OpenQASM does not turn a float into the const integer %s without a cast; it is rounded toward 0", v.Name)
	}
	if v.Type.Rank == 0 && v.Type.Width != value.Unknown && (c.isGlobal() && known(s.Value) || v.Const && s.Value.Const) {
		given := c.Beforehand(s.Value)
		initial, err := value.Convert(given, v.Type)
		s.Value.Check(err)
		v.Initial = &initial
		if value.Wraps(given, initial) {
			c.Warn(s.Value.Place, "%v does not fit %s, so %s starts at %v", given, v.Type, v.Name, initial)
		}
	}
	if v.Type.IsBits() && !isResult && (v.Initial == nil || !v.Const && v.Initial.True()) {
		c.effects |= syntax.Computes
	}
}

// result checks a value that is stored in a type, or dropped if that is nil. It reports
// whether that is a measurement or a def's call that a plain circuit can hold.
func (c *Checker) result(e *syntax.Expr, into *value.Type) bool {
	r := c.Routines[e.Text]
	isCall := e.Form == syntax.Function && r != nil && r.Kind == syntax.Def
	switch {
	case isCall:
		c.callDef(e, r)
		if into != nil {
			c.converts(e, *into, false)
		}
	case into == nil:
		c.expression(e, syntax.Exact)
	default:
		c.Value(e, *into)
	}
	isResult := isCall || e.Form == syntax.Measure
	if isResult && into != nil && (!into.IsBits() || !e.Type.IsBits()) {
		c.effects |= syntax.Computes
	}
	return isResult
}

func (c *Checker) assignment(s *syntax.Statement) {
	c.operand(s.Into)
	c.writes(s.Into, s.Value.Form == syntax.Measure || s.Value.Form == syntax.Function)
	if s.Name == "" {
		if !c.result(s.Value, &s.Into.Type) {
			c.effects |= syntax.Computes
		}
		hasShape(s.Value, declaredDimensions(s.Into))
		return
	}
	c.expression(s.Value, contextOf(s.Into.Type))
	t, err := value.BinaryType(s.Name, s.Into.Type, s.Value.Type)
	s.Check(err)
	c.operands(s.Place, s.Name, s.Into, s.Value)
	if slices.Contains(modularOperators, s.Name) {
		truncate(s.Value, s.Into.Type)
	}
	if s.Into.Type.Kind != value.Angle || t.Kind != value.Uint {
		_, err = value.CheckConversion(t, s.Into.Type, false)
		s.Check(err)
	}
	c.effects |= syntax.Computes
}

// writes checks that an expression names something that may be changed.
func (c *Checker) writes(e *syntax.Expr, isMeasured bool) {
	switch v := e.Variable; {
	case e.Form == syntax.Index:
		c.writes(e.Parts[0], isMeasured)
	case e.Form == syntax.Operator && e.Text == "++" && e.Type.IsBits():
		c.writes(e.Parts[0], isMeasured)
		c.writes(e.Parts[1], isMeasured)
	case e.Form != syntax.Name || v.Type.IsQuantum():
		e.Fail("only a classical variable can be assigned to")
	case v.Const || v.ReadOnly:
		e.Fail("%s is const or readonly, and cannot be changed", v.Name)
	case c.within != nil && v.Global && (!isMeasured || !v.Type.IsBits()):
		e.Fail("%s cannot change the global variable %s; return the new value", c.within.Name, v.Name)
	case c.within != nil && v.Global:
		v.Assigned = true
		c.effects |= syntax.WritesGlobals
	default:
		v.Assigned = true
	}
}

func (c *Checker) alias(s *syntax.Statement) {
	if s.Value.Form == syntax.Set && len(s.Value.Parts) > 0 { // Qiskit lists loose qubits and bits so
		s.Value.Form, s.Value.Text = syntax.Operator, "++"
		for i, member := range s.Value.Parts {
			c.operand(member)
			if i == 0 {
				s.Value.Type = joined(member, member.Type, member.Type)
				s.Value.Type.Width = 0
			}
			s.Value.Type = joined(member, s.Value.Type, member.Type)
		}
	} else {
		c.operand(s.Value)
	}
	s.Variable.Type = s.Value.Type
	if !s.Value.Type.IsBits() && !s.Value.Type.IsQuantum() && s.Value.Type.Rank == 0 {
		s.Value.Fail("let names qubits, bits or an array, and this is of type %s", s.Value.Type)
	}
	s.Variable.ReadOnly = s.Value.Type.IsQuantum()
	c.shares(s.Variable, s.Value)
	c.declare(s.Variable)
}

// shares notes that whatever changes an alias changes the variables that it stands for.
func (c *Checker) shares(alias *syntax.Variable, e *syntax.Expr) {
	switch v := e.Variable; {
	case e.Form == syntax.Physical:
		c.Warn(e.Place, "OpenQASM does not allow an alias of a physical qubit")
	case e.Form == syntax.Index:
		c.shares(alias, e.Parts[0])
	case e.Form == syntax.Name:
		v.Assigned = true
		isOutOfReach := c.within != nil && v.Global && !v.Type.IsBits()
		alias.ReadOnly = alias.ReadOnly || v.Const || v.ReadOnly || isOutOfReach
		if c.within != nil && v.Global {
			c.effects |= syntax.WritesGlobals
		}
	case e.Form == syntax.Operator && e.Text == "++" && e.Type.Rank == 0:
		for _, part := range e.Parts {
			c.shares(alias, part)
		}
	default:
		e.Fail("let names a variable, a part of one or joined registers, and this is a new value")
	}
}
