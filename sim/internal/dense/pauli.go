package dense

import (
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// PauliMean pairs each amplitude with the one that the product takes it to, in one pass.
func (d *state) PauliMean(allowed engine.Allowance, product engine.Pauli) (float64, error) {
	flips, signs := spreadOver(product.Flips, -1), spreadOver(product.Signs, -1)
	size := min(len(d.amplitudes), 1<<parallel.PieceQubits)
	sums := make([]complex128, len(d.amplitudes)/size)
	parallel.For(len(sums), func(_, piece int) {
		if allowed.Err() != nil {
			return
		}
		var byParity [2]complex128
		for i := piece * size; i < (piece+1)*size; i++ {
			byParity[bits.OnesCount(uint(i&signs))&1] += cmplx.Conj(d.amplitudes[i^flips]) * d.amplitudes[i]
		}
		sums[piece] = byParity[0] - byParity[1]
	})
	var total complex128
	for _, sum := range sums {
		total += sum
	}
	return product.Mean(total), allowed.Err()
}

// PauliMean is 0 if the product flips an idle qubit. Z leaves one as it is.
func (p *packed) PauliMean(allowed engine.Allowance, product engine.Pauli) (float64, error) {
	if slices.ContainsFunc(product.Flips, func(qubit int) bool { return p.places[qubit] < 0 }) {
		return 0, nil
	}
	product.Flips, product.Signs = p.selection(product.Flips).places, p.selection(product.Signs).places
	return p.state.PauliMean(allowed, product)
}
