package driver

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

func write(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func open(t *testing.T, source, circuit string) *Driver {
	t.Helper()
	doc, err := document.Open(source)
	if err != nil {
		t.Fatal(err)
	}
	d := &Driver{}
	if _, err := d.Open(t.Context(), Target{Document: doc, Choice: document.Choice{Name: circuit}}); err != nil {
		t.Fatal(err)
	}
	return d
}

// last runs commands that are separated by semicolons, and returns the last result.
func last(t *testing.T, d *Driver, commands string) (result Result) {
	t.Helper()
	script, err := ReadScript(write(t, "script", strings.ReplaceAll(commands, ";", "\n")))
	if err == nil {
		err = d.RunScript(t.Context(), script, func(_ Step, r Result) { result = r })
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryMotionStops(t *testing.T) {
	gates := "qubit[2] q;\nh q[0];\nh q[0];\n%s\nh q[0];\nh q[0];\nx q[1];\n"
	motions := []string{
		"stepi 5", "step 9", "next 5", "finish 2", "continue 3", "until P(q[1] == 1) == 1",
		"goto end; reverse stepi 5", "goto end; reverse-next 5", "goto end; rev s 9", "goto end; reverse-continue 3",
	}
	for _, motion := range motions {
		for reason, setup := range map[debug.Reason][2]string{debug.Failed: {"// assert: false", ""}, debug.Hit: {"", "break 3;"}} {
			d := open(t, write(t, "a.qasm", strings.Replace(gates, "%s", setup[0], 1)), "")
			if got := last(t, d, setup[1]+motion); got.Position != 2 || got.Stop.Reason != reason {
				t.Errorf("%s ends at %d with %+v", motion, got.Position, got.Stop)
			}
		}
	}
	d := open(t, write(t, "a.qasm", strings.Replace(gates, "%s", "// assert: false", 1)), "")
	if got, err := d.Play(t.Context(), 4); err != nil || got.Position != 2 || got.Stop.Reason != debug.Failed {
		t.Errorf("play gave %+v, %v", got, err)
	}
	if got := last(t, d, "step 999999999999"); got.Position != 5 {
		t.Errorf("a huge count ends at %d", got.Position)
	}
}

func TestRestartForgetsTheUsersMeasurements(t *testing.T) {
	d := open(t, "bandit_h2", "q_qpe") // it opens after A
	if got := last(t, d, "measure anc 1; restart; print near(P(anc == 1), 0.4)"); got.Reply.(Printed).Value.Number != 1 {
		t.Error(got.Reply)
	}
}

func TestAConditionIsAlreadyTrueOnlyOfTheWholeState(t *testing.T) {
	d := open(t, write(t, "a.qasm", "qubit q; h q;"), "")
	for test, want := range map[string]bool{"P(q == 1) == 1": false, "P(q == 1) == 0.5": true} {
		if got := last(t, d, "goto end; given q == 1; break if "+test).Reply.(Added); got.AlreadyTrue != want {
			t.Errorf("%s: %+v", test, got)
		}
	}
}

func TestOnlyAnAssertionThatFitsNoCircuitIsBroken(t *testing.T) {
	text, err := os.ReadFile("../../../scenarios/bandit_search_small.toml")
	if err != nil {
		t.Fatal(err)
	}
	path := write(t, "a.toml", string(text)+`
[[assert]]
after = "Oracle"
that = "P(policy == 0) < 1"
[[assert]]
after = "Phi"
that = "P(anc == 1) < 1"
[[assert]]
after = "Phi"
that = "P(ank == 1) < 1"
`)
	for _, circuit := range []string{"step", "", "qpe"} {
		d := open(t, path, circuit)
		_, want := Check(t.Context(), Target{Document: d.Target().Document}, 0)
		if broken := d.Broken(); want == nil || len(broken) != 1 || broken[0].Error() != want.Error() {
			t.Errorf("circuit %q has %v, and check gives %v", circuit, broken, want)
		}
	}
}

func TestParse(t *testing.T) {
	for line, want := range map[string]string{
		" :next\t2 # twice": "next\t2", "# nothing": "", "break A' # it's the inverse": "break A'",
		`print P(s == "#1") # one`: `print P(s == "#1")`,
	} {
		if got, err := Parse(line); err != nil || got.Text != want {
			t.Errorf("%q is read as %q, %v", line, got.Text, err)
		}
	}
	for _, line := range []string{"outcome 0", "restart 5", "bits off"} {
		if _, err := Parse(line); err == nil || !strings.Contains(err.Error(), "nothing after it") {
			t.Errorf("%q gave %v", line, err)
		}
	}
	for line, want := range map[string]View{
		"help break": Help{},
		"sort ph":    SortBy(ByPhase), "digits 9": ShowDigits(9), "labels": ShowBits(false), "exit": Quit{},
	} {
		if got, err := Parse(line); err != nil || got.View != want || got.NeedsSession() {
			t.Errorf("%q asks for %v, %v", line, got.View, err)
		}
	}
}

func TestABreakpointFollowsItsCodeThroughASave(t *testing.T) {
	path := write(t, "a.qasm", "qubit q;\nh q;\nx q;\nz q;\n")
	d := open(t, path, "")
	last(t, d, "break line 3")
	for _, c := range []struct{ text, want string }{
		{"qubit q;\ns q;\nh q;\nx q;\nz q;\n", "line 4"},
		{"qubit q;\nx q;\nh q;\ny q;\nz q;\n", "line 4"}, // edited in place
	} {
		saved, err := document.Open(write(t, "a.qasm", c.text))
		if err == nil {
			_, err = d.Reload(t.Context(), saved)
		}
		if marks := d.Marks(); err != nil || len(marks) != 1 || marks[0].Break != c.want {
			t.Errorf("%q has %v, %v", c.text, marks, err)
		}
	}
}

func TestABreakpointOnAGateWaitsForItsCircuit(t *testing.T) {
	d := open(t, "bandit_h2", "phi")
	if got := last(t, d, "break 3; break G; circuit return; breakpoints").Reply.String(); got != "2 on entering G, hits: 0" {
		t.Error(got)
	}
	if got := last(t, d, "circuit step; circuit phi; goto start; continue"); got.Position != 2 || len(d.Session().Breakpoints()) != 2 {
		t.Errorf("it stops at %d, with %v", got.Position, d.Marks())
	}
}

func TestAKeptRouteOnlyMoves(t *testing.T) {
	path := filepath.Join(t.TempDir(), "view")
	_, err := open(t, "bandit_h2", "").Return(t.Context(), Place{Circuit: "qpe", Route: []string{"save " + path}})
	if _, absent := os.Stat(path); err == nil || absent == nil {
		t.Errorf("got %v and %v", err, absent)
	}
}
