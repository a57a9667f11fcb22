package debug

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

// trip is one motion under way. It goes from one place where something could
// fire to the next, and takes each stretch between them by shortcuts.
type trip struct {
	*Session
	ctx        context.Context
	origin, to int64
	direction  int64
	// held says of each condition whether it holds at the current position.
	held map[int]bool
}

// travel moves toward a position, and says what stopped it.
func (s *Session) travel(ctx context.Context, to int64) (Stop, error) {
	t := trip{Session: s, ctx: ctx, origin: s.Position(), to: to, direction: min(max(to-s.Position(), -1), 1), held: map[int]bool{}}
	if _, err := t.turned(); err != nil {
		return Stop{}, err
	}
	for s.Position() != to {
		place, marks, err := t.nextPlace()
		if err != nil {
			return Stop{}, err
		}
		if stop, err := t.watchConditions(place); stop.Reason != Arrived || err != nil {
			return stop, err
		}
		for _, mark := range marks {
			if stop := t.fire(mark); stop.Reason != Arrived {
				return stop, nil
			}
		}
	}
	return Stop{}, nil
}

// mark is a breakpoint or an assertion at a node of the circuit.
type mark struct {
	breakpoint *Breakpoint
	assertion  *assertion
	path       []circuits.Frame
}

// nextPlace returns the next position with marks, or else the destination.
func (t *trip) nextPlace() (place int64, marks []mark, err error) {
	place = t.to
	look := func(m mark, from, to int64, atEnd bool, match func([]circuits.Frame) bool) {
		frame, found, findErr := t.circuit.Find(t.ctx, circuits.Search{From: from, To: to, AtEnd: atEnd, Match: match})
		if err = errors.Join(err, findErr); !found {
			return
		}
		at := frame.Start
		if atEnd {
			at = frame.End()
		}
		if at != place {
			place, marks = at, nil
		}
		m.path = t.pathTo(frame)
		marks = append(marks, m)
	}
	from := t.Position() + t.direction
	ahead := func(position int64) bool { return position >= min(from, place) && position <= max(from, place) }
	for i := range t.breakpoints {
		switch b := &t.breakpoints[i]; {
		case b.Disabled || b.Trigger == OnCondition:
		case b.Trigger != OnGate:
			look(mark{breakpoint: b}, from, place, b.Trigger == OnLeave, b.Marks)
		case ahead(b.Number - 1):
			look(mark{breakpoint: b}, b.Number-1, b.Number-1, false, b.Marks)
		}
	}
	for _, a := range t.assertions {
		if a.After == "" {
			look(mark{assertion: a}, from, place, true, a.marks)
		} else if ahead(a.position) {
			look(mark{assertion: a}, a.position, a.position, true, func([]circuits.Frame) bool { return true })
		}
	}
	return place, marks, err
}

// pathTo returns the call stack of a frame that a search has found.
func (t *trip) pathTo(frame circuits.Frame) (path []circuits.Frame) {
	// A search for one position cannot fail, and the context is checked again soon.
	_, _, _ = t.circuit.Find(t.ctx, circuits.Search{From: frame.Start, To: frame.Start, Match: func(candidate []circuits.Frame) bool {
		last := candidate[len(candidate)-1]
		if last.Gates() == frame.Gates() && last.Info() == frame.Info() && last.IsGate() == frame.IsGate() {
			path = slices.Clone(candidate)
		}
		return path != nil
	}})
	return path
}

// fire counts a hit or checks an assertion, and returns the stop if there is one.
// Inside a conditional block that does not run, nothing fires.
func (t *trip) fire(m mark) Stop {
	if m.assertion != nil {
		if m.assertion.After == "" && !t.simulator.Runs(m.path) {
			return Stop{}
		}
		if verdict := t.judge(m.assertion); !verdict.Passed {
			return Stop{Reason: Failed, Verdict: verdict, depth: t.outermostAt(t.Position())}
		}
		return Stop{}
	}
	if len(m.path) > 0 && !t.simulator.Runs(m.path[:len(m.path)-1]) {
		return Stop{}
	}
	b := m.breakpoint
	if b.Hits++; b.Ignore > 0 {
		b.Ignore--
		return Stop{}
	}
	stop := Stop{Reason: Hit, Breakpoint: *b, depth: len(m.path) - 1}
	switch b.Trigger {
	case OnLeave:
		stop.depth = t.outermostAt(t.Position())
	case OnCondition:
		stop.depth = leaf
	}
	return stop
}

// turned evaluates the conditions, and returns those that changed as they do
// when a gate makes them true: to true going forward, and to false going back.
func (t *trip) turned() (turned []*Breakpoint, err error) {
	for i := range t.breakpoints {
		b := &t.breakpoints[i]
		if b.Disabled || b.Trigger != OnCondition {
			continue
		}
		value, err := b.condition.Eval(t.world())
		if err != nil {
			return nil, err
		}
		if value.True() != t.held[b.ID] && value.True() == (t.direction > 0) {
			turned = append(turned, b)
		}
		t.held[b.ID] = value.True()
	}
	return turned, nil
}

// watchConditions moves to a place, and evaluates the conditions across each
// gate on the way that could change one.
func (t *trip) watchConditions(place int64) (Stop, error) {
	feels := func(gate circuits.Gate) bool {
		return slices.ContainsFunc(t.breakpoints, func(b Breakpoint) bool { return !b.Disabled && b.condition != nil && b.condition.Feels(gate) })
	}
	for len(t.held) > 0 {
		gate, found, err := t.nextFelt(t.ctx, place, t.direction, feels)
		if err != nil || !found {
			return Stop{}, errors.Join(err, t.seek(t.ctx, place))
		}
		beyond := max(t.direction, 0) + gate.Start
		if err := t.seek(t.ctx, beyond); err != nil {
			return Stop{}, err
		}
		turned, err := t.turned()
		if err != nil {
			return Stop{}, err
		}
		for _, b := range turned {
			if gate.End() == t.origin {
				break // leaving the place where it fired
			}
			if stop := t.fire(mark{breakpoint: b}); stop.Reason != Arrived {
				return stop, t.seek(t.ctx, gate.End())
			}
		}
		if beyond < place && t.direction < 0 { // it looked behind the gate that ends at the place
			err := t.seek(t.ctx, place)
			_, evalErr := t.turned()
			return Stop{}, errors.Join(err, evalErr)
		}
	}
	return Stop{}, t.seek(t.ctx, place)
}

// nextFelt returns the next gate in a direction that ends no farther than a
// place, and that feels accepts.
func (s *Session) nextFelt(ctx context.Context, place, direction int64, feels func(circuits.Gate) bool) (circuits.Frame, bool, error) {
	from := s.Position() + max(direction, 0)
	if (place-from)*direction < 0 {
		return circuits.Frame{}, false, nil
	}
	return s.circuit.Find(ctx, circuits.Search{From: from, To: place, AtEnd: true, Match: func(path []circuits.Frame) bool {
		last := path[len(path)-1]
		return last.IsGate() && feels(last.Gate())
	}})
}

// Until moves to the first position from the cursor on at which an expression
// is true. Breakpoints do not stop it.
func (s *Session) Until(ctx context.Context, text string) error {
	test, err := expression.CompileTest(text, s.circuit, s.State())
	if err != nil {
		return err
	}
	s.stop, s.depth = Stop{}, leaf
	for {
		if value, err := test.Eval(s.world()); err != nil || value.True() {
			return err
		}
		gate, found, err := s.nextFelt(ctx, s.circuit.Gates(), 1, test.Feels)
		if err != nil {
			return err
		} else if !found {
			return errors.Join(s.seek(ctx, s.circuit.Gates()), fmt.Errorf("%s is never true, up to the end of the circuit", test.Text))
		}
		if err := s.seek(ctx, gate.End()); err != nil {
			return err
		}
	}
}
