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
