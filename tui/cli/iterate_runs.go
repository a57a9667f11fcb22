package cli

import (
	"context"
	"math/big"

	"github.com/Qtui/qtui/algo"
)

// maxKeptIterations bounds the runs that are kept, to about 7 MiB.
const maxKeptIterations = 1 << 17

// runSeries is the runs of one search. Where they are too many or too long to keep, each
// visit makes them again from the seed.
type runSeries struct {
	search  *algo.Search
	options algo.Options
	count   int
	// kept has all the runs, or none.
	kept []algo.Run
	tally
}

// tally is what the text and the warnings say of all runs. The runs in it have no iterations.
type tally struct {
	// listed has the cells of the first runs.
	listed [][]string
	// best is the first run with the highest estimate, and firstInaccurate the first that misses by more than ε.
	best, firstInaccurate algo.Run
	accurate, inaccurate  int
	rotations             float64
	qsamples              big.Int
	// successes counts the ε-optimal runs, and the rest is their cost up to the last improvement.
	successes                         int
	usefulRotations, usefulIterations float64
}

// makeRuns makes every run once, so that one which cannot fit is found before anything is printed.
func makeRuns(ctx context.Context, s *algo.Search, count int, options algo.Options) (*runSeries, error) {
	series := &runSeries{search: s, options: algo.Options{Sim: options.Sim}, count: count}
	iterations := 0
	err := s.EachRun(ctx, count, options, func(run algo.Run) error {
		series.add(s, run)
		series.kept = append(series.kept, run)
		iterations += cap(run.Iterations)
		if iterations > maxKeptIterations {
			series.kept = nil
		}
		return nil
	})
	return series, err
}

// visit goes through the first runs, and stops at an error.
func (r *runSeries) visit(ctx context.Context, count int, visit func(algo.Run) error) error {
	if r.kept == nil {
		return r.search.EachRun(ctx, count, r.options, visit)
	}
	for _, run := range r.kept[:count] {
		if err := visit(run); err != nil {
			return err
		}
	}
	return nil
}

func (t *tally) add(s *algo.Search, run algo.Run) {
	number := t.accurate + t.inaccurate
	if number < maxRunsListed {
		t.listed = append(t.listed, runCells(s, number, run))
	}
	t.rotations += float64(algo.Rotations(run.Iterations))
	t.qsamples.Add(&t.qsamples, s.RunQSamples(run))
	if s.Succeeded(run) {
		t.successes++
		t.usefulRotations += float64(algo.Rotations(run.Useful()))
		t.usefulIterations += float64(len(run.Useful()))
	}

	run.Iterations = nil
	if number == 0 || run.Reported > t.best.Reported {
		t.best = run
	}
	if s.Accurate(run) {
		t.accurate++
		return
	}
	if t.inaccurate == 0 {
		t.firstInaccurate = run
	}
	t.inaccurate++
}
