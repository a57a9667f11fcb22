package sim

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
)

func (s *sparse) amplitude(basis Bits) complex128 {
	if i := s.find(basis.Slice(circuits.Span{Size: s.qubits})); i >= 0 {
		return s.values[i]
	}
	return 0
}

func (s *sparse) nonZero() (count int) {
	for _, value := range s.values {
		if probability(value) > Negligible {
			count++
		}
	}
	return count
}

func (s *sparse) top(n int, where []circuits.Control) (top []Amplitude) {
	r := newRanking(n, func(a, b int) int { return s.key(a).Compare(s.key(b)) })
	for i, value := range s.values {
		if p := probability(value); r.admits(p) && s.key(i).Meets(where) {
			r.offer(i, p)
		}
	}
	for _, i := range r.best() {
		top = append(top, Amplitude{slices.Clone(s.key(i)), s.values[i]})
	}
	return top
}

// ones sums probabilities by each byte of the keys, and then by bit.
func (s *sparse) ones() []float64 {
	if s.known.ones != nil {
		return slices.Clone(s.known.ones)
	}
	ones := make([]float64, 64*s.words)
	for word := range s.words {
		var tables [8][256]float64
		for i, value := range s.values {
			for part, rest, p := 0, s.keys[i*s.words+word], probability(value); rest != 0; part, rest = part+1, rest>>8 {
				tables[part&7][byte(rest)] += p
			}
		}
		for part := range tables {
			copy(ones[64*word+8*part:], onesOf(tables[part][:]))
		}
	}
	s.known.ones = ones[:s.qubits]
	return slices.Clone(s.known.ones)
}

func (s *sparse) table(qubits []int) []float64 {
	table := make([]float64, 1<<len(qubits))
	// Most registers of a long circuit are still 0, and need no pass.
	if s.known.ones != nil && !slices.ContainsFunc(qubits, func(qubit int) bool { return s.known.ones[qubit] > 0 }) {
		table[0] = 1
		return table
	}
	runs := runsOf(qubits)
	for i, value := range s.values {
		table[s.key(i).gather(runs)] += probability(value)
	}
	return table
}

// runsOf joins adjacent qubits into spans.
func runsOf(qubits []int) (runs []circuits.Span) {
	for _, qubit := range qubits {
		if last := len(runs) - 1; last >= 0 && runs[last].End() == qubit {
			runs[last].Size++
		} else {
			runs = append(runs, circuits.Span{First: qubit, Size: 1})
		}
	}
	return runs
}

// weights groups the amplitudes by some qubits, and sums each group's probability.
func (s *sparse) weights(qubits []int) (*groups, []float64) {
	byValue := s.groupsBy(s.maskOf(qubits), s.size())
	var weights []float64
	for i, value := range s.values {
		group := byValue.add(i)
		if group == len(weights) {
			weights = append(weights, 0)
		}
		weights[group] += probability(value)
	}
	return byValue, weights
}

func (s *sparse) likeliest(span circuits.Span, n int) (values []Weight, possible int) {
	if span.Size <= 16 {
		return likeliestOf(s.table(span.Qubits()), n)
	}
	byValue, weights := s.weights(span.Qubits())
	valueOf := func(group int) Bits { return s.key(int(byValue.first[group])).Slice(span) }
	r := newRanking(n, func(a, b int) int { return valueOf(a).Compare(valueOf(b)) })
	for group, p := range weights {
		if p > Negligible {
			possible++
			r.offer(group, p)
		}
	}
	for _, group := range r.best() {
		values = append(values, Weight{valueOf(group), weights[group]})
	}
	return values, possible
}
