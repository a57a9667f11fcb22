package kernel

import (
	"math"
	"math/cmplx"
)

// rounding is what may be left of 0 in a product of a few unitary matrices.
const rounding = 1e-15

// turns is a matrix on two qubits that is a gate on each of them, and then only moves rows and multiplies them, as a cx or a cz does.
// The gates are written [1 b; −b* 1], which takes one multiply-add for each part that b has.
type turns struct {
	b [2]complex128
	// After the gates, row i is multiplied by factors[i] and goes to rows[i].
	factors [4]complex128
	rows    [4]int
}

// turnsOf writes a unitary matrix so, if it can be.
func turnsOf(m *Square) (t turns, ok bool) {
	// The row with the most of the first column is a multiple of (1, b₀, b₁, b₀b₁).
	lead := &m[0]
	for row := range m {
		if norm(m[row][0]) > norm(lead[0]) {
			lead = &m[row]
		}
	}
	if !isZero(lead[0]*lead[3] - lead[1]*lead[2]) {
		return t, false
	}
	t.b = [2]complex128{withoutRounding(lead[1] / lead[0]), withoutRounding(lead[2] / lead[0])}
	// With the gates undone, a row must have one entry left.
	for row, rest := range m {
		rest[0], rest[1] = undone(rest[0], rest[1], t.b[0])
		rest[2], rest[3] = undone(rest[2], rest[3], t.b[0])
		rest[0], rest[2] = undone(rest[0], rest[2], t.b[1])
		rest[1], rest[3] = undone(rest[1], rest[3], t.b[1])
		entries := 0
		for column, entry := range rest {
			if !isZero(entry) {
				t.factors[column], t.rows[column] = entry, row
				entries++
			}
		}
		if entries != 1 {
			return t, false
		}
	}
	return t, true
}

// undone returns the row (u, v) times the inverse of [1 b; −b* 1].
func undone(u, v, b complex128) (first, second complex128) {
	scale := complex(1/(1+norm(b)), 0)
	return (u + v*cmplx.Conj(b)) * scale, (v - u*b) * scale
}

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
func isZero(z complex128) bool  { return norm(z) < rounding*rounding }

func withoutRounding(z complex128) complex128 {
	re, im := real(z), imag(z)
	if math.Abs(re) < rounding {
		re = 0
	}
	if math.Abs(im) < rounding {
		im = 0
	}
	return complex(re, im)
}

// parts says which parts some numbers have.
type parts uint8

const (
	realPart parts = 1 << iota
	imaginaryPart
	bothParts = realPart | imaginaryPart
)

// sharedTurns returns the parts of the b of some matrices. It is false unless they are all turns, and move their rows alike.
func sharedTurns(size int, matrices []Square) (all parts, ok bool) {
	if size < 4 {
		return 0, false
	}
	var rows [4]int
	for i := range matrices {
		t, ok := turnsOf(&matrices[i])
		if !ok || i > 0 && t.rows != rows {
			return 0, false
		}
		rows = t.rows
		for _, b := range t.b {
			if real(b) != 0 {
				all |= realPart
			}
			if imag(b) != 0 {
				all |= imaginaryPart
			}
		}
	}
	return all, true
}

func (p *Pass) layOutTurns(slots [4]int, matrices []Square) {
	const numbers = len(turns{}.b) + len(turns{}.factors)
	lanes := len(matrices)
	p.coefficients = make([]float64, 2*numbers*lanes)
	for lane := range matrices {
		t, _ := turnsOf(&matrices[lane])
		for i, z := range append(t.b[:], t.factors[:]...) {
			p.coefficients[2*i*lanes+lane], p.coefficients[(2*i+1)*lanes+lane] = real(z), imag(z)
		}
		for row, slot := range slots {
			p.rows[row], p.rows[len(slots)+row] = 2*slot, 2*slots[t.rows[row]]
		}
	}
}
