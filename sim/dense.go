package sim

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
	"github.com/Qtui/qtui/sim/internal/plan"
)

// dense stores every amplitude, indexed by basis state.
type dense struct {
	amplitudes []complex128
	qubits     int
	planner    *plan.Planner
	// rowQubits cuts the state into rows for a survey.
	rowQubits int
	// surveyed is nil from a change of the state until the next question.
	surveyed *survey
}

func newDense(registers []circuits.Register) *dense {
	qubits := (&circuits.Circuit{Registers: registers}).Qubits()
	d := &dense{amplitudes: kernel.Allocate(1 << qubits), qubits: qubits, planner: plan.New(), rowQubits: chooseRowQubits(registers, qubits)}
	d.amplitudes[0] = 1
	return d
}

func (d *dense) kind() Engine { return Dense }
func (d *dense) bytes() int64 { return 16 * int64(len(d.amplitudes)) }
func (d *dense) size() int    { return len(d.amplitudes) }

func (d *dense) reset() {
	parallel.Masked(len(d.amplitudes)-1, func(base, free int) { clear(d.amplitudes[base : base+free+1]) })
	d.amplitudes[0], d.surveyed = 1, nil
}

func (d *dense) amplitude(basis Bits) complex128 {
	return d.amplitudes[basis.Field(circuits.Span{Size: d.qubits})]
}

func (d *dense) apply(gates []circuits.Gate, _ int64) (int, error) {
	d.surveyed = nil
	d.planner.Apply(d.amplitudes, gates)
	return len(gates), nil
}
