package mps

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/kernel"
)

// Matrix is a dense matrix, row by row.
type Matrix struct {
	Rows, Columns int
	Entries       []complex128
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, columns int) Matrix {
	return Matrix{rows, columns, make([]complex128, rows*columns)}
}

func identity(size int) Matrix {
	m := NewMatrix(size, size)
	for i := range size {
		m.Row(i)[i] = 1
	}
	return m
}

// Row returns a row, which shares the matrix's storage.
func (a Matrix) Row(i int) []complex128 { return a.Entries[i*a.Columns : (i+1)*a.Columns] }

// Transposed returns the transpose.
func (a Matrix) Transposed() Matrix {
	t := NewMatrix(a.Columns, a.Rows)
	for i := range a.Rows {
		for j, entry := range a.Row(i) {
			t.Entries[j*a.Rows+i] = entry
		}
	}
	return t
}

// Times returns the product with b.
func (a Matrix) Times(m *meter.Meter, b Matrix) Matrix {
	product := NewMatrix(a.Rows, b.Columns)
	m.Work += 50 + float64(a.Rows*a.Columns*b.Columns)
	if b.Rows > max(b.Columns, shortestKernel) { // fewer and longer calls of the kernels
		columns := b.Transposed()
		for i, entry := range columns.Entries {
			columns.Entries[i] = cmplx.Conj(entry)
		}
		for i := range product.Entries {
			product.Entries[i] = dot(columns.Row(i%b.Columns), a.Row(i/b.Columns))
		}
		return product
	}
	for i := range a.Rows {
		for k, factor := range a.Row(i) {
			if factor != 0 {
				addMultiple(product.Row(i), factor, b.Row(k))
			}
		}
	}
	return product
}

// The kernels take four amplitudes at a time, and are worth calling from shortestKernel on.
const shortestKernel = 8

func addMultiple(v []complex128, factor complex128, u []complex128) {
	done := 0
	if len(u) >= shortestKernel {
		done = len(u) &^ 3
		kernel.Blend(v[:done], 1, factor, u[:done])
	}
	for i := done; i < len(u); i++ {
		v[i] += factor * u[i]
	}
}

// dot returns ⟨u|v⟩.
func dot(u, v []complex128) (sum complex128) {
	done := 0
	if len(u) >= shortestKernel {
		done = len(u) &^ 3
		sum = kernel.Dot(u[:done], v[:done])
	}
	for i := done; i < len(u); i++ {
		sum += cmplx.Conj(u[i]) * v[i]
	}
	return sum
}

func weight(v []complex128) float64 { return real(dot(v, v)) }

func scale(v []complex128, factor complex128) {
	for i := range v {
		v[i] *= factor
	}
}

// Factor returns a = mix·basis, where the rows of basis are orthonormal and as few as can be, but at least one.
// It is Gram–Schmidt, with the longest row that is left taken next. It stops once all that are left
// have a share of a's weight under noise, and counts that share as discarded. It overwrites a.
func (a Matrix) Factor(m *meter.Meter, noise float64) (mix, basis Matrix) {
	most := min(a.Rows, a.Columns)
	mixes := NewMatrix(most, a.Rows) // mix, transposed
	basis = NewMatrix(most, a.Columns)
	left, total := make([]float64, a.Rows), 0.0
	for i := range left {
		left[i] = weight(a.Row(i))
		total += left[i]
	}
	rank, measured := 0, slices.Clone(left)
	for ; rank < most && slices.Max(left) > noise*total; rank++ {
		if rank%64 == 63 && m.Allowed.Err() != nil {
			break // nothing will be made of the result
		}
		longest := slices.Index(left, slices.Max(left))
		direction := basis.Row(rank)
		copy(direction, a.Row(longest))
		if left[longest] < 1e-8*total { // so much has cancelled that it has drifted toward the earlier ones
			for earlier := range rank {
				addMultiple(direction, -dot(basis.Row(earlier), direction), basis.Row(earlier))
			}
		}
		scale(direction, complex(1/math.Sqrt(weight(direction)), 0))
		for i := range left {
			if left[i] == 0 {
				continue
			}
			part := dot(direction, a.Row(i))
			mixes.Row(rank)[i] = part
			addMultiple(a.Row(i), -part, direction)
			left[i] -= engine.Probability(part)
			if left[i] < 1e-6*measured[i] { // subtracting has lost too many digits
				left[i] = weight(a.Row(i))
				measured[i] = left[i]
			}
		}
		left[longest] = 0
	}
	if total > 0 {
		m.Discarded += floats.Sum(left) / total
	} else {
		basis.Entries[0], rank = 1, 1
	}
	m.Work += 200 + 2*float64(a.Rows*a.Columns*rank)
	mixes.Rows, basis.Rows = rank, rank
	basis.Entries = basis.Entries[:rank*a.Columns]
	if rank < most/2 {
		basis.Entries = slices.Clone(basis.Entries)
	}
	return mixes.Transposed(), basis
}
