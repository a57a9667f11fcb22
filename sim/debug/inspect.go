package debug

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
)

// FindRegister returns the register with a name, or for "q[2]", that one qubit as a register.
func FindRegister(c *circuits.Circuit, text string) (circuits.Register, error) {
	name, index, indexed := strings.Cut(strings.TrimSpace(text), "[")
	register, ok := c.Register(name)
	if !ok {
		var names []string
		for _, r := range c.Registers {
			names = append(names, r.Name)
		}
		return register, fmt.Errorf("there is no register %q%s", name, source.Suggest(name, names))
	}
	if !indexed {
		return register, nil
	}
	i, err := strconv.Atoi(strings.TrimSuffix(index, "]"))
	if err != nil || i < 0 || i >= register.Size {
		return register, fmt.Errorf("%s has %d qubits, and the index must be a whole number below that", name, register.Size)
	}
	return circuits.Register{Name: fmt.Sprintf("%s[%d]", name, i), Span: circuits.Span{First: register.First + i, Size: 1}}, nil
}

// Inspection is the reduced state of a span of qubits.
type Inspection struct {
	Span circuits.Span
	// Entropy, in bits, is that of the span's entanglement with all other qubits.
	Purity, Entropy float64
	// Bloch is x, y and z, for a span of one qubit.
	Bloch [3]float64
	// Err says why there are no numbers.
	Err error
}

func inspect(state sim.State, span circuits.Span) *Inspection {
	density, err := state.Density(span.Qubits())
	if err != nil {
		return &Inspection{Span: span, Err: err}
	}
	found := &Inspection{Span: span, Purity: density.Purity()}
	found.Entropy, found.Err = density.Entropy()
	if span.Size == 1 {
		found.Bloch[0], found.Bloch[1], found.Bloch[2] = density.Bloch()
	}
	return found
}

// Measure collapses a register or qubit at the cursor, to an outcome given as a
// label or a number, or if that is empty, to one drawn by the seed. One step
// back undoes it. It returns the outcome's label and probability.
func (s *Session) Measure(name, outcome string) (label string, p float64, err error) {
	register, err := FindRegister(s.Circuit(), name)
	if err != nil {
		return "", 0, err
	}
	var chosen *uint64
	outcome = strings.Trim(outcome, `"'`)
	if outcome != "" {
		value, err := valueNamed(register, outcome)
		if err != nil {
			return "", 0, err
		}
		chosen = &value
	}
	m, err := s.simulator.Measure(register.Span, chosen)
	if err != nil {
		return "", 0, err
	}
	s.forget()
	return register.Label(m.Value), m.P, nil
}

func valueNamed(register circuits.Register, text string) (uint64, error) {
	if i := slices.Index(register.Labels, text); i >= 0 {
		return uint64(i), nil
	}
	if whole, err := strconv.ParseUint(text, 0, 64); err == nil && register.Meaning == nil {
		return whole, nil
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		for value := range uint64(1) << min(register.Size, sim.MaxTableQubits) {
			if math.Abs(register.Number(value)-number) <= 1e-6*math.Abs(number) {
				return value, nil
			}
		}
	}
	return 0, fmt.Errorf("%s has no value %q%s", register.Name, text, source.Suggest(text, register.Labels))
}

// OtherOutcome goes back to the last measurement gate, and makes it with the other outcome.
func (s *Session) OtherOutcome(ctx context.Context) error {
	for _, m := range slices.Backward(s.simulator.Measurements()) {
		if m.Asked {
			continue
		}
		if m.P > 1-impossible {
			return fmt.Errorf("the other outcome of measuring %s %w", s.Circuit().QubitName(m.Span.First), sim.ErrImpossible)
		}
		if err := s.Goto(ctx, m.Position-1); err != nil {
			return err
		}
		s.simulator.Choose(m.Position, 1-m.Value)
		s.forget()
		return s.Run(ctx, m.Position)
	}
	return errors.New("no measurement gate has been applied yet")
}
