package cli

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/app"
	"github.com/Qtui/qtui/tui/internal/figure"
)

// The text lists at most this many runs, and this many states of a policy.
const mostRunsListed, mostStatesListed = 10, 16

func newIterateCommand() *cobra.Command {
	var w wholeRun
	runs := 1
	cmd := &cobra.Command{
		Use:   "iterate SOURCE",
		Short: "Find the best policy by Grover search (Figure 5)",
		Long: "Quantum policy iteration searches a scenario's policy set for the best policy.\n" +
			"On a terminal a single run is drawn live, unless --json or --out is given.\n" +
			"A picture shows the first run; CSV and JSON have them all.",
		Example: "  qtui iterate bandit_search_small\n  qtui iterate bandit_search --out figure5.svg\n" +
			"  qtui iterate bandit_search --method closed-form --runs 1000",
	}
	w.addMethod(cmd)
	cmd.Flags().Var(runsFlag{&runs}, "runs", "make `K` independent runs")
	return w.command(cmd, func(cmd *cobra.Command) error {
		if err := w.Document.Scenario.Problem.ValidateSearch(); err != nil {
			return about(w.Document, err)
		}
		if runs == 1 && w.live(cmd) {
			return w.watch(cmd, app.StartIterate, "a_qpi")
		}
		return w.deliver(cmd, func(ctx context.Context, options algo.Options) (outcome, error) { return w.iterate(ctx, runs, options) })
	})
}

func (w *wholeRun) iterate(ctx context.Context, count int, options algo.Options) (outcome, error) {
	problem := w.Document.Scenario.Problem
	s, err := algo.NewSearch(ctx, w.Document.Program, problem, options)
	if err != nil {
		return outcome{}, err
	}
	runs, err := s.Runs(ctx, count, options)
	if err != nil {
		return outcome{}, err
	}
	method := describeMethod(s.Method, s.Engine)
	if s.Method == algo.OnState {
		method += ", for A_QPI; its rotations by formula"
	}
	return outcome{
		method: method,
		figure: figure.Iteration(s, runs),
		json:   func() any { return newIterateJSON(s, runs, options.Sim.Seed) },
		text: func(text *report) {
			reportPrecision(text, w.Document)
			text.row("policies", fmt.Sprintf("%s, the best of value %.9g", humanize.Comma(int64(len(s.Values))), s.Optimal))
			text.row("search", fmt.Sprintf("from policy %d, with C = %d and λ = %.4g", problem.Initial, problem.Patience, problem.Growth))
			text.line("")
			if count == 1 {
				reportRun(text, s, runs[0])
			} else {
				reportRuns(text, s, runs)
			}
			text.line("")
			reportBestPolicy(text, problem, s, runs)
		},
	}, nil
}

type iterateJSON struct {
	Policies     int              `json:"policies"`
	OptimalValue float64          `json:"optimal_value"`
	Epsilon      float64          `json:"epsilon"`
	Rounding     float64          `json:"rounding"`
	Method       algo.Method      `json:"method"`
	Engine       sim.Engine       `json:"engine,omitempty"`
	Seed         uint64           `json:"seed"`
	Runs         []iterateRunJSON `json:"runs"`
}

type iterateRunJSON struct {
	Policy          int             `json:"policy"`
	Value           float64         `json:"value"`
	Estimate        float64         `json:"estimate"`
	InitialEstimate float64         `json:"initial_estimate"`
	Rotations       int64           `json:"rotations"`
	QSamples        *big.Int        `json:"qsamples"`
	Iterations      []iterationJSON `json:"iterations"`
}

type iterationJSON struct {
	M         float64 `json:"m"`
	Rotations int64   `json:"rotations"`
	Estimate  float64 `json:"estimate"`
	Improved  bool    `json:"improved"`
}

func newIterateJSON(s *algo.Search, runs []algo.Run, seed uint64) iterateJSON {
	result := iterateJSON{
		Policies: len(s.Values), OptimalValue: s.Optimal, Epsilon: s.Epsilon, Rounding: s.Rounding,
		Method: s.Method, Engine: s.Engine, Seed: seed,
	}
	for _, run := range runs {
		iterations := make([]iterationJSON, len(run.Iterations))
		for k, it := range run.Iterations {
			iterations[k] = iterationJSON{it.M, it.Rotations, s.Estimate(it.X), it.Improved}
		}
		result.Runs = append(result.Runs, iterateRunJSON{
			Policy: run.Best.Policy, Value: s.Values[run.Best.Policy], Estimate: s.Estimate(run.Best.X), InitialEstimate: s.Estimate(run.First.X),
			Rotations: algo.Rotations(run.Iterations), QSamples: s.RunQSamples(run), Iterations: iterations,
		})
	}
	return result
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
		if rotations += it.Rotations; it.Improved {
			row(k+1, rotations, s.Measured(it))
		}
	}
	text.line("")
	text.row("iterations", fmt.Sprintf("%s, the last %s without improvement",
		humanize.Comma(int64(len(run.Iterations))), humanize.Comma(int64(len(run.Iterations)-len(run.Useful())))))
	text.row("rotations", humanize.Comma(algo.Rotations(run.Iterations)))
	text.row("qsamples", humanize.BigComma(s.RunQSamples(run)))
}

// reportRuns lists the first runs, and then the mean cost of all.
func reportRuns(text *report, s *algo.Search, runs []algo.Run) {
	text.row("run", "policy", "estimate", "exact value", "iterations", "rotations", "qsamples")
	var successes, rotations, usefulRotations, usefulIterations float64
	qsamples := new(big.Int)
	for number, run := range runs {
		if number < mostRunsListed {
			text.row(strconv.Itoa(number), strconv.Itoa(run.Best.Policy), fmt.Sprintf("%.6g", s.Estimate(run.Best.X)),
				fmt.Sprintf("%.6g", s.Values[run.Best.Policy]), humanize.Comma(int64(len(run.Iterations))),
				humanize.Comma(algo.Rotations(run.Iterations)), humanize.BigComma(s.RunQSamples(run)))
		}
		rotations += float64(algo.Rotations(run.Iterations))
		if qsamples.Add(qsamples, s.RunQSamples(run)); s.Succeeded(run) {
			successes++
			usefulRotations += float64(algo.Rotations(run.Useful()))
			usefulIterations += float64(len(run.Useful()))
		}
	}
	count := int64(len(runs))
	if count > mostRunsListed {
		text.line("and %s more, which --json lists", humanize.Comma(count-mostRunsListed))
	}
	text.line("")
	text.row("ε-optimal", fmt.Sprintf("%s of %s", humanize.Comma(int64(successes)), english.Plural(int(count), "run", "")))
	if successes > 0 {
		text.row("their mean", fmt.Sprintf("%.1f rotations in %.1f iterations, up to the last improvement", usefulRotations/successes, usefulIterations/successes))
	}
	text.row("mean of all", fmt.Sprintf("%.1f rotations and %s qsamples, to the end",
		rotations/float64(count), humanize.BigComma(qsamples.Quo(qsamples, big.NewInt(count)))))
}

// reportBestPolicy spells out the policy with the highest estimate, which is
// all that the algorithm has to choose by.
func reportBestPolicy(text *report, problem algo.Problem, s *algo.Search, runs []algo.Run) {
	best := runs[0]
	for _, run := range runs {
		if run.Best.X > best.Best.X {
			best = run
		}
	}
	verdict := "ε-optimal"
	if !s.Succeeded(best) {
		verdict = "not ε-optimal"
	}
	if !s.Succeeded(best) && s.Overestimated(best) {
		verdict += ". It is an overestimate, and more phase qubits make those rarer"
	}
	index := best.Best.Policy
	text.line("The best estimate is that of policy %d, of value %.9g: %s.", index, s.Values[index], verdict)
	m, choosing := problem.MDP, int64(0)
	for state, choices := range m.Choices {
		if len(choices) == 1 {
			continue
		}
		if choosing++; choosing > mostStatesListed {
			continue
		}
		where := "  in " + source.Printable(m.States[state])
		if len(m.States) == 1 {
			where = "  it takes"
		}
		text.row(where, describeActions(m, state, problem.Policies.Row(nil, index, state)))
	}
	if choosing > mostStatesListed {
		text.line("  and so on, in %s", english.Plural(int(choosing-mostStatesListed), "more state", ""))
	}
}

// describeActions spells out what a policy does in a state.
func describeActions(m *mdp.MDP, state int, chances []float64) string {
	var parts []string
	for i, chance := range chances {
		if name := source.Printable(m.Actions[m.Choices[state][i].Action]); chance == 1 {
			parts = append(parts, name)
		} else if chance > 0 {
			parts = append(parts, fmt.Sprintf("%s %.6g%%", name, 100*chance))
		}
	}
	return strings.Join(parts, ", ")
}
