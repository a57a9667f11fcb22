package build

import (
	"context"
	"errors"
	"iter"
	"runtime"
	"slices"
	"sort"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

var (
	errEnded     = errors.New("the program has ended")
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
	// current is the builder of the statement under way, and loop the one to blame if the run does not end.
	current *builder
	loop    *syntax.Statement

	bits []*cell
	// moment is what a write is stamped with, and changed says that one has been.
	moment  int
	changed bool
	// awaited lists the measurements since the last pause.
	awaited []*outcome
}

// pause is a run's circuit so far. Unless the run has ended or failed, it waits for some outcomes.
type pause struct {
	circuit circuits.Circuit
	final   *scope
	awaited []*outcome
	err     error
}

// at notes where the run is, and lets it be interrupted there.
func (r *run) at(b *builder) {
	r.current = b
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
		b.run.awaited = nil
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
			top.statement(s)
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

// runner holds a run from outside, so that the coroutine ends when no circuit needs it any more.
type runner struct {
	run  *run
	next func() (*pause, bool)
	// last is the latest pause, and pauses how many there have been.
	last   *pause
	pauses int
}

func (p *Program) newRunner() *runner {
	r := &run{}
	next, stop := iter.Pull(func(yield func(*pause) bool) { r.execute(p, yield) })
	handle := &runner{run: r, next: next}
	runtime.AddCleanup(handle, func(stop func()) { stop() }, stop)
	return handle
}

// advance gives the run the outcomes that it waits for, and takes it to its next pause.
func (r *runner) advance(ctx context.Context, history circuits.History) error {
	if r.last != nil {
		for _, o := range r.last.awaited {
			o.known, o.one = true, history.Outcome(o.position)
		}
	}
	r.run.done = ctx.Done()
	reached, _ := r.next()
	if reached == nil {
		return ctx.Err()
	}
	r.last, r.pauses = reached, r.pauses+1
	if reached.awaited == nil {
		r.next() // lets the coroutine end
	}
	return nil
}

// stage is a circuit that waits for outcomes. It remembers the last ones that it was given, and what followed them.
type stage struct {
	program *Program
	runner  *runner
	pauses  int
	awaited []*outcome

	given    []bool
	followed *circuits.Circuit
}

func (p *Program) firstStage() *circuits.Circuit {
	r := p.newRunner()
	_ = r.advance(context.Background(), circuits.History{}) // it fails only with its context
	if r.last.err != nil {
		panic(syntax.Failure{Err: r.last.err})
	}
	return p.circuitAt(r)
}

func (p *Program) circuitAt(r *runner) *circuits.Circuit {
	circuit, side := r.last.circuit, *p.layout.Program
	circuit.Program, side.Final = &side, r.last.final
	if err := r.last.err; err != nil {
		side.Next = func(context.Context, circuits.History) (*circuits.Circuit, error) { return nil, err }
	} else if r.last.awaited != nil {
		side.Next = (&stage{program: p, runner: r, pauses: r.pauses, awaited: r.last.awaited}).next
	}
	return &circuit
}

func (s *stage) next(ctx context.Context, history circuits.History) (*circuits.Circuit, error) {
	s.program.running.Lock()
	defer s.program.running.Unlock()
	given := make([]bool, len(s.awaited))
	for i, o := range s.awaited {
		given[i] = history.Outcome(o.position)
	}
	if s.followed != nil && slices.Equal(given, s.given) {
		return s.followed, nil
	}
	r := s.runner
	s.runner = nil // whatever happens, it will have had these outcomes
	if r == nil {
		r = s.program.newRunner()
	}
	for r.pauses <= s.pauses {
		if err := r.advance(ctx, history); err != nil {
			return nil, err
		}
	}
	s.given, s.followed = given, s.program.circuitAt(r)
	return s.followed, nil
}
