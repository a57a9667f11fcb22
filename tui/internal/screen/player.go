package screen

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// Player is the clock of play and pause. While paused it sets no timer.
type Player struct {
	// Rate is the number of steps in a second.
	Rate  int
	clock *int // identifies the ticks of this spell of play
}

type tickMsg struct{ clock *int }

const framesPerSecond = 32

// Playing reports whether the clock runs.
func (p *Player) Playing() bool { return p.clock != nil }

// Toggle plays or pauses.
func (p *Player) Toggle() tea.Cmd {
	if p.Playing() {
		p.Pause()
		return nil
	}
	p.clock = new(int)
	return p.tick()
}

// Pause stops the clock.
func (p *Player) Pause() { p.clock = nil }

// Faster doubles the rate if direction is positive, and otherwise halves it.
func (p *Player) Faster(direction int) {
	if direction > 0 {
		p.Rate = min(2*p.Rate, 4096)
	} else {
		p.Rate = max(p.Rate/2, 1)
	}
}

// Update returns the number of steps that are due, which is 0 for any message
// but a tick of its own.
func (p *Player) Update(msg tea.Msg) (steps int, cmd tea.Cmd) {
	if tick, ok := msg.(tickMsg); !ok || tick.clock != p.clock {
		return 0, nil
	}
	return max(p.Rate/framesPerSecond, 1), p.tick()
}

func (p *Player) tick() tea.Cmd {
	msg := tickMsg{p.clock}
	return tea.Tick(time.Second/time.Duration(min(p.Rate, framesPerSecond)), func(time.Time) tea.Msg { return msg })
}
