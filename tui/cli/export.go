package cli

import (
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
)

func newExportCommand() *cobra.Command {
	var choice document.Choice
	format := qasm.QASM3
	cmd := &cobra.Command{
		Use:               "export SOURCE",
		Short:             "Print the circuit as OpenQASM",
		Example:           "  qtui export bandit_h2 > qpe.qasm\n  qtui export bandit_search_small --circuit q_qpi --format qasm2",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			d, err := openSource(cmd, args[0])
			if err != nil {
				return err
			}
			warnings, err := driver.Export(cmd.Context(), cmd.OutOrStdout(), d, choice, format)
			if err != nil {
				return about(d, err)
			}
			warn(cmd, d, warnings)
			return nil
		},
	}
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &choice)
	addChoice(cmd, (*string)(&format), "format", "the version of OpenQASM", string(qasm.QASM3), string(qasm.QASM2))
	return cmd
}
