package screen

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Work is a task and a clock. A screen that embeds it has its Hide, Busy and Close.
type Work struct {
	Task   Task
	Player Player
}

// Hide pauses play.
func (w *Work) Hide() { w.Player.Pause() }

// Busy reports whether the task is running.
func (w *Work) Busy() bool { return w.Task.Running() }

// Close pauses play and cancels the task.
func (w *Work) Close() {
	w.Player.Pause()
	w.Task.Cancel()
}

// Focus is which of a screen's numbered panes has the keys, and whether it is zoomed.
type Focus struct {
	Pane   int
	Zoomed bool
	// Places is where each pane was last drawn.
	Places Places
}

// Move focuses the next of count panes for the first key of a pair, and the one before for the second.
func (f *Focus) Move(which, count int) tea.Cmd {
	f.Pane = (f.Pane + count + Sign(which)) % count
	return nil
}

// Zoom zooms the focused pane, or ends the zoom.
func (f *Focus) Zoom() tea.Cmd {
	f.Zoomed = !f.Zoomed
	return nil
}

// Mouse focuses the pane under the pointer, and gives the screen a turn of the wheel.
func (f *Focus) Mouse(s Screen, msg tea.MouseMsg) tea.Cmd {
	f.Pane = f.Places.Under(msg, f.Pane)
	return Wheel(s, msg)
}

// Places holds the areas of numbered things on the screen.
type Places map[int]canvas.Area

// Under returns the number under the pointer, or else the one given.
func (p Places) Under(msg tea.MouseMsg, otherwise int) int {
	for number, area := range p {
		if area.Contains(msg.X, msg.Y) {
			return number
		}
	}
	return otherwise
}

// Speed returns the number of steps that play takes in a second.
func (w *Work) Speed() int { return w.Player.Rate }
