package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
)

const verdicts = "testdata/verdicts/"

func checkOf(t *testing.T, args ...string) (result checkJSON) {
	t.Helper()
	status, stdout, stderr := run(append([]string{"check", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &result); err != nil || result.Passed != (status == exitDone) {
		t.Fatalf("%v: status %d, %v: %s", args, status, err, stderr)
	}
	return result
}

func (c checkJSON) passes() (passed []bool) {
	for _, a := range c.Assertions {
		passed = append(passed, a.Passed)
	}
	return passed
}

func scripted(t *testing.T, commands string, args ...string) wholeStateJSON {
	t.Helper()
	return runJSON[wholeStateJSON](t, append([]string{"state", "--script", write(t, "script.txt", commands)}, args...)...)
}

func TestFalseClaimsFail(t *testing.T) {
	for file, want := range map[string][]bool{"comment.toml": {false}, "infinity.qasm": {false}, "xor.qasm": {true, false}} {
		if got := checkOf(t, verdicts+file).passes(); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v, want %v", file, got, want)
		}
	}
}

func TestAFailingHistoryIsFoundAndOpenedForEverySeed(t *testing.T) {
	_, first, _ := run("check", verdicts+"one_history.qasm")
	for seed := range 8 {
		flag := fmt.Sprint("--seed=", seed)
		if _, text, _ := run("check", verdicts+"one_history.qasm", flag); text != first {
			t.Errorf("the report was\n%s\nand with seed %d is\n%s", first, seed, text)
		}
		result := checkOf(t, verdicts+"one_history.qasm", flag)
		failure := result.Assertions[0]
		if result.Passed || !result.Complete || result.Histories != 2 || len(failure.Outcomes) != 1 || failure.Outcomes[0].Value != 1 {
			t.Fatalf("seed %d: %+v", seed, result)
		}
		near(t, "the probability", *failure.Probability, 0.5)
		opening := strings.Fields(failure.Command + " " + flag)[1:]
		for _, commands := range []string{"", "goto 2\noutcome\nrestart\ncontinue"} {
			near(t, failure.Command+commands, scripted(t, commands, opening...).Ones[1], 1)
		}
	}
	requireRefusal(t, "--outcomes: there are 2 outcomes", "state", verdicts+"one_history.qasm", "--outcomes", "11")
}

func TestCheckOwnsUpToWhatItDidNotSee(t *testing.T) {
	unreached := checkOf(t, write(t, "a.qasm", "qubit q; bit c; c = measure q; if (c) {\n// assert: true\n}"))
	if a := unreached.Assertions[0]; !unreached.Passed || a.Checked || a.Passed || !strings.Contains(unreached.Warnings[0], "line 2") {
		t.Errorf("%+v", unreached)
	}
	path := write(t, "b.qasm", "qubit q; for int i in [1:5] { h q; reset q; }\n// assert: true\nh q; reset q; h q;")
	if all := checkOf(t, path, "--histories", "32"); !all.Complete || all.Histories != 32 || len(all.Warnings) != 0 {
		t.Errorf("%+v", all)
	}
	if some := checkOf(t, path, "--histories", "31"); some.Complete || some.Sampled != 31 || len(some.Warnings) != 1 {
		t.Errorf("%+v", some)
	}
}

func TestASampledProbabilityIsMarkedAsAnEstimate(t *testing.T) {
	path := write(t, "a.qasm", "qubit q; bit c; for int i in [1:300] { h q; c = measure q; }\n// assert: c == 0\nh q;")
	failure := checkOf(t, path, "--histories", "100").Assertions[0]
	if !failure.Estimated || !(math.Abs(*failure.Probability-0.5) < 0.25) || !(*failure.AtLeast < 1e-80) {
		t.Errorf("about %v and at least %v", *failure.Probability, *failure.AtLeast)
	}
	if len(failure.Outcomes) != 256 || failure.EarlierOutcomes != 44 {
		t.Errorf("%d outcomes after %d", len(failure.Outcomes), failure.EarlierOutcomes)
	}
	near(t, "the opened failure", scripted(t, "", strings.Fields(failure.Command)[1:]...).Ones[0], 1)
	_, text, _ := run("check", path, "--histories", "20")
	if !strings.Contains(text, "estimated by sampling; at least") || !strings.Contains(text, "292 earlier") {
		t.Error(text)
	}
}

func TestACountedStepStopsAtAFailingAssertion(t *testing.T) {
	steps := scripted(t, "break 4\n:next 5\nnext 5", verdicts+"counted_next.qasm").Script
	a, b := steps[1], steps[2]
	if a.Position != 1 || a.Stop != "assertion" || a.Assertion.Line != 4 || b.Position != 3 || b.Breakpoint != 1 {
		t.Errorf("%+v", steps)
	}
	opening := scripted(t, "continue", write(t, "a.qasm", "qubit q;\n// assert: false\nx q;"))
	if len(opening.Warnings) != 1 || !strings.Contains(opening.Warnings[0], "position 0, the assertion on line 2 fails") {
		t.Errorf("%+v", opening)
	}
}

func TestRestartForgetsAForcedOutcome(t *testing.T) {
	ones := func(commands string) float64 {
		return scripted(t, commands, verdicts+"restart.qasm", "--seed=1").Ones[1]
	}
	near(t, "the other outcome", ones("goto end\noutcome\ngoto end"), 1-ones("goto end"))
	near(t, "after a restart", ones("goto end\noutcome\nrestart\ngoto end"), ones("goto end"))
}

func TestTheDebuggerShowsTheErrorOfCheck(t *testing.T) {
	status, _, stderr := run("check", verdicts+"typo.qasm")
	message, _, _ := strings.Cut(strings.TrimPrefix(stderr, "qtui: "), "\n")
	if frame := openScreen(t, verdicts+"typo.qasm", 1, nil).frame(); status != exitBadInput || !strings.Contains(frame, message) {
		t.Errorf("check gives status %d and %q, and the debugger:\n%s", status, message, frame)
	}
}

func TestAnExportIsJudgedAsItsSourceIs(t *testing.T) {
	scenario := `[mdp]
horizon = 2
discount = 0.9
transitions = [{ action = "a", reward = -1 }, { action = "b", reward = 0.5 }, { action = "c", reward = 3 }]
[qpe]
phase_qubits = 3
`
	for _, claim := range [][2]string{
		{"start", "P(r1 == -1) == 1"}, {"S1/Pi", `near(P(a0 == "b"), 1/3)`}, {"M", "near(E(r1 + r2), 5/3)"}, {"M", "P(r2 > 0) > 0.7"},
		{"G", "near(E(G), 1.9 * 2.5/3, 0.1)"}, {"G", "P(G < 0) == 0 // it can be"},
		{"A†/S2", "near(E(r2), -1)"}, {"Q^4/Z", "P(anc == 1) > 0.9"},
		{"end", "P(phase == 0) < 0.5 && entropy(s0) == 0"},
	} {
		scenario += fmt.Sprintf("[[assert]]\nafter = '%s'\nthat = '%s'\n", claim[0], claim[1])
	}
	path, power := write(t, "a.toml", scenario), write(t, "b.qasm", "OPENQASM 2.0; qreg q[2]; x q;\n// assert: near(E(q^2), 9)")
	for _, source := range []string{path, power, verdicts + "xor.qasm"} {
		for _, format := range []string{"qasm3", "qasm2"} {
			status, text, stderr := run("export", source, "--format", format)
			if strings.Contains(stderr, "cannot express if") {
				continue
			}
			if status != exitDone || strings.Contains(stderr, "left out") {
				t.Fatalf("%s as %s: %s", source, format, stderr)
			}
			if got, want := checkOf(t, write(t, "out.qasm", text)).passes(), checkOf(t, source).passes(); !reflect.DeepEqual(got, want) {
				t.Errorf("%s gives %v, and as %s %v", source, want, format, got)
			}
		}
	}
	_, text, _ := run("export", write(t, "c.qasm", "OPENQASM 3; qubit[2] q; x q;\n// assert: P((q ^ 1) == 2) == 1"), "--format", "qasm2")
	if result := checkOf(t, write(t, "out.qasm", text)); !result.Assertions[0].Passed {
		t.Errorf("an exclusive or became\n%s", text)
	}
	_, text, stderr := run("export", path, "--circuit", "mdp")
	if strings.Count(text, "// assert:") != 4 || strings.Count(stderr, "is left out") != 5 || !strings.Contains(stderr, `no operator "G"`) {
		t.Errorf("%s\n%s", text, stderr)
	}
}
