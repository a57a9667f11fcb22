package cli

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
)

const (
	// mostListed bounds --top, since each page of a long list takes a pass over the state.
	mostListed = 1 << 22
	// mostHeld is the longest list that is held in a snapshot. A longer one is read from the state as it is printed.
	mostHeld = 1 << 12
)

// listing is a snapshot whose lists may be longer than memory holds.
type listing struct {
	*debug.Snapshot
	top   int
	state sim.State
}

// newListing fails if one of the required watches has no value. A script's may have none where it ends.
func newListing(ctx context.Context, session *debug.Session, top int, required []string) (listing, error) {
	if top == 0 || top > mostListed {
		count := session.State().Count()
		if count.N > mostListed {
			return listing{}, fmt.Errorf("the state has %s non-zero amplitudes, and --top lists at most %s", count, humanize.Comma(mostListed))
		}
		top = count.N
	}
	request := debug.Request{Amplitudes: top, Values: top, NoTables: true}
	if top > mostHeld {
		request = debug.Request{NoTables: true}
	}
	l := listing{Snapshot: session.Snapshot(request), top: top}
	err := cmp.Or(l.GivenErr, l.Err)
	for _, watch := range l.Watches {
		if slices.Contains(required, watch.Text) {
			err = cmp.Or(err, watch.Err)
		}
	}
	l.state = session.State()
	if top > mostHeld && err == nil {
		l.state, err = session.Viewed()
	}
	l.state = l.state.Within(ctx)
	return l, err
}

// doubts says which lists may lack an entry, and which watches a value.
func (l listing) doubts() (warnings []string) {
	const cause = "the state is too flat for the chain engine to prove it"
	for _, watch := range l.Watches {
		if watch.Err != nil {
			reason, _, _ := strings.Cut(watch.Err.Error(), "\n")
			warnings = append(warnings, fmt.Sprintf("the watch %s has no value here: %s", watch.Text, reason))
		}
	}
	if l.Unproved {
		warnings = append(warnings, "each amplitude listed is exact, but they may not be the largest: "+cause)
	}
	var names []string
	for _, marginal := range l.Marginals {
		if marginal.Unproved {
			names = append(names, marginal.Register.Name)
		}
	}
	if len(names) > 0 {
		const form = "each probability listed for %s is exact, but those values may not be the likeliest: %s"
		warnings = append(warnings, fmt.Sprintf(form, strings.Join(names, ", "), cause))
	}
	return warnings
}

// err says why a list that was read from the state is not right.
func (l listing) err() error {
	if l.state.Err() == nil && l.state.Unproved() {
		return fmt.Errorf("the state is too flat to list that many of its likeliest in order; keep --top to %d", mostHeld)
	}
	return l.state.Err()
}

func (l listing) amplitudes(yield func(sim.Amplitude) bool) {
	if l.top > mostHeld {
		l.state.Ranked(l.top)(yield)
		return
	}
	for _, a := range l.Amplitudes {
		if !yield(a.Amplitude) {
			return
		}
	}
}

func (l listing) values(marginal debug.Marginal) iter.Seq[sim.Weight] {
	if l.top > mostHeld {
		return l.state.RankedValues(marginal.Register.Span, min(l.top, marginal.Possible))
	}
	return func(yield func(sim.Weight) bool) {
		for _, value := range marginal.Values {
			if !yield(value.Weight) {
				return
			}
		}
	}
}
