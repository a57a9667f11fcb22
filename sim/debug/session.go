// Package debug is a circuit debugger without a screen.
//
// A [Session] has a cursor: a position, and a highlighted operator among those
// that hold the next gate. A [Motion] moves the cursor in either [Direction],
// and stops early at a [Breakpoint]. A [Snapshot] is an immutable summary of
// the session, which one goroutine may draw while another moves on.
package debug

import (
	"context"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

// Session is one circuit being debugged. Only [Session.Position] and
// [Session.Circuit] are safe to call while another method runs.
type Session struct {
	simulator *sim.Simulator
	// opened is the circuit as it was given, which is what all histories have in common.
	opened *circuits.Circuit
	// depth is the highlighted operator's index in the call stack.
	depth int
	stop  Stop
	// warning is the first that the motion under way has given.
	warning string
	seed    uint64

	breakpoints  []Breakpoint
	lastID       int
	expectations Expectations
	watches      []Watch
	// samples is how many more times the motion under way may read the watches.
	samples int
	given   *expression.Condition

	assertions []*assertion
	gauges     bool
	// These list indexes into assertions: by position those after an operator, and by line the others.
	// A line may have several, so those are also listed by their text, with an empty list for one that was refused.
	assertionsAt     map[int64][]int
	assertionsOnLine map[int][]int
	assertionsByText map[Assertion][]int

	// shown is the last snapshot, and before is the last at another position.
	shown, before *Snapshot
}

// New returns a session at the start of a circuit.
func New(circuit *circuits.Circuit, options sim.Options) (*Session, error) {
	simulator, err := sim.New(circuit, options)
	if err != nil {
		return nil, err
	}
	return &Session{
		simulator: simulator, opened: circuit, depth: 1, seed: options.Seed,
		assertionsAt: map[int64][]int{}, assertionsOnLine: map[int][]int{}, assertionsByText: map[Assertion][]int{},
	}, nil
}

// Circuit returns the circuit being debugged, as far as the outcomes so far have decided it.
func (s *Session) Circuit() *circuits.Circuit { return s.simulator.Circuit() }

// Position returns the number of gates applied.
func (s *Session) Position() int64 { return s.simulator.Position() }

// Direction is the way a motion goes.
type Direction int64

// The directions.
const (
	Forward  Direction = 1
	Backward Direction = -1
)

// Motion is how far to move. Backward, "the operator" is the one that ends at
// the cursor.
type Motion int

// The motions.
const (
	// Gate applies or undoes one gate.
	Gate Motion = iota
	// Into highlights the first part of the highlighted operator. Backward, it
	// undoes the operator's last part.
	Into
	// Over applies or undoes the whole operator.
	Over
	// Out goes to the end or start of the block around the operator.
	Out
	// Continue goes on to a breakpoint, or the circuit's end or start.
	Continue
)

// Stop is why the cursor is where it is.
type Stop struct {
	Reason Reason
	// Breakpoint is the one that was hit.
	Breakpoint Breakpoint
	// Verdict is that of the assertion that failed.
	Verdict Verdict
	// Warning says where a condition had no value on the way, if one did.
	Warning string

	// depth is that of the operator to highlight.
	depth int
}

// Stop returns why the last motion ended.
func (s *Session) Stop() Stop { return s.stop }

// Reason is a kind of [Stop].
type Reason int

// The reasons to stop.
const (
	// Arrived means that the motion went as far as it was meant to.
	Arrived Reason = iota
	// Hit means that a breakpoint fired.
	Hit
	// Failed means that an assertion failed.
	Failed
	// Interrupted means that the motion returned an error, or was cancelled.
	Interrupted
)

// Move makes a motion, unless a breakpoint or a failing assertion comes first.
// Just after [Session.Measure], a step back only undoes the measurement.
func (s *Session) Move(ctx context.Context, motion Motion, direction Direction) error {
	if direction == Backward && motion <= Over {
		if undone, err := s.simulator.Unmeasure(ctx); undone {
			s.stop = Stop{}
			s.forget()
			return err
		}
	}
	s.samples, s.warning = sampledTurns, ""
	defer func() { s.samples = 0 }()
	for origin := s.Position(); ; {
		known := s.Circuit()
		position, depth := s.destination(origin, motion, direction)
		stop, err := s.travel(ctx, position)
		// An operator that ended with the known circuit may go on in the longer one.
		mayGoOn := direction == Forward && s.Circuit() != known && position == known.Gates()
		if !mayGoOn || stop.Reason != Arrived || err != nil {
			return s.settle(stop, depth, err)
		}
	}
}

// Run moves to a position and highlights its gate, unless something stops it first.
func (s *Session) Run(ctx context.Context, position int64) error {
	s.samples, s.warning = sampledTurns, ""
	stop, err := s.travel(ctx, position)
	s.samples = 0
	return s.settle(stop, leaf, err)
}

// settle ends a motion that was meant to highlight some depth. It passes err on.
func (s *Session) settle(stop Stop, depth int, err error) error {
	switch {
	case err != nil:
		stop = Stop{Reason: Interrupted}
	case stop.Reason != Arrived:
		s.depth = max(stop.depth, 1)
	default:
		s.depth = depth
	}
	stop.Warning = s.warning
	s.stop = stop
	return err
}

// Goto moves to a position without regard to breakpoints, and highlights the
// largest operator that starts there. It checks the assertions at that position.
func (s *Session) Goto(ctx context.Context, position int64) error {
	err := s.simulator.Seek(ctx, position)
	s.stop, s.depth = Stop{}, s.outermostAt(s.Position())
	if err != nil {
		s.stop.Reason = Interrupted
		return err
	}
	s.stop, err = s.failureHere(ctx)
	return err
}

// Find moves to the next start of an operator, and goes round to the circuit's start if it must.
func (s *Session) Find(ctx context.Context, name string) error {
	return s.findNext(ctx, Breakpoint{Trigger: OnEnter, Text: name})
}

// FindLine is [Session.Find] for the code of a source line.
func (s *Session) FindLine(ctx context.Context, line int) error {
	return s.findNext(ctx, Breakpoint{Trigger: OnLine, Number: int64(line)})
}

func (s *Session) findNext(ctx context.Context, place Breakpoint) error {
	if err := s.bind(ctx, &place); err != nil {
		return err
	}
	next, err := s.findInRun(ctx, place.String(), func() (circuits.Frame, bool, error) {
		next, found, err := s.findOnward(ctx, circuits.Search{From: s.Position() + 1, Match: place.Marks})
		if found || err != nil {
			return next, found, err
		}
		return s.findOnward(ctx, circuits.Search{Match: place.Marks})
	})
	if err != nil {
		return err
	}
	err = s.Goto(ctx, next.Start)
	path := s.Circuit().Path(s.Position())
	for depth := range path {
		if path[depth].Start == next.Start && place.Marks(path[:depth+1]) {
			s.Highlight(depth)
		}
	}
	return err
}

// Adopt takes over the breakpoints, watches and condition of a session on an
// earlier version of the circuit. It returns what no longer fits, and is left out.
func (s *Session) Adopt(ctx context.Context, old *Session) (lost []string) {
	s.lastID = old.lastID
	for _, b := range old.breakpoints {
		if s.bind(ctx, &b) == nil {
			s.breakpoints = append(s.breakpoints, b)
		} else {
			lost = append(lost, "the breakpoint "+b.String())
		}
	}
	for _, w := range old.watches {
		if s.Watch(w.Text) != nil {
			lost = append(lost, "the watch "+w.Text)
		}
	}
	if old.given != nil && s.Given(old.given.Text) != nil {
		lost = append(lost, "the condition "+old.given.Text)
	}
	return lost
}

// Highlight highlights the operator at an index of the call stack.
func (s *Session) Highlight(depth int) { s.depth = max(depth, 1) }

// leaf is a depth beyond any call stack: it highlights the gate itself.
const leaf = 1 << 20

func (s *Session) destination(here int64, motion Motion, direction Direction) (position int64, depth int) {
	edge := max(int64(direction), 0) * s.Circuit().Last()
	path := s.Circuit().Path(here)
	depth = min(s.depth, len(path)-1)
	switch {
	case here == edge || motion == Continue:
		return edge, 1
	case motion == Gate || direction == Forward && here == s.Circuit().Gates():
		return here + int64(direction), leaf
	case direction == Backward:
		return s.destinationBehind(motion, path, depth)
	case motion == Into && !path[depth].IsGate():
		return here, depth + 1
	case motion == Out:
		depth = max(depth-1, 0)
	}
	position = path[depth].End()
	return position, min(depth, s.outermostAt(position))
}

func (s *Session) destinationBehind(motion Motion, path []circuits.Frame, depth int) (int64, int) {
	here := s.Position()
	if motion == Out {
		for depth = max(depth-1, 0); depth > 0 && path[depth].Start == here; {
			depth--
		}
		return path[depth].Start, max(depth, 1)
	}
	behind := s.Circuit().Path(here - 1)
	depth = max(min(depth, s.outermostAt(here)), 1)
	if motion == Into {
		depth++
	}
	depth = min(depth, len(behind)-1)
	return behind[depth].Start, depth
}

// outermostAt returns the depth of the largest operator that starts at a position.
func (s *Session) outermostAt(position int64) int {
	for depth, frame := range s.Circuit().Path(position) {
		if depth > 0 && frame.Start == position {
			return depth
		}
	}
	return 1
}

// Highlighted returns the call stack of the highlighted operator.
func (s *Session) Highlighted() []circuits.Frame {
	path := s.Circuit().Path(s.Position())
	return path[:min(s.depth+1, len(path))]
}

// Restart simulates afresh up to the circuit's entry. Breakpoints stay; forced
// outcomes, measurements by [Session.Measure] and verdicts are forgotten.
func (s *Session) Restart(ctx context.Context) error {
	if err := s.reset(ctx); err != nil {
		return err
	}
	return s.Goto(ctx, s.Circuit().Entry)
}

// reset returns to the start, as if nothing had run.
func (s *Session) reset(ctx context.Context) error {
	for i := range s.breakpoints {
		s.breakpoints[i].Hits = 0
	}
	for _, a := range s.assertions {
		a.Verdict = Verdict{Assertion: a.Assertion}
	}
	s.stop, s.depth = Stop{}, 1
	s.forget()
	return s.simulator.Reset(ctx)
}

// State returns a view of the state at the cursor.
func (s *Session) State() sim.State { return s.simulator.State() }

// Bytes returns the memory that the session's states hold.
func (s *Session) Bytes() int64 { return s.simulator.Bytes() }
