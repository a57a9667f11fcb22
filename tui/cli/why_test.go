package cli

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestWhyGivesARepairThatCanBePasted(t *testing.T) {
	const path = "../../scenarios/adder_bug.qasm"
	before, _ := os.ReadFile(path)
	status, stdout, stderr := run("why", path, "--json", "--top", "1")
	var answer whyJSON
	if err := json.Unmarshal([]byte(stdout), &answer); err != nil || status != 1 || answer.Holds || len(answer.Suspects) != 1 {
		t.Fatalf("status %d: %s%s", status, stdout, stderr)
	}
	s := answer.Suspects[0]
	near(t, "the claim's value", answer.Actual, 0.625)
	near(t, "what the repair achieves", s.Achieves, 1)
	if after, _ := os.ReadFile(path); s.File != path || s.Line != 29 || s.Column != 1 || string(after) != string(before) {
		t.Errorf("got %+v", s)
	}
	mended := write(t, "mended.qasm", strings.Replace(string(before), s.Was, s.Repair, 1))
	if again := runJSON[whyJSON](t, "why", mended); !again.Holds || again.Suspects == nil {
		t.Errorf("after the repair: %+v", again)
	}
	if _, stdout, _ := run("why", path, "--like", mended); !strings.Contains(stdout, "29:1: operand changed; the fidelity becomes 1") {
		t.Errorf("got %s", stdout)
	}
}

func TestWhyNamesTheRowsOfAScenario(t *testing.T) {
	status, stdout, _ := run("why", "../../docs/courier.toml")
	if status != 1 || !strings.Contains(stdout, "low, charge → flat") || !strings.Contains(stdout, "courier.toml:14") {
		t.Errorf("status %d: %s", status, stdout)
	}
	near(t, "the value", runJSON[whyJSON](t, "why", "bandit_h2", "--circuit", "phi", "--expect", "P(anc == 1) > 0.3").Actual, 0.4)
}

func TestWhyRefuses(t *testing.T) {
	plain := write(t, "plain.qasm", "qubit q; h q;")
	requireRefusal(t, "--expect EXPR or --like OTHER", "why", plain)
	requireRefusal(t, "measures or resets before its end", "why", plain, "--like", "../../scenarios/teleport.qasm")
	requireRefusal(t, "qtui diff", "why", "bandit_h1", "--like", plain)
	requireRefusal(t, "1 or more", "why", plain, "--expect", "P(q == 1) == 1", "--top", "0")
}
