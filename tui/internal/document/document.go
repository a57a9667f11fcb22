// Package document opens what the user names as SOURCE, and builds its
// circuits. The screens and the headless commands both start here.
package document

import (
	"errors"
	"fmt"

	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
)

// Document is an opened scenario or OpenQASM file. It is never changed.
type Document struct {
	// Source is the path or built-in name as the user gave it.
	Source string
	Title  string
	// Files lists the files that were read. A built-in scenario has none.
	Files []string

	// An OpenQASM file has these, and nothing below them.
	QASM   *qasm.Program
	Lines  []string
	inputs map[string]float64

	Scenario *scenarios.Scenario
	Program  *qmdp.Program
	// Value is the exact value of the scenario's policy.
	Value float64
}

// Open reads a scenario file, a built-in scenario or an OpenQASM file.
func Open(name string) (*Document, error) { return OpenWith(name, nil) }

// OpenWith is [Open] with values for an OpenQASM file's inputs.
func OpenWith(name string, inputs map[string]float64) (*Document, error) {
	file, found, err := read(name)
	switch {
	case err != nil:
		return nil, err
	case found && isQASM(file):
		return fromQASM(file, inputs)
	case len(inputs) > 0:
		return nil, fmt.Errorf("%s: only an OpenQASM file has inputs", name)
	}
	var scenario *scenarios.Scenario
	if found {
		if scenario, err = scenarios.Parse(file); err == nil {
			scenario.Files = append([]string{name}, scenario.Files...)
		}
	} else {
		scenario, err = scenarios.Load(name)
	}
	if err != nil {
		return nil, err
	}
	return fromScenario(scenario)
}

// Reopen reads the document again.
func (d *Document) Reopen() (*Document, error) { return OpenWith(d.Source, d.inputs) }

// fromScenario compiles a scenario.
func fromScenario(scenario *scenarios.Scenario) (*Document, error) {
	program, err := scenario.Problem.Compile()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source.Printable(scenario.Name), err)
	}
	value := scenario.Problem.MDP.Value(scenario.Problem.Policy)
	return &Document{Source: scenario.Name, Title: scenario.Title, Files: scenario.Files, Scenario: scenario, Program: program, Value: value}, nil
}

// Explain adds to an error about memory what would make the state fit.
func (d *Document) Explain(err error) error {
	if !errors.Is(err, sim.ErrMemory) {
		return err
	}
	if d.Scenario == nil {
		return fmt.Errorf("%w. Raise --memory, or use fewer qubits", err)
	}
	return fmt.Errorf("%w. Raise --memory, or lower the horizon or the phase qubits; QPE and policy iteration also run in closed form", err)
}
