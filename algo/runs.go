package algo

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"

	"github.com/Qtui/qtui/sim"
)

// MaxRuns bounds the runs of one call.
const MaxRuns = 1_000_000

// batchBytes is about what the runs that are made together take, unless they are very long.
const batchBytes = 8 << 20

func validateRuns(count int) error {
	if count < 1 || count > MaxRuns {
		return fmt.Errorf("%d runs were asked for, and there can be from 1 to %d", count, MaxRuns)
	}
	return nil
}

// Runs returns the first runs of [Search.Iterate], made on all processors. It fails
// once they pass the search's memory budget, which [Search.EachRun] need not.
func (s *Search) Runs(ctx context.Context, count int, options Options) ([]Run, error) {
	var runs []Run
	kept := 0.0
	err := s.EachRun(ctx, count, options, func(run Run) error {
		runs = append(runs, run)
		kept += iterationBytes * float64(cap(run.Iterations))
		if kept > s.runRoom {
			expected := kept / float64(len(runs)) * float64(count)
			return fmt.Errorf("keeping %d runs takes about %s, which is %w", count, formatBytes(expected), sim.ErrMemory)
		}
		return nil
	})
	return runs, err
}

// EachRun visits the runs that [Search.Runs] returns, in order, and holds only a
// batch of them at a time. It stops at the first error of visit, and returns it.
func (s *Search) EachRun(ctx context.Context, count int, options Options, visit func(Run) error) error {
	if err := validateRuns(count); err != nil {
		return err
	}
	// Half the room is left for runs that improve late, and so are longer.
	shortest := iterationBytes * capacityFor(float64(s.Plan.Patience))
	size := max(int(batchBytes/shortest), s.workers)
	size = max(min(size, int(s.runRoom/shortest/2)), 1)

	for first := 0; first < count; {
		if shortest > batchBytes {
			runtime.GC() // the collector would free the last long runs only after the next ones were made
		}
		batch := make([]Run, min(size, count-first))
		err := s.fillBatch(ctx, batch, options.Sim.Seed, first, func(made int) { options.progress(first+made, count) })
		if errors.Is(err, sim.ErrMemory) && len(batch) > 1 {
			size = len(batch) / 2
			continue
		}
		if err != nil {
			return err
		}
		for _, run := range batch {
			if err := visit(run); err != nil {
				return err
			}
		}
		first += len(batch)
	}
	return nil
}

// fillBatch makes the runs numbered from first, each within an equal share of the room.
func (s *Search) fillBatch(ctx context.Context, batch []Run, seed uint64, first int, progress func(made int)) error {
	room := s.runRoom / float64(len(batch))
	var made atomic.Int64
	return inParallel(ctx, s.workers, len(batch), func(from, to int) error {
		for i := from; i < to; i++ {
			run, err := s.iterate(ctx, seed, first+i, room, nil)
			if err != nil {
				return err
			}
			batch[i] = run
		}
		progress(int(made.Add(int64(to - from))))
		return nil
	})
}

// capacityFor returns the room to make for some iterations, with enough to spare that a run seldom moves.
func capacityFor(iterations float64) float64 { return iterations + iterations/8 + 96 }

// reserve makes room for more iterations of a run, within a number of bytes.
func reserve(iterations []Iteration, more int, room float64) ([]Iteration, error) {
	needed := len(iterations) + more
	if needed <= cap(iterations) {
		return iterations, nil
	}
	capacity := capacityFor(float64(needed))
	whileMoving := iterationBytes * (capacity + float64(cap(iterations)))
	if whileMoving > room {
		return iterations, fmt.Errorf("a run of %d iterations or more takes %s, which is %w: %s is left for it",
			needed, formatBytes(whileMoving), sim.ErrMemory, formatBytes(room))
	}
	return append(make([]Iteration, 0, int(capacity)), iterations...), nil
}
