package canvas

import (
	"math/bits"
	"strings"
)

// asciiPairs lists groups of characters, each followed by the one that stands in for them.
const asciiPairs = "─┈╶╴−–▁▂▔- ━═╸= │┊⎡⎣⎤⎦⋮| ╭╮╰╯└┼┬┴╋+ ⊕X ┤[ ├╞] ▃▄o ▅▆▇█▓■# ▒: ░·…. " +
	"▶▸▷›→⟩> ←< ↑▲^ ↓▼▾v ↗↙/ ↖↘\\ ●* ○∘o °d ╳×x ✓+ ✗! ±≈~ ↻↺@ †' “”\" √r " +
	"αa εe λl πp ψy ΠP ΦF ²2 ₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9"

var asciiFor = func() map[rune]rune {
	table := map[rune]rune{}
	for group := range strings.FieldsSeq(asciiPairs) {
		for _, r := range group[:len(group)-1] {
			table[r] = rune(group[len(group)-1])
		}
	}
	return table
}()

// inASCII returns the ASCII character for a cell. Each takes one cell, so a
// frame keeps its layout.
func inASCII(r rune) rune {
	const braille, upperDots = 0x2800, 0b00011011
	switch plain, known := asciiFor[r]; {
	case r >= 0 && r < 0x80:
		return r
	case known:
		return plain
	case r&^0xff != braille:
		return '?'
	case bits.OnesCount8(uint8(r&upperDots)) == bits.OnesCount8(uint8(r)):
		return '\''
	case r&upperDots == 0:
		return '.'
	}
	return ':'
}
