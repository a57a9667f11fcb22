package source

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable returns s as one line that cannot act on a terminal. Tabs and line
// breaks become spaces. Other control characters, and those that reorder text,
// are spelled out, as in `\x1b`. Bytes that are not UTF-8 become U+FFFD.
func Printable(s string) string {
	var printable strings.Builder
	printable.Grow(len(s))
	for _, r := range s {
		switch {
		case r == '\t' || r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029':
			printable.WriteByte(' ')
		case unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r):
			printable.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			printable.WriteRune(r)
		}
	}
	return printable.String()
}
