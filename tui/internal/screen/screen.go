// Package screen holds what the screens share: their interface, key tables,
// background tasks and menus.
package screen

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Screen is what fills the window between the header and the row of hints.
type Screen interface {
	// Show is called each time the screen comes into view, and Hide when it leaves.
	Show() tea.Cmd
	Hide()
	// Key handles a key, and reports whether it had a use for it.
	Key(msg tea.KeyMsg) (cmd tea.Cmd, used bool)
	// Mouse handles the press of a button or a turn of the wheel.
	Mouse(msg tea.MouseMsg) tea.Cmd
	// Update is given every other message. It never waits.
	Update(msg tea.Msg) tea.Cmd
	Draw(a canvas.Area)
	// Keys describes the keys, the most useful first.
	Keys() []Key
	// Busy reports whether work is under way.
	Busy() bool
	// Close cancels that work.
	Close()
}

// Key describes a key, or a few that belong together.
type Key struct {
	key.Binding
	// Hint is a word or two for the bottom row, or empty to leave the key out of it.
	Hint string
}

// NewKey describes the keys in a list separated by spaces, in Bubble Tea's names.
func NewKey(names, hint, help string) Key {
	keys := strings.Fields(names)
	// "pgup" stands for itself, so that its "up" does not become an arrow.
	spelling := strings.NewReplacer("right", "→", "left", "←", "pgup", "pgup", "pgdown", "pgdn", "up", "↑", "down", "↓")
	label := spelling.Replace(names)
	for i, name := range keys {
		if name == "space" {
			keys[i] = " "
		}
	}
	return Key{key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), hint}
}

// Action is a key and what it does to a screen of type S. The handler is given
// the pressed key's place in the key's list.
type Action[S any] struct {
	Key
	Do func(s S, which int) tea.Cmd
}

// Actions is the one table that drives a screen's keys, hints and help.
type Actions[S any] []Action[S]

// Handle runs the action of a key.
func (actions Actions[S]) Handle(s S, msg tea.KeyMsg) (cmd tea.Cmd, used bool) {
	for _, action := range actions {
		for which, name := range action.Keys() {
			if name == msg.String() {
				return action.Do(s, which), true
			}
		}
	}
	return nil, false
}

// Keys returns the table's keys.
func (actions Actions[S]) Keys() []Key {
	keys := make([]Key, len(actions))
	for i, action := range actions {
		keys[i] = action.Key
	}
	return keys
}

// Sign turns the place of a key in a list of pairs into +1 or −1.
func Sign(which int) int { return 1 - 2*(which%2) }

// Roomy reports whether an area has the rows for boxes around its panes.
func Roomy(a canvas.Area) bool { return a.H >= 32 }

// Command describes a command of the command line.
type Command struct {
	Usage   string
	Aliases []string
	Help    string
}

// WheelKey returns the arrow key that a turn of the wheel stands for.
func WheelKey(msg tea.MouseMsg) (tea.KeyMsg, bool) {
	key, ok := map[tea.MouseButton]tea.KeyType{tea.MouseButtonWheelUp: tea.KeyUp, tea.MouseButtonWheelDown: tea.KeyDown}[msg.Button]
	return tea.KeyMsg{Type: key}, ok
}

// Wheel is the Mouse method of a screen whose wheel does what its arrows do.
func Wheel(s Screen, msg tea.MouseMsg) (cmd tea.Cmd) {
	if key, ok := WheelKey(msg); ok {
		cmd, _ = s.Key(key)
	}
	return cmd
}
