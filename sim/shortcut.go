package sim

import (
	"errors"
	"fmt"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// maxFallbackWork bounds the cost of the gates that stand in for a shortcut, to some minutes.
const maxFallbackWork = 1 << 40

var errTooSlow = fmt.Errorf("this operator's gates would take too long, and its shortcut needs a second state, which is %w", ErrMemory)

// shortcut applies some turns of a block at once, if the engine has a way to.
// Where that would not fit in the budget, the gates are left to go as far as they can.
func (w *walk) shortcut(n circuits.Node, turns int64) (done bool, err error) {
	if w.options.NoShortcuts || !w.engine.HasShortcut(n, turns) {
		return false, nil
	}
	if err := w.flush(); err != nil {
		return false, err
	}
	block := engine.Block{Node: n, Turns: turns, Controls: w.relocated(n.Controls())}
	if q := n.Amplification(); q != nil {
		block.Prepared, err = w.psi(q)
		if err != nil {
			return false, err
		}
		if block.Prepared == nil && float64(turns)*float64(n.Gates())*w.engine.Cost() > maxFallbackWork {
			return false, errTooSlow
		}
		if block.Prepared == nil {
			return false, nil
		}
	}
	err = w.engine.ApplyBlock(w.allowance(w.ctx), block)
	if errors.Is(err, ErrMemory) || errors.Is(err, engine.ErrDeclined) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	w.advance(turns * n.Gates())
	return true, nil
}

// psi returns ψ = A|0⟩, or nil if it does not fit in the budget. It is simulated only once.
func (w *walk) psi(q *circuits.Amplification) (engine.Engine, error) {
	if psi, known := w.prepared[q]; known {
		return psi, nil
	}
	psi, err := w.prepare(q)
	if err != nil && !errors.Is(err, ErrMemory) {
		return nil, err
	}
	w.prepared[q] = psi
	return psi, nil
}

// prepare simulates ψ for every value of the qubits that A reads, which
// it moves to just above the qubits that A changes.
func (w *walk) prepare(q *circuits.Amplification) (engine.Engine, error) {
	reads := circuits.Span{First: q.Width, Size: q.Reads.Size}
	circuit := &circuits.Circuit{
		Registers: append(registersBelow(w.Circuit(), q.Width), circuits.Register{Span: reads, Role: circuits.PolicyRole}),
		Support:   max(w.Circuit().Support, 1), // so that it is stored as this circuit is
		Root:      circuits.Sequence(circuits.Info{}, append(circuits.Leaves(circuits.Uniform(reads, 1<<reads.Size)), q.Prepare)...),
	}
	// A small ψ is allowed even beside a state that fills the budget, since without it Q would run gate by gate.
	const small = 4 << 20
	budget := max(w.options.Memory-w.Bytes(), min(w.options.Memory/16, small), 1)
	inner, err := New(circuit, Options{Engine: w.choice.current.name, Memory: budget})
	if err != nil {
		return nil, err
	}
	if reads.Size > 0 {
		inner.relocate = func(qubit int) int {
			if q.Reads.Contains(qubit) {
				return qubit - q.Reads.First + reads.First
			}
			return qubit
		}
	}
	if err := inner.Seek(w.ctx, circuit.Gates()); err != nil {
		return nil, err
	}
	return inner.engine, nil
}

// registersBelow returns a circuit's registers, cut off at a number of qubits.
func registersBelow(c *circuits.Circuit, qubits int) (registers []circuits.Register) {
	for _, register := range c.Registers {
		if register.First < qubits {
			register.Size = min(register.Size, qubits-register.First)
			registers = append(registers, register)
		}
	}
	return registers
}
