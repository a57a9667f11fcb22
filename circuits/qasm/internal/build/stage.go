package build

import (
	"context"
	"iter"
	"runtime"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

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
	if r.last.awaited != nil {
		p.rehearse(r.run.work)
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
