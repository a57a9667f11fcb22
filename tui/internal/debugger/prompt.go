package debugger

import (
	"slices"
	"strings"
	"unicode"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// prompt is the command line.
type prompt struct {
	open bool
	// finds is set after /, when the line is an operator's name and not a command.
	finds bool
	input textinput.Model

	history []string
	// recalled is how far back in the history the line is.
	recalled int
}

func promptKeys() []screen.Key {
	return []screen.Key{
		screen.NewKey("enter", "run", "Run the command"),
		screen.NewKey("tab", "complete", "Complete the word"),
		screen.NewKey("up down", "history", "Recall an earlier command; a later one"),
		screen.NewKey("esc", "cancel", "Close the command line"),
	}
}

func (m *Model) openPrompt(which int) tea.Cmd {
	m.Player.Pause()
	p := &m.prompt
	p.open, p.finds, p.recalled, p.input = true, which == 1, 0, textinput.New()
	p.input.CharLimit = 2000
	p.input.Cursor.SetMode(cursor.CursorStatic) // a blink would keep an idle screen awake
	p.input.KeyMap.Paste.SetEnabled(false)      // the terminal pastes, and no program is run for it
	return p.input.Focus()
}

func (m *Model) promptKey(msg tea.KeyMsg) tea.Cmd {
	p := &m.prompt
	switch line := strings.TrimSpace(p.input.Value()); {
	case msg.Type == tea.KeyEnter:
		p.open = false
		if p.finds && line == "" {
			line = m.lastFound
		}
		if p.finds {
			m.lastFound = line
			return m.execute("find " + line)
		}
		if line != "" {
			p.history = append(slices.DeleteFunc(p.history, func(old string) bool { return old == line }), line)
		}
		return m.execute(line)
	case msg.Type == tea.KeyTab:
		m.complete()
	case msg.Type == tea.KeyUp:
		p.recall(1)
	case msg.Type == tea.KeyDown:
		p.recall(-1)
	case msg.Type == tea.KeyBackspace && p.input.Value() == "":
		p.open = false
	default:
		p.input, _ = p.input.Update(msg) // its only commands are the blink and the paste
	}
	return nil
}

func (p *prompt) recall(back int) {
	line := ""
	p.recalled = max(min(p.recalled+back, len(p.history)), 0)
	if p.recalled > 0 {
		line = p.history[len(p.history)-p.recalled]
	}
	p.input.SetValue(line)
	p.input.CursorEnd()
}

// completions returns the word before the cursor, and the words that it begins.
func (m *Model) completions() (typed string, matches []string) {
	before := string([]rune(m.prompt.input.Value())[:m.prompt.input.Position()])
	rest := strings.TrimRightFunc(before, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_^†", r)
	})
	typed = before[len(rest):]
	if m.prompt.finds {
		rest = "find " + rest
	}
	for _, word := range m.vocabulary(rest) {
		if len(word) >= len(typed) && strings.EqualFold(word[:len(typed)], typed) && !slices.Contains(matches, word) {
			matches = append(matches, word)
			if len(matches) == 200 {
				break
			}
		}
	}
	return typed, matches
}

// vocabulary returns the words that may follow the start of a line.
func (m *Model) vocabulary(start string) (words []string) {
	word, _, hasArguments := strings.Cut(strings.TrimLeft(start, " "), " ")
	c, known := driver.Lookup(word)
	if !hasArguments {
		for _, c := range driver.Definitions() {
			words = append(words, c.Name())
		}
		return words
	} else if !known || m.snapshot == nil {
		return nil
	}
	registers := m.snapshot.Circuit.Registers
	if strings.Count(start, `"`)%2 == 1 {
		for _, register := range registers {
			words = append(words, register.Labels[:min(len(register.Labels), 1000)]...)
		}
		return words
	}
	if strings.Count(strings.TrimLeft(start, " "), " ") == 1 {
		words = slices.Clone(c.Keywords)
	}
	if c.Takes&driver.Operators != 0 && !strings.ContainsAny(start, "(=") {
		words = append(words, m.operators...)
	}
	if c.Takes&(driver.Qubits|driver.Expressions) != 0 {
		for _, register := range registers {
			words = append(words, register.Name)
		}
	}
	if c.Takes&driver.Expressions != 0 {
		words = append(words, debug.Functions()...)
		for _, v := range m.snapshot.Variables {
			words = append(words, v.Name)
		}
	}
	if c.Takes&driver.CircuitNames != 0 {
		words = append(words, document.KindNames()...)
	}
	return words
}

// complete extends the word as far as all its completions agree.
func (m *Model) complete() {
	typed, matches := m.completions()
	if len(matches) == 0 {
		return
	}
	common := []rune(matches[0])
	for _, match := range matches {
		for !strings.HasPrefix(match, string(common)) {
			common = common[:len(common)-1]
		}
	}
	input := &m.prompt.input
	runes, start := []rune(input.Value()), input.Position()-len([]rune(typed))
	if len(common) < input.Position()-start {
		return
	}
	if len(matches) == 1 && start == 0 && !m.prompt.finds {
		common = append(common, ' ')
	}
	input.SetValue(string(slices.Concat(runes[:start], common, runes[input.Position():])))
	input.SetCursor(start + len(common))
}

// drawPrompt covers the last rows with the line, and above it the command's
// help or the words that could come next.
func (m *Model) drawPrompt(a canvas.Area) {
	a = a.Sub(0, a.H-3, a.W, 3)
	a.Fill(canvas.Plain, ' ')
	lead, title, text := ":", canvas.Title("Command", ""), []rune(m.prompt.input.Value())
	word, _, hasArguments := strings.Cut(strings.TrimLeft(string(text), " "), " ")
	if m.prompt.finds {
		lead, title = "/", canvas.Title("Find", "an operator's name or path; nothing finds the last one again")
	} else if c, ok := driver.Lookup(word); ok && hasArguments {
		title = canvas.Title(c.Usage(), c.Help)
	}
	inside := a.Pane(title, true, false)
	_, matches := m.completions()
	inside.Text(0, 0, canvas.Muted, strings.Join(matches, "  "))

	first, position := 0, m.prompt.input.Position()
	for canvas.Width(string(text[first:position])) > inside.W-4 {
		first++
	}
	text = append(text, ' ')
	inside.Line(0, 1, canvas.Styled(canvas.Accent|canvas.Bold, "%s", lead).Add(canvas.Plain, "%s", string(text[first:position])).
		Add(canvas.Reverse, "%c", text[position]).Add(canvas.Plain, "%s", string(text[position+1:])))
}
