package debug

import (
	"context"
	"errors"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

// Offence is the outcomes that make a claim false. It is valid until its session moves.
type Offence struct {
	// Event is a test of registers, such as [Session.Given] takes, and Qubits are those that it reads.
	Event  string
	Qubits []int

	holds     func(value uint64) bool
	simulator *sim.Simulator
}

// Offence finds the outcomes that make a claim false at the cursor, or returns nil if it holds. Where P(c) is too high
// they are c, and where it is too low, not c. For E(x) they are those in which x is on the wrong side of the bound.
// Like an assertion, it pays no heed to [Session.Given].
func (s *Session) Offence(ctx context.Context, claim string) (*Offence, error) {
	world := s.world()
	world.State = world.State.Within(ctx)
	event, err := expression.Offence(claim, s.Circuit(), world)
	if event == nil || err != nil {
		return nil, err
	}
	return &Offence{Event: event.Text, Qubits: event.Qubits, holds: event.Holds, simulator: s.simulator}, nil
}

// Suppose shows visit the state as it would be if the event were known to occur, or known not to, and the
// probability of that. If that is 0, it does nothing. The state must not be kept.
func (o *Offence) Suppose(ctx context.Context, occurs bool, visit func(state sim.State, p float64) error) error {
	err := o.simulator.Suppose(ctx, o.Qubits, func(value uint64) bool { return o.holds(value) == occurs }, visit)
	if errors.Is(err, sim.ErrImpossible) {
		return nil
	}
	return err
}
