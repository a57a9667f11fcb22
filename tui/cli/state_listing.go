package cli

import (
	"cmp"
	"context"
	"fmt"
	"iter"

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

func newListing(ctx context.Context, session *debug.Session, top int) (listing, error) {
	if top == 0 || top > mostListed {
		top = session.State().NonZero()
	}
	if top > mostListed {
		return listing{}, fmt.Errorf("the state has %s non-zero amplitudes, and --top lists at most %s",
			humanize.Comma(int64(top)), humanize.Comma(mostListed))
	}
	request := debug.Request{Amplitudes: top, Values: top, NoTables: true}
	if top > mostHeld {
		request = debug.Request{NoTables: true}
	}
	l := listing{Snapshot: session.Snapshot(request), top: top}
	err := cmp.Or(l.GivenErr, l.Err)
	for _, watch := range l.Watches {
		err = cmp.Or(err, watch.Err)
	}
	l.state = session.State()
	if top > mostHeld && err == nil {
		l.state, err = session.Viewed()
	}
	l.state = l.state.Within(ctx)
	return l, err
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
