package algo

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sort"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Method is a way to get the distribution that a circuit leaves.
type Method string

// The methods.
const (
	// Auto simulates the state where it fits, and otherwise uses the closed form.
	// So does the empty Method.
	Auto Method = "auto"
	// OnState simulates the circuit.
	OnState Method = "state"
	// ClosedForm takes the exact value by dynamic programming, and the
	// distribution from Theorem 11 of Brassard, Høyer, Mosca and Tapp.
	ClosedForm Method = "closed-form"
)

// Options say how an algorithm is run. The zero value is the default.
type Options struct {
	Method Method
	// Sim says how a state is simulated. Its Seed seeds every measurement and sample.
	Sim sim.Options
	// Progress, if set, is told the share of the work that is done. It may be
	// called from any goroutine.
	Progress func(share float64)
}

func (o Options) progress(done, total int) {
	if o.Progress != nil {
		o.Progress(float64(done) / float64(max(total, 1)))
	}
}

// stage reports the progress of one part of some work. It is safe for concurrent use.
type stage struct {
	report func(share float64)
	// from and to are the shares of the whole at which the stage begins and ends.
	from, to float64
	total    int
	done     atomic.Int64
}

func (o Options) stage(from, to float64) *stage {
	return &stage{report: o.Progress, from: from, to: to}
}

func (s *stage) expect(total int) { s.total = total }

func (s *stage) advance(count int) { s.set(float64(s.done.Add(int64(count))) / float64(s.total)) }

func (s *stage) set(share float64) {
	if s.report != nil {
		s.report(s.from + (s.to-s.from)*share)
	}
}

// simulate returns the simulator at the end of a circuit, or nil where the
// closed form is to be used instead.
func (o Options) simulate(ctx context.Context, c *circuits.Circuit) (*sim.Simulator, error) {
	switch o.Method {
	case ClosedForm:
		return nil, nil
	case Auto, "":
		if !o.Sim.Fits(c) {
			return nil, nil
		}
	case OnState:
	default:
		return nil, fmt.Errorf("there is no method %q", o.Method)
	}
	simulator, err := sim.New(c, o.Sim)
	// The blocks of QPE cost about the same with shortcuts, so they measure progress.
	stops := blockEnds(c)
	for i := 0; i < len(stops) && err == nil; i++ {
		err = simulator.Seek(ctx, stops[i])
		o.progress(i+1, len(stops))
	}
	if errors.Is(err, sim.ErrMemory) && o.Method != OnState {
		return nil, nil
	}
	return simulator, err
}

// blockEnds returns where each part of a circuit's QPE ends.
func blockEnds(c *circuits.Circuit) (ends []int64) {
	for _, frame := range c.Path(c.Gates() - 1) {
		if children := frame.Children(); frame.Info().Kind == circuits.EvaluationBlock {
			for i := range children.Len() {
				ends = append(ends, frame.Child(children, i).End())
			}
		}
	}
	return ends
}

// The purposes that random numbers are drawn for.
const (
	measuring = iota + 1
	sampling
	searching
)

// stream returns the random numbers of one run. Each run has its own, so runs
// may go in any order.
func stream(seed uint64, purpose, row, run int) *rand.Rand {
	mix := rand.NewPCG(seed, uint64(purpose)<<56^uint64(row)<<28^uint64(run))
	return rand.New(rand.NewPCG(mix.Uint64(), mix.Uint64()))
}

// inParallel covers the numbers below count with calls of work, on all
// processors. How it cuts them up does not depend on how many there are.
func inParallel(ctx context.Context, count int, work func(from, to int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for from, step := 0, min(count/64+1, 1024); from < count && groupCtx.Err() == nil; from += step {
		group.Go(func() error { return work(from, min(from+step, count)) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// accumulate turns weights into their running sums, in place.
func accumulate(weights []float64) []float64 {
	for i := 1; i < len(weights); i++ {
		weights[i] += weights[i-1]
	}
	return weights
}

// pick returns the index that a uniform number from [0, 1) falls on, given the
// running sums of the weights.
func pick(sums []float64, uniform float64) int {
	target := uniform * sums[len(sums)-1]
	return min(sort.Search(len(sums), func(i int) bool { return sums[i] > target }), len(sums)-1)
}

// pickWithin is [pick], and also returns where in the index's weight the number fell, which is uniform again.
func pickWithin(sums []float64, uniform float64) (index int, rest float64) {
	index = pick(sums, uniform)
	before := 0.0
	if index > 0 {
		before = sums[index-1]
	}
	if sums[index] == before {
		return index, 0
	}
	return index, (uniform*sums[len(sums)-1] - before) / (sums[index] - before)
}
