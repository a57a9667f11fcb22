package qasm

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/export"
)

// Format is a version of OpenQASM to write. The empty format is [QASM3].
type Format string

const (
	// QASM3 keeps blocks as gate definitions and repeats as loops. It gives the
	// circuit's state exactly, global phase included.
	QASM3 Format = "qasm3"
	// QASM2 uses only gates of the original qelib1.inc. It gives the state up to
	// a global phase, with at most two added qubits that come last and end at 0.
	QASM2 Format = "qasm2"
)

// Export writes a circuit as OpenQASM. It writes nothing if the circuit is too
// large, or holds something that the format cannot express.
func Export(w io.Writer, c *circuits.Circuit, format Format) error {
	return ExportReworded(w, c, format, func(that string) string { return that })
}

// ExportReworded is [Export], with each assertion's expression as reword gives
// it. An exclusive or needs that, since version 2 would read its ^ as a power.
func ExportReworded(w io.Writer, c *circuits.Circuit, format Format, reword func(that string) string) error {
	version := export.Version3
	switch format {
	case QASM3, "":
	case QASM2:
		version = export.Version2
	default:
		return fmt.Errorf("there is no format %q: choose from %s, %s", format, QASM3, QASM2)
	}
	if c.Program != nil && c.Program.Text != nil {
		return exportProgram(w, c.Program, format)
	}
	text, err := version(c, func(that string) string {
		if c.QASMVersion < 3 && format != QASM2 {
			that = strings.ReplaceAll(that, "^", "**") // version 3 might read the power as an exclusive or
		}
		return reword(that)
	})
	if err != nil {
		return err
	}
	_, err = w.Write(text)
	return err
}

// Version2Bill counts a circuit as [Export] writes it in [QASM2], with every definition expanded, within a
// budget of bytes or with 0, none. It also counts one that has too many gates to be written.
func Version2Bill(ctx context.Context, c *circuits.Circuit, memory int64) (circuits.Bill, error) {
	if c.Program != nil && c.Program.Text != nil {
		return circuits.Bill{}, exportProgram(io.Discard, c.Program, QASM2)
	}
	return export.Bill(ctx, c, memory)
}

// exportProgram writes a program whose gates alone do not say what it does.
func exportProgram(w io.Writer, program *circuits.Program, format Format) error {
	if format == QASM2 {
		return fmt.Errorf("OpenQASM 2 cannot express %s; use version 3", program.Construct)
	}
	text, err := program.Text()
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, text)
	return err
}
