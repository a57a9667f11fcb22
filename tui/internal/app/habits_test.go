package app

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/exp/golden"

	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/kept"
)

func TestHabitScenes(t *testing.T) {
	playScenes(t, []scene{
		{"backtrace", "bandit_h2", "", ": stepi␣2 enter :bt enter", []string{"Call stack", "#0", "2 of "}},
		{"list", examples + "teleport.qasm", "", "n n :list enter", []string{"teleport.qasm ─"}},
		{"no_such_screen", examples + "teleport.qasm", "", "2", []string{"an OpenQASM file has none"}},
		{"command_elsewhere", "bandit_h2", "", "5 :p tab", []string{"picture FILE"}},
		{"edit_built_in", "bandit_h2", "", ":edit enter", []string{"bandit_h2 is built in"}},
	})
}

// visitWith opens a source with a store, presses some keys, and quits. It returns the last frame.
func visitWith(t *testing.T, store kept.Store, source, keys string) string {
	t.Helper()
	config := configFor(t, source, "")
	config.Store = store
	return drive(t, config, sizes["160x48"]).press(keys).finalView()
}

func refuseText(t *testing.T, view, unwanted string) {
	t.Helper()
	if strings.Contains(view, unwanted) {
		t.Errorf("the frame has %q:\n%s", unwanted, view)
	}
}

func TestItRemembers(t *testing.T) {
	store := kept.Store{Folder: t.TempDir()}
	visitWith(t, store, "bandit_h2", ":break␣leave␣G enter :watch␣E(G) enter :circuit␣phi enter :break␣3 enter :goto␣9 enter")
	for name, size := range sizes {
		t.Run(name, func(t *testing.T) {
			config := configFor(t, "bandit_h2", "")
			config.Store = store
			view := drive(t, config, size).finalView()
			requireText(t, view, "gate 0 of", "Restored 1 breakpoint and 1 watch", "L returns to gate 9 of phi")
			golden.RequireEqual(t, []byte(view+"\n"))
		})
	}
	requireText(t, visitWith(t, store, "bandit_h2", ": up"), ":goto 9")
	refuseText(t, visitWith(t, store, "bandit_h2", ":bp enter"), "at gate 3")
	requireText(t, visitWith(t, store, "bandit_h2", "L :bp enter"), "gate 9 of", "at gate 3", "on leaving G")
	refuseText(t, visitWith(t, store, "frozenlake", ""), "Restored")

	fresh := kept.Store{Folder: store.Folder, Fresh: true}
	refuseText(t, visitWith(t, fresh, "bandit_h2", ""), "Restored")
	requireText(t, visitWith(t, fresh, "bandit_h2", "n L"), "No position was kept")
	requireText(t, visitWith(t, store, "bandit_h2", ""), "Restored 1 breakpoint and 1 watch", "gate 9 of phi")
	visitWith(t, fresh, "bandit_h2", ":watch␣1 enter")
	requireText(t, visitWith(t, store, "bandit_h2", ""), "Restored 1 watch.")
	visitWith(t, store, "bandit_h2", ":unwatch enter")
	refuseText(t, visitWith(t, store, "bandit_h2", ""), "Restored")
}

func TestWhatIsKeptMeetsAnEditedFile(t *testing.T) {
	store, path := kept.Store{Folder: t.TempDir()}, filepath.Join(t.TempDir(), "a.qasm")
	const original = "qubit q;\nqubit r;\nh q;\nx r;\nz q;\n"
	save(t, path, original)
	visitWith(t, store, path, ":break␣line␣5 enter :watch␣P(r==1) enter G")
	save(t, path, "qubit q;\nh q;\nz q;\n")
	requireText(t, visitWith(t, store, path, ""), "followed its code to line 3", "no place in this circuit: watch P(r==1)")
	requireText(t, visitWith(t, store, path, "L"), "the last position cannot be reached")
	save(t, path, original+"h r;\n")
	requireText(t, visitWith(t, store, path, ""), "Restored 1 breakpoint and 1 watch", "line 3 has followed its code to line 5")
	requireText(t, visitWith(t, store, path, "L"), "gate 3 of 4", "have changed since")
}

func TestTheLastPositionHasItsOutcomesAndPassesBreakpoints(t *testing.T) {
	store, path := kept.Store{Folder: t.TempDir()}, filepath.Join(t.TempDir(), "a.qasm")
	save(t, path, "qubit q; bit c; gate two a { x a; x a; }\nh q;\nc = measure q;\ntwo q;\n")
	for _, keys := range []string{"n n b s", "n n x s"} {
		left := visitWith(t, store, path, keys)
		_, bit, _ := strings.Cut(left, "c=")
		requireText(t, visitWith(t, store, path, "L"), "where you left off", "gate 2 of 4", "c="+bit[:1])
	}
}

func TestAStoreThatCannotBeWrittenIsSaidSo(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	save(t, file, "")
	config := configFor(t, "bandit_h2", "")
	config.Store.Folder = filepath.Join(file, "qtui")
	m := opened(config, sizes["160x48"])
	defer m.Close()
	send(m, keyMsg("b"))
	requireText(t, m.View(), "Breakpoint 1", "Nothing will be kept for next time")
}

func TestAPictureOfEveryScreen(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range [][3]string{
		{"", "", "Open"}, {"bandit_h2", "n", "Amplitudes"}, {"bandit_h2", "2 G", "Monte Carlo"}, {"bandit_search_small", "3 G", "Iterate"},
		{"bandit_h2", "4", "Figure 4"}, {"bandit_h2", "5", "Model"}, {"bandit_h2", "?", "Mouse"},
	} {
		d := drive(t, configFor(t, c[0], ""), sizes["160x48"]).press(c[1])
		before := d.view()
		requireText(t, d.press(":picture␣a.txt enter :picture␣a.svg enter").finalView(), "✓", "a.svg")
		text, _ := os.ReadFile("a.txt")
		if string(text) != before+"\n" {
			t.Errorf("the picture of\n%s\nis\n%s", before, text)
		}
		svg, _ := os.ReadFile("a.svg")
		if err := xml.Unmarshal(svg, new(struct{})); err != nil || !strings.Contains(string(svg), c[2]) {
			t.Errorf("the picture lacks %q, or %v", c[2], err)
		}
	}
	save(t, "notes.txt", "mine")
	requireText(t, visitWith(t, kept.Store{}, "bandit_h2", ":picture␣notes.txt enter"), "holds something else")
	requireText(t, visitWith(t, kept.Store{}, "bandit_h2", ":picture!␣notes.txt enter"), "Replaced notes.txt")
	requireText(t, visitWith(t, kept.Store{}, "bandit_h2", ":picture␣a.png enter"), "ends in .svg or .txt")
}

func TestAScriptTakesEachPictureInItsPlace(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "script", "goto 3\npicture a.txt\ngoto 5\npicture b.txt\npicture missing/c.txt\ngoto 7")
	config := configFor(t, "bandit_h2", "")
	var err error
	config.Script, err = driver.ReadScript("script")
	if err != nil {
		t.Fatal(err)
	}
	requireText(t, drive(t, config, sizes["80x24"]).finalView(), "gate 5 of", "missing does not exist")
	for name, want := range map[string]string{"a.txt": "gate 3 of", "b.txt": "gate 5 of"} {
		text, _ := os.ReadFile(name)
		requireText(t, string(text), want)
	}
}

func TestTheEditorIsGivenTheLine(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it takes a shell")
	}
	const path = "/a b/$(x).qasm"
	output, err := editorCommand(`printf '%s|' "an option"`, path, 7).Output()
	if err != nil || string(output) != "an option|+7|"+path+"|" {
		t.Errorf("got %q, %v", output, err)
	}
	if got := placeArguments(`"/my tools/code" --wait`, path, 7); !slices.Equal(got, []string{"--goto", path + ":7"}) {
		t.Error(got)
	}
	t.Setenv("VISUAL", "")
	t.Setenv("EDITOR", " ")
	requireText(t, visitWith(t, kept.Store{}, examples+"teleport.qasm", ":edit enter"), "set $VISUAL or $EDITOR")
}

func everyKey() (keys []tea.KeyMsg) {
	for r := '!'; r <= '~'; r++ {
		if r != 'q' {
			keys = append(keys, keyMsg(string(r)))
		}
	}
	for name := range strings.FieldsSeq("right left up down enter esc tab shift+tab backspace pgup pgdown é") {
		keys = append(keys, keyMsg(name))
	}
	return append(keys, tea.KeyMsg{Type: tea.KeySpace}, tea.KeyMsg{Type: tea.KeyF1}, tea.KeyMsg{Type: tea.KeyCtrlA})
}

func TestNoKeyIsSilent(t *testing.T) {
	scenario := filepath.Join(t.TempDir(), "a.toml")
	save(t, scenario, tinyGrid)
	for _, c := range [][2]string{
		{"", ""}, {examples + "teleport.qasm", ""}, {examples + "teleport.qasm", "G"},
		{scenario, ""}, {scenario, "o"}, {scenario, "?"}, {scenario, "2 G"}, {scenario, "3 G"}, {scenario, "4"}, {scenario, "5"},
	} {
		t.Run(filepath.Base(c[0])+c[1], func(t *testing.T) {
			config := configFor(t, c[0], "")
			config.Runs, config.PolicyCounts = 2, []int{4}
			config.Look.Emphasis = true // a selection shows only in reverse
			for _, key := range everyKey() {
				d := drive(t, config, sizes["80x24"]).press(c[1])
				before := d.view()
				d.program.Send(key)
				at := d.view()
				d.settle()
				if d.finalView() == before && at == before {
					t.Errorf("%q is silent on\n%s", key, before)
				}
			}
		})
	}
}

func TestAKeyThatActsGetsNoRemark(t *testing.T) {
	d := drive(t, configFor(t, "bandit_h2", ""), sizes["80x24"])
	requireText(t, d.press("left").view(), "← changes nothing here")
	for name := range strings.FieldsSeq("right left down tab zz n 5 1") {
		refuseText(t, d.press(name).view(), "nothing here")
	}
	requireText(t, d.press("2 G +").finalView(), "Play speed: 8 steps")
}
