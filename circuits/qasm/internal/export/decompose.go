package export

import (
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

func onOne(qubits []int) []circuits.Control {
	controls := make([]circuits.Control, len(qubits))
	for i, qubit := range qubits {
		controls[i].Qubit = qubit
	}
	return controls
}

// flip is x, cx or ccx.
func flip(target int, controls ...int) *statement {
	return &statement{gate: circuits.X, controls: onOne(controls), qubits: []int{target}}
}

func scaffold(s *statement) *statement {
	s.scaffold = true
	return s
}

// around returns middle between two copies of a statement that is its own inverse.
func around(outer *statement, middle ...*statement) []*statement {
	return slices.Concat([]*statement{outer}, middle, []*statement{outer})
}

// decompose returns gates of qelib1.inc that apply the gate of s where all the
// controls are 1. They are exact if there is a control, and else up to a phase.
func (l *lowering) decompose(s *statement, controls []int) []*statement {
	last := len(controls) - 1
	switch {
	case len(s.qubits) == 0 && last < 0, s.gate == circuits.I && last >= 0:
		return nil
	case s.gate == circuits.Sign:
		return l.decompose(apply(circuits.Z, 0, controls[last]), controls[:last])
	case s.gate == circuits.GlobalPhase:
		return l.decompose(apply(circuits.P, s.angle, controls[last]), controls[:last])
	}
	target := s.qubits[0]
	switch {
	case s.gate == circuits.X:
		return []*statement{l.toffoli(target, controls)}
	case s.gate == circuits.Swap:
		return around(flip(target, s.qubits[1]), l.toffoli(s.qubits[1], append(slices.Clip(controls), target)))
	case len(controls) < 2:
		return underOneAtMost(s, controls)
	case s.gate == circuits.Z:
		return around(apply(circuits.H, 0, target), l.toffoli(target, controls))
	}
	// A work qubit holds the AND of the controls. A Toffoli on over two takes the first.
	and := l.work(min(len(controls)-2, 1))
	return around(scaffold(l.toffoli(and, controls)), underOneAtMost(s, []int{and})...)
}

// underOneAtMost writes a gate on one qubit under one control or none. It
// avoids cu3, whose phase differs between editions of qelib1.inc.
func underOneAtMost(s *statement, control []int) []*statement {
	target, quarter := s.qubits[0], math.Pi/2
	if s.inverted {
		quarter = -quarter
	}
	controlled := func(gate circuits.Kind, angle float64) *statement {
		return apply(gate, angle, target).under(onOne(control)...)
	}
	switch {
	case s.gate == circuits.SX:
		return around(apply(circuits.H, 0, target), controlled(circuits.P, quarter))
	case len(control) == 0:
		return []*statement{{gate: s.gate, inverted: s.inverted, angle: s.angle, qubits: s.qubits}}
	case s.gate == circuits.S:
		return []*statement{controlled(circuits.P, quarter)}
	case s.gate == circuits.T:
		return []*statement{controlled(circuits.P, quarter/2)}
	case s.gate == circuits.Rx:
		return around(apply(circuits.H, 0, target), controlled(circuits.Rz, s.angle))
	case s.gate == circuits.Ry:
		return append(around(flip(target, control...), apply(circuits.Ry, -s.angle/2, target)), apply(circuits.Ry, s.angle/2, target))
	}
	return []*statement{controlled(s.gate, s.angle)}
}

// toffoli returns an X under any number of controls. Over two, it calls a
// definition of about six ccx for each control: the first work qubit takes the
// AND of one half of them, and each half borrows the other's qubits (Barenco
// et al., 1995).
func (l *lowering) toffoli(target int, controls []int) *statement {
	count := len(controls)
	if count <= 2 {
		return flip(target, controls...)
	}
	if l.toffolis[count] == nil {
		arguments := l.firstControlArguments(count)
		first, second, work := arguments[:count/2+1], arguments[count/2+1:], l.work(0)
		and := ladder(work, first, append(slices.Clip(second), l.targetArgument()))
		body := l.add(nil, slices.Concat(and, ladder(l.targetArgument(), append(slices.Clip(second), work), first), and)...)
		about := fmt.Sprintf("flips the target where all %d controls are 1; the work qubit starts and ends at 0", count)
		l.toffolis[count] = l.define(fmt.Sprintf("mcx%d", count), about, body)
	}
	general := l.toffolis[count]
	qubits := slices.Clone(general.qubits)
	for i, qubit := range qubits {
		if qubit == l.targetArgument() {
			qubits[i] = target
		} else if qubit > l.targetArgument() {
			qubits[i] = controls[qubit-l.controlArgument(0)]
		}
	}
	return &statement{kind: call, callee: general.callee, qubits: qubits}
}

// ladder flips target under n controls with 4(n−2) ccx. It borrows n−2 qubits
// in any state, and gives them back unchanged.
func ladder(target int, controls, borrowed []int) []*statement {
	n := len(controls)
	if n <= 2 {
		return []*statement{flip(target, controls...)}
	}
	// The rungs toggle borrowed[n−3] by the AND of all controls but the last.
	var down []*statement
	for i := n - 3; i > 0; i-- {
		down = append(down, flip(borrowed[i], controls[i+1], borrowed[i-1]))
	}
	up := slices.Clone(down)
	slices.Reverse(up)
	top, bottom := flip(target, controls[n-1], borrowed[n-3]), flip(borrowed[0], controls[0], controls[1])
	half := slices.Concat([]*statement{top}, down, []*statement{bottom}, up)
	return slices.Concat(half, half)
}
