package app

import (
	"context"
	"errors"
	"os"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	// This import keeps a silent terminal from stalling the start.
	_ "github.com/Qtui/qtui/tui/internal/quickstart"
)

// Run fills the terminal with the window until the user quits or ctx ends. The
// terminal is restored on every way out.
func Run(ctx context.Context, m *Model) error {
	defer m.Close()
	lipgloss.SetColorProfile(colourProfile(termenv.NewOutput(os.Stdout, termenv.WithTTY(true)), os.Getenv("TERM")))
	// The caller turns signals into the end of ctx. Bubble Tea's own handler would race with that.
	_, err := tea.NewProgram(m, tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithContext(ctx), tea.WithoutSignalHandler()).Run()
	if errors.Is(err, tea.ErrProgramKilled) && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}
