package canvas

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// asciiPairs lists groups of characters, each followed by the one that stands in for them.
const asciiPairs = "─╶╴−–—╸▔±∓- ━═▒= │⎡⎣⎤⎦| ┊⋮░: ╭╮╰╯└┼┬┴╋✓+ ⊕X ┤[ ├╞] ▁▂_ ▃▄▅○o ▓& ▆▇█■# ┈·. " +
	"▶▸▷›»→⟩> ←«⟨< ↑▲^ ↓▼▾v ↗↙/ ↖↘\\ ●×* °d ╳x ↻@ ✗! …≈~ †′‘’‚' “”„\" ₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9"

var asciiFor = func() map[rune]rune {
	table := map[rune]rune{}
	for group := range strings.FieldsSeq(asciiPairs) {
		for _, r := range group[:len(group)-1] {
			table[r] = rune(group[len(group)-1])
		}
	}
	return table
}()

// inASCII returns the ASCII character for a cell. A letter loses its accents.
func inASCII(r rune) rune {
	switch plain, known := asciiFor[r]; {
	case r < 0:
		return '?'
	case r <= unicode.MaxASCII:
		return r
	case known:
		return plain
	}
	if base, _ := utf8.DecodeRuneInString(norm.NFD.String(string(r))); base <= unicode.MaxASCII && unicode.IsLetter(base) {
		return base
	}
	return '?'
}

// Narrow returns signs that must take one cell each, in ASCII too.
func Narrow(signs string) string {
	if !ASCII() {
		return signs
	}
	return strings.Map(inASCII, signs)
}
