package cli

import (
	"encoding/json"
	"strings"
	"testing"
)

const twoQubits = `OPENQASM 3; include "stdgates.inc"; qubit[2] q; `

func TestDiffTellsPhaseFromProbability(t *testing.T) {
	const bell = twoQubits + "h q[0]; cx q[0], q[1];"
	a, b := write(t, "a.qasm", bell), write(t, "b.qasm", bell+"z q[1];")
	status, text, _ := run("diff", a, b)
	const row = "q=11     0.500000000  0.500000000  +180°"
	if status != exitFailed || !strings.Contains(text, "the phases differ") || !strings.Contains(text, row) {
		t.Errorf("status %d:\n%s", status, text)
	}
	var got struct {
		Equal, Proved bool
		Fidelity      float64
		Difference    string
	}
	status, text, _ = run("diff", a, write(t, "c.qasm", bell+"ry(pi/2) q[1];"), "--json", "--every-input")
	if err := json.Unmarshal([]byte(text), &got); err != nil || status != exitFailed || got.Equal || !got.Proved || got.Difference == "phase" {
		t.Errorf("status %d: %s", status, text)
	}
	near(t, "the fidelity", got.Fidelity, 0.5)
}

func TestDiffGivesEachSourceItsOwnFlags(t *testing.T) {
	_, exported, _ := run("export", "bandit_h1", "--circuit", "phi", "--set", "mdp.horizon=2", "--format", "qasm2")
	export := write(t, "phi.qasm", exported)
	free, fixed := write(t, "free.qasm", twoQubits+"input float a; rx(a) q;"), write(t, "fixed.qasm", twoQubits+"rx(1) q; // input float a;")
	for _, test := range []struct {
		status int
		args   []string
	}{
		{exitDone, []string{export, "bandit_h1", "--circuit", "phi", "--set", "mdp.horizon=2"}},
		{exitFailed, []string{export, "bandit_h1", "--circuit", "phi"}},
		{exitFailed, []string{"bandit_h2", "bandit_h2", "--circuit", "mdp", "--set-b", "policy=optimal"}},
		{exitDone, []string{fixed, free, "--input", "a=1"}},
		{exitFailed, []string{free, free, "--input", "a=1", "--input-b", "a=1.01"}},
		{exitDone, []string{free, free, "--input", "a=1", "--input-b", "a=1.01", "--tolerance", "1e-3"}},
	} {
		if status, text, errors := run(append([]string{"diff"}, test.args...)...); status != test.status {
			t.Errorf("%v: status %d\n%s%s", test.args, status, text, errors)
		}
	}
	requireRefusal(t, "two circuits", "diff", fixed)
	requireRefusal(t, `an input called "a"`, "diff", fixed, fixed, "--input", "a=1")
	requireRefusal(t, "is a scenario", "diff", fixed, fixed, "--set", "mdp.horizon=2")
	requireRefusal(t, "just one circuit", "diff", fixed, fixed, "--circuit", "phi")
	requireRefusal(t, "--tolerance", "diff", fixed, fixed, "--tolerance", "NaN")
	requireRefusal(t, "Raise --memory", "diff", "bandit_h2", "bandit_h2", "--engine", "dense", "--memory", "1KiB")
}

func TestCostAndDiffWorkInScripts(t *testing.T) {
	a := write(t, "a.qasm", twoQubits+"gate g a, b { h a; swap a, b; } g q[0], q[1]; g q[1], q[0];")
	got := runJSON[costJSON](t, "cost", a)
	if got.Written.Gates != 4 || got.Exported.Kinds["cx"] != 6 || got.Exported.Operators[0] != (operatorJSON{"g", 2, 8, 2, 4}) {
		t.Errorf("%+v, %+v", got.Written, got.Exported)
	}
	script := write(t, "script", "cost\ndiff "+write(t, "b.qasm", twoQubits)+"\ndiff "+write(t, "c.qasm", twoQubits+"x q;"))
	_, text, errors := run("state", a, "--script", script)
	for _, want := range []string{"2 qubits, 4 gates, depth 4; in OpenQASM 2: 2 qubits, 8 gates", "the same final state", "fidelity 0.000"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s%s", want, text, errors)
		}
	}
}
