package sim

import (
	"math/bits"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// pieceQubits sizes the work that is worth handing to another processor.
const pieceQubits = 16

// dense stores every amplitude, indexed by basis state.
type dense struct {
	amplitudes []complex128
	qubits     int
	// rowQubits cuts the state into rows for a survey.
	rowQubits int
	// surveyed is nil from a change of the state until the next question.
	surveyed *survey
}

func newDense(registers []circuits.Register) *dense {
	qubits := (&circuits.Circuit{Registers: registers}).Qubits()
	d := &dense{amplitudes: allocate(1 << qubits), qubits: qubits, rowQubits: chooseRowQubits(registers, qubits)}
	d.amplitudes[0] = 1
	return d
}

func (d *dense) kind() Engine { return Dense }
func (d *dense) bytes() int64 { return 16 * int64(len(d.amplitudes)) }
func (d *dense) size() int    { return len(d.amplitudes) }

func (d *dense) reset() {
	d.eachPiece(len(d.amplitudes)-1, func(base, free int) { clear(d.amplitudes[base : base+free+1]) })
	d.amplitudes[0], d.surveyed = 1, nil
}

func (d *dense) amplitude(basis Bits) complex128 {
	return d.amplitudes[basis.Field(circuits.Span{Size: d.qubits})]
}

func (d *dense) apply(gates []circuits.Gate, _ int64) (int, error) {
	d.surveyed = nil
	for _, gate := range gates {
		mask, want := controlMask(gate.Controls)
		a, b := want, want
		for i, target := range gate.Targets() {
			mask |= 1 << target
			if i == 0 {
				b |= 1 << target
			} else {
				a |= 1 << target
			}
		}
		m := [2][2]complex128(gate.Matrix())
		d.eachPiece((len(d.amplitudes)-1)&^mask, func(base, free int) {
			if a == b {
				kernel.Scale(d.amplitudes, base+a, free, m[0][0])
			} else {
				kernel.Mix(d.amplitudes, base+a, base+b, free, &m)
			}
		})
	}
	return len(gates), nil
}

// controlMask returns the controls' qubits, and the values they must have.
func controlMask(controls []circuits.Control) (mask, want int) {
	for _, control := range controls {
		mask |= 1 << control.Qubit
		if !control.OnZero {
			want |= 1 << control.Qubit
		}
	}
	return mask, want
}

// eachPiece covers the indexes made of the bits in free, in parallel. A piece
// is its base plus any of its own free bits.
func (d *dense) eachPiece(free int, work func(base, free int)) {
	inner, outer := splitLow(free, pieceQubits)
	parallel.For(1<<bits.OnesCount(uint(outer)), func(_, piece int) { work(deposit(piece, outer), inner) })
}

// splitLow separates the n lowest set bits of mask from the rest.
func splitLow(mask, n int) (low, high int) {
	for high = mask; n > 0 && high != 0; n-- {
		high &= high - 1
	}
	return mask &^ high, high
}

// deposit spreads the bits of value over the set bits of mask.
func deposit(value, mask int) (spread int) {
	for ; mask != 0 && value != 0; mask, value = mask&(mask-1), value>>1 {
		spread |= mask & -mask * (value & 1)
	}
	return spread
}
