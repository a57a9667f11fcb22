package circuits

import (
	"math"
	"math/bits"
	"slices"
)

// RippleAdd returns the gates that add amount to a span where the controls are
// met, as one increment for each set bit of amount. The span is known to hold
// at most ceiling beforehand, so carries that cannot happen are left out.
func RippleAdd(span Span, amount, ceiling uint64, controls []Control) []Gate {
	var gates []Gate
	for rest := amount; rest != 0; rest &= rest - 1 {
		bit := bits.TrailingZeros64(rest)
		// A carry into a qubit needs ones in all the qubits from bit up to it.
		for top := span.Size - 1; top >= bit; top-- {
			if ones := uint64(1)<<top - 1<<bit; ones <= ceiling {
				carry := Span{First: span.First + bit, Size: top - bit}.Holds(math.MaxUint64)
				gates = append(gates, Gate{Kind: X, Target: span.First + top, Controls: slices.Concat(controls, carry)})
			}
		}
		ceiling += 1 << bit
	}
	return gates
}

// FourierAdd returns the gates that add amount to a span where the controls
// are met. The span must be between a [QFT] and its inverse, where adding is a
// turn of each qubit's phase (Ruiz-Perez and Garcia-Escartin, 2017).
func FourierAdd(span Span, amount uint64, controls []Control) []Gate {
	var gates []Gate
	for bit := range span.Size {
		if share := amount << bit & (1<<span.Size - 1); share != 0 {
			angle := math.Ldexp(2*math.Pi*float64(share), -span.Size)
			gates = append(gates, Gate{Kind: P, Target: span.First + bit, Angles: [4]float64{angle}, Controls: controls})
		}
	}
	return gates
}
