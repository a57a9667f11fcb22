package dialect

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

const (
	// MaxUnitaryQubits keeps a unitary under 500 gates.
	MaxUnitaryQubits = 5
	// unitaryTolerance admits entries written to six places.
	unitaryTolerance = 1e-5
	// residue is the size of an entry that only rounding keeps from 0.
	residue = 1e-15
)

// Unitary returns gates whose product is a matrix, global phase included. As in Braket's unitary pragma, the first
// qubit is the most significant bit of a row's or column's number.
func Unitary(matrix [][]complex128, qubits []int) ([]circuits.Gate, error) {
	if err := checkShape(matrix, qubits); err != nil {
		return nil, err
	}
	if err := checkUnitary(matrix); err != nil {
		return nil, err
	}
	// In the order of a Gray code adjacent rows differ in one qubit, so a rotation of them is one controlled gate.
	size := len(matrix)
	rows := make([][]complex128, size)
	for i := range rows {
		for j := range size {
			rows[i] = append(rows[i], matrix[gray(i)][gray(j)])
		}
	}
	var gates []circuits.Gate
	for column := range size - 1 {
		for row := size - 1; row > column; row-- {
			factor, needed := nextFactor(rows[row-1], rows[row], column, row == column+1)
			if needed {
				divide(rows[row-1], rows[row], factor)
				gates = append(gates, twoLevel(factor, gray(row-1), gray(row), qubits))
			}
		}
	}
	slices.Reverse(gates)
	return gates, nil
}

func gray(i int) int { return i ^ i>>1 }

func checkShape(matrix [][]complex128, qubits []int) error {
	if len(qubits) == 0 || len(qubits) > MaxUnitaryQubits {
		return fmt.Errorf("a unitary takes 1 to %d qubits, and is given %d", MaxUnitaryQubits, len(qubits))
	}
	for i, qubit := range qubits {
		if slices.Contains(qubits[:i], qubit) {
			return errors.New("a unitary is given the same qubit twice")
		}
	}
	size := 1 << len(qubits)
	if len(matrix) != size {
		return fmt.Errorf("the matrix needs %d rows to fit its qubits, and has %d", size, len(matrix))
	}
	for i, row := range matrix {
		if len(row) != size {
			return fmt.Errorf("row %d of the matrix needs %d entries, and has %d", i+1, size, len(row))
		}
	}
	return nil
}

func checkUnitary(matrix [][]complex128) error {
	for i, row := range matrix {
		squared := real(inner(row, row))
		if !(math.Abs(squared-1) <= unitaryTolerance) {
			return fmt.Errorf("the matrix is not unitary: row %d has length %.8g, and not 1", i+1, math.Sqrt(squared))
		}
		for j, earlier := range matrix[:i] {
			if !(cmplx.Abs(inner(earlier, row)) <= unitaryTolerance) {
				return fmt.Errorf("the matrix is not unitary: rows %d and %d are not orthogonal", j+1, i+1)
			}
		}
	}
	return nil
}

func inner(a, b []complex128) (sum complex128) {
	for i := range a {
		sum += cmplx.Conj(a[i]) * b[i]
	}
	return sum
}

// nextFactor returns the rotation of two rows whose inverse clears the lower one's entry in a column.
// Where the upper entry is on the diagonal, that becomes 1. The very last factor also takes the phase that is left.
func nextFactor(upper, lower []complex128, column int, onDiagonal bool) (factor circuits.Matrix, needed bool) {
	a, b := upper[column], lower[column]
	phase := complex(1, 0)
	if column == len(upper)-2 {
		determinant := a*lower[column+1] - b*upper[column+1]
		phase = cmplx.Rect(1, cmplx.Phase(determinant))
	}
	phasesDone := math.Abs(cmplx.Phase(a)) <= residue && cmplx.Abs(phase-1) <= residue
	if cmplx.Abs(b) <= residue && (!onDiagonal || phasesDone) {
		return factor, false
	}
	length := complex(math.Hypot(cmplx.Abs(a), cmplx.Abs(b)), 0)
	a, b = a/length, b/length
	return circuits.Matrix{{a, -phase * cmplx.Conj(b)}, {b, phase * cmplx.Conj(a)}}, true
}

// divide multiplies two rows by the inverse of a factor.
func divide(upper, lower []complex128, factor circuits.Matrix) {
	for j := range upper {
		x, y := upper[j], lower[j]
		upper[j] = cmplx.Conj(factor[0][0])*x + cmplx.Conj(factor[1][0])*y
		lower[j] = cmplx.Conj(factor[0][1])*x + cmplx.Conj(factor[1][1])*y
	}
}

// twoLevel returns the gate that applies m to two basis states that differ in one qubit.
func twoLevel(m circuits.Matrix, first, second int, qubits []int) circuits.Gate {
	if first > second {
		m = circuits.Matrix{{m[1][1], m[1][0]}, {m[0][1], m[0][0]}}
	}
	gate := euler(m)
	differing := bits.TrailingZeros(uint(first ^ second))
	for i, qubit := range qubits {
		place := len(qubits) - 1 - i
		if place == differing {
			gate.Target = qubit
		} else {
			gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit, OnZero: first>>place&1 == 0})
		}
	}
	return gate
}

// euler returns the U gate with a matrix. λ comes from the determinant, since entries near 0 have no reliable phase.
func euler(m circuits.Matrix) circuits.Gate {
	theta := 2 * math.Atan2(cmplx.Abs(m[1][0]), cmplx.Abs(m[0][0]))
	gamma := cmplx.Phase(m[0][0])
	phi := cmplx.Phase(m[1][0]) - gamma
	lambda := cmplx.Phase(m[0][0]*m[1][1]-m[0][1]*m[1][0]) - 2*gamma - phi
	return circuits.Gate{Kind: circuits.U, Angles: [4]float64{theta, phi, lambda, gamma}}
}
