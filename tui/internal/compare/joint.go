package compare

import (
	"math/cmplx"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// joint is both circuits on the same qubits: those of A, and then the work qubits of B.
type joint struct {
	// layout has no root.
	layout circuits.Circuit
	a, b   circuits.Node
	// shared lists the qubits that both have, and places says where each of B's lies.
	shared, places []int
}

func (c comparison) join(p pairing) joint {
	j := joint{a: c.a.Root, b: c.b.Root, places: p.inverse(c.b.Qubits())}
	j.layout.Registers = slices.Clone(c.a.Registers)
	for qubit, place := range j.places {
		if place >= 0 {
			j.shared = append(j.shared, place)
			continue
		}
		j.places[qubit] = j.layout.Qubits()
		work := circuits.Register{Name: c.b.QubitName(qubit), Span: circuits.Span{First: j.places[qubit], Size: 1}}
		j.layout.Registers = append(j.layout.Registers, work)
	}
	slices.Sort(j.shared)
	if !slices.Equal(j.places, circuits.Span{Size: len(j.places)}.Qubits()) { // a block that stays put keeps its shortcut
		j.b = moved(j.b, j.places)
	}
	if !c.EveryInput && c.a.Support > 0 && c.b.Support > 0 {
		j.layout.Support = max(c.a.Support, c.b.Support)
	}
	return j
}

// circuit returns some nodes in a row on the joint qubits.
func (j joint) circuit(nodes ...circuits.Node) *circuits.Circuit {
	j.layout.Root = circuits.Sequence(circuits.Info{}, nodes...)
	return &j.layout
}

func block(gates []circuits.Gate) circuits.Node {
	return circuits.Sequence(circuits.Info{}, circuits.Leaves(gates)...)
}

// echo returns the state after some gates, A, the inverse of B and the inverse of those gates. Equal circuits leave all zeros.
func (c comparison) echo(j joint, preparation []circuits.Gate, options sim.Options) (sim.State, error) {
	prepare := block(preparation)
	return c.run(j.circuit(prepare, j.a, j.b.Inverse(), prepare.Inverse()), options)
}

func fidelityOf(echo sim.State, qubits int) float64 {
	overlap := cmplx.Abs(echo.Amplitude(noBits(qubits)))
	return min(overlap*overlap, 1)
}

func noBits(qubits int) sim.Bits { return make(sim.Bits, max((qubits+63)/64, 1)) }

// try compares the circuits on one input.
func (c comparison) try(j joint, in input) (Verdict, error) {
	state, err := c.echo(j, in.gates(), c.Options.Options)
	if err != nil {
		return Verdict{}, err
	}
	fidelity := fidelityOf(state, j.layout.Qubits())
	return Verdict{Equal: c.accepts(fidelity), Fidelity: fidelity, Measure: OfInput, Proved: true, Engine: state.Engine(), witness: in}, nil
}

// ends returns the final states of both circuits. Each has half of the budget.
func (c comparison) ends(j joint, preparation []circuits.Gate) (a, b sim.State, err error) {
	options := c.Options.Options
	options.Memory = max(options.Budget()/2, 1)
	a, err = c.run(j.circuit(block(preparation), j.a), options)
	if err == nil {
		b, err = c.run(j.circuit(block(preparation), j.b), options)
	}
	return a, b, err
}

// run returns a circuit's final state.
func (c comparison) run(circuit *circuits.Circuit, options sim.Options) (sim.State, error) {
	const small = 20
	if circuit.Qubits() > small {
		debug.FreeOSMemory() // the state of the run before makes room for this one
	}
	simulator, err := sim.New(circuit, options)
	if err != nil {
		return sim.State{}, err
	}
	defer c.report(simulator)()
	err = simulator.Seek(c.ctx, circuit.Gates())
	return simulator.State().Within(c.ctx), err
}

// report tells how far a simulator is, until it is stopped.
func (c comparison) report(simulator *sim.Simulator) (stop func()) {
	done := make(chan struct{})
	var reporting sync.WaitGroup
	reporting.Go(func() {
		for c.Progress != nil {
			c.Progress(float64(simulator.Position()) / float64(max(simulator.Circuit().Gates(), 1)))
			select {
			case <-done:
				return
			case <-time.After(100 * time.Millisecond):
			}
		}
	})
	return func() {
		close(done)
		reporting.Wait()
	}
}
