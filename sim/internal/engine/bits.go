package engine

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// Bits is a basis state or a register's value, of any width. Bit i is bit
// i%64 of word i/64, and bits past the last word are 0.
type Bits []uint64

// WordsFor returns how many words hold some bits.
func WordsFor(width int) int { return max((width+63)/64, 1) }

// Bit returns bit i.
func (b Bits) Bit(i int) uint64 {
	if i/64 >= len(b) {
		return 0
	}
	return b[i/64] >> (i % 64) & 1
}

// Field returns the integer in a span, or its low 64 bits if it is wider.
func (b Bits) Field(span circuits.Span) uint64 {
	word, shift := span.First/64, span.First%64
	if word >= len(b) {
		return 0
	}
	value := b[word] >> shift
	if word+1 < len(b) {
		value |= b[word+1] << (64 - shift)
	}
	return value & (1<<span.Size - 1)
}

// Runs joins adjacent qubits into spans.
func Runs(qubits []int) (runs []circuits.Span) {
	for _, qubit := range qubits {
		if last := len(runs) - 1; last >= 0 && runs[last].End() == qubit {
			runs[last].Size++
		} else {
			runs = append(runs, circuits.Span{First: qubit, Size: 1})
		}
	}
	return runs
}

// Gather joins the integers in some spans, the first being the least significant.
func Gather(b Bits, spans []circuits.Span) (value uint64) {
	for i := len(spans) - 1; i >= 0; i-- {
		value = value<<spans[i].Size | b.Field(spans[i])
	}
	return value
}

// Slice returns the bits of a span, moved down to bit 0.
func (b Bits) Slice(span circuits.Span) Bits {
	slice := make(Bits, WordsFor(span.Size))
	for i := range slice {
		slice[i] = b.Field(circuits.Span{First: span.First + 64*i, Size: min(span.Size-64*i, 64)})
	}
	return slice
}

// Int returns the bits as an integer.
func (b Bits) Int() *big.Int {
	n := new(big.Int)
	for _, word := range slices.Backward(b) {
		n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(word))
	}
	return n
}

// Format returns the first width bits as text, with bit 0 on the right.
func (b Bits) Format(width int) string {
	text := make([]byte, width)
	for i := range text {
		text[width-1-i] = '0' + byte(b.Bit(i))
	}
	return string(text)
}

// Label returns the name of the value that the bits are for a register.
func (b Bits) Label(register circuits.Register) string {
	if register.Size > 64 {
		return b.Int().String()
	}
	return register.Label(b[0])
}

// Meets reports whether a basis state meets all the controls.
func (b Bits) Meets(controls []circuits.Control) bool {
	for _, control := range controls {
		if (b.Bit(control.Qubit) == 0) != control.OnZero {
			return false
		}
	}
	return true
}

// Flipped returns a copy with some bits flipped.
func (b Bits) Flipped(places ...int) Bits {
	flipped := slices.Clone(b)
	Flip(flipped, places...)
	return flipped
}

// Flip flips some bits in place.
func Flip(b Bits, places ...int) {
	for _, i := range places {
		b[i/64] ^= 1 << (i % 64)
	}
}

// Put sets a span of at most 64 bits to a value.
func Put(b Bits, span circuits.Span, value uint64) {
	change := b.Field(span) ^ value
	if change == 0 {
		return
	}
	word, shift := span.First/64, span.First%64
	b[word] ^= change << shift
	if shift+span.Size > 64 {
		b[word+1] ^= change >> (64 - shift)
	}
}

// Compare orders two values of the same width as integers.
func (b Bits) Compare(other Bits) int {
	for i := len(b) - 1; i >= 0; i-- {
		if b[i] != other[i] {
			return cmp.Compare(b[i], other[i])
		}
	}
	return 0
}
