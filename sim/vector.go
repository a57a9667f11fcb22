package sim

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Vector is a state that belongs to no position of a circuit. Gates are applied to it by hand.
type Vector struct {
	engine engine.Engine
	// budget is the most bytes that it may ever take, and limit the most for now.
	budget, limit int64
	// isUsable marks the qubits that gates may use.
	isUsable []bool
}

// alwaysDense is the width up to which two dense vectors are the quickest to compare.
const alwaysDense = 18

// NewVectors returns two states of a circuit's qubits, all 0, that can be held against each other. Each has half the budget.
// Gates may use only the given qubits. For [Auto], a wide circuit's engine is the one on which the simulator likely runs it.
func NewVectors(c *circuits.Circuit, usable []int, likely Engine, options Options) ([2]*Vector, error) {
	isUsable, gates := make([]bool, c.Qubits()), make([]circuits.Gate, len(usable))
	for i, qubit := range usable {
		isUsable[qubit], gates[i] = true, circuits.Gate{Kind: circuits.H, Target: qubit}
	}
	layout := &circuits.Circuit{Registers: c.Registers, Root: circuits.Sequence(circuits.Info{}, circuits.Leaves(gates)...)}
	options.Memory = max(options.Budget()/2, 1)
	if options.Engine == Auto || options.Engine == "" {
		options.Engine = likely
		if len(usable) <= alwaysDense && 16<<len(usable) <= options.Memory {
			options.Engine = Dense
		}
	}
	chosen, err := newChoice(layout, options)
	if err != nil {
		return [2]*Vector{}, fmt.Errorf("each of two states gets half the budget: %w", err)
	}
	var vectors [2]*Vector
	for i := range vectors {
		vectors[i] = &Vector{engine: chosen.current.New(layout), budget: options.Memory, limit: options.Memory, isUsable: isUsable}
	}
	return vectors, nil
}

// Reset returns every qubit to 0.
func (v *Vector) Reset() { v.engine.Reset() }

// Limit keeps the state from growing past some bytes. It reports whether that is less than its budget, which holds in any case.
func (v *Vector) Limit(bytes int64) bool {
	v.limit = min(bytes, v.budget)
	return bytes < v.budget
}

// Cost quotes the work of one gate on the state as it is, in amplitudes of a dense state.
func (v *Vector) Cost() float64 { return v.engine.Cost() }

// Apply applies unitary gates. After an error the state is of no use.
func (v *Vector) Apply(ctx context.Context, gates iter.Seq[circuits.Gate]) error {
	isUnusable := func(qubit int) bool { return qubit >= len(v.isUsable) || !v.isUsable[qubit] }
	var batch []circuits.Gate
	for gate := range gates {
		if !gate.Unitary() || slices.ContainsFunc(gate.Qubits(), isUnusable) {
			return errors.New("a gate measures, resets, or uses a qubit that the state does not hold")
		}
		batch = append(batch, gate)
		if len(batch) >= v.engine.Batch() {
			if err := v.applyAll(ctx, batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
	}
	return v.applyAll(ctx, batch)
}

func (v *Vector) applyAll(ctx context.Context, gates []circuits.Gate) error {
	for len(gates) > 0 && ctx.Err() == nil {
		applied, err := v.engine.Apply(v.allowance(ctx), gates)
		if err != nil {
			return err
		}
		gates = gates[applied:]
	}
	return ctx.Err()
}

func (v *Vector) allowance(ctx context.Context) engine.Allowance {
	return engine.Allowance{Context: ctx, Bytes: v.limit}
}

// Project keeps the part of the state in which some qubits hold a value that keep accepts, at length 1.
// It returns [ErrImpossible], and changes nothing, if there is no such part.
func (v *Vector) Project(ctx context.Context, qubits []int, keep func(value uint64) bool) error {
	chance := 0.0
	err := v.engine.Joint(v.allowance(ctx), qubits, func(value uint64, p float64) {
		if keep(value) {
			chance += p
		}
	})
	if err != nil {
		return err
	}
	if chance == 0 {
		return ErrImpossible
	}
	return v.engine.Project(v.allowance(ctx), qubits, keep, 1/math.Sqrt(chance))
}

// Reduce traces |v⟩⟨other| down to a few distinct qubits, and returns the matrix row by row. Bit i of
// an index is qubits[i]. With no qubits, its one entry is ⟨other|v⟩. The other is v or its twin.
func (v *Vector) Reduce(ctx context.Context, other *Vector, qubits []int) ([]complex128, error) {
	return v.engine.Reduce(v.allowance(ctx), other.engine, qubits)
}
