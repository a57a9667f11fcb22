package debug

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

const (
	// longestHistory bounds the samples that a watch keeps.
	longestHistory = 512
	// A jump samples the watches after each of its first sampledTurns turns of Q,
	// if the state is under sampledBytes, so that it leaves a wave and not two points.
	sampledTurns, sampledBytes = 64, 32 << 20
	// These bound the memory of the watches and conditions together, to some 20 MiB.
	mostKept, mostKeptParts = 1000, 50_000
)

var errTooMany = errors.New("there is room for 1,000 watches and conditions, of 50,000 numbers, names and operators in all; remove some")

// Reading is the value of an expression: a number, or 0 or 1 if IsTruth is set.
type Reading struct {
	Number  float64
	IsTruth bool
}

func (r Reading) String() string { return expression.Value(r).String() }

// Watch is an expression with its value at the cursor, and at the positions visited before.
type Watch struct {
	Text string
	Reading
	// Err says why there is no value here.
	Err error
	// History is in order of position.
	History []Sample

	compiled *expression.Expression
}

// Sample is a watch's value at a position.
type Sample struct {
	Position int64
	Number   float64
}

// Functions returns the names of the functions that expressions have.
func Functions() []string { return expression.Functions() }

func (s *Session) world() expression.World { return s.worldAt(nil) }

// worldAt returns what expressions see at a node that starts at the cursor, or for nil, at the next gate.
func (s *Session) worldAt(path []circuits.Frame) expression.World {
	variables := sync.OnceValue(func() []circuits.Variable { return s.simulator.VariablesAt(path) })
	return expression.World{State: s.State(), Bits: s.simulator.BitsAt(path), Variables: variables}
}

// viewed returns the state that the user looks at: the conditioned one, if there
// is a condition. If that cannot be had, it returns the whole state and why.
func (s *Session) viewed() (world expression.World, chance float64, err error) {
	world = s.world()
	if s.given == nil {
		return world, 1, nil
	}
	if err := s.given.Defined(world.State); err != nil {
		return world, 0, err
	}
	state, chance, err := s.simulator.Given(s.given.Qubits, s.given.Holds)
	if errors.Is(err, sim.ErrImpossible) {
		return world, 0, fmt.Errorf("the condition %s is impossible here: it %w", s.given.Text, err)
	} else if err != nil {
		return world, 0, err
	}
	world.State = state
	return world, chance, nil
}

// Given conditions snapshots and expressions on a test of registers, without
// collapsing the state. Breakpoints and assertions still see the whole state.
// An empty text ends the conditioning.
func (s *Session) Given(text string) error {
	var given *expression.Condition
	if text != "" {
		var err error
		given, err = expression.CompileCondition(text, s.Circuit(), s.State())
		if err != nil {
			return err
		}
	}
	s.given = given
	s.forget()
	return nil
}

// forget drops what was seen before, when the state has changed other than by moving.
func (s *Session) forget() {
	s.shown, s.before = nil, nil
	for i := range s.watches {
		s.watches[i].History = nil
	}
}

// Eval returns the value of an expression at the cursor.
func (s *Session) Eval(text string) (Reading, error) {
	compiled, err := expression.Compile(text, s.Circuit(), s.State())
	if err != nil {
		return Reading{}, err
	}
	world, _, err := s.viewed()
	if err != nil {
		return Reading{}, err
	}
	value, err := compiled.Eval(world)
	return Reading(value), err
}

// Watch adds an expression to those that each snapshot evaluates.
func (s *Session) Watch(text string) error {
	compiled, err := expression.Compile(text, s.Circuit(), s.State())
	if err == nil {
		err = s.roomFor(compiled)
	}
	if err == nil {
		s.watches = append(s.watches, Watch{Text: text, compiled: compiled})
	}
	return err
}

// roomFor returns an error if one more watch or condition would pass their limits.
func (s *Session) roomFor(added *expression.Expression) error {
	count, parts := len(s.watches)+1, added.Parts
	for _, w := range s.watches {
		parts += w.compiled.Parts
	}
	for _, b := range s.breakpoints {
		if b.condition != nil {
			count, parts = count+1, parts+b.condition.Parts
		}
	}
	if count > mostKept || parts > mostKeptParts {
		return errTooMany
	}
	return nil
}

// Unwatch removes the watch with a number, counted from 1, or all for 0.
func (s *Session) Unwatch(number int) error {
	switch {
	case number == 0:
		s.watches = nil
	case number < 0 || number > len(s.watches):
		return fmt.Errorf("there is no watch %d", number)
	default:
		s.watches = slices.Delete(s.watches, number-1, number)
	}
	return nil
}

// readWatches evaluates the watches, unless there is a reason that it cannot.
func (s *Session) readWatches(world expression.World, reason error) {
	for i := range s.watches {
		w := &s.watches[i]
		w.Err = reason
		if reason != nil {
			continue
		}
		var value expression.Value
		value, w.Err = w.compiled.Eval(world)
		if w.Err == nil {
			w.Reading, w.History = Reading(value), withSample(w.History, Sample{s.Position(), value.Number})
		}
	}
}

// withSample returns a new history, since snapshots share the old one. Where it
// is too long, the end farther from the sample is dropped.
func withSample(history []Sample, sample Sample) []Sample {
	i, found := slices.BinarySearchFunc(history, sample, func(a, b Sample) int { return cmp.Compare(a.Position, b.Position) })
	after := history[i:]
	if found {
		after = after[1:]
	}
	history = slices.Concat(history[:i], []Sample{sample}, after)
	if excess := len(history) - longestHistory; excess > 0 && 2*i > len(history) {
		return history[excess:]
	}
	return history[:min(len(history), longestHistory)]
}

// seek moves to a position, and while s.samples lasts, reads the watches after
// each amplification step on the way.
func (s *Session) seek(ctx context.Context, to int64) error {
	isTurn := func(path []circuits.Frame) bool { return path[len(path)-1].Amplification() != nil }
	for ; s.samples > 0 && len(s.watches) > 0 && s.simulator.Bytes() < sampledBytes; s.samples-- {
		direction := s.directionTo(to)
		if max(to-s.Position(), s.Position()-to) < 2 {
			break
		}
		search := circuits.Search{From: s.Position() + direction, To: to - direction, AtEnd: true, Match: isTurn}
		turn, found, err := s.Circuit().Find(ctx, search)
		if err != nil || !found {
			break // the seek below reports a context that has ended
		}
		if err := s.simulator.Seek(ctx, turn.End()); err != nil {
			return err
		}
		world, _, reason := s.viewed()
		s.readWatches(world, reason)
	}
	return s.simulator.Seek(ctx, to)
}

// Expressions returns the text of each watch, and that of the condition of [Session.Given], if there is one.
func (s *Session) Expressions() (watches []string, given string) {
	for _, w := range s.watches {
		watches = append(watches, w.Text)
	}
	if s.given != nil {
		given = s.given.Text
	}
	return watches, given
}
