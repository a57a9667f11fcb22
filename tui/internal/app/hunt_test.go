package app

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/exp/teatest"
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func save(t *testing.T, path, text string) {
	t.Helper()
	// Like most editors, this replaces the file.
	if err := os.WriteFile(path+"~", []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		t.Fatal(err)
	}
}

// typed turns a line of the command line into the keys that press takes.
func typed(line string) string { return strings.ReplaceAll(line, " ", "␣") + " enter " }

var docStep = regexp.MustCompile("(?m)^\\| ((?:`[^`]+` ?)+) \\| `([^`]+)` \\| .* \\|$")

// playDoc presses the keys of the tables in a doc's text, and checks what they say is shown.
func playDoc(t *testing.T, text string, config Config) {
	steps := docStep.FindAllStringSubmatch(text, -1)
	if len(steps) < 4 {
		t.Fatalf("the text has %d steps", len(steps))
	}
	for _, size := range sizes {
		d := drive(t, config, size)
		for _, step := range steps {
			for keys := range strings.SplitSeq(strings.Trim(step[1], "`"), "` `") {
				if keys[0] == ':' || keys[0] == '/' {
					keys = typed(keys)
				}
				d.press(strings.NewReplacer("←", "left", "→", "right", "↑", "up", "↓", "down").Replace(keys))
			}
			requireText(t, d.view(), step[2])
		}
		d.finalView()
	}
}

func TestTheHuntsInTheManual(t *testing.T) {
	courier, adder, _ := strings.Cut(read(t, "../../../docs/debugging.md"), "qtui scenarios/adder_bug.qasm")
	playDoc(t, courier, configFor(t, "../../../docs/courier.toml", ""))
	playDoc(t, adder, configFor(t, "../../../scenarios/adder_bug.qasm", ""))
}

func TestTheTutorial(t *testing.T) {
	evaluation, searches, _ := strings.Cut(read(t, "../../../docs/tutorial.md"), "qtui iterate")
	evaluation, maze, _ := strings.Cut(evaluation, "qtui maze_10x10")
	playDoc(t, evaluation, configFor(t, "bandit_h2", ""))
	playDoc(t, maze, configFor(t, "maze_10x10", ""))
	bandit, robot, _ := strings.Cut(searches, "qtui iterate robot")
	for source, text := range map[string]string{"bandit_search_small": bandit, "robot": robot} {
		config := configFor(t, source, "")
		config.Start = StartIterate
		playDoc(t, text, config)
	}
}

func TestSavingReloads(t *testing.T) {
	path, text := filepath.Join(t.TempDir(), "courier.toml"), read(t, "../../../docs/courier.toml")
	save(t, path, text)
	d := drive(t, configFor(t, path, ""), sizes["160x48"]).press(typed(`:watch P(s2 == "low")`) + typed(":break G") + typed(":goto S2"))
	await := func(want string) {
		shown := func(output []byte) bool { return bytes.Contains(output, []byte(want)) }
		teatest.WaitFor(t, d.program.Output(), shown, teatest.WithDuration(time.Minute))
		d.settle()
	}
	save(t, path, strings.Replace(text, "p = 0.9", "p = 0.5", 1))
	await("last good version")
	requireText(t, d.view(), "courier.toml:13", "bad save", "0.21")

	save(t, path, strings.Replace(text, `next = "flat", p = 0.1`, `next = "low", p = 0.1`, 1))
	await("Reloaded")
	requireText(t, d.press("c").finalView(), "0.24", "Breakpoint 1 on entering G")
}

func TestTools(t *testing.T) {
	playScenes(t, []scene{
		{"completion", "bandit_h2", "", ":bre tab ␣Ph tab enter :wat tab P(a0␣==␣\"ri tab", []string{`:watch P(a0 == "right`}},
		{"history", "bandit_h2", "", "n " + typed(":p E(G)") + typed(":next") + ": up up enter", []string{"E(G) = 0.8"}},
		{"bad_expression", "bandit_h2", "", typed(":print P(ank == 1)"), []string{`did you mean "anc"`, "  ^"}},
		{"given", "bandit_h2", "", "G " + typed(":given phase == 446"), []string{"given phase == 446", "24 non-zero"}},
		{"impossible", "bandit_h2", "", typed(":given G == 2"), []string{"G == 2 is impossible here"}},
		{"measure", "bandit_h2", "phi", "n " + typed(":measure G = 2"), []string{"Measured G = 2", "probability 0.16"}},
		{"inspector", "bandit_h2", "phi", "right right i v .", []string{"0.7", "Ry(π)"}},
		{"find", "bandit_h2", "", typed("/S0") + "/ enter", []string{"c-Q^2 › Q_QPE [1/2] › S₀"}},
		{"wave", "frozenlake", "", "n n " + typed(":given phase == 255") + typed(":watch P(anc == 1)") + "n n n n n n",
			[]string{"Watches"}},
	})
}

func TestTheMouse(t *testing.T) {
	m := opened(configFor(t, "bandit_h2", ""), sizes["80x24"])
	click := func(text string) {
		for y, line := range strings.Split(m.View(), "\n") {
			if before, _, found := strings.Cut(line, text); found {
				send(m, tea.MouseMsg{X: len([]rune(before)), Y: y, Button: tea.MouseButtonLeft, Action: tea.MouseActionPress})
				return
			}
		}
		t.Fatalf("no %q to click:\n%s", text, m.View())
	}
	click("Ry(1.266)")
	requireText(t, m.View(), "gate 2 of", "Ry(1.266) on r1 if a0 = right")
	click("Amplitudes")
	send(m, tea.MouseMsg{X: 5, Y: 18, Button: tea.MouseButtonWheelDown, Action: tea.MouseActionPress})
	if view := m.View(); !strings.Contains(view, "▸Amplitudes") || strings.Contains(view, "+0.3250") {
		t.Errorf("the pane was not focused and scrolled:\n%s", view)
	}
	click("5 Model")
	requireText(t, m.View(), "Transitions")
}

// BenchmarkWatches reports what three watches multiply the cost of a step by,
// from key to frame, in the middle of bandit_h2's QPE.
func BenchmarkWatches(b *testing.B) {
	config := configFor(b, "bandit_h2", "")
	config.At = "30000"
	plain, watching := opened(config, sizes["160x48"]), opened(config, sizes["160x48"])
	keys := typed(":watch P(anc == 1)") + typed(`:watch P(a0 == "left" && G >= 1)`) + typed(":watch entropy(anc)")
	for key := range strings.FieldsSeq(keys) {
		send(watching, keyMsg(key))
	}
	var took [2]time.Duration
	for b.Loop() {
		for i, m := range []*Model{plain, watching} {
			start := time.Now()
			send(m, keyMsg("right"))
			m.View()
			took[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(took[1])/float64(took[0]), "times-a-plain-step")
}
