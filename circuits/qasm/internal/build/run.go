package build

import (
	"errors"
	"fmt"
	"sort"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

var (
	errEnded     = errors.New("the program has ended")
	errRehearsed = errors.New("the rehearsal has gone far enough")
	errAbandoned = errors.New("the run is no longer needed")
)

// outcome is that of one measurement in a run.
type outcome struct {
	// position is where the measurement ends, unless it is closing.
	position int64
	qubit    int
	known    bool
	one      bool
	closing  bool
}

// run is one pass through a program, as a coroutine. It only goes forward: a variable keeps its earlier
// values, for the nodes that saw them, and another history gets another run.
type run struct {
	yield func(*pause) bool
	done  <-chan struct{}
	work  int
	// allowance, unless it is 0, is the work at which a rehearsal ends.
	allowance int
	// nodes counts toward [maxNodes].
	nodes int
	// lastOutcome is the work done when the run last waited for one.
	lastOutcome int
	// current is the builder of the statement under way, and loops holds those around it, the outermost first.
	current *builder
	loops   []startedLoop

	bits []*cell
	// moment is what a write is stamped with, and changed says that one has been.
	moment  int
	changed bool
	// awaited lists the measurements since the last pause.
	awaited []*outcome
}

// startedLoop is a loop under way, and the work that was done before it.
type startedLoop struct {
	*syntax.Statement
	since int
}

// pause is a run's circuit so far. Unless the run has ended or failed, it waits for some outcomes.
type pause struct {
	circuit circuits.Circuit
	final   *scope
	awaited []*outcome
	err     error
}

// at notes where the run is, and lets it be interrupted there.
func (r *run) at(b *builder, place syntax.Place) {
	r.current = b
	if r.allowance > 0 && r.work > r.allowance {
		panic(syntax.Failure{Err: errRehearsed})
	}
	if r.nodes > maxNodes {
		limit := fmt.Sprintf("the limit of %d gates, turns, calls and branches", maxNodes)
		r.blameLoop(limit)
		place.Fail("the run is past %s", limit)
	}
	select {
	case <-r.done:
		r.hand(nil)
	default:
	}
}

func (r *run) hand(p *pause) {
	if !r.yield(p) {
		panic(syntax.Failure{Err: errAbandoned})
	}
}

// now returns the moment that has seen every write so far, and will see no later one.
func (r *run) now() int {
	if r.changed {
		r.moment, r.changed = r.moment+1, false
	}
	return r.moment - 1
}

func (b *builder) position() (gates int64) {
	for open := b.out; open != nil; open = open.outer {
		gates = min(gates+open.Gates(), circuits.MaxGates)
	}
	return gates
}

// paused returns the circuit so far, with the blocks under way as far as they have come.
func (b *builder) paused() *pause {
	p := &pause{circuit: b.layout, final: b.scope(), awaited: b.run.awaited}
	var inner []circuits.Node
	for open := b.out; open != nil; open = open.outer {
		if open.Len()+len(inner) > 0 || open.outer == nil {
			inner = []circuits.Node{open.Block(open.info, inner...)}
		}
	}
	p.circuit.Root = inner[0]
	return p
}

func (b *builder) measureInRun(place syntax.Place, info circuits.Info, into []*cell, one func(int64) circuits.Node) {
	inner := b
	if len(into) > 1 {
		inner = b.opened(info)
	}
	for i, c := range into {
		b.spend(place, 4*statementWork)
		leaf := one(int64(i))
		inner.emit(leaf)
		o := &outcome{position: inner.position(), qubit: leaf.Gate().Target}
		b.run.awaited = append(b.run.awaited, o)
		b.write(c, content{number: number{Value: value.Truth(value.Bit, false)}, outcome: o})
	}
	if inner != b {
		b.close(inner)
	}
}

// await returns an outcome, and pauses the run until it is known.
func (b *builder) await(e *syntax.Expr, o *outcome) bool {
	if !o.known {
		b.spend(e.Place, statementWork*(4+4*b.calls))
		p := b.paused()
		b.run.awaited, b.run.lastOutcome = nil, b.run.work
		b.run.hand(p)
	}
	return o.one
}

// execute runs the program, and yields each pause. A nil one means that it was interrupted, and can go on.
func (r *run) execute(p *Program, yield func(*pause) bool) {
	r.yield, r.moment = yield, 1
	r.bits = newCells(p.layout.Bits(), value.Truth(value.Bit, false))
	for i, c := range r.bits {
		c.wire = int32(i + 1)
	}
	top := &builder{Program: p, globals: map[*syntax.Variable]*object{}, out: &block{info: mainInfo}, run: r, work: &r.work}
	r.current = top
	err := syntax.Catch(func() {
		for _, s := range p.statements {
			top.kept(s)
			top.countable(s.Place)
		}
		r.current = top
	})
	if errors.Is(err, errAbandoned) {
		return
	}
	last := r.current.paused()
	if err == nil || errors.Is(err, errEnded) {
		r.finish(last)
	} else {
		last.err = err
	}
	last.awaited = nil
	yield(last)
}

// finish takes the closing measurements out of a run's last stretch.
func (r *run) finish(last *pause) {
	if len(r.awaited) == 0 {
		return
	}
	closed := closeMeasurements(&last.circuit, r.awaited[0].position-1)
	for _, o := range r.awaited {
		before := sort.Search(len(closed), func(i int) bool { return closed[i] >= o.position })
		o.closing = before < len(closed) && closed[before] == o.position
		o.position -= int64(before)
	}
	last.circuit.Readout = nil
	for bit, c := range r.bits {
		if c.outcome != nil && c.outcome.closing {
			last.circuit.Readout = append(last.circuit.Readout, circuits.Gate{Kind: circuits.Measure, Target: c.outcome.qubit, Bit: bit})
		}
	}
}
