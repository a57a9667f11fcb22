package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

const (
	// batchWork bounds gates times amplitudes in a batch, so that a cancelled
	// walk stops within a fraction of a second.
	batchWork = 1 << 32
	maxBatch  = 1024
	// maxFourierQubits bounds the tables of an FFT, which take 80 bytes for each
	// point on each processor. A wider QFT runs as gates.
	maxFourierQubits = 18
	// mostInstead bounds gates times amplitudes that stand in for a shortcut, to some minutes.
	mostInstead = 1 << 40
)

var errTooSlow = fmt.Errorf("this operator's gates would take too long, and its shortcut needs a second state, which is %w", ErrMemory)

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
		if runs, err := w.test(condition, n, from); err != nil || !runs {
			if err == nil {
				w.advance(to - from)
			}
			return err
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
	return condition.Holds(w.bitsAt(start - condition.Lead)), nil
}

func (w *walk) measure(gate circuits.Gate) error {
	if err := w.flush(); err != nil {
		return err
	}
	if w.direction < 0 || len(gate.Controls) > 0 {
		return fmt.Errorf("%s cannot be inverted or controlled", gate)
	}
	if err := w.applyMeasurement(gate, w.Position()+1); err != nil {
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
	work := batchWork
	if w.engine.kind() == Sparse {
		work /= 1024 // its amplitudes are slower, and a batch can multiply them
	}
	if len(w.batch) >= min(maxBatch, work/w.engine.size()) {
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
		if qubit < 0 || qubit >= w.circuit.Qubits() {
			return fmt.Errorf("gate %s uses qubit %d, and the circuit has %d", gate, qubit, w.circuit.Qubits())
		}
		if i > 0 && qubit == qubits[i-1] {
			return fmt.Errorf("gate %s uses %s twice", gate, w.circuit.QubitName(qubit))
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
		applied, err := w.engine.apply(batch, w.budget())
		if w.advance(int64(applied)); err != nil {
			return err
		}
		batch = batch[applied:]
	}
	return w.ctx.Err()
}

func (w *walk) advance(gates int64) { w.position.Add(w.direction * gates) }

// shortcut applies a block several times over at once, if it has a way to.
// Where that would not fit in the budget, the gates are left to go as far as they can.
func (w *walk) shortcut(n circuits.Node, times int64) (done bool, err error) {
	q, span := n.Amplification(), n.Fourier()
	transforms := times == 1 && span.Size > 1 && span.Size <= maxFourierQubits
	if w.options.NoShortcuts || q == nil && !transforms {
		return false, nil
	}
	if err := w.flush(); err != nil {
		return false, err
	}
	if transforms {
		err = w.engine.fourier(span, w.relocated(n.Controls()), n.Inverted(), w.budget())
	} else {
		err = w.amplify(n, times)
	}
	if errors.Is(err, ErrMemory) && !errors.Is(err, errTooSlow) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	w.advance(times * n.Gates())
	return true, nil
}

func (w *walk) amplify(n circuits.Node, power int64) error {
	q := n.Amplification()
	psi, known := w.prepared[q]
	if !known {
		var err error
		if psi, err = w.prepare(q); err != nil && !errors.Is(err, ErrMemory) {
			return err
		}
		w.prepared[q] = psi
	}
	if psi == nil && float64(power)*float64(n.Gates())*float64(w.engine.size()) > mostInstead {
		return errTooSlow
	} else if psi == nil {
		return ErrMemory
	}
	if n.Inverted() {
		power = -power
	}
	return w.engine.amplify(q, psi, w.relocated(n.Controls()), power, w.budget())
}

// prepare simulates ψ = A|0⟩ for every value of the qubits that A reads, which
// it moves to just above the qubits that A changes.
func (w *walk) prepare(q *circuits.Amplification) (engine, error) {
	spread := circuits.Uniform(circuits.Span{First: q.Width, Size: q.Reads.Size}, 1<<q.Reads.Size)
	circuit := &circuits.Circuit{
		Registers: []circuits.Register{{Span: circuits.Span{Size: q.Width + q.Reads.Size}}},
		Root:      circuits.Sequence(circuits.Info{}, append(circuits.Leaves(spread), q.Prepare)...),
	}
	inner, err := New(circuit, Options{Engine: w.engine.kind(), Memory: max(w.options.Memory-w.Bytes(), 1)})
	if err != nil {
		return nil, err
	}
	if q.Reads.Size > 0 {
		inner.relocate = func(qubit int) int {
			if q.Reads.Contains(qubit) {
				return qubit - q.Reads.First + q.Width
			}
			return qubit
		}
	}
	if err := inner.Seek(w.ctx, circuit.Gates()); err != nil {
		return nil, err
	}
	return inner.engine, nil
}
