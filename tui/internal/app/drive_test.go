package app

import (
	"os"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/exp/golden"
	"github.com/charmbracelet/x/exp/teatest"
	"github.com/muesli/termenv"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

// The canvas measures text without regard to the locale, so only colour needs pinning.
func TestMain(m *testing.M) {
	lipgloss.SetColorProfile(termenv.Ascii)
	os.Exit(m.Run())
}

var sizes = map[string][2]int{"80x24": {80, 24}, "160x48": {160, 48}}

func configFor(t testing.TB, source, circuit string) Config {
	t.Helper()
	config := Config{Runs: 200, PolicyCounts: []int{100, 144, 196, 256, 324, 400}}
	config.Choice, config.Options = document.Choice{Name: circuit}, sim.Options{Seed: 1}
	if source != "" {
		var err error
		config.Document, err = document.Open(source)
		if err != nil {
			t.Fatal(err)
		}
	}
	return config
}

// patient wraps the window, and says when it has finished all its work.
type patient struct {
	*Model
	waiting chan struct{}
}

func (p *patient) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case chan struct{}:
		p.waiting = msg
	case chan string:
		msg <- p.View()
	default:
		_, cmd = p.Model.Update(msg)
	}
	if p.waiting != nil && !p.Busy() {
		close(p.waiting)
		p.waiting = nil
	}
	return p, cmd
}

// typist types into a running program, as a user who waits for each key's result.
type typist struct {
	t       *testing.T
	program *teatest.TestModel
}

func drive(t *testing.T, config Config, size [2]int) typist {
	d := typist{t, teatest.NewTestModel(t, &patient{Model: New(config)}, teatest.WithInitialTermSize(size[0], size[1]))}
	d.settle()
	return d
}

func (d typist) settle() {
	d.t.Helper()
	idle := make(chan struct{})
	d.program.Send(idle)
	select {
	case <-idle:
	case <-time.After(2 * time.Minute):
		d.t.Fatal("the screen stayed busy")
	}
}

// keyMsg reads a key's name. Any other word is typed as it stands, with ␣ for a space.
func keyMsg(name string) tea.KeyMsg {
	for _, kind := range []tea.KeyType{
		tea.KeyRight, tea.KeyLeft, tea.KeyUp, tea.KeyDown, tea.KeyEnter, tea.KeyEsc,
		tea.KeyTab, tea.KeyShiftTab, tea.KeyBackspace, tea.KeyPgUp, tea.KeyPgDown,
	} {
		if kind.String() == name {
			return tea.KeyMsg{Type: kind}
		}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(strings.ReplaceAll(name, "␣", " "))}
}

func (d typist) press(keys string) typist {
	d.t.Helper()
	for name := range strings.FieldsSeq(keys) {
		d.program.Send(keyMsg(name))
		d.settle()
	}
	return d
}

func (d typist) view() string {
	frame := make(chan string, 1)
	d.program.Send(frame)
	return <-frame
}

// finalView quits, and returns the last frame. The raw output would not do: how
// it is cut into frames depends on timing.
func (d typist) finalView() string {
	d.t.Helper()
	if err := d.program.Quit(); err != nil {
		d.t.Fatal(err)
	}
	final := d.program.FinalModel(d.t, teatest.WithFinalTimeout(time.Minute)).(*patient)
	defer final.Close()
	return final.View()
}

// scene is a snapshot test: the keys to press, and text that the frame must
// hold, so that updating the golden files cannot hide a wrong result.
type scene struct {
	name, source, circuit, keys string
	want                        []string
}

func playScenes(t *testing.T, scenes []scene) {
	for _, scene := range scenes {
		for name, size := range sizes {
			t.Run(scene.name+"_"+name, func(t *testing.T) {
				view := drive(t, configFor(t, scene.source, scene.circuit), size).press(scene.keys).finalView()
				requireText(t, view, scene.want...)
				golden.RequireEqual(t, []byte(view+"\n"))
			})
		}
	}
}

func requireText(t *testing.T, view string, want ...string) {
	t.Helper()
	for _, text := range want {
		if !strings.Contains(view, text) {
			t.Errorf("the frame lacks %q:\n%s", text, view)
		}
	}
}

// finish runs a command and all that follows from it, without a program.
func finish(m *Model, cmd tea.Cmd) {
	messages, pending := make(chan tea.Msg), 0
	start := func(cmd tea.Cmd) {
		if cmd != nil {
			pending++
			go func() { messages <- cmd() }()
		}
	}
	for start(cmd); pending > 0; pending-- {
		switch msg := (<-messages).(type) {
		case nil:
		case tea.BatchMsg:
			for _, cmd := range msg {
				start(cmd)
			}
		default:
			_, cmd := m.Update(msg)
			start(cmd)
		}
	}
}

func send(m *Model, msg tea.Msg) {
	_, cmd := m.Update(msg)
	finish(m, cmd)
}

func opened(config Config, size [2]int) *Model {
	m := New(config)
	finish(m, m.Init())
	send(m, tea.WindowSizeMsg{Width: size[0], Height: size[1]})
	return m
}
