package screen

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Prompt is a line to type a command on, with a history.
type Prompt struct {
	IsOpen  bool
	Input   textinput.Model
	History []string
	// recalled is how far back in the history the line is.
	recalled int
}

// PromptKeys describes the keys of a prompt.
func PromptKeys() []Key {
	return []Key{
		NewKey("enter", "run", "Run the command"),
		NewKey("tab", "complete", "Complete the word"),
		NewKey("up down", "history", "Recall an earlier command; a later one"),
		NewKey("esc", "cancel", "Close the command line"),
	}
}

// Open starts an empty line.
func (p *Prompt) Open() tea.Cmd {
	p.IsOpen, p.recalled, p.Input = true, 0, textinput.New()
	p.Input.CharLimit = 2000
	p.Input.Cursor.SetMode(cursor.CursorStatic) // a blink would keep an idle screen awake
	p.Input.KeyMap.Paste.SetEnabled(false)      // the terminal pastes, and no program is run for it
	return p.Input.Focus()
}

// Key edits the line. At enter it closes the prompt, and returns the line.
func (p *Prompt) Key(msg tea.KeyMsg) (line string, entered bool) {
	switch {
	case msg.Type == tea.KeyEnter:
		p.IsOpen = false
		return strings.TrimSpace(p.Input.Value()), true
	case msg.Type == tea.KeyUp:
		p.recall(1)
	case msg.Type == tea.KeyDown:
		p.recall(-1)
	case msg.Type == tea.KeyEsc, msg.Type == tea.KeyBackspace && p.Input.Value() == "":
		p.IsOpen = false
	default:
		p.Input, _ = p.Input.Update(msg) // its only commands are the blink and the paste
	}
	return "", false
}

// Record makes a line the latest of the history.
func (p *Prompt) Record(line string) {
	if line != "" {
		p.History = append(slices.DeleteFunc(p.History, func(old string) bool { return old == line }), line)
	}
}

func (p *Prompt) recall(back int) {
	line := ""
	p.recalled = max(min(p.recalled+back, len(p.History)), 0)
	if p.recalled > 0 {
		line = p.History[len(p.History)-p.recalled]
	}
	p.Input.SetValue(line)
	p.Input.CursorEnd()
}

// Draw covers an area's last rows with a title, the words that could come next, and the line after its lead.
func (p *Prompt) Draw(a canvas.Area, title canvas.Line, words []string, lead string) {
	a = a.Sub(0, a.H-3, a.W, 3)
	a.Fill(canvas.Plain, ' ')
	inside := a.Pane(title, true, false)
	inside.Text(0, 0, canvas.Muted, strings.Join(words, "  "))

	text, first, position := []rune(p.Input.Value()), 0, p.Input.Position()
	for canvas.Width(string(text[first:position])) > inside.W-4 {
		first++
	}
	text = append(text, ' ')
	inside.Line(0, 1, canvas.Styled(canvas.Accent|canvas.Bold, "%s", lead).Add(canvas.Plain, "%s", string(text[first:position])).
		Add(canvas.Reverse, "%c", text[position]).Add(canvas.Plain, "%s", string(text[position+1:])))
}
