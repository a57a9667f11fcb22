package driver

import (
	"context"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// BrokenAssertion is the error of an assertion that does not compile, or whose operator is not there.
type BrokenAssertion struct {
	debug.Assertion
	Source string
	Cause  error
}

func (b BrokenAssertion) Error() string { return fmt.Sprintf("%s:%d: %v", b.Source, b.Line, b.Cause) }
func (b BrokenAssertion) Unwrap() error { return b.Cause }

// misfit is an assertion that a circuit has no place for, with its index in the list that it came from.
type misfit struct {
	debug.Assertion
	index int
	cause error
}

func (m misfit) broken(d *document.Document) BrokenAssertion {
	return BrokenAssertion{Assertion: m.Assertion, Source: d.Source, Cause: m.cause}
}

// addAssertions adds those that fit a session's circuit, and returns their indexes.
func addAssertions(ctx context.Context, session *debug.Session, assertions []debug.Assertion) (added []int, unfit []misfit) {
	for i, a := range assertions {
		if err := session.Assert(ctx, a); err != nil {
			unfit = append(unfit, misfit{Assertion: a, index: i, cause: err})
		} else {
			added = append(added, i)
		}
	}
	return added, unfit
}

// wholeCircuits returns the circuits that a scenario's assertions are about
// unless one is chosen: qpe, and for those that do not fit it, q_qpi.
func wholeCircuits(choice document.Choice) []document.Choice {
	evaluation, search := choice, choice
	evaluation.Name, search.Name = "", "q_qpi"
	return []document.Choice{evaluation, search}
}

// openUnsimulated returns a session that is only for compiling expressions. Its state takes no memory.
func openUnsimulated(d *document.Document, choice document.Choice) (*debug.Session, error) {
	circuit, err := d.Circuit(choice)
	if err != nil {
		return nil, err
	}
	return debug.New(circuit, sim.Options{Engine: sim.Sparse})
}

// brokenAmong returns the misfits of a target's circuit, less those that are about another of the scenario's.
func brokenAmong(ctx context.Context, target Target, unfit []misfit) (broken []BrokenAssertion) {
	d := target.Document
	// Of an assertion that would fit but for the engine's limits, the user must hear too.
	var tooLarge []misfit
	if d.Scenario != nil {
		tooLarge, unfit = partition(ctx, d, target.Choice, unfit)
		for _, choice := range wholeCircuits(target.Choice) {
			if choice.Kind() != target.Choice.Kind() {
				_, unfit = partition(ctx, d, choice, unfit)
			}
		}
	}
	for _, m := range slices.Concat(tooLarge, unfit) {
		broken = append(broken, m.broken(d))
	}
	return broken
}

// partition divides misfits by whether they compile for a circuit. Where that is
// qpe and they do not, they take its reason, which is the one that check gives.
func partition(ctx context.Context, d *document.Document, choice document.Choice, misfits []misfit) (fit, unfit []misfit) {
	if len(misfits) == 0 {
		return nil, nil
	}
	session, err := openUnsimulated(d, choice)
	if err != nil {
		return nil, misfits
	}
	for _, m := range misfits {
		err := session.Assert(ctx, m.Assertion)
		if err == nil {
			fit = append(fit, m)
			continue
		}
		if choice.Name == "" {
			m.cause = err
		}
		unfit = append(unfit, m)
	}
	return fit, unfit
}
