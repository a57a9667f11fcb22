package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/scenarios/source"
)

func newExperimentCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "experiment error|scaling SOURCE",
		Short: "Repeat one of the paper's experiments (Figures 4 and 6)",
		Args:  cobra.ArbitraryArgs,
		RunE: func(_ *cobra.Command, args []string) error {
			suggestion := ""
			if len(args) > 0 {
				suggestion = source.Suggest(args[0], []string{"error", "scaling"})
			}
			return fmt.Errorf("name the experiment, error or scaling, and then a SOURCE%s", suggestion)
		},
	}
	cmd.AddCommand(newErrorCommand(), newScalingCommand())
	return cmd
}

// addExperiment adds the flags of both experiments.
func (w *wholeRun) addExperiment(cmd *cobra.Command) {
	w.Runs = algo.DefaultRuns
	cmd.Flags().Var(runsFlag{&w.Runs}, "runs", "make `K` runs for each point")
	addSeed(cmd, &w.Options.Seed)
	addMemory(cmd, &w.Options)
}
