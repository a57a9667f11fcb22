package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/compare"
	"github.com/Qtui/qtui/tui/internal/document"
)

type diffFlags struct {
	choice  document.Choice
	options compare.Options
	// onlyB holds the settings and inputs that are for B alone.
	onlyB  document.Options
	asJSON bool
}

func newDiffCommand() *cobra.Command {
	flags := diffFlags{onlyB: document.Options{Inputs: inputsFlag{}}}
	cmd := &cobra.Command{
		Use:   "diff A B",
		Short: "Say whether two circuits do the same, and if not, how they differ",
		Long: "Say whether two circuits end in the same state, up to a global phase. The exit status is 1 if not.\n" +
			"Each is a file or a scenario. --circuit and --set apply to each scenario, and --input to each file that declares it.",
		Example: "  qtui diff adder.qasm transpiled.qasm --every-input\n  qtui diff bandit_h2 bandit_h2 --circuit mdp --set-b policy=optimal",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("diff takes two circuits, each a file or a scenario such as bandit_h2, and was given %d", len(args))
			}
			return nil
		},
		ValidArgsFunction: func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			return completeSource(cmd, args[min(len(args), 1):], typed)
		},
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0], args[1]) },
	}
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &flags.choice)
	cmd.Flags().Var(inputsFlag(flags.onlyB.Inputs), "input-b", "like --input, for B alone")
	cmd.Flags().StringArrayVar(&flags.onlyB.Settings, "set-b", nil, "like --set `KEY=VALUE`, for B alone")
	cmd.Flags().BoolVar(&flags.options.EveryInput, "every-input", false, "ask whether they are the same operator")
	cmd.Flags().Float64Var(&flags.options.Tolerance, "tolerance", compare.DefaultTolerance, "call them equal at a fidelity of 1 − `T` or more")
	addSimulation(cmd, &flags.options.Options)
	addJSON(cmd, &flags.asJSON)
	return cmd
}

func (f diffFlags) run(cmd *cobra.Command, nameA, nameB string) error {
	if isSound := f.options.Tolerance >= 0 && f.options.Tolerance < 1; !isSound {
		return errors.New("--tolerance must be at least 0 and under 1, such as 1e-6")
	}
	documents, err := document.OpenPair([2]string{nameA, nameB}, sourceOptions(cmd), f.onlyB)
	if err != nil {
		return err
	}
	var sides [2]compare.Side
	for i, d := range documents {
		choice := f.choice
		if d.QASM != nil {
			warn(cmd, d, d.Warnings)
		}
		if d.QASM != nil && documents[1-i].QASM == nil {
			choice = document.Choice{}
		}
		circuit, err := d.Circuit(choice)
		if err != nil {
			return about(d, err)
		}
		if forecast := d.Forecast(circuit, f.options.Options); forecast != nil && forecast.Hopeless {
			return about(d, forecast)
		}
		sides[i] = compare.Side{Name: d.Source, Circuit: circuit}
	}
	bar := startProgress(cmd.ErrOrStderr(), cmd.CommandPath())
	f.options.Progress = bar.set
	result, err := compare.Circuits(cmd.Context(), sides[0], sides[1], f.options)
	bar.stop()
	if errors.Is(err, sim.ErrMemory) {
		return fmt.Errorf("%s and %s cannot be compared: %w. Raise --memory", nameA, nameB, err)
	}
	if err != nil {
		return err
	}
	if err := f.print(cmd, sides, result); err != nil || result.Equal {
		return err
	}
	return errAssertion
}
