package cli

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

const retry = "../../scenarios/retry.qasm"

// twoFailures is the outcomes of three tries: each is a reset, which finds 0, and then a measurement.
const twoFailures = "000001"

func TestStateFollowsALoopThatOutcomesEnd(t *testing.T) {
	end := runJSON[wholeStateJSON](t, "state", retry, "--outcomes", twoFailures, "--watch", "tries * 2")
	near(t, "P(dial = 1)", end.Ones[1], math.Pow(math.Sin(3*math.Pi/16), 2))
	if end.Position != 12 || end.Unfinished || fmt.Sprint(end.Watches[0].Value) != "6" {
		t.Errorf("the end is at %d, unfinished %v, with the watches %v", end.Position, end.Unfinished, end.Watches)
	}
	if midway := runJSON[wholeStateJSON](t, "state", retry, "--outcomes", twoFailures, "--at", "5"); !midway.Unfinished {
		t.Error("the run counts as finished in its second try")
	}
}

func TestAScriptBreaksOnAVariableAndStepsBack(t *testing.T) {
	script := write(t, "script.txt", "break if tries == 3\ncontinue\nlocals\nreverse-stepi 2\nlocals\n")
	_, stdout, stderr := run("state", retry, "--outcomes", twoFailures, "--script", script)
	_, afterThird, _ := strings.Cut(stdout, "uint[8] tries = 3")
	if !strings.Contains(afterThird, "uint[8] tries = 2") || !strings.Contains(afterThird, "float p = 0.4") {
		t.Errorf("got:\n%s%s", stdout, stderr)
	}
}

func TestCheckSaysWhereHistoriesNeverEnd(t *testing.T) {
	report := runJSON[struct {
		Passed, Complete bool
		RestUnlikely     bool `json:"rest_unlikely"`
	}](t, "check", retry)
	if !report.Passed || report.Complete || !report.RestUnlikely {
		t.Errorf("got %+v", report)
	}
}

func TestAnInputIsAnExpressionOfItsType(t *testing.T) {
	const text = "input float turn; input uint[2] times; qubit q; for uint i in [1:times] { ry(turn) q; }"
	near(t, "P(q = 1)", stateOf(t, text, "--input", "turn=pi/6", "--input", "times=1+2").Ones[0], 0.5)
	path := write(t, "inputs.qasm", text)
	requireRefusal(t, "times", "state", path, "--input", "turn=1", "--input", "times=4")
	requireRefusal(t, "times", "state", path, "--input", "turn=1", "--input", "times=1.5")
	requireRefusal(t, "turn", "state", path, "--input", "turn=pi/", "--input", "times=1")
}

func TestTimingIsSaidOnceToBeIgnored(t *testing.T) {
	state := stateOf(t, "qubit q; delay[1ns] q; box { x q; } delay[2us] q;")
	near(t, "P(q = 1)", state.Ones[0], 1)
	if len(state.Warnings) != 1 || !strings.Contains(state.Warnings[0], "test.qasm:1:10: timing") {
		t.Errorf("the warnings are %q", state.Warnings)
	}
}

func TestCheckFindsAFaultThatDependsOnAnOutcome(t *testing.T) {
	const text = "qubit[%d] q; h q[0]; bit c = measure q[0]; int k = 1 / (1 - int(c)); rx(k) q[0];"
	requireRefusal(t, "--outcomes 1", "check", write(t, "small.qasm", fmt.Sprintf(text, 2)))
	requireRefusal(t, "--outcomes 1", "check", write(t, "large.qasm", fmt.Sprintf(text, 17)), "--histories", "2")
}
