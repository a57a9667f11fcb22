package typing

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// Statement checks a statement, and the blocks in it.
func (c *Checker) Statement(s *syntax.Statement) {
	outerEffects, outerDepth := c.effects, c.depth
	c.effects, c.depth = 0, 0
	c.statement(s)
	s.Effects = c.effects
	c.effects, c.depth = outerEffects|c.effects, max(outerDepth, c.depth+1)
}

func (c *Checker) block(body []*syntax.Statement, declared ...*syntax.Variable) {
	c.enter()
	for _, v := range declared {
		c.declare(v)
	}
	c.enter() // a loop's body may hide its index
	for _, s := range body {
		c.Statement(s)
	}
	c.leave()
	c.leave()
}

func (c *Checker) statement(s *syntax.Statement) {
	switch s.Kind {
	case syntax.Version, syntax.Include, syntax.Define:
		if !c.isGlobal() {
			s.Fail("this can stand only at the top level of a file")
		}
		if s.Kind == syntax.Define {
			c.define(s.Routine)
		}
	case syntax.Declare:
		c.declaration(s)
	case syntax.Alias:
		c.alias(s)
	case syntax.Call:
		c.call(s)
	case syntax.Assign:
		c.assignment(s)
	case syntax.Evaluate:
		c.result(s.Value, nil)
	case syntax.Reset:
		c.qubits(s.Operands...)
		c.effects |= syntax.Resets
	case syntax.Idle, syntax.Block:
		c.timing(s)
	case syntax.Assert, syntax.Claim:
		c.assertion(s)
	case syntax.Pragma:
		c.pragma(s)
	case syntax.Unitary:
		c.Value(s.Value, value.Type{Kind: value.Complex, Rank: 2})
		c.qubits(s.Operands...)
	case syntax.Ignored:
	default:
		c.control(s)
	}
}

func (c *Checker) control(s *syntax.Statement) {
	if s.Kind != syntax.If && s.Kind != syntax.For && s.Kind != syntax.Return {
		c.effects |= syntax.Computes
	}
	guards, loops := c.guards, c.loops
	defer func() { c.guards, c.loops = guards, loops }()
	switch s.Kind {
	case syntax.If, syntax.While:
		c.Value(s.Value, value.Type{Kind: value.Bool})
		if s.Kind == syntax.While {
			c.loops++
		}
		if known(s.Value) && s.Kind == syntax.If {
			c.guards++
		}
		c.block(s.Body)
		c.block(s.Else)
	case syntax.For:
		c.complete(s.Variable)
		if s.Variable.Type.IsQuantum() || s.Variable.Type.Rank > 0 {
			s.Fail("a loop's index must be a number or a bit")
		}
		c.members(s.Value, s.Variable.Type)
		if s.Variable.Type.IsBits() {
			c.effects |= syntax.Computes
		}
		c.loops++
		c.block(s.Body, s.Variable)
	case syntax.Switch:
		c.cases(s)
	case syntax.Break, syntax.Continue:
		if c.loops == 0 {
			s.Fail("%s can stand only in a loop", s.Name)
		}
	case syntax.End:
		if c.within != nil && c.within.Kind == syntax.Gate {
			s.Fail("a gate cannot end the program")
		}
	case syntax.Return:
		c.returned(s)
	}
}

func (c *Checker) cases(s *syntax.Statement) {
	c.expression(s.Value, syntax.Exact)
	if !s.Value.Type.IsWhole() || s.Value.Type.Rank > 0 {
		s.Value.Fail("a switch takes an integer, and this is of type %s", s.Value.Type)
	}
	if kind := s.Value.Type.Kind; kind != value.Int && kind != value.Uint {
		c.Warn(s.Value.Place, "a switch takes an integer in OpenQASM, and this is of type %s; cast it with int()", s.Value.Type)
	}
	if known(s.Value) {
		c.guards++
	}
	seen, defaults := map[string]bool{}, 0
	for _, branch := range s.Body {
		if branch.Arguments == nil {
			defaults++
		}
		if defaults > 1 {
			branch.Fail("a switch has one default at most")
		}
		for _, label := range branch.Arguments {
			c.expression(label, syntax.Exact)
			if !label.Const || !label.Type.IsWhole() || !c.Beforehand(label).IsWhole() {
				label.Fail("a case takes const integers")
			}
			number := c.Beforehand(label).Int.String()
			if seen[number] {
				label.Fail("this switch already has a case %s", number)
			}
			seen[number] = true
		}
		c.block(branch.Body)
	}
	if len(seen) == 0 {
		s.Fail("a switch needs at least one case")
	}
}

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

func (c *Checker) initialiser(s *syntax.Statement) {
	v := s.Variable
	isResult := c.result(s.Value, &v.Type)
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
		initial, err := value.Convert(c.Beforehand(s.Value), v.Type)
		s.Value.Check(err)
		v.Initial = &initial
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
		return
	}
	c.expression(s.Value, contextOf(s.Into.Type))
	t, err := value.BinaryType(s.Name, s.Into.Type, s.Value.Type)
	s.Check(err)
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
	case c.within != nil && v.Global && !(isMeasured && v.Type.IsBits()):
		e.Fail("%s cannot change the global variable %s; return the new value", c.within.Name, v.Name)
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
	s.Names(func(v *syntax.Variable) {
		if v.Type.IsBits() || v.Type.Rank > 0 {
			s.Variable.ReadOnly = s.Variable.ReadOnly || v.Const || v.ReadOnly
		}
		v.Assigned = v.Assigned || v.Type.IsBits()
	})
	c.declare(s.Variable)
}

func (c *Checker) timing(s *syntax.Statement) {
	if r := c.Routines[s.Name]; s.Kind == syntax.Idle && r != nil && r.Kind == syntax.Gate {
		s.Kind = syntax.Call
		c.call(s)
		return
	}
	if s.Name != "" && s.Name != "barrier" {
		c.noteTiming(s.Place)
	}
	for _, length := range s.Arguments {
		c.expression(length, syntax.Exact)
	}
	c.qubits(s.Operands...)
	if s.Kind == syntax.Block {
		c.block(s.Body)
	}
}

func (c *Checker) pragma(s *syntax.Statement) {
	words := append(strings.Fields(s.Name), "", "")
	switch {
	case words[0] == "braket" && (words[1] == "verbatim" || words[1] == "result"):
	case strings.Contains(s.Name, "noise"):
		c.Warn(s.Place, "the noise of this pragma is left out: qtui simulates the ideal state")
	default:
		c.Warn(s.Place, "the pragma %.60q is ignored", s.Name)
	}
}

func (c *Checker) assertion(s *syntax.Statement) {
	if s.Kind == syntax.Assert && c.isProse(s.Name) {
		s.Kind = syntax.Ignored
		c.Warn(s.Place, "this comment starts like an assertion, but it is no expression, so it is not checked")
		return
	}
	c.effects |= syntax.Asserts
	c.qubits(s.Operands...)
	if slices.ContainsFunc(s.Operands, func(e *syntax.Expr) bool { return !e.Const }) {
		if c.Thorough {
			s.Fail("in a program that computes, assert-%s can name only global qubits, by constant indexes", s.Name)
		}
		c.effects |= syntax.Claims
		return
	}
	c.Assertion(s)
	for _, word := range wordsOf(s.Name) {
		if v := c.find(word); v != nil && !v.Type.IsQuantum() && (!v.Global || !v.Type.IsBits() || v.Const) {
			c.NamesVariables = true
		}
	}
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

var operatorOrCall = regexp.MustCompile(`[=<>&|^+*/%\[]|![\w(]|\w\(|\b[PE] +\(`)

// isProse reports whether a comment has no operator and no call, and is not just names joined by logic.
func (c *Checker) isProse(text string) bool {
	isForeign := func(word string) bool {
		return c.find(word) == nil && !slices.Contains([]string{"true", "false", "and", "or", "not"}, word)
	}
	return !operatorOrCall.MatchString(text) && slices.ContainsFunc(wordsOf(text), isForeign)
}
