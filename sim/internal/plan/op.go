package plan

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// A set of qubits is a mask, as in the index of an amplitude.
func count(qubits int) int { return bits.OnesCount(uint(qubits)) }

// condition is the indexes whose bits under mask equal want.
type condition struct{ mask, want int }

// Controls returns the controls' qubits as a mask, and the values they must have.
func Controls(controls []circuits.Control) (mask, want int) {
	for _, control := range controls {
		mask |= 1 << control.Qubit
		if !control.OnZero {
			want |= 1 << control.Qubit
		}
	}
	return mask, want
}

func (c condition) meets(index int) bool { return index&c.mask == c.want }
func (c condition) and(other condition) condition {
	return condition{c.mask | other.mask, c.want | other.want}
}
func (c condition) on(qubits int) condition { return condition{c.mask & qubits, c.want & qubits} }

// sharedWith returns what two conditions both ask.
func (c condition) sharedWith(other condition) condition {
	differing := c.want ^ other.want
	return c.on(other.mask &^ differing)
}

// within returns the part of a condition on some qubits, renumbered to count only those.
func (c condition) within(qubits int) condition {
	return condition{parallel.Extract(c.mask, qubits), parallel.Extract(c.want, qubits)}
}

// An op changes at most mostTargets qubits, and has a matrix for each value of at most mostSelectors others.
const mostTargets, mostSelectors = 2, 3

// op is one gate or the product of several. Where its condition is met, it applies to its targets the matrix
// that its selectors pick. With no target it is diagonal, and each matrix is one phase.
type op struct {
	condition
	targets, selectors int
	// entries has each matrix in turn, row by row.
	entries []complex128
	// gates lists the indexes of the gates that it stands for.
	gates []int32
	// knownCost is 0 until cost has been asked.
	knownCost float64
}

func (o *op) size() int   { return 1 << count(o.targets) }
func (o *op) reads() int  { return o.mask | o.selectors }
func (o *op) qubits() int { return o.reads() | o.targets }

func (o *op) matrices() int { return 1 << count(o.selectors) }

// matrix returns the one for a value of the selectors.
func (o *op) matrix(value int) (m kernel.Square) {
	size := o.size()
	for i, entry := range o.entries[value*size*size:][:size*size] {
		m[i/size][i%size] = entry
	}
	return m
}

// share returns the part of the state in which the op applies any one of its matrices.
func (o *op) share() float64 { return 1 / float64(int(1)<<count(o.reads())) }

func newOp(gate circuits.Gate, index int) *op {
	m := gate.Matrix()
	o := &op{gates: []int32{int32(index)}}
	o.mask, o.want = Controls(gate.Controls)
	switch targets := gate.Targets(); {
	case len(targets) == 0:
		o.entries = []complex128{m[0][0]}
	case len(targets) == 2:
		o.targets, o.entries = 1<<gate.Target|1<<gate.Partner, []complex128{0: 1, 6: 1, 9: 1, 15: 1}
	case m[0][1] == 0 && m[1][0] == 0:
		o.selectors, o.entries = 1<<gate.Target, []complex128{m[0][0], m[1][1]}
	default:
		o.targets, o.entries = 1<<gate.Target, []complex128{m[0][0], m[0][1], m[1][0], m[1][1]}
	}
	return o
}

// widened returns what the op does to some targets, where the other qubits are as in an index. It leaves out the
// entries that would change any other qubit.
func (o *op) widened(targets, index int) (m kernel.Square) {
	size := 1 << count(targets)
	var indexes, own [4]int
	for row := range size {
		indexes[row] = index | parallel.Deposit(row, targets)
		own[row] = parallel.Extract(indexes[row], o.targets)
	}
	for row := range size {
		if !o.meets(indexes[row]) {
			m[row][row] = 1
			continue
		}
		ownRow := o.entries[(parallel.Extract(indexes[row], o.selectors)*o.size()+own[row])*o.size():]
		for column := range size {
			if (indexes[row]^indexes[column])&^o.targets == 0 {
				m[row][column] = ownRow[own[column]]
			}
		}
	}
	return m
}

// shapeOfProduct returns the product of two ops without its matrices, and whether an op can be that large.
func shapeOfProduct(a, b *op) (shape op, fits bool) {
	shape = op{condition: a.sharedWith(b.condition), targets: a.targets | b.targets}
	shape.selectors = (a.reads() | b.reads()) &^ shape.mask &^ shape.targets
	return shape, count(shape.targets) <= mostTargets && count(shape.selectors) <= mostSelectors
}

// product returns the op that does as one and then another, or nil if that is too large.
func product(earlier, later *op) *op {
	shape, fits := shapeOfProduct(earlier, later)
	if !fits {
		return nil
	}
	o, size := new(op), shape.size()
	*o = shape
	o.entries = make([]complex128, 0, o.matrices()*size*size)
	for value := range o.matrices() {
		index := o.want | parallel.Deposit(value, o.selectors)
		first, second := earlier.widened(o.targets, index), later.widened(o.targets, index)
		for row := range size {
			for column := range size {
				var sum complex128
				for k := range size {
					sum += second[row][k] * first[k][column]
				}
				o.entries = append(o.entries, tidied(sum))
			}
		}
	}
	o.narrow()
	return o
}

// tidied rounds away what a product's own rounding has left beside 0, 1 and −1, so that its form can be seen.
func tidied(entry complex128) complex128 {
	const rounding = 1e-15
	re, im := real(entry), imag(entry)
	switch {
	case math.Abs(re) < rounding && math.Abs(im) < rounding:
		return 0
	case math.Abs(im) < rounding && math.Abs(math.Abs(re)-1) < rounding:
		return complex(math.Copysign(1, re), 0)
	case math.Abs(im) < rounding:
		return complex(re, 0)
	case math.Abs(re) < rounding:
		return complex(0, im)
	}
	return entry
}

// narrow makes a selector of each target that the op does not change after all, as in cx, rz, cx.
func (o *op) narrow() {
	changed, size := 0, o.size()
	for i, entry := range o.entries {
		if row, column := i/size%size, i%size; entry != 0 {
			changed |= row ^ column
		}
	}
	narrow := op{condition: o.condition, targets: parallel.Deposit(changed, o.targets)}
	narrow.selectors = o.selectors | o.targets&^narrow.targets
	if narrow.targets == o.targets || count(narrow.selectors) > mostSelectors {
		return
	}
	for value := range narrow.matrices() {
		m := o.widened(narrow.targets, o.want|parallel.Deposit(value, narrow.selectors))
		for _, row := range m[:narrow.size()] {
			narrow.entries = append(narrow.entries, row[:narrow.size()]...)
		}
	}
	*o = narrow
}

// phase returns one that may make the matrices real, if it is taken out and given to the whole state.
func (o *op) phase() complex128 {
	const large = 0.4 // a row of a unitary on two qubits has an entry of at least 1/2
	isLarge := func(entry complex128) bool { return math.Abs(real(entry))+math.Abs(imag(entry)) > large }
	lead := o.entries[max(slices.IndexFunc(o.entries, isLarge), 0)]
	if o.mask != 0 || real(lead) == 0 || imag(lead) == 0 {
		return 1
	}
	return lead / complex(cmplx.Abs(lead), 0)
}

// matrixWithout returns a matrix with a phase taken out.
func (o *op) matrixWithout(phase complex128, value int) kernel.Square {
	m := o.matrix(value)
	for row := 0; row < o.size() && phase != 1; row++ {
		for column := range o.size() {
			m[row][column] = tidied(m[row][column] * cmplx.Conj(phase))
		}
	}
	return m
}

// inverseOf returns the ops that undo some others.
func inverseOf(ops []*op) (inverses []*op) {
	for _, o := range slices.Backward(ops) {
		inverse, size := *o, o.size()
		inverse.entries = make([]complex128, len(o.entries))
		for i, entry := range o.entries {
			row, column := i/size%size, i%size
			inverse.entries[i+(column-row)*(size-1)] = cmplx.Conj(entry)
		}
		inverses = append(inverses, &inverse)
	}
	return inverses
}
