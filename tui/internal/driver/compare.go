package driver

import (
	"context"
	"fmt"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/compare"
	"github.com/Qtui/qtui/tui/internal/cost"
	"github.com/Qtui/qtui/tui/internal/document"
)

var wholeCircuitCommands = []Definition{
	{words: "cost", Help: "Count qubits, gates and depth, as written and in OpenQASM 2", run: (*Driver).cost},
	{words: "diff", arguments: "FILE", Help: "Say whether another circuit ends in the same state", run: (*Driver).diff},
}

func (d *Driver) cost(ctx context.Context, _ string) (Result, error) {
	circuit, err := d.target.Document.Circuit(d.target.Choice)
	if err != nil {
		return Result{}, err
	}
	report, err := cost.Of(ctx, circuit, circuits.BillOptions{Memory: d.spareMemory()})
	return d.said(Message(report.Summary()), err)
}

// diff opens the other source as this one was opened, and leaves the cursor where it is.
func (d *Driver) diff(ctx context.Context, name string) (Result, error) {
	own, choice := d.target.Document, d.target.Choice
	a, err := own.Circuit(choice)
	if err != nil {
		return Result{}, err
	}
	other, err := document.OpenBeside(newOutput(name, false).Path, own.Options, document.Options{})
	if err != nil {
		return Result{}, err
	}
	if other.QASM != nil {
		choice = document.Choice{}
	}
	b, err := other.Circuit(choice)
	if err != nil {
		return Result{}, err
	}
	options := compare.Options{Options: d.target.Options, Tolerance: compare.DefaultTolerance}
	options.Memory = d.spareMemory()
	result, err := compare.Circuits(ctx, compare.Side{Name: own.Source, Circuit: a}, compare.Side{Name: name, Circuit: b}, options)
	text := result.Summary()
	if result.Order != nil {
		text += fmt.Sprintf(" (%s)", result.Order)
	} else if !result.Equal {
		text += "; fidelity " + compare.FormatFidelity(result.Fidelity)
	}
	return d.said(Message(source.Printable(strings.Join(append([]string{text}, result.Warnings...), "; "))), err)
}

// spareMemory returns what the open state leaves of the budget.
func (d *Driver) spareMemory() int64 { return max(d.target.Options.Budget()-d.Session().Bytes(), 1) }
