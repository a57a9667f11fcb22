package debug_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
)

// readProgram reads a program of version 3. Its text starts on line 1.
func readProgram(t *testing.T, text string) *qasm.Program {
	t.Helper()
	program, err := qasm.Parse(source.File{Name: "p.qasm", Text: "OPENQASM 3; " + text}, qasm.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return program
}

// openProgram returns a session on a program, with its assertions.
func openProgram(t *testing.T, text string, options sim.Options) *debug.Session {
	t.Helper()
	return sessionOn(t, readProgram(t, text), options)
}

func sessionOn(t *testing.T, program *qasm.Program, options sim.Options) *debug.Session {
	t.Helper()
	session, err := debug.New(program.Circuit, options)
	succeed(t, err)
	for _, a := range program.Assertions {
		succeed(t, session.Assert(t.Context(), debug.Assertion{That: a.That, Line: a.Line}))
	}
	return session
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func numberOf(t *testing.T, session *debug.Session, text string) float64 {
	t.Helper()
	reading, err := session.Eval(text)
	succeed(t, err)
	return reading.Number
}

// randomStatements writes gates, measurements, assignments and control flow on q, c, n, a and list.
func randomStatements(rng *rand.Rand, depth int) string {
	var text strings.Builder
	for range 2 + rng.IntN(4) {
		qubit, bit := rng.IntN(3), rng.IntN(3)
		choices := []string{
			fmt.Sprintf("ry(%.3f) q[%d];", 3*rng.Float64(), qubit),
			fmt.Sprintf("cx q[%d], q[%d];", qubit, (qubit+1)%3),
			fmt.Sprintf("h q[%d]; c[%d] = measure q[%d];", qubit, bit, qubit),
			"n += uint[3](c); rx(n) q[n % 3];",
			"a += pi / 8; rz(a) q[0];",
			fmt.Sprintf("list[%d] = n; c[%d] = !c[%d];", bit, bit, qubit),
			fmt.Sprintf("c[%d] = tossed(q[%d]);", bit, qubit),
		}
		if depth > 0 {
			body := randomStatements(rng, depth-1)
			choices = append(choices,
				fmt.Sprintf("if (c[%d]) { %s } else { n += 1; }", bit, body),
				fmt.Sprintf("while (tossed(q[%d])) { %s }", qubit, body),
				fmt.Sprintf("for int i in [0:2] { if (c[i]) { continue; } %s if (n > 9) { break; } }", body),
				fmt.Sprintf("switch (n %% 2) { case 0 { int inner = n; %s } default { t q; } }", body),
			)
		}
		text.WriteString(choices[rng.IntN(len(choices))] + "\n")
	}
	return text.String()
}

const randomPreamble = `qubit[3] q; bit[3] c; uint[4] n = 0; angle[6] a = 0; array[int, 3] list = {0, 0, 0};
def tossed(qubit coin) -> bit { reset coin; ry(1.3) coin; return measure coin; }
`

// moment is all that can be seen at a position.
type moment struct {
	amplitudes []complex128
	variables  string
}

func momentOf(session *debug.Session) moment {
	m := moment{amplitudes: make([]complex128, 8)}
	for _, a := range session.State().Top(8) {
		m.amplitudes[a.Basis[0]] = a.Value
	}
	for _, v := range session.Variables() {
		m.variables += v.Name + " = " + v.Value + "; "
	}
	return m
}

func (m moment) equals(other moment) bool {
	isClose := func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-9 }
	return m.variables == other.variables && slices.EqualFunc(m.amplitudes, other.amplitudes, isClose)
}

func TestSteppingBackRestoresTheStateAndEveryVariable(t *testing.T) {
	dynamic := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 14))
		text := randomPreamble + randomStatements(rng, 2)
		forward := openProgram(t, text, sim.Options{Seed: seed, Engine: sim.Dense})
		if forward.Circuit().Unfinished() {
			dynamic++
		}
		moments := []moment{momentOf(forward)}
		for forward.Position() < forward.Circuit().Last() {
			succeed(t, forward.Move(t.Context(), debug.Gate, debug.Forward))
			moments = append(moments, momentOf(forward))
		}

		engine := []sim.Engine{sim.Dense, sim.Sparse, sim.Chain}[seed%3]
		session := openProgram(t, text, sim.Options{Seed: seed, Engine: engine})
		compare := func(how string) {
			if got, want := momentOf(session), moments[session.Position()]; !got.equals(want) {
				t.Fatalf("seed %d, %s to %d: got %v, want %v\n%s", seed, how, session.Position(), got, want, text)
			}
			session.Snapshot(debug.Request{Amplitudes: 8, Values: 2})
		}
		succeed(t, session.Move(t.Context(), debug.Continue, debug.Forward))
		if end := int64(len(moments) - 1); session.Position() != end {
			t.Fatalf("seed %d: continue ends at %d, and steps at %d", seed, session.Position(), end)
		}
		for session.Position() > 0 {
			compare("stepping back")
			succeed(t, session.Move(t.Context(), debug.Gate, debug.Backward))
		}
		for range 20 {
			succeed(t, session.Goto(t.Context(), rng.Int64N(int64(len(moments)))))
			compare("jumping")
			succeed(t, session.Move(t.Context(), debug.Motion(rng.IntN(4)), debug.Direction(2*rng.IntN(2)-1)))
			compare("moving")
		}
	}
	if dynamic < 30 {
		t.Errorf("only %d programs depend on their outcomes", dynamic)
	}
}

// Each turn has three gates, and fails with probability 3/4.
const untilSuccess = `qubit[2] q; bit failed = 1; int tries = 0;
while (failed) {
  reset q[0];
  ry(2 * pi / 3) q[0];
  failed = measure q[0];
  tries += 1;
}
gate finish a { x a; z a; }
finish q[1];
// assert: tries < 4
`

// inThreeTurns returns a session at the start of the history in which the third turn succeeds.
func inThreeTurns(t *testing.T) *debug.Session {
	session := openProgram(t, untilSuccess, sim.Options{})
	succeed(t, session.Follow(t.Context(), []uint64{0, 1, 1, 1, 1, 0}))
	succeed(t, session.Goto(t.Context(), 0))
	return session
}

func TestBreakpointsFireInTurnsNotYetKnown(t *testing.T) {
	for _, c := range []struct {
		breakpoint debug.Breakpoint
		want       []int64
	}{
		{debug.Breakpoint{Trigger: debug.OnLine, Number: 3}, []int64{3, 6}},
		{debug.Breakpoint{Trigger: debug.OnLine, Number: 9}, []int64{9}},
		{debug.Breakpoint{Trigger: debug.OnEnter, Text: "finish"}, []int64{9}},
		{debug.Breakpoint{Trigger: debug.OnLeave, Text: "while"}, []int64{9}},
		{debug.Breakpoint{Trigger: debug.OnLeave, Text: "turn"}, []int64{3, 6, 9}},
		{debug.Breakpoint{Trigger: debug.OnGate, Number: 8}, []int64{7}},
		{debug.Breakpoint{Trigger: debug.OnCondition, Text: "tries == 2"}, []int64{6}},
	} {
		session := inThreeTurns(t)
		_, err := session.Break(t.Context(), c.breakpoint)
		succeed(t, err)
		for _, direction := range []debug.Direction{debug.Forward, debug.Backward} {
			var stops []int64
			for {
				succeed(t, session.Move(t.Context(), debug.Continue, direction))
				if session.Stop().Reason != debug.Hit || session.Position() == 0 {
					break
				}
				stops = append(stops, session.Position())
			}
			slices.Sort(stops)
			if !slices.Equal(stops, c.want) {
				t.Errorf("%s, direction %d: stops at %v, want %v", c.breakpoint, direction, stops, c.want)
			}
		}
	}
}

func TestMotionsPassWhatIsNotYetKnown(t *testing.T) {
	for name, c := range map[string]struct {
		move func(*debug.Session) error
		want int64
	}{
		"over":     {func(s *debug.Session) error { return s.Move(t.Context(), debug.Over, debug.Forward) }, 9},
		"after":    {func(s *debug.Session) error { return s.GotoNamed(t.Context(), "while") }, 9},
		"later":    {func(s *debug.Session) error { return s.GotoNamed(t.Context(), "finish") }, 11},
		"end":      {func(s *debug.Session) error { return s.GotoNamed(t.Context(), "end") }, 11},
		"number":   {func(s *debug.Session) error { return s.GotoNamed(t.Context(), "7") }, 7},
		"find":     {func(s *debug.Session) error { return s.Find(t.Context(), "finish") }, 9},
		"until":    {func(s *debug.Session) error { return s.Until(t.Context(), "P(q[1] == 1) > 0.5") }, 10},
		"variable": {func(s *debug.Session) error { return s.RunUntil(t.Context(), "tries == 3") }, 9},
		"beyond":   {func(s *debug.Session) error { return s.Run(t.Context(), 50) }, 11},
	} {
		session := inThreeTurns(t)
		if err := c.move(session); err != nil || session.Position() != c.want {
			t.Errorf("%s: at %d with %v, want %d", name, session.Position(), err, c.want)
		}
	}
	if err := inThreeTurns(t).Goto(t.Context(), 12); err == nil {
		t.Error("position 12 lies past the end of the run")
	}
}

func TestAnOperatorThatTheRunLeavesOutIsNoPosition(t *testing.T) {
	session := openProgram(t, "qubit q; gate late a { h a; } x q; bit b = measure q; if (b) { end; } late q;", sim.Options{})
	for _, from := range []int64{0, 2} {
		succeed(t, session.Goto(t.Context(), from))
		err := session.GotoNamed(t.Context(), "late")
		if err == nil || !strings.Contains(err.Error(), "with these outcomes") || session.Position() != from {
			t.Errorf("from %d: at %d with %v", from, session.Position(), err)
		}
	}
}

func TestCheckEndsOnALoopOfAnyLength(t *testing.T) {
	report, err := openProgram(t, untilSuccess, sim.Options{}).Check(t.Context(), 0)
	succeed(t, err)
	if got := report.Findings[0].Probability; !(math.Abs(got-27.0/64) < 1e-11) || report.Complete || !report.Unlikely {
		t.Errorf("it fails with probability %v, want (3/4)³; complete %v, unlikely %v", got, report.Complete, report.Unlikely)
	}
	report, err = openProgram(t, untilSuccess, sim.Options{}).Check(t.Context(), 8)
	succeed(t, err)
	if got := report.Findings[0]; got.Passed || got.AtLeast > 27.0/64 || report.Sampled != 8 {
		t.Errorf("with a limit, the report is %+v", report)
	}
}

func TestShotsCountWhatTheProgramComputes(t *testing.T) {
	const shots = 20_000
	text := "qubit q; bit[2] c; uint[2] n = 0; def toss(qubit a) -> bit { h a; return measure a; }" +
		"while (n < 3 && toss(q)) { n += 1; } c = bit[2](n);"
	simulator, err := sim.New(openProgram(t, text, sim.Options{}).Circuit(), sim.Options{Seed: 5})
	succeed(t, err)
	counts, err := simulator.Counts(t.Context(), shots)
	succeed(t, err)
	for outcome, p := range map[string]float64{"00": 0.5, "01": 0.25, "10": 0.125, "11": 0.125} {
		if got := float64(counts[outcome]) / shots; !(math.Abs(got-p) < 0.015) {
			t.Errorf("%s has a share of %v, want %v", outcome, got, p)
		}
	}
}

func TestAssertionsSeeTheirOwnVariables(t *testing.T) {
	for text, holds := range map[string]bool{
		"qubit q; int n = 1;\n// assert: n == 1\nn = 2;\n// assert: n == 2\nh q;":                    true,
		"qubit q; bit b = 1;\n// assert: b == 1\nb = 0; h q;":                                        true,
		"qubit q; for int i in [0:4] {\n// assert: i != 2\n} h q;":                                   false,
		"qubit[3] q; for int i in [0:2] { x q[i];\n// assert: P(q[i] == 1) == 1\n}":                  true,
		"qubit[3] q; x q[0]; x q[2]; for int i in [0:2] { z q[i];\n// assert: P(q[i] == 1) == 1\n}":  false,
		"qubit[2] q; gate g a { x a;\n// assert: P(a == 1) == 1\n} g q[1]; g q[0];":                  true,
		"qubit[2] q; gate g a { x a;\n// assert: P(a == 1) == 1\n} g q[1]; g q[1];":                  false,
		"qubit[3] q; let top = q[1:2]; x q[2];\n// assert: P(top == 2) == 1 && P(top[-1] == 1) == 1": true,
		"qubit q; array[int, 2, 2] m = {{1, 2}, {3, 4}}; h q;\n// assert: m[1][0] == 3":              true,
		"qubit q; array[int, 2] m = {1, 2}; int i = 2; h q;\n// assert: m[i] != 7":                   false,
		"qubit q; bool ok = false; h q;\n// assert: ok":                                              false,
		"qubit q; if (true) { int gone = 1; } h q;\n// assert: gone == 1":                            false,
	} {
		report, err := openProgram(t, text, sim.Options{}).Check(t.Context(), 0)
		succeed(t, err)
		for _, finding := range report.Findings {
			if !finding.Checked || finding.Passed != holds {
				t.Errorf("%q: %+v", text, finding.Verdict)
			}
		}
	}
}

func TestTestsOfTheStateTakeQubitsThatVariablesPick(t *testing.T) {
	const pair = "qubit[3] q; def f(int a) {} def bell(qubit[2] a, qubit b) { h a[0]; cx a[0], a[1]; x b;" +
		"\n// assert: %s\n} bell(q[{2, 0}], q[1]);"
	const chain = "qubit[3] q; h q[0]; for int i in [0:2] { if (i < 2) { cx q[i], q[i + 1]; } z q[0];\n// assert: %s\n}"
	for _, c := range []struct {
		program, that string
		holds         bool
	}{
		{pair, "entangled(a) && entangled(a[0], a[1])", true},
		{pair, "entangled(a[0], b)", false},
		{pair, "superposed(a) && !superposed(b) && near(entropy(a), 0)", true},
		{pair, "similar([a, b], [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0])", true},
		{pair, "similar([b, a], [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0])", false},
		{pair, "similar([a], [1, 0, 0, 0])", false},
		{"qubit[3] q; let a = q[{2, 0}]; x q[2];\n// assert: %s", "P(a == 1) == 1", true},
		{chain, "i == 2 || entangled(q[i], q[i + 1])", true},
		{chain, "i < 2 ? P(q[i + 1] == 1) > 0.4 : true", true},
		{chain, "!(i < 2 && P(q[i + 1] == 1) == 0)", true},
		{chain, "i == 0 || entangled(q[i], q[i + 1])", false},
	} {
		report, err := openProgram(t, fmt.Sprintf(c.program, c.that), sim.Options{}).Check(t.Context(), 0)
		succeed(t, err)
		if finding := report.Findings[0]; !finding.Checked || finding.Passed != c.holds {
			t.Errorf("%s: %+v", c.that, finding.Verdict)
		}
	}
}

func TestASkippedVariableNeedNotBeInScope(t *testing.T) {
	session := openProgram(t, "qubit q; int n = 0; def f(int d) {} h q; n = 1; h q; h q;", sim.Options{})
	_, err := session.Break(t.Context(), debug.Breakpoint{Trigger: debug.OnCondition, Text: "n == 1 || d == 1"})
	succeed(t, err)
	succeed(t, session.Move(t.Context(), debug.Continue, debug.Forward))
	if stop := session.Stop(); stop.Reason != debug.Hit || session.Position() != 1 || stop.Warning != "" {
		t.Errorf("at %d with %+v", session.Position(), stop)
	}
}

func TestExpressionsSayWhatIsWrongWithAName(t *testing.T) {
	session := openProgram(t, "qubit[2] q; bit[2] c; int big = 10000000000001; h q;", sim.Options{})
	for text, want := range map[string]string{
		"entropy(big)": "big is classical", "superposed(c[0])": "c[0] is classical", `c == "01"`: "compare it with a number",
		"entangled(q[big], nothing)": "no register or variable nothing",
	} {
		if _, err := session.Eval(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
	succeed(t, session.Given("q[-1] == 0"))
	if reading, err := session.Eval("big"); err != nil || reading.String() != "10000000000001" {
		t.Errorf("big reads %v, with %v", reading, err)
	}
}

func TestAPowerOfAVariableIsRefused(t *testing.T) {
	session := openProgram(t, "qubit q; int n = 3; h q;", sim.Options{})
	if _, err := session.Eval("n ^ 2"); err == nil {
		t.Error("n ^ 2 could be 1 or 9")
	}
	if power, xor := numberOf(t, session, "n ** 2"), numberOf(t, session, "xor(n, 2)"); power != 9 || xor != 1 {
		t.Errorf("got %v and %v", power, xor)
	}
}

func TestAFaultStopsTheRunWhereItIs(t *testing.T) {
	session := openProgram(t, "qubit q; x q; bit b = measure q;\nint n = 1 / (1 - int(b));\nh q;", sim.Options{})
	succeed(t, session.Goto(t.Context(), 2))
	for _, motion := range []debug.Motion{debug.Gate, debug.Into, debug.Over, debug.Continue} {
		err := session.Move(t.Context(), motion, debug.Forward)
		if err == nil || !strings.Contains(err.Error(), "p.qasm:2:") || session.Position() != 2 {
			t.Errorf("motion %d: at %d with %v", motion, session.Position(), err)
		}
	}
	succeed(t, session.Move(t.Context(), debug.Gate, debug.Backward))
	_, err := session.Check(t.Context(), 0)
	if fault := new(debug.HistoryError); !errors.As(err, &fault) || !slices.Equal(fault.Outcomes, []byte{1}) {
		t.Errorf("check gives %v", err)
	}
}

func TestALoopWithNoEndStops(t *testing.T) {
	const text = "qubit q; bit b;\nwhile (!b) { b = measure q; }"
	session := openProgram(t, text, sim.Options{})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := session.Goto(cancelled, circuits.End); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
	if testing.Short() {
		return
	}
	err := session.Move(t.Context(), debug.Continue, debug.Forward)
	if err == nil || !strings.Contains(err.Error(), "p.qasm:2:1: this loop has not ended") {
		t.Errorf("got %v", err)
	}
}
