package main

import "fmt"

// This file describes the kernels that work on a block, once for every instruction set. In a block the real and
// the imaginary parts lie in vectors of their own, and no gate mixes two lanes, so all the lanes do the same.

// machine is an instruction set that a kernel can be written in.
type machine interface {
	// kernel writes a function whose body runs once for each offset that is made of the bits of its parameter free.
	// It has some rows, which are vectors of the block, and its first few coefficients are worth keeping in registers.
	kernel(shape shape, body func())

	// load and store take the vector that lies some way after a row.
	load(row, after int) value
	store(row, after int, v value)
	// coefficient is one of the matrix, entry one of the table at the offset, and factor a part of the complex parameter.
	coefficient(index int) value
	entry(after int) value
	factor(part int) value
	// loadState and storeState take an amplitude of the state for each lane.
	loadState() (re, im value)
	storeState(re, im value)

	add(a, b value) value
	times(a, b value) value
	// plusTimes returns sum + a·b, and minusTimes sum − a·b. Both use up sum, of which copyOf makes another.
	plusTimes(sum, a, b value) value
	minusTimes(sum, a, b value) value
	copyOf(v value) value
}

// value is a machine's number for a vector.
type value int

// family is the kernels that have one signature.
type family int

const (
	passes family = iota
	tables
	transfers
)

var signatures = map[family]string{
	passes:    "(block [][4]float64, free int, rows *[8]int, m [][4]float64)",
	tables:    "(block, table [][4]float64, free int, re, im float64)",
	transfers: "(block [][4]float64, state []complex128, free, first, second int, re, im float64)",
}

type shape struct {
	name       string
	family     family
	rows, kept int
}

func blockKernels(m machine) {
	for _, size := range []int{2, 4} {
		mixComplexRows(m, size)
		mixRealRows(m, size)
	}
	exchangeRows(m)
	scaleRow(m)
	multiplyRow(m)
	gather(m)
	scatter(m)
}

// mixComplexRows multiplies by a matrix A + iB with three real products in place of four, as Gauss did:
// for x = p + iq and k = A(p + q), the real part is k − (A + B)q, and the imaginary part k + (B − A)p.
// The coefficients are those of A, of A + B and of B − A.
func mixComplexRows(m machine, size int) {
	kept := map[int]int{2: 8, 4: 2}[size]
	m.kernel(shape{fmt.Sprint("mixComplex", size), passes, size, kept}, func() {
		var p, q []value
		shared := make([]value, size)
		for column := range size {
			p, q = append(p, m.load(column, 0)), append(q, m.load(column, 1))
			both := m.add(p[column], q[column])
			for row := range size {
				if column == 0 {
					shared[row] = m.times(both, m.coefficient(row*size))
				} else {
					shared[row] = m.plusTimes(shared[row], both, m.coefficient(row*size+column))
				}
			}
		}
		for row, re := range shared {
			im := m.copyOf(re)
			for column := range size {
				re = m.minusTimes(re, q[column], m.coefficient((size+row)*size+column))
				im = m.plusTimes(im, p[column], m.coefficient((2*size+row)*size+column))
			}
			m.store(row, 0, re)
			m.store(row, 1, im)
		}
	})
}

// mixRealRows multiplies each of two sets of rows by a real matrix of its own. It loads all before it
// stores any, since a load stalls behind a store whose address is a whole number of pages away.
func mixRealRows(m machine, size int) {
	kept := map[int]int{2: 8, 4: 6}[size]
	m.kernel(shape{fmt.Sprint("mixReal", size), passes, 2 * size, kept}, func() {
		var all []value
		for row := range 2 * size {
			all = append(all, m.load(row, 0))
		}
		for row := range all {
			x := all[row/size*size:]
			sum := m.times(x[0], m.coefficient(row*size))
			for column := 1; column < size; column++ {
				sum = m.plusTimes(sum, x[column], m.coefficient(row*size+column))
			}
			m.store(row, 0, sum)
		}
	})
}

func exchangeRows(m machine) {
	m.kernel(shape{"exchangeRows", passes, 2, 0}, func() {
		for part := range 2 {
			a, b := m.load(0, part), m.load(1, part)
			m.store(0, part, b)
			m.store(1, part, a)
		}
	})
}

// product returns (a + ib)(c + id).
func product(m machine, a, b, c, d value) (re, im value) {
	return m.minusTimes(m.times(a, c), b, d), m.plusTimes(m.times(a, d), b, c)
}

func scaleRow(m machine) {
	m.kernel(shape{"scaleRow", passes, 1, 2}, func() {
		re, im := product(m, m.load(0, 0), m.load(0, 1), m.coefficient(0), m.coefficient(1))
		m.store(0, 0, re)
		m.store(0, 1, im)
	})
}

// multiplyRow multiplies each amplitude by its own entry of a table, and by the factor.
func multiplyRow(m machine) {
	m.kernel(shape{"multiplyRow", tables, 1, 0}, func() {
		re, im := product(m, m.load(0, 0), m.load(0, 1), m.entry(0), m.entry(1))
		re, im = product(m, re, im, m.factor(0), m.factor(1))
		m.store(0, 0, re)
		m.store(0, 1, im)
	})
}

// gather fills a block from the state. The lanes lie first, second and their sum apart there.
func gather(m machine) {
	m.kernel(shape{"gather", transfers, 1, 0}, func() {
		re, im := m.loadState()
		m.store(0, 0, re)
		m.store(0, 1, im)
	})
}

// scatter puts a block back, times the factor.
func scatter(m machine) {
	m.kernel(shape{"scatter", transfers, 1, 0}, func() {
		m.storeState(product(m, m.load(0, 0), m.load(0, 1), m.factor(0), m.factor(1)))
	})
}
