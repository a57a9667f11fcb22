package sim

import "math/cmplx"

func (s *sparse) width() int { return s.qubits }

func (s *sparse) copyInto(spare engine) engine {
	other, ok := spare.(*sparse)
	if !ok {
		other = newSparse(s.qubits)
	}
	other.keys, other.values = append(other.keys[:0], s.keys...), append(other.values[:0], s.values...)
	other.changed()
	return other
}

func (s *sparse) project(qubits []int, keep func(uint64) bool, scale float64) {
	s.changed()
	runs := runsOf(qubits)
	for i, value := range s.values {
		if s.values[i] = 0; keep(s.key(i).gather(runs)) {
			s.values[i] = times(value, scale)
		}
	}
	s.prune()
}

// density pairs up the amplitudes that agree on all other qubits.
func (s *sparse) density(qubits []int) []complex128 {
	size, runs, mask := 1<<len(qubits), runsOf(qubits), s.maskOf(qubits)
	for i := range mask {
		mask[i] = ^mask[i]
	}
	rho, byOthers := make([]complex128, size*size), s.groupsBy(mask, s.size())
	// Each group is a chain from its latest amplitude back to its first.
	var latest []int32
	earlier, held := make([]int32, s.size()), make([]int32, s.size())
	for i, a := range s.values {
		group := byOthers.add(i)
		if group == len(latest) {
			latest = append(latest, -1)
		}
		earlier[i], latest[group], held[i] = latest[group], int32(i), int32(s.key(i).gather(runs))
		for j := int32(i); j >= 0; j = earlier[j] {
			if held[i] >= held[j] {
				rho[int(held[i])*size+int(held[j])] += a * cmplx.Conj(s.values[j])
			} else {
				rho[int(held[j])*size+int(held[i])] += cmplx.Conj(a) * s.values[j]
			}
		}
	}
	return rho
}

func (s *sparse) each(visit func(Bits, float64)) {
	for i, a := range s.values {
		if probability(a) > Negligible {
			visit(s.key(i), probability(a))
		}
	}
}
