package debug

import (
	"context"
	"errors"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

// Assertion is an expression that must be true at some place. A motion that
// passes the place checks it, and stops there if it fails.
type Assertion struct {
	// After names the operator at whose first end it is checked. If it is empty,
	// it is checked at every block named "assert" that has its Line.
	After string
	That  string
	Line  int
}

// Verdict is what became of an assertion.
type Verdict struct {
	Assertion
	// Checked says whether a motion has passed it, and Position where that last was.
	Checked, Passed bool
	Position        int64
	// Expected and Actual explain a failure.
	Expected, Actual string
}

type assertion struct {
	Verdict
	position int64
	compiled *expression.Expression
}

func (a *assertion) marks(path []circuits.Frame) bool {
	info := path[len(path)-1].Info()
	return info.Name == "assert" && info.Line == a.Line
}

// Assert adds an assertion.
func (s *Session) Assert(ctx context.Context, a Assertion) (err error) {
	added := &assertion{Verdict: Verdict{Assertion: a}}
	if a.After != "" {
		if added.position, err = Locate(ctx, s.circuit, a.After); err != nil {
			return err
		}
	}
	if added.compiled, err = expression.CompileTest(a.That, s.circuit, s.State()); err == nil {
		s.assertions = append(s.assertions, added)
	}
	return err
}

func (s *Session) judge(a *assertion) Verdict {
	value, err := a.compiled.Eval(s.world())
	a.Verdict = Verdict{Assertion: a.Assertion, Checked: true, Passed: err == nil && value.True(), Position: s.Position()}
	if err != nil {
		a.Expected, a.Actual = "a value", err.Error()
	} else if !a.Passed {
		a.Expected, a.Actual = a.compiled.Explain(s.world())
	}
	return a.Verdict
}

// judgeHere checks the assertions at the cursor, and returns the verdicts.
func (s *Session) judgeHere(ctx context.Context) (verdicts []Verdict, err error) {
	here := s.Position()
	for _, a := range s.assertions {
		due := a.position == here
		if a.After == "" {
			var findErr error
			_, due, findErr = s.circuit.Find(ctx, circuits.Search{From: here, To: here, Match: func(path []circuits.Frame) bool {
				return a.marks(path) && s.simulator.Runs(path)
			}})
			err = errors.Join(err, findErr)
		}
		if due {
			verdicts = append(verdicts, s.judge(a))
		}
	}
	return verdicts, err
}

// Verify runs from the start as far as there are assertions. It returns a
// verdict for each, in the order they were added: the first failure of one that
// is checked at several places.
func (s *Session) Verify(ctx context.Context) ([]Verdict, error) {
	verdicts := make([]Verdict, len(s.assertions))
	for position := int64(0); position >= 0; {
		if err := s.Goto(ctx, position); err != nil {
			return nil, err
		}
		next := int64(-1)
		for i, a := range s.assertions {
			if !verdicts[i].Checked || verdicts[i].Passed {
				verdicts[i] = a.Verdict
			}
			place := a.position
			if a.After == "" && position < s.circuit.Gates() {
				frame, found, err := s.circuit.Find(ctx, circuits.Search{From: position + 1, To: s.circuit.Gates(), Match: a.marks})
				if err != nil {
					return nil, err
				} else if found {
					place = frame.Start
				}
			}
			if place > position && (next < 0 || place < next) {
				next = place
			}
		}
		position = next
	}
	return verdicts, nil
}
