package debug

import (
	"context"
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
	// leastEndless is how many are followed, however unlikely, where there may be no end to them.
	leastEndless = 128
	// mostDescribed bounds the memory of a failure.
	mostDescribed = 256
)

// Report is what became of the assertions in all the histories that were followed.
type Report struct {
	// Findings has one for each assertion, in the order they were added.
	Findings []Finding
	// Histories counts those followed. Sampled of them were drawn by the seed, past the limit.
	Histories, Sampled int
	// Complete says that no history was left out. Then nothing here depends on the seed.
	Complete bool
	// Unlikely says that none was drawn, since those left out have a probability of under 1e-12 in all.
	// That is how a check ends where a loop may go on for any number of turns.
	Unlikely bool
	// Work is what it took, in gates times amplitudes, and Engine the one that the last history ended on.
	Work   float64
	Engine sim.Engine
}

// Finding is the verdict on one assertion. It has passed if some history
// checked it and none saw it fail. A failure is that of its likeliest failing history.
type Finding struct {
	Verdict
	// Probability is the total of the failing histories. In a report that is not complete
	// it is an estimate, and AtLeast is the part of it that was seen for certain.
	Probability, AtLeast float64
	// Outcomes has a 0 or a 1 for each measurement before the failure, and Measurements describes the last 256 of them.
	Outcomes     []byte
	Measurements []sim.Measurement

	// Worst is set only after [Session.Gauge]. It is the verdict of the history that is furthest from holding.
	Worst Verdict

	// likeliest is the probability of Outcomes.
	likeliest float64
	// seen is the probability of the failing histories that were followed, and gaps the sum of their gaps weighted by that.
	seen, gaps float64
}

// MeanGap is how far the assertion is from holding, as a mean over the histories. It needs [Session.Gauge].
func (f Finding) MeanGap() float64 {
	if f.seen == 0 {
		return 0
	}
	return f.Probability * f.gaps / f.seen
}

// HistoryError is a fault that a program has in one of its histories, such as a division by zero.
type HistoryError struct {
	// Outcomes has a 0 or a 1 for each measurement before the fault.
	Outcomes []byte
	Err      error
}

func (e *HistoryError) Error() string { return e.Err.Error() }
func (e *HistoryError) Unwrap() error { return e.Err }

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
	c := checker{Session: s, limit: limit, last: last, followed: map[uint64]bool{}}
	c.waiting.kept = min(max(limit, usualHistories), mostBranches)
	for _, a := range s.assertions {
		c.Findings = append(c.Findings, Finding{Verdict: Verdict{Assertion: a.Assertion}})
	}
	err = c.enumerate(ctx)
	if err == nil && !c.Complete && !c.Unlikely {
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
	// followed holds the key of each branch that the first stage took.
	followed map[uint64]bool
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
		c.followed[h.key] = true
		choose := func(chances []float64) uint64 { return c.takeLikelier(&h, chances) }
		if err := c.follow(ctx, &h, choose, c.recordExact); err != nil {
			return err
		}
		outcomes += cap(h.outcomes)
		if c.onlyUnlikelyWait() {
			c.Unlikely = true
			break
		}
	}
	c.Complete = c.waiting.Len() == 0 && !c.waiting.dropped
	return nil
}

// onlyUnlikelyWait reports whether the branches that wait can be let go, since there may be no end to them.
func (c *checker) onlyUnlikelyWait() bool {
	if !c.opened.Unfinished() || c.limit > 0 || c.Histories < leastEndless || c.waiting.Len() == 0 || c.waiting.dropped {
		return false
	}
	return c.waiting.branches[0].probability*float64(c.waiting.Len()) < impossible
}

// goesByChance reports whether a history has become so unlikely that its outcomes are left to their own chances.
// Favouring any of them could keep a loop from ever ending.
func (h *history) goesByChance() bool { return h.mayLoop && h.probability < impossible }

// likelier returns the likelier outcome of the measurement that a history has come to.
// Its key settles a tie, alike for every seed, so that the histories followed are varied.
func (h *history) likelier(chances []float64) uint64 {
	switch {
	case h.goesByChance() && math.Ldexp(float64(h.key), -64) < share(chances, 1) && chances[1] > impossible:
		return 1
	case h.goesByChance():
		return 0
	case math.Abs(chances[0]-chances[1]) < 1e-9:
		return h.key & 1
	case chances[1] > chances[0]:
		return 1
	}
	return 0
}

// keyAfter returns the key of some outcomes, given the last and the key of those before it.
func keyAfter(key, outcome uint64) uint64 { return rand.NewPCG(key, outcome+1).Uint64() }

// takeLikelier returns the likelier outcome, and leaves the other to wait.
func (c *checker) takeLikelier(h *history, chances []float64) uint64 {
	outcome := h.likelier(chances)
	if other := 1 - outcome; chances[other] > impossible {
		c.waiting.add(branch{
			before: slices.Clip(h.outcomes), outcome: []byte{byte(other)}, key: keyAfter(h.key, other),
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

// recordExact adds a history in which an assertion has just failed for the first time.
func (c *checker) recordExact(index int, h *history) {
	f := &c.Findings[index]
	f.AtLeast = min(f.AtLeast+h.probability, 1)
	f.Probability = f.AtLeast
	c.noteFailure(index, h)
}

// noteFailure gauges a failing history, and makes it the one that is reported, unless a likelier one is.
func (c *checker) noteFailure(index int, h *history) {
	f, verdict := &c.Findings[index], c.assertions[index].Verdict
	f.seen += h.probability
	f.gaps += h.probability * verdict.Gap
	if verdict.Gap > f.Worst.Gap {
		f.Worst = verdict
	}
	if f.failed() && h.probability <= f.likeliest*(1+1e-9) {
		return
	}
	f.Verdict, f.likeliest, f.Outcomes = verdict, h.probability, slices.Clip(h.outcomes)
	all := c.simulator.Measurements()
	f.Measurements = slices.Clone(all[max(len(all)-mostDescribed, 0):])
}

// history is a branch being followed, whose key, probability and failures change as it goes.
type history struct {
	branch
	// outcomes has one for each measurement so far.
	outcomes []byte
	// mayLoop says that the length of the run depends on them.
	mayLoop bool
}

// follow replays a branch, and goes on from it to the last assertion.
func (c *checker) follow(ctx context.Context, h *history, choose func([]float64) uint64, record func(int, *history)) error {
	if err := c.simulator.Reset(ctx); err != nil {
		return err
	}
	replayed := slices.Concat(h.before, h.outcome)
	h.mayLoop = c.opened.Unfinished()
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
			h.key = keyAfter(h.key, outcome)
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
	if err != nil && ctx.Err() == nil && h.mayLoop {
		err = &HistoryError{Outcomes: h.outcomes, Err: err}
	}
	c.Histories++
	gates := float64(c.Position()) + measurementWork*float64(len(h.outcomes))
	work := gates * float64(max(c.simulator.Bytes()/16, leastAmplitudes))
	c.work, c.Work, c.Engine = c.work+work, c.Work+work, c.State().Engine()
	return err
}
