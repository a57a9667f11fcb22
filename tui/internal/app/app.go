// Package app is the window: a header, one of the screens, and a row of hints.
package app

import (
	"maps"
	"slices"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/dustin/go-humanize/english"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/debugger"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/experiments"
	"github.com/Qtui/qtui/tui/internal/iterate"
	"github.com/Qtui/qtui/tui/internal/model"
	"github.com/Qtui/qtui/tui/internal/qpe"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// The smallest window that the screens are laid out for.
const leastWidth, leastHeight = 80, 24

// Config says what the window opens with.
type Config struct {
	// Target has no document if the user is to pick one.
	debugger.Target
	Look canvas.Look
	// Settings override the keys of a scenario that the user picks.
	Settings []string
	// Start is the screen to open first.
	Start Start
	// Method is how QPE and policy iteration are run.
	Method algo.Method
	// Runs and PolicyCounts size the experiments. They default to the paper's.
	Runs         int
	PolicyCounts []int
}

// Start names a screen to open first.
type Start int

// The screens to open first. The last two are the halves of Experiments.
const (
	StartDebug Start = iota
	StartQPE
	StartIterate
	StartError
	StartScaling
)

// Model is the Bubble Tea model of the whole window.
type Model struct {
	config        Config
	width, height int

	tabs   []tab
	active int
	visit  *visit
	help   *helpPage
	// prompt is the command line of the screens that have none of their own.
	prompt screen.Prompt
	// remark covers the hints until the next key.
	remark canvas.Line
	// shown is the last frame, unless a message has come since.
	shown   *canvas.Canvas
	pressed *press
	// tabPlaces is where the header last drew each tab.
	tabPlaces screen.Places

	watcher *document.Watcher
	// warning stays in the header while something is wrong with the file.
	warning string
}

type tab struct {
	name   string
	screen screen.Screen
}

// New returns the window for a document, or with none, the picker.
func New(config Config) *Model {
	m := &Model{config: config}
	m.config.Window = debugger.Window{TakePicture: m.takePicture, Edit: m.edit}
	m.setDocument(config.Document)
	return m
}

func (m *Model) setDocument(d *document.Document) {
	m.Close()
	m.config.Document, m.active = d, 0
	if d == nil {
		m.tabs = []tab{{"Open", newPicker(m.config.Settings)}}
		return
	}
	m.tabs = m.tabsFor(debugger.New(m.config.Target))
	m.active = min(int(min(m.config.Start, StartError)), len(m.tabs)-1)
}

// tabsFor returns the screens of the current document, given the first.
func (m *Model) tabsFor(first *debugger.Model) []tab {
	d, options := m.config.Document, algo.Options{Method: m.config.Method, Sim: m.config.Options}
	if d.Scenario == nil {
		return []tab{{"Debug", first}}
	}
	sizes := experiments.Sizes{Runs: m.config.Runs, PolicyCounts: m.config.PolicyCounts}
	return []tab{
		{"Debug", first},
		{"QPE", qpe.New(d, options, m.openVisit)},
		{"Iterate", iterate.New(d, options, m.openVisit)},
		{"Experiments", experiments.New(d, options, sizes, m.config.Start == StartScaling)},
		{"Model", model.New(d)},
	}
}

func (m *Model) current() screen.Screen {
	if m.visit != nil {
		return m.visit.screens[m.visit.shown]
	}
	return m.tabs[m.active].screen
}

func (m *Model) screens() (all []screen.Screen) {
	for _, t := range m.tabs {
		all = append(all, t.screen)
	}
	if m.visit != nil {
		all = slices.AppendSeq(all, maps.Values(m.visit.screens))
	}
	return all
}

// show brings a tab into view, and ends a visit that has no screen for it.
func (m *Model) show(index int) tea.Cmd {
	if index >= len(m.tabs) || index == m.active && m.visit == nil {
		return nil
	}
	m.current().Hide()
	if m.visit != nil && m.visit.spans(index) {
		m.visit.shown = index
		return m.current().Show()
	}
	if m.visit != nil {
		m.visit.close()
	}
	m.active, m.visit = index, nil
	return m.current().Show()
}

// Busy reports whether any screen has work under way.
func (m *Model) Busy() bool {
	return slices.ContainsFunc(m.screens(), screen.Screen.Busy)
}

// Close cancels the work of every screen.
func (m *Model) Close() {
	m.unwatch()
	for _, s := range m.screens() {
		s.Close()
	}
}

// Init implements [tea.Model].
func (m *Model) Init() tea.Cmd { return tea.Batch(m.current().Show(), m.watch()) }

// Update implements [tea.Model].
func (m *Model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmds []tea.Cmd
	shown := m.shown
	m.shown = nil
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.KeyMsg:
		if msg.Type != tea.KeyRunes || msg.Paste {
			return m, m.press(msg, shown)
		}
		for _, r := range msg.Runes { // keys typed quickly arrive together
			cmds = append(cmds, m.press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}, Alt: msg.Alt}, shown))
			shown = nil
		}
	case tea.MouseMsg:
		return m, m.mouse(msg)
	case tea.ResumeMsg: // Bubble Tea turns the mouse off for a suspend, and not on again
		return m, tea.EnableMouseCellMotion
	case editedMsg: // and likewise for an editor
		if msg.err != nil {
			m.complain(msg.err)
		}
		return m, tea.EnableMouseCellMotion
	case reloadedMsg:
		return m, m.reloaded(msg)
	default:
		for _, s := range m.screens() {
			cmds = append(cmds, s.Update(msg))
		}
		if p, ok := m.current().(*picker); ok && p.opened != nil {
			m.setDocument(p.opened)
			cmds = append(cmds, m.Init())
		}
	}
	return m, tea.Batch(cmds...)
}

// press handles a key that was pressed on a frame, and sees that something shows for it.
func (m *Model) press(msg tea.KeyMsg, shown *canvas.Canvas) tea.Cmd {
	m.remark, m.pressed = nil, nil
	if msg.Type != tea.KeyCtrlZ {
		m.expectEffect(msg, append(m.keys(), actions().Keys()...), shown)
	}
	player, plays := m.current().(interface{ Speed() int })
	if _, saysSpeed := m.current().(*debugger.Model); !plays || saysSpeed {
		return m.key(msg)
	}
	speed := player.Speed()
	cmd := m.key(msg)
	if player.Speed() != speed {
		m.say("Play speed: %s a second", english.Plural(player.Speed(), "step", ""))
	}
	return cmd
}

// keys returns those of whatever has the keyboard.
func (m *Model) keys() []screen.Key {
	switch {
	case m.prompt.IsOpen:
		return screen.PromptKeys()
	case m.help != nil:
		return helpKeys()
	}
	return m.current().Keys()
}

func (m *Model) key(msg tea.KeyMsg) tea.Cmd {
	switch {
	case msg.Type == tea.KeyCtrlC || msg.Type == tea.KeyCtrlZ:
	case m.prompt.IsOpen:
		return m.promptKey(msg)
	case m.help != nil && (msg.String() == "q" || msg.String() == ":"):
	case m.help != nil:
		if !m.help.key(msg) {
			m.help = nil
		}
		return nil
	default:
		if cmd, used := m.current().Key(msg); used {
			return cmd
		}
	}
	cmd, used := actions().Handle(m, msg)
	if !used {
		m.say("%s does nothing here; ? lists the keys.", m.nameOf(msg))
	}
	return cmd
}

func (m *Model) mouse(msg tea.MouseMsg) tea.Cmd {
	key, isWheel := screen.WheelKey(msg)
	if msg.Action == tea.MouseActionPress {
		m.remark, m.pressed = nil, nil
	}
	switch tab := m.tabPlaces.Under(msg, -1); {
	case msg.Action != tea.MouseActionPress || m.prompt.IsOpen || m.help != nil && !isWheel:
		return nil
	case m.help != nil:
		return m.key(key)
	case tab >= 0 && !isWheel:
		return m.show(tab)
	}
	return m.current().Mouse(msg)
}

func actions() screen.Actions[*Model] {
	key := screen.NewKey
	return screen.Actions[*Model]{
		{Key: key("1 2 3 4 5", "", "Go to a screen"), Do: (*Model).goToScreen},
		{Key: key("?", "help", "Show this help"), Do: (*Model).openHelp},
		{Key: key(":", "", "Type a command: picture FILE, edit, help or quit"), Do: func(m *Model, _ int) tea.Cmd { return m.prompt.Open() }},
		{Key: key("esc", "", "Cancel, or go back"), Do: func(m *Model, _ int) tea.Cmd { return m.show(m.active) }},
		{Key: key("ctrl+z", "", "Suspend to the shell"), Do: func(*Model, int) tea.Cmd { return tea.Suspend }},
		{Key: key("q ctrl+c", "quit", "Quit"), Do: (*Model).quit},
	}
}

// goToScreen shows a tab, or says why not.
func (m *Model) goToScreen(index int) tea.Cmd {
	switch {
	case m.config.Document == nil:
		m.say("The numbered screens come once something is open: pick it, and press enter.")
	case index >= len(m.tabs):
		m.say("Screens 2 to 5 are about a scenario's MDP, and an OpenQASM file has none.")
	case index == m.active && m.visit == nil:
		m.say("This is screen %d, %s.", index+1, m.tabs[index].name)
	}
	return m.show(index)
}

func (m *Model) openHelp(int) tea.Cmd {
	m.help = &helpPage{look: m.config.Look}
	return nil
}

func (m *Model) quit(int) tea.Cmd {
	m.pressed = nil
	m.Close()
	return tea.Quit
}

// View implements [tea.Model].
func (m *Model) View() string {
	if m.width < leastWidth || m.height < leastHeight {
		const form = "qtui needs a window of at least %d×%d, and this one is %d×%d. Enlarge it, or press q to quit."
		frame := canvas.New(m.width, m.height)
		frame.Area().Wrap(0, canvas.Styled(canvas.Plain, form, leastWidth, leastHeight, m.width, m.height))
		return frame.Render(m.config.Look)
	}
	frame := m.draw(m.width, m.height)
	m.judge(frame)
	m.shown = frame
	if m.remark != nil {
		frame = m.draw(m.width, m.height) // the next key is judged against the frame without it
		m.drawRemark(frame.Area())
	}
	return frame.Render(m.config.Look)
}

func (m *Model) draw(width, height int) *canvas.Canvas {
	frame := canvas.New(width, height)
	header, rest := frame.Area().Rows(1)
	body, hints := rest.Rows(rest.H - 1)
	m.drawHeader(header)
	var always []screen.Key
	if m.help != nil {
		m.help.draw(body, m.tabs[m.active].name, m.current())
	} else {
		m.current().Draw(body)
		always = actions().Keys()
		if m.visit != nil {
			always = append(m.visit.hints(m.tabs[m.active].name), always...)
		}
	}
	if m.prompt.IsOpen {
		m.drawPrompt(body)
		always = nil
	}
	m.drawHints(hints, m.keys(), always)
	return frame
}
