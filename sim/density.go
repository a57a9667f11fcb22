package sim

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/Qtui/qtui/sim/internal/engine"
)

// Density is the reduced state of some qubits: a Hermitian matrix, row by row.
type Density []complex128

// smallerSide returns the qubits or all the others, whichever are fewer. The
// whole state is pure, so both sides have the same spectrum.
func (s State) smallerSide(qubits []int) []int {
	if 2*len(qubits) <= s.stored().Qubits() || len(qubits) == 1 {
		return qubits
	}
	var others []int
	for qubit := range s.stored().Qubits() {
		if !slices.Contains(qubits, qubit) {
			others = append(others, qubit)
		}
	}
	return others
}

// CheckDensity reports whether [State.Density] takes these qubits.
func (s State) CheckDensity(qubits []int) error {
	size, limit := len(s.smallerSide(qubits)), s.stored().MostReduced()
	if size > limit {
		return fmt.Errorf("the entropy across a cut with %d qubits on its smaller side is past the limit of %d for this state", size, limit)
	}
	// The matrix is summed in two parts, and its spectrum takes two real matrices of twice its side.
	const entryBytes = 2*16 + 2*4*8
	return s.afford("the entropy across this cut", entryBytes<<(2*size))
}

// Density returns the reduced state of some distinct qubits. Of more than one
// qubit and more than half of all, it returns that of the others, which has the
// same entropy and purity.
func (s State) Density(qubits []int) (Density, error) {
	if err := s.CheckDensity(qubits); err != nil {
		return nil, err
	}
	return s.stored().Reduce(s.allowance(), s.stored(), s.smallerSide(qubits))
}

func (d Density) size() int { return int(math.Round(math.Sqrt(float64(len(d))))) }

// Purity returns Tr ρ², which is 1 for qubits that are entangled with no others.
func (d Density) Purity() (purity float64) {
	for _, entry := range d {
		purity += engine.Probability(entry)
	}
	return purity
}

// Bloch returns the Bloch vector of one qubit's reduced state.
func (d Density) Bloch() (x, y, z float64) { return 2 * real(d[2]), 2 * imag(d[2]), real(d[0] - d[3]) }

// Entropy returns the von Neumann entropy in bits.
func (d Density) Entropy() (float64, error) {
	size := d.size()
	var used []int
	for i := range size {
		if real(d[i*size+i]) > Negligible {
			used = append(used, i)
		}
	}
	// A + iB has the spectrum of the real matrix [A −B; B A], where each eigenvalue comes twice.
	n := len(used)
	doubled := mat.NewSymDense(2*n, nil)
	for i, row := range used {
		for j, column := range used {
			entry := d[row*size+column]
			doubled.SetSym(i, j, real(entry))
			doubled.SetSym(n+i, n+j, real(entry))
			doubled.SetSym(n+i, j, imag(entry))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(doubled, false) {
		return 0, errors.New("the reduced state's eigenvalues did not converge")
	}
	spectrum := slices.DeleteFunc(eigen.Values(nil), func(p float64) bool { return p < 1e-15 })
	if entropy := stat.Entropy(spectrum) / 2 / math.Ln2; entropy > 1e-12 {
		return entropy, nil
	}
	return 0, nil
}
