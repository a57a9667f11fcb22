package sim

import (
	"errors"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"

	"github.com/Qtui/qtui/circuits"
)

// Engine is a way to store a state.
type Engine string

// The engines.
const (
	// Auto chooses by the circuit's width and support. So does the empty Engine.
	Auto Engine = "auto"
	// Dense stores all 2^n amplitudes, in 16 bytes each.
	Dense Engine = "dense"
	// Sparse stores only the amplitudes that are not zero, for any number of qubits.
	Sparse Engine = "sparse"
)

// Options say how a circuit is simulated. The zero value is the default.
type Options struct {
	Engine Engine
	// NoShortcuts applies every gate, where a block could be applied at once.
	NoShortcuts bool
	// Memory is the budget for states in bytes. It defaults to 4 GiB, or half
	// the machine's memory if that is less.
	Memory int64
	// Seed decides the outcomes of measurements.
	Seed uint64
}

// ErrMemory is wrapped by every error that says a state would pass its budget.
var ErrMemory = errors.New("over the memory budget")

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

// Choose returns the engine that a circuit gets, or why it can have none.
func (o Options) Choose(c *circuits.Circuit) (Engine, error) {
	if err := c.Validate(); err != nil {
		return "", err
	}
	need := denseBytes(c.Qubits())
	fits := need <= float64(o.Budget())
	switch o.Engine {
	case Auto, "":
		// A sparse amplitude costs some 32 dense ones, and 20 dense qubits are instant.
		thin := c.Qubits() > 20 && c.Support > 0 && 32*c.Support < math.Ldexp(1, c.Qubits())
		if thin || !fits {
			return Sparse, nil
		}
		return Dense, nil
	case Dense:
		if !fits {
			return "", fmt.Errorf("a dense state of %d qubits takes %s, which is %w of %s",
				c.Qubits(), formatBytes(need), ErrMemory, formatBytes(float64(o.Budget())))
		}
	case Sparse:
	default:
		return "", fmt.Errorf("there is no engine %q", o.Engine)
	}
	return o.Engine, nil
}

// Fits reports whether a circuit is expected to run to its end within the
// budget. A sparse state is judged by the circuit's support.
func (o Options) Fits(c *circuits.Circuit) bool {
	engine, err := o.Choose(c)
	if engine == Sparse {
		return c.Support > 0 && c.Support*float64(sparseBytes(c.Qubits())) <= float64(o.Budget())
	}
	return err == nil
}

func denseBytes(qubits int) float64 { return math.Ldexp(16, qubits) }

func formatBytes(size float64) string {
	if size >= 1<<62 {
		return "more than 4 EiB"
	}
	return humanize.IBytes(uint64(size))
}
