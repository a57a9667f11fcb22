package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// A GHZ state of 100 qubits has two amplitudes, so the sparse engine takes it.
func Example() {
	gates := []circuits.Gate{{Kind: circuits.H}}
	for qubit := 1; qubit < 100; qubit++ {
		gates = append(gates, circuits.Gate{Kind: circuits.X, Target: qubit, Controls: []circuits.Control{{Qubit: qubit - 1}}})
	}
	ghz := &circuits.Circuit{
		Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: 100}}},
		Root:      circuits.Sequence(circuits.Info{Name: "ghz"}, circuits.Leaves(gates)...),
	}
	simulator, err := sim.New(ghz, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, position := range []int64{100, 60} { // to the end, and then back
		if err := simulator.Seek(context.Background(), position); err != nil {
			log.Fatal(err)
		}
		state := simulator.State()
		fmt.Printf("%s: %d amplitudes, P(q[99] = 1) = %.1f\n", state.Engine(), state.NonZero(), state.Ones()[99])
	}
	// Output:
	// sparse: 2 amplitudes, P(q[99] = 1) = 0.5
	// sparse: 2 amplitudes, P(q[99] = 1) = 0.0
}
