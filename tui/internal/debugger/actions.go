package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/screen"
)

func actions() screen.Actions[*Model] {
	key := screen.NewKey
	return screen.Actions[*Model]{
		{Key: key("right left", "gate", "Apply one gate; undo one"), Do: move(debug.Gate)},
		{Key: key("n N", "over", "Step over the highlighted operator; back over one"), Do: move(debug.Over)},
		{Key: key("s S", "into", "Step into the highlighted operator; back into one"), Do: move(debug.Into)},
		{Key: key("f F", "out", "Finish the block around it; back to its start"), Do: move(debug.Out)},
		{Key: key("c C", "continue", "Continue to a breakpoint; backward to one"), Do: move(debug.Continue)},
		{Key: key("b", "break", "Toggle a breakpoint on the selected operator, gate or line"), Do: (*Model).toggleBreakpoint},
		{Key: key(": /", "command", "Open the command line; find an operator"), Do: (*Model).openPrompt},
		{Key: key("space", "play", "Play or pause"), Do: func(m *Model, _ int) tea.Cmd { return m.Player.Toggle() }},
		{Key: key("+ - = _", "", "Play faster; slower"), Do: (*Model).changeSpeed},
		{Key: key("g G", "ends", "Go to the start; to the end"), Do: sending("goto start", "goto end")},
		{Key: key("r", "", "Restart where the circuit opened"), Do: sending("restart")},
		{Key: key("L", "", "Return to where you left off last time"), Do: (*Model).returnToLast},
		{Key: key("o", "circuit", "Choose the circuit"), Do: func(m *Model, _ int) tea.Cmd { m.chooseCircuit(); return nil }},
		{Key: key("d", "boxes", "Fold the diagram's operators into boxes, or show their gates"), Do: (*Model).toggleFolding},
		{Key: key("i", "inspect", "Open or close the inspector"), Do: (*Model).toggleInspector},
		{Key: key("v", "", "Show basis states as labels or as bits"), Do: func(m *Model, _ int) tea.Cmd {
			return m.heed(driver.ShowBits(!m.amplitudes().asBits))
		}},
		{Key: key("a", "", "Sort amplitudes by probability, basis or phase"), Do: func(m *Model, _ int) tea.Cmd {
			return m.heed(driver.SortBy(m.amplitudes().order.Next()))
		}},
		{Key: key(".", "", "Show amplitudes with 4, 8 or 12 decimals"), Do: func(m *Model, _ int) tea.Cmd {
			m.amplitudes().extraDigits = (m.amplitudes().extraDigits/4 + 1) % 3 * 4
			return nil
		}},
		{Key: key("x", "", "Take the other outcome of the last measurement gate"), Do: sending("outcome")},
		{Key: key("tab shift+tab", "pane", "Focus the next pane; the one before"), Do: (*Model).moveFocus},
		{Key: key("z", "zoom", "Zoom the focused pane"), Do: func(m *Model, _ int) tea.Cmd { m.zoomed = !m.zoomed; return nil }},
		{Key: key("down up j k", "", "Move in the focused pane, or magnify its histogram"), Do: scroll(1)},
		{Key: key("pgdown pgup", "", "Move ten rows"), Do: scroll(10)},
		{Key: key("enter", "", "Go to the selected operator or line"), Do: (*Model).goToSelection},
	}
}

func move(motion debug.Motion) func(*Model, int) tea.Cmd {
	return func(m *Model, which int) tea.Cmd {
		m.Player.Pause()
		direction := debug.Direction(screen.Sign(which))
		return m.drive(fmt.Sprint("move", motion, direction), func(ctx context.Context, d *driver.Driver) (driver.Result, error) {
			return d.Move(ctx, motion, direction, 1)
		})
	}
}

// sending is the action of keys that each stand for a command.
func sending(lines ...string) func(*Model, int) tea.Cmd {
	return func(m *Model, which int) tea.Cmd {
		m.Player.Pause()
		return m.executeAs(lines[which], lines[which])
	}
}

func scroll(rows int) func(*Model, int) tea.Cmd {
	return func(m *Model, which int) tea.Cmd { return m.scroll(m.focus, rows*screen.Sign(which)) }
}

func (m *Model) scroll(pane, rows int) tea.Cmd {
	if pane == inspectorAt { // another qubit takes another look at the state
		return m.do(job{name: "inspect", run: func(_ context.Context, b *bench) error {
			b.inspector.pinned, b.inspector.qubit = true, b.inspector.qubit+rows
			return nil
		}})
	}
	if m.snapshot != nil && m.available(pane) {
		m.panes[pane].scroll(m.view(), rows)
	}
	return nil
}

func (m *Model) toggleInspector(int) tea.Cmd {
	m.bringForward(inspectorAt)
	return m.do(job{run: func(_ context.Context, b *bench) error {
		b.inspector = inspector{open: !b.inspector.open}
		if b.inspector.open {
			b.notice = canvas.Styled(canvas.Plain, "The inspector follows the next gate. Tab to it, and ↑ and ↓ pick a qubit.")
		}
		return nil
	}})
}

func (m *Model) toggleFolding(int) tea.Cmd {
	p := m.panes[circuitAt].(*circuitPane)
	p.folded = !p.folded
	return nil
}

func (m *Model) changeSpeed(which int) tea.Cmd {
	m.Player.Faster(screen.Sign(which))
	m.notice = canvas.Styled(canvas.Plain, "Play speed: %d gates a second", m.Player.Rate)
	return nil
}

// selection returns the call stack of the row picked in the Program pane, or
// nil if that is still the highlighted operator.
func (m *Model) selection() []circuits.Frame {
	return m.panes[programAt].(*programPane).selection()
}

// selectedLine returns the line picked in the Source pane, or 0 if that is still the current one.
func (m *Model) selectedLine() int {
	if p := m.panes[sourceAt].(*sourcePane); p.selected != p.current {
		return p.selected
	}
	return 0
}

func (m *Model) toggleBreakpoint(int) tea.Cmd {
	selected, line := m.selection(), m.selectedLine()
	onLines := m.target.Document.QASM != nil && m.focus != programAt
	return m.drive("", func(ctx context.Context, d *driver.Driver) (driver.Result, error) {
		path := selected
		if path == nil || onLines {
			path = d.Session().Highlighted()
		}
		if line := cmp.Or(line, lineOf(path)); onLines && line > 0 {
			return d.Toggle(ctx, debug.Breakpoint{Trigger: debug.OnLine, Number: int64(line)})
		}
		if len(path) < 2 {
			return driver.Result{}, errors.New("nothing comes after the end; step back, or select a row with ↑")
		}
		return d.Toggle(ctx, debug.On(path[len(path)-1]))
	})
}

func (m *Model) goToSelection(int) tea.Cmd {
	if line := m.selectedLine(); line > 0 && m.focus == sourceAt {
		return m.execute(fmt.Sprint("find line ", line))
	}
	path := m.selection()
	if path == nil {
		m.notice = canvas.Styled(canvas.Plain, "Select an operator or a line with ↑ and ↓, and enter goes there.")
		return nil
	}
	return m.goTo(path)
}

// goTo moves to the last node of a call stack, and highlights it.
func (m *Model) goTo(path []circuits.Frame) tea.Cmd {
	m.Player.Pause()
	return m.drive("goto", func(ctx context.Context, d *driver.Driver) (driver.Result, error) { return d.GoToNode(ctx, path) })
}
