package debug

import (
	"context"
	"hash/maphash"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/Qtui/qtui/sim"
)

const (
	// usualHistories is enough to reach all outcomes whose probability up to the failure is 1/8192 or more.
	usualHistories = 8192
	// A stage with no limit from the caller ends once it has followed leastHistories and has
	// done mostWork, which is counted in gates times amplitudes and takes some seconds.
	leastHistories, mostWork = 16, 1 << 34
	// measurementWork is what a measurement costs in gates, and leastAmplitudes what any gate costs in amplitudes.
	measurementWork, leastAmplitudes = 16, 1024
	// mostOutcomes and mostBranches bound the memory of the branches that wait.
	mostOutcomes, mostBranches = 1 << 23, 1 << 16
)

// Report is what became of the assertions in all the histories that were followed.
type Report struct {
	// Findings has one for each assertion, in the order they were added.
	Findings []Finding
	// Histories counts those followed. Sampled of them were drawn by the seed, past the limit.
	Histories, Sampled int
	// Complete says that no history was left out. Then nothing here depends on the seed.
	Complete bool
}

// Finding is the verdict on one assertion. It has passed if some history
// checked it and none saw it fail. A failure is that of its likeliest failing history.
type Finding struct {
	Verdict
	// Probability is the total of the failing histories. In a report that is not complete, it is a lower bound.
	Probability float64
	// Outcomes lists the measurements before the failure.
	Outcomes []sim.Measurement

	// likeliest is the probability of Outcomes, and exact says that no sample added to Probability.
	likeliest float64
	exact     bool
}

// Check judges the assertions in every history: with each outcome of each
// measurement and reset before the last assertion. It follows up to limit
// histories, those that branch off likeliest first, and if more remain, as many
// again at random. A limit of 0 stands for 8,192, or fewer of a slow circuit.
//
// Each history is replayed from the start, so it needs no second state. It
// forgets forced outcomes, and leaves the session at the start.
func (s *Session) Check(ctx context.Context, limit int) (Report, error) {
	last, err := s.lastAssertion(ctx)
	if err != nil {
		return Report{}, err
	}
	c := checker{Session: s, limit: limit, last: last, ties: rand.New(rand.NewPCG(1, 2))}
	c.waiting.kept = min(max(limit, usualHistories), mostBranches)
	for _, a := range s.assertions {
		c.Findings = append(c.Findings, Finding{Verdict: Verdict{Assertion: a.Assertion}})
	}
	err = c.enumerate(ctx)
	if err == nil && !c.Complete {
		err = c.sample(ctx)
	}
	if err != nil {
		return Report{}, err
	}
	return c.Report, s.reset(ctx)
}

// checker is one check under way.
type checker struct {
	*Session
	Report
	limit int
	last  int64
	// work is what the current stage has done.
	work float64

	waiting frontier
	// ties picks between equally likely outcomes, alike for every seed, so that the histories followed are varied.
	ties *rand.Rand
}

// mayFollow reports whether a stage that has followed some histories may follow another.
func (c *checker) mayFollow(followed int) bool {
	if c.limit > 0 {
		return followed < c.limit
	}
	return followed < leastHistories || followed < usualHistories && c.work < mostWork
}

// enumerate follows each history once, until none is left or the limit is reached.
func (c *checker) enumerate(ctx context.Context) error {
	c.waiting.add(branch{probability: 1})
	for outcomes := 0; c.waiting.Len() > 0 && c.mayFollow(c.Histories) && outcomes < mostOutcomes; {
		h := history{branch: c.waiting.takeLikeliest()}
		choose := func(chances []float64) uint64 { return c.takeLikelier(&h, chances) }
		if err := c.follow(ctx, &h, choose, c.recordExact); err != nil {
			return err
		}
		outcomes += cap(h.outcomes)
	}
	c.Complete = c.waiting.Len() == 0 && !c.waiting.dropped
	return nil
}

// takeLikelier returns the likelier outcome, and leaves the other to wait.
func (c *checker) takeLikelier(h *history, chances []float64) uint64 {
	outcome := uint64(0)
	if math.Abs(chances[0]-chances[1]) < 1e-9 {
		outcome = c.ties.Uint64N(2)
	} else if chances[1] > chances[0] {
		outcome = 1
	}
	if other := 1 - outcome; chances[other] > impossible {
		c.waiting.add(branch{
			before: slices.Clip(h.outcomes), outcome: []byte{byte(other)},
			probability: h.probability * share(chances, other), failed: slices.Clip(h.failed),
		})
	}
	return outcome
}

// share is an outcome's probability, without the rounding error that the two have in common.
func share(chances []float64, outcome uint64) float64 {
	if chances[1-outcome] <= impossible {
		return 1
	}
	return chances[outcome] / (chances[0] + chances[1])
}

func (c *checker) recordExact(index int, h *history) {
	c.Findings[index].exact = true
	c.record(index, h)
}

// record adds a history in which an assertion has just failed for the first time.
func (c *checker) record(index int, h *history) {
	f := &c.Findings[index]
	f.Probability = min(f.Probability+h.probability, 1)
	if !f.failed() || h.probability > f.likeliest*(1+1e-9) {
		f.Verdict, f.likeliest = c.assertions[index].Verdict, h.probability
		f.Outcomes = slices.Clone(c.simulator.Measurements())
	}
}

// sample follows histories drawn by the seed. So that rare outcomes are met too,
// in three of every four a part of the measurements is settled by a fair coin.
func (c *checker) sample(ctx context.Context) error {
	fairParts := []float64{0, 1, 1.0 / 4, 1.0 / 16}
	rng := rand.New(rand.NewPCG(c.seed, 1<<62))
	record := c.sampleRecorder()
	for c.work = 0; c.mayFollow(c.Sampled); c.Sampled++ {
		fairPart := fairParts[c.Sampled%len(fairParts)]
		choose := func(chances []float64) uint64 {
			one := share(chances, 1)
			if min(chances[0], chances[1]) <= impossible {
				one = math.Round(chances[1])
			} else if rng.Float64() < fairPart {
				one = 0.5
			}
			if rng.Float64() < one {
				return 1
			}
			return 0
		}
		if err := c.follow(ctx, &history{branch: branch{probability: 1}}, choose, record); err != nil {
			return err
		}
	}
	return nil
}

// sampleRecorder returns a record that counts no failing history twice.
func (c *checker) sampleRecorder() func(int, *history) {
	type failure struct {
		assertion int
		outcomes  uint64
	}
	seen, key := map[failure]bool{}, maphash.MakeSeed()
	return func(index int, h *history) {
		f := failure{index, maphash.Bytes(key, h.outcomes)}
		if c.Findings[index].exact || seen[f] || len(seen) >= mostBranches && c.Findings[index].failed() {
			return
		}
		seen[f] = true
		c.record(index, h)
	}
}

// history is a branch being followed, whose probability and failures grow as it goes.
type history struct {
	branch
	// outcomes has one for each measurement so far.
	outcomes []byte
}

// follow replays a branch, and goes on from it to the last assertion.
func (c *checker) follow(ctx context.Context, h *history, choose func([]float64) uint64, record func(int, *history)) error {
	if err := c.simulator.Reset(ctx); err != nil {
		return err
	}
	replayed := slices.Concat(h.before, h.outcome)
	failed := make([]bool, len(c.assertions))
	for _, index := range h.failed {
		failed[index] = true
	}
	walk := historyWalk{until: c.last}
	walk.choose = func(chances []float64) (uint64, error) {
		var outcome uint64
		if taken := len(h.outcomes); taken < len(replayed) {
			outcome = uint64(replayed[taken])
		} else {
			outcome = choose(chances)
			h.probability *= share(chances, outcome)
		}
		h.outcomes = append(h.outcomes, byte(outcome))
		return outcome, nil
	}
	walk.judge = func() error {
		if len(h.outcomes) < len(replayed) {
			return nil // the history that this one branched from has judged these
		}
		due, err := c.judgeHere(ctx)
		for _, index := range due {
			verdict := c.assertions[index].Verdict
			if verdict.failed() && !failed[index] {
				failed[index], h.failed = true, append(h.failed, index)
				record(index, h)
			} else if !c.Findings[index].failed() && (c.Histories == 0 || !c.Findings[index].Checked) {
				c.Findings[index].Verdict = verdict
			}
		}
		return err
	}
	err := c.walkHistory(ctx, walk)
	c.Histories++
	gates := float64(c.last) + measurementWork*float64(len(h.outcomes))
	c.work += gates * float64(max(c.simulator.Bytes()/16, leastAmplitudes))
	return err
}
