package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/scenarios/source"
)

type scenarioJSON struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	Text  string `json:"text,omitempty"`
}

func newScenariosCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "scenarios [NAME]",
		Short:             "List the built-in scenarios, or print one to start from",
		Example:           "  qtui scenarios bandit_h2 > mine.toml",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return printScenario(cmd.OutOrStdout(), args[0], asJSON)
			}
			return listScenarios(cmd.OutOrStdout(), asJSON)
		},
	}
	addJSON(cmd, &asJSON)
	return cmd
}

func addJSON(cmd *cobra.Command, asJSON *bool) {
	cmd.Flags().BoolVar(asJSON, "json", false, "print one JSON object")
}

func listScenarios(w io.Writer, asJSON bool) error {
	var list []scenarioJSON
	var text report
	for _, builtin := range scenarios.Builtins() {
		list = append(list, scenarioJSON{Name: builtin.Name, Title: builtin.Title})
		text.row(builtin.Name, builtin.Title)
	}
	if asJSON {
		return printJSON(w, map[string]any{"scenarios": list})
	}
	return text.print(w)
}

func printScenario(w io.Writer, name string, asJSON bool) error {
	var names []string
	for _, builtin := range scenarios.Builtins() {
		names = append(names, builtin.Name)
		if builtin.Name != name {
			continue
		}
		if asJSON {
			return printJSON(w, scenarioJSON(builtin))
		}
		_, err := io.WriteString(w, builtin.Text)
		return err
	}
	return fmt.Errorf("there is no built-in scenario %q%s", name, source.Suggest(name, names))
}
