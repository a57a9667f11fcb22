package sim

import (
	"slices"

	"github.com/pbnjay/memory"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Engine is a way to store a state.
type Engine string

// The engines.
const (
	// Auto chooses by the circuit's width and support, and changes engine if the
	// state proves it wrong. So does the empty Engine.
	Auto Engine = "auto"
	// Dense stores all 2^n amplitudes, in 16 bytes each.
	Dense Engine = "dense"
	// Sparse stores only the amplitudes that are not zero, for any number of qubits.
	Sparse Engine = "sparse"
	// Chain stores a matrix-product state, which is small where little entanglement crosses any cut.
	Chain Engine = "chain"
)

// Options say how a circuit is simulated. The zero value is the default.
type Options struct {
	Engine Engine
	// NoShortcuts applies every gate, where a block could be applied at once.
	NoShortcuts bool
	// Memory is the budget for states in bytes. It defaults to 4 GiB, or half the machine's
	// memory if that is less. Answers may take what the states leave, and an eighth and 16 MiB more.
	Memory int64
	// Seed decides the outcomes of measurements.
	Seed uint64
}

// ErrMemory is wrapped by every error that says a state would pass its budget.
var ErrMemory = engine.ErrMemory

// Budget returns the memory budget in force.
func (o Options) Budget() int64 {
	const usual = 4 << 30
	if o.Memory > 0 {
		return o.Memory
	}
	if half := memory.TotalMemory() / 2; half > 0 && half < usual {
		return int64(half)
	}
	return usual
}

// Choose returns the engine that a circuit is expected to need, or why it can have none.
// Under [Auto], a simulator first tries the others on a circuit whose support is not known.
func (o Options) Choose(c *circuits.Circuit) (Engine, error) {
	choice, err := newChoice(c, o)
	if err != nil {
		return "", err
	}
	return choice.quoted().name, nil
}

// Fits reports whether a circuit is expected to run to its end within the budget. A sparse state is
// judged by the circuit's support. A chain's size cannot be foreseen, so it counts only where it is asked for.
func (o Options) Fits(c *circuits.Circuit) bool {
	choice, err := newChoice(c, o)
	if err != nil {
		return false
	}
	return o.Engine == Chain || slices.ContainsFunc(choice.candidates, func(c *candidate) bool { return c.quote.Bytes <= float64(o.Budget()) })
}
