package app

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/dustin/go-humanize/english"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/driver"
)

// windowCommands are those that work on every screen. The debugger has a command line of its own, with all the rest.
var windowCommands = []string{"picture", "edit", "help", "quit"}

func (m *Model) promptKey(msg tea.KeyMsg) tea.Cmd {
	if matches := m.completions(); msg.Type == tea.KeyTab && len(matches) == 1 {
		m.prompt.Input.SetValue(matches[0] + " ")
		m.prompt.Input.CursorEnd()
		return nil
	}
	line, entered := m.prompt.Key(msg)
	if !entered || line == "" {
		return nil
	}
	m.prompt.Record(line)
	command, err := driver.Parse(line)
	if err != nil {
		m.complain(err)
		return nil
	}
	switch request := command.View.(type) {
	case driver.Picture:
		m.takePicture(request)
	case driver.Edit:
		return m.edit(0)
	case driver.Help:
		return m.openHelp(0)
	case driver.Quit:
		return m.quit(0)
	default:
		m.say("That is for the Debug screen. Here there are %s.", english.WordSeries(windowCommands, "and"))
	}
	return nil
}

func (m *Model) completions() []string {
	return slices.DeleteFunc(slices.Clone(windowCommands), func(name string) bool { return !strings.HasPrefix(name, m.prompt.Input.Value()) })
}

func (m *Model) drawPrompt(a canvas.Area) {
	title := canvas.Title("Command", "")
	word, _, hasArguments := strings.Cut(strings.TrimLeft(m.prompt.Input.Value(), " "), " ")
	if c, ok := driver.Lookup(word); ok && hasArguments {
		title = canvas.Title(c.Usage(), c.Help)
	}
	m.prompt.Draw(a, title, m.completions(), ":")
}

// takePicture writes the window as it is, or at the least size if a script asks before the size is known.
func (m *Model) takePicture(picture driver.Picture) bool {
	frame := m.draw(max(m.width, leastWidth), max(m.height, leastHeight))
	signature, text := brand, ansi.Strip(frame.Render(m.config.Look))+"\n"
	if picture.IsSVG() {
		signature, text = canvas.SVGSignature, frame.SVG(m.config.Look)
	}
	said, err := picture.Write(m.config.Document, signature, text)
	if err != nil {
		m.complain(err)
		return false
	}
	m.remark = canvas.Styled(canvas.Truth, "✓ %s", said)
	return true
}
