package debugger

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// prompt is the command line.
type prompt struct {
	screen.Prompt
	// finds is set after /, when the line is an operator's name and not a command.
	finds bool
}

func (m *Model) openPrompt(which int) tea.Cmd {
	m.Player.Pause()
	m.prompt.finds = which == 1
	return m.prompt.Open()
}

func (m *Model) promptKey(msg tea.KeyMsg) tea.Cmd {
	if msg.Type == tea.KeyTab {
		m.complete()
		return nil
	}
	line, entered := m.prompt.Key(msg)
	if !entered {
		return nil
	}
	if m.prompt.finds {
		m.lastFound = cmp.Or(line, m.lastFound)
		return m.execute("find " + m.lastFound)
	}
	m.prompt.Record(line)
	return tea.Batch(m.memory.typed(line), m.execute(line))
}

// completions returns the word before the cursor, and the words that it begins.
func (m *Model) completions() (typed string, matches []string) {
	before := string([]rune(m.prompt.Input.Value())[:m.prompt.Input.Position()])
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
			if c.Completes() {
				words = append(words, c.Name())
			}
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
	input := &m.prompt.Input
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
	lead, title := ":", canvas.Title("Command", "")
	word, _, hasArguments := strings.Cut(strings.TrimLeft(m.prompt.Input.Value(), " "), " ")
	if m.prompt.finds {
		lead, title = "/", canvas.Title("Find", "an operator's name or path; nothing finds the last one again")
	} else if c, ok := driver.Lookup(word); ok && hasArguments {
		title = canvas.Title(c.Usage(), c.Help)
	}
	_, matches := m.completions()
	m.prompt.Draw(a, title, matches, lead)
}
