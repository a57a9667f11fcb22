package cli

import (
	"context"
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/app"
	"github.com/Qtui/qtui/tui/internal/figure"
)

func newErrorCommand() *cobra.Command {
	var w wholeRun
	cmd := &cobra.Command{
		Use:   "error SOURCE",
		Short: "Median error of QPE and Monte Carlo against (q)samples (Figure 4)",
		Long: "Evaluates a scenario's policy by QPE, in closed form with t = n from 5 to 10, and by\n" +
			"Monte Carlo on as many samples. On a terminal it is drawn live, unless --json or --out is given.",
		Example: "  qtui experiment error bandit_h1\n  qtui experiment error bandit_h1 --seed 1 --out figure4.svg",
	}
	w.addExperiment(cmd)
	return w.command(cmd, func(cmd *cobra.Command) error {
		if w.live(cmd) {
			return w.watch(cmd, app.StartError, "qpe")
		}
		return w.deliver(cmd, w.compareErrors)
	})
}

type errorJSON struct {
	Rows     []errorRowJSON `json:"rows"`
	Runs     int            `json:"runs"`
	Method   algo.Method    `json:"method"`
	Seed     uint64         `json:"seed"`
	Warnings []string       `json:"warnings"`
}

type errorRowJSON struct {
	N         int     `json:"n"`
	Samples   int64   `json:"samples"`
	QPEMedian float64 `json:"qpe_median"`
	MCMedian  float64 `json:"mc_median"`
	Bound     float64 `json:"bound"`
}

func (w *wholeRun) compareErrors(ctx context.Context, options algo.Options) (outcome, error) {
	rows, err := algo.ErrorExperiment(ctx, w.Document.Scenario.Problem, w.Runs, options, nil)
	if err != nil {
		return outcome{}, err
	}
	return outcome{
		method: fmt.Sprintf("QPE in closed form, no state simulated; %s a point", english.Plural(w.Runs, "run", "")),
		figure: figure.Errors(rows),
		json: func(j *jsonStream) {
			result := errorJSON{Runs: w.Runs, Method: algo.ClosedForm, Seed: options.Sim.Seed, Warnings: w.Document.Warnings}
			for _, row := range rows {
				result.Rows = append(result.Rows, errorRowJSON{row.Bits, row.Samples, row.Quantum, row.Classical, row.Bound})
			}
			j.members(result)
		},
		text: func(text *report) error {
			text.row("value", fmt.Sprintf("%.9g", w.Document.Value))
			text.line("")
			text.line("Median absolute error. The bound ε includes any rounding of returns.")
			text.row("t = n", "(q)samples", "QPE", "Monte Carlo", "bound ε")
			for _, row := range rows {
				text.row(strconv.Itoa(row.Bits), humanize.Comma(row.Samples),
					fmt.Sprintf("%.4g", row.Quantum), fmt.Sprintf("%.4g", row.Classical), fmt.Sprintf("%.4g", row.Bound))
			}
			return nil
		},
	}, nil
}
