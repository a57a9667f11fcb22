package debug

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
)

// Assertion is an expression that must be true at some place. A motion that
// passes the place checks it, and stops there if it fails.
type Assertion struct {
	// After names the operator at whose first end it is checked. If it is empty, it is checked
	// at every [circuits.AssertionBlock] that has its Line, which a block named "assert" is.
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
	// These are set only after [Session.Gauge]. Value is the side of the comparison that was found, and Wanted the other.
	// Gap is how far the assertion is from holding, and is infinite for one that has no value.
	Value, Wanted, Gap float64
}

func (v Verdict) failed() bool { return v.Checked && !v.Passed }

type assertion struct {
	Verdict
	// position is where the operator named by After ends.
	position int64
	compiled *expression.Expression
}

// Assert adds an assertion.
func (s *Session) Assert(ctx context.Context, a Assertion) (err error) {
	added := &assertion{Verdict: Verdict{Assertion: a}}
	if a.After != "" {
		added.position, err = Locate(ctx, s.Circuit(), a.After)
		if err != nil {
			return err
		}
	}
	s.assertionsByText[a] = slices.Clip(s.assertionsByText[a])
	added.compiled, err = expression.CompileTest(a.That, s.Circuit(), s.State())
	if err != nil {
		return err
	}
	if a.After == "" {
		s.assertionsByText[a] = append(s.assertionsByText[a], len(s.assertions))
		s.assertionsOnLine[a.Line] = append(s.assertionsOnLine[a.Line], len(s.assertions))
	} else {
		s.assertionsAt[added.position] = append(s.assertionsAt[added.position], len(s.assertions))
	}
	s.assertions = append(s.assertions, added)
	return nil
}

// Gauge has each later verdict say in numbers how its assertion stands.
func (s *Session) Gauge() { s.gauges = true }

// Judge returns the verdict on a test at the cursor, with its numbers.
func (s *Session) Judge(ctx context.Context, test string) (Verdict, error) {
	compiled, err := expression.CompileTest(test, s.Circuit(), s.State())
	if err != nil {
		return Verdict{}, err
	}
	defer func(gauges bool) { s.gauges = gauges }(s.gauges)
	s.gauges = true
	a := &assertion{Verdict: Verdict{Assertion: Assertion{That: test}}, compiled: compiled}
	err = s.judge(ctx, a, s.worldAt(nil))
	return a.Verdict, err
}

// Condition compiles a test of registers. It is given a value of the qubits, of which the first is the least significant.
func (s *Session) Condition(text string) (qubits []int, holds func(value uint64) bool, err error) {
	condition, err := expression.CompileCondition(text, s.Circuit(), s.State())
	if err != nil {
		return nil, nil, err
	}
	return condition.Qubits, condition.Holds, nil
}

// Portable returns a test that means the same in an export of the circuit, in
// which registers are plain integers with no labels.
func (s *Session) Portable(test string) (string, error) {
	return expression.Portable(test, s.Circuit(), s.State())
}

// markedBy returns the indexes of the assertions whose place is the last node of a call stack.
func (s *Session) markedBy(path []circuits.Frame) []int {
	info := path[len(path)-1].Info()
	if info.Kind != circuits.AssertionBlock {
		return nil
	}
	if own, known := s.assertionsByText[Assertion{That: info.About, Line: info.Line}]; known {
		return own
	}
	return s.assertionsOnLine[info.Line]
}

// nearestAssertion returns the first position with an assertion on the way from
// one position to another, both included. If there is none, it returns the latter.
func (s *Session) nearestAssertion(ctx context.Context, from, to int64) (int64, error) {
	for position := range s.assertionsAt {
		if between(position, from, to) {
			to = position
		}
	}
	if len(s.assertionsOnLine) == 0 {
		return to, nil
	}
	isMark := func(path []circuits.Frame) bool { return s.markedBy(path) != nil }
	frame, found, err := s.Circuit().Find(ctx, circuits.Search{From: from, To: to, Match: isMark})
	if found {
		to = frame.Start
	}
	return to, err
}

func between(position, a, b int64) bool { return position >= min(a, b) && position <= max(a, b) }

// judgeHere judges the assertions at the cursor, except those in a conditional block that does not run. It returns
// their indexes, in order. One may stand there several times, with other variables, and then its first failure counts.
func (s *Session) judgeHere(ctx context.Context) ([]int, error) {
	here, judged := s.Position(), map[int]bool{}
	var interrupted error
	judge := func(indexes []int, path []circuits.Frame) {
		for _, index := range indexes {
			if a := s.assertions[index]; !judged[index] || !a.failed() {
				interrupted = cmp.Or(interrupted, s.judge(ctx, a, s.worldAt(path)))
			}
			judged[index] = true
		}
	}
	judge(s.assertionsAt[here], nil)
	if len(s.assertionsOnLine) > 0 {
		visit := func(path []circuits.Frame) bool {
			if marked := s.markedBy(path); marked != nil && s.simulator.Runs(path) {
				judge(marked, path)
			}
			return false
		}
		if _, _, err := s.Circuit().Find(ctx, circuits.Search{From: here, To: here, Match: visit}); err != nil {
			return nil, err
		}
	}
	if interrupted != nil {
		return nil, interrupted
	}
	return slices.Sorted(maps.Keys(judged)), nil
}

// judge gives no verdict if ctx ends first, and returns its error.
func (s *Session) judge(ctx context.Context, a *assertion, world expression.World) error {
	world.State = world.State.Within(ctx)
	value, err := a.compiled.Eval(world)
	var expected, actual string
	if err != nil {
		expected, actual = "a value", err.Error()
	} else if !value.True() {
		expected, actual = a.compiled.Explain(world)
	}
	var gauge expression.Gauge
	if s.gauges {
		gauge = a.compiled.Gauge(world)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	a.Verdict = Verdict{Assertion: a.Assertion, Checked: true, Passed: err == nil && value.True(), Position: s.Position()}
	a.Expected, a.Actual = expected, actual
	a.Value, a.Wanted, a.Gap = gauge.Value, gauge.Wanted, gauge.Gap
	return nil
}

// failureHere judges the assertions at the cursor, and returns the stop for the first that fails.
func (s *Session) failureHere(ctx context.Context) (Stop, error) {
	due, err := s.judgeHere(ctx)
	for _, index := range due {
		if verdict := s.assertions[index].Verdict; verdict.failed() {
			return Stop{Reason: Failed, Verdict: verdict, depth: s.outermostAt(s.Position())}, nil
		}
	}
	return Stop{}, err
}
