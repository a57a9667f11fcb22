package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// walk applies a stretch of a circuit. Going backward is walking its inverse.
type walk struct {
	*Simulator
	ctx       context.Context
	direction int64
	// batch holds gates that have been passed and not yet applied, so that the
	// engine can plan them together.
	batch []circuits.Gate
}

func (w *walk) run(root circuits.Node, from, to int64) error {
	if err := w.node(root, from, to); err != nil {
		return err
	}
	return w.flush()
}

// node applies the gates of n from offset from up to offset to.
func (w *walk) node(n circuits.Node, from, to int64) error {
	if from >= to {
		return nil
	}
	if n.IsGate() {
		return w.gate(n.Gate())
	}
	if condition := n.Condition(); condition != nil {
		runs, err := w.test(condition, n, from)
		if err != nil {
			return err
		}
		if !runs {
			w.advance(to - from)
			return nil
		}
	}
	if from == 0 && to == n.Gates() {
		if done, err := w.shortcut(n, 1); done || err != nil {
			return err
		}
	}
	children := n.Children()
	for i := children.Holding(from); i < children.Len() && children.Start(i) < to; i++ {
		child, start := children.At(i), children.Start(i)
		if turns := (to - start) / max(child.Gates(), 1); children.Repeats() && start >= from && turns > 1 {
			done, err := w.shortcut(child, turns)
			if err != nil {
				return err
			} else if done {
				i += turns - 1
				continue
			}
		}
		if err := w.node(child, max(from-start, 0), min(to-start, child.Gates())); err != nil {
			return err
		}
	}
	return nil
}

// test evaluates the condition of a block that the walk has come some way into.
func (w *walk) test(condition *circuits.Condition, n circuits.Node, offset int64) (bool, error) {
	if err := w.flush(); err != nil {
		return false, err
	}
	start := w.Position() - offset
	if w.direction < 0 {
		start = w.Position() + offset - n.Gates()
	}
	return condition.Holds(w.measuredBy(start - condition.Lead)), nil
}

func (w *walk) measure(gate circuits.Gate) error {
	if err := w.flush(); err != nil {
		return err
	}
	if w.direction < 0 || len(gate.Controls) > 0 {
		return fmt.Errorf("%s cannot be inverted or controlled", gate)
	}
	if err := w.applyMeasurement(w.ctx, gate, w.Position()+1); err != nil {
		return err
	}
	w.advance(1)
	return nil
}

func (w *walk) gate(gate circuits.Gate) error {
	gate.Controls = w.relocated(gate.Controls)
	if err := w.check(gate); err != nil {
		return errors.Join(w.flush(), err)
	}
	if !gate.Unitary() {
		return w.measure(gate)
	}
	w.batch = append(w.batch, gate)
	if len(w.batch) >= w.engine.Batch() {
		return w.flush()
	}
	return nil
}

func (w *walk) check(gate circuits.Gate) error {
	if sum := gate.Angles[0] + gate.Angles[1] + gate.Angles[2] + gate.Angles[3]; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return fmt.Errorf("gate %s has an angle that is not a number, as after a division by zero", gate)
	}
	qubits := gate.Qubits()
	slices.Sort(qubits)
	for i, qubit := range qubits {
		if qubit < 0 || qubit >= w.Circuit().Qubits() {
			return fmt.Errorf("gate %s uses qubit %d, and the circuit has %d", gate, qubit, w.Circuit().Qubits())
		}
		if i > 0 && qubit == qubits[i-1] {
			return fmt.Errorf("gate %s uses %s twice", gate, w.Circuit().QubitName(qubit))
		}
	}
	return nil
}

func (w *walk) relocated(controls []circuits.Control) []circuits.Control {
	if w.relocate == nil {
		return controls
	}
	controls = slices.Clone(controls)
	for i := range controls {
		controls[i].Qubit = w.relocate(controls[i].Qubit)
	}
	return controls
}

func (w *walk) flush() error {
	batch := w.batch
	w.batch = w.batch[:0]
	for w.ctx.Err() == nil && len(batch) > 0 {
		applied, err := w.engine.Apply(w.allowance(w.ctx), batch)
		w.advance(int64(applied))
		if err != nil {
			return err
		}
		batch = batch[applied:]
	}
	return w.ctx.Err()
}

func (w *walk) advance(gates int64) { w.position.Add(w.direction * gates) }
