package mps

import (
	"math"
	"math/cmplx"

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
	for i := 0; i < a.Rows && !stopsAt(m, i); i++ {
		kernel.AddRows(product.Row(i), a.Row(i), b.Entries)
	}
	return product
}

// stopsAt reports whether a loop should end at a turn because it has been cancelled. A short one never does.
func stopsAt(m *meter.Meter, turn int) bool { return turn%16 == 15 && m.Cancelled() }

func addMultiple(v []complex128, factor complex128, u []complex128) {
	kernel.AddRows(v[:len(u)], []complex128{factor}, u)
}

// [kernel.Dot] takes four amplitudes at a time, and is worth calling from shortestKernel on.
const shortestKernel = 8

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

// Factor returns a = mix·basis, where the rows of basis are orthonormal and as few as can be, but at least one.
// It is Gram–Schmidt, with the longest row that is left taken next. It stops once all that are left
// have a share of a's weight under noise, and counts that share as discarded. basis takes over a's storage.
func (a Matrix) Factor(m *meter.Meter, noise float64) (mix, basis Matrix) {
	type remainder struct {
		origin int
		// weight is kept up by subtraction, and was last measured in full.
		weight, measured float64
	}
	rows, total := make([]remainder, a.Rows), 0.0
	for i := range rows {
		w := weight(a.Row(i))
		rows[i] = remainder{i, w, w}
		total += w
	}
	mix = NewMatrix(a.Rows, min(a.Rows, a.Columns))
	rank := 0
	for ; rank < mix.Columns && !stopsAt(m, rank); rank++ {
		longest, greatest := rank, 0.0
		for i := rank; i < len(rows); i++ {
			if rows[i].weight > greatest {
				longest, greatest = i, rows[i].weight
			}
		}
		if !(greatest > noise*total) {
			break
		}
		rows[rank], rows[longest] = rows[longest], rows[rank]
		a.swapRows(rank, longest)
		mix.Row(rows[rank].origin)[rank] = a.normaliseRow(rank, rows[rank].weight < 1e-8*total)
		unit, below := a.Row(rank), a.Entries[(rank+1)*a.Columns:]
		for i := rank + 1; i < len(rows); i++ {
			row, entries := &rows[i], below[:len(unit)]
			below = below[len(unit):]
			part := kernel.RemovePart(entries, unit)
			mix.Entries[row.origin*mix.Columns+rank] = part
			row.weight -= engine.Probability(part)
			if row.weight < 1e-6*row.measured { // subtracting has lost too many digits
				row.weight = weight(entries)
				row.measured = row.weight
			}
		}
	}
	m.Work += 200 + 2*float64(a.Rows*a.Columns*rank)
	if rank == 0 {
		basis = NewMatrix(1, a.Columns)
		basis.Entries[0] = 1
		return NewMatrix(a.Rows, 1), basis
	}
	for _, row := range rows[rank:] {
		m.Discarded += row.weight / total
	}
	return mix.firstColumns(rank), Matrix{rank, a.Columns, a.Entries[:rank*a.Columns]}
}

func (a Matrix) swapRows(i, j int) {
	first, second := a.Row(i), a.Row(j)
	for k := range first {
		first[k], second[k] = second[k], first[k]
	}
}

// normaliseRow gives a row the length 1, and returns the length that it had. A row of
// which nearly all has cancelled has drifted toward those before it, and is first cleared of them again.
func (a Matrix) normaliseRow(i int, drifted bool) complex128 {
	row := a.Row(i)
	for earlier := 0; drifted && earlier < i; earlier++ {
		kernel.RemovePart(row, a.Row(earlier))
	}
	length := math.Sqrt(weight(row))
	scale := 1 / length
	for k, entry := range row {
		row[k] = engine.Times(entry, scale)
	}
	return complex(length, 0)
}

// firstColumns drops the other columns, in place.
func (a Matrix) firstColumns(count int) Matrix {
	kept := Matrix{a.Rows, count, a.Entries[:a.Rows*count]}
	for i := range a.Rows {
		copy(kept.Row(i), a.Row(i))
	}
	return kept
}
