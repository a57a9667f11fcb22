package debug

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// impossible is the probability up to which an outcome does not count. It is the
// precision of a comparison, so that P(q == 1) == 1 leaves no history with q = 0.
const impossible = 1e-12

// historyWalk runs through one history: one outcome for each measurement and
// reset. It looks no farther ahead than the next measurement, since what comes
// after that may depend on the outcome.
type historyWalk struct {
	// until is the position at which the walk ends, unless the run does first.
	until int64
	// choose picks the outcome of the measurement that comes next, given each
	// one's probability. If it is nil, the seed does.
	choose func(chances []float64) (uint64, error)
	// judge, if set, is called once at each position that may have an assertion.
	judge func() error
	// enough, if set, is asked after each event whether to end the walk there.
	enough func() bool
}

// walkHistory walks on from the cursor.
func (s *Session) walkHistory(ctx context.Context, w historyWalk) error {
	for judged := int64(-1); judged < min(w.until, s.Circuit().Last()); {
		if judged == s.Circuit().Gates() {
			return s.simulator.Extend(ctx) // which gives the fault that the program has there
		}
		position, measurement, err := s.nextEvent(ctx, min(w.until, s.Circuit().Gates()), judged)
		if err == nil {
			err = s.simulator.Seek(ctx, position)
		}
		if err != nil {
			return err
		}
		if measurement != nil {
			err = s.passMeasurement(ctx, measurement, w.choose)
		} else if w.judge != nil {
			err = w.judge()
		}
		if err != nil || w.enough != nil && w.enough() {
			return err
		}
		if measurement == nil {
			judged = position
		}
	}
	return nil
}

// nextEvent returns the start and the call stack of the next measurement. If an
// assertion after the position judged comes first, or until does, it returns just that position.
func (s *Session) nextEvent(ctx context.Context, until, judged int64) (position int64, measurement []circuits.Frame, err error) {
	from := s.Position()
	if from == judged {
		if path := s.Circuit().Path(from); isMeasurement(path) {
			return from, path, nil
		}
		from++
	}
	for at := range s.assertionsAt {
		if at >= from {
			until = min(until, at)
		}
	}
	isEvent := func(path []circuits.Frame) bool {
		if isMeasurement(path) && path[len(path)-1].Start < until {
			measurement = slices.Clone(path)
		}
		return measurement != nil || s.markedBy(path) != nil
	}
	event, found, err := s.Circuit().Find(ctx, circuits.Search{From: from, To: until, Match: isEvent})
	if !found {
		return until, nil, err
	}
	return event.Start, measurement, err
}

// passMeasurement moves over the measurement that comes next, with the outcome that choose picks.
func (s *Session) passMeasurement(ctx context.Context, path []circuits.Frame, choose func([]float64) (uint64, error)) error {
	gate := path[len(path)-1]
	qubit := gate.Gate().Target
	exists := qubit >= 0 && qubit < s.Circuit().Qubits() // if not, the simulator says so
	if choose != nil && exists && s.simulator.Runs(path) {
		state := s.State().Within(ctx)
		chances := state.Marginal(circuits.Span{First: qubit, Size: 1})
		if err := state.Err(); err != nil {
			return err
		}
		outcome, err := choose(chances)
		if err != nil {
			return err
		}
		s.simulator.Choose(gate.End(), outcome)
	}
	return s.simulator.Seek(ctx, gate.End())
}

func isMeasurement(path []circuits.Frame) bool {
	last := path[len(path)-1]
	return last.IsGate() && !last.Gate().Unitary()
}

// lastAssertion returns the position after which no history has an assertion.
// It is all that a check knows of the circuit beyond the next measurement.
func (s *Session) lastAssertion(ctx context.Context) (int64, error) {
	if s.opened.Unfinished() {
		return circuits.End, nil
	}
	return s.nearestAssertion(ctx, s.Circuit().Gates(), 0)
}

// Follow starts afresh, and fixes the outcomes of the first measurements and
// resets, in the order that they happen. It leaves the cursor after the last of them.
func (s *Session) Follow(ctx context.Context, outcomes []uint64) error {
	if err := s.reset(ctx); err != nil || len(outcomes) == 0 {
		return err
	}
	if err := s.Steer(ctx, outcomes); err != nil {
		return errors.Join(err, s.reset(context.WithoutCancel(ctx)))
	}
	return nil
}

// Steer goes on through the next measurements and resets, gives them some outcomes, and stops after the last.
func (s *Session) Steer(ctx context.Context, outcomes []uint64) error {
	if len(outcomes) == 0 {
		return nil
	}
	s.forget()
	taken := 0
	err := s.walkHistory(ctx, historyWalk{
		until:  circuits.End,
		enough: func() bool { return taken == len(outcomes) },
		choose: func(chances []float64) (uint64, error) {
			outcome := outcomes[taken]
			taken++
			if outcome > 1 || chances[outcome] <= impossible {
				return 0, fmt.Errorf("measurement %d, which is gate %d, cannot give %d", taken, s.Position()+1, outcome)
			}
			return outcome, nil
		},
	})
	if err == nil && taken < len(outcomes) {
		err = fmt.Errorf("there are %d outcomes, and that history has %d measurements before the closing ones", len(outcomes), taken)
	}
	return err
}

// Measurements returns the collapses that led to the cursor, in order.
func (s *Session) Measurements() []sim.Measurement { return slices.Clone(s.simulator.Measurements()) }

// Verify runs from the start as far as there are assertions, in the one history
// that the seed gives; [Session.Check] follows them all. It returns a verdict for
// each, in the order they were added: the first failure of one that is checked at several places.
func (s *Session) Verify(ctx context.Context) ([]Verdict, error) {
	last, err := s.lastAssertion(ctx)
	if err == nil {
		err = s.Goto(ctx, 0)
	}
	if err != nil {
		return nil, err
	}
	verdicts := make([]Verdict, len(s.assertions))
	for i, a := range s.assertions {
		verdicts[i].Assertion = a.Assertion
	}
	err = s.walkHistory(ctx, historyWalk{until: last, judge: func() error {
		due, err := s.judgeHere(ctx)
		for _, index := range due {
			if !verdicts[index].failed() {
				verdicts[index] = s.assertions[index].Verdict
			}
		}
		return err
	}})
	if err != nil {
		return nil, err
	}
	return verdicts, s.Goto(ctx, last)
}
