// Package iterate is the Iterate screen: one run of policy iteration, watched
// rotation by rotation.
package iterate

import (
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// Model is the screen's state. The run is made first, and then played back, so
// that going back costs nothing.
type Model struct {
	document *document.Document
	options  algo.Options
	// visit opens the debugger.
	visit func(screen.Visit) tea.Cmd

	screen.Work
	feed *screen.Feed[*recording]
	// strategy is the search that is shown, and prepared holds each one's ψ, which is made only once.
	strategy algo.Strategy
	prepared map[algo.Strategy]*algo.Search
	// number is which of the seed's runs is shown.
	number int

	cursor cursor
	focus  screen.Focus
	winner winnerPane
}

// cursor is a moment of a run. In each iteration, step counts the rotations
// done, and one step more is the measurement. It may point past the run's end.
type cursor struct {
	iteration int
	step      int64
	// trial counts rotations that the user has added to those of the run.
	trial int64
}

// New returns the screen. It starts no work until it is shown.
func New(d *document.Document, options algo.Options, visit func(screen.Visit) tea.Cmd) *Model {
	return &Model{
		document: d, options: options, visit: visit, Work: screen.Work{Player: screen.Player{Rate: 2}},
		strategy: d.SearchProblem().Strategy, prepared: map[algo.Strategy]*algo.Search{},
		winner: winnerPane{problem: d.Scenario.Problem},
	}
}

// Show implements [screen.Screen].
func (m *Model) Show() tea.Cmd {
	if m.feed != nil {
		return nil
	}
	return m.restart(0)
}

// Keys implements [screen.Screen].
func (m *Model) Keys() []screen.Key { return actions().Keys() }

// Mouse implements [screen.Screen].
func (m *Model) Mouse(msg tea.MouseMsg) tea.Cmd { return m.focus.Mouse(m, msg) }

// Key implements [screen.Screen].
func (m *Model) Key(msg tea.KeyMsg) (tea.Cmd, bool) {
	if msg.Type == tea.KeyEsc {
		m.Close()
		m.focus.Zoomed = false
	}
	return actions().Handle(m, msg)
}

// Update implements [screen.Screen].
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	steps, tick := m.Player.Update(msg)
	if steps > 0 && m.feed.Err() != nil {
		m.Player.Pause()
	} else if r := m.recording(); steps > 0 && r != nil {
		for range steps {
			m.cursor = r.after(m.cursor)
		}
		if m.cursor == r.end() {
			m.Player.Pause()
		}
	}
	return tea.Batch(tick, m.Task.Update(msg))
}

func (m *Model) recording() *recording {
	if m.feed == nil {
		return nil
	}
	return m.feed.Value()
}

func actions() screen.Actions[*Model] {
	key := screen.NewKey
	return screen.Actions[*Model]{
		{Key: key("space", "play", "Play or pause"), Do: (*Model).togglePlay},
		{Key: key("right left", "rotation", "One rotation or measurement on; one back"), Do: moves((*recording).after, (*recording).before)},
		{Key: key("s", "other search", "Switch between the reliable search and the paper's"), Do: (*Model).switchSearch},
		{Key: key("enter", "open best", "Open the best policy so far in the debugger and the Model screen"), Do: (*Model).openBest},
		{
			Key: key("n N", "iteration", "To the next iteration's measurement; the one before"),
			Do:  moves((*recording).nextResult, (*recording).lastResult),
		},
		{Key: key("up down k j", "try more", "Try one rotation more; one fewer. In Best policy, scroll"), Do: (*Model).tryOrScroll},
		{
			Key: key("c C", "improve", "To the next iteration that improves; the one before"),
			Do:  moves((*recording).nextGain, (*recording).lastGain),
		},
		{Key: key("d", "debug", "Open the next rotation in the debugger"), Do: (*Model).debug},
		{Key: key("+ - = _", "speed", "Play faster; slower"), Do: func(m *Model, which int) tea.Cmd {
			m.Player.Faster(screen.Sign(which))
			return nil
		}},
		{Key: key("g G", "ends", "Go to the start; to the end"), Do: func(m *Model, which int) tea.Cmd {
			m.Player.Pause()
			m.cursor = cursor{iteration: which * math.MaxInt32, step: int64(which) * math.MaxInt64}
			return nil
		}},
		{Key: key("r", "restart", "Play this run again from the start"), Do: (*Model).restart},
		{Key: key("R", "new run", "Play another run"), Do: func(m *Model, _ int) tea.Cmd { m.number++; return m.restart(0) }},
		{Key: key("tab shift+tab", "", "Focus the next pane; the one before"), Do: func(m *Model, which int) tea.Cmd {
			return m.focus.Move(which, paneCount)
		}},
		{Key: key("z", "", "Zoom the focused pane"), Do: func(m *Model, _ int) tea.Cmd { return m.focus.Zoom() }},
	}
}

func moves(forward, backward func(*recording, cursor) cursor) func(*Model, int) tea.Cmd {
	return func(m *Model, which int) tea.Cmd {
		m.Player.Pause()
		if r := m.recording(); r != nil {
			m.cursor = []func(*recording, cursor) cursor{forward, backward}[which](r, r.within(m.cursor))
		}
		return nil
	}
}

func (m *Model) togglePlay(int) tea.Cmd {
	if r := m.recording(); r != nil && !m.Player.Playing() && r.within(m.cursor) == r.end() {
		m.cursor = cursor{}
	}
	return m.Player.Toggle()
}

func (m *Model) tryOrScroll(which int) tea.Cmd {
	if m.focus.Pane == winnerAt {
		m.winner.first -= screen.Sign(which)
		return nil
	}
	return moves((*recording).tryMore, (*recording).tryFewer)(m, which%2)
}

func (m *Model) switchSearch(int) tea.Cmd {
	if m.strategy == algo.Paper {
		m.strategy = algo.Reliable
	} else {
		m.strategy = algo.Paper
	}
	return m.restart(0)
}
