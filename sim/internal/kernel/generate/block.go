package main

import "fmt"

// This file, complex.go and turns.go describe the kernels on a block, once for every instruction set. In a block the real and
// the imaginary parts lie in vectors of their own, and no gate mixes two lanes, so all the lanes do the same.

// machine is an instruction set that a kernel can be written in.
type machine interface {
	// kernel writes a function whose body runs once for each offset that is made of the bits of its parameter free.
	// Its rows are vectors of the block.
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
	// plusTimes returns sum + a·b, minusTimes sum − a·b, and timesMinus a·b − sum. They use up sum.
	plusTimes(sum, a, b value) value
	minusTimes(sum, a, b value) value
	timesMinus(sum, a, b value) value
	// copyOf returns a copy in a register, and parked one that may be in memory.
	copyOf(v value) value
	parked(v value) value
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
	passes:    "(block []float64, free int, rows *[8]int, m []float64)",
	tables:    "(block, table []float64, free int, re, im float64)",
	transfers: "(block []float64, state []complex128, free int, apart [3]int, re, im float64)",
}

type shape struct {
	name               string
	family             family
	rows, coefficients int
	// On a machine of 16 registers, kept counts the coefficients that stay in them, and parked the values that must leave them.
	kept, parked int
}

func blockKernels(m machine) {
	mixComplexPair(m)
	mixComplexTwins(m)
	mixRealRows(m, 2)
	mixRealRows(m, 4)
	turnRows(m, "turnReal", turning{hasReal: true})
	turnRows(m, "turnImaginary", turning{hasImaginary: true})
	turnRows(m, "turnComplex", turning{hasReal: true, hasImaginary: true})
	exchangeRows(m)
	scaleRow(m)
	multiplyRow(m)
	gather(m)
	scatter(m)
}

// mixRealRows multiplies each of two sets of rows by a real matrix of its own. It loads all before it
// stores any, since a load stalls behind a store whose address is a whole number of pages away.
func mixRealRows(m machine, size int) {
	kept := map[int]int{2: 8, 4: 6}[size]
	m.kernel(shape{name: fmt.Sprint("mixReal", size), family: passes, rows: 2 * size, coefficients: 2 * size * size, kept: kept}, func() {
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
	m.kernel(shape{name: "exchangeRows", family: passes, rows: 2}, func() {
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
	m.kernel(shape{name: "scaleRow", family: passes, rows: 1, coefficients: 2, kept: 2}, func() {
		re, im := product(m, m.load(0, 0), m.load(0, 1), m.coefficient(0), m.coefficient(1))
		m.store(0, 0, re)
		m.store(0, 1, im)
	})
}

// multiplyRow multiplies each amplitude by its own entry of a table, and by the factor.
func multiplyRow(m machine) {
	m.kernel(shape{name: "multiplyRow", family: tables, rows: 1}, func() {
		re, im := product(m, m.load(0, 0), m.load(0, 1), m.entry(0), m.entry(1))
		re, im = product(m, re, im, m.factor(0), m.factor(1))
		m.store(0, 0, re)
		m.store(0, 1, im)
	})
}

// gather fills a block from the state. There, apart says how far each bit of a lane's number moves it.
func gather(m machine) {
	m.kernel(shape{name: "gather", family: transfers, rows: 1}, func() {
		re, im := m.loadState()
		m.store(0, 0, re)
		m.store(0, 1, im)
	})
}

// scatter puts a block back, times the factor.
func scatter(m machine) {
	m.kernel(shape{name: "scatter", family: transfers, rows: 1}, func() {
		m.storeState(product(m, m.load(0, 0), m.load(0, 1), m.factor(0), m.factor(1)))
	})
}
