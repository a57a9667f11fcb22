package sim

import (
	"math/cmplx"

	"github.com/Qtui/qtui/circuits"
)

// sparsePsi is a sparse ψ, arranged by the value of the qubits that A reads.
type sparsePsi struct {
	*sparse
	// members lists the amplitudes for each such value, and place says where in
	// its list an amplitude is.
	members   [][]int32
	place     []int32
	rotations []rotation
}

func sideOf(q *circuits.Amplification, key Bits) int {
	if q.Marked.Marks(key.Field(q.Marked.Span)) {
		return marked
	}
	return unmarked
}

func arrangePsi(psi *sparse, q *circuits.Amplification, power int64) sparsePsi {
	p := sparsePsi{sparse: psi, members: make([][]int32, 1<<q.Reads.Size), place: make([]int32, psi.size())}
	weights := make([][2]float64, len(p.members))
	for i, value := range psi.values {
		read := psi.key(i).Field(circuits.Span{First: q.Width, Size: q.Reads.Size})
		p.place[i], p.members[read] = int32(len(p.members[read])), append(p.members[read], int32(i))
		weights[read][sideOf(q, psi.key(i))] += probability(value)
	}
	for _, weight := range weights {
		p.rotations = append(p.rotations, newRotation(weight, power))
	}
	return p
}

// sparseSlice is the amplitudes that agree on all qubits beyond q.Width.
type sparseSlice struct {
	read uint64
	// parts holds ⟨ψ|v⟩ for each side, and then the multiples of ψ to add.
	parts [2]complex128
	// start is where the slice's copy of ψ begins among all the copies.
	start int
}

// amplify adds a multiple of ψ to each slice whose controls are met. Where the
// slice lacks one of ψ's basis states, it gains it.
func (s *sparse) amplify(q *circuits.Amplification, prepared engine, controls []circuits.Control, power, budget int64) error {
	psi, work := arrangePsi(prepared.(*sparse), q, power), circuits.Span{Size: q.Width}
	met, outside := s.meeting(controls, nil), s.maskWithout(work)
	bySlice := s.groupsBy(outside, len(met))
	var all []sparseSlice
	sliceOf, inPsi, key := make([]int32, len(met)), make([]int32, len(met)), make(Bits, psi.words)
	copies, present := 0, 0
	for k, i := range met {
		own, number := s.key(int(i)), bySlice.add(int(i))
		if number == len(all) {
			read := own.Field(q.Reads)
			all, copies = append(all, sparseSlice{read: read, start: copies}), copies+len(psi.members[read])
		}
		for word := range key {
			key[word] = own[word] &^ outside[word]
		}
		key.put(circuits.Span{First: q.Width, Size: q.Reads.Size}, all[number].read)
		if sliceOf[k], inPsi[k] = int32(number), int32(psi.find(key)); inPsi[k] >= 0 {
			all[number].parts[sideOf(q, own)] += cmplx.Conj(psi.values[inPsi[k]]) * s.values[i]
			present++
		}
	}
	if err := s.reserve(copies-present, budget); err != nil {
		return err
	}

	s.changed()
	for i := range all {
		all[i].parts = psi.rotations[all[i].read].additions(all[i].parts)
	}
	covered := make([]bool, copies)
	for k, i := range met {
		slice, side := &all[sliceOf[k]], sideOf(q, s.key(int(i)))
		s.values[i] = times(s.values[i], psi.rotations[slice.read].keep[side])
		if j := inPsi[k]; j >= 0 {
			s.values[i] += slice.parts[side] * psi.values[j]
			covered[slice.start+int(psi.place[j])] = true
		}
	}
	for number, slice := range all {
		for place, j := range psi.members[slice.read] {
			if from := psi.key(int(j)); !covered[slice.start+place] {
				added := s.add(s.key(int(bySlice.first[number])), slice.parts[sideOf(q, from)]*psi.values[j])
				for word := range from {
					added[word] = added[word]&outside[word] | from[word]&^outside[word]
				}
			}
		}
	}
	s.prune()
	return nil
}

// fourier replaces each line of amplitudes that differ only in the span by its
// transform, which in general has no zeros.
func (s *sparse) fourier(span circuits.Span, controls []circuits.Control, inverse bool, budget int64) error {
	met := s.meeting(controls, nil)
	byLine := s.groupsBy(s.maskWithout(span), len(met))
	var lines [][]int32
	for _, i := range met {
		line := byLine.add(int(i))
		if line == len(lines) {
			lines = append(lines, nil)
		}
		lines[line] = append(lines[line], i)
	}
	if err := s.reserve(len(lines)<<span.Size-len(met), budget); err != nil {
		return err
	}
	s.changed()
	t := newTransform(span.Size, inverse)
	for _, line := range lines {
		clear(t.line)
		for _, i := range line {
			t.line[s.key(int(i)).Field(span)] = s.values[i]
		}
		t.apply()
		for x, value := range t.line {
			if x < len(line) { // the line's old places are used first
				s.values[line[x]] = value
				s.key(int(line[x])).put(span, uint64(x))
			} else if probability(value) >= vanished {
				s.add(s.key(int(line[0])), value).put(span, uint64(x))
			}
		}
	}
	s.prune()
	return nil
}
