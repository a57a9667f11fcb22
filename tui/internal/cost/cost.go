// Package cost says what a circuit takes, as it is written and as it is exported to OpenQASM 2.
package cost

import (
	"cmp"
	"context"
	"fmt"
	"sync"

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

// Of counts a circuit. The two bills are made side by side, each in half the budget.
func Of(ctx context.Context, c *circuits.Circuit, options circuits.BillOptions) (Report, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	options.Memory -= options.Memory / 2
	report := Report{Unfinished: c.Unfinished()}
	var exporting sync.WaitGroup
	exporting.Go(func() {
		if exported, err := qasm.Version2Bill(ctx, c, options.Memory); err != nil {
			report.NotExported = err.Error()
		} else {
			report.Exported = &exported
		}
	})
	written, err := c.Bill(ctx, options)
	if err != nil {
		cancel()
	}
	exporting.Wait()
	report.Written = written
	return report, cmp.Or(err, ctx.Err())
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
