package syntax

import (
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/Qtui/qtui/scenarios/source"
)

// Comments lists, in order, the block comments that span lines.
type Comments []lineRange

type lineRange struct{ first, last int32 }

// Cover reports whether a line starts inside a comment.
func (c Comments) Cover(line int) bool {
	i := sort.Search(len(c), func(i int) bool { return int(c[i].last) >= line })
	return i < len(c) && int(c[i].first) < line
}

// StatementAt returns the text of the statement at an offset of a file that has been parsed.
// Of one with a body in braces, it is what comes before them.
func StatementAt(file *source.File, offset int) string {
	l, end := lexer{Place: Place{File: file, Offset: offset}}, offset
	// Text that cannot be lexed is a calibration or a directive, and ends the statement.
	_ = Catch(func() {
		t, before := l.next(), ""
		isCompound := slices.Contains([]string{"for", "while", "if", "switch", "box"}, t.text)
		isPragma := t.text == "#" || t.text == "pragma"
		for depth := 0; t.kind != endOfFile && before != ";"; t = l.next() {
			opensBody := isCompound && t.text == "{" && depth == 0 && before != "in"
			if opensBody || isPragma && depth == 0 && strings.Contains(file.Text[end:t.Offset], "\n") {
				return
			}
			depth += strings.Count(t.text, "(") + strings.Count(t.text, "[") - strings.Count(t.text, ")") - strings.Count(t.text, "]")
			before, end = t.text, l.Offset
		}
	})
	return file.Text[offset:end]
}

// Class is what a piece of text is to a reader.
type Class uint8

// The classes.
const (
	Code Class = iota
	Keyword
	Constant
	Comment
	// Assertion is a comment that is checked.
	Assertion
)

var reserved = strings.Fields(`OPENQASM include defcalgrammar gate opaque def extern cal defcal if else while for in switch case default
	box break continue end return const input output let measure reset barrier delay nop pragma ctrl negctrl inv pow readonly mutable
	qreg creg qubit bit int uint float angle bool complex duration stretch array`)

var namedConstants = strings.Fields("pi π tau τ euler ℇ true false")

// Classify returns the class and the length of the first piece of some text, which is a line or a part of one.
// Unlike the lexer it takes any text that is not empty.
func Classify(text string, inComment bool) (Class, int) {
	through := func(from int, closing string) int {
		if i := strings.Index(text[from:], closing); i >= 0 {
			return from + i + len(closing)
		}
		return len(text)
	}
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case inComment:
		return Comment, through(0, "*/")
	case strings.HasPrefix(text, "/*"):
		return Comment, through(2, "*/")
	case strings.HasPrefix(text, "//") && assertionIn(text[2:]) != "":
		return Assertion, len(text)
	case strings.HasPrefix(text, "//"):
		return Comment, len(text)
	case first == '"' || first == '\'':
		return Constant, through(1, text[:1])
	case isDigit(text, 0) || first == '.' && isDigit(text, 1):
		return Constant, numberLength(text)
	case !isWordStart(first):
		return Code, size
	}
	name := text[:span(text, func(r rune) bool { return isWordStart(r) || unicode.IsDigit(r) })]
	switch {
	case slices.Contains(reserved, name):
		return Keyword, len(name)
	case slices.Contains(namedConstants, name):
		return Constant, len(name)
	}
	return Code, len(name)
}
