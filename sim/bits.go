package sim

import (
	"math/big"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Bits is a basis state or a register's value, of any width. Bit i is bit
// i%64 of word i/64, and bits past the last word are 0.
type Bits []uint64

// Bit returns bit i.
func (b Bits) Bit(i int) uint64 { return engine.Bits(b).Bit(i) }

// Field returns the integer in a span, or its low 64 bits if it is wider.
func (b Bits) Field(span circuits.Span) uint64 { return engine.Bits(b).Field(span) }

// Slice returns the bits of a span, moved down to bit 0.
func (b Bits) Slice(span circuits.Span) Bits { return Bits(engine.Bits(b).Slice(span)) }

// Int returns the bits as an integer.
func (b Bits) Int() *big.Int { return engine.Bits(b).Int() }

// Format returns the first width bits as text, with bit 0 on the right.
func (b Bits) Format(width int) string { return engine.Bits(b).Format(width) }

// Label returns the name of the value that the bits are for a register.
func (b Bits) Label(register circuits.Register) string { return engine.Bits(b).Label(register) }

// Meets reports whether a basis state meets all the controls.
func (b Bits) Meets(controls []circuits.Control) bool { return engine.Bits(b).Meets(controls) }

// Flipped returns a copy with some bits flipped.
func (b Bits) Flipped(places ...int) Bits { return Bits(engine.Bits(b).Flipped(places...)) }

// Compare orders two values of the same width as integers.
func (b Bits) Compare(other Bits) int { return engine.Bits(b).Compare(engine.Bits(other)) }

// Amplitude is a basis state and its amplitude.
type Amplitude struct {
	Basis Bits
	Value complex128
}

// P returns the basis state's probability.
func (a Amplitude) P() float64 { return engine.Probability(a.Value) }

// Weight is a value of some qubits and its probability.
type Weight struct {
	Value Bits
	P     float64
}

func amplitudeOf(a engine.Amplitude) Amplitude { return Amplitude{Bits(a.Basis), a.Value} }

func weightOf(w engine.Weight) Weight { return Weight{Bits(w.Value), w.P} }

// exported turns an engine's entries into this package's.
func exported[From, To any](entries []From, export func(From) To) []To {
	all := make([]To, len(entries))
	for i, entry := range entries {
		all[i] = export(entry)
	}
	return all
}
