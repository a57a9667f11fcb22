package typing

import (
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// Statement checks a statement, and the blocks in it.
func (c *Checker) Statement(s *syntax.Statement) {
	outerEffects, outerDepth := c.effects, c.depth
	c.effects, c.depth = 0, 0
	if c.mayExcuse() {
		c.excusing(s)
	} else {
		c.statement(s)
	}
	s.Effects = c.effects
	c.effects, c.depth = outerEffects|c.effects, max(outerDepth, c.depth+1)
}

func (c *Checker) block(body []*syntax.Statement, declared ...*syntax.Variable) {
	c.enter()
	for _, v := range declared {
		c.declare(v)
	}
	for _, s := range body {
		c.Statement(s)
	}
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
		c.duration(length)
	}
	c.qubits(s.Operands...)
	if s.Kind == syntax.Block {
		c.block(s.Body)
	}
}

func (c *Checker) duration(e *syntax.Expr) {
	c.expression(e, syntax.Exact)
	isOpaque := c.Version == 2 || c.Routines["delay"] != nil
	if e.Type != (value.Type{Kind: value.Duration}) && !isOpaque {
		e.Fail("expected a duration such as 100ns here, and this is of type %s", e.Type)
	}
	e.Walk(func(part *syntax.Expr) {
		if part.Routine != nil {
			c.Warn(part.Place, "this duration is ignored, so %s is not called for it", part.Text)
		}
	})
}

func (c *Checker) pragma(s *syntax.Statement) {
	words := append(strings.Fields(s.Name), "", "")
	switch {
	case strings.HasPrefix(s.Name, "#"):
		c.Warn(s.Place, "this line is ignored: a comment starts with //, and only #pragma with #")
	case words[0] == "braket" && (words[1] == "verbatim" || words[1] == "result"):
	case strings.Contains(s.Name, "noise"):
		c.Warn(s.Place, "the noise of this pragma is left out: qtui simulates the ideal state")
	default:
		c.Warn(s.Place, "the pragma %.60q is ignored", s.Name)
	}
}
