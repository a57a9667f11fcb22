package sparse

import (
	"math/cmplx"

	"github.com/Qtui/qtui/sim/internal/engine"
)

// mostTabled is the most qubits whose values are summed in a table, and not by hashing.
const mostTabled = 16

func (s *state) Joint(_ engine.Allowance, qubits []int, visit func(value uint64, p float64)) error {
	if len(qubits) <= mostTabled {
		engine.VisitTable(s.table(qubits), 0, visit)
		return nil
	}
	byValue, weights := s.weights(qubits)
	runs := engine.Runs(qubits)
	for group, p := range weights {
		if p > engine.Negligible {
			visit(engine.Gather(s.key(int(byValue.first[group])), runs), p)
		}
	}
	return nil
}

func (s *state) MostReduced() int { return engine.MostReducedQubits }

// Reduce pairs up the amplitudes of the two states that agree on all other qubits.
func (s *state) Reduce(allowed engine.Allowance, other engine.Engine, qubits []int) ([]complex128, error) {
	const none = -1
	size, runs := 1<<len(qubits), engine.Runs(qubits)
	byOthers := s.groupsBy(s.maskWithout(qubits), s.size())
	// Each group is a linked list, from its latest amplitude back to its first.
	var latest []int32
	earlier, rows := make([]int32, s.size()), make([]int32, s.size())
	for i := range s.values {
		group := byOthers.add(i)
		if group == len(latest) {
			latest = append(latest, none)
		}
		earlier[i], latest[group] = latest[group], int32(i)
		rows[i] = int32(engine.Gather(s.key(i), runs))
	}

	matrix, bra := make([]complex128, size*size), other.(*state)
	for j, value := range bra.values {
		if j%4096 == 0 && allowed.Err() != nil {
			return nil, allowed.Err()
		}
		group := int(*byOthers.slot(bra.key(j))) - 1
		if group == none {
			continue
		}
		column := int(engine.Gather(bra.key(j), runs))
		for i := latest[group]; i != none; i = earlier[i] {
			matrix[int(rows[i])*size+column] += s.values[i] * cmplx.Conj(value)
		}
	}
	return matrix, nil
}

func (s *state) Sample(_ engine.Allowance, draws []float64, visit func(basis engine.Bits, shots int)) error {
	engine.SampleListed(s.possible, draws, visit)
	return nil
}

// possible yields the basis states that are possible, in the order they are stored.
func (s *state) possible(yield func(engine.Bits, float64) bool) {
	for i, a := range s.values {
		if p := engine.Probability(a); p > engine.Negligible && !yield(s.key(i), p) {
			return
		}
	}
}
