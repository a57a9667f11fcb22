package cli

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/app"
	"github.com/Qtui/qtui/tui/internal/figure"
)

func newScalingCommand() *cobra.Command {
	var w wholeRun
	cmd := &cobra.Command{
		Use:   "scaling SOURCE",
		Short: "Grover rotations against √N, for N policies (Figure 6)",
		Long: "Runs policy iteration in closed form over sets of N policies that mix a scenario's two\n" +
			"actions (Eq. 42). On a terminal it is drawn live, unless --json or --out is given.",
		Example: "  qtui experiment scaling bandit_search\n  qtui experiment scaling bandit_search --policies 100,400,900 --out figure6.svg",
	}
	w.addExperiment(cmd)
	addSearch(cmd, "the search, in place of iteration.search (default paper)")
	cmd.Flags().Func("policies", "the sizes `N,N,…` of the policy sets (default 40², 41² … 60²)", func(text string) error {
		for field := range strings.SplitSeq(text, ",") {
			count, err := strconv.Atoi(strings.TrimSpace(field))
			if err != nil || count < 2 || count > algo.MaxPolicies {
				return fmt.Errorf("write whole numbers from 2 to %d, such as 100,400,900", algo.MaxPolicies)
			}
			w.PolicyCounts = append(w.PolicyCounts, count)
		}
		return nil
	})
	return w.command(cmd, func(cmd *cobra.Command) error {
		if w.PolicyCounts == nil {
			w.PolicyCounts = algo.DefaultPolicyCounts()
		}
		if err := checkScaling(w.Document.Scenario.Problem, w.PolicyCounts); err != nil {
			return about(w.Document, err)
		}
		if w.live(cmd) {
			return w.watch(cmd, app.StartScaling, "a_qpi")
		}
		return w.deliver(cmd, w.scale)
	})
}

// checkScaling finds a set that cannot be searched, before a screen opens.
func checkScaling(p algo.Problem, counts []int) (err error) {
	for _, count := range counts {
		p.Policies, err = p.MDP.MixedPolicies(count)
		if err == nil {
			err = p.ValidateSearch()
		}
		if err != nil {
			return fmt.Errorf("scaling to %d policies: %w", count, err)
		}
	}
	return nil
}

type scalingJSON struct {
	Rows          []scalingRowJSON `json:"rows"`
	Fit           fitJSON          `json:"fit"`
	IterationsFit fitJSON          `json:"iterations_fit"`
	Runs          int              `json:"runs"`
	Search        algo.Strategy    `json:"search"`
	Method        algo.Method      `json:"method"`
	Seed          uint64           `json:"seed"`
}

type scalingRowJSON struct {
	Policies       int     `json:"policies"`
	SuccessRate    float64 `json:"success_rate"`
	MeanRotations  float64 `json:"mean_rotations"`
	MeanIterations float64 `json:"mean_iterations"`
}

type fitJSON struct {
	Slope     float64 `json:"slope"`
	Intercept float64 `json:"intercept"`
	MSE       float64 `json:"mse"`
}

func (w *wholeRun) scale(ctx context.Context, options algo.Options) (outcome, error) {
	rows, err := algo.ScalingExperiment(ctx, w.Document.Scenario.Problem, w.PolicyCounts, w.Runs, options, nil)
	if err != nil {
		return outcome{}, err
	}
	plan := w.Document.Scenario.Problem.Plan(w.Document.Program)
	return outcome{
		title:  "Sets of N policies, on the MDP of “" + w.Document.Title + "”",
		method: fmt.Sprintf("%s; %s a size", describeMethod(algo.ClosedForm, ""), english.Plural(w.Runs, "run", "")),
		figure: figure.Scaling(rows),
		json: func(j *jsonStream) {
			rotations, iterations := algo.FitScaling(rows)
			result := scalingJSON{
				Fit: fitJSON(rotations), IterationsFit: fitJSON(iterations),
				Runs: w.Runs, Search: plan.Strategy, Method: algo.ClosedForm, Seed: options.Sim.Seed,
			}
			for _, row := range rows {
				result.Rows = append(result.Rows, scalingRowJSON{row.Policies, row.SuccessRate, row.Rotations.Mean, row.Iterations.Mean})
			}
			j.members(result)
		},
		text: func(text *report) error {
			reportPrecision(text, w.Document.Program.WithMedian(1, plan.PhaseQubits).Precision)
			if plan.Strategy == algo.Reliable {
				text.row("search", "reliable, with a k and a C for each N unless the scenario sets them")
			}
			reportScaling(text, rows)
			return nil
		},
	}, nil
}

func reportScaling(text *report, rows []algo.ScalingRow) {
	text.line("")
	text.line("Mean ± standard deviation of the ε-optimal runs, up to their last improvement.")
	text.row("N", "√N", "ε-optimal", "rotations", "iterations")
	fitted := map[int]bool{}
	for _, row := range rows {
		rotations, iterations := "none", "none"
		if row.SuccessRate > 0 {
			fitted[row.Policies] = true
			rotations = fmt.Sprintf("%.1f ± %.1f", row.Rotations.Mean, row.Rotations.Deviation)
			iterations = fmt.Sprintf("%.1f ± %.1f", row.Iterations.Mean, row.Iterations.Deviation)
		}
		text.row(humanize.Comma(int64(row.Policies)), fmt.Sprintf("%.4g", math.Sqrt(float64(row.Policies))),
			fmt.Sprintf("%.1f%%", 100*row.SuccessRate), rotations, iterations)
	}
	text.line("")
	if len(fitted) < 2 {
		text.line("No line is fitted: that takes ε-optimal runs at two sizes.")
		return
	}
	rotations, iterations := algo.FitScaling(rows)
	text.row("rotations", "≈ "+figure.DescribeFit(rotations))
	text.row("iterations", "≈ "+figure.DescribeFit(iterations))
}
