package typing

import (
	"errors"
	"maps"
	"slices"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// These put off a check until its code is reached, so that a fault in a def or a branch that never runs is only a warning.

// maxExcuses bounds the invalid statements that are let pass, since placing each takes a pass over the file.
const maxExcuses = 100

// mayExcuse reports whether a fault in a statement can wait. That holds in the blocks and defs
// of a program that does not compute, where reading builds every statement that can be reached.
func (c *Checker) mayExcuse() bool {
	isArray := func(v *syntax.Variable) bool { return v.Type.Rank > 0 }
	if r := c.within; r != nil && (r.Kind == syntax.Gate || slices.ContainsFunc(r.Parameters, isArray)) {
		return false
	}
	return !c.Thorough && !c.isGlobal()
}

// isExcusable reports whether a statement is one that a program which does not compute may have in a block.
func isExcusable(s *syntax.Statement) bool {
	switch s.Kind {
	case syntax.Assign:
		return s.Value.Form == syntax.Measure || s.Value.Form == syntax.Function
	case syntax.Declare:
		return s.Variable.Type.Rank == 0
	case syntax.Call, syntax.Evaluate, syntax.Alias, syntax.Reset, syntax.Idle, syntax.If, syntax.For, syntax.Return:
		return true
	}
	return false
}

// excusing checks a statement, and turns it into its own error if it has one.
func (c *Checker) excusing(s *syntax.Statement) {
	before := c.surroundings
	err := syntax.Catch(func() { c.statement(s) })
	if err == nil {
		return
	}
	located := new(source.Error)
	if !errors.As(err, &located) || !isExcusable(s) || c.excuses == 0 {
		c.excuses = 0
		panic(syntax.Failure{Err: err})
	}
	c.excuses--
	c.surroundings = before
	*s = syntax.Statement{Kind: syntax.Invalid, Place: s.Place, End: s.End, Fault: err}
	c.Warn(s.Place, "this statement never runs, and is invalid: %s", located.Cause)
}

// laterName returns a name that a def uses and that nothing has declared yet, or a call of such a def. It is nil if there is none.
func (c *Checker) laterName(r *syntax.Routine) (later *syntax.Expr) {
	if r.Kind != syntax.Def {
		return nil
	}
	local := map[string]bool{}
	note := func(e *syntax.Expr) {
		_, isConstant := value.Constants[e.Text]
		isUnknown := e.Form == syntax.Name && !isConstant && !local[e.Text] && c.find(e.Text) == nil
		if later == nil && (isUnknown || e.Form == syntax.Function && c.postponed[c.Routines[e.Text]] != nil) {
			later = e
		}
	}
	for _, v := range r.Parameters {
		v.Size.Walk(note)
		local[v.Name] = true
	}
	if r.Result != nil {
		r.Result.Size.Walk(note)
	}
	syntax.Walk(r.Body, func(s *syntax.Statement) {
		if s.Kind == syntax.Call {
			note(&syntax.Expr{Form: syntax.Function, Text: s.Name})
		}
		s.Expressions(note)
		if s.Variable != nil {
			local[s.Variable.Name] = true
		}
	})
	return later
}

// resume checks a def if that was postponed.
func (c *Checker) resume(r *syntax.Routine) {
	name := c.postponed[r]
	if name == nil {
		return
	}
	delete(c.postponed, r)
	if name.Form == syntax.Name && c.scopes[0][name.Text] != nil {
		c.Warn(name.Place, "%s is declared after %s, which OpenQASM does not allow", name.Text, r.Name)
	}
	c.resuming++
	if c.resuming > syntax.MaxNesting {
		c.excuses = 0
		r.Fail("definitions and blocks may nest %d deep", syntax.MaxNesting)
	}
	defer func() { c.resuming-- }()
	c.routine(r)
}

func (c *Checker) resumeAll() {
	byOrder := func(a, b *syntax.Routine) int { return c.order[a] - c.order[b] }
	for _, r := range slices.SortedFunc(maps.Keys(c.postponed), byOrder) {
		c.resume(r)
	}
}
