package plan

import (
	"math/bits"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
)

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

func (c condition) and(qubit, value int) condition { return condition{c.mask | qubit, c.want | value} }

// op is a gate in the form that kernels take. Where its condition is met, it
// mixes the amplitudes with the bits a and those with the bits b. If it has
// neither, it is a phase: it multiplies by m[0][0].
type op struct {
	condition
	a, b int
	m    kernel.Matrix
}

func (o *op) targets() int { return o.a | o.b }

// share returns the part of the state that the op touches.
func (o *op) share() float64 { return 1 / float64(int(1)<<bits.OnesCount(uint(o.mask))) }

var identity = kernel.Matrix{{1, 0}, {0, 1}}

func product(later, earlier kernel.Matrix) (m kernel.Matrix) {
	for i := range 4 {
		m[i/2][i%2] = later[i/2][0]*earlier[0][i%2] + later[i/2][1]*earlier[1][i%2]
	}
	return m
}

// fuser multiplies together the gates that can be one op.
type fuser struct {
	ops []op
	// last holds, for each qubit, 1 plus the index of the last op that uses it.
	last [64]int
}

func fuse(gates []circuits.Gate) []op {
	f := fuser{ops: make([]op, 0, len(gates))}
	for _, gate := range gates {
		o := op{m: gate.Matrix()}
		o.mask, o.want = Controls(gate.Controls)
		switch targets := gate.Targets(); {
		case len(targets) == 1:
			o.b = 1 << gate.Target
		case len(targets) == 2 && min(gate.Target, gate.Partner) > 0:
			o.a, o.b = 1<<gate.Partner, 1<<gate.Target
		case len(targets) == 2: // a vector holds both values of qubit 0, so that swap is three flips
			other := 1 << max(gate.Target, gate.Partner)
			cross := op{condition{1, 1}, 0, other, o.m}
			f.add(cross)
			f.add(op{o.and(other, other), 0, 1, o.m})
			o = cross
		}
		f.add(o)
	}
	return lower(f.ops)
}

func (f *fuser) add(o op) {
	newest := 0
	for rest := o.mask | o.targets(); rest != 0; rest &= rest - 1 {
		newest = max(newest, f.last[bits.TrailingZeros(uint(rest))])
	}
	if newest > 0 {
		if earlier := &f.ops[newest-1]; earlier.condition == o.condition && earlier.a == o.a && earlier.b == o.b {
			earlier.m = product(o.m, earlier.m)
			return
		}
	}
	// A gate with one control takes in the plain gate before it on its target.
	// Each half of the state is then visited once, where one half was twice.
	if i := f.last[bits.TrailingZeros(uint(o.b))&63] - 1; o.a == 0 && o.b != 0 && o.mask > 1 && o.mask&(o.mask-1) == 0 && i >= 0 {
		if earlier := f.ops[i]; earlier.mask == 0 && earlier.a == 0 && !isDiagonal(&earlier.m) {
			f.ops[i].m, o.m = identity, product(o.m, earlier.m)
			f.ops = append(f.ops, op{condition{o.mask, o.want ^ o.mask}, 0, o.b, earlier.m})
		}
	}
	f.ops = append(f.ops, o)
	for rest := o.mask | o.targets(); rest != 0; rest &= rest - 1 {
		f.last[bits.TrailingZeros(uint(rest))] = len(f.ops)
	}
}

func isDiagonal(m *kernel.Matrix) bool { return m[0][1] == 0 && m[1][0] == 0 }

func phase(where condition, factor complex128) op {
	return op{condition: where, m: kernel.Matrix{{factor}}}
}

// lower turns diagonal gates into phases, which need no qubit to be at hand,
// and drops the ops that do nothing.
func lower(fused []op) []op {
	ops, global := make([]op, 0, len(fused)+1), complex128(1)
	add := func(where condition, factor complex128) {
		if where.mask == 0 {
			global *= factor
		} else if factor != 1 {
			ops = append(ops, phase(where, factor))
		}
	}
	for _, o := range fused {
		switch {
		case o.m == identity:
		case o.targets() == 0:
			add(o.condition, o.m[0][0])
		case o.a == 0 && isDiagonal(&o.m):
			add(o.condition, o.m[0][0])
			add(o.and(o.b, o.b), o.m[1][1]/o.m[0][0])
		default:
			ops = append(ops, o)
		}
	}
	if global != 1 {
		ops = append(ops, phase(condition{}, global))
	}
	return ops
}
