package app

import (
	"errors"
	"io"

	tea "github.com/charmbracelet/bubbletea"
)

var errNoJobControl = errors.New("no shell with job control started qtui")

// suspendedMsg ends a suspend, and says if there was none.
type suspendedMsg struct{ err error }

// suspension runs while Bubble Tea has given up the terminal. It stands in for
// [tea.Suspend], which waits for ever where nothing can stop the process.
type suspension struct{}

func (suspension) Run() error          { return stopUntilContinued() }
func (suspension) SetStdin(io.Reader)  {}
func (suspension) SetStdout(io.Writer) {}
func (suspension) SetStderr(io.Writer) {}

func (m *Model) suspend(int) tea.Cmd {
	if !mayHaveJobControl() {
		return m.resumed(suspendedMsg{errNoJobControl})
	}
	return tea.Exec(suspension{}, func(err error) tea.Msg { return suspendedMsg{err} })
}

// resumed turns the mouse on again, which Bubble Tea does not.
func (m *Model) resumed(msg suspendedMsg) tea.Cmd {
	if msg.err != nil {
		m.say("Not suspended: %v.", msg.err)
	}
	return tea.EnableMouseCellMotion
}
