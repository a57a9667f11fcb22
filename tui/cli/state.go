package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	runtimedebug "runtime/debug"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
)

type stateFlags struct {
	choice       document.Choice
	options      sim.Options
	at           string
	until, given string
	watches      []string
	outcomes     []uint64
	script       *driver.Script
	top, shots   int
	asJSON       bool
}

func newStateCommand() *cobra.Command {
	var flags stateFlags
	cmd := &cobra.Command{
		Use:               "state SOURCE",
		Short:             "Print the state at a position",
		Example:           "  qtui state bandit_h2 --at G\n  qtui state bandit_h2 --circuit q_qpe --at Q_QPE/S0 --json",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.top < 0 {
				return errors.New("--top must be 0 or more")
			}
			if flags.given != "" && cmd.Flags().Changed("shots") {
				return errors.New("--shots counts runs of the whole circuit, and cannot be conditioned by --given")
			}
			d, err := openSource(cmd, args[0])
			if err != nil {
				return err
			}
			flags.script, err = readScript(cmd)
			if err != nil {
				return err
			}
			return flags.print(cmd, d)
		},
	}
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &flags.choice)
	cmd.Flags().StringVar(&flags.at, "at", "",
		"`POS`: start, end (the default), a number of gates, or just after an operator such as G or M/S2")
	cmd.Flags().IntVar(&flags.top, "top", 32, "list the `N` likeliest amplitudes and values of each register; 0 is all")
	cmd.Flags().StringVar(&flags.until, "until", "", "stop at the first position at which `EXPR` is true, from --at or the start")
	cmd.Flags().StringArrayVar(&flags.watches, "watch", nil, "evaluate `EXPR` (repeatable)")
	cmd.Flags().StringVar(&flags.given, "given", "", "condition all that is printed on `COND`, such as 'phase == 446'")
	cmd.Flags().IntVar(&flags.shots, "shots", 0, "also run the whole circuit `N` times, closing measurements included, and count the outcomes")
	addOutcomes(cmd, &flags.outcomes)
	cmd.Flags().String("script", "",
		"run the debugger's commands in `FILE`, from --at or where the debugger opens, and print where they end")
	addSimulation(cmd, &flags.options)
	addJSON(cmd, &flags.asJSON)
	return cmd
}

func (f stateFlags) print(cmd *cobra.Command, d *document.Document) error {
	output := stateOutput{document: d, seed: f.options.Seed}
	var err error
	if cmd.Flags().Changed("shots") {
		output.counts, err = f.count(cmd.Context(), d)
		if err != nil {
			return about(d, err)
		}
		runtimedebug.FreeOSMemory() // that state makes room for the one that is printed
	}
	session, said, err := f.travel(cmd, d)
	if err == nil {
		output.listing, err = newListing(cmd.Context(), session, f.top, f.watches)
	}
	if err == nil {
		said.warnings = append(said.warnings, output.doubts()...)
	}
	warn(cmd, d, said.warnings)
	if err != nil {
		return about(d, err)
	}
	output.transcript = said
	if f.asJSON {
		return about(d, streamJSON(cmd.OutOrStdout(), output.writeJSON))
	}
	return about(d, output.writeText(cmd.OutOrStdout()))
}

// transcript is what the driver said on the way to a state.
type transcript struct {
	// steps is nil without a script.
	steps    []stepJSON
	warnings []string
}

// travel goes to --at, then on by --until, and then runs --script.
func (f stateFlags) travel(cmd *cobra.Command, d *document.Document) (*debug.Session, transcript, error) {
	target := driver.Target{Document: d, Choice: f.choice, At: f.at, Outcomes: f.outcomes, Options: f.options}
	if f.until != "" {
		target.At = cmp.Or(f.at, "start")
	} else if f.script == nil {
		target.At = cmp.Or(f.at, "end")
	}
	ctx, debugger := cmd.Context(), driver.Driver{}
	debugger.Foresee = func(forecast document.Forecast) { warn(cmd, d, []string{forecast.Error()}) }
	opened, err := debugger.OpenWith(ctx, target, f.addExpressions)
	said := transcript{warnings: opened.Warnings()}
	if err != nil {
		return nil, said, err
	}
	if f.script != nil && opened.Stop.Reason == debug.Failed {
		said.warnings = append(said.warnings, describeStop(*opened.Stop, opened.Position))
	}
	if f.until != "" {
		found, err := debugger.Search(ctx, f.until)
		if err != nil {
			return nil, said, fmt.Errorf("--until: %w", err)
		}
		said.warnings = append(said.warnings, found.Warnings()...)
	}
	if f.script != nil {
		said.steps = []stepJSON{}
		err = debugger.RunScript(ctx, f.script, func(step driver.Step, result driver.Result) {
			said.steps = append(said.steps, newStepJSON(step, result))
			said.warnings = append(said.warnings, result.Warnings()...)
			switch result.View.(type) {
			case driver.Picture, driver.Edit:
				said.warnings = append(said.warnings, fmt.Sprintf("line %d of the script needs a screen, and is passed over: %s", step.Line, step.Text))
			}
		})
	}
	return debugger.Session(), said, err
}

func (f stateFlags) addExpressions(session *debug.Session) error {
	if err := session.Given(f.given); err != nil {
		return fmt.Errorf("--given: %w", err)
	}
	for _, watch := range f.watches {
		if err := session.Watch(watch); err != nil {
			return fmt.Errorf("--watch: %w", err)
		}
	}
	return nil
}

func (f stateFlags) count(ctx context.Context, d *document.Document) (map[string]int, error) {
	target := driver.Target{Document: d, Choice: f.choice, At: f.at, Options: f.options}
	if err := target.Validate(ctx); err != nil {
		return nil, err
	}
	circuit, err := d.Circuit(f.choice)
	if err != nil {
		return nil, err
	}
	simulator, err := sim.New(circuit, f.options)
	if err != nil {
		return nil, err
	}
	return simulator.Counts(ctx, f.shots)
}
