package chain

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// spent is the probability under which a draw has too few digits left to choose by.
const spent = 1.0 / (1 << 36)

// Sample goes site by site. Without a head, that is always in the order of the basis states.
func (s *state) Sample(allowed engine.Allowance, draws []float64, _ bool, visit func(basis engine.Bits, shots int)) error {
	q, err := s.ask(allowed)
	if err != nil {
		return err
	}
	return q.sample(slices.Clone(draws), visit)
}

// sampler divides draws among the values of each site in turn.
type sampler struct {
	question
	basis engine.Bits
	visit func(basis engine.Bits, shots int)
	// fresh replaces the draws that are spent. The first draw seeds it.
	fresh *rand.Rand
}

// way is a way to go on: some states of a view's next bond, with a length of 1, and its probability.
type way struct {
	view   *view
	states []trellis.Edge
	p      float64
}

func (q question) sample(draws []float64, visit func(basis engine.Bits, shots int)) error {
	if len(draws) == 0 {
		return nil
	}
	s := sampler{q, make(engine.Bits, engine.WordsFor(q.Qubits())), visit, rand.New(rand.NewPCG(math.Float64bits(draws[0]), 0))}
	var ways []way
	for _, v := range q.views {
		ways = append(ways, s.way(v, 0, []trellis.Edge{{Amplitude: 1}}))
	}
	return s.divide(ways, 0, draws, 1)
}

func (s sampler) way(v *view, bond int, states []trellis.Edge) way {
	length := s.Length(states, v.right[bond])
	trellis.Normalise(states)
	return way{v, states, length * length}
}

// divide gives each way its share of the draws, stretched to fill [0, 1) again. All the
// ways lead to a bond, and width is the part of the first range that the draws came from.
func (s sampler) divide(ways []way, bond int, draws []float64, width float64) error {
	ways = slices.DeleteFunc(ways, func(w way) bool { return !(w.p > 0) })
	total, before := 0.0, 0.0
	for _, w := range ways {
		total += w.p
	}
	for i, w := range ways {
		share := w.p / total
		count, _ := slices.BinarySearch(draws, before+share)
		if i == len(ways)-1 {
			count = len(draws)
		}
		for k := range count {
			draws[k] = (draws[k] - before) / share
		}
		if count > 0 {
			if err := s.follow(w, bond, draws[:count], width*share); err != nil {
				return err
			}
		}
		draws, before = draws[count:], before+share
	}
	return nil
}

func (s sampler) follow(w way, bond int, draws []float64, width float64) error {
	if bond > 0 {
		engine.Put(s.basis, w.view.sites[bond-1].Span, w.states[0].Value)
	}
	if bond == len(w.view.sites) {
		s.visit(s.basis, len(draws))
		return s.Meter.Allowed.Err()
	}
	if width < spent {
		for i := range draws {
			draws[i] = s.fresh.Float64()
		}
		slices.Sort(draws)
		width = 1
	}
	var ways []way
	for states := range trellis.ByValue(w.view.sites[bond].Follow(s.Meter, nil, w.states)) {
		ways = append(ways, s.way(w.view, bond+1, states))
	}
	return s.divide(ways, bond+1, draws, width)
}
