package cli

import (
	"cmp"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/cost"
	"github.com/Qtui/qtui/tui/internal/document"
)

func newCostCommand() *cobra.Command {
	var choice document.Choice
	var options sim.Options
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "cost SOURCE",
		Short:             "Count qubits, gates and depth, as written and in OpenQASM 2",
		Example:           "  qtui cost maze_10x10\n  qtui cost bandit_h2 --circuit phi --json",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			d, err := openSource(cmd, args[0])
			if err != nil {
				return err
			}
			circuit, err := d.Circuit(choice)
			if err != nil {
				return about(d, err)
			}
			bar := startProgress(cmd.ErrOrStderr(), cmd.CommandPath())
			bills, err := cost.Of(cmd.Context(), circuit, circuits.BillOptions{Memory: options.Budget(), Progress: bar.set})
			bar.stop()
			if err != nil {
				return about(d, err)
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), costJSON{
					Written: newBillJSON(&bills.Written), Exported: newBillJSON(bills.Exported),
					NotExported: bills.NotExported, Unfinished: bills.Unfinished, Warnings: d.Warnings,
				})
			}
			return printCost(cmd.OutOrStdout(), d.Title, bills)
		},
	}
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &choice)
	addMemory(cmd, &options)
	addJSON(cmd, &asJSON)
	return cmd
}

type costJSON struct {
	Written     *billJSON `json:"written"`
	Exported    *billJSON `json:"exported"`
	NotExported string    `json:"not_exported,omitempty"`
	Unfinished  bool      `json:"unfinished"`
	Warnings    []string  `json:"warnings"`
}

type billJSON struct {
	Qubits    int              `json:"qubits"`
	Used      int              `json:"used_qubits"`
	Gates     int64            `json:"gates"`
	Depth     int64            `json:"depth"`
	Kinds     map[string]int64 `json:"kinds"`
	Operators []operatorJSON   `json:"operators"`
}

type operatorJSON struct {
	Name   string `json:"name"`
	Calls  int64  `json:"calls"`
	Gates  int64  `json:"gates"`
	Qubits int    `json:"qubits"`
	Depth  int64  `json:"depth"`
}

func newBillJSON(bill *circuits.Bill) *billJSON {
	if bill == nil {
		return nil
	}
	operators := make([]operatorJSON, len(bill.Operators))
	for i, operator := range bill.Operators {
		operators[i] = operatorJSON(operator)
	}
	return &billJSON{Qubits: bill.Qubits, Used: bill.Used, Gates: bill.Gates, Depth: bill.Depth, Kinds: bill.Kinds, Operators: operators}
}

func printCost(w io.Writer, title string, bills cost.Report) error {
	written, exported := bills.Written, *cmp.Or(bills.Exported, &circuits.Bill{})
	var text report
	// table adds rows of figures, without the last columns if those are for an export that there is not.
	table := func(exportColumns int, rows [][]string) {
		text.line("")
		for _, row := range rightAligned(rows) {
			if bills.Exported == nil {
				row = row[:len(row)-exportColumns]
			}
			text.row(row...)
		}
	}
	text.line("%s", title)
	if bills.Unfinished {
		text.line("Outcomes decide how this program goes on. Only the gates up to there are counted.")
	}
	if bills.Exported == nil {
		text.line("Not counted as exported: %s", source.Printable(bills.NotExported))
	}
	totals := [][]string{
		{"", "as written", "OpenQASM 2"},
		append([]string{"qubits"}, figures(int64(written.Qubits), int64(exported.Qubits))...),
		append([]string{"gates"}, figures(written.Gates, exported.Gates)...),
		append([]string{"depth"}, figures(written.Depth, exported.Depth)...),
	}
	if written.Used < written.Qubits {
		totals = slices.Insert(totals, 2, append([]string{"in use"}, figures(int64(written.Used), int64(exported.Used))...))
	}
	table(1, totals)
	if written.Gates > 0 {
		table(1, kindRows(written, exported))
	}
	if len(written.Operators) > 0 {
		table(2, operatorRows(written, exported))
		text.line("An operator's gates are those of all its calls; qubits and depth, of its largest.")
	}
	return text.print(w)
}

// kindRows lists the kinds of gate, the commonest first.
func kindRows(written, exported circuits.Bill) [][]string {
	kinds := slices.AppendSeq(slices.Collect(maps.Keys(written.Kinds)), maps.Keys(exported.Kinds))
	slices.SortFunc(kinds, func(a, b string) int {
		return cmp.Or(cmp.Compare(written.Kinds[b], written.Kinds[a]), cmp.Compare(exported.Kinds[b], exported.Kinds[a]), cmp.Compare(a, b))
	})
	rows := [][]string{{"gate", "as written", "OpenQASM 2"}}
	for _, kind := range slices.Compact(kinds) {
		rows = append(rows, append([]string{kind}, figures(written.Kinds[kind], exported.Kinds[kind])...))
	}
	return rows
}

func operatorRows(written, exported circuits.Bill) [][]string {
	lowered := map[string]operatorJSON{}
	for _, operator := range exported.Operators {
		lowered[operator.Name] = operatorJSON(operator)
	}
	rows := [][]string{{"operator", "calls", "qubits", "gates", "depth", "QASM 2 gates", "depth"}}
	for _, o := range written.Operators {
		cells := figures(o.Calls, int64(o.Qubits), o.Gates, o.Depth, lowered[o.Name].Gates, lowered[o.Name].Depth)
		rows = append(rows, append([]string{source.Printable(o.Name)}, cells...))
	}
	return rows
}

// figures writes counts with commas, and 0 as a dash.
func figures(counts ...int64) (cells []string) {
	for _, count := range counts {
		if count == 0 {
			cells = append(cells, "-")
		} else {
			cells = append(cells, humanize.Comma(count))
		}
	}
	return cells
}

// rightAligned pads every column but the first, whose cells must be ASCII.
func rightAligned(rows [][]string) [][]string {
	for column := 1; column < len(rows[0]); column++ {
		width := 0
		for _, row := range rows {
			width = max(width, len(row[column]))
		}
		for _, row := range rows {
			row[column] = strings.Repeat(" ", width-len(row[column])) + row[column]
		}
	}
	return rows
}
