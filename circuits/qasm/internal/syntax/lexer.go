// Package syntax parses OpenQASM 2 and 3 into statements, one at a time, so
// that a long file need not be held as a tree. It reads the union of both grammars.
package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	word
	number
	quoted
	symbol
)

type token struct {
	kind tokenKind
	text string
	Place
}

type lexer struct {
	Place
	// assertions holds the assertion comments that have been passed.
	assertions []*Statement
	// Comments holds those passed that span lines.
	Comments Comments
}

var longSymbols = []string{
	"**=", "<<=", ">>=", "->", "==", "!=", "<=", ">=", "&&", "||", "**", "++", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=",
}

func isWordStart(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || r == '$' || isLetter(byte(r))
	}
	return unicode.IsLetter(r) || unicode.Is(unicode.Nl, r)
}

func (l *lexer) rest() string { return l.File.Text[l.Offset:] }

func (l *lexer) advance(bytes int) string {
	text := l.rest()[:bytes]
	l.Offset, l.Line = l.Offset+bytes, l.Line+strings.Count(text, "\n")
	return text
}

// take is advance for text within one line.
func (l *lexer) take(bytes int) string {
	l.Offset += bytes
	return l.File.Text[l.Offset-bytes : l.Offset]
}

// span returns the length of the text's start that is made of accepted characters.
func span(text string, accept func(rune) bool) int {
	for i, r := range text {
		if !accept(r) {
			return i
		}
	}
	return len(text)
}

func (l *lexer) skipLine() string {
	return l.advance(span(l.rest(), func(r rune) bool { return r != '\n' }))
}

// skipDirective passes over a pragma or an annotation, up to an assertion on its line.
func (l *lexer) skipDirective() string {
	line, _, _ := strings.Cut(l.rest(), "\n")
	if start := strings.Index(line, "//"); start >= 0 && assertionIn(line[start+2:]) != "" {
		line = line[:start]
	}
	return l.advance(len(line))
}

// assertionIn returns the expression of a comment that is an assertion, and otherwise nothing.
func assertionIn(comment string) string {
	label, text, _ := strings.Cut(comment, ":")
	if !strings.EqualFold(strings.TrimSpace(label), "assert") {
		return ""
	}
	return strings.TrimSpace(text)
}

func (l *lexer) skipSpace() {
	for {
		if length := span(l.rest(), unicode.IsSpace); length > 0 {
			l.advance(length)
		}
		switch start := l.Place; {
		case strings.HasPrefix(l.rest(), "//"):
			if that := assertionIn(l.skipLine()[2:]); that != "" {
				l.assertions = append(l.assertions, &Statement{Kind: Assert, Place: start, End: l.Offset, Name: that})
			}
		case strings.HasPrefix(l.rest(), "/*"):
			length := strings.Index(l.rest()[2:], "*/")
			if length < 0 {
				start.Fail("this comment is never closed with */")
			}
			l.advance(length + 4)
			if l.Line > start.Line {
				l.Comments = append(l.Comments, lineRange{int32(start.Line), int32(l.Line)})
			}
		default:
			return
		}
	}
}

func (l *lexer) next() token {
	l.skipSpace()
	start, rest := l.Place, l.rest()
	first, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token{endOfFile, "", start}
	case isPunctuation(first):
		return token{symbol, l.take(1), start}
	case isWordStart(first):
		return token{word, l.take(span(rest, func(r rune) bool { return isWordStart(r) || unicode.IsDigit(r) })), start}
	case isDigit(rest, 0) || first == '.' && isDigit(rest, 1):
		return token{number, l.take(numberLength(rest)), start}
	case first == '"' || first == '\'':
		length := strings.IndexAny(rest[1:], string(first)+"\n")
		if length < 0 || rest[1+length] == '\n' {
			start.Fail("this string is never closed")
		}
		return token{quoted, l.advance(length + 2)[1 : length+1], start}
	case strings.ContainsRune("“”‘’", first):
		start.Fail("%c is a curly quote; write a straight one, \"", first)
	case !strings.ContainsRune("{}:@=<>+-*/%^!~&|#", first):
		start.Fail("%q has no meaning in OpenQASM", first)
	}
	for _, long := range longSymbols {
		if long[0] == rest[0] && strings.HasPrefix(rest, long) {
			return token{symbol, l.take(len(long)), start}
		}
	}
	return token{symbol, l.take(1), start}
}

// isPunctuation reports whether a character is one of the commonest symbols, none of which starts a longer one.
func isPunctuation(r rune) bool {
	return r == '[' || r == ']' || r == '(' || r == ')' || r == ',' || r == ';'
}

func isLetter(c byte) bool { return lower(c) >= 'a' && lower(c) <= 'z' }

func isDigit(text string, i int) bool { return i < len(text) && text[i] >= '0' && text[i] <= '9' }

// lower returns an ASCII letter in lower case.
func lower(c byte) byte { return c | 0x20 }

// numberLength takes in any letters after the digits too, so that "10ns" is one token.
func numberLength(text string) (i int) {
	for ; i < len(text); i++ {
		c := text[i]
		isExponentSign := (c == '+' || c == '-') && lower(text[i-1]) == 'e' && lower(text[1]) != 'x'
		if !isDigit(text, i) && c != '.' && c != '_' && !isLetter(c) && !isExponentSign {
			break
		}
	}
	return i
}

// skipBraces passes over text in another language, up to the brace that closes the first one.
func (l *lexer) skipBraces(from Place) {
	l.Place = from
	depth := 0
	for i, c := range l.rest() {
		switch c {
		case '{':
			depth++
		case '}':
			depth--
		}
		if c == '}' && depth <= 0 {
			l.advance(i + 1)
			return
		}
	}
	from.Fail("this block is never closed with }")
}
