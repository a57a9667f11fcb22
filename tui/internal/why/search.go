package why

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
)

// Work is counted in gates times amplitudes, so that an answer does not depend on the machine.
const (
	// mostWork bounds a search, to some seconds, and workOnceMended the look for a plainer edit than one that mends.
	mostWork, workOnceMended = 1 << 34, 1 << 30
	// leastTrials is how many edits are simulated however slow that is.
	leastTrials = 16
	// Reading a file takes readingWork, and byteWork more for each byte.
	readingWork, byteWork = 1 << 18, 512
)

// search is one question being answered.
type search struct {
	Question
	*Answer
	judge   judge
	file    source.File
	program *program
	tried   map[replacement]bool
	work    float64
	// workAtMend is the work that had been done when an edit first mended.
	workAtMend float64
	// mended counts the edits that mend, less those that dodge.
	mended int
	// postponed has the edits of each exact walk that found none to restore the state. They wait for the later walks.
	postponed [][]edit
	// tunings has, for each angle that was tried at other values, the best of those.
	tunings map[angleOf]Suspect
}

func (s *search) run(ctx context.Context) error {
	s.program, s.tunings = readProgram(s.file.Text, s.Document.QASM, s.judge.position()), map[angleOf]Suspect{}
	covered, err := s.followWalks(ctx)
	if errors.Is(err, sim.ErrMemory) {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the gates could not be scored, so edits were tried blindly: %v", err))
	} else if err != nil {
		return err
	}
	for _, edits := range s.postponed { // none is tried once another edit has mended
		const isExact = true
		if err := s.tryPromising(ctx, edits, isExact); err != nil {
			return err
		}
	}
	if err := s.tryBlindly(ctx, covered); err != nil {
		return err
	}
	if err := s.tryBroadcasts(ctx); err != nil {
		return err
	}
	return s.tuneAngles(ctx)
}

// tryBroadcasts spends a little on gates on whole registers, which no walk scores, if nothing has mended.
// It takes the statements from both ends, where such gates mostly stand.
func (s *search) tryBroadcasts(ctx context.Context) error {
	statements, limit := s.program.statements, s.work+workOnceMended/4
	for i := 0; i < len(statements) && s.mended == 0; i++ {
		statement := statements[i/2]
		if i%2 == 1 {
			statement = statements[len(statements)-1-i/2]
		}
		for _, e := range s.program.broadcasts(statement) {
			if s.work > limit || s.Trials > 0 && s.isSpent() {
				return nil
			}
			if err := s.try(ctx, e); err != nil {
				return err
			}
		}
	}
	return nil
}

// followWalks tries the edits that a walk finds promising. It returns the statements that need no other edit tried.
func (s *search) followWalks(ctx context.Context) (covered map[*statement]bool, err error) {
	if s.program.gates == nil {
		return nil, nil
	}
	for _, reach := range []reach{ownQubits, otherQubits} {
		states, isExact, err := s.judge.ends(ctx, s.program)
		if err != nil || states[0] == nil {
			return nil, err
		}
		w := newWalk(s.program, states, isExact, reach)
		if err := w.run(ctx, func(share float64) { s.Progress((float64(reach) + share) / 4) }); err != nil {
			return nil, err
		}
		s.Scored += w.scored
		if w.isCutShort() {
			s.Warnings = append(s.Warnings, "the search for a gate that is missing or on a wrong qubit stopped at its limit of work")
		}
		if isExact && reach == ownQubits {
			covered = w.covered
		}
		edits := w.best()
		if isExact && len(edits) > 0 && !edits[0].isWhole() {
			s.postponed = append(s.postponed, edits)
			continue
		}
		if err := s.tryPromising(ctx, edits, isExact); err != nil || s.mended > 0 || s.Trials > 0 && s.isSpent() {
			return covered, err
		}
	}
	return covered, nil
}

func (s *search) tryPromising(ctx context.Context, edits []edit, isExact bool) error {
	// A guess at the wanted state ranks edits only roughly, so more of them are tried.
	most := 2 * s.Top
	if !isExact {
		most = max(most, 64)
	}
	for _, e := range edits[:min(len(edits), most)] {
		if s.mended >= s.Top || s.isSpent() || isExact && s.mended > 0 && !e.isWhole() {
			break
		}
		if err := s.try(ctx, e); err != nil {
			return err
		}
	}
	return nil
}

// tryBlindly tries the plain edits of each statement that no walk has covered, a kind of edit at a time.
func (s *search) tryBlindly(ctx context.Context, covered map[*statement]bool) error {
	for _, editsOf := range s.program.blindEdits() {
		for _, statement := range s.program.statements {
			if covered[statement] {
				continue
			}
			for _, e := range editsOf(statement) {
				if s.isSpent() {
					s.Untried++
				} else if err := s.try(ctx, e); err != nil {
					return err
				}
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *search) isSpent() bool {
	switch {
	case s.Trials > 0:
		return s.Tried >= s.Trials
	case s.mended > 0:
		return s.work-s.workAtMend > workOnceMended && s.Tried >= s.Top
	}
	return s.work > mostWork && s.Tried >= leastTrials
}

// simulate judges the file with an edit. An edit that makes the file invalid, or too large, has an infinite gap.
func (s *search) simulate(ctx context.Context, e edit) (Suspect, error) {
	s.Tried++
	s.work += readingWork + byteWork*float64(len(s.file.Text))
	edited, err := s.Document.WithText(e.applied(s.file.Text))
	var found outcome
	if err == nil {
		found, err = s.judge.judge(ctx, edited)
	}
	s.work += found.work
	s.Progress(0.5 + min(s.work/mostWork, 1)/2)
	if errors.Is(err, sim.ErrMemory) {
		s.Untried++
	}
	if err != nil {
		return Suspect{gap: math.Inf(1)}, ctx.Err()
	}
	return Suspect{
		Was: s.file.Text[e.start:e.end], Repair: e.text, Change: e.change,
		Achieves: found.value, Mends: found.holds, Breaks: found.breaks, Leaves: found.leaves,
		edit: e, gap: found.gap, Dodges: found.dodges,
	}, nil
}

// try simulates an edit once, and keeps it if it helps.
func (s *search) try(ctx context.Context, e edit) error {
	if s.tried[e.replacement] || e.text == s.file.Text[e.start:e.end] {
		return nil
	}
	s.tried[e.replacement] = true
	suspect, err := s.simulate(ctx, e)
	if known, isKnown := s.tunings[e.angle]; e.angle.statement != nil && (!isKnown || suspect.gap < known.gap) {
		s.tunings[e.angle] = suspect
	}
	s.keep(suspect)
	return err
}

func (s *search) keep(suspect Suspect) {
	const leastHelp = 1e-6
	if !suspect.Mends && !(suspect.gap < s.judge.gap()*(1-leastHelp)) {
		return
	}
	var located *source.Error
	if errors.As(s.file.Errorf(suspect.edit.start, ""), &located) {
		suspect.Line, suspect.Column = located.Line, located.Column
	}
	if suspect.Mends && !suspect.Dodges {
		s.workAtMend = cmp.Or(s.workAtMend, s.work)
		s.mended++
	}
	s.Suspects = append(s.Suspects, suspect)
}

// tuneAngles looks around the few angles that came nearest, and around their own values, if no edit has mended.
func (s *search) tuneAngles(ctx context.Context) error {
	const mostTuned = 6
	var nearest []Suspect
	for _, suspect := range s.tunings {
		if !math.IsInf(suspect.gap, 1) {
			nearest = append(nearest, suspect)
		}
	}
	slices.SortFunc(nearest, func(a, b Suspect) int {
		return cmp.Or(cmp.Compare(a.gap, b.gap), a.edit.start-b.edit.start, a.edit.angle.index-b.edit.angle.index)
	})
	s.work /= 2 // so that a search that has used up its budget still has some left for this
	for _, from := range nearest[:min(len(nearest), mostTuned)] {
		angle := from.edit.angle
		own, _ := constantOf(angle.statement.angles[angle.index], s.program.version)
		for _, radians := range []float64{own, from.edit.radians} {
			if s.mended > 0 || s.isSpent() {
				return nil
			}
			if err := s.tune(ctx, angle, radians); err != nil {
				return err
			}
		}
	}
	return nil
}

// tune finds the best angle near another, by golden sections, and keeps the shortest spelling that does as well.
func (s *search) tune(ctx context.Context, angle angleOf, near float64) (err error) {
	const sections, golden = 48, 0.6180339887498949
	gapAt := func(radians float64) float64 {
		suspect, failure := s.simulate(ctx, s.program.withAngle(angle, radians, decimal(radians, 0)))
		err = cmp.Or(err, failure)
		return suspect.gap
	}
	low, high := near-angleStep, near+angleStep
	left, right := high-golden*(high-low), low+golden*(high-low)
	leftGap, rightGap := gapAt(left), gapAt(right)
	for i := 0; i < sections && err == nil && min(leftGap, rightGap) > 0 && !s.isSpent(); i++ {
		if leftGap < rightGap {
			high, right, rightGap = right, left, leftGap
			left = high - golden*(high-low)
			leftGap = gapAt(left)
		} else {
			low, left, leftGap = left, right, rightGap
			right = low + golden*(high-low)
			rightGap = gapAt(right)
		}
	}
	best, bestGap := left, leftGap
	if rightGap < leftGap {
		best, bestGap = right, rightGap
	}
	for tolerance := 1e-3; tolerance > 1e-16 && err == nil; tolerance /= 100 {
		var suspect Suspect
		e := s.program.withAngle(angle, best, spelled(best, tolerance))
		suspect, err = s.simulate(ctx, e)
		if suspect.Mends || bestGap > 0 && suspect.gap <= bestGap*(1+1e-6) {
			if !s.tried[e.replacement] {
				s.tried[e.replacement] = true
				s.keep(suspect)
			}
			break
		}
	}
	return err
}
