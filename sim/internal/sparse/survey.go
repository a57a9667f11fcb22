package sparse

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

func (s *state) Amplitude(basis engine.Bits) complex128 {
	if i := s.find(basis.Slice(circuits.Span{Size: s.qubits})); i >= 0 {
		return s.values[i]
	}
	return 0
}

func (s *state) NonZero(engine.Allowance) (count engine.Count, err error) {
	for _, value := range s.values {
		if engine.Probability(value) > engine.Negligible {
			count.N++
		}
	}
	return count, nil
}

func (s *state) Top(_ engine.Allowance, page engine.Page, where []circuits.Control) (top engine.Leaders[engine.Amplitude], err error) {
	ranking := engine.NewRanking(page, engine.Negligible, s.key)
	for i, value := range s.values {
		if p := engine.Probability(value); ranking.Admits(p) && s.key(i).Meets(where) {
			ranking.Offer(i, p)
		}
	}
	for _, best := range ranking.Best() {
		top.Entries = append(top.Entries, engine.Amplitude{Basis: slices.Clone(s.key(best.Item)), Value: s.values[best.Item]})
	}
	return top, nil
}

// Ones sums probabilities by each byte of the keys, and then by bit.
func (s *state) Ones(engine.Allowance) ([]float64, error) {
	if s.known.ones != nil {
		return slices.Clone(s.known.ones), nil
	}
	ones := make([]float64, 64*s.words)
	for word := range s.words {
		var tables [8][256]float64
		for i, value := range s.values {
			p := engine.Probability(value)
			for part, rest := 0, s.keys[i*s.words+word]; rest != 0; part, rest = part+1, rest>>8 {
				tables[part&7][byte(rest)] += p
			}
		}
		for part := range tables {
			copy(ones[64*word+8*part:], engine.OnesOf(tables[part][:]))
		}
	}
	s.known.ones = ones[:s.qubits]
	return slices.Clone(s.known.ones), nil
}

func (s *state) Table(_ engine.Allowance, qubits []int) ([]float64, error) {
	return s.table(qubits), nil
}

func (s *state) table(qubits []int) []float64 {
	table := make([]float64, 1<<len(qubits))
	// Most registers of a long circuit are still 0, and need no pass.
	if s.known.ones != nil && !slices.ContainsFunc(qubits, func(qubit int) bool { return s.known.ones[qubit] > 0 }) {
		table[0] = 1
		return table
	}
	if len(qubits) == 1 {
		sides, zero, one := s.column(qubits[0]), 0.0, 0.0
		for i, value := range s.values {
			p := engine.Probability(value)
			ifOne := p * float64(int(sides.at(i)))
			zero, one = zero+(p-ifOne), one+ifOne
		}
		return []float64{zero, one}
	}
	runs := engine.Runs(qubits)
	for i, value := range s.values {
		table[engine.Gather(s.key(i), runs)] += engine.Probability(value)
	}
	return table
}

// weights groups the amplitudes by some qubits, and sums each group's probability.
func (s *state) weights(qubits []int) (*groups, []float64) {
	byValue := s.groupsBy(s.maskOf(qubits), s.size())
	var weights []float64
	for i, value := range s.values {
		group := byValue.add(i)
		if group == len(weights) {
			weights = append(weights, 0)
		}
		weights[group] += engine.Probability(value)
	}
	return byValue, weights
}

func (s *state) Likeliest(
	allowed engine.Allowance, page engine.Page, span circuits.Span,
) (values engine.Leaders[engine.Weight], possible engine.Count, err error) {
	if span.Size <= mostTabled {
		return engine.LikeliestOf(page, func(visit func(uint64, float64)) error { return s.Joint(allowed, span.Qubits(), visit) })
	}
	byValue, weights := s.weights(span.Qubits())
	valueOf := func(group int) engine.Bits { return s.key(int(byValue.first[group])).Slice(span) }
	ranking := engine.NewRanking(page, engine.Negligible, valueOf)
	for group, p := range weights {
		if p > engine.Negligible {
			possible.N++
			ranking.Offer(group, p)
		}
	}
	for _, best := range ranking.Best() {
		values.Entries = append(values.Entries, engine.Weight{Value: valueOf(best.Item), P: best.P})
	}
	return values, possible, nil
}
