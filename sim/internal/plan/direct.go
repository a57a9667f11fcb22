package plan

import (
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// passesDirectly returns how often the state would be read if some ops were applied to it one by one, where it lies.
// It is false if there is no kernel for that, as for a general matrix on two targets.
func passesDirectly(ops []*op) (passes float64, ok bool) {
	for _, o := range ops {
		for value := range o.matrices() {
			m := o.matrix(value)
			switch kind := kernel.FormOf(o.size(), m).Kind; {
			case count(o.targets) == 2 && kind > kernel.Exchange:
				return 0, false
			case kind != kernel.Identity:
				passes += o.share()
			}
		}
	}
	return passes, true
}

// applyDirectly applies an op to the state where it lies.
func applyDirectly(state []complex128, o *op) {
	all := len(state) - 1
	for value := range o.matrices() {
		m, first := o.matrix(value), o.want|parallel.Deposit(value, o.selectors)
		form := kernel.FormOf(o.size(), m)
		if form.Kind == kernel.Identity {
			continue
		}
		pair, mixing := [2]int{0, o.targets}, kernel.Matrix{{m[0][0], m[0][1]}, {m[1][0], m[1][1]}}
		if count(o.targets) == 2 {
			pair = [2]int{parallel.Deposit(form.Pair[0], o.targets), parallel.Deposit(form.Pair[1], o.targets)}
			mixing = kernel.Matrix{{0, 1}, {1, 0}}
		}
		pass := directPass{state, first + pair[0], first + pair[1], mixing}
		if free := all &^ o.qubits(); count(free) <= parallel.PieceQubits {
			pass.run(0, free)
		} else {
			parallel.Masked(free, pass.run)
		}
	}
}

// directPass mixes the amplitudes from a on with those from b on. Where the two are the same, it scales them.
type directPass struct {
	state []complex128
	a, b  int
	m     kernel.Matrix
}

func (p directPass) run(base, free int) {
	if p.a == p.b {
		kernel.Scale(p.state, p.a+base, free, p.m[0][0])
	} else {
		kernel.Mix(p.state, p.a+base, p.b+base, free, &p.m)
	}
}
