// Package dense stores every amplitude of a state, indexed by basis state.
package dense

import (
	"fmt"
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
	"github.com/Qtui/qtui/sim/internal/plan"
)

// Kind returns the dense engine.
func Kind() engine.Kind { return engine.Kind{Quote: quote, New: newEngine} }

// window is how many gates are planned together, whatever the size of the state.
const window = 4096

type state struct {
	engine.Listed
	amplitudes []complex128
	qubits     int
	planner    *plan.Planner
	// rowQubits cuts the state into rows for a survey.
	rowQubits int
	// surveyed is nil from a change of the state until the next question.
	surveyed *survey
}

func quote(c *circuits.Circuit, budget int64) (engine.Quote, error) {
	qubits := c.Qubits()
	if active := activeQubits(c); active != nil {
		qubits = len(active)
	}
	amplitudes := math.Ldexp(1, qubits)
	q := engine.Quote{Bytes: 16 * amplitudes, Cost: amplitudes}
	if q.Bytes > float64(budget) {
		return q, fmt.Errorf("a dense state of %d qubits takes %s, which is %w of %s",
			qubits, engine.FormatBytes(q.Bytes), engine.ErrMemory, engine.FormatBytes(float64(budget)))
	}
	return q, nil
}

func newEngine(c *circuits.Circuit) engine.Engine {
	if active := activeQubits(c); active != nil {
		return newPacked(c.Qubits(), active)
	}
	return newState(c.Qubits(), c.Registers)
}

func newState(qubits int, registers []circuits.Register) *state {
	d := &state{amplitudes: kernel.Allocate(1 << qubits), qubits: qubits, planner: plan.New()}
	d.rowQubits = chooseRowQubits(registers, qubits)
	d.amplitudes[0] = 1
	return d
}

func (d *state) Qubits() int   { return d.qubits }
func (d *state) Bytes() int64  { return 16 * int64(len(d.amplitudes)) }
func (d *state) Cost() float64 { return float64(len(d.amplitudes)) }
func (d *state) Batch() int    { return window }

func (d *state) Clone(spare engine.Engine) engine.Engine {
	other, ok := spare.(*state)
	if !ok {
		other = &state{amplitudes: kernel.Allocate(len(d.amplitudes)), qubits: d.qubits, planner: plan.New(), rowQubits: d.rowQubits}
	}
	copy(other.amplitudes, d.amplitudes)
	other.surveyed = nil
	return other
}

func (d *state) Reset() {
	parallel.Masked(len(d.amplitudes)-1, func(base, free int) { clear(d.amplitudes[base : base+free+1]) })
	d.amplitudes[0], d.surveyed = 1, nil
}

func (d *state) Apply(allowed engine.Allowance, gates []circuits.Gate) (int, error) {
	d.surveyed = nil
	return d.planner.Apply(allowed, d.amplitudes, gates), nil
}

func (d *state) Project(_ engine.Allowance, qubits []int, keep func(uint64) bool, scale float64) error {
	d.surveyed = nil
	others := d.maskWithout(qubits)
	for value := range 1 << len(qubits) {
		factor, first := complex(0, 0), spreadOver(qubits, value)
		if keep(uint64(value)) {
			factor = complex(scale, 0)
		}
		parallel.Masked(others, func(base, free int) { kernel.Scale(d.amplitudes, first+base, free, factor) })
	}
	return nil
}

// spreadOver returns the index in which the qubits hold value and all others 0.
func spreadOver(qubits []int, value int) (index int) {
	for bit, qubit := range qubits {
		index |= (value >> bit & 1) << qubit
	}
	return index
}

// maskWithout returns the bits of an index that belong to none of the qubits.
func (d *state) maskWithout(qubits []int) int {
	return (len(d.amplitudes) - 1) &^ spreadOver(qubits, -1)
}
