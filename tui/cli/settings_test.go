package cli

import (
	"strings"
	"testing"
)

const bigPenalty = `[mdp]
horizon = 2
transitions = [{ action = "a", reward = 1 }, { action = "forbidden", reward = -1e6 }]
[policy]
"*" = "a"
`

func TestEveryCommandTakesSettings(t *testing.T) {
	const want = `qtui: --set mdp.horizn=3: unknown key "mdp.horizn"; did you mean "mdp.horizon"?`
	for _, command := range []string{"", "qpe", "iterate", "state", "check", "export", "experiment error", "experiment scaling"} {
		status, _, stderr := run(append(strings.Fields(command), "bandit_h2", "--set", "mdp.horizn=3")...)
		if status != exitBadInput || !strings.Contains(stderr, want) {
			t.Errorf("%q: status %d: %s", command, status, stderr)
		}
	}
}

func TestSettingsChangeTheResult(t *testing.T) {
	result := runJSON[qpeJSON](t, "qpe", "bandit_h2", "--method", "closed-form",
		"--set", "mdp.horizon=4", "--set", "qpe.bounds=[0, 8]", "--set", "policy=optimal", "--set", "exploration=1")
	if result.Optimum == nil || result.Gap == nil {
		t.Fatal("there is no optimum or no gap")
	}
	uniform := runJSON[qpeJSON](t, "qpe", "bandit_h1", "--method", "closed-form", "--set", "policy=uniform")
	near(t, "value", result.Value, 4*uniform.Value)
	near(t, "gap", *result.Gap, 0)
	near(t, "upper bound", result.Bounds[1], 8)
}

func TestSettingsAreRefusedOnOpenQASM(t *testing.T) {
	status, _, stderr := run("state", write(t, "a.qasm", "qubit q;"), "--set", "mdp.horizon=3")
	if status != exitBadInput || !strings.Contains(stderr, "is an OpenQASM file, and --set") {
		t.Errorf("status %d: %s", status, stderr)
	}
}

func TestCheckRepeatsSettings(t *testing.T) {
	path := write(t, "f.toml", bigPenalty+"[[assert]]\nafter = 'M'\nthat = '1 == 2'")
	status, stdout, _ := run("check", path, "--circuit", "mdp", "--set", "mdp.horizon=1", "--set", "policy.*=a")
	if status != exitFailed || !strings.Contains(stdout, "--set mdp.horizon=1 --set 'policy.*=a' --circuit mdp") {
		t.Errorf("status %d: %s", status, stdout)
	}
}

func TestAUselessAnswerIsReported(t *testing.T) {
	path := write(t, "f.toml", bigPenalty)
	status, _, stderr := run("qpe", path, "--method", "closed-form")
	warnings := runJSON[qpeJSON](t, "qpe", path, "--method", "closed-form").Warnings
	if status != exitDone || len(warnings) != 1 || stderr != "qtui: warning: "+path+": "+warnings[0]+"\n" {
		t.Errorf("status %d, warnings %q, stderr %q", status, warnings, stderr)
	}
}
