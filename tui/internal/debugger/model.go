// Package debugger is the Debug screen: a circuit, a cursor in it, and panes
// that show the state there.
package debugger

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/kept"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// Target is what the debugger opens.
type Target struct {
	driver.Target
	// Note is shown on opening, and Script, if there is one, runs then.
	Note   string
	Script *driver.Script
	// Store is where breakpoints, watches, the history and the position are kept between runs.
	Store  kept.Store
	Window Window
}

// Window does what takes more than the screen's own area, and tells the user of it. A screen that stands alone has none.
type Window struct {
	// TakePicture reports whether the picture was written.
	TakePicture func(driver.Picture) bool
	// Edit opens the document at a line, or given 0, at none.
	Edit func(line int) tea.Cmd
}

// Model is the screen's state. Only the worker touches the driver; the panes
// read the snapshot that it last handed back.
type Model struct {
	target   Target
	snapshot *debug.Snapshot
	// shownSession is the one that the snapshot is of.
	shownSession *debug.Session
	broken       []driver.BrokenAssertion
	hasCuts      bool
	worker
	window Window
	memory memory

	panes []pane
	// side lists the panes beside the amplitudes, the last used first.
	side   []int
	focus  int
	zoomed bool
	// placements is where the panes were last drawn.
	placements []placement
	story      story
	prompt     prompt
	// operators lists the names that complete a command, and lastFound is the last one looked for.
	operators []string
	lastFound string
	menu      *screen.Menu
	// notice and excerpt are shown until the next key.
	notice  canvas.Line
	excerpt *driver.Excerpt
	// stale says why the saved file is not the one shown, until it is mended.
	stale canvas.Line
	// unkept is a warning that the record cannot be written, until it is shown.
	unkept canvas.Line
}

// New returns the screen. It starts no work until it is shown.
func New(target Target) *Model {
	m := &Model{target: target, panes: newPanes(), side: sidePanes(), window: target.Window}
	m.memory.keeper = target.Store.Keeper(target.Document)
	m.bench.keeper = m.memory.keeper
	m.Player.Rate = 4
	m.bench.driver.Compare = true
	return m
}

// Show implements [screen.Screen].
func (m *Model) Show() tea.Cmd {
	if m.snapshot != nil || m.Busy() {
		return nil
	}
	return m.open(m.target)
}

// Close implements [screen.Screen].
func (m *Model) Close() {
	m.cancel()
	m.memory.close()
}

// Keys implements [screen.Screen].
func (m *Model) Keys() []screen.Key {
	if m.prompt.IsOpen {
		return screen.PromptKeys()
	}
	if m.menu != nil {
		return append(screen.MenuKeys(), screen.NewKey("esc", "back", "Close the list"))
	}
	return actions().Keys()
}

// Key implements [screen.Screen].
func (m *Model) Key(msg tea.KeyMsg) (tea.Cmd, bool) {
	hadExcerpt := m.excerpt != nil
	m.notice, m.excerpt = nil, nil
	switch {
	case msg.Type == tea.KeyEsc:
		return nil, hadExcerpt || m.back()
	case m.prompt.IsOpen:
		return m.promptKey(msg), true
	case m.menu != nil:
		return m.menuKey(msg)
	}
	return actions().Handle(m, msg)
}

// back undoes the innermost thing that esc can, and reports whether there was one.
func (m *Model) back() bool {
	switch {
	case m.prompt.IsOpen:
		m.prompt.IsOpen = false
	case m.menu != nil:
		m.menu = nil
	case m.Busy() || m.Player.Playing():
		m.cancel()
	case m.zoomed:
		m.zoomed = false
	default:
		return false
	}
	return true
}

// Update implements [screen.Screen].
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	if failure, ok := msg.(notKeptMsg); ok {
		m.unkept = stacked(m.unkept, m.memory.warning(failure))
		m.tellUnkept()
	}
	steps, tick := m.Player.Update(msg)
	if steps == 0 || m.Busy() {
		return tea.Batch(tick, m.Task.Update(msg))
	}
	return tea.Batch(tick, m.drive("play", func(ctx context.Context, d *driver.Driver) (driver.Result, error) {
		return d.Play(ctx, steps)
	}))
}

// tellUnkept adds the warning to the notice, unless work under way is about to replace that.
func (m *Model) tellUnkept() {
	if !m.Busy() {
		m.notice, m.unkept = stacked(m.notice, m.unkept), nil
	}
}

func (m *Model) chooseCircuit() {
	if m.target.Document.QASM != nil {
		m.notice = canvas.Styled(canvas.Plain, "An OpenQASM file has just one circuit.")
		return
	}
	m.menu = &screen.Menu{}
	for i, kind := range document.Kinds() {
		m.menu.Items = append(m.menu.Items, screen.Item{Name: kind.Name, Help: kind.Help})
		if kind.Name == m.target.Choice.Kind() {
			m.menu.Selected = i
		}
	}
}

func (m *Model) menuKey(msg tea.KeyMsg) (tea.Cmd, bool) {
	picked, used := m.menu.Key(msg)
	if !picked {
		return nil, used
	}
	name := m.menu.Items[m.menu.Selected].Name
	m.menu = nil
	return m.openCircuit(name), true
}

// Snapshot returns what is being shown, or nil before anything is.
func (m *Model) Snapshot() *debug.Snapshot { return m.snapshot }

// Report shows why the saved file could not be read.
func (m *Model) Report(err error) {
	m.notice = nil
	m.stale = errorNotice(err).Add(canvas.Muted, "\nThis is still the last good version.")
}
