package iterate

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// recording is a finished run with all that is needed to draw any moment of it.
type recording struct {
	search *algo.Search
	run    algo.Run
	// ranked lists the policies that are drawn, from worst to best. Of a large
	// set it holds an even sample.
	ranked []int
	// splits has their probabilities for each threshold of the run.
	splits map[int]split
}

// split is ψ divided by a threshold.
type split struct {
	algo.Split
	// improving is the marked probability of the policies that are really better.
	improving float64
}

// restart plays the current run from its start, and makes it first if need be.
func (m *Model) restart(int) tea.Cmd {
	program, problem, search := m.document.Program, m.document.Scenario.Problem, m.prepared[m.strategy]
	problem.Strategy = m.strategy
	options, number, feed := m.options, m.number, &screen.Feed[*recording]{}
	m.feed, m.cursor = feed, cursor{}
	options.Progress = feed.Progress
	m.Player.Pause()
	return tea.Batch(m.Player.Toggle(), m.Task.Start(func(ctx context.Context) func() tea.Cmd {
		var r *recording
		var err error
		if search == nil {
			search, err = algo.NewSearch(ctx, program, problem, options)
		}
		if err == nil {
			r, err = record(ctx, search, options.Sim.Seed, number)
		}
		feed.Fail(err)
		feed.Change(func(value **recording) { *value = r })
		return func() tea.Cmd {
			m.prepared[problem.Strategy] = search
			return nil
		}
	}))
}

func record(ctx context.Context, search *algo.Search, seed uint64, number int) (*recording, error) {
	run, err := search.Iterate(ctx, seed, number, nil)
	if err != nil {
		return nil, err
	}
	r := &recording{search: search, run: run, ranked: rank(search), splits: map[int]split{}}
	for _, it := range run.Iterations {
		threshold := it.Before.X
		if _, known := r.splits[threshold]; known {
			continue
		}
		byPolicy, err := search.Split(ctx, threshold, r.ranked...)
		if err != nil {
			return nil, err
		}
		r.splits[threshold] = split{Split: byPolicy, improving: search.Improving(it.Before)}
	}
	return r, nil
}

func rank(search *algo.Search) []int {
	all := len(search.Values)
	most := min(max(1<<26>>search.PhaseQubits, 16), 4096) // each costs 2^t probabilities for each threshold
	sample := make([]int, min(all, most))
	for i := range sample {
		sample[i] = search.Ranked(i * (all - 1) / max(len(sample)-1, 1))
	}
	return sample
}

func (r *recording) result(iteration int) cursor {
	return cursor{iteration: iteration, step: r.run.Iterations[iteration].Rotations + 1}
}

func (r *recording) end() cursor { return r.result(len(r.run.Iterations) - 1) }

func (r *recording) within(c cursor) cursor {
	c.iteration = min(c.iteration, r.end().iteration)
	c.step = min(c.step, r.result(c.iteration).step)
	return c
}

func (r *recording) after(c cursor) cursor {
	c = r.within(c)
	if c == r.result(c.iteration) && c != r.end() {
		return cursor{iteration: c.iteration + 1}
	}
	return r.within(cursor{iteration: c.iteration, step: c.step + 1})
}

func (r *recording) before(c cursor) cursor {
	if c.step == 0 {
		return r.lastResult(c)
	}
	return cursor{iteration: c.iteration, step: c.step - 1}
}

func (r *recording) tryMore(c cursor) cursor {
	if rotations := r.run.Iterations[c.iteration].Rotations; c.step >= rotations {
		return cursor{c.iteration, rotations, c.trial + 1}
	}
	return r.after(c)
}

func (r *recording) tryFewer(c cursor) cursor {
	if c.trial > 0 {
		c.trial--
	} else {
		c.step = max(c.step-1, 0)
	}
	return c
}

func (r *recording) nextResult(c cursor) cursor { return r.result(r.after(c).iteration) }

func (r *recording) lastResult(c cursor) cursor {
	if c.iteration == 0 {
		return cursor{}
	}
	return r.result(c.iteration - 1)
}

// nextGain returns the start of the next iteration that improves, so that its
// rotations can be watched.
func (r *recording) nextGain(c cursor) cursor {
	for i := c.iteration + 1; i < len(r.run.Iterations); i++ {
		if r.run.Iterations[i].Improved {
			return cursor{iteration: i}
		}
	}
	return r.end()
}

func (r *recording) lastGain(c cursor) cursor {
	for i := r.before(c).iteration; i > 0; i-- {
		if r.run.Iterations[i].Improved {
			return cursor{iteration: i}
		}
	}
	return cursor{}
}

// moment is a recording at a cursor, as the panes see it.
type moment struct {
	*recording
	algo.Iteration
	index int
	// done counts this iteration's rotations so far, and measured says whether it has ended.
	done     int64
	measured bool
	split    split
	// history holds the iterations that have ended, and best the candidate after them.
	history []algo.Iteration
	best    algo.Candidate
}

func (r *recording) moment(c cursor) moment {
	c = r.within(c)
	it := r.run.Iterations[c.iteration]
	now := moment{
		recording: r, Iteration: it, index: c.iteration, done: min(c.step, it.Rotations) + c.trial, measured: c.step > it.Rotations,
		split: r.splits[it.Before.X], history: r.run.Iterations[:c.iteration], best: it.Before,
	}
	if now.measured {
		now.history, now.best = r.run.Iterations[:c.iteration+1], r.bestAfter(c.iteration)
	}
	return now
}

func (r *recording) bestAfter(iteration int) algo.Candidate {
	if iteration == r.end().iteration {
		return r.run.Best
	}
	return r.run.Iterations[iteration+1].Before
}
