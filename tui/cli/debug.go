package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/app"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/kept"
)

func newDebugCommand() *cobra.Command {
	var config app.Config
	cmd := &cobra.Command{
		Use:   "qtui [SOURCE]",
		Short: "Step through a quantum circuit, forward and backward",
		Long: "qtui is a step-through debugger for quantum circuits.\n\n" +
			"SOURCE is a scenario file, the name of a built-in scenario, or an OpenQASM file.\n" +
			"With --set mdp.horizon=H it may be a bare table: .csv, .tsv, .npz or Gymnasium's .json.\n" +
			"With no SOURCE, qtui offers the built-in scenarios and this folder's files.",
		Example:           "  qtui bandit_h2\n  qtui bandit_h2 --circuit q_qpe\n  qtui state bandit_h2 --at Phi",
		Args:              oneSourceOrNone,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			config.Settings = sourceOptions(cmd).Settings
			config.Script, err = readScript(cmd)
			if err != nil {
				return err
			}
			if len(args) == 1 {
				config.Document, err = openSource(cmd, args[0])
				if err != nil {
					return err
				}
				// An error can still be printed plainly here.
				if err := config.Validate(cmd.Context()); err != nil {
					return about(config.Document, err)
				}
			}
			if !onTerminal(cmd.OutOrStdout()) {
				return errors.New("the debugger needs a terminal; in a script, use qtui state")
			}
			return openWindow(cmd, config)
		},
	}
	cmd.PersistentFlags().Bool("ascii", false, "draw screens with ASCII characters only; every command takes this")
	cmd.PersistentFlags().Bool("fresh", false, "ignore the breakpoints, watches, history and position that were kept from last time")
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &config.Choice)
	cmd.Flags().StringVar(&config.At, "at", "", "open at `POS`: start, end, a number of gates, or just after an operator")
	addOutcomes(cmd, &config.Outcomes)
	cmd.Flags().String("script", "", "run the commands in `FILE` at the start")
	addSimulation(cmd, &config.Options)
	return cmd
}

func openWindow(cmd *cobra.Command, config app.Config) error {
	config.Look = canvas.Look{ASCII: cmd.Flag("ascii").Value.String() == "true", Emphasis: true}
	config.Store = kept.Store{Folder: kept.UserFolder(), Fresh: cmd.Flag("fresh").Value.String() == "true"}
	return app.Run(cmd.Context(), app.New(config))
}

func oneSourceOrNone(cmd *cobra.Command, args []string) error {
	if len(args) <= 1 {
		return nil
	}
	var names []string
	for _, sub := range cmd.Commands() {
		names = append(names, sub.Name())
	}
	return fmt.Errorf("there is no command %q, and the debugger opens one SOURCE%s", args[0], source.Suggest(args[0], names))
}

// about names the document that an error concerns.
func about(d *document.Document, err error) error {
	if err == nil {
		return nil
	}
	if errors.As(err, new(*source.Error)) {
		return err // a program's fault names its own file and place
	}
	return fmt.Errorf("%s: %w", d.Source, d.Explain(err))
}

// onTerminal reports whether both the output and the keys are a terminal's.
func onTerminal(w io.Writer) bool { return drawable(w) && term.IsTerminal(int(os.Stdin.Fd())) }

// drawable reports whether w is a terminal that can redraw what it shows.
func drawable(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}
