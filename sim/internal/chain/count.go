package chain

import (
	"math"
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// Amplitudes are counted one by one if there can be no more than fewPaths of them,
	// and otherwise up to fewAmplitudes if a few samples suggest that there are no more.
	fewPaths, fewAmplitudes = 1 << 18, 1 << 11
	probes                  = 8
)

func atMost(bound float64) engine.Count {
	if bound >= math.MaxInt {
		return engine.Count{N: math.MaxInt, Rough: true}
	}
	return engine.Count{N: int(bound), Rough: true}
}

// NonZero counts paths. That is exact where each basis state has only one, and otherwise a bound.
func (s *state) NonZero(allowed engine.Allowance) (engine.Count, error) {
	q, err := s.ask(allowed)
	if err != nil {
		return engine.Count{}, err
	}
	if s.viewed.count == nil {
		count, err := q.count()
		if err != nil {
			return count, err
		}
		s.viewed.count = &count
	}
	return *s.viewed.count, nil
}

func (q question) count() (engine.Count, error) {
	bound, isExact := 0.0, true
	for _, v := range q.views {
		bound += q.paths(v)
		isExact = isExact && !slices.ContainsFunc(v.sites, (*trellis.Site).Forks)
	}
	if isExact && bound < 1<<53 {
		return engine.Count{N: int(bound)}, nil
	}
	most := fewPaths
	if bound > fewPaths || q.hasHead() && bound > 8*fewAmplitudes {
		most = fewAmplitudes
		if few, err := q.looksSparse(); !few || err != nil {
			return atMost(bound), err
		}
	}
	count := 0
	for _, v := range q.views {
		count += q.countFrom(v, 0, []trellis.Edge{{Amplitude: 1}}, most-count)
	}
	if count > most {
		return atMost(bound), nil
	}
	return engine.Count{N: count}, q.Meter.Allowed.Err()
}

// isNoise reports whether all that follows some states of a bond is negligible.
func (q question) isNoise(v *view, bond int, states ...trellis.Edge) bool {
	length := q.Length(states, v.right[bond])
	return length*length <= engine.Negligible
}

// paths bounds the basis states of a view.
func (q question) paths(v *view) float64 {
	from, strings := []float64{1}, 1.0
	for bond, site := range slices.Backward(v.sites) {
		counts := make([]float64, site.Left())
		for state := range counts {
			if q.isNoise(v, bond, trellis.Edge{Next: int32(state), Amplitude: 1}) {
				continue
			}
			for edges := range trellis.ByValue(site.Row(int32(state))) {
				ways := 0.0
				for _, e := range edges {
					ways += from[e.Next]
				}
				counts[state] += min(ways, strings)
			}
		}
		from, strings = counts, math.Ldexp(strings, site.Span.Size)
	}
	return from[0]
}

func (q question) looksSparse() (bool, error) {
	draws := make([]float64, probes)
	for i := range draws {
		draws[i] = (float64(i) + 0.618) / probes
	}
	sparse := true
	err := q.sample(draws, func(basis engine.Bits, _ int) {
		sparse = sparse && engine.Probability(q.Amplitude(basis)) > 0.25/fewAmplitudes
	})
	return sparse, err
}

// countFrom counts the amplitudes that follow some states of a bond. It stops once it has passed most.
func (q question) countFrom(v *view, bond int, states []trellis.Edge, most int) (count int) {
	if q.isNoise(v, bond, states...) || q.Meter.Allowed.Err() != nil {
		return 0
	}
	if bond == len(v.sites) {
		return 1
	}
	for next := range trellis.ByValue(v.sites[bond].Follow(q.Meter, nil, states)) {
		if count <= most {
			count += q.countFrom(v, bond+1, next, most-count)
		}
	}
	return count
}
