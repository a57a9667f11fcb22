package debug

import (
	"context"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

// Trigger is a kind of breakpoint.
type Trigger int

// The triggers.
const (
	// OnGate fires just before the gate with a Number, counted from 1.
	OnGate Trigger = iota
	// OnEnter and OnLeave fire where the operator named by Text starts, and ends.
	OnEnter
	OnLeave
	// OnTouch fires just before any gate that uses the register or qubit named by Text.
	OnTouch
	// OnCondition fires just after each gate that makes the expression in Text true.
	OnCondition
	// OnLine fires where the code of the source line with a Number starts.
	OnLine
)

// Breakpoint is a set of positions at which a motion stops. They are the same
// positions in both directions.
type Breakpoint struct {
	ID      int
	Trigger Trigger
	Number  int64
	Text    string

	Disabled bool
	// Hits counts how often it has fired, and Ignore how many more times it is to fire without stopping.
	Hits, Ignore int

	operator  pattern
	touched   circuits.Span
	condition *expression.Expression
}

// String says where the breakpoint fires.
func (b Breakpoint) String() string {
	switch b.Trigger {
	case OnGate:
		return fmt.Sprintf("at gate %d", b.Number)
	case OnLine:
		return fmt.Sprintf("at line %d", b.Number)
	case OnEnter:
		return "on entering " + b.Text
	case OnLeave:
		return "on leaving " + b.Text
	case OnTouch:
		return "on touching " + b.Text
	}
	return "when " + b.Text
}

// Marks reports whether the breakpoint belongs to the last node of a call stack.
func (b Breakpoint) Marks(path []circuits.Frame) bool {
	switch frame := path[len(path)-1]; b.Trigger {
	case OnGate:
		return frame.IsGate() && frame.End() == b.Number
	case OnEnter, OnLeave:
		return b.operator.matches(path)
	case OnLine:
		line := int(b.Number)
		return frame.Info().Line == line && (len(path) == 1 || path[len(path)-2].Info().Line != line)
	case OnTouch:
		return frame.IsGate() && slices.ContainsFunc(frame.Gate().Qubits(), b.touched.Contains)
	}
	return false
}

// Break adds a breakpoint, given its trigger and its number or text, and returns it.
func (s *Session) Break(ctx context.Context, b Breakpoint) (Breakpoint, error) {
	if err := s.bind(ctx, &b); err != nil {
		return Breakpoint{}, err
	}
	s.lastID++
	b.ID = s.lastID
	s.breakpoints = append(s.breakpoints, b)
	return b, nil
}

// bind looks up what a breakpoint names in this session's circuit.
func (s *Session) bind(ctx context.Context, b *Breakpoint) (err error) {
	switch b.Trigger {
	case OnGate:
		if b.Number < 1 || b.Number > s.opened.Last() {
			err = fmt.Errorf("there is no gate %d: gates run from 1 to %d", b.Number, s.Circuit().Gates())
		}
	case OnEnter, OnLeave:
		b.operator, _, err = resolve(ctx, s.opened, b.Text)
	case OnTouch:
		var register circuits.Register
		register, err = FindRegister(s.Circuit(), b.Text)
		b.touched = register.Span
	case OnCondition:
		b.condition, err = expression.CompileTest(b.Text, s.Circuit(), s.State())
		if err == nil {
			err = s.roomFor(b.condition)
		}
	case OnLine:
		err = s.requireLine(ctx, *b)
	default:
		err = fmt.Errorf("there is no trigger %d", b.Trigger)
	}
	return err
}

// requireLine returns an error unless a breakpoint's line can have a gate, in some history.
func (s *Session) requireLine(ctx context.Context, b Breakpoint) error {
	c := s.opened
	if c.Unfinished() && b.Number > 0 && slices.Contains(c.Program.Lines, int(b.Number)) {
		return nil
	}
	_, found, err := c.Find(ctx, circuits.Search{To: c.Gates(), Match: b.Marks})
	if err == nil && (!found || b.Number < 1) {
		return fmt.Errorf("no gate that runs comes from line %d", b.Number)
	}
	return err
}

// ConditionHolds reports whether one of the session's breakpoints has a condition
// that is true at the cursor. Like the breakpoint, it pays no heed to [Session.Given].
func (s *Session) ConditionHolds(b Breakpoint) bool {
	if b.condition == nil {
		return false
	}
	value, err := b.condition.Eval(s.world())
	return err == nil && value.True()
}

// Toggle removes the breakpoints that are just like b. If there are none it adds b.
func (s *Session) Toggle(ctx context.Context, b Breakpoint) (_ Breakpoint, added bool, err error) {
	alike := func(other Breakpoint) bool { return other.String() == b.String() }
	if i := slices.IndexFunc(s.breakpoints, alike); i >= 0 {
		b = s.breakpoints[i]
		s.breakpoints = slices.DeleteFunc(s.breakpoints, alike)
		return b, false, nil
	}
	b, err = s.Break(ctx, b)
	return b, err == nil, err
}

// On returns a breakpoint for a node: on that very gate, or on every operator of that name.
func On(frame circuits.Frame) Breakpoint {
	if frame.IsGate() {
		return Breakpoint{Trigger: OnGate, Number: frame.End()}
	}
	return Breakpoint{Trigger: OnEnter, Text: Name(frame.Node)}
}

// Breakpoint returns the breakpoint with an ID, so that it can be disabled or
// told to ignore some hits. It is valid until one is added or deleted.
func (s *Session) Breakpoint(id int) (*Breakpoint, error) {
	if i := slices.IndexFunc(s.breakpoints, func(b Breakpoint) bool { return b.ID == id }); i >= 0 {
		return &s.breakpoints[i], nil
	}
	return nil, fmt.Errorf("there is no breakpoint %d", id)
}

// Breakpoints returns a copy of the breakpoints.
func (s *Session) Breakpoints() []Breakpoint { return slices.Clone(s.breakpoints) }

// Delete removes the breakpoints with the given IDs, or all if none is given.
func (s *Session) Delete(ids ...int) error {
	for _, id := range ids {
		if _, err := s.Breakpoint(id); err != nil {
			return err
		}
	}
	s.breakpoints = slices.DeleteFunc(s.breakpoints, func(b Breakpoint) bool { return len(ids) == 0 || slices.Contains(ids, b.ID) })
	return nil
}
