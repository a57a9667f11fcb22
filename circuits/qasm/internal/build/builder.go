package build

import (
	"fmt"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

// origins is a set of the things that can differ between builds of one piece of
// code: bit 0 is the routine's parameters, and each loop in it has a higher bit.
type origins uint64

const parameters origins = 1

// dependence says which origins mattered to a piece of code.
type dependence struct {
	// used holds those of any value that was evaluated, decisive of those that decided a qubit,
	// a count or a branch, and risky of those that could make an operator fail.
	used, decisive, risky origins
}

// builder evaluates statements in one scope.
type builder struct {
	*Program
	locals  *binding
	globals map[*syntax.Variable]*object
	out     *block
	// run is nil where code is being built and not run. Then frozen, if set, is the moment of a run that it is built for.
	run    *run
	frozen *scope
	// work counts toward the limit. It is nil where a block that has been checked is built again.
	work *int
	// beforehand has each variable read as its initial value.
	beforehand bool

	// current is the place of the statement being evaluated.
	current circuits.Place
	// within is the routine being evaluated, and result what it returns, or returns into.
	within *syntax.Routine
	result *object
	// These count what lies around the code: loops in its routine, tests of measured bits, and calls.
	loops, conditions, calls int
	dependence

	lastScope *scope
}

// block is one whose children are being collected.
type block struct {
	circuits.List
	info circuits.Info
	// outer is the block that it will be a child of, in a run.
	outer *block
}

func (b *block) node() circuits.Node { return b.Block(b.info) }

// nested returns a builder for a block of this one, whose names end with it.
func (b *builder) nested() *builder {
	inner := *b
	inner.dependence = dependence{}
	return &inner
}

// opened is nested, for a block that is a node of its own.
func (b *builder) opened(info circuits.Info) *builder {
	inner := b.nested()
	inner.out = &block{info: info}
	if b.run != nil {
		inner.out.outer = b.out
	}
	return inner
}

// later returns a builder for what has been checked, to be used on any goroutine.
func (b *builder) later() *builder {
	later := b.nested()
	later.work, later.out = nil, nil
	return later
}

// absorb takes over what a nested builder found, apart from its own loop.
func (b *builder) absorb(inner *builder, own origins) {
	b.used |= inner.used &^ own
	b.decisive |= inner.decisive &^ own
	b.risky |= inner.risky &^ own
}

func (b *builder) emit(n circuits.Node) {
	b.out.Append(n.WithScope(b.scope()))
	if b.run != nil && b.out.outer != nil {
		b.run.nodes++
	}
}

// close adds the block that opened gave, unless nothing is in it.
func (b *builder) close(inner *builder) {
	if inner.out.Len() == 0 {
		return
	}
	b.out.Append(inner.out.node())
	if b.run != nil {
		b.run.nodes++
	}
}

func (b *builder) countable(place syntax.Place) {
	if b.out.Gates() >= circuits.MaxGates {
		place.Fail("the circuit has more than %.1e gates here, which is the most that can be counted", float64(circuits.MaxGates))
	}
}

func (b *builder) spend(place syntax.Place, work int) {
	if b.work == nil {
		return
	}
	*b.work += work
	if *b.work <= maxStatements*statementWork {
		return
	}
	if b.run != nil {
		b.run.blameLoop(fmt.Sprintf("the limit of %d statements run", maxStatements))
	}
	place.Fail("the file is past the limit of %d statements, counting each turn and call that is checked or run", maxStatements)
}

// canSpare reports whether there is time to check a turn or a call only for an operator that may fail in it.
func (b *builder) canSpare() bool { return b.work != nil && *b.work < maxStatements*statementWork/32 }

func (b *builder) warn(place syntax.Place, format string, args ...any) {
	if b.work != nil {
		host{b.Program}.Warn(place, format, args...)
	}
}
