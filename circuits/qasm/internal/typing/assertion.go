package typing

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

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
	if s.Kind == syntax.Assert {
		c.noteMentions(s)
	}
	c.Assertion(s)
}

// mention is an assertion's use of a variable, a parameter or an alias.
type mention struct {
	syntax.Place
	name string
}

func (c *Checker) noteMentions(s *syntax.Statement) {
	for _, word := range wordsOf(s.Name) {
		if v := c.find(word); v != nil && !v.Register && !c.mentioned[v] {
			c.mentioned[v], c.mentions = true, append(c.mentions, mention{s.Place, word})
		}
	}
}

// isHidden reports whether a register has the name, which an assertion then takes it for.
func (c *Checker) isHidden(m mention) bool {
	global := c.scopes[0][m.name]
	return global != nil && global.Register
}

// NamesVariables reports whether an assertion so far names a variable, a parameter or an alias.
func (c *Checker) NamesVariables() bool {
	return slices.ContainsFunc(c.mentions, func(m mention) bool { return !c.isHidden(m) })
}

// Finish checks what is known only once every name has been declared.
func (c *Checker) Finish() {
	c.resumeAll()
	for _, m := range c.mentions {
		if c.isHidden(m) {
			c.Warn(m.Place, "in this assertion %s is the global register, and not the local %s; rename one of them", m.name, m.name)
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
