package circuits

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits/internal/tally"
)

// Cost is the size of an operator. A gate counts once, whatever its controls.
type Cost struct {
	// Qubits counts those that some gate uses.
	Qubits int
	Gates  int64
	// Depth is the number of layers, where gates that share no qubit and no classical bit share one.
	Depth int64
}

// Cost measures a node. A repeat costs a few turns, however many it has.
func (n Node) Cost(ctx context.Context) (Cost, error) {
	c := newCounter(ctx, BillOptions{}, n.Gates())
	bill, err := c.book.Bill(c.book.Define("", 1, c.add(nil, n, nil)).Block, 0)
	return Cost{Qubits: bill.Used, Gates: n.Gates(), Depth: bill.Depth}, err
}

// Bill is a circuit's Qubits, Gates and Depth, with its gates counted by Kinds and by Operators.
type Bill = tally.Bill

// BillOptions say how a bill is made. The zero value sets no limit.
type BillOptions struct {
	// Memory is the budget in bytes.
	Memory int64
	// Progress, if set, is told the share of the gates that have been counted.
	Progress func(share float64)
}

// Bill counts the circuit with its closing measurements. A conditional block counts as if it ran.
func (c *Circuit) Bill(ctx context.Context, options BillOptions) (Bill, error) {
	if err := c.Validate(); err != nil {
		return Bill{}, err
	}
	counter := newCounter(ctx, options, c.Gates())
	steps := counter.add(nil, c.Root.WithInfo(Info{}), nil)
	for _, gate := range c.Readout {
		steps = counter.add(steps, Leaf(gate), nil)
	}
	return counter.book.Bill(counter.book.Define("", 1, steps).Block, c.Qubits())
}

// Operator returns the name under which a bill lists the block. It is empty for one that only groups or repeats others.
func (info Info) Operator() string {
	switch info.Kind {
	case ForBlock, TurnBlock, ElseBlock, BroadcastBlock, PowerBlock, AssertionBlock:
		return ""
	case StepBlock:
		return info.Family
	}
	return info.Name
}

// AsCall returns n marked as a call of its operator, which its angles and qubits decide. Calls that differ only in
// their qubits are then counted once, however deeply they nest.
func (n Node) AsCall(angles []float64, qubits []int) Node {
	def := *n.def
	def.arguments = &arguments{angles, slices.Clone(qubits)}
	n.def = &def
	return n
}

type arguments struct {
	angles []float64
	qubits []int
}

const (
	// standIn is the first of the wires that stand for a block's controls.
	standIn = 1 << 30
	// mostSteps is how many steps are gathered into one block, so that a long loop of like turns takes no memory.
	mostSteps = 1 << 12
	// mostKnown bounds the blocks that are remembered, since that keeps alive those that were built on demand.
	mostKnown = 1 << 14
)

// counter writes nodes into a book.
type counter struct {
	book        *tally.Book
	known       map[usage]written
	progress    func(share float64)
	done, total int64
}

// usage is a definition, or any call with the same angles, run in one direction under some controls and tests.
type usage struct {
	id           ID
	call, tested string
	inverted     bool
	controls     int
}

// written is the step for the first block with some usage, and the qubits that it was called on.
type written struct {
	tally.Step
	qubits []int
}

func newCounter(ctx context.Context, options BillOptions, total int64) *counter {
	return &counter{book: tally.NewBook(ctx, options.Memory), known: map[usage]written{}, progress: options.Progress, total: total}
}

// add appends the step for a node, which the conditions around it make depend on the wires of some bits.
func (c *counter) add(steps []tally.Step, n Node, tested []int) []tally.Step {
	if n.Gates() == 0 {
		return steps
	}
	if len(steps) == mostSteps {
		steps = []tally.Step{c.book.Define("", 1, steps)}
	}
	done := c.done + n.Gates()
	if n.IsGate() {
		steps = append(steps, c.gate(n, tested))
	} else {
		steps = append(steps, c.call(n, tested))
	}
	c.done = done
	if c.progress != nil {
		c.progress(min(float64(done)/float64(c.total), 1))
	}
	return steps
}

func (c *counter) gate(leaf Node, tested []int) tally.Step {
	gate := leaf.Gate()
	if sum := gate.Angles[0] + gate.Angles[1] + gate.Angles[2] + gate.Angles[3]; math.IsNaN(sum) {
		c.book.Fail(errors.New(cmp.Or(gate.Note, "a gate has an angle that is not a number")))
	}
	wires := append(gate.Qubits(), tested...)
	if gate.Kind == Measure && gate.Bit >= 0 {
		wires = append(wires, tally.Bit(gate.Bit))
	}
	return tally.Step{Kind: tally.Kind(plainName(gate), len(gate.Controls)), Wires: wires}
}

// plainName returns a gate's name as OpenQASM has it.
func plainName(gate Gate) string {
	name := strings.ToLower(kinds[gate.Kind].name)
	switch gate.Kind {
	case I:
		name = "id"
	case SX:
		name = "sx"
	case Sign, GlobalPhase:
		name = "gphase"
	}
	if gate.Adjoint {
		return name + "dg"
	}
	return name
}

// call returns the step for a block. Its definition is written once, with stand-ins for its controls.
func (c *counter) call(n Node, tested []int) tally.Step {
	key, qubits := usage{id: n.ID(), inverted: n.inverted, controls: len(n.controls), tested: fmt.Sprint(tested)}, []int(nil)
	if given := n.def.arguments; given != nil {
		key.id, key.call, qubits = ID{}, fmt.Sprint(n.Info().Name, n.Info().About, n.Gates(), given.angles), given.qubits
	}
	first, known := c.known[key]
	if !known {
		first = written{c.define(Node{def: n.def, inverted: n.inverted, controls: Span{standIn, key.controls}.Holds(0)}, tested), qubits}
		if len(c.known) == mostKnown {
			clear(c.known)
		}
		c.known[key] = first
	}
	wires := slices.Clone(first.Wires)
	for i, wire := range wires {
		if argument := slices.Index(first.qubits, wire); argument >= 0 {
			wires[i] = qubits[argument]
		} else if wire >= standIn {
			wires[i] = n.controls[wire-standIn].Qubit
		}
	}
	return tally.Step{Block: first.Block, Wires: wires}
}

func (c *counter) define(n Node, tested []int) tally.Step {
	operator, children := n.Info().Operator(), n.Children()
	if condition := n.Condition(); condition != nil {
		operator, tested = "", slices.Clip(tested)
		for _, bit := range condition.Reads {
			tested = append(tested, tally.Bit(bit))
		}
	}
	if children.Repeats() {
		return c.book.Define("", children.Len(), c.add(nil, children.At(0), tested))
	}
	c.book.Meet(operator)
	var steps []tally.Step
	for i := int64(0); i < children.Len() && c.book.Err() == nil; i++ {
		steps = c.add(steps, children.At(i), tested)
	}
	return c.book.Define(operator, 1, steps)
}
