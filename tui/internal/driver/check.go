package driver

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// Report is the verdict on a document's assertions.
type Report struct {
	// Findings has one for each assertion, in the document's order.
	Findings []Finding
	// These are those of [debug.Report].
	Histories, Sampled int
	Complete, Unlikely bool
}

// Finding is the verdict on one assertion, and the circuit that it was judged on.
type Finding struct {
	debug.Finding
	Choice  document.Choice
	Circuit *circuits.Circuit
}

// Failed reports whether the assertion was false in some history.
func (f Finding) Failed() bool { return f.Checked && !f.Passed }

// Check judges each assertion in every history of the target's circuit, up to
// the limit of [debug.Session.Check]. With no circuit chosen that is qpe, or q_qpi
// for an assertion about the search. One that fits neither gives a [BrokenAssertion].
func Check(ctx context.Context, target Target, limit int) (Report, error) {
	all := target.Document.Assertions()
	report := Report{Findings: make([]Finding, len(all)), Complete: true}
	if len(all) == 0 {
		return report, lookForFaults(ctx, target, limit)
	}
	groups, err := assign(ctx, target, all)
	if err != nil {
		return Report{}, err
	}
	for i, g := range groups {
		if i > 0 {
			runtime.GC() // the first state makes room for the second
		}
		if err := report.judge(ctx, target, g, limit); err != nil {
			return Report{}, err
		}
	}
	return report, nil
}

// lookForFaults follows some histories of a program that computes with its outcomes, since only that shows its faults.
// A large one is run only if a limit asks for it.
func lookForFaults(ctx context.Context, target Target, limit int) error {
	const mostQubits, usualHistories = 16, 256
	program := target.Document.QASM
	if program == nil || !program.Circuit.Unfinished() || limit == 0 && program.Circuit.Qubits() > mostQubits {
		return nil
	}
	session, err := debug.New(program.Circuit, target.Options)
	if err == nil {
		_, err = session.Check(ctx, cmp.Or(limit, usualHistories))
	}
	return err
}

// group is a circuit, and the indexes of the assertions that are judged on it.
type group struct {
	choice  document.Choice
	circuit *circuits.Circuit
	indexes []int
}

// assign gives each assertion its circuit, before anything is simulated.
func assign(ctx context.Context, target Target, all []debug.Assertion) ([]group, error) {
	d := target.Document
	session, err := openUnsimulated(d, target.Choice)
	if err != nil {
		return nil, err
	}
	added, unfit := addAssertions(ctx, session, all)
	var groups []group
	if len(added) > 0 {
		groups = append(groups, group{target.Choice, session.Circuit(), added})
	}
	if len(unfit) > 0 && d.Scenario != nil && target.Choice.Name == "" {
		search := group{choice: wholeCircuits(target.Choice)[1]}
		var fit []misfit
		fit, unfit = partition(ctx, d, search.choice, unfit)
		for _, m := range fit {
			search.indexes = append(search.indexes, m.index)
		}
		if len(fit) > 0 {
			search.circuit, err = d.Circuit(search.choice)
			groups = append(groups, search)
		}
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	if len(unfit) > 0 {
		return nil, unfit[0].broken(d)
	}
	return groups, nil
}

func (r *Report) judge(ctx context.Context, target Target, g group, limit int) error {
	session, err := debug.New(g.circuit, target.Options)
	if err != nil {
		return err
	}
	all := target.Document.Assertions()
	for _, index := range g.indexes {
		if err := session.Assert(ctx, all[index]); err != nil { // it is too large for this engine
			return misfit{Assertion: all[index], cause: err}.broken(target.Document)
		}
	}
	found, err := session.Check(ctx, limit)
	if err != nil {
		return err
	}
	for i, index := range g.indexes {
		r.Findings[index] = Finding{Finding: found.Findings[i], Choice: g.choice, Circuit: g.circuit}
	}
	r.Histories, r.Sampled = max(r.Histories, found.Histories), max(r.Sampled, found.Sampled)
	r.Complete = r.Complete && found.Complete
	r.Unlikely = found.Unlikely
	return nil
}

// Warnings says what a passing report does not show.
func (r Report) Warnings() (warnings []string) {
	for _, f := range r.Findings {
		if !f.Checked {
			warnings = append(warnings, fmt.Sprintf("the assertion on line %d was never evaluated, so it is not known to hold", f.Line))
		}
	}
	if !r.Complete && !r.Unlikely {
		const form = "not every history was followed, only %s and then %s at random; --histories N follows more"
		warnings = append(warnings, fmt.Sprintf(form, humanize.Comma(int64(r.Histories-r.Sampled)), humanize.Comma(int64(r.Sampled))))
	}
	return warnings
}
