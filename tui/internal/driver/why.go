package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/blame"
	"github.com/Qtui/qtui/tui/internal/why"
)

// Diagnosis says why a claim is false: with suspects for an OpenQASM file, and with Blame for a scenario.
type Diagnosis struct {
	why.Answer
	Blame *blame.Result
	// Source names the file, and Like the other source, if the claim is that the two end alike.
	Source, Like string
}

// Why answers a question about a target's document. It uses no open session.
func Why(ctx context.Context, target Target, q why.Question) (Diagnosis, error) {
	d := target.Document
	if d.Scenario != nil {
		return whyInScenario(ctx, target, q)
	}
	if _, err := d.Circuit(target.Choice); err != nil {
		return Diagnosis{}, err
	}
	q.Document, q.Options = d, target.Options
	answer, err := why.Ask(ctx, q)
	if err != nil {
		return Diagnosis{}, err
	}
	found := Diagnosis{Answer: *answer, Source: d.Source}
	if q.Like != nil {
		found.Like = q.Like.Source
	}
	return found, nil
}

func whyInScenario(ctx context.Context, target Target, q why.Question) (Diagnosis, error) {
	if q.Like != nil {
		return Diagnosis{}, errors.New("a scenario has no gates to edit; qtui diff compares its circuit with another")
	}
	claim := debug.Assertion{That: q.Expect}
	target.At = "end"
	if q.Expect == "" {
		report, err := Check(ctx, target, 0)
		if err != nil {
			return Diagnosis{}, err
		}
		if len(report.Findings) == 0 {
			return Diagnosis{}, why.ErrNoClaim
		}
		f := report.Findings[max(slices.IndexFunc(report.Findings, Finding.Failed), 0)]
		claim, target.Choice, target.At = f.Assertion, f.Choice, fmt.Sprint(f.Position)
	}
	var d Driver
	if _, err := d.Open(ctx, target); err != nil {
		return Diagnosis{}, err
	}
	return d.blame(ctx, claim)
}

// blame judges a claim about a scenario at the cursor.
func (d *Driver) blame(ctx context.Context, claim debug.Assertion) (Diagnosis, error) {
	verdict, err := d.Session().Judge(ctx, claim.That)
	if err != nil {
		return Diagnosis{}, err
	}
	found := Diagnosis{Source: d.target.Document.Source}
	found.Claim, found.Line, found.Holds, found.Actual = claim.That, claim.Line, verdict.Passed, verdict.Value
	if !found.Holds {
		found.Blame, err = blame.Find(ctx, d.target.Document, d.Session(), claim.That)
	}
	return found, err
}

// spareOptions has the part of the budget that the open session leaves.
func (d *Driver) spareOptions() sim.Options {
	options := d.target.Options
	options.Memory = max(options.Budget()-d.Session().Bytes(), 1)
	return options
}

// why explains a claim, or else the assertion that has stopped the run, or else the first that fails.
// A scenario's claim is about the cursor, and a file's about the end.
func (d *Driver) why(ctx context.Context, claim string) (Result, error) {
	failed, target := d.Session().Stop().Verdict.Assertion, d.target
	target.Options = d.spareOptions()
	switch {
	case target.Document.Scenario != nil && claim != "":
		return d.said(d.blame(ctx, debug.Assertion{That: claim}))
	case target.Document.Scenario != nil && failed.That != "":
		return d.said(d.blame(ctx, failed))
	}
	found, err := Why(ctx, target, why.Question{Expect: claim, Line: failed.Line, Progress: d.Progress})
	if errors.Is(err, why.ErrNoClaim) {
		err = errors.New("there is no assertion to explain; give a claim, as in :why P(q == 1) > 0.9")
	}
	return d.said(found, err)
}

// Visit goes to a suspect's statement, and returns the state after it, as it is and as it should be.
func (d *Driver) Visit(ctx context.Context, suspect why.Suspect) (why.Contrast, Result, error) {
	contrast, err := suspect.Contrast(ctx, d.target.Document, d.spareOptions(), d.Session().Measurements())
	if err != nil {
		return contrast, Result{}, err
	}
	result, err := d.moved(nil, d.Session().Goto(ctx, contrast.Start))
	return contrast, result, err
}

// Measure names what Actual and each suspect's Achieves are.
func (d Diagnosis) Measure() string {
	if d.Like != "" {
		return "fidelity"
	}
	return "value"
}

// Verdict says whether the claim holds, and its value.
func (d Diagnosis) Verdict() string {
	switch {
	case d.Like != "" && d.Holds:
		return fmt.Sprintf("It ends in the same state as %s.", d.Like)
	case d.Like != "":
		return fmt.Sprintf("It does not end in the state of %s: the fidelity is %.9g.", d.Like, d.Actual)
	case d.Holds:
		return fmt.Sprintf("%s holds: the value is %.9g.", d.Claim, d.Actual)
	}
	return fmt.Sprintf("%s is false: the value is %.9g.", d.Claim, d.Actual)
}

// Outlook says what the suspects of a false claim do for it.
func (d Diagnosis) Outlook() string {
	none := "No single edit that was tried mends it"
	switch {
	case len(d.Suspects) == 0:
		return none + ", or helps."
	case !d.Suspects[0].Mends:
		return none + ". These help most:"
	case len(d.Suspects) == 1:
		return "This edit mends it:"
	}
	return "Each of these edits mends it, the plainest first:"
}

// Aside says what a suspect leaves to be desired, if anything.
func Aside(s why.Suspect) string {
	switch {
	case s.Breaks > 0:
		return "breaks " + english.Plural(s.Breaks, "other assertion", "")
	case s.Leaves > 0:
		return "leaves " + english.Plural(s.Leaves, "other assertion", "") + " failing"
	case s.Dodges:
		return "may only avoid the fault"
	}
	return ""
}

// Lines gives the whole diagnosis as plain text.
func (d Diagnosis) Lines() []string {
	place := d.Source
	if d.Line > 0 {
		place += fmt.Sprint(":", d.Line)
	}
	lines := []string{place + ": " + d.Verdict()}
	if d.Blame != nil {
		return append(lines, d.Blame.Lines()...)
	}
	if d.Holds {
		return lines
	}
	lines = append(lines, d.Outlook())
	for i, s := range d.Suspects {
		head := fmt.Sprintf("%d. %s:%d:%d: %s; the %s becomes %.9g", i+1, d.Source, s.Line, s.Column, s.Change, d.Measure(), s.Achieves)
		if aside := Aside(s); aside != "" {
			head += ", but it " + aside
		}
		lines = append(lines, "", head)
		lines = append(append(lines, marked("   - ", s.Was)...), marked("   + ", s.Repair)...)
	}
	effort := english.Plural(d.Tried, "edit was", "edits were") + " simulated"
	if d.Scored > 0 {
		effort += fmt.Sprintf(", and %s scored on a walk backward", humanize.Comma(int64(d.Scored)))
	}
	if d.Untried > 0 {
		effort += fmt.Sprintf("; %s more were not tried, and --trials N tries more", humanize.Comma(int64(d.Untried)))
	}
	return append(lines, "", effort+".")
}

func marked(mark, text string) (lines []string) {
	for line := range strings.Lines(text) {
		lines = append(lines, mark+strings.TrimSpace(line))
	}
	return lines
}

func (d Diagnosis) String() string { return strings.Join(slices.Concat(d.Lines(), d.Warnings), "\n") }
