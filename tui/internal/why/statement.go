package why

import (
	"regexp"
	"strings"
)

// statement is one of the file's that applies gates.
type statement struct {
	start, end int
	// call is its parts. It has no name for a statement of another kind, such as a loop.
	call
	// head is the text, such as `if (c == 1) `, of which it is the whole body, with no braces.
	head string
	// scope names the gate or subroutine that it stands in, and is empty outside one.
	scope string
	// uses counts how often it was seen to run. next is the call that follows it in the text, with nothing between.
	uses int
	next *statement
}

// call is the text of a statement such as `ctrl @ rz(pi/2) a, b;`, in its parts.
type call struct {
	modifiers, name  string
	angles, operands []string
	// comma is what stands between two operands.
	comma string
}

func (c call) String() string {
	text := c.modifiers + c.name
	if len(c.angles) > 0 {
		text += "(" + strings.Join(c.angles, c.comma) + ")"
	}
	if len(c.operands) > 0 {
		text += " " + strings.Join(c.operands, c.comma)
	}
	return text + ";"
}

var (
	comment        = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|"[^"\n]*"`)
	noCall         = regexp.MustCompile(`^(?:#|(?:for|while|if|else|switch|case|default|box|measure|reset|barrier|return|pragma)\b)`)
	headStart      = regexp.MustCompile(`^(?:for|while|if|else)\b`)
	startsWithElse = regexp.MustCompile(`^\s*else\b`)
	measuring      = regexp.MustCompile(`\b(?:measure|barrier)\b`)
)

// longestStatement bounds the text that is looked through for a statement's end.
const longestStatement = 4096

// withoutComments returns a text with a space for each byte of its comments, and of its strings, which may look like them.
func withoutComments(text string) string {
	return comment.ReplaceAllStringFunc(text, func(c string) string { return strings.Repeat(" ", len(c)) })
}

// wordsBefore returns where the words start that lead up to an offset, since the last statement or brace.
func wordsBefore(code string, offset int) int {
	words := code[strings.LastIndexAny(code[:offset], ";{}")+1 : offset]
	return offset - len(strings.TrimLeft(words, " \t\n"))
}

// withLastAssertion returns a text with a claim just before its closing measurements, and after any other assertion.
func withLastAssertion(text, claim string) string {
	code, at := withoutComments(text), len(text)
	for {
		before, isStatement := strings.CutSuffix(strings.TrimRight(code[:at], " \t\n"), ";")
		start := wordsBefore(code, len(before))
		isClosing := isStatement && measuring.MatchString(before[start:]) && !headStart.MatchString(before[start:])
		if !isClosing || strings.Contains(text[start:], "assert") {
			return text[:at] + "\n// assert: " + strings.ReplaceAll(claim, "\n", " ") + "\n" + text[at:]
		}
		at = start
	}
}

// readStatement returns the statement at an offset. Of one that is no call, it has only the place.
func (p *program) readStatement(start int) *statement {
	s, rest := &statement{start: start, end: start}, p.codeFrom(start)
	length := strings.IndexByte(rest, ';')
	if length < 0 || noCall.MatchString(rest[:length]) || strings.ContainsAny(rest[:length], "=") {
		return s
	}
	s.end, s.call = start+length+1, splitCall(rest[:length])
	if from := wordsBefore(p.code, start); headStart.MatchString(p.code[from:start]) {
		s.head = p.text[from:start]
	}
	return s
}

func (p *program) codeFrom(start int) string {
	return p.code[start:min(start+longestStatement, len(p.code))]
}

func splitCall(text string) call {
	c := call{comma: ","}
	if strings.Contains(text, ", ") {
		c.comma = ", "
	}
	rest := strings.TrimSpace(text[strings.LastIndexByte(text, '@')+1:])
	c.modifiers = text[:strings.LastIndex(text, rest)]
	length := 0
	for length < len(rest) && isNameByte(rest[length]) {
		length++
	}
	c.name, rest = rest[:length], strings.TrimSpace(rest[length:])
	if end := closing(rest, 0); strings.HasPrefix(rest, "(") && end > 0 {
		c.angles, rest = splitList(rest[1:end]), rest[end+1:]
	}
	c.operands = splitList(rest)
	return c
}

func isNameByte(b byte) bool {
	return b == '_' || b >= 0x80 || b >= '0' && b <= '9' || b >= 'a' && b <= 'z' || b >= 'A' && b <= 'Z'
}

// closing returns the index of the bracket that closes the one at an index, or −1.
func closing(text string, open int) int {
	depth := 0
	for i := open; i < len(text); i++ {
		depth += nesting(text[i])
		if depth == 0 {
			return i
		}
	}
	return -1
}

func nesting(b byte) int {
	switch b {
	case '(', '[', '{':
		return 1
	case ')', ']', '}':
		return -1
	}
	return 0
}

// splitList cuts a text at the commas that are in no bracket.
func splitList(text string) (items []string) {
	depth, from := 0, 0
	for i := range len(text) + 1 {
		if i < len(text) {
			depth += nesting(text[i])
		}
		if i < len(text) && (text[i] != ',' || depth > 0) {
			continue
		}
		if item := strings.TrimSpace(text[from:i]); item != "" {
			items = append(items, item)
		}
		from = i + 1
	}
	return items
}
