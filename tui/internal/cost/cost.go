// Package cost says what a circuit takes, as it is written and as it is exported to OpenQASM 2.
package cost

import (
	"context"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
)

// Report is a circuit's two bills.
type Report struct {
	Written circuits.Bill
	// Exported is nil where there is no such bill, and NotExported then says why.
	Exported    *circuits.Bill
	NotExported string
	// Unfinished says that outcomes decide what follows the gates that were counted.
	Unfinished bool
}

// Of counts a circuit.
func Of(ctx context.Context, c *circuits.Circuit, options circuits.BillOptions) (Report, error) {
	written, err := c.Bill(ctx, options)
	if err != nil {
		return Report{}, err
	}
	report := Report{Written: written, Unfinished: c.Unfinished()}
	exported, err := qasm.Version2Bill(ctx, c, options.Memory)
	if err != nil {
		report.NotExported = err.Error()
	} else {
		report.Exported = &exported
	}
	return report, ctx.Err()
}

// Summary is the report in one line.
func (r Report) Summary() string {
	text := brief(r.Written)
	if r.Unfinished {
		text += ", and then what the outcomes decide"
	}
	if r.Exported != nil {
		text += "; in OpenQASM 2: " + brief(*r.Exported)
	}
	return text
}

func brief(bill circuits.Bill) string {
	return fmt.Sprintf("%s, %s, depth %s", counted(int64(bill.Qubits), "qubit"), counted(bill.Gates, "gate"), humanize.Comma(bill.Depth))
}

func counted(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return humanize.Comma(n) + " " + noun + "s"
}
