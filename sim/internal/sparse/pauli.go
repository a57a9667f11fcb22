package sparse

import (
	"math/bits"
	"math/cmplx"

	"github.com/Qtui/qtui/sim/internal/engine"
)

// PauliMean looks up, for each amplitude, the one that the product takes it to.
func (s *state) PauliMean(allowed engine.Allowance, product engine.Pauli) (float64, error) {
	flips, signs := s.maskOf(product.Flips), s.maskOf(product.Signs)
	flipped := make(engine.Bits, s.words)
	var byParity [2]complex128
	for i, value := range s.values {
		if i%4096 == 0 && allowed.Err() != nil {
			return 0, allowed.Err()
		}
		ones := 0
		for word, key := range s.key(i) {
			flipped[word] = key ^ flips[word]
			ones += bits.OnesCount64(key & signs[word])
		}
		partner := i
		if len(product.Flips) > 0 {
			partner = s.find(flipped)
		}
		if partner >= 0 {
			byParity[ones&1] += cmplx.Conj(s.values[partner]) * value
		}
	}
	return product.Mean(byParity[0] - byParity[1]), nil
}
