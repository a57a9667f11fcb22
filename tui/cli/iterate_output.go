package cli

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/document"
)

// The text lists at most this many runs, and this many states of a policy.
const maxRunsListed, maxStatesListed = 10, 16

func reportIteration(ctx context.Context, text *report, problem algo.Problem, runs *runSeries) (err error) {
	s := runs.search
	reportPrecision(text, s.Precision)
	text.row("policies", fmt.Sprintf("%s, the best of value %.9g", humanize.Comma(int64(len(s.Values))), s.Optimal))
	search := fmt.Sprintf("from policy %d, with C = %d and λ = %.4g", problem.Initial, s.Plan.Patience, problem.Growth)
	if s.Plan.Strategy == algo.Reliable || s.Plan.Estimates > 1 {
		search = fmt.Sprintf("%s, by the median of %s, %s", s.Plan.Strategy, english.Plural(s.Plan.Estimates, "estimate", ""), search)
	}
	text.row("search", search)
	text.line("")
	if runs.count == 1 {
		err = runs.visit(ctx, 1, func(run algo.Run) error {
			reportRun(text, s, run)
			return nil
		})
	} else {
		reportRuns(text, runs)
	}
	text.line("")
	reportWinner(text, problem, s, runs.best)
	return err
}

// reportRun lists a run's improvements, and then its cost.
func reportRun(text *report, s *algo.Search, run algo.Run) {
	row := func(iteration int, rotations int64, best algo.Candidate) {
		text.row(strconv.Itoa(iteration), humanize.Comma(rotations), strconv.Itoa(best.Policy),
			fmt.Sprintf("%.6g", s.Estimate(best.X)), fmt.Sprintf("%.6g", s.Values[best.Policy]))
	}
	text.row("iteration", "rotations so far", "best policy", "estimate", "exact value")
	row(0, 0, run.First)
	var rotations int64
	for k, it := range run.Useful() {
		rotations += it.Rotations
		if it.Improved {
			row(k+1, rotations, s.Measured(it))
		}
	}
	text.line("")
	if s.Plan.Strategy == algo.Reliable {
		text.row("estimate", fmt.Sprintf("%.6g, of the winner afresh", s.Estimate(run.Reported)))
	}
	text.row("iterations", fmt.Sprintf("%s, the last %s without improvement",
		humanize.Comma(int64(len(run.Iterations))), humanize.Comma(int64(len(run.Iterations)-len(run.Useful())))))
	text.row("rotations", humanize.Comma(algo.Rotations(run.Iterations)))
	text.row("qsamples", humanize.BigComma(s.RunQSamples(run)))
}

// runCells returns a run's row in the list of runs.
func runCells(s *algo.Search, number int, run algo.Run) []string {
	return []string{
		strconv.Itoa(number), strconv.Itoa(run.Best.Policy),
		fmt.Sprintf("%.6g", s.Estimate(run.Reported)), fmt.Sprintf("%.6g", s.Values[run.Best.Policy]),
		humanize.Comma(int64(len(run.Iterations))), humanize.Comma(algo.Rotations(run.Iterations)), humanize.BigComma(s.RunQSamples(run)),
	}
}

// reportRuns lists the first runs, and then the mean cost of all.
func reportRuns(text *report, runs *runSeries) {
	text.row("run", "policy", "estimate", "exact value", "iterations", "rotations", "qsamples")
	for _, cells := range runs.listed {
		text.row(cells...)
	}
	count := int64(runs.count)
	if count > maxRunsListed {
		text.line("and %s more, which --json lists", humanize.Comma(count-maxRunsListed))
	}
	text.line("")
	text.row("ε-optimal", fmt.Sprintf("%s of %s", humanize.Comma(int64(runs.successes)), english.Plural(runs.count, "run", "")))
	if successes := float64(runs.successes); successes > 0 {
		text.row("their mean", fmt.Sprintf("%.1f rotations in %.1f iterations, up to the last improvement",
			runs.usefulRotations/successes, runs.usefulIterations/successes))
	}
	meanQSamples := new(big.Int).Quo(&runs.qsamples, big.NewInt(count))
	text.row("mean of all", fmt.Sprintf("%.1f rotations and %s qsamples, to the end",
		runs.rotations/float64(count), humanize.BigComma(meanQSamples)))
	if runs.search.Plan.Strategy == algo.Reliable {
		text.row("estimates", fmt.Sprintf("%s within ε of their winner's value", humanize.Comma(int64(runs.accurate))))
	}
}

// reportWinner spells out the policy of the run with the highest estimate, which is all
// that the algorithm has to choose by.
func reportWinner(text *report, problem algo.Problem, s *algo.Search, best algo.Run) {
	verdict := "ε-optimal"
	if !s.Succeeded(best) {
		verdict = "not ε-optimal"
	}
	if !s.Succeeded(best) && s.Overestimated(best) {
		verdict += ". It is an overestimate, and more phase qubits make those rarer"
	}
	index := best.Best.Policy
	text.line("The best estimate is that of policy %d, of value %.9g: %s.", index, s.Values[index], verdict)
	world, policy := problem.MDP, problem.Policies.Policy(nil, index)
	if world.Grid != nil && s.Plan.Strategy == algo.Reliable {
		reportArrows(text, world, policy)
	} else {
		reportActions(text, world, policy)
	}
}

// estimateWarnings says how many runs give an estimate that is more than ε from their winner's value.
// A share of δ may, so it warns only of more.
func estimateWarnings(problem algo.Problem, runs *runSeries) []string {
	delta := cmp.Or(problem.Settings.Delta, qmdp.DefaultDelta)
	if float64(runs.inaccurate) <= delta*float64(runs.count) {
		return nil
	}
	s, first := runs.search, runs.firstInaccurate
	warning := fmt.Sprintf("the estimate %.6g is more than ε from its policy's value, %.6g",
		s.Estimate(first.Reported), s.Values[first.Best.Policy])
	if runs.count > 1 {
		warning = fmt.Sprintf("in %d of %d runs, the estimate is more than ε from its policy's value", runs.inaccurate, runs.count)
	}
	if s.Plan.Strategy == algo.Paper {
		return []string{warning + ". The paper's search amplifies such errors, and --search reliable does not."}
	}
	return []string{warning + ". A larger iteration.estimates makes that rarer."}
}

func reportActions(text *report, world *mdp.MDP, policy mdp.Policy) {
	choosing := 0
	for state, choices := range world.Choices {
		if len(choices) == 1 {
			continue
		}
		choosing++
		if choosing > maxStatesListed {
			continue
		}
		where := "  in " + source.Printable(world.States[state])
		if len(world.States) == 1 {
			where = "  it takes"
		}
		text.row(where, document.DescribeActions(world, state, policy[state]))
	}
	if choosing > maxStatesListed {
		text.line("  and so on, in %s", english.Plural(choosing-maxStatesListed, "more state", ""))
	}
}

// reportArrows draws a policy as a scenario's policy.map has it.
func reportArrows(text *report, world *mdp.MDP, policy mdp.Policy) {
	letters := map[mdp.Cell]string{mdp.Wall: "#", mdp.Hole: "H", mdp.Goal: "G"}
	grid := world.Grid
	cells := make([]string, len(grid.Cells))
	for state, kind := range grid.Cells {
		cells[state] = letters[kind]
		if cells[state] == "" {
			cells[state] = chart.Arrows(world, state, policy[state])
		}
	}
	for row := range slices.Chunk(cells, grid.Width) {
		text.line("  %s", strings.Join(row, " "))
	}
}
