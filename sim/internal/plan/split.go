package plan

import (
	"math/cmplx"

	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// withPhasesApart splits each complex op with one target into a diagonal, a real one and a diagonal, where it can. That
// pays where many such ops run side by side, since their diagonals then share a table. It returns nil if it splits none.
func withPhasesApart(ops []*op) (apart []*op) {
	for _, o := range ops {
		apart = append(apart, split(o)...)
	}
	if len(apart) == len(ops) {
		return nil
	}
	return apart
}

func direction(a complex128) complex128 { return a / complex(cmplx.Abs(a), 0) }

// split returns three ops that do as one does, or else that one.
func split(o *op) []*op {
	first := o.matrixWithout(o.phase(), 0)
	if count(o.targets) != 1 || count(o.selectors) == mostSelectors || first[0][0] == 0 || first[0][1] == 0 ||
		kernel.FormOf(2, &first).Kind != kernel.Complex {
		return []*op{o}
	}
	// The first diagonal makes the entries of each row parallel, and the second turns each row from the real axis.
	turn := direction(first[0][1] / first[0][0])
	before := &op{condition: o.condition, selectors: o.targets, entries: []complex128{1, turn}}
	middle := &op{condition: o.condition, targets: o.targets, selectors: o.selectors}
	after := &op{condition: o.condition, selectors: o.selectors | o.targets, entries: make([]complex128, 2*o.matrices())}
	for value := range o.matrices() {
		m := o.matrix(value)
		for row := range 2 {
			left, right := m[row][0], m[row][1]*cmplx.Conj(turn)
			phase := direction(left)
			if cmplx.Abs(right) > cmplx.Abs(left) {
				phase = direction(right)
			}
			left, right = tidied(left*cmplx.Conj(phase)), tidied(right*cmplx.Conj(phase))
			if imag(left) != 0 || imag(right) != 0 {
				return []*op{o}
			}
			index := parallel.Deposit(value, o.selectors) | row*o.targets
			middle.entries, after.entries[parallel.Extract(index, after.selectors)] = append(middle.entries, left, right), phase
		}
	}
	return []*op{before, middle, after}
}
