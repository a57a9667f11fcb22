package sim

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"

	"github.com/Qtui/qtui/sim/internal/engine"
)

// isFarInGates reports whether a position lies in another turn of Q than this one, and this one is under way.
// Its gates would have to be finished first, which for a large A takes longer than shortcuts from the start.
func (s *Simulator) isFarInGates(position int64) bool {
	const worthwhile = 10_000
	if len(s.prepared) == 0 || len(s.measurements) > 0 {
		return false
	}
	for _, frame := range s.Circuit().Path(s.Position()) {
		if q := frame.Amplification(); q != nil && s.prepared[q] != nil {
			inside, left := position >= frame.Start && position <= frame.End(), frame.End()-s.Position()
			if position < frame.Start {
				left = s.Position() - frame.Start
			}
			return !inside && s.Position() > frame.Start && left > max(q.Prepare.Gates(), worthwhile)
		}
	}
	return false
}

// travel reaches a position, from this one or afresh from the start. That is the way back across a measurement,
// which has no inverse, and it needs no saved state: each measurement on the way has the outcome it had before.
// It is also how a state passes from one engine to another.
func (s *Simulator) travel(ctx context.Context, position int64, afresh bool) error {
	asked := s.askedUpTo(position)
	if afresh {
		s.restart()
	}
	for {
		alreadyMade := len(s.askedUpTo(position))
		err := s.walkThrough(ctx, asked[alreadyMade:], position)
		if errors.Is(err, ErrMemory) && position < s.Position() { // undoing a gate can take more room than it took to get here
			s.restart()
			continue
		}
		outgrown := errors.Is(err, engine.ErrCostly) || errors.Is(err, ErrMemory)
		if !outgrown || len(s.choice.candidates) == 1 {
			return err
		}
		before := s.choice.current
		s.choice.setBack(err, s.Position())
		if largest := s.State().Within(ctx).Top(1); len(largest) > 0 {
			s.choice.learn(1 / largest[0].P()) // it takes at least that many to add up to 1
		}
		if !s.choice.pick() {
			return s.giveUp(ctx, asked, position)
		}
		if s.choice.current != before {
			s.changeEngine()
		}
	}
}

// giveUp goes as far toward a position as any engine could, and says why that one could go no farther.
func (s *Simulator) giveUp(ctx context.Context, asked []Measurement, position int64) error {
	farthest := s.choice.farthest()
	if farthest != s.choice.current && farthest.reached > s.Position() {
		s.choice.current, s.choice.limit = farthest, 0
		s.changeEngine()
		reached := min(farthest.reached, position)
		asked = slices.DeleteFunc(asked, func(m Measurement) bool { return m.Position > reached })
		if err := s.walkThrough(ctx, asked, reached); err != nil || reached == position {
			return err
		}
	}
	return s.choice.current.failure
}

func (s *Simulator) changeEngine() {
	large := s.Bytes() > 16<<20
	s.engine, s.spare = nil, nil
	clear(s.prepared)
	if large {
		debug.FreeOSMemory()
	}
	s.engine = s.choice.current.New(s.first)
	s.rewind()
}

func (s *Simulator) restart() {
	s.engine.Reset()
	s.rewind()
}

// rewind puts all but the state back to the start.
func (s *Simulator) rewind() {
	s.position.Store(0)
	s.circuit.Store(s.first)
	s.measurements = nil
	clear(s.bits)
}

// askedUpTo returns the measurements by [Simulator.Measure] that stand at a position.
func (s *Simulator) askedUpTo(position int64) (asked []Measurement) {
	if s.asked == 0 {
		return nil
	}
	for _, m := range s.measurements {
		if m.Asked && m.Position <= position {
			asked = append(asked, m)
		}
	}
	return asked
}

// walkThrough walks to a position, and makes some measurements again on the way.
func (s *Simulator) walkThrough(ctx context.Context, asked []Measurement, position int64) error {
	for _, m := range asked {
		if err := s.walkTo(ctx, m.Position); err != nil {
			return err
		}
		if err := s.collapse(ctx, m); err != nil {
			return err
		}
	}
	return s.walkTo(ctx, position)
}

func (s *Simulator) walkTo(ctx context.Context, position int64) error {
	from, gates := s.Position(), s.Circuit().Gates()
	if position >= from {
		return s.walkOn(ctx, position)
	}
	return (&walk{Simulator: s, ctx: ctx, direction: -1}).run(s.Circuit().Root.Inverse(), gates-from, gates-position)
}
