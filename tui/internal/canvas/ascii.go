package canvas

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// asciiPairs lists groups of characters, each followed by the one that stands in for them.
const asciiPairs = "─╶╴−–—╸▔- ━═▒= │⎡⎣⎤⎦| ┊⋮░: ╭╮╰╯└┼┬┴╋✓+ ⊕X ┤[ ├╞] ▁▂_ ▃▄▅○∘o ▓& ▆▇█■# ┈·. " +
	"▶▸▷›»→⟩> ←«⟨< ↑▲^ ↓▼▾v ↗↙/ ↖↘\\ ●* °d ╳×x ✗! …≈~ †′‘’‚' “”„\" ₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9"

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
	const braille = 0x2800
	switch plain, known := asciiFor[r]; {
	case r < 0:
		return '?'
	case r <= unicode.MaxASCII:
		return r
	case known:
		return plain
	case r&^0xff == braille:
		return stroke(uint8(r))
	}
	if base, _ := utf8.DecodeRuneInString(norm.NFD.String(string(r))); base <= unicode.MaxASCII && unicode.IsLetter(base) {
		return base
	}
	return '?'
}

// stroke returns the character that runs most like a line through some Braille dots.
func stroke(dots uint8) rune {
	// Each has a bit for each row of the cell, the top row lowest.
	left, right := dots&0b111|dots>>3&0b1000, dots>>3&0b111|dots>>4&0b1000
	rows := left | right
	top, bottom := bits.TrailingZeros8(rows), bits.Len8(rows)-1
	switch {
	case rows == 0:
		return ' '
	case bottom-top < 2:
		return rune("''--.._"[top+bottom])
	case left == 0 || right == 0 || left&right&0b1001 != 0 && bits.OnesCount8(left&right) > 1:
		return '|'
	case left > right:
		return '/'
	}
	return '\\'
}
