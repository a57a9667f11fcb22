package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/tui/internal/document"
)

// inputsFlag collects NAME=VALUE pairs.
type inputsFlag map[string]float64

func (inputsFlag) String() string { return "" }
func (inputsFlag) Type() string   { return "NAME=VALUE" }

func (f inputsFlag) Set(text string) error {
	name, written, _ := strings.Cut(text, "=")
	written = strings.NewReplacer("true", "1", "false", "0").Replace(strings.TrimSpace(written))
	value, err := strconv.ParseFloat(written, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return errors.New("write a name and a number, such as theta=0.5")
	}
	f[strings.TrimSpace(name)] = value
	return nil
}

// addInputs lets a command that takes an OpenQASM file give values to its inputs.
func addInputs(cmd *cobra.Command) {
	cmd.Flags().Var(inputsFlag{}, "input", "the value of an OpenQASM input (repeatable)")
}

// openSource opens SOURCE, with the command's inputs if it takes any.
func openSource(cmd *cobra.Command, name string) (*document.Document, error) {
	if flag := cmd.Flags().Lookup("input"); flag != nil {
		return document.OpenWith(name, flag.Value.(inputsFlag))
	}
	d, err := document.Open(name)
	if err == nil && d.Scenario == nil {
		return nil, fmt.Errorf("%s is a circuit, and %s needs a scenario with an MDP; qtui state runs a circuit", name, cmd.CommandPath())
	}
	return d, err
}
