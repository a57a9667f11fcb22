package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// maxMeasurements bounds the record that the way back needs.
	maxMeasurements = 1 << 20
	// An entry of it takes measurementBytes while it grows. It may take uncountedRecord and a quarter of the budget.
	measurementBytes, uncountedRecord = 128, 16 << 20
)

// ErrImpossible is wrapped by an error about an event of probability 0.
var ErrImpossible = errors.New("has probability 0")

// Measurement is a collapse of the state that has happened.
type Measurement struct {
	// Position is the position just after it.
	Position int64
	Span     circuits.Span
	// Value is the outcome, which had probability P.
	Value uint64
	P     float64
	// Asked is set for a measurement by [Simulator.Measure], which is no gate of the circuit.
	Asked bool

	// bit is the classical bit written, or −1, and was is what it held before.
	bit int
	was bool
}

// Measurements returns the collapses so far, in order. The caller must not keep it.
func (s *Simulator) Measurements() []Measurement { return s.measurements }

// measuredBy returns what measurements had written by a position no later than this one.
func (s *Simulator) measuredBy(position int64) []bool {
	bits := slices.Clone(s.bits)
	for _, m := range slices.Backward(s.measurements) {
		if m.Position <= position {
			break
		} else if m.bit >= 0 {
			bits[m.bit] = m.was
		}
	}
	return bits
}

// Runs reports whether the conditions on a call stack hold. Its conditional
// blocks must start at or before the current position.
func (s *Simulator) Runs(path []circuits.Frame) bool {
	return !slices.ContainsFunc(path, func(f circuits.Frame) bool {
		condition := f.Condition()
		return condition != nil && !condition.Holds(s.measuredBy(f.Start-condition.Lead))
	})
}

// draw picks an outcome by the seed and the place, so that a replay picks it again.
func (s *Simulator) draw(table []float64, position int64, salt uint64) (value uint64) {
	rest := rand.New(rand.NewPCG(s.options.Seed, uint64(position)*0x9e3779b97f4a7c15+salt)).Float64()
	for candidate, p := range table {
		if p > Negligible && rest >= 0 {
			value, rest = uint64(candidate), rest-p
		}
	}
	return value
}

func (s *Simulator) collapse(ctx context.Context, m Measurement) error {
	if len(s.measurements) >= maxMeasurements {
		return fmt.Errorf("the circuit has made %d measurements, which is the most that can be stepped back over", maxMeasurements)
	}
	if count := int64(len(s.measurements)); count*measurementBytes > s.options.Memory/4+uncountedRecord {
		return fmt.Errorf("the record of %d measurements, which the way back needs, is %w", count, ErrMemory)
	}
	keep := func(value uint64) bool { return value == m.Value }
	if err := s.engine.Project(s.allowance(ctx), m.Span.Qubits(), keep, 1/math.Sqrt(m.P)); err != nil {
		return err
	}
	s.measurements = append(s.measurements, m)
	return nil
}

// applyMeasurement applies a Measure or a Reset that ends at a position.
func (s *Simulator) applyMeasurement(ctx context.Context, gate circuits.Gate, position int64) error {
	table, err := s.State().Within(ctx).table(gate.Targets())
	if err != nil {
		return err
	}
	value, chosen := s.chosen[position]
	if !chosen || table[value] <= Negligible {
		value = s.draw(table, position, 0)
	}
	m := Measurement{Position: position, Span: circuits.Span{First: gate.Target, Size: 1}, Value: value, P: table[value], bit: -1}
	if gate.Kind == circuits.Measure && gate.Bit >= 0 && gate.Bit < len(s.bits) {
		m.bit, m.was = gate.Bit, s.bits[gate.Bit]
	}
	if err := s.collapse(ctx, m); err != nil {
		return err
	}
	if m.bit >= 0 {
		s.bits[m.bit] = value == 1
	} else if gate.Kind == circuits.Reset && value == 1 {
		// Once the state has collapsed, the reset must not be left half done.
		flip := []circuits.Gate{{Kind: circuits.X, Target: gate.Target}}
		_, err = s.engine.Apply(engine.Allowance{Context: context.WithoutCancel(ctx), Bytes: math.MaxInt64}, flip)
	}
	return err
}

// Choose fixes the outcome of the measurement gate that ends at a position,
// for whenever it is next applied and that outcome is possible.
func (s *Simulator) Choose(position int64, outcome uint64) { s.chosen[position] = outcome & 1 }

// Measure collapses a span at the current position, to the given outcome or,
// if that is nil, to one drawn by the seed. Moving back past it undoes it.
func (s *Simulator) Measure(span circuits.Span, outcome *uint64) (Measurement, error) {
	if span.Size > MaxTableQubits {
		return Measurement{}, fmt.Errorf("%d qubits cannot be measured at once; the limit is %d", span.Size, MaxTableQubits)
	}
	table, err := s.State().table(span.Qubits())
	if err != nil {
		return Measurement{}, err
	}
	s.asked++
	value := s.draw(table, s.Position(), s.asked)
	if outcome != nil {
		value = *outcome
	}
	if value >= uint64(len(table)) || table[value] <= Negligible {
		return Measurement{}, fmt.Errorf("that outcome %w here", ErrImpossible)
	}
	m := Measurement{Position: s.Position(), Span: span, Value: value, P: table[value], Asked: true, bit: -1}
	return m, s.collapse(context.Background(), m)
}

// Unmeasure undoes the last [Simulator.Measure], if it was at this position.
func (s *Simulator) Unmeasure(ctx context.Context) (undone bool, err error) {
	last := len(s.measurements) - 1
	if last < 0 || !s.measurements[last].Asked || s.measurements[last].Position != s.Position() {
		return false, nil
	}
	s.measurements = s.measurements[:last]
	return true, s.travel(ctx, s.Position(), true)
}

// Given returns the state as it would be if some qubits were known to hold a
// value that keep accepts, and the probability of that. The simulator's own
// state is not changed. The result is valid until the next call.
func (s *Simulator) Given(qubits []int, keep func(value uint64) bool) (State, float64, error) {
	return s.given(context.Background(), qubits, keep)
}

// Suppose shows visit what [Simulator.Given] returns, within ctx, and then gives that state's memory back.
func (s *Simulator) Suppose(ctx context.Context, qubits []int, keep func(value uint64) bool, visit func(State, float64) error) error {
	defer func() { s.spare = nil }()
	state, chance, err := s.given(ctx, qubits, keep)
	if err != nil {
		return err
	}
	return visit(state, chance)
}

func (s *Simulator) given(ctx context.Context, qubits []int, keep func(value uint64) bool) (State, float64, error) {
	chance := 0.0
	err := s.State().Within(ctx).Joint(qubits, func(value uint64, p float64) {
		if keep(value) {
			chance += p
		}
	})
	switch {
	case err != nil:
		return State{}, 0, err
	case chance == 0:
		return State{}, 0, ErrImpossible
	case s.engine.Bytes() > s.options.Memory-s.Bytes()+s.spareBytes():
		size := engine.FormatBytes(float64(s.engine.Bytes()))
		return State{}, 0, fmt.Errorf("conditioning needs a second state of %s, which is %w", size, ErrMemory)
	}
	s.spare = s.engine.Clone(s.spare)
	given := s.State().Within(ctx)
	given.conditioned = true
	allowed := engine.Allowance{Context: ctx, Bytes: s.options.Memory - s.Bytes() + s.spareBytes()}
	return given, chance, s.spare.Project(allowed, qubits, keep, 1/math.Sqrt(chance))
}

func (s *Simulator) spareBytes() int64 {
	if s.spare == nil {
		return 0
	}
	return s.spare.Bytes()
}
