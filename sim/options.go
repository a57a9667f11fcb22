package sim

import (
	"fmt"

	"github.com/pbnjay/memory"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/dense"
	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/sparse"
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

// kind is an engine and its name.
type kind struct {
	name Engine
	engine.Kind
}

// kinds lists the engines. Of two that are quoted alike, the earlier is chosen.
func kinds() []kind { return []kind{{Dense, dense.Kind()}, {Sparse, sparse.Kind()}} }

// instantCost is a gate's cost at which no other engine is worth choosing.
const instantCost = 1 << 20

// Choose returns the engine that a circuit gets, or why it can have none.
func (o Options) Choose(c *circuits.Circuit) (Engine, error) {
	chosen, _, err := o.choose(c)
	return chosen.name, err
}

// choose returns the engine that was asked for, or else the first that is instant, or the cheapest.
func (o Options) choose(c *circuits.Circuit) (chosen kind, lowest engine.Quote, err error) {
	if err := c.Validate(); err != nil {
		return chosen, lowest, err
	}
	refusal := fmt.Errorf("there is no engine %q", o.Engine)
	for _, candidate := range kinds() {
		if o.Engine != candidate.name && o.Engine != Auto && o.Engine != "" {
			continue
		}
		quote, err := candidate.Quote(c, o.Budget())
		if err != nil {
			refusal = err
		} else if chosen.name == "" || lowest.Cost > instantCost && quote.Cost < lowest.Cost {
			chosen, lowest = candidate, quote
		}
	}
	if chosen.name == "" {
		return chosen, lowest, refusal
	}
	return chosen, lowest, nil
}

// Fits reports whether a circuit is expected to run to its end within the
// budget. A sparse state is judged by the circuit's support.
func (o Options) Fits(c *circuits.Circuit) bool {
	_, quote, err := o.choose(c)
	return err == nil && quote.Bytes <= float64(o.Budget())
}
