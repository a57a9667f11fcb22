package plan

import (
	"math"
	"math/bits"
	"math/cmplx"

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
	matrices           []kernel.Square
	// gates lists the indexes of the gates that it stands for.
	gates []int32
	// knownCost is 0 until cost has been asked.
	knownCost float64
}

func (o *op) size() int   { return 1 << count(o.targets) }
func (o *op) reads() int  { return o.mask | o.selectors }
func (o *op) qubits() int { return o.reads() | o.targets }

// share returns the part of the state in which the op applies any one of its matrices.
func (o *op) share() float64 { return 1 / float64(int(1)<<count(o.reads())) }

func newOp(gate circuits.Gate, index int) *op {
	m := gate.Matrix()
	o := &op{gates: []int32{int32(index)}}
	o.mask, o.want = Controls(gate.Controls)
	switch targets := gate.Targets(); {
	case len(targets) == 0:
		o.matrices = []kernel.Square{{{m[0][0]}}}
	case len(targets) == 2:
		o.targets, o.matrices = 1<<gate.Target|1<<gate.Partner, []kernel.Square{{{1}, {2: 1}, {1: 1}, {3: 1}}}
	case m[0][1] == 0 && m[1][0] == 0:
		o.selectors, o.matrices = 1<<gate.Target, []kernel.Square{{{m[0][0]}}, {{m[1][1]}}}
	default:
		o.targets, o.matrices = 1<<gate.Target, []kernel.Square{{{m[0][0], m[0][1]}, {m[1][0], m[1][1]}}}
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
		picked := &o.matrices[parallel.Extract(indexes[row], o.selectors)]
		for column := range size {
			if (indexes[row]^indexes[column])&^o.targets == 0 {
				m[row][column] = picked[own[row]][own[column]]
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
	o.matrices = make([]kernel.Square, 1<<count(o.selectors))
	for value := range o.matrices {
		index := o.want | parallel.Deposit(value, o.selectors)
		first, second := earlier.widened(o.targets, index), later.widened(o.targets, index)
		for row := range size {
			for column := range size {
				var sum complex128
				for k := range size {
					sum += second[row][k] * first[k][column]
				}
				o.matrices[value][row][column] = tidied(sum)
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
	for i := range o.matrices {
		for row := range size {
			for column := range size {
				if o.matrices[i][row][column] != 0 {
					changed |= row ^ column
				}
			}
		}
	}
	targets := parallel.Deposit(changed, o.targets)
	selectors := o.selectors | o.targets&^targets
	if targets == o.targets || count(selectors) > mostSelectors {
		return
	}
	matrices := make([]kernel.Square, 1<<count(selectors))
	for value := range matrices {
		matrices[value] = o.widened(targets, o.want|parallel.Deposit(value, selectors))
	}
	o.targets, o.selectors, o.matrices = targets, selectors, matrices
}

// withoutPhase returns the op's matrices less a phase of the whole state, where that may make them real, and that phase.
func (o *op) withoutPhase() (matrices []kernel.Square, phase complex128) {
	const large = 0.4 // a row of a unitary on two qubits has an entry of at least 1/2
	var lead complex128
	for _, entry := range o.matrices[0][0] {
		if lead == 0 && math.Abs(real(entry))+math.Abs(imag(entry)) > large {
			lead = entry
		}
	}
	if o.mask != 0 || real(lead) == 0 || imag(lead) == 0 {
		return o.matrices, 1
	}
	phase = lead / complex(cmplx.Abs(lead), 0)
	matrices = make([]kernel.Square, len(o.matrices))
	for i := range matrices {
		for row := range o.size() {
			for column := range o.size() {
				matrices[i][row][column] = tidied(o.matrices[i][row][column] * cmplx.Conj(phase))
			}
		}
	}
	return matrices, phase
}
