package cli

import (
	"context"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/app"
	"github.com/Qtui/qtui/tui/internal/figure"
)

// addSearch adds the flag that stands for --set iteration.search.
func addSearch(cmd *cobra.Command, usage string) {
	addChoice(cmd, new(string), "search", usage, string(algo.Reliable), string(algo.Paper))
}

func newIterateCommand() *cobra.Command {
	var w wholeRun
	runs := 1
	cmd := &cobra.Command{
		Use:   "iterate SOURCE",
		Short: "Find the best policy by Grover search (Figure 5)",
		Long: "Quantum policy iteration searches a scenario's policy set for the best policy.\n" +
			"The reliable search compares the median of several estimates. The paper's compares\n" +
			"single ones, and on most MDPs ends on a policy that it has overestimated.\n" +
			"On a terminal a single run is drawn live, unless --json or --out is given.\n" +
			"A picture shows the first run; CSV and JSON have them all.",
		Example: "  qtui iterate bandit_search_small\n  qtui iterate bandit_search --out figure5.svg\n" +
			"  qtui iterate gridworld --search paper --method closed-form --runs 1000",
	}
	w.addMethod(cmd)
	addSearch(cmd, "the search, in place of iteration.search (default reliable)")
	cmd.Flags().Var(runsFlag{&runs}, "runs", "make `K` independent runs")
	return w.command(cmd, func(cmd *cobra.Command) error {
		if err := w.Document.SearchProblem().ValidateSearch(); err != nil {
			return about(w.Document, err)
		}
		if runs == 1 && w.live(cmd) {
			return w.watch(cmd, app.StartIterate, "a_qpi")
		}
		return w.deliver(cmd, func(ctx context.Context, options algo.Options) (outcome, error) { return w.iterate(ctx, runs, options) })
	})
}

func (w *wholeRun) iterate(ctx context.Context, count int, options algo.Options) (outcome, error) {
	problem := w.Document.SearchProblem()
	s, err := algo.NewSearch(ctx, w.Document.Program, problem, options)
	if err != nil {
		return outcome{}, err
	}
	runs, err := makeRuns(ctx, s, count, options)
	if err != nil {
		return outcome{}, err
	}
	warnings := estimateWarnings(problem, runs)
	return outcome{
		warnings: warnings,
		method:   describeSearchMethod(s),
		figure:   figure.Iteration(s, count, func(count int, visit func(algo.Run) error) error { return runs.visit(ctx, count, visit) }),
		json: func(j *jsonStream) {
			j.members(newSearchJSON(s, options.Sim.Seed, append(slices.Clip(w.Document.Warnings), warnings...)))
			j.key("runs")
			j.list(func() {
				j.fail(runs.visit(ctx, count, func(run algo.Run) error { return writeRun(j, s, run) }))
			})
		},
		text: func(text *report) error { return reportIteration(ctx, text, problem, runs) },
	}, nil
}

func describeSearchMethod(s *algo.Search) string {
	method := describeMethod(s.Method, s.Engine)
	switch {
	case s.Method != algo.OnState:
		return method
	case s.Plan.Estimates > 1:
		return method + ", for A_QPI with one phase register; the median and the rotations by formula"
	}
	return method + ", for A_QPI; its rotations by formula"
}

// searchJSON is followed by "runs".
type searchJSON struct {
	Policies     int           `json:"policies"`
	OptimalValue float64       `json:"optimal_value"`
	Epsilon      float64       `json:"epsilon"`
	Rounding     float64       `json:"rounding"`
	Search       algo.Strategy `json:"search"`
	Estimates    int           `json:"estimates"`
	Patience     int           `json:"patience"`
	N            int           `json:"n"`
	T            int           `json:"t"`
	Method       algo.Method   `json:"method"`
	Engine       sim.Engine    `json:"engine,omitempty"`
	Seed         uint64        `json:"seed"`
	Warnings     []string      `json:"warnings"`
}

// runResultJSON is followed by "iterations".
type runResultJSON struct {
	Policy          int      `json:"policy"`
	Value           float64  `json:"value"`
	Estimate        float64  `json:"estimate"`
	Threshold       float64  `json:"threshold"`
	EpsilonOptimal  bool     `json:"epsilon_optimal"`
	InitialEstimate float64  `json:"initial_estimate"`
	Rotations       int64    `json:"rotations"`
	QSamples        *big.Int `json:"qsamples"`
}

type iterationJSON struct {
	M         float64 `json:"m"`
	Rotations int64   `json:"rotations"`
	Estimate  float64 `json:"estimate"`
	Improved  bool    `json:"improved"`
}

func newSearchJSON(s *algo.Search, seed uint64, warnings []string) searchJSON {
	return searchJSON{
		Policies: len(s.Values), OptimalValue: s.Optimal, Epsilon: s.Epsilon, Rounding: s.Rounding,
		Search: s.Plan.Strategy, Estimates: s.Plan.Estimates, Patience: s.Plan.Patience, N: s.Bits, T: s.PhaseQubits,
		Method: s.Method, Engine: s.Engine, Seed: seed, Warnings: warnings,
	}
}

func writeRun(j *jsonStream, s *algo.Search, run algo.Run) error {
	j.object(func() {
		j.members(runResultJSON{
			Policy: run.Best.Policy, Value: s.Values[run.Best.Policy], Estimate: s.Estimate(run.Reported),
			Threshold: s.Estimate(run.Best.X), EpsilonOptimal: s.Succeeded(run), InitialEstimate: s.Estimate(run.First.X),
			Rotations: algo.Rotations(run.Iterations), QSamples: s.RunQSamples(run),
		})
		streamList(j, "iterations", slices.Values(run.Iterations), func(it algo.Iteration) {
			j.value(iterationJSON{it.M, it.Rotations, s.Estimate(it.X), it.Improved})
		})
	})
	return j.err
}
