package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/document"
)

// inputsFlag collects NAME=VALUE pairs.
type inputsFlag map[string]string

func (inputsFlag) String() string { return "" }
func (inputsFlag) Type() string   { return "NAME=VALUE" }

func (f inputsFlag) Set(text string) error {
	name, written, _ := strings.Cut(text, "=")
	if strings.TrimSpace(name) == "" || strings.TrimSpace(written) == "" {
		return errors.New("write a name and a value, such as theta=pi/2")
	}
	f[strings.TrimSpace(name)] = strings.TrimSpace(written)
	return nil
}

// addInputs lets a command that takes an OpenQASM file give values to its inputs.
func addInputs(cmd *cobra.Command) {
	cmd.Flags().Var(inputsFlag{}, "input", "the value of an OpenQASM input, a constant expression such as theta=pi/2 (repeatable)")
}

// addSettings lets a command that takes a scenario override its keys.
func addSettings(cmd *cobra.Command) {
	cmd.Flags().StringArray("set", nil, "override a scenario's key with `KEY=VALUE`, such as mdp.horizon=20 or policy=optimal (repeatable)")
}

// sourceOptions gathers the flags that say how SOURCE is read.
func sourceOptions(cmd *cobra.Command) document.Options {
	options := document.Options{ForSearch: cmd.Name() == "iterate" || cmd.Name() == "scaling"}
	if flag := cmd.Flags().Lookup("input"); flag != nil {
		options.Inputs = flag.Value.(inputsFlag)
	}
	if flag := cmd.Flags().Lookup("set"); flag != nil {
		options.Settings = slices.Clone(flag.Value.(pflag.SliceValue).GetSlice())
	}
	if flag := cmd.Flags().Lookup("search"); flag != nil && flag.Changed {
		options.Settings = append(options.Settings, "iteration.search="+flag.Value.String())
	}
	return options
}

// openSource opens SOURCE with the command's inputs and settings, and prints its warnings.
func openSource(cmd *cobra.Command, name string) (*document.Document, error) {
	d, err := document.OpenWith(name, sourceOptions(cmd))
	if err != nil {
		return nil, err
	}
	if takesCircuits := cmd.Flags().Lookup("input") != nil; d.Scenario == nil && !takesCircuits {
		return nil, fmt.Errorf("%s is a circuit, and %s needs a scenario with an MDP; qtui state runs a circuit", name, cmd.CommandPath())
	}
	warn(cmd, d, d.Warnings)
	return d, nil
}

func warn(cmd *cobra.Command, d *document.Document, warnings []string) {
	for _, warning := range warnings {
		if isPlaced := d.QASM != nil && slices.Contains(d.Warnings, warning); !isPlaced {
			warning = d.Source + ": " + warning
		}
		cmd.PrintErrln("qtui: warning:", source.Printable(warning))
	}
}
