package trellis

import (
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/meter"
)

// Sweep rewrites site Last according to what a path has met in the sites from First on.
// That is summed up in a tag, which starts as 0.
type Sweep struct {
	First, Last int
	// Carry returns the tag after a value of a site before Last. It can also end the path.
	Carry func(site int, tag, value uint64) (next uint64, goesOn bool)
	// Rewrite is given a copy of a row of site Last, which it may change, and returns the new row.
	Rewrite func(tag uint64, row []Edge) []Edge
}

// tagged is a state of the old trellis, with the tag that some paths to it have.
type tagged struct {
	state int32
	tag   uint64
}

// Swept splits the states on the way until each has one tag, rewrites the last site, and merges them again.
func (t Trellis) Swept(m *meter.Meter, sweep Sweep) (Trellis, error) {
	swept := slices.Clone(t)
	states := make([]tagged, t[sweep.First].Left())
	for state := range states {
		states[state].state = int32(state)
	}
	for i := sweep.First; i < sweep.Last; i++ {
		var err error
		swept[i], states, err = t[i].split(m, states, func(tag, value uint64) (uint64, bool) { return sweep.Carry(i, tag, value) })
		if err != nil {
			return nil, err
		}
	}

	old := t[sweep.Last]
	last := NewSite(old.Span, old.Right)
	var row []Edge
	for _, from := range states {
		row = sweep.Rewrite(from.tag, append(row[:0], old.Row(from.state)...))
		last.Edges = append(last.Edges, row...)
		if err := last.EndRow(m); err != nil {
			return nil, err
		}
	}
	swept[sweep.Last] = last
	return swept, swept.merge(m, sweep.First, sweep.Last)
}

// split returns the site with a row for each tagged state, and the tagged states on its right.
func (s *Site) split(m *meter.Meter, states []tagged, carry func(tag, value uint64) (uint64, bool)) (*Site, []tagged, error) {
	site, numbers := NewSite(s.Span, 0), make(map[tagged]int32, s.Right)
	site.Edges = make([]Edge, 0, len(s.Edges))
	right := make([]tagged, 0, s.Right)
	for _, from := range states {
		for _, e := range s.Row(from.state) {
			tag, goesOn := carry(from.tag, e.Value)
			if !goesOn {
				continue
			}
			to := tagged{e.Next, tag}
			number, known := numbers[to]
			if !known {
				number = int32(len(right))
				numbers[to], right = number, append(right, to)
			}
			site.Edges = append(site.Edges, Edge{e.Value, number, e.Amplitude})
		}
		if err := site.EndRow(m); err != nil {
			return nil, nil, err
		}
	}
	site.Right = len(right)
	return site, right, nil
}
