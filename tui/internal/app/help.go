package app

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/debugger"
	"github.com/Qtui/qtui/tui/internal/experiments"
	"github.com/Qtui/qtui/tui/internal/iterate"
	"github.com/Qtui/qtui/tui/internal/model"
	"github.com/Qtui/qtui/tui/internal/qpe"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// helpPage lists the current screen's keys, and what the symbols mean.
type helpPage struct {
	look  canvas.Look
	first int
}

func helpKeys() []screen.Key {
	return []screen.Key{screen.NewKey("up down k j pgup pgdown space", "scroll", "Scroll the help"), screen.NewKey("esc", "back", "")}
}

// key scrolls, and reports whether the page stays open.
func (h *helpPage) key(msg tea.KeyMsg) bool {
	rows, ok := map[string]int{"down": 1, "j": 1, "up": -1, "k": -1, "pgdown": 10, " ": 10, "pgup": -10}[msg.String()]
	h.first = max(h.first+rows, 0)
	return ok
}

type helpRow struct {
	style      canvas.Style
	term, text string
}

func mouseRows() []helpRow {
	return []helpRow{
		{canvas.Accent, "click", "Pick a screen or a pane; in Debug, also a gate or a line"},
		{canvas.Accent, "wheel", "Scroll or magnify what is under the pointer"},
		{canvas.Accent, "shift+drag", "Select text, in most terminals"},
	}
}

func symbolRows() []helpRow {
	return []helpRow{
		{canvas.Accent, "▶ ▼", "The highlighted operator, and the next gate"},
		{canvas.Plain, "● ○ ●┼4", "A control on 1, on 0, and on a register's value"},
		{canvas.Plain, "┬ ┼ ┴", "The stem that joins a gate's controls to its target"},
		{canvas.Plain, "⊕ ╳ [−1]", "A controlled flip, a swap, and a change of sign"},
		{canvas.Plain, "░ ┤M╞═c", "A barrier; a closing measurement, which is not applied"},
		{canvas.Plain, "phase×11 ⋮ +3", "A register of 11 qubits on one wire; 3 wires not shown"},
		{canvas.Plain, "▒", "Several gates on one such wire"},
		{canvas.Accent, "tab +1", "One more pane shares this place, and tab reaches it"},
		{canvas.Plain, "…", "Registers left out for lack of room; z shows more"},
		{canvas.Plain, canvas.Narrow("·  ·/5"), "Unwritten: still the initial 0; either that or the value 5"},
		{canvas.Phase, canvas.Narrow("→ ↑ ← ↓"), "Phase 0°, 90°, 180°, 270°: blue, pink, orange, green"},
		{canvas.Plain, "↺ ↻", "Q's eigenvectors: each Q turns their phase by ±2α"},
		{canvas.Plain, "†", "An inverse: the operator run backward"},
		{canvas.Changed, canvas.Narrow("+ ↑ ↓ ± ↻"), "Last step: new, grew, shrank, sign flipped, phase turned"},
		{canvas.Quantum, "━ █", "A probability of the quantum state"},
		{canvas.Truth, "▲ ━", "The exact classical value, and the band of ε around it"},
		{canvas.Quantum, "○ ●", "In Iterate, earlier rotations and the current one"},
		{canvas.Muted, "ψ", "What A prepares; in a search, all policies and estimates"},
		{canvas.Plain, "m", "Rotations are drawn below m, which grows with each failure"},
		{canvas.Plain, "patience", "How many more failures in a row end the search"},
		{canvas.Truth, "real gain", "Marked, and truly better than the threshold and its policy"},
		{canvas.Alert, "overestimate", "Marked only because QPE missed on the high side"},
		{canvas.Alert, "●", "A breakpoint"},
	}
}

func (h *helpPage) keyRows(keys []screen.Key) (rows []helpRow) {
	for _, key := range keys {
		rows = append(rows, helpRow{canvas.Accent, keyNames(key, h.look), key.Help().Desc})
	}
	return rows
}

func (h *helpPage) rows(name string, current screen.Screen) (rows []helpRow) {
	section := func(name string, content []helpRow) {
		rows = append(append(append(rows, helpRow{canvas.Bold, name, ""}), content...), helpRow{})
	}
	debugs := false
	switch current.(type) { // a visit shows these two under another screen's tab
	case *debugger.Model:
		name, debugs = "Debug", true
	case *model.Model:
		name = "Model"
	}
	section(name, h.keyRows(current.Keys()))
	section("Everywhere", h.keyRows(actions().Keys()))
	section("Mouse", mouseRows())
	section("Symbols", symbolRows())
	if debugs {
		var commands []helpRow
		for _, command := range debugger.Commands() {
			commands = append(commands, helpRow{canvas.Accent, ":" + command.Usage, command.Help})
		}
		section("Commands", commands)
	}
	return rows[:len(rows)-1]
}

func (h *helpPage) draw(a canvas.Area, name string, current screen.Screen) {
	const columnWidth, termWidth = 78, 16
	rows := h.rows(name, current)
	columns := max((a.W-2)/columnWidth, 1)
	title := canvas.Title("Help", "")
	if len(rows) > columns*(a.H-1) {
		title = canvas.Title("Help", "scroll for more")
	}
	inside := a.Pane(title, false, screen.Roomy(a))
	h.first = max(min(h.first, len(rows)-columns*inside.H), 0)
	for i, row := range rows[h.first:] {
		cell := inside.Sub(i/inside.H*inside.W/columns, i%inside.H, inside.W/columns, 1)
		cell.Text(max(cell.Text(0, 0, row.style, row.term)+1, termWidth), 0, canvas.Plain, row.text)
	}
}

// KeySection is the keys of one screen.
type KeySection struct {
	Name string
	Keys []screen.Key
}

// KeySections returns the keys of the window and of each screen, for the manual.
func KeySections() []KeySection {
	return []KeySection{
		{"Everywhere", actions().Keys()},
		{"Debug", new(debugger.Model).Keys()},
		{"QPE", new(qpe.Model).Keys()},
		{"Iterate", new(iterate.Model).Keys()},
		{"Experiments", new(experiments.Model).Keys()},
		{"Model", new(model.Model).Keys()},
	}
}

// Symbols returns each group of symbols and what it means, for the manual.
func Symbols() (pairs [][2]string) {
	for _, row := range symbolRows() {
		pairs = append(pairs, [2]string{row.term, row.text})
	}
	return pairs
}
