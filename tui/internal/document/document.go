// Package document opens what the user names as SOURCE, and builds its
// circuits. The screens and the headless commands both start here.
package document

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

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
	// Options are those that it was opened with.
	Options Options
	// origin is what a [Watcher] compares the files with.
	origin origin
	// Warnings say why a scenario's estimates are useless, or what is ignored or invalid in OpenQASM. The list is never nil.
	Warnings []string

	// An OpenQASM file has these, and nothing below them.
	QASM  *qasm.Program
	Lines []string

	Scenario *scenarios.Scenario
	Program  *qmdp.Program
	// Value is the exact value of the scenario's policy.
	Value float64
}

// Options say how a source is read.
type Options struct {
	// Inputs has a constant expression for each of an OpenQASM file's inputs.
	Inputs map[string]string
	// Settings override a scenario's keys, in order. Each is KEY=VALUE.
	Settings []string
	// ForSearch makes the warnings about the best policy, and not about the scenario's own.
	ForSearch bool
}

// Open reads a scenario file, a built-in scenario or an OpenQASM file.
func Open(name string) (*Document, error) { return OpenWith(name, Options{}) }

// OpenWith is [Open] with options. Given a horizon, it also reads a bare table.
func OpenWith(name string, options Options) (*Document, error) {
	began, before := time.Now(), stampsOf([]string{name})
	d, err := parse(name, options)
	if err != nil {
		return nil, err
	}
	folder, _ := os.Getwd() // without it, a relative path is only taken as it stands
	d.origin = origin{folder, before.narrowedTo(d, began)}
	return d, nil
}

func parse(name string, options Options) (*Document, error) {
	file, found, err := read(name)
	if err != nil {
		return nil, err
	}
	return fromFile(name, file, found, options)
}

// fromFile opens a source, given what [read] has made of its name.
func fromFile(name string, file source.File, found bool, options Options) (d *Document, err error) {
	switch {
	case found && isQASM(file):
		return fromQASM(file, options)
	case len(options.Inputs) > 0:
		return nil, fmt.Errorf("%s: only an OpenQASM file has inputs; --set overrides a scenario's keys", name)
	}
	var scenario *scenarios.Scenario
	if found {
		scenario, err = scenarios.ParseWith(file, options.Settings)
		if err == nil {
			scenario.Files = append([]string{name}, scenario.Files...)
		}
	} else {
		scenario, err = scenarios.LoadWith(name, options.Settings)
	}
	if err != nil {
		return nil, err
	}
	return fromScenario(scenario, options)
}

// fromScenario values the policy of a loaded scenario, and finds its warnings.
func fromScenario(scenario *scenarios.Scenario, options Options) (*Document, error) {
	d := &Document{
		Source: scenario.Name, Title: scenario.Title, Files: scenario.Files, Options: options,
		Scenario: scenario, Program: scenario.Program, Value: scenario.Problem.MDP.Value(scenario.Problem.Policy),
	}
	if options.ForSearch {
		d.Warnings = d.searchWarnings()
	} else {
		d.Warnings = d.warnings()
	}
	return d, nil
}

// PolicyNote says how the policy came about and how good it is, or is empty for one taken as written.
func (d *Document) PolicyNote() string {
	var notes []string
	switch optimum := d.Scenario.Optimum; {
	case optimum == nil:
	case optimum.Gap > 0:
		const form = "stationary, %.3g below the optimum of %.6g, whose actions change with the step"
		notes = append(notes, fmt.Sprintf(form, optimum.Gap, optimum.Value))
	case d.Scenario.Exploration > 0:
		notes = append(notes, fmt.Sprintf("optimal, worth %.6g", optimum.Value))
	default:
		notes = append(notes, "optimal")
	}
	if chance := d.Scenario.Exploration; chance > 0 {
		notes = append(notes, fmt.Sprintf("exploration %.6g", chance))
	}
	return strings.Join(notes, "; then ")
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

// File returns the path of the document's own file, or "" for a built-in scenario.
func (d *Document) File() string {
	if slices.Contains(d.Files, d.Source) {
		return d.Source
	}
	return ""
}
