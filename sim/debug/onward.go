package debug

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

// ErrUnsettled is wrapped by the error of [Locate] for a place that depends on outcomes still to come.
// [Session.GotoNamed] can go there.
var ErrUnsettled = errors.New("depends on the outcomes of measurements")

// GotoNamed is [Session.Goto] for a position that is written as [Locate] takes it.
func (s *Session) GotoNamed(ctx context.Context, text string) error {
	position, err := Locate(ctx, s.opened, text)
	if errors.Is(err, ErrUnsettled) {
		position, err = s.endInRun(ctx, text)
	}
	if err != nil {
		return err
	}
	return s.Goto(ctx, position)
}

// endInRun returns where an operator first ends, with the outcomes of this run.
func (s *Session) endInRun(ctx context.Context, name string) (int64, error) {
	named, _, err := resolve(ctx, s.opened, name)
	if err != nil {
		return 0, err
	}
	operator, err := s.findInRun(ctx, "after "+name, func() (circuits.Frame, bool, error) {
		return s.findOnward(ctx, circuits.Search{AtEnd: true, Match: named.matches})
	})
	if err != nil {
		return 0, err
	}
	return operator.End(), nil
}

// findInRun makes a search that may move the cursor, and puts the cursor back if the run has no such place.
func (s *Session) findInRun(ctx context.Context, place string, search func() (circuits.Frame, bool, error)) (circuits.Frame, error) {
	origin := s.Position()
	frame, found, err := search()
	if err != nil {
		return frame, s.settle(Stop{}, leaf, err)
	}
	if !found {
		return frame, errors.Join(fmt.Errorf("with these outcomes, the run has no position %s", place), s.simulator.Seek(ctx, origin))
	}
	return frame, nil
}

// findOnward searches up to the end of the run, and moves the cursor as far as it must to know the circuit there.
func (s *Session) findOnward(ctx context.Context, search circuits.Search) (circuits.Frame, bool, error) {
	for {
		known := s.Circuit()
		search.From, search.To = min(search.From, known.Gates()), known.Gates()
		frame, found, err := known.Find(ctx, search)
		mayGrow := search.AtEnd && frame.End() == known.Gates()
		if err != nil || !known.Unfinished() || found && !mayGrow {
			return frame, found, err
		}
		if err := s.simulator.Extend(ctx); err != nil {
			return frame, false, err
		}
		search.From = known.Gates()
	}
}

// foreseen returns the reading of a pattern under which a later part of a circuit may match it.
func foreseen(c *circuits.Circuit, p pattern) (pattern, bool) {
	if !c.Unfinished() || len(p.names) == 0 {
		return p, false
	}
	for _, name := range p.names {
		bare := strings.TrimSuffix(name, "†")
		if !slices.ContainsFunc(c.Program.Operators, func(known string) bool { return strings.EqualFold(known, bare) }) {
			return p, false
		}
		p.loose = p.loose || !slices.Contains(c.Program.Operators, bare)
	}
	return p, true
}
