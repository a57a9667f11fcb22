package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/Qtui/qtui/tui/internal/driver"
)

// seen is all that a saved view restores.
func (s debugScreen) seen() string {
	shown := s.Snapshot()
	text := fmt.Sprintln(shown.Circuit.Gates(), shown.Position, shown.Depth, shown.Given, shown.Bits)
	for _, v := range shown.Variables {
		text += fmt.Sprintln(v.Name, v.Value)
	}
	for _, p := range shown.Ones {
		text += fmt.Sprintf("%.9f ", p)
	}
	for _, b := range shown.Breakpoints {
		text += fmt.Sprintln(b, b.Disabled, b.Ignore)
	}
	for _, watch := range shown.Watches {
		text += fmt.Sprintln(watch.Text)
	}
	return text
}

func TestASavedViewIsRestoredWhateverTheSeed(t *testing.T) {
	common := "next;next;step;step;stepi 3;stepi 2;continue;reverse next;break 7;disable 1;disable 2;ignore 2 3;delete 1;" +
		"sort phase;digits 9;bits;"
	for source, own := range map[string]string{
		write(t, "a.qasm", dynamicProgram): "outcome;break line 7;break pair;break touch q[2];measure q[1];measure q;watch E(q);given q[2] == 0",
		retry:                              "outcome;watch tries;break if tries == 2;measure dial",
		"../../docs/courier.toml": `circuit phi;circuit return;break leave S;measure a0;measure s1;measure r1;watch P(s1 == "low");` +
			`given s0 != "flat"`,
	} {
		for seed := range uint64(12) {
			rng, vocabulary := rand.New(rand.NewPCG(seed, 15)), strings.Split(common+own+";"+own, ";")
			first, path := openScreen(t, source, seed, nil), filepath.Join(t.TempDir(), "my view")
			first.send("circuit mdp")
			for range 25 {
				first.send(vocabulary[rng.IntN(len(vocabulary))])
			}
			first.send("save " + path)
			text, _ := os.ReadFile(path)
			script, err := driver.ReadScript(path)
			if err != nil {
				t.Fatal(err)
			}
			second := openScreen(t, source, seed+100, script)
			if first.seen() != second.seen() {
				t.Fatalf("%s\nwas saved of\n%s\nand gives\n%s\n%s", text, first.seen(), second.seen(), second.frame())
			}
			second.send("save " + path)
			again, _ := os.ReadFile(path)
			if commandsOf(again) != commandsOf(text) {
				t.Fatalf("%s\nis saved again as\n%s", text, again)
			}
		}
	}
}

func commandsOf(script []byte) string { return strings.SplitN(string(script), "\n", 3)[2] }

func TestSaveHasTheLookAndTheSearch(t *testing.T) {
	path := filepath.Join(t.TempDir(), "view")
	s := openScreen(t, "bandit_search_small", 1, nil)
	for _, command := range []string{"circuit q_qpi threshold=0.25 rotations=0", "sort basis", "digits 7", "bits", "save " + path} {
		s.send(command)
	}
	text, _ := os.ReadFile(path)
	if !strings.Contains(string(text), "\ncircuit q_qpi threshold=0.25 rotations=0\n") ||
		!strings.HasSuffix(string(text), "sort basis\ndigits 7\nbits\n") {
		t.Errorf("the script is\n%s", text)
	}
}

func TestSaveReplacesOnlyItsOwn(t *testing.T) {
	program, notes := write(t, "a.qasm", "qubit q; h q;"), write(t, "notes.txt", "mine")
	requireRefusal(t, "is a source", "state", program, "--script", write(t, "s", "save! "+program))
	requireRefusal(t, "holds something else", "state", program, "--script", write(t, "s", "save "+notes))
	requireRefusal(t, "does not exist", "state", program, "--script", write(t, "s", "save "+notes+".d/view"))
	if text, _ := os.ReadFile(notes); string(text) != "mine" {
		t.Errorf("the notes became %q", text)
	}
	_, stdout, stderr := run("state", program, "--script", write(t, "s", "save! "+notes+"\nsave "+notes))
	if strings.Count(stdout, "Replaced") != 2 {
		t.Error(stdout, stderr)
	}
}

func TestBacktraceAndListInAScript(t *testing.T) {
	script := write(t, "s", "stepi\nbt\nlist\npicture a.svg\n")
	_, stdout, stderr := run("state", write(t, "a.qasm", dynamicProgram), "--script", script)
	for _, want := range []string{"line 3, gate 2\n", "line 5, 1 of 2 gates done\n", "\n  > 3  gate pair a, b", "\n    8    // assert"} {
		if !strings.Contains(stdout, want) {
			t.Errorf("%q is not in\n%s", want, stdout)
		}
	}
	if !strings.Contains(stderr, "line 4 of the script needs a screen") {
		t.Error(stderr)
	}
}

func TestAScriptsWatchMayEndOutOfScope(t *testing.T) {
	program := write(t, "a.qasm", "qubit q; for int i in [0:2] { rx(i) q; } h q;")
	script := write(t, "s", "watch i\ngoto end")
	state := runJSON[wholeStateJSON](t, "state", program, "--script", script)
	if state.Watches[0].Value != nil || !strings.Contains(fmt.Sprint(state.Warnings), "the watch i has no value here") {
		t.Errorf("got %v and %q", state.Watches, state.Warnings)
	}
	requireRefusal(t, "scope", "state", program, "--watch", "i")
}

func TestCommandsWithNoScreenKeepNothing(t *testing.T) {
	state := t.TempDir()
	t.Setenv("XDG_STATE_HOME", state)
	run("state", "bandit_h2", "--script", write(t, "s", "break G\nwatch E(G)\ncontinue"))
	run("check", "bandit_h2")
	if entries, err := os.ReadDir(state); err != nil || len(entries) > 0 {
		t.Error(entries, err)
	}
}
