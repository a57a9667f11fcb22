// Package why goes from a false claim about an OpenQASM file to the edits that mend it.
//
// Every suspect is an edit of the text, and is judged by reading and simulating the edited text. So an edit in a gate's
// definition or in a loop changes every use, and no score is taken on trust. What remains is to choose the edits to try.
//
// Where the wanted state is known, or can be guessed from the claim, one walk backward scores the edits of all
// statements that run once: see [walk]. Any other edit is tried in the order of its plainness, within a budget of work.
package why

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

// Question says what is to be mended. With neither Expect nor Like, it is the file's first failing assertion.
type Question struct {
	Document *document.Document
	// Expect is a claim about the end.
	Expect string
	// Line, if set, picks the assertion on that line in place of the first that fails.
	Line int
	// Like is a source whose final state is the wanted one.
	Like    *document.Document
	Options sim.Options
	// Top is how many suspects to list, and Trials, if set, how many edits to simulate at most.
	Top, Trials int
	// Progress, if set, is told what share of the search is done.
	Progress func(share float64)
}

// Answer is what was found.
type Answer struct {
	// Claim is the expression, or empty where the question has Like. Line is that of its assertion, or 0.
	Claim string
	Line  int
	// Actual is the fidelity, or the claim's value, as the file stands.
	Holds  bool
	Actual float64
	// Suspects has the edits that mend it, the plainest first, or if there is none, those that help most.
	Suspects []Suspect
	// Scored counts the edits that the walk weighed, Tried those simulated, and Untried those that the limits of work and memory left out.
	Scored, Tried, Untried int
	Warnings               []string
}

// Suspect is an edit, and what came of it.
type Suspect struct {
	// Line and Column count from 1. Was is the text that starts there, and Repair what to put in its place.
	Line, Column int
	Was, Repair  string
	// Change says in a few words what kind of edit it is.
	Change string
	// Achieves is the fidelity, or the claim's value, of the repaired file. Mends says that the claim then holds.
	Achieves float64
	Mends    bool
	// Dodges says that it does so by giving up part of what was right, as an edit does that prepares fewer inputs.
	Dodges bool
	// Breaks counts the file's other assertions that fail after the edit and held before it, and Leaves those that go on failing.
	Breaks, Leaves int

	edit edit
	gap  float64
}

// UsualTop is how many suspects are listed unless more are asked for.
const UsualTop = 5

// ErrNoClaim says that there is nothing to mend, since the file has no assertion.
var ErrNoClaim = errors.New("it has no assertion that is reached")

// Ask answers a question. It never writes to the file.
func Ask(ctx context.Context, q Question) (*Answer, error) {
	q.Top = cmp.Or(q.Top, UsualTop)
	if q.Progress == nil {
		q.Progress = func(float64) {}
	}
	open := newClaimJudge
	if q.Like != nil {
		open = newLikeJudge
	}
	judge, answer, err := open(ctx, q)
	if err != nil || answer.Holds {
		return answer, err
	}
	s := &search{Question: q, Answer: answer, judge: judge, file: q.Document.Text(), tried: map[replacement]bool{}}
	if err := s.run(ctx); err != nil {
		return nil, err
	}
	slices.SortStableFunc(answer.Suspects, compareSuspects)
	if len(answer.Suspects) > 0 && answer.Suspects[0].Mends {
		answer.Suspects = slices.DeleteFunc(answer.Suspects, func(s Suspect) bool { return !s.Mends })
	}
	answer.Suspects = answer.Suspects[:min(len(answer.Suspects), q.Top)]
	return answer, nil
}

// compareSuspects puts the better first. Edits that mend are compared by what else they do, and then by how plain they are.
func compareSuspects(a, b Suspect) int {
	const rounding = 1e-9
	byGap := 0
	if math.Abs(a.gap-b.gap) > rounding {
		byGap = cmp.Compare(a.gap, b.gap)
	}
	return cmp.Or(
		trueFirst(a.Mends, b.Mends), trueFirst(!a.Dodges, !b.Dodges), byGap,
		a.Breaks-b.Breaks, a.Leaves-b.Leaves, comparePlainness(a.edit, b.edit),
	)
}
