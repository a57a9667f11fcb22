package debugger

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// Commands describes the commands of the command line.
func Commands() (described []screen.Command) {
	for _, c := range driver.Definitions() {
		described = append(described, screen.Command{Usage: c.Usage(), Aliases: c.Aliases(), Help: c.Help})
	}
	return described
}

// execute runs a line that was typed.
func (m *Model) execute(line string) tea.Cmd { return m.executeAs("", line) }

// executeAs runs a command as a job with a name.
func (m *Model) executeAs(name, line string) tea.Cmd {
	command, err := driver.Parse(line)
	if err != nil {
		m.notice = errorNotice(err)
		return nil
	}
	waits := needsFrame(command.View)
	if !command.NeedsSession() && (!waits || !m.Busy()) {
		return m.heed(command.View)
	}
	amplitudes := m.amplitudes()
	display := driver.Display{Order: amplitudes.order, Digits: 4 + amplitudes.extraDigits, Bits: amplitudes.asBits}
	return m.do(job{name: name, endsBatch: waits, run: func(ctx context.Context, b *bench) error {
		b.driver.Display = display
		return b.take(b.driver.Run(ctx, command))
	}})
}

// needsFrame reports whether a request is about the screen as the commands before it leave it.
func needsFrame(request driver.View) bool {
	switch request.(type) {
	case driver.Picture, driver.Edit:
		return true
	}
	return false
}

// drive queues a call of the driver, whose result becomes the notice.
func (m *Model) drive(name string, call func(context.Context, *driver.Driver) (driver.Result, error)) tea.Cmd {
	return m.do(job{name: name, run: func(ctx context.Context, b *bench) error { return b.take(call(ctx, &b.driver)) }})
}

// heed does what a command asks of the view.
func (m *Model) heed(request driver.View) tea.Cmd {
	switch request := request.(type) {
	case driver.SortBy:
		m.amplitudes().order = driver.Order(request)
		if m.snapshot != nil {
			m.amplitudes().follow(m.view())
		}
	case driver.ShowDigits:
		m.amplitudes().extraDigits = int(request) - 4
	case driver.ShowBits:
		m.amplitudes().asBits = bool(request)
	case driver.ShowBreakpoints:
		m.bringForward(breakpointsAt)
	case driver.ShowWatches:
		m.bringForward(watchesAt)
	case driver.ShowVariables:
		m.panes[variablesAt].(*variablesPane).asked = true
		m.bringForward(variablesAt)
	case driver.Inspect:
		m.bringForward(inspectorAt)
	case driver.Picture:
		if m.window.TakePicture != nil && !m.window.TakePicture(request) {
			m.script = nil // an error ends a script
		}
	case driver.Edit:
		if m.window.Edit != nil {
			return m.window.Edit(m.currentLine())
		}
	case driver.Help:
		return func() tea.Msg { return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{'?'}} }
	case driver.Quit:
		return tea.Quit
	}
	return nil
}

// currentLine returns the line that the Source pane is on, or in a scenario that of a failing assertion, or 0.
func (m *Model) currentLine() int {
	switch {
	case m.snapshot == nil:
		return 0
	case m.available(sourceAt):
		return m.panes[sourceAt].(*sourcePane).selected
	case m.snapshot.Stop.Reason == debug.Failed:
		return m.snapshot.Stop.Verdict.Line
	}
	return 0
}

func (m *Model) amplitudes() *amplitudesPane { return m.panes[amplitudesAt].(*amplitudesPane) }

// open opens a target, with its note and its script. What was kept is then restored, before any key that was typed ahead.
func (m *Model) open(target Target) tea.Cmd {
	m.Player.Pause()
	return m.do(job{opens: true, endsBatch: true, run: func(ctx context.Context, b *bench) error {
		if err := b.take(b.driver.Open(ctx, target.Target)); err != nil {
			return err
		}
		if target.Note != "" {
			b.notice = stacked(canvas.Styled(canvas.Plain, "%s", target.Note), b.notice)
		}
		if target.Script == nil {
			return nil
		}
		return b.runScript(ctx, target.Script)
	}})
}

func (m *Model) openCircuit(name string) tea.Cmd {
	return m.open(Target{Target: m.target.WithCircuit(name)})
}

// Reload replaces the document by a newly saved version, and keeps the position.
func (m *Model) Reload(d *document.Document) tea.Cmd {
	m.stale = nil
	if m.snapshot == nil && !m.Busy() {
		m.target.Document = d
		return nil
	}
	m.cancel()
	target := m.target.Target
	target.Document = d
	return m.do(job{opens: true, run: func(ctx context.Context, b *bench) error {
		if b.driver.Session() == nil {
			return b.take(b.driver.Open(ctx, target))
		}
		return b.take(b.driver.Reload(ctx, d))
	}})
}
