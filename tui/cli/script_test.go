package cli

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/debugger"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
)

// debugScreen is the debugger's screen, used by someone who waits for each key's result.
type debugScreen struct{ *debugger.Model }

func openScreen(t *testing.T, source string, seed uint64, script *driver.Script) debugScreen {
	t.Helper()
	d, err := document.Open(source)
	if err != nil {
		t.Fatal(err)
	}
	target := driver.Target{Document: d, Options: sim.Options{Seed: seed}}
	s := debugScreen{debugger.New(debugger.Target{Target: target, Script: script})}
	s.finish(s.Show())
	return s
}

// finish runs a command and all that follows from it. Work comes last in a batch, and what waits for it first.
func (s debugScreen) finish(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	msg := cmd()
	batch, isBatch := msg.(tea.BatchMsg)
	if !isBatch {
		s.finish(s.Update(msg))
	}
	for i := len(batch) - 1; i >= 0; i-- {
		s.finish(batch[i])
	}
}

func (s debugScreen) press(key tea.KeyMsg) {
	cmd, _ := s.Key(key)
	s.finish(cmd)
}

var keysOfCommands = map[string]string{
	"next": "n", "reverse next": "N", "step": "s", "reverse step": "S", "finish": "f", "reverse finish": "F",
	"continue": "c", "reverse continue": "C", "goto start": "g", "goto end": "G", "restart": "r", "outcome": "x",
}

// send presses a command's key if it has one, and otherwise types it.
func (s debugScreen) send(command string) {
	if key, ok := keysOfCommands[command]; ok {
		s.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(key)})
		return
	}
	s.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{':'}})
	s.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(command), Paste: true})
	s.press(tea.KeyMsg{Type: tea.KeyEnter})
}

func (s debugScreen) frame() string {
	frame := canvas.New(160, 46)
	s.Draw(frame.Area())
	return frame.Render(canvas.Look{})
}

const dynamicProgram = `OPENQASM 3; include "stdgates.inc";
qubit[3] q; bit[2] c;
gate pair a, b { h a; cx a, b; }
for int i in [0:2] {
  pair q[0], q[1];
  c[0] = measure q[0];
  if (c[0]) { x q[2]; } else { ry(0.7) q[1]; }
  // assert: P(q[2] == 1) == 0
  reset q[0];
}
h q[2];
`

func TestTheScreenAndAScriptAgree(t *testing.T) {
	common := strings.Split("next;step;finish;continue;reverse next;reverse step;reverse finish;reverse continue;"+
		"goto start;goto end;restart;"+
		"next 3;stepi 4;reverse-stepi 3;continue 2;goto 5;break 7;delete;given;sort phase;bits;inspect;breakpoints", ";")
	for source, own := range map[string]string{
		write(t, "a.qasm", dynamicProgram): "outcome;outcome;break pair;break touch q[2];break if P(q[1] == 1) > 0.6;find line 7;" +
			"print E(q);print c;print P(q[1] == 1) > 0.5;measure q[1];until P(q == 0) < 0.7 || c == 0;watch E(q)",
		"../../docs/courier.toml": "circuit phi;circuit mdp;break leave S;break if E(s2) > 0.1;find Pi;" +
			"print E(r1);print entropy(s1);measure a0",
	} {
		for seed := range uint64(8) {
			rng := rand.New(rand.NewPCG(seed, 14))
			vocabulary := append(strings.Split(own+";"+own, ";"), common...)
			commands := []string{"continue"}
			if strings.HasSuffix(source, ".toml") {
				commands[0] = "circuit phi" // which is quick to draw
			}
			for range 30 {
				commands = append(commands, vocabulary[rng.IntN(len(vocabulary))])
			}
			requireAgreement(t, source, seed, commands)
		}
	}
}

// requireAgreement runs as many of the commands as come before an error, which the screen must show too.
func requireAgreement(t *testing.T, source string, seed uint64, commands []string) {
	t.Helper()
	path := write(t, "script.txt", strings.Join(commands, "\n"))
	status, stdout, stderr := run("state", source, "--script", path, "--json", fmt.Sprint("--seed=", seed))
	s := openScreen(t, source, seed, nil)
	if status != exitDone {
		var line int
		_, place, _ := strings.Cut(stderr, path+":")
		if _, err := fmt.Sscanf(place, "%d:", &line); err != nil {
			t.Fatalf("%s names no line", stderr)
		}
		for _, command := range commands[:line] {
			s.send(command)
		}
		if _, cause, _ := strings.Cut(strings.TrimSpace(place), ": "); !strings.Contains(s.frame(), cause) {
			t.Fatalf("the screen does not say %q:\n%s", cause, s.frame())
		}
		requireAgreement(t, source, seed, commands[:line-1])
		return
	}
	var state wholeStateJSON
	if err := json.Unmarshal([]byte(stdout), &state); err != nil || len(state.Script) != len(commands) {
		t.Fatalf("%v: %s", err, stdout)
	}
	for i, step := range state.Script {
		s.send(step.Command)
		shown := s.Snapshot()
		sameStop := step.Stop == "" || step.Stop == stopNames[shown.Stop.Reason] && step.Breakpoint == shown.Stop.Breakpoint.ID
		if shown.Position != step.Position || !sameStop || step.Value != nil && !strings.Contains(s.frame(), step.Text) {
			t.Fatalf("after %q, the script has %+v, and the screen:\n%s", commands[:i+1], step, s.frame())
		}
	}
	script, err := driver.ReadScript(path)
	if err != nil {
		t.Fatal(err)
	}
	for qubit, p := range openScreen(t, source, seed, script).Snapshot().Ones {
		near(t, "the debugger's own script", p, state.Ones[qubit])
		near(t, "the keys", s.Snapshot().Ones[qubit], p)
	}
}

func TestAScript(t *testing.T) {
	path := write(t, "script.txt", "# to the return\r\n:break leave G\r\n\r\ncontinue # on\r\nprint E(G)\r\ndigits 8\r\nquit\r\nnext\r\n")
	_, stdout, _ := run("state", "bandit_h2", "--script", path)
	if !strings.Contains(stdout, ":print E(G)\n  E(G) = 0.8\n") || strings.Contains(stdout, ":next") {
		t.Error(stdout)
	}
	near(t, "P(G = 1)", runJSON[wholeStateJSON](t, "state", "bandit_h2", "--script", path).probability("G", "1"), 0.48)
	for _, command := range [][]string{{"state", "bandit_h2"}, {"bandit_h2"}} {
		requireRefusal(t, `bad.txt:2: there is no command "nxet"`, append(command, "--script", write(t, "bad.txt", "next\nnxet"))...)
	}
	requireRefusal(t, "bad.txt:3: there is no register ank", "state", "bandit_h2", "--script", write(t, "bad.txt", "\nnext\nprint E(ank)"))
}
