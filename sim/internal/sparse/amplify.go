package sparse

import (
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// prepared is ψ, arranged by the value of the qubits that A reads.
type prepared struct {
	*state
	q *circuits.Amplification
	// reads is where those qubits lie in ψ, and outside masks all that A does not change.
	reads   circuits.Span
	outside engine.Bits
	// members lists the amplitudes for each value read, and place says where in its list an amplitude is.
	members   [][]int32
	place     []int32
	rotations []engine.Rotation
}

func arrange(psi *state, q *circuits.Amplification, power int64) *prepared {
	p := &prepared{state: psi, q: q, reads: circuits.Span{First: q.Width, Size: q.Reads.Size}}
	p.members, p.place = make([][]int32, 1<<q.Reads.Size), make([]int32, psi.size())
	weights := make([][2]float64, len(p.members))
	for i, value := range psi.values {
		read := psi.key(i).Field(p.reads)
		p.place[i] = int32(len(p.members[read]))
		p.members[read] = append(p.members[read], int32(i))
		weights[read][p.side(psi.key(i))] += engine.Probability(value)
	}
	for _, weight := range weights {
		p.rotations = append(p.rotations, engine.NewRotation(weight, power))
	}
	return p
}

func (p *prepared) side(key engine.Bits) int {
	if p.q.Marked.Marks(key.Field(p.q.Marked.Span)) {
		return engine.Marked
	}
	return engine.Unmarked
}

// slice is the amplitudes that agree on all the qubits that A does not change.
type slice struct {
	read uint64
	// parts holds ⟨ψ|v⟩ for each side, and then the multiples of ψ to add.
	parts [2]complex128
	// start is where the slice's copy of ψ begins among all the copies.
	start int
}

// slicing divides into slices the amplitudes whose controls are met.
type slicing struct {
	met    []int32
	groups *groups
	slices []slice
	// For each of met, sliceOf has its slice, and inPsi the amplitude of ψ with its basis state, or −1.
	sliceOf, inPsi []int32
	// copies counts the amplitudes of a copy of ψ for each slice, and present those that the state has.
	copies, present int
}

// slice also finds each slice's overlap with ψ.
func (s *state) slice(psi *prepared, met []int32) *slicing {
	cut := &slicing{met: met, groups: s.groupsBy(psi.outside, len(met))}
	cut.sliceOf, cut.inPsi = make([]int32, len(met)), make([]int32, len(met))
	keyInPsi := make(engine.Bits, psi.words)
	for k, i := range met {
		key, number := s.key(int(i)), cut.groups.add(int(i))
		if number == len(cut.slices) {
			read := key.Field(psi.q.Reads)
			cut.slices = append(cut.slices, slice{read: read, start: cut.copies})
			cut.copies += len(psi.members[read])
		}
		for word := range keyInPsi {
			keyInPsi[word] = key[word] &^ psi.outside[word]
		}
		engine.Put(keyInPsi, psi.reads, cut.slices[number].read)
		j := psi.find(keyInPsi)
		cut.sliceOf[k], cut.inPsi[k] = int32(number), int32(j)
		if j >= 0 {
			cut.slices[number].parts[psi.side(key)] += cmplx.Conj(psi.values[j]) * s.values[i]
			cut.present++
		}
	}
	return cut
}

func (s *state) Overlaps(_ engine.Allowance, of engine.Slices) ([][2]complex128, error) {
	psi := prepared{state: of.Prepared.(*state), q: of.Q}
	changed := circuits.Span{Size: of.Q.Width}.Qubits()
	outside, fixed := s.maskWithout(changed), s.maskWithout(append(changed, of.Span.Qubits()...))
	overlaps, keyInPsi := make([][2]complex128, len(of.Values)), make(engine.Bits, psi.words)
	for i, value := range s.values {
		key := s.key(i)
		slice, isAsked := slices.BinarySearch(of.Values, key.Field(of.Span))
		for word := 0; isAsked && word < len(key); word++ {
			isAsked = (key[word]^of.Rest[word])&fixed[word] == 0
		}
		if !isAsked {
			continue
		}
		for word := range keyInPsi {
			keyInPsi[word] = key[word] &^ outside[word]
		}
		engine.Put(keyInPsi, circuits.Span{First: of.Q.Width, Size: of.Q.Reads.Size}, key.Field(of.Q.Reads))
		if j := psi.find(keyInPsi); j >= 0 {
			overlaps[slice][psi.side(key)] += cmplx.Conj(psi.values[j]) * value
		}
	}
	return overlaps, nil
}

// amplify adds a multiple of ψ to each slice whose controls are met. Where the
// slice lacks one of ψ's basis states, it gains it.
func (s *state) amplify(psi *prepared, controls []circuits.Control, budget int64) error {
	psi.outside = s.maskWithout(circuits.Span{Size: psi.q.Width}.Qubits())
	cut := s.slice(psi, s.meeting(controls, nil))
	if err := s.reserve(cut.copies-cut.present, budget); err != nil {
		return err
	}
	s.changed()
	for i, slice := range cut.slices {
		cut.slices[i].parts = psi.rotations[slice.read].Additions(slice.parts)
	}

	covered := make([]bool, cut.copies)
	for k, i := range cut.met {
		slice, side := &cut.slices[cut.sliceOf[k]], psi.side(s.key(int(i)))
		s.values[i] = engine.Times(s.values[i], psi.rotations[slice.read].Keep[side])
		if j := cut.inPsi[k]; j >= 0 {
			s.values[i] += slice.parts[side] * psi.values[j]
			covered[slice.start+int(psi.place[j])] = true
		}
	}
	for number, slice := range cut.slices {
		for place, j := range psi.members[slice.read] {
			if covered[slice.start+place] {
				continue
			}
			from := psi.key(int(j))
			added := s.add(s.key(int(cut.groups.first[number])), slice.parts[psi.side(from)]*psi.values[j])
			for word := range from {
				added[word] = added[word]&psi.outside[word] | from[word]&^psi.outside[word]
			}
		}
	}
	s.prune()
	return nil
}
