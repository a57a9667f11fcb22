package mps

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
)

func projector(control circuits.Control) circuits.Matrix {
	if control.OnZero {
		return circuits.Matrix{{1, 0}, {0, 0}}
	}
	return circuits.Matrix{{0, 0}, {0, 1}}
}

// after returns the tensor with a matrix applied to its qubit.
func (t *tensor) after(matrix circuits.Matrix) *tensor {
	changed := &tensor{t.left, t.right, make([]complex128, len(t.entries))}
	from, to := t.byRight(), changed.byRight()
	for row := range to.Rows {
		for bit, entry := range matrix[row%2] {
			if entry != 0 {
				addMultiple(to.Row(row), entry, from.Row(row-row%2+bit))
			}
		}
	}
	return changed
}

// weights returns the squared length of the entries for each bit.
func (t *tensor) weights() (weights [2]float64) {
	for row := range 2 * t.left {
		weights[row%2] += weight(t.byRight().Row(row))
	}
	return weights
}

// mostFused is the most qubits whose gates are multiplied together. A controlled swap, however it was decomposed, is then one sweep.
const mostFused = 3

// fuser applies gates, and holds back those that it may be able to join with later ones.
type fuser struct {
	*State
	meter *meter.Meter
	// waiting has the blocks that are held back. No two share a qubit.
	waiting []*block
}

// block is gates on a few qubits.
type block struct {
	qubits []int
	gates  []circuits.Gate
}

// Applied returns the state after some unitary gates.
func (s State) Applied(m *meter.Meter, gates ...circuits.Gate) (State, error) {
	f := fuser{State: s.edit(), meter: m}
	for _, gate := range gates {
		if err := f.add(gate); err != nil {
			return s, err
		}
	}
	if err := f.flush(f.waiting); err != nil {
		return s, err
	}
	return *f.State, nil
}

func (f *fuser) blockOf(qubit int) *block {
	for _, b := range f.waiting {
		if slices.Contains(b.qubits, qubit) {
			return b
		}
	}
	return nil
}

// simplified drops the controls that are certain to be met, and reports whether the gate can act at all.
func (f *fuser) simplified(gate circuits.Gate) (circuits.Gate, bool) {
	var open []circuits.Control
	for _, control := range gate.Controls {
		weights := f.tensors[f.siteOf(control.Qubit)].weights()
		met, unmet := weights[1], weights[0]
		if control.OnZero {
			met, unmet = unmet, met
		}
		switch {
		case f.blockOf(control.Qubit) != nil || min(met, unmet) > exact*max(met, unmet):
			open = append(open, control)
		case met < unmet:
			return gate, false
		}
	}
	gate.Controls = open
	return gate, true
}

func (f *fuser) add(gate circuits.Gate) error {
	f.meter.Work += 100
	gate, acts := f.simplified(gate)
	qubits := gate.Qubits()
	switch {
	case !acts:
		return nil
	case len(qubits) == 0:
		*f.State = f.Scaled(gate.Matrix()[0][0])
		return nil
	case len(qubits) == 1 && len(gate.Controls) == 0 && f.blockOf(gate.Target) == nil:
		site := f.siteOf(gate.Target)
		f.tensors[site] = f.tensors[site].after(gate.Matrix())
		f.meter.Work += 2 * float64(len(f.tensors[site].entries))
		return nil
	}

	// The gate joins the blocks that it touches while they fit, and the others go first. So does a block that
	// is much shorter than the gate: it is cheap alone, and would take up room that a long gate can use.
	joined := &block{qubits: slices.Clone(qubits)}
	for _, qubit := range qubits {
		b := f.blockOf(qubit)
		if b == nil {
			continue
		}
		f.waiting = slices.DeleteFunc(f.waiting, func(other *block) bool { return other == b })
		union := slices.Compact(slices.Sorted(slices.Values(slices.Concat(joined.qubits, b.qubits))))
		if len(union) <= mostFused && (len(union) == len(joined.qubits) || 4*reach(b.qubits) >= reach(qubits)) {
			joined.qubits, joined.gates = union, append(b.gates, joined.gates...)
		} else if err := f.flush([]*block{b}); err != nil {
			return err
		}
	}
	if len(qubits) > mostFused {
		return f.apply(f.meter, f.controlledOperator(gate))
	}
	joined.gates = append(joined.gates, gate)
	f.waiting = append(f.waiting, joined)
	return nil
}

func reach(qubits []int) int { return slices.Max(qubits) - slices.Min(qubits) }

func (f *fuser) flush(blocks []*block) error {
	for _, b := range blocks {
		if err := f.apply(f.meter, f.blockOperator(f.meter, b)); err != nil {
			return err
		}
	}
	return nil
}

// After returns the state with any matrix applied to a qubit. Only a unitary one leaves it canonical.
func (s State) After(qubit int, matrix circuits.Matrix) State {
	return s.after(s.siteOf(qubit), matrix)
}

func (s State) after(site int, matrix circuits.Matrix) State {
	e := s.edit()
	e.tensors[site] = e.tensors[site].after(matrix)
	return *e
}
