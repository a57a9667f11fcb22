package debug

import (
	"context"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// Trigger is a kind of breakpoint.
type Trigger int

// The triggers.
const (
	// OnGate fires just before one gate.
	OnGate Trigger = iota
	// OnEnter fires where an operator starts.
	OnEnter
)

// Breakpoint is a set of positions at which a motion stops. They are the same
// positions in both directions.
type Breakpoint struct {
	ID      int
	Trigger Trigger
	// Gate is the number of the gate for OnGate, counted from 1.
	Gate int64
	// Text is the operator's name or path.
	Text string
	Hits int

	operator pattern
}

// String says where the breakpoint fires.
func (b Breakpoint) String() string {
	if b.Trigger == OnGate {
		return fmt.Sprintf("at gate %d", b.Gate)
	}
	return "on entering " + b.Text
}

// Marks reports whether the breakpoint belongs to the last node of a call stack.
func (b Breakpoint) Marks(path []circuits.Frame) bool {
	if frame := path[len(path)-1]; b.Trigger == OnGate {
		return frame.IsGate() && frame.End() == b.Gate
	}
	return b.operator.matches(path)
}

// Break adds a breakpoint with the given trigger and gate or text, and returns it.
func (s *Session) Break(ctx context.Context, b Breakpoint) (_ Breakpoint, err error) {
	switch b.Trigger {
	case OnGate:
		if b.Gate < 1 || b.Gate > s.circuit.Gates() {
			err = fmt.Errorf("there is no gate %d: gates run from 1 to %d", b.Gate, s.circuit.Gates())
		}
	case OnEnter:
		b.operator, _, err = resolve(ctx, s.circuit, b.Text)
	}
	if err != nil {
		return Breakpoint{}, err
	}
	s.lastID++
	b.ID = s.lastID
	s.breakpoints = append(s.breakpoints, b)
	return b, nil
}

// Toggle removes the breakpoints on the last node of a call stack. If there
// are none it adds one: on that very gate, or on every operator of that name.
func (s *Session) Toggle(ctx context.Context, path []circuits.Frame) (b Breakpoint, added bool, err error) {
	marks := func(b Breakpoint) bool { return b.Marks(path) }
	if i := slices.IndexFunc(s.breakpoints, marks); i >= 0 {
		b = s.breakpoints[i]
		s.breakpoints = slices.DeleteFunc(s.breakpoints, marks)
		return b, false, nil
	}
	frame := path[len(path)-1]
	b = Breakpoint{Trigger: OnEnter, Text: Name(frame.Node)}
	if frame.IsGate() {
		b = Breakpoint{Trigger: OnGate, Gate: frame.End()}
	}
	b, err = s.Break(ctx, b)
	return b, err == nil, err
}

// hit is a breakpoint that fires, and the operator to highlight for it.
type hit struct {
	Breakpoint
	position int64
	depth    int
}

// run moves toward a position, and returns the breakpoint that stopped it, if any.
func (s *Session) run(ctx context.Context, position int64) (*hit, error) {
	var nearest *hit
	for _, b := range s.breakpoints {
		next, err := s.nextHit(ctx, b, position)
		if err != nil {
			return nil, err
		}
		if next != nil && (nearest == nil || next.position != position) {
			nearest, position = next, next.position
		}
	}
	if err := s.simulator.Seek(ctx, position); err != nil || nearest == nil {
		return nil, err
	}
	i := slices.IndexFunc(s.breakpoints, func(b Breakpoint) bool { return b.ID == nearest.ID })
	s.breakpoints[i].Hits++
	nearest.Breakpoint = s.breakpoints[i]
	return nearest, nil
}

// nextHit returns where b first fires on the way to a position. It needs no
// state, so the way there can be taken by shortcuts.
func (s *Session) nextHit(ctx context.Context, b Breakpoint, to int64) (*hit, error) {
	here := s.Position()
	if to == here {
		return nil, nil
	}
	from := here + min(max(to-here, -1), 1)
	if b.Trigger == OnGate {
		if position := b.Gate - 1; position >= min(from, to) && position <= max(from, to) {
			return &hit{b, position, leaf}, nil
		}
		return nil, nil
	}
	frame, found, err := s.circuit.Find(ctx, circuits.Search{From: from, To: to, Match: b.Marks})
	if !found || err != nil {
		return nil, err
	}
	path := s.circuit.Path(frame.Start)
	for depth := 1; depth < len(path); depth++ {
		if path[depth].Start == frame.Start && b.Marks(path[:depth+1]) {
			return &hit{b, frame.Start, depth}, nil
		}
	}
	return &hit{b, frame.Start, s.outermostAt(frame.Start)}, nil
}
