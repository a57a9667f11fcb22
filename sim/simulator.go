package sim

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Simulator holds the state of a circuit at one position. Only
// [Simulator.Position] and [Simulator.Circuit] may be called while it is moving.
type Simulator struct {
	// first is the circuit as it was given, and circuit the same as far as the outcomes so far have decided it.
	first    *circuits.Circuit
	circuit  atomic.Pointer[circuits.Circuit]
	options  Options
	choice   *choice
	engine   engine.Engine
	position atomic.Int64

	// prepared holds ψ = A|0⟩ for each amplification met so far, or nil where
	// ψ does not fit in the budget.
	prepared map[*circuits.Amplification]engine.Engine
	// spare holds the conditioned copy of the state, once one has been asked for.
	spare engine.Engine

	bits         []bool
	measurements []Measurement
	// chosen holds the outcomes that the user fixed, and asked counts their own measurements.
	chosen map[int64]uint64
	asked  uint64

	// relocate, if set, moves the qubits of each control before it is applied.
	relocate func(qubit int) int
}

// New returns a simulator at the start of a circuit.
func New(circuit *circuits.Circuit, options Options) (*Simulator, error) {
	// A register takes memory in the circuit and in every summary, which counts once there are tens of thousands.
	const registerBytes, uncounted = 600, 24 << 20
	registers := max(registerBytes*int64(len(circuit.Registers))-uncounted, 0)
	if registers >= options.Budget() {
		return nil, fmt.Errorf("the circuit's %s registers take %s, which is %w",
			humanize.Comma(int64(len(circuit.Registers))), engine.FormatBytes(float64(registers)), ErrMemory)
	}
	options.Memory = options.Budget() - registers
	choice, err := newChoice(circuit, options)
	if err != nil {
		return nil, err
	}
	s := &Simulator{
		first: circuit, options: options, choice: choice, engine: choice.current.New(circuit),
		prepared: map[*circuits.Amplification]engine.Engine{},
		bits:     make([]bool, circuit.Bits()), chosen: map[int64]uint64{},
	}
	s.circuit.Store(circuit)
	return s, nil
}

// Circuit returns the circuit being simulated. One that is [circuits.Circuit.Unfinished] gives way to a
// longer one when the simulator comes to its last position, and may come back when the simulator moves back.
func (s *Simulator) Circuit() *circuits.Circuit { return s.circuit.Load() }

// State returns a view of the state.
func (s *Simulator) State() State { return State{simulator: s}.Within(context.Background()) }

// Position returns the number of gates applied.
func (s *Simulator) Position() int64 { return s.position.Load() }

// Bytes returns the memory held by the state and by those that shortcuts need.
func (s *Simulator) Bytes() int64 {
	total := s.engine.Bytes() + s.spareBytes()
	for _, psi := range s.prepared {
		if psi != nil {
			total += psi.Bytes()
		}
	}
	return total
}

// allowance returns what a change may spend: the budget, less the other states.
func (s *Simulator) allowance(ctx context.Context) engine.Allowance {
	return engine.Allowance{Context: ctx, Bytes: s.options.Memory - s.Bytes() + s.engine.Bytes(), Cost: s.choice.limit}
}

// room returns the memory that a question may take.
func (s *Simulator) room() int64 {
	budget := min(s.options.Memory, math.MaxInt64/2)
	return max(budget-s.Bytes(), 0) + budget/8 + 16<<20
}

// Seek moves to a position, or to [circuits.End]. If it fails or ctx ends, it stops
// on the way, and the state is the right one for [Simulator.Position].
func (s *Simulator) Seek(ctx context.Context, position int64) error {
	if position < 0 || position > s.Circuit().Last() && position != circuits.End {
		return s.noPosition(position)
	}
	position = min(position, s.Circuit().Last())
	last := len(s.measurements) - 1
	// The start is the nearer end by gates, which measure the work unless shortcuts are in use.
	nearStart := position < s.Position()-position && (s.options.NoShortcuts || len(s.prepared) == 0 || position <= engine.MostBatched)
	crossesMeasurement := last >= 0 && position < s.measurements[last].Position
	return s.travel(ctx, position, nearStart || crossesMeasurement || s.isFarInGates(position))
}

func (s *Simulator) noPosition(position int64) error {
	return fmt.Errorf("there is no position %d: the circuit has %d gates", position, s.Circuit().Gates())
}
