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
	if runs < 1 || runs > MaxRuns {
		return nil, fmt.Errorf("%d runs were asked for, and there can be from 1 to %d", runs, MaxRuns)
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
		row := ErrorRow{n, e.QSamples(), MedianError(e.Estimates(options.Sim.Seed, runs), e.Value), MedianError(classical, e.Value), e.Epsilon}
		if rows = append(rows, row); report != nil {
			report(row)
		}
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
	for _, value := range sample {
		if reach := 1.5 * (s.UpperQuartile - s.LowerQuartile); value >= s.LowerQuartile-reach && value <= s.UpperQuartile+reach {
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
func ScalingExperiment(ctx context.Context, p Problem, counts []int, runs int, options Options, report func(ScalingRow)) (rows []ScalingRow, err error) {
	program, err := p.Compile()
	if err != nil {
		return nil, err
	}
	if actions := len(p.MDP.Actions); actions != 2 {
		return nil, fmt.Errorf("this experiment mixes two actions, and the MDP has %d; try it on bandit_search", actions)
	}
	problems := make([]Problem, len(counts))
	for i, count := range counts { // all are checked before any is run
		if p.Policies, err = p.MDP.MixedPolicies(count); err == nil {
			err = p.ValidateSearch()
		}
		if problems[i] = p; err != nil {
			return nil, fmt.Errorf("scaling to %d policies: %w", count, err)
		}
	}
	for i, problem := range problems {
		search, err := NewSearch(ctx, program, problem, Options{Method: ClosedForm})
		if err != nil {
			return nil, err
		}
		all, err := search.Runs(ctx, runs, Options{Sim: options.Sim})
		if err != nil {
			return nil, err
		}
		row := search.scalingRow(all)
		if rows = append(rows, row); report != nil {
			report(row)
		}
		options.progress(i+1, len(counts))
	}
	return rows, nil
}

func (s *Search) scalingRow(runs []Run) ScalingRow {
	var rotations, iterations []float64
	for _, run := range runs {
		if s.Succeeded(run) {
			rotations = append(rotations, float64(Rotations(run.Useful())))
			iterations = append(iterations, float64(len(run.Useful())))
		}
	}
	return ScalingRow{len(s.Values), float64(len(rotations)) / float64(len(runs)), spreadOf(rotations), spreadOf(iterations)}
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
			meanRotations, meanIterations = append(meanRotations, row.Rotations.Mean), append(meanIterations, row.Iterations.Mean)
		}
	}
	return fit(roots, meanRotations), fit(roots, meanIterations)
}

func fit(x, y []float64) (f Fit) {
	if len(x) == 0 {
		return f
	}
	if f.Intercept = stat.Mean(y, nil); slices.Min(x) < slices.Max(x) {
		f.Intercept, f.Slope = stat.LinearRegression(x, y, nil, false)
	}
	for i := range x {
		residual := y[i] - f.Intercept - f.Slope*x[i]
		f.MSE += residual * residual / float64(len(x))
	}
	return f
}
