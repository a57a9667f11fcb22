// Package qasm reads and writes OpenQASM 2 and 3.
//
// A file becomes a circuit tree. Each call of a defined gate and each loop is a
// block that is built only when it is looked into, so a file of a few lines may
// stand for 10^18 gates. Every node knows its statement. The closing measurements,
// those that nothing later depends on, become the circuit's readout, so that the
// last position still has a state worth looking at.
//
// Where a program computes with its outcomes, the circuit goes only as far as is
// known without them, and a simulator gets the rest from its [circuits.Program].
package qasm

import (
	"maps"
	"strconv"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/build"
	"github.com/Qtui/qtui/scenarios/source"
)

// MaxBytes is the most that a file may hold, with all that it includes.
const MaxBytes = build.MaxBytes

// Options say how a file is read.
type Options struct {
	// Inputs has the value of each input that the file declares.
	Inputs map[string]float64
	// InputExpressions gives inputs as constant expressions instead, such as pi/2.
	InputExpressions map[string]string
}

// Program is a file that has been read.
type Program struct {
	Circuit *circuits.Circuit
	// Version is 2 or 3.
	Version int
	// Assertions lists them all, one in an included file with the line that includes it. Each is also an empty block
	// of the kind [circuits.AssertionBlock], named "assert", in the circuit, with the same line.
	Assertions []Assertion
	// Includes lists the other files that were read.
	Includes []string
	// Warnings says, each with its place, what was ignored or is not valid OpenQASM.
	Warnings []string

	sources *build.Sources
}

// Assertion is the expression of an assertion comment.
type Assertion struct {
	That string
	Line int
}

// Parse reads a file. What it includes is looked for beside file.Name. Its
// errors are of type [*source.Error].
func Parse(file source.File, options Options) (*Program, error) {
	inputs := map[string]string{}
	for name, number := range options.Inputs {
		inputs[name] = strconv.FormatFloat(number, 'f', -1, 64)
	}
	maps.Copy(inputs, options.InputExpressions)
	built, err := build.Read(file, inputs)
	if err != nil {
		return nil, err
	}
	p := &Program{Circuit: built.Circuit, Version: built.Version, Includes: built.Files, Warnings: built.Warnings, sources: built.Sources}
	for _, a := range built.Assertions {
		p.Assertions = append(p.Assertions, Assertion(a))
	}
	return p, nil
}
