package dense

import (
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

const (
	// partQubits bounds the table that Joint holds at one time, to 8 MiB.
	partQubits = 20
	// mostReduceWork bounds the products of amplitudes in Reduce, as a power of 2.
	mostReduceWork = 32
)

// Joint takes one pass in all. Of many qubits, it fixes the highest and lists the others.
func (d *state) Joint(allowed engine.Allowance, qubits []int, visit func(value uint64, p float64)) error {
	if len(qubits) <= partQubits {
		engine.VisitTable(d.table(qubits), 0, visit)
		return nil
	}
	listed, fixed := qubits[:partQubits], qubits[partQubits:]
	// places gives, for each byte of an index, the bits that it sets in the table's index.
	var places [8][256]int
	for bit, qubit := range listed {
		for value := range 256 {
			places[qubit/8][value] |= (value >> (qubit % 8) & 1) << bit
		}
	}
	table, free := make([]float64, 1<<partQubits), d.maskWithout(fixed)
	for high := 0; high < 1<<len(fixed) && allowed.Err() == nil; high++ {
		clear(table)
		base := spreadOver(fixed, high)
		for i := range parallel.Subsets(free) {
			place := 0
			for part, rest := 0, i; rest != 0; part, rest = part+1, rest>>8 {
				place |= places[part][byte(rest)]
			}
			table[place] += engine.Probability(d.amplitudes[base+i])
		}
		engine.VisitTable(table, uint64(high)<<partQubits, visit)
	}
	return allowed.Err()
}

func (d *state) MostReduced() int {
	return max(min(engine.MostReducedQubits, mostReduceWork-d.qubits), 1)
}

// Reduce gathers each state a strip at a time into one row for each value of
// the qubits. An entry of the matrix is then the product of two rows.
func (d *state) Reduce(allowed engine.Allowance, other engine.Engine, qubits []int) ([]complex128, error) {
	size := 1 << len(qubits)
	inner, outer := parallel.SplitLow(d.maskWithout(qubits), max(10-len(qubits), 6))
	strips := parallel.Count(outer)
	parts := make([][]complex128, min(strips, 4, max(1<<18/(size*size), 2)))
	parallel.For(len(parts), func(_, part int) {
		matrix := make([]complex128, size*size)
		own := &strip{state: d, qubits: qubits, inner: inner}
		others := own
		if other != d {
			others = &strip{state: other.(*state), qubits: qubits, inner: inner}
		}
		for number := part * strips / len(parts); number < (part+1)*strips/len(parts) && allowed.Err() == nil; number++ {
			own.gather(parallel.Deposit(number, outer))
			if others != own {
				others.gather(parallel.Deposit(number, outer))
			}
			own.addProducts(matrix, others)
		}
		parts[part] = matrix
	})
	matrix := parts[0]
	for _, part := range parts[1:] {
		for i, entry := range part {
			matrix[i] += entry
		}
	}
	if other == d {
		mirror(matrix, size)
	}
	return matrix, allowed.Err()
}

// strip is some of a state's amplitudes, in one row for each value of the qubits.
type strip struct {
	state  *state
	qubits []int
	// inner has the bits of an index that vary along a row.
	inner int
	rows  [][]complex128
	// used lists the rows that are not all zero.
	used []int
}

func (s *strip) gather(base int) {
	for len(s.rows) < 1<<len(s.qubits) {
		s.rows = append(s.rows, make([]complex128, parallel.Count(s.inner)))
	}
	s.used = s.used[:0]
	for value, row := range s.rows {
		extract(row, s.state.amplitudes[base+spreadOver(s.qubits, value):], s.inner)
		if slices.ContainsFunc(row, func(a complex128) bool { return a != 0 }) {
			s.used = append(s.used, value)
		}
	}
}

// extract fills a row with the amplitudes whose index is made of the bits of a mask.
func extract(row, from []complex128, mask int) {
	const leastCopied = 8
	run := (mask + 1) &^ mask // how many lie side by side
	filled := 0
	if run < leastCopied {
		for i := range parallel.Subsets(mask) {
			row[filled] = from[i]
			filled++
		}
		return
	}
	for start := range parallel.Subsets(mask &^ (run - 1)) {
		filled += copy(row[filled:], from[start:start+run])
	}
}

// addProducts adds the strip's part of the matrix. Of a strip with itself, it adds only the lower triangle.
func (s *strip) addProducts(matrix []complex128, other *strip) {
	for i, row := range s.used {
		columns := other.used
		if other == s {
			columns = columns[:i+1]
		}
		for _, column := range columns {
			matrix[row*len(s.rows)+column] += kernel.Dot(other.rows[column], s.rows[row])
		}
	}
}

// mirror fills in the upper triangle of a Hermitian matrix.
func mirror(matrix []complex128, size int) {
	for row := range size {
		for column := range row {
			matrix[column*size+row] = cmplx.Conj(matrix[row*size+column])
		}
	}
}

func (d *state) Sample(_ engine.Allowance, draws []float64, _ bool, visit func(basis engine.Bits, shots int)) error {
	engine.SampleListed(d.possible, draws, visit)
	return nil
}

// possible yields the basis states that are possible, in rising order.
func (d *state) possible(yield func(engine.Bits, float64) bool) {
	basis := engine.Bits{0}
	for index, a := range d.amplitudes {
		basis[0] = uint64(index)
		if p := engine.Probability(a); p > engine.Negligible && !yield(basis, p) {
			return
		}
	}
}
