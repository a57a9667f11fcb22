package algo

import (
	"context"
	"errors"
	"fmt"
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

// marginal returns the probabilities of a span at the end of a circuit and the engine
// that gave them, or nil where the closed form is to be used instead.
func (o Options) marginal(ctx context.Context, c *circuits.Circuit, span circuits.Span) ([]float64, sim.Engine, error) {
	simulator, err := o.simulate(ctx, c)
	if simulator != nil && err == nil {
		state := simulator.State().Within(ctx)
		probabilities := state.Marginal(span)
		if state.Err() == nil {
			return probabilities, state.Engine(), nil
		}
		err = state.Err()
	}
	if errors.Is(err, sim.ErrMemory) && o.Method != OnState {
		return nil, "", nil
	}
	return nil, "", err
}

// simulate returns the simulator at the end of a circuit, or nil where the method asks for none.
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

// inParallel covers the numbers below count with calls of work, by some workers at
// once. How it cuts them up does not depend on how many there are.
func inParallel(ctx context.Context, workers, count int, work func(from, to int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	step := min(count/64+1, 1024)
	for from := 0; from < count && groupCtx.Err() == nil; from += step {
		group.Go(func() error { return work(from, min(from+step, count)) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
