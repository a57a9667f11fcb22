package typing

import (
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

func (c *Checker) control(s *syntax.Statement) {
	if s.Kind != syntax.If && s.Kind != syntax.For && s.Kind != syntax.Return {
		c.effects |= syntax.Computes
	}
	guards, loops := c.guards, c.loops
	defer func() { c.guards, c.loops = guards, loops }()
	switch s.Kind {
	case syntax.If, syntax.While:
		c.testing = true
		c.Value(s.Value, value.Type{Kind: value.Bool})
		c.testing = false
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
		c.effects |= syntax.Ends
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
