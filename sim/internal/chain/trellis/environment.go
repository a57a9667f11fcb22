package trellis

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/kernel"
)

// Environment is all the sites on one side of a bond, contracted with those of a second trellis,
// the bra. It is a sparse matrix, with a row for each of the first one's states.
type Environment struct {
	starts  []int32
	columns []int32
	values  []complex128
	// gapless says that the columns of each row count up from 0, as they do beside a dense site.
	gapless bool
}

func newEnvironment(starts, columns []int32, values []complex128) *Environment {
	e := &Environment{starts: starts, columns: columns, values: values}
	for state := range int32(len(starts) - 1) {
		row, _ := e.row(state)
		for k, column := range row {
			if int(column) != k {
				return e
			}
		}
	}
	e.gapless = true
	return e
}

// Unit returns the environment of no sites.
func Unit() *Environment { return newEnvironment([]int32{0, 1}, []int32{0}, []complex128{1}) }

// Bytes returns the environment's size.
func (e *Environment) Bytes() int64 { return 4*int64(cap(e.starts)) + 20*int64(cap(e.values)) }

// IsEmpty reports whether no pair of paths is left.
func (e *Environment) IsEmpty() bool { return len(e.values) == 0 }

// Each visits the entries that are stored.
func (e *Environment) Each(visit func(ket, bra int32, value complex128)) {
	for ket := range int32(len(e.starts) - 1) {
		columns, values := e.row(ket)
		for k, bra := range columns {
			visit(ket, bra, values[k])
		}
	}
}

func (e *Environment) row(state int32) ([]int32, []complex128) {
	from, to := e.starts[state], e.starts[state+1]
	return e.columns[from:to], e.values[from:to]
}

// shortestDense is the length from which a row is worth a call to a kernel.
const shortestDense = 8

// accumulator is a sparse vector that is being summed.
type accumulator struct {
	values  []complex128
	present []bool
	touched []int32
	// filled is how many of the first entries are known to be present.
	filled int
}

func (a *accumulator) reset(size int) {
	for _, i := range a.touched {
		a.values[i], a.present[i] = 0, false
	}
	a.touched, a.filled = a.touched[:0], 0
	if size > len(a.values) {
		a.values, a.present = make([]complex128, size), make([]bool, size)
	}
}

func (a *accumulator) add(i int32, value complex128) {
	if !a.present[i] {
		a.present[i] = true
		a.touched = append(a.touched, i)
	}
	a.values[i] += value
}

// first makes some first entries present, and returns them.
func (a *accumulator) first(count int) []complex128 {
	for ; a.filled < count; a.filled++ {
		a.add(int32(a.filled), 0)
	}
	return a.values[:count]
}

func (a *accumulator) negate() {
	for _, i := range a.touched {
		a.values[i] = -a.values[i]
	}
}

// addRow adds a multiple of a row, and returns its length.
func (a *accumulator) addRow(e *Environment, state int32, factor complex128) int {
	columns, values := e.row(state)
	if e.gapless && len(values) >= shortestDense {
		kernel.AddRows(a.first(len(values)), []complex128{factor}, values)
		return len(values)
	}
	for k, column := range columns {
		a.add(column, factor*values[k])
	}
	return len(columns)
}

// Contractor moves environments across sites. It keeps its scratch space from call to call.
type Contractor struct {
	Meter        *meter.Meter
	near, beyond accumulator
	building     Environment
}

// Crossing is one site of the ket and of the bra, as an environment meets them. The bra's
// rows are on the near side, and the ket's on the far side, so one of the two is a mirror.
type Crossing struct{ Ket, Bra *Site }

// Match says which edges pair up: the ket's values have the bits Ket under
// Mask, the bra's have the bits Bra there, and elsewhere they are equal.
type Match struct {
	Mask, Ket, Bra uint64
	// The ket is first given Z on the bits of Signs, and then X on those of Flips. Neither meets Mask.
	Flips, Signs uint64
}

// gather sums the rows of the environment that some edges come from.
func (c *Contractor) gather(e *Environment, edges []Edge, size int) {
	c.near.reset(size)
	for _, edge := range edges {
		c.Meter.Work += float64(2 * c.near.addRow(e, edge.Next, edge.Amplitude))
	}
}

// Across returns the environment one site farther on. The caller counts its memory if it keeps it.
func (c *Contractor) Across(e *Environment, sites Crossing, match Match) (*Environment, error) {
	next := &c.building
	next.starts, next.columns, next.values = append(next.starts[:0], 0), next.columns[:0], next.values[:0]
	matrices := conjugateMatrices(sites.Bra)
	matrixBytes := 16 * int64(len(matrices[0])+len(matrices[1]))
	for state := range int32(sites.Ket.Left()) {
		c.beyond.reset(sites.Bra.Right)
		for group := range ByValue(sites.Ket.Row(state)) {
			if value := group[0].Value; value&match.Mask == match.Ket {
				c.gather(e, group, sites.Bra.Left())
				if bits.OnesCount64(value&match.Signs)%2 == 1 {
					c.near.negate()
				}
				c.spread(sites.Bra, matrices, (value^match.Flips)&^match.Mask|match.Bra)
			}
		}
		for _, column := range c.beyond.touched {
			next.columns = append(next.columns, column)
			next.values = append(next.values, c.beyond.values[column])
		}
		next.starts = append(next.starts, int32(len(next.values)))
		if state%8 == 0 {
			if err := c.Meter.Fits(2*next.Bytes()+matrixBytes, sites.Ket.Left()); err != nil {
				return nil, err
			}
		}
	}
	return newEnvironment(slices.Clone(next.starts), slices.Clone(next.columns), slices.Clone(next.values)), nil
}

// conjugateMatrices returns the conjugate amplitudes of a site of one qubit, as a matrix for each value. It has none
// for a value with fewer than half the edges that it could have, nor for a site that is narrow or of more qubits.
func conjugateMatrices(site *Site) (matrices [2][]complex128) {
	entries := site.Left() * site.Right
	if site.Span.Size != 1 || site.Right < shortestDense {
		return matrices
	}
	var counts [2]int
	for _, edge := range site.Edges {
		counts[edge.Value]++
	}
	for value, count := range counts {
		if 2*count < entries {
			continue
		}
		matrices[value] = make([]complex128, entries)
		for state := range site.Left() {
			for _, edge := range WithValue(site.Row(int32(state)), uint64(value)) {
				matrices[value][state*site.Right+int(edge.Next)] += cmplx.Conj(edge.Amplitude)
			}
		}
	}
	return matrices
}

// spread takes what was gathered along the bra's edges of one value. matrices are the bra's [conjugateMatrices].
func (c *Contractor) spread(bra *Site, matrices [2][]complex128, value uint64) {
	if value < 2 && matrices[value] != nil && len(c.near.touched) == bra.Left() {
		kernel.AddRows(c.beyond.first(bra.Right), c.near.values[:bra.Left()], matrices[value])
		return
	}
	for _, state := range c.near.touched {
		for _, edge := range WithValue(bra.Row(state), value) {
			c.beyond.add(edge.Next, c.near.values[state]*cmplx.Conj(edge.Amplitude))
		}
	}
}

// cancelled is the share of its terms' size under which a sum is only rounding noise.
const cancelled = 1e-14

// Close joins the environments on both sides of a site. It visits parts of the probability of each value.
func (c *Contractor) Close(near, far *Environment, sites Crossing, visit func(value uint64, p float64)) {
	c.eachGroup(near, far, sites, func(value uint64) {
		var sum, size float64
		for _, state := range c.near.touched {
			part, partSize := sumOfTerms(c.near.values[state], WithValue(sites.Bra.Row(state), value), c.beyond.values)
			sum += part
			size += partSize
		}
		if math.Abs(sum) > cancelled*size {
			visit(value, sum)
		}
	})
}

// sumOfTerms joins one near entry to those beyond, along the bra's edges. It sums the real parts, and their sizes.
func sumOfTerms(near complex128, edges []Edge, beyond []complex128) (sum, size float64) {
	for i := range edges {
		term := real(near * cmplx.Conj(edges[i].Amplitude) * beyond[edges[i].Next])
		sum += term
		size += math.Abs(term)
	}
	return sum, size
}

// CloseOpen is [Contractor.Close] for pairs of values that may differ under a mask.
func (c *Contractor) CloseOpen(near, far *Environment, sites Crossing, mask uint64, visit func(ket, bra uint64, part complex128)) {
	c.eachGroup(near, far, sites, func(value uint64) {
		for _, state := range c.near.touched {
			for _, edge := range sites.Bra.Row(state) {
				if beyond := c.beyond.values[edge.Next]; (edge.Value^value)&^mask == 0 && beyond != 0 {
					visit(value, edge.Value, c.near.values[state]*cmplx.Conj(edge.Amplitude)*beyond)
				}
			}
		}
	})
}

// eachGroup calls do for the ket's edges of each value and far state, with near and beyond holding their two sides.
func (c *Contractor) eachGroup(near, far *Environment, sites Crossing, do func(value uint64)) {
	for state := range int32(sites.Ket.Left()) {
		c.beyond.reset(sites.Bra.Right)
		c.beyond.addRow(far, state, 1)
		for group := range ByValue(sites.Ket.Row(state)) {
			c.gather(near, group, sites.Bra.Left())
			do(group[0].Value)
		}
	}
}

// Length returns the length of a combination of states, given their environment with themselves on the far side.
func (c *Contractor) Length(states []Edge, far *Environment) float64 {
	c.near.reset(len(far.starts))
	for _, e := range states {
		c.Meter.Work += float64(c.near.addRow(far, e.Next, e.Amplitude))
	}
	sum := 0.0
	for _, e := range states {
		sum += real(c.near.values[e.Next] * cmplx.Conj(e.Amplitude))
	}
	return math.Sqrt(max(sum, 0))
}

// Purity returns Tr ρ² of all the qubits on one side of a bond, given the environments on both.
// That is the trace of the square of conj(left)·right.
func (c *Contractor) Purity(left, right *Environment) (purity float64) {
	size := len(left.starts) - 1
	for state := range int32(size) {
		// Both are Hermitian, so a column of the product is a row of conj(right)·left.
		c.near.reset(size)
		columns, values := left.row(state)
		for k, column := range columns {
			c.near.addRow(right, column, cmplx.Conj(values[k]))
		}
		c.beyond.reset(size)
		columns, values = right.row(state)
		for k, column := range columns {
			c.beyond.addRow(left, column, cmplx.Conj(values[k]))
		}
		for _, column := range c.near.touched {
			purity += real(c.near.values[column] * c.beyond.values[column])
		}
	}
	return purity
}
