package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain"
	"github.com/Qtui/qtui/sim/internal/dense"
	"github.com/Qtui/qtui/sim/internal/engine"
	"github.com/Qtui/qtui/sim/internal/sparse"
)

// kind is an engine and its name.
type kind struct {
	name Engine
	engine.Kind
}

// kinds lists the engines. Of two that promise alike, the earlier is chosen.
func kinds() []kind {
	return []kind{{Dense, dense.Kind()}, {Sparse, sparse.Kind()}, {Chain, chain.Kind()}}
}

// These are costs, as [engine.Engine] quotes them.
const (
	// trivialCost is a gate's cost at which no other engine is tried, however many gates there are.
	trivialCost = 1 << 14
	// instantCost is a gate's cost at which no other engine is worth choosing, and
	// instantRun the same for all the gates of a circuit whose support is not known.
	instantCost, instantRun = 1 << 20, 1 << 28
	// A trial's first limit on a gate's cost is firstLimit, and each later one is limitGrowth times the last.
	firstLimit, limitGrowth = 1 << 17, 8
	// A trial ends at trialShare of a quoted cost, since an engine that can be quoted fuses gates.
	trialShare = 1.0 / 128
	// leastPatience is about half a second. An engine that is asked for by name may go on past it.
	leastPatience = 1 << 31
)

// candidate is an engine that a circuit may run on, and what has been learnt of it.
type candidate struct {
	kind
	quote engine.Quote
	// least is a cost that its gates are known to reach. It is +Inf once the engine has failed.
	least float64
	// failure is why it did, and reached how far it had come.
	failure error
	reached int64
}

// onTrial reports whether the engine's cost can be found only by trying it.
func (c *candidate) onTrial() bool { return math.IsInf(c.quote.Cost, 1) }

// choice picks a circuit's engine. Those whose cost cannot be foreseen are tried in turn, under a limit
// on a gate's cost that grows each time, until one keeps within it or a quoted engine is cheaper.
type choice struct {
	circuit    *circuits.Circuit
	budget     int64
	candidates []*candidate
	current    *candidate
	// limit is the current engine's, or 0 for none.
	limit float64
}

func newChoice(c *circuits.Circuit, options Options) (*choice, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	ch := &choice{circuit: c, budget: options.Budget()}
	refusal := fmt.Errorf("there is no engine %q", options.Engine)
	for _, kind := range kinds() {
		if options.Engine != kind.name && options.Engine != Auto && options.Engine != "" {
			continue
		}
		quote, err := kind.Quote(c, ch.budget)
		if err != nil {
			refusal = err
			continue
		}
		ch.candidates = append(ch.candidates, &candidate{kind: kind, quote: quote})
	}
	if len(ch.candidates) == 0 {
		return nil, refusal
	}
	ch.current = ch.quoted()
	if len(ch.candidates) > 1 && !ch.isInstant(ch.current) {
		ch.pick()
	}
	return ch, nil
}

// isInstant reports whether an engine is so quick that a trial of the others could gain nothing.
func (ch *choice) isInstant(c *candidate) bool {
	wholeRun := c.quote.Cost * float64(ch.circuit.Gates())
	return c.quote.Cost <= trivialCost || c.quote.Cost <= instantCost && wholeRun <= instantRun
}

// quoted returns the first engine that is instant, or else the one with the lowest quote. It is nil once all have failed.
func (ch *choice) quoted() (best *candidate) {
	for _, c := range ch.candidates {
		if c.failure == nil && (best == nil || best.quote.Cost > instantCost && c.quote.Cost < best.quote.Cost) {
			best = c
		}
	}
	return best
}

// pick makes the most promising engine the current one, and reports whether any is left.
func (ch *choice) pick() bool {
	best := ch.quoted()
	if best == nil {
		return false
	}
	highest := min(best.quote.Cost*trialShare, ch.lastLimit())
	hopeful := slices.DeleteFunc(slices.Clone(ch.candidates), func(c *candidate) bool { return !c.onTrial() || c.least >= highest })
	if len(hopeful) == 0 {
		ch.current, ch.limit = best, 0
		return true
	}
	trial := hopeful[0]
	for _, c := range hopeful {
		if c.least < trial.least || c.least == trial.least && c == ch.current {
			trial = c
		}
	}
	ch.current, ch.limit = trial, highest
	if len(hopeful) > 1 { // the others get their turn before this one goes all the way
		ch.limit = min(max(firstLimit, limitGrowth*trial.least), highest)
	}
	return true
}

// lastLimit returns the cost past which no trial goes on. A larger budget buys more patience.
func (ch *choice) lastLimit() float64 { return max(leastPatience, float64(ch.budget)/2) }

// setBack records that the current engine has passed its limit or the budget, at a position.
func (ch *choice) setBack(err error, position int64) {
	c := ch.current
	c.least, c.reached = ch.limit, position
	if !errors.Is(err, engine.ErrCostly) {
		c.least, c.failure = math.Inf(1), err
	} else if ch.limit >= ch.lastLimit() {
		c.least = math.Inf(1)
		c.failure = fmt.Errorf("the %s engine has come to take too long for each gate, and the others are %w", c.name, ErrMemory)
	}
}

// learn is told of a state that has at least some number of amplitudes, which may rule out an engine without a trial.
func (ch *choice) learn(amplitudes float64) {
	known := *ch.circuit
	known.Support = amplitudes
	for _, c := range ch.candidates {
		if !c.onTrial() || c == ch.current || c.failure != nil {
			continue
		}
		quote, _ := c.Quote(&known, ch.budget)
		if math.IsInf(quote.Cost, 1) {
			continue
		}
		c.least = max(c.least, quote.Cost)
		if quote.Bytes > float64(ch.budget) || quote.Cost >= ch.lastLimit() {
			c.least, c.failure = math.Inf(1), fmt.Errorf("a %s state would be %w", c.name, ErrMemory)
		}
	}
}

// farthest returns the engine that had come farthest when it failed.
func (ch *choice) farthest() *candidate {
	return slices.MaxFunc(ch.candidates, func(a, b *candidate) int { return cmp.Compare(a.reached, b.reached) })
}

// turnTo makes an engine the current one, with no limit.
func (ch *choice) turnTo(name Engine) {
	index := slices.IndexFunc(ch.candidates, func(c *candidate) bool { return c.name == name })
	ch.current, ch.limit = ch.candidates[index], 0
}
