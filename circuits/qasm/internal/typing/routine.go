package typing

import (
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// Plural writes a count with its noun.
func Plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

func (c *Checker) define(r *syntax.Routine) {
	old := c.Routines[r.Name]
	_, isNative := c.Native(r.Name)
	switch {
	case r.Kind == syntax.Calibrated && (old != nil || isNative), r.Kind == syntax.Opaque && (c.Standard[old] || old == nil && isNative):
		return
	case old != nil && !c.Standard[old] && old.Kind != syntax.Calibrated:
		r.Fail("%s is already defined, on line %d", r.Name, old.Line)
	case c.Version == 3 && c.find(r.Name) != nil:
		c.Warn(r.Place, "%s already names a variable, which OpenQASM does not allow", r.Name)
	}
	c.Routines[r.Name], c.order[r] = r, len(c.order)
	if name := c.laterName(r); name != nil {
		c.postponed[r] = name
		return
	}
	c.routine(r)
}

// routine checks a routine's heading and body, wherever the checker is.
func (c *Checker) routine(r *syntax.Routine) {
	outer := c.surroundings
	c.surroundings = surroundings{scopes: c.scopes[:1:1], within: r}
	for _, s := range r.Body {
		if s.Kind != syntax.Assert {
			c.lastCode = s
		}
	}
	c.enter()
	for _, v := range r.Parameters {
		if v.Name != "" && c.scopes[1][v.Name] != nil {
			v.Fail("%s has two arguments called %s", r.Name, v.Name)
		}
		c.complete(v)
		if r.Kind != syntax.Extern {
			c.declare(v)
		}
	}
	if r.Result != nil {
		c.complete(r.Result)
		if r.Result.Type.IsQuantum() || r.Result.Type.Rank > 0 {
			r.Result.Fail("a def can return only a classical value that is no array")
		}
	}
	c.matchResult(r)
	for _, s := range r.Body {
		c.Statement(s)
	}
	r.Effects, r.Depth = c.effects, c.depth
	c.surroundings = outer
	switch {
	case r.Depth > syntax.MaxNesting:
		r.Fail("definitions and blocks may nest %d deep", syntax.MaxNesting)
	case r.Kind == syntax.Gate && r.Effects&syntax.Measures != 0:
		r.Fail("the gate %s measures, which only a def may do", r.Name)
	case r.Kind == syntax.Gate && r.Effects&syntax.Ends != 0:
		r.Fail("the gate %s ends the program, which only a def may do", r.Name)
	case r.Kind == syntax.Gate && r.Effects&syntax.Resets != 0:
		c.Warn(r.Place, "the gate %s resets a qubit, which OpenQASM allows only in a def; it is run as written", r.Name)
	case r.Kind == syntax.Def && r.Result != nil && !slices.ContainsFunc(r.Body, isReturn):
		r.Effects |= syntax.Computes
	}
}

func isReturn(s *syntax.Statement) bool { return s.Kind == syntax.Return }

func (c *Checker) returned(s *syntax.Statement) {
	r := c.within
	switch {
	case r == nil || r.Kind != syntax.Def:
		s.Fail("return can stand only in a def")
	case s.Value == nil && r.Result != nil:
		s.Fail("%s must return a value of type %s", r.Name, r.Result.Type)
	case s.Value != nil && r.Result == nil:
		s.Fail("%s returns a value, and its heading gives no type for it", r.Name)
	case s.Value != nil:
		c.Value(s.Value, r.Result.Type)
	}
	if s != c.lastCode || !returnsPlainly(r, s.Value) {
		c.effects |= syntax.Computes
	}
}

// returnsPlainly reports whether a plain circuit can hold what a def returns: nothing, a measurement, or bits that it declares.
func returnsPlainly(r *syntax.Routine, e *syntax.Expr) bool {
	if e == nil {
		return true
	}
	declares := func(s *syntax.Statement) bool {
		return s.Kind == syntax.Declare && s.Variable == e.Variable && !s.Variable.Const
	}
	return r.Result.Type.IsBits() && e.Type.IsBits() && (e.Form == syntax.Measure || slices.ContainsFunc(r.Body, declares))
}

func (c *Checker) calls(place syntax.Place, r *syntax.Routine) {
	if c.within != nil && c.order[r] > c.order[c.within] {
		c.excuses = 0
		place.Fail("%s is not defined above this line", r.Name)
	}
	c.resume(r)
	switch {
	case r.Kind == syntax.Extern:
		place.Fail("%s is extern, declared on line %d: the file does not say what it does", r.Name, r.Line)
	case r.Kind == syntax.Calibrated:
		place.Fail("%s has only a defcal, on line %d, and qtui does not simulate pulses", r.Name, r.Line)
	case r == c.within && r.Kind == syntax.Gate:
		place.Fail("%s calls itself, and a recursive gate never ends", r.Name)
	case r == c.within:
		c.effects |= syntax.Computes
	}
	c.effects, c.depth = c.effects|r.Effects, max(c.depth, r.Depth)
}

func (c *Checker) callDef(e *syntax.Expr, r *syntax.Routine) {
	c.calls(e.Place, r)
	if len(e.Parts) != len(r.Parameters) {
		e.Fail("the def %s takes %s, and is given %d", r.Name, Plural(len(r.Parameters), "argument"), len(e.Parts))
	}
	for i, v := range r.Parameters {
		given := e.Parts[i]
		switch {
		case v.Type.IsQuantum():
			c.qubits(given)
			if given.Type.Size() != v.Type.Size() && given.Type.Width != value.Unknown && v.Type.Width != value.Unknown && c.checksConstants() {
				given.Fail("%s takes %s as %s, and is given %d", r.Name, Plural(v.Type.Size(), "qubit"), v.Name, given.Type.Size())
			}
		case v.Type.Rank > 0:
			c.expression(given, syntax.Exact)
			if given.Type != v.Type || given.Form == syntax.Operator {
				given.Fail("%s takes a declared %s as %s", r.Name, v.Type, v.Name)
			}
			hasShape(given, v.Dimensions)
			if !v.ReadOnly {
				c.writes(given, false)
			}
			c.effects |= syntax.Computes
		default:
			c.Value(given, v.Type)
			// A plain circuit passes the bits themselves, so nothing may change them during the call.
			isStored := given.Bits && (given.Form == syntax.Name || given.Form == syntax.Index || given.Text == "++")
			if v.Type.IsBits() && (!isStored || v.Assigned) {
				c.effects |= syntax.Computes
			}
		}
	}
	e.Routine = r
	if r.Result != nil {
		e.Type = r.Result.Type
	}
}
