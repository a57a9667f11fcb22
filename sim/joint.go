package sim

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const (
	// maxSparseJoint keeps a joint value exact in a float64.
	maxSparseJoint = 53
	// maxDensityQubits bounds a reduced state, whose spectrum then takes seconds.
	// maxDensityWork bounds the products of amplitudes for a dense one, as a power of 2.
	maxDensityQubits, maxDensityWork = 10, 32
)

// CheckJoint reports whether [State.Joint] takes this many qubits.
func (s State) CheckJoint(qubits int) error {
	limit := MaxTableQubits
	if s.Engine() == Sparse {
		limit = maxSparseJoint
	}
	if qubits > limit {
		return fmt.Errorf("a joint distribution of %d qubits is past the limit of %d for a %s state", qubits, limit, s.Engine())
	}
	return nil
}

// Joint visits each possible value of some distinct qubits, with its
// probability. Bit i of a value is qubits[i].
func (s State) Joint(qubits []int, visit func(value uint64, p float64)) error {
	if err := s.CheckJoint(len(qubits)); err != nil {
		return err
	}
	thin, isSparse := s.engine.(*sparse)
	if !isSparse || len(qubits) <= 16 {
		for value, p := range s.engine.table(qubits) {
			if p > Negligible {
				visit(uint64(value), p)
			}
		}
		return nil
	}
	byValue, weights := thin.weights(qubits)
	runs := runsOf(qubits)
	for group, p := range weights {
		if p > Negligible {
			visit(thin.key(int(byValue.first[group])).gather(runs), p)
		}
	}
	return nil
}

// Density is the reduced state of some qubits: a Hermitian matrix, row by row.
type Density []complex128

// smallerSide returns the qubits or all the others, whichever are fewer. The
// whole state is pure, so both sides have the same spectrum.
func (s State) smallerSide(qubits []int) []int {
	if 2*len(qubits) <= s.engine.width() || len(qubits) == 1 {
		return qubits
	}
	var others []int
	for qubit := range s.engine.width() {
		if !slices.Contains(qubits, qubit) {
			others = append(others, qubit)
		}
	}
	return others
}

// CheckDensity reports whether [State.Density] takes these qubits.
func (s State) CheckDensity(qubits []int) error {
	limit := maxDensityQubits
	if s.Engine() == Dense {
		limit = max(min(limit, maxDensityWork-s.engine.width()), 1)
	}
	if size := len(s.smallerSide(qubits)); size > limit {
		return fmt.Errorf("the entropy across a cut with %d qubits on its smaller side is past the limit of %d for this state", size, limit)
	}
	return nil
}

// Density returns the reduced state of some distinct qubits. Of more than one
// qubit and more than half of all, it returns that of the others, which has the
// same entropy and purity.
func (s State) Density(qubits []int) (Density, error) {
	if err := s.CheckDensity(qubits); err != nil {
		return nil, err
	}
	d := Density(s.engine.density(s.smallerSide(qubits)))
	for size, row := d.size(), 0; row < size; row++ { // the engines fill in the lower triangle
		for column := range row {
			d[column*size+row] = cmplx.Conj(d[row*size+column])
		}
	}
	return d, nil
}

func (d Density) size() int { return int(math.Round(math.Sqrt(float64(len(d))))) }

// Purity returns Tr ρ², which is 1 for qubits that are entangled with no others.
func (d Density) Purity() (purity float64) {
	for _, entry := range d {
		purity += probability(entry)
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
