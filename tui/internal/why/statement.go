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
	comment  = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/`)
	noCall   = regexp.MustCompile(`^(?:#|(?:for|while|if|else|switch|case|default|box|measure|reset|barrier|return|pragma)\b)`)
	onlyGaps = regexp.MustCompile(`^(?:\s|//[^\n]*|(?s:/\*.*?\*/))*$`)
)

// longestStatement bounds the text that is looked through for a statement's end.
const longestStatement = 4096

// readStatement returns the statement at an offset. Of one that is no call, it has only the place.
func readStatement(text string, start int) *statement {
	s, rest := &statement{start: start, end: start}, text[start:min(start+longestStatement, len(text))]
	length := strings.IndexByte(rest, ';')
	if length >= 0 && strings.Contains(rest[:length], "/") {
		rest = comment.ReplaceAllStringFunc(rest, func(c string) string { return strings.Repeat(" ", len(c)) })
		length = strings.IndexByte(rest, ';')
	}
	if length < 0 || noCall.MatchString(rest[:length]) || strings.ContainsAny(rest[:length], "=") {
		return s
	}
	s.end, s.call = start+length+1, splitCall(rest[:length])
	return s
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
