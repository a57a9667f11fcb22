package algo

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// DefaultRuns is how many runs the paper makes for each point of a figure.
const DefaultRuns = 1000

// ErrorRow is one point of Figure 4.
type ErrorRow struct {
	// Bits is n, which here equals t. QPE uses Samples qsamples, and Monte Carlo as many episodes.
	Bits    int
	Samples int64
	// Quantum and Classical are the median errors of QPE and of Monte Carlo, and
	// Bound is the ε of QPE.
	Quantum, Classical, Bound float64
}

// ErrorExperiment is Figure 4: the median error of QPE, in closed form, and of
// Monte Carlo, for t = n from 5 to 10. If report is set, it is told of each row.
func ErrorExperiment(ctx context.Context, p Problem, runs int, options Options, report func(ErrorRow)) (rows []ErrorRow, err error) {
	const fewest, most = 5, 10
	if err := validateRuns(runs); err != nil {
		return nil, err
	}
	// A run has two estimates and the error of one.
	if err := options.afford(fmt.Sprintf("an experiment of %d runs", runs), 3*floatBytes*float64(runs)); err != nil {
		return nil, err
	}
	for n := fewest; n <= most; n++ {
		p.Settings.PhaseQubits = n
		program, err := p.Compile()
		if err != nil {
			return nil, err
		}
		e, err := Evaluate(ctx, program, p.Policy, Options{Method: ClosedForm})
		if err != nil {
			return nil, err
		}
		classical, err := MonteCarlo(ctx, p.MDP, p.Policy, e.QSamples(), options.Sim.Seed, 0, runs)
		if err != nil {
			return nil, err
		}
		quantum := e.Estimates(options.Sim.Seed, runs)
		row := ErrorRow{
			Bits: n, Samples: e.QSamples(), Bound: e.Epsilon,
			Quantum: MedianError(quantum, e.Value), Classical: MedianError(classical, e.Value),
		}
		rows = append(rows, row)
		if report != nil {
			report(row)
		}
		// Each row takes twice as long as the one before.
		options.progress(2<<n-1<<fewest, 2<<most-1<<fewest)
	}
	return rows, nil
}

// Spread sums up a sample as a box plot does. Its whiskers end at the farthest
// values within 1.5 times the box's height. All is zero for an empty sample.
type Spread struct {
	Mean, Deviation                                 float64
	Low, LowerQuartile, Median, UpperQuartile, High float64
}

func spreadOf(sample []float64) Spread {
	if len(sample) == 0 {
		return Spread{}
	}
	slices.Sort(sample)
	quantile := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, sample, nil) }
	s := Spread{LowerQuartile: quantile(0.25), Median: quantile(0.5), UpperQuartile: quantile(0.75)}
	s.Mean, s.Deviation = stat.PopMeanStdDev(sample, nil)
	s.Low, s.High = s.Median, s.Median
	reach := 1.5 * (s.UpperQuartile - s.LowerQuartile)
	for _, value := range sample {
		if value >= s.LowerQuartile-reach && value <= s.UpperQuartile+reach {
			s.Low, s.High = min(s.Low, value), max(s.High, value)
		}
	}
	return s
}

// ScalingRow is one box of Figure 6. Rotations and Iterations are over the runs
// that found an ε-optimal policy, without their last C iterations.
type ScalingRow struct {
	Policies              int
	SuccessRate           float64
	Rotations, Iterations Spread
}

// DefaultPolicyCounts returns the paper's sizes for Figure 6: 40², 41² … 60².
func DefaultPolicyCounts() (counts []int) {
	for root := 40; root <= 60; root++ {
		counts = append(counts, root*root)
	}
	return counts
}

// ScalingExperiment is Figure 6: policy iteration in closed form over the sets
// of Eq. 42 of the given sizes. If report is set, it is told of each row.
func ScalingExperiment(
	ctx context.Context, p Problem, counts []int, runs int, options Options, report func(ScalingRow),
) (rows []ScalingRow, err error) {
	program, err := p.Compile()
	if err != nil {
		return nil, err
	}
	if actions := len(p.MDP.Actions); actions != 2 {
		return nil, fmt.Errorf("this experiment mixes two actions, and the MDP has %d; try it on bandit_search", actions)
	}
	if err := validateRuns(runs); err != nil {
		return nil, err
	}
	samples := 2 * floatBytes * float64(runs) // each run's rotations and iterations
	problems := make([]Problem, len(counts))
	for i, count := range counts { // all are checked before any is run
		problems[i], err = p.withMixedPolicies(count)
		if err == nil {
			err = options.affordSearch(program, problems[i], samples)
		}
		if err != nil {
			return nil, fmt.Errorf("scaling to %d policies: %w", count, err)
		}
	}
	quiet := Options{Method: ClosedForm, Sim: options.Sim}
	for i, problem := range problems {
		search, err := newSearch(ctx, program, problem, quiet, samples)
		if err != nil {
			return nil, err
		}
		row, err := search.scalingRow(ctx, runs, quiet)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
		if report != nil {
			report(row)
		}
		options.progress(i+1, len(counts))
	}
	return rows, nil
}

// withMixedPolicies returns the problem of searching a set of Eq. 42.
func (p Problem) withMixedPolicies(count int) (Problem, error) {
	policies, err := p.MDP.MixedPolicies(count)
	if err != nil {
		return p, err
	}
	p.Policies = policies
	return p, p.ValidateSearch()
}

func (s *Search) scalingRow(ctx context.Context, runs int, options Options) (ScalingRow, error) {
	rotations, iterations := make([]float64, 0, runs), make([]float64, 0, runs)
	err := s.EachRun(ctx, runs, options, func(run Run) error {
		if s.Succeeded(run) {
			useful := run.Useful()
			rotations = append(rotations, float64(Rotations(useful)))
			iterations = append(iterations, float64(len(useful)))
		}
		return nil
	})
	return ScalingRow{
		Policies: len(s.Values), SuccessRate: float64(len(rotations)) / float64(runs),
		Rotations: spreadOf(rotations), Iterations: spreadOf(iterations),
	}, err
}

// Fit is a line through means against √N, and its mean squared error.
type Fit struct{ Slope, Intercept, MSE float64 }

// FitScaling fits the mean rotations and the mean iterations of the rows that
// had a success. Through a single size the line is level.
func FitScaling(rows []ScalingRow) (rotations, iterations Fit) {
	var roots, meanRotations, meanIterations []float64
	for _, row := range rows {
		if row.SuccessRate > 0 {
			roots = append(roots, math.Sqrt(float64(row.Policies)))
			meanRotations = append(meanRotations, row.Rotations.Mean)
			meanIterations = append(meanIterations, row.Iterations.Mean)
		}
	}
	return fit(roots, meanRotations), fit(roots, meanIterations)
}

func fit(x, y []float64) (f Fit) {
	if len(x) == 0 {
		return f
	}
	f.Intercept = stat.Mean(y, nil)
	if slices.Min(x) < slices.Max(x) {
		f.Intercept, f.Slope = stat.LinearRegression(x, y, nil, false)
	}
	for i := range x {
		residual := y[i] - f.Intercept - f.Slope*x[i]
		f.MSE += residual * residual / float64(len(x))
	}
	return f
}
