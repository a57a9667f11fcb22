package app

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// picker offers the built-in scenarios and the files of the current folder.
type picker struct {
	menu     screen.Menu
	task     screen.Task
	settings []string
	// opened and err are the result of the last pick.
	opened *document.Document
	err    error
}

func newPicker(settings []string) *picker {
	p := &picker{settings: settings}
	for _, builtin := range scenarios.Builtins() {
		p.menu.Items = append(p.menu.Items, screen.Item{Name: builtin.Name, Help: builtin.Title})
	}
	entries, _ := os.ReadDir(".") // a folder that cannot be read has no files to offer
	for _, entry := range entries {
		kinds := map[string]string{".toml": "a scenario file in this folder", ".qasm": "an OpenQASM file in this folder"}
		help := kinds[strings.ToLower(filepath.Ext(entry.Name()))]
		if help != "" && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			p.menu.Items = append(p.menu.Items, screen.Item{Name: entry.Name(), Help: help})
		}
	}
	return p
}

func (p *picker) Show() tea.Cmd                  { return nil }
func (p *picker) Mouse(msg tea.MouseMsg) tea.Cmd { return screen.Wheel(p, msg) }
func (p *picker) Hide()                          {}
func (p *picker) Update(msg tea.Msg) tea.Cmd     { return p.task.Update(msg) }
func (p *picker) Keys() []screen.Key             { return screen.MenuKeys() }
func (p *picker) Busy() bool                     { return p.task.Running() }
func (p *picker) Close()                         { p.task.Cancel() }

func (p *picker) Key(msg tea.KeyMsg) (tea.Cmd, bool) {
	p.err = nil
	picked, used := p.menu.Key(msg)
	if !picked {
		return nil, used
	}
	name := p.menu.Items[p.menu.Selected].Name
	return p.task.Start(func(context.Context) func() tea.Cmd {
		d, err := document.OpenWith(name, document.Options{Settings: p.settings})
		return func() tea.Cmd {
			p.opened, p.err = d, err
			return nil
		}
	}), true
}

func (p *picker) Draw(a canvas.Area) {
	const width = 76
	a = a.Sub((a.W-width)/2, max(a.H-len(p.menu.Items)-10, 0)/3, width, a.H)
	a.Wrap(1, canvas.Styled(canvas.Plain, "Step through a quantum circuit, gate by gate, forward and backward. ").
		Add(canvas.Muted, "If this is your first time, open bandit_h2 and press → a few times."))
	list, below := a.Sub(0, 4, width, a.H).Rows(min(len(p.menu.Items)+2, a.H-9))
	p.menu.Draw(list.Pane(canvas.Title("Open", ""), true, true))
	if p.err != nil {
		below.Wrap(0, canvas.Styled(canvas.Alert, "✗ %v", p.err))
	} else if p.task.Slow() {
		below.Text(0, 0, canvas.Muted, "Reading …")
	}
}
