package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/sim/internal/engine"
)

// Pauli is a product of Pauli operators. It lists the qubits that have each.
type Pauli struct{ X, Y, Z []int }

// pauliNoise is the size under which a mean is only rounding: its terms, of at most 1 in all, have cancelled to twelve digits.
const pauliNoise = 1e-12

// PauliMean returns ⟨ψ|P|ψ⟩ for a product on any number of distinct qubits. It takes one pass over the state.
func (s State) PauliMean(product Pauli) (float64, error) {
	seen := map[int]bool{}
	for _, qubits := range [][]int{product.X, product.Y, product.Z} {
		for _, qubit := range qubits {
			if seen[qubit] || qubit < 0 || qubit >= s.stored().Qubits() {
				return 0, fmt.Errorf("a product of Pauli operators has qubit %d twice, or the state does not have it", qubit)
			}
			seen[qubit] = true
		}
	}
	mean, err := s.stored().PauliMean(s.allowance(), engine.Pauli{
		Flips: slices.Concat(product.X, product.Y),
		Signs: slices.Concat(product.Z, product.Y),
		Phase: [...]complex128{1, 1i, -1, -1i}[len(product.Y)%4],
	})
	if err != nil || math.Abs(mean) < pauliNoise {
		return 0, err
	}
	return min(max(mean, -1), 1), nil
}
