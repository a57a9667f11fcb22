package debug

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

// traversal is one motion under way. It goes from one place where something could
// stop it to the next, and takes each stretch between them by shortcuts.
type traversal struct {
	*Session
	ctx        context.Context
	origin, to int64
	direction  int64
	// endless says that the motion may be meant to go farther than this run will.
	endless bool
	// held says of each condition, by its breakpoint's ID, whether it holds at the current position.
	held map[int]bool
}

// travel moves toward a position, and says what stopped it.
func (s *Session) travel(ctx context.Context, to int64) (Stop, error) {
	t := traversal{Session: s, ctx: ctx, origin: s.Position(), to: to, direction: s.directionTo(to), held: map[int]bool{}}
	t.endless = s.opened.Unfinished() || to == circuits.End
	if _, err := t.triggeredConditions(); err != nil {
		return Stop{}, err
	}
	for s.Position() != t.destination() {
		stop, err := t.advance()
		if stop.Reason != Arrived || err != nil {
			return stop, err
		}
	}
	return Stop{}, nil
}

// destination returns where the motion ends, which is no farther than the run does.
func (t *traversal) destination() int64 {
	if t.endless {
		return min(t.to, t.Circuit().Last())
	}
	return t.to
}

// directionTo returns 1, −1 or 0.
func (s *Session) directionTo(position int64) int64 { return min(max(position-s.Position(), -1), 1) }

// advance moves to the next place. Where an assertion fails at a breakpoint, the stop is the assertion's.
func (t *traversal) advance() (Stop, error) {
	known := t.Circuit()
	sites, stop, err := t.reachNextPlace()
	if here := t.Position(); err == nil && here == known.Gates() && t.Circuit() != known {
		_, sites, err = t.nextPlace(here, here) // only now is it known what starts and ends here
	}
	if err != nil {
		return Stop{}, err
	}
	for i := 0; i < len(sites) && stop.Reason == Arrived; i++ {
		stop = t.fire(sites[i])
	}
	failure, err := t.failureHere(t.ctx)
	if failure.Reason == Failed {
		return failure, err
	}
	return stop, err
}

func (t *traversal) reachNextPlace() ([]site, Stop, error) {
	here, known := t.Position(), t.Circuit()
	if t.direction > 0 && here == known.Gates() && known.Unfinished() { // the program has failed here, or was interrupted
		return nil, Stop{}, t.simulator.Extend(t.ctx)
	}
	to := t.destination()
	if known.Unfinished() {
		to = min(to, known.Gates())
	}
	place, sites, err := t.nextPlace(here+t.direction, to)
	if err != nil {
		return nil, Stop{}, err
	}
	stop, err := t.seekUnderConditions(place)
	return sites, stop, err
}

// site is a breakpoint at a node of the circuit. A condition has no node.
type site struct {
	breakpoint *Breakpoint
	path       []circuits.Frame
}

// nextPlace returns the first position with breakpoints or assertions from one position to another, or else the latter.
func (t *traversal) nextPlace(from, to int64) (place int64, sites []site, err error) {
	place = to
	for i := range t.breakpoints {
		b := &t.breakpoints[i]
		search := circuits.Search{From: from, To: place, AtEnd: b.Trigger == OnLeave, Match: b.Marks}
		if b.Disabled || b.Trigger == OnCondition || b.Trigger == OnGate && !between(b.Number-1, from, place) {
			continue
		}
		if b.Trigger == OnGate {
			search.From, search.To = b.Number-1, b.Number-1
		}
		frame, found, err := t.Circuit().Find(t.ctx, search)
		if err != nil {
			return 0, nil, err
		}
		if !found {
			continue
		}
		at := frame.Start
		if search.AtEnd {
			at = frame.End()
		}
		if at != place {
			place, sites = at, nil
		}
		sites = append(sites, site{b, t.pathTo(frame)})
	}
	nearest, err := t.nearestAssertion(t.ctx, from, place)
	if nearest != place {
		return nearest, nil, err
	}
	return place, sites, err
}

// pathTo returns the call stack of a frame that a search has found.
func (t *traversal) pathTo(frame circuits.Frame) (path []circuits.Frame) {
	isFrame := func(candidate []circuits.Frame) bool {
		last := candidate[len(candidate)-1]
		if last.Gates() == frame.Gates() && last.Info() == frame.Info() && last.IsGate() == frame.IsGate() {
			path = slices.Clone(candidate)
		}
		return path != nil
	}
	// A search for one position cannot fail, and the context is checked again soon.
	_, _, _ = t.Circuit().Find(t.ctx, circuits.Search{From: frame.Start, To: frame.Start, Match: isFrame})
	return path
}

// fire counts a hit, and returns the stop if there is one. Inside a conditional
// block that does not run, nothing fires.
func (t *traversal) fire(at site) Stop {
	if len(at.path) > 0 && !t.simulator.Runs(at.path[:len(at.path)-1]) {
		return Stop{}
	}
	b := at.breakpoint
	b.Hits++
	if b.Ignore > 0 {
		b.Ignore--
		return Stop{}
	}
	stop := Stop{Reason: Hit, Breakpoint: *b, depth: len(at.path) - 1}
	switch b.Trigger {
	case OnLeave:
		stop.depth = t.outermostAt(t.Position())
	case OnCondition:
		stop.depth = leaf
	}
	return stop
}

// holds evaluates a condition at the cursor. One that has no value there is
// not true, and the motion's stop will say so.
func (s *Session) holds(ctx context.Context, condition *expression.Expression) (bool, error) {
	world := s.world()
	world.State = world.State.Within(ctx)
	value, err := condition.Eval(world)
	if errors.Is(err, expression.ErrOutOfScope) {
		return false, nil
	}
	if !errors.Is(err, expression.ErrNoValue) {
		return value.True(), err
	}
	if s.warning == "" {
		s.warning = fmt.Sprintf("%s counts as not true at position %d, since %v", condition.Text, s.Position(), err)
	}
	return false, nil
}

// triggeredConditions evaluates the conditions, and returns those that changed as
// they do when a gate makes them true: to true going forward, and to false going back.
func (t *traversal) triggeredConditions() (triggered []*Breakpoint, err error) {
	for i := range t.breakpoints {
		b := &t.breakpoints[i]
		if b.Disabled || b.Trigger != OnCondition {
			continue
		}
		holds, err := t.holds(t.ctx, b.condition)
		if err != nil {
			return nil, err
		}
		forward := t.direction > 0
		if holds != t.held[b.ID] && holds == forward {
			triggered = append(triggered, b)
		}
		t.held[b.ID] = holds
	}
	return triggered, nil
}

func (t *traversal) affectsConditions(gate circuits.Gate) bool {
	return slices.ContainsFunc(t.breakpoints, func(b Breakpoint) bool {
		return !b.Disabled && b.Trigger == OnCondition && b.condition.DependsOn(gate)
	})
}

// seekUnderConditions moves to a place, and evaluates the conditions across each
// gate on the way that could change one.
func (t *traversal) seekUnderConditions(place int64) (Stop, error) {
	for len(t.held) > 0 {
		gate, found, err := t.nextGate(t.ctx, place, t.direction, t.affectsConditions)
		if err != nil {
			return Stop{}, err
		}
		if !found {
			break
		}
		stop, err := t.cross(gate)
		if stop.Reason != Arrived || err != nil {
			return stop, err
		}
		// Going back, the gate that ends at the place is crossed too, to see whether it made a condition true.
		if t.direction < 0 && gate.End() == place {
			if err := t.seek(t.ctx, place); err != nil {
				return Stop{}, err
			}
			_, err := t.triggeredConditions()
			return Stop{}, err
		}
	}
	return Stop{}, t.seek(t.ctx, place)
}

// cross moves to the far side of a gate. If the gate makes a condition true, it stops at the gate's end.
func (t *traversal) cross(gate circuits.Frame) (Stop, error) {
	farSide := gate.End()
	if t.direction < 0 {
		farSide = gate.Start
	}
	if err := t.seek(t.ctx, farSide); err != nil {
		return Stop{}, err
	}
	triggered, err := t.triggeredConditions()
	if leaving := gate.End() == t.origin; err != nil || leaving {
		return Stop{}, err
	}
	for _, b := range triggered {
		if stop := t.fire(site{breakpoint: b}); stop.Reason != Arrived {
			return stop, t.seek(t.ctx, gate.End())
		}
	}
	return Stop{}, nil
}

// nextGate returns the next gate in a direction that matches, and ends no farther than a place.
func (s *Session) nextGate(ctx context.Context, place, direction int64, match func(circuits.Gate) bool) (circuits.Frame, bool, error) {
	from := s.Position() + max(direction, 0)
	if (place-from)*direction < 0 {
		return circuits.Frame{}, false, nil
	}
	return s.Circuit().Find(ctx, circuits.Search{From: from, To: place, AtEnd: true, Match: func(path []circuits.Frame) bool {
		last := path[len(path)-1]
		return last.IsGate() && match(last.Gate())
	}})
}

// Until moves to the first position from the cursor on at which an expression
// is true. Breakpoints and assertions do not stop it.
func (s *Session) Until(ctx context.Context, text string) error {
	return s.until(ctx, text, func(ctx context.Context, to int64) (Stop, error) { return Stop{}, s.seek(ctx, to) })
}

// RunUntil is [Session.Until], unless a breakpoint or a failing assertion comes first.
func (s *Session) RunUntil(ctx context.Context, text string) error {
	return s.until(ctx, text, s.travel)
}

func (s *Session) until(ctx context.Context, text string, move func(context.Context, int64) (Stop, error)) error {
	test, err := expression.CompileTest(text, s.Circuit(), s.State())
	if err != nil {
		return err
	}
	s.stop, s.depth, s.warning = Stop{}, leaf, ""
	for {
		holds, err := s.holds(ctx, test)
		if holds || err != nil {
			return s.settle(Stop{}, leaf, err)
		}
		if s.Position() == s.Circuit().Last() {
			return s.neverTrue(test)
		}
		gate, found, err := s.nextGate(ctx, s.Circuit().Gates(), 1, test.DependsOn)
		if err != nil {
			return s.settle(Stop{}, leaf, err)
		}
		to := max(s.Circuit().Gates(), s.Position()+1) // past the known end only where the program fails there
		if found {
			to = gate.End()
		}
		stop, err := move(ctx, to)
		if stop.Reason != Arrived || err != nil {
			return s.settle(stop, leaf, err)
		}
	}
}

func (s *Session) neverTrue(test *expression.Expression) error {
	if s.warning != "" {
		return fmt.Errorf("%s is never true, up to the end of the circuit; %s", test.Text, s.warning)
	}
	return fmt.Errorf("%s is never true, up to the end of the circuit", test.Text)
}
