package parallel

import (
	"iter"
	"math/bits"
)

// PieceQubits sizes the work that is worth handing to another processor: 2^16
// amplitudes take some tens of microseconds, and so does waking one.
const PieceQubits = 16

// Masked covers the indexes made of the bits in free. A piece is its base plus
// any of its own free bits.
func Masked(free int, work func(base, free int)) {
	inner, outer := SplitLow(free, PieceQubits)
	For(Count(outer), func(_, piece int) { work(Deposit(piece, outer), inner) })
}

// Subsets yields the indexes that the bits of a mask make, in rising order.
func Subsets(mask int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; yield(i) && i != mask; {
			i = (i - mask) & mask
		}
	}
}

// Count returns how many indexes the bits of a mask make.
func Count(mask int) int { return 1 << bits.OnesCount(uint(mask)) }

// SplitLow separates the n lowest set bits of mask from the rest.
func SplitLow(mask, n int) (low, high int) {
	for high = mask; n > 0 && high != 0; n-- {
		high &= high - 1
	}
	return mask &^ high, high
}

// Deposit spreads the low bits of value over the set bits of mask.
func Deposit(value, mask int) (spread int) {
	for mask != 0 && value != 0 {
		lowest := mask & -mask
		spread |= lowest * (value & 1)
		mask &^= lowest
		value >>= 1
	}
	return spread
}

// Extract undoes [Deposit]: it packs the bits of value that mask has.
func Extract(value, mask int) (packed int) {
	for bit := 1; value&mask != 0; bit <<= 1 {
		lowest := mask & -mask
		if value&lowest != 0 {
			packed |= bit
		}
		mask &^= lowest
	}
	return packed
}
