package app

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/document"
)

// shown returns the words on the screen once a key has had its effect, whichever line they are on.
func (d typist) shown(key tea.KeyMsg) string {
	d.program.Send(key)
	d.settle()
	view := make(chan string)
	d.program.Send(view)
	return strings.Join(strings.Fields(<-view), " ")
}

func TestScreensShowAWarningInFull(t *testing.T) {
	config := configFor(t, "", "")
	var err error
	config.Document, err = document.OpenWith("bandit_h1", document.Options{Settings: []string{
		`mdp.transitions=[{ action = "a", reward = 1 }, { action = "b", reward = -1e4 }]`, "policy=optimal", "qpe={}", "assert=",
	}})
	if err != nil {
		t.Fatal(err)
	}
	d, warning := drive(t, config, sizes["80x24"]), config.Document.Warnings[0]
	for key, want := range map[rune]string{'1': "ε too wide", '2': warning, '5': "policy: optimal ! " + warning} {
		if got := d.shown(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{key}}); !strings.Contains(got, want) {
			t.Errorf("screen %c lacks %q: %s", key, want, got)
		}
	}
}

func TestThePickerAppliesSettings(t *testing.T) {
	config := configFor(t, "", "")
	config.Settings = []string{"title=Renamed"}
	if got := drive(t, config, sizes["80x24"]).shown(tea.KeyMsg{Type: tea.KeyEnter}); !strings.Contains(got, "qtui Renamed") {
		t.Error(got)
	}
}

func TestTheMapShowsArrowsBeforeExploration(t *testing.T) {
	config := configFor(t, "", "")
	var err error
	config.Document, err = document.OpenWith("frozenlake", document.Options{Settings: []string{"policy={'*'='down'}", "exploration=0.1"}})
	if err != nil {
		t.Fatal(err)
	}
	got := drive(t, config, sizes["80x24"]).shown(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{'5'}})
	if !strings.Contains(got, "policy: exploration 0.1") || !strings.Contains(got, "S↓ ↓ ↓ ↓") {
		t.Error(got)
	}
}
