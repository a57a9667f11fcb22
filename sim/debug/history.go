package debug

import (
	"context"
	"errors"
	"fmt"

	"github.com/Qtui/qtui/circuits"
)

// impossible is the probability up to which an outcome does not count. It is the
// precision of a comparison, so that P(q == 1) == 1 leaves no history with q = 0.
const impossible = 1e-12

// historyWalk runs through one history: one outcome for each measurement and
// reset. It looks no farther ahead than the next measurement, since what comes
// after that may depend on the outcome.
type historyWalk struct {
	// until is the position at which the walk ends.
	until int64
	// choose picks the outcome of the measurement that comes next, given each
	// one's probability. If it is nil, the seed does.
	choose func(chances []float64) (uint64, error)
	// visit is called at each position that may have an assertion, and reports whether to go on.
	visit func() (bool, error)
}

// walkHistory walks on from the cursor.
func (s *Session) walkHistory(ctx context.Context, w historyWalk) error {
	for {
		goOn, err := w.visit()
		if err != nil || !goOn || s.Position() >= w.until {
			return err
		}
		next, err := s.nextEvent(ctx, w)
		if err != nil {
			return err
		}
		if err := s.simulator.Seek(ctx, next); err != nil {
			return err
		}
	}
}

// nextEvent returns the next position that has an assertion or a measurement
// beside it. If a measurement comes right now, it first has its outcome chosen.
func (s *Session) nextEvent(ctx context.Context, w historyWalk) (int64, error) {
	here := s.Position()
	if path := s.circuit.Path(here); isMeasurement(path) {
		if w.choose == nil || !s.simulator.Runs(path) {
			return here + 1, nil
		}
		qubit := circuits.Span{First: path[len(path)-1].Gate().Target, Size: 1}
		if qubit.First < 0 || qubit.First >= s.circuit.Qubits() {
			return here + 1, nil // for the simulator to refuse
		}
		outcome, err := w.choose(s.State().Marginal(qubit))
		s.simulator.Choose(here+1, outcome)
		return here + 1, err
	}
	limit := w.until
	for position := range s.assertionsAt {
		if position > here {
			limit = min(limit, position)
		}
	}
	isEvent := func(path []circuits.Frame) bool { return isMeasurement(path) || s.markedBy(path) != nil }
	event, found, err := s.circuit.Find(ctx, circuits.Search{From: here + 1, To: limit, Match: isEvent})
	if found {
		return event.Start, err
	}
	return limit, err
}

func isMeasurement(path []circuits.Frame) bool {
	last := path[len(path)-1]
	return last.IsGate() && !last.Gate().Unitary()
}

// lastAssertion returns the position after which no history has an assertion.
// It is all that a check knows of the circuit beyond the next measurement.
func (s *Session) lastAssertion(ctx context.Context) (int64, error) {
	return s.nearestAssertion(ctx, s.circuit.Gates(), 0)
}

// Follow starts afresh, and fixes the outcomes of the first measurements and
// resets, in the order that they happen. It leaves the cursor after the last of them.
func (s *Session) Follow(ctx context.Context, outcomes []uint64) error {
	if err := s.reset(ctx); err != nil {
		return err
	}
	taken := 0
	err := s.walkHistory(ctx, historyWalk{
		until: s.circuit.Gates(),
		visit: func() (bool, error) { return taken < len(outcomes), nil },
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
	if err != nil {
		return errors.Join(err, s.reset(context.WithoutCancel(ctx)))
	}
	return nil
}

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
	err = s.walkHistory(ctx, historyWalk{until: last, visit: func() (bool, error) {
		due, err := s.judgeHere(ctx)
		for _, index := range due {
			if !verdicts[index].failed() {
				verdicts[index] = s.assertions[index].Verdict
			}
		}
		return true, err
	}})
	if err != nil {
		return nil, err
	}
	return verdicts, s.Goto(ctx, last)
}
