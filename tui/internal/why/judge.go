package why

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// judge says how near a file comes to what is wanted of it.
type judge interface {
	judge(ctx context.Context, d *document.Document) (outcome, error)
	// gap is that of the file as it stands, and position where in its circuit the claim is made.
	gap() float64
	position() int64
	// ends returns the state at that position and the wanted one, or nothing if that cannot be told.
	// It is exact if to reach it is the same as to mend the claim.
	ends(ctx context.Context, p *program) (states [2]*sim.Vector, isExact bool, err error)
}

type outcome struct {
	holds bool
	// value is the fidelity or the claim's value, and gap how far that is from holding.
	value, gap     float64
	breaks, leaves int
	dodges         bool
	work           float64
}

const (
	// leastAmplitudes is what any gate costs, and historyWork any history.
	leastAmplitudes, historyWork = 1024, 1 << 18
	// An edit is first judged in up to firstHistories, and only one that passes in as many as a check follows.
	firstHistories, allHistories = 16, 0
)

// leastGateWork is more for a circuit that is too wide to be dense, and for one that is built as it runs.
func leastGateWork(c *circuits.Circuit) float64 {
	const widestDense, building = 30, 16
	switch {
	case c.Qubits() > widestDense:
		return leastAmplitudes * float64(c.Qubits())
	case c.Unfinished():
		return leastAmplitudes * building
	}
	return leastAmplitudes
}

// claimJudge holds a file to one assertion, in every history.
type claimJudge struct {
	Question
	// index is that of the claim among the assertions, and before is what became of each as the file stands.
	index  int
	before []debug.Finding
	engine sim.Engine
	// ownGap is that of the file as it stands, in as many histories as an edit that fails is judged in.
	ownGap float64
}

func newClaimJudge(ctx context.Context, q Question) (judge, *Answer, error) {
	j := &claimJudge{Question: q}
	report, err := j.check(ctx, q.Document, allHistories)
	if err != nil {
		return nil, nil, err
	}
	j.before, j.engine, j.index = report.Findings, report.Engine, j.choose(report.Findings)
	if j.index < 0 {
		return nil, nil, ErrNoClaim
	}
	claim := j.before[j.index]
	answer := &Answer{Claim: claim.That, Line: claim.Line, Holds: claim.Passed, Actual: valueOf(claim)}
	if q.Expect != "" {
		answer.Line = 0
	}
	if math.IsInf(claim.Worst.Gap, 1) {
		return nil, nil, errors.New(claim.Worst.Actual)
	}
	if !report.Complete && !report.Unlikely {
		answer.Warnings = append(answer.Warnings, fmt.Sprintf("the claim is judged in %d histories, which are not all", report.Histories))
	}
	j.ownGap = claim.MeanGap()
	if !claim.Passed && report.Histories > firstHistories {
		var own outcome
		own, err = j.judge(ctx, q.Document)
		j.ownGap = own.gap
	}
	return j, answer, err
}

// choose returns the index of the claim: the one that was asked about, or else the first to fail, or else the last.
func (j *claimJudge) choose(findings []debug.Finding) int {
	chosen := -1
	for i, f := range findings {
		isAsked := j.Expect != "" && i == len(findings)-1 || j.Expect == "" && (j.Line == 0 || f.Line == j.Line)
		if !isAsked || !f.Checked {
			continue
		}
		if chosen < 0 || findings[chosen].Passed || !f.Passed && f.Position < findings[chosen].Position {
			chosen = i
		}
	}
	return chosen
}

// check judges a file's assertions, and last of them the claim that was given.
func (j *claimJudge) check(ctx context.Context, d *document.Document, histories int) (debug.Report, error) {
	assertions := d.Assertions()
	if j.Expect != "" && d.QASM.Circuit.Unfinished() { // its end has no position yet, so the claim goes in the text
		var err error
		d, err = d.WithText(withLastAssertion(d.Text().Text, j.Expect))
		if err != nil {
			return debug.Report{}, err
		}
		if len(d.Assertions()) == len(assertions) {
			return debug.Report{}, fmt.Errorf("%q is no test, such as P(q[0] == 1) == 1", j.Expect)
		}
		assertions = d.Assertions()
	} else if j.Expect != "" {
		assertions = append(assertions, debug.Assertion{After: "end", That: j.Expect})
	}
	j.makeRoom()
	session, err := debug.New(d.QASM.Circuit, j.Options)
	if err != nil {
		return debug.Report{}, err
	}
	session.Gauge()
	for _, a := range assertions {
		if err := session.Assert(ctx, a); err != nil && a.Line > 0 && a.Line <= len(j.Document.Lines) {
			return debug.Report{}, fmt.Errorf("the assertion on line %d: %w", a.Line, err)
		} else if err != nil {
			return debug.Report{}, err
		}
	}
	return session.Check(ctx, histories)
}

// makeRoom frees the large states of the last run, which would else be held beside those of the next.
func (j *claimJudge) makeRoom() {
	const small = 20
	if j.engine == sim.Dense && j.Document.QASM.Circuit.Qubits() > small {
		runtime.GC()
	}
}

func (j *claimJudge) judge(ctx context.Context, d *document.Document) (outcome, error) {
	var found outcome
	var report debug.Report
	for _, histories := range []int{firstHistories, allHistories} {
		var err error
		report, err = j.check(ctx, d, histories)
		found.work += report.Work*leastGateWork(d.QASM.Circuit)/leastAmplitudes + historyWork*float64(report.Histories)
		if err != nil {
			return found, err
		}
		if len(report.Findings) != len(j.before) {
			return found, errors.New("the edit has changed the assertions")
		}
		if f := report.Findings[j.index]; report.Complete || f.Checked && !f.Passed {
			break
		}
	}
	claim := report.Findings[j.index]
	if !claim.Checked {
		return found, errors.New("the edit has put the claim out of reach")
	}
	found.holds, found.value, found.gap = claim.Passed, valueOf(claim), claim.MeanGap()
	if found.holds && report.Histories == 1 {
		found.dodges = j.dodges(ctx, d.QASM.Circuit, claim.Position)
	}
	for i, other := range report.Findings {
		switch {
		case i == j.index || other.Passed || !j.before[i].Checked:
		case j.before[i].Passed:
			found.breaks++
		default:
			found.leaves++
		}
	}
	return found, nil
}

// dodges reports whether an edited circuit makes a probability 1 by giving up part of what was right. If that part had
// the probability p, and the edit only moves the rest elsewhere, the two states have a fidelity of p². It is well below that.
func (j *claimJudge) dodges(ctx context.Context, edited *circuits.Circuit, position int64) bool {
	const margin = 0.75
	own, claim := j.Document.QASM.Circuit, j.before[j.index]
	if max(position, claim.Position) > mostListed || firstCondition(claim.That) == "" || claim.Wanted != 1 && claim.Wanted != 0 {
		return false
	}
	j.makeRoom()
	states, err := sim.NewVectors(own, circuits.Span{Size: own.Qubits()}.Qubits(), j.engine, j.Options)
	if err != nil || run(ctx, states[0], own, claim.Position) != nil || run(ctx, states[1], edited, position) != nil {
		return false
	}
	overlap, err := states[0].Reduce(ctx, states[1], nil)
	right := 1 - math.Abs(claim.Wanted-claim.Value)
	return err == nil && squared(overlap[0]) < margin*right*right
}

// valueOf gives a claim that fails the value of its worst history, so that one which nearly holds hides no other.
func valueOf(f debug.Finding) float64 {
	if f.Passed {
		return f.Value
	}
	return f.Worst.Value
}

func (j *claimJudge) gap() float64    { return j.ownGap }
func (j *claimJudge) position() int64 { return j.before[j.index].Position }

// ends takes the state itself, cut down to where the claim's P(…) has more of what it lacks.
func (j *claimJudge) ends(ctx context.Context, p *program) (states [2]*sim.Vector, isExact bool, err error) {
	claim := j.before[j.index]
	session, err := debug.New(j.Document.QASM.Circuit, sim.Options{Engine: sim.Sparse})
	if err != nil {
		return states, false, err
	}
	qubits, holds, err := session.Condition(firstCondition(claim.That))
	if err != nil {
		return states, false, nil // the claim is not about a probability
	}
	keep := func(value uint64) bool { return holds(value) == (claim.Value < claim.Wanted) }
	j.makeRoom()
	vectors, err := sim.NewVectors(j.Document.QASM.Circuit, p.usable(qubits), j.engine, j.Options)
	for i := 0; i < len(vectors) && err == nil; i++ {
		err = vectors[i].Apply(ctx, slices.Values(p.gates))
	}
	if err != nil {
		return states, false, err
	}
	err = vectors[1].Project(ctx, qubits, keep)
	if errors.Is(err, sim.ErrImpossible) { // none of it is wanted, so the qubits of the claim are spread over all their values
		err = errors.Join(vectors[1].Apply(ctx, slices.Values(spreading(qubits))), vectors[1].Project(ctx, qubits, keep))
	}
	if errors.Is(err, sim.ErrImpossible) {
		return states, false, nil
	}
	return vectors, false, err
}

// spreading returns a turn of each qubit that leaves no state of the usual kinds at a pole.
func spreading(qubits []int) (gates []circuits.Gate) {
	for _, qubit := range qubits {
		gates = append(gates, circuits.Gate{Kind: circuits.U, Target: qubit, Angles: [4]float64{math.Pi / 2, 0, 1}})
	}
	return gates
}

// firstCondition returns what stands in the first P(…) of a claim, or nothing.
func firstCondition(claim string) string {
	for at := 0; at < len(claim); at++ {
		if strings.HasPrefix(claim[at:], "P(") && (at == 0 || !isNameByte(claim[at-1])) {
			return claim[at+2 : max(closing(claim, at+1), at+2)]
		}
	}
	return ""
}
