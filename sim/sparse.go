package sim

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
)

// vanished is the probability below which a sparse state forgets an amplitude.
// Undoing a gate leaves about 1e-32, and keeping that would fill the state.
const vanished = 1e-28

// sparse stores the non-zero amplitudes, in no order, each with its basis state.
type sparse struct {
	qubits, words int
	keys          []uint64 // words for each amplitude
	values        []complex128

	// known holds what has been worked out since the last change.
	known struct {
		ones  []float64
		byKey *groups
	}
}

func newSparse(qubits int) *sparse {
	s := &sparse{qubits: qubits, words: wordsFor(qubits)}
	s.reset()
	return s
}

// sparseBytes is what an amplitude counts against the budget: itself, a copy
// while the state grows, and its part of a hash table.
func sparseBytes(qubits int) int64 { return 2*(8*int64(wordsFor(qubits))+16) + 24 }

func (s *sparse) kind() Engine   { return Sparse }
func (s *sparse) bytes() int64   { return 8*int64(cap(s.keys)) + 16*int64(cap(s.values)) }
func (s *sparse) size() int      { return len(s.values) }
func (s *sparse) key(i int) Bits { return s.keys[i*s.words : (i+1)*s.words : (i+1)*s.words] }

func (s *sparse) reset() {
	s.keys, s.values = make([]uint64, s.words), []complex128{1}
	s.changed()
}

func (s *sparse) changed() { s.known.ones, s.known.byKey = nil, nil }

// reserve makes room for more amplitudes, if the budget has it.
func (s *sparse) reserve(more int, budget int64) error {
	total := int64(s.size()) + int64(more)
	if total > min(budget/sparseBytes(s.qubits), maxGroups) {
		return fmt.Errorf("the state would grow to %s non-zero amplitudes, which is %w: they take %s, and %s is left for them",
			humanize.Comma(total), ErrMemory, formatBytes(float64(total)*float64(sparseBytes(s.qubits))), formatBytes(float64(budget)))
	}
	s.keys, s.values = slices.Grow(s.keys, more*s.words), slices.Grow(s.values, more)
	return nil
}

// add appends an amplitude and returns its key, which is a copy of like.
func (s *sparse) add(like Bits, value complex128) Bits {
	s.keys, s.values = append(s.keys, like...), append(s.values, value)
	return s.key(s.size() - 1)
}

// prune drops the amplitudes that have vanished.
func (s *sparse) prune() {
	count := s.size()
	for i := count - 1; i >= 0; i-- {
		if probability(s.values[i]) < vanished {
			count--
			s.values[i] = s.values[count]
			copy(s.key(i), s.key(count))
		}
	}
	s.keys, s.values = s.keys[:count*s.words], s.values[:count]
}

// meeting returns the amplitudes whose basis states meet the controls, out of
// those listed, or out of all if among is nil.
func (s *sparse) meeting(controls []circuits.Control, among []int32) []int32 {
	type test struct {
		word       int
		mask, want uint64
	}
	var tests []test
	for _, control := range controls {
		word, bit := control.Qubit/64, uint64(1)<<(control.Qubit%64)
		if len(tests) == 0 || tests[len(tests)-1].word != word {
			tests = append(tests, test{word: word})
		}
		last := &tests[len(tests)-1]
		if last.mask |= bit; !control.OnZero {
			last.want |= bit
		}
	}
	first := test{}
	if len(tests) > 0 {
		first, tests = tests[0], tests[1:]
	}
	met, keys, words := []int32{}, s.keys[first.word:], s.words
	if among == nil {
		for i := range s.values {
			if keys[i*words]&first.mask == first.want {
				met = append(met, int32(i))
			}
		}
	}
	for _, i := range among {
		if keys[int(i)*words]&first.mask == first.want {
			met = append(met, i)
		}
	}
	for _, t := range tests {
		met = slices.DeleteFunc(met, func(i int32) bool { return s.keys[int(i)*words+t.word]&t.mask != t.want })
	}
	return met
}

// apply scans the state once for each run of gates with controls in common, as
// the gates of E for one state and action have.
func (s *sparse) apply(gates []circuits.Gate, budget int64) (applied int, err error) {
	s.changed()
	// A state that has grown much is handed back, so that the caller can cancel.
	for large := max(4*s.size(), 1<<18); applied < len(gates) && err == nil && s.size() < large; {
		shared, count := sharedControls(gates[applied:])
		among := s.meeting(shared, nil)
		for _, gate := range gates[applied : applied+count] {
			met, size := among, s.size()
			if len(gate.Controls) > len(shared) {
				met = s.meeting(gate.Controls, among)
			}
			if m := gate.Matrix(); m[0][0] == 0 || m[0][1] == 0 {
				s.move(gate, met)
			} else if err = s.mix(gate, met, budget); err != nil {
				break
			}
			for applied++; size < s.size(); size++ {
				among = append(among, int32(size))
			}
		}
		if slices.ContainsFunc(among, func(i int32) bool { return probability(s.values[i]) < vanished }) {
			s.prune()
		}
	}
	return applied, err
}

// sharedControls returns how many of the first gates have most of their
// controls in common, and those controls.
func sharedControls(gates []circuits.Gate) (shared []circuits.Control, count int) {
	shared = gates[0].Controls
	for count = 1; count < len(gates); count++ {
		fewer := slices.DeleteFunc(slices.Clone(shared), func(c circuits.Control) bool { return !slices.Contains(gates[count].Controls, c) })
		if len(fewer) < max(len(gates[0].Controls)/2, 3) {
			break
		}
		shared = fewer
	}
	return shared, count
}

// move applies a gate that takes each basis state to just one.
func (s *sparse) move(gate circuits.Gate, met []int32) {
	m, targets := gate.Matrix(), gate.Targets()
	for _, i := range met {
		key := s.key(int(i))
		switch bit := key.Bit(gate.Target); {
		case m[0][1] == 0:
			s.values[i] *= m[bit][bit]
		case gate.Kind != circuits.Swap || bit != key.Bit(gate.Partner):
			s.values[i] *= m[1-bit][bit]
			key.flip(targets...)
		}
	}
}

// mix applies any gate to the pairs that differ in its target. An amplitude
// that has no partner gains one.
func (s *sparse) mix(gate circuits.Gate, met []int32, budget int64) error {
	const none = -1
	var pairs [][2]int32
	ones := 0
	for _, i := range met {
		ones += int(s.key(int(i)).Bit(gate.Target))
	}
	var byRest *groups
	if ones > 0 && ones < len(met) { // otherwise none can have a partner
		byRest = s.groupsBy(s.maskWithout(circuits.Span{First: gate.Target, Size: 1}), len(met))
	}
	for _, i := range met {
		pair := len(pairs)
		if byRest != nil {
			pair = byRest.add(int(i))
		}
		if pair == len(pairs) {
			pairs = append(pairs, [2]int32{none, none})
		}
		pairs[pair][s.key(int(i)).Bit(gate.Target)] = i
	}
	if err := s.reserve(2*len(pairs)-len(met), budget); err != nil {
		return err
	}
	m := gate.Matrix()
	for _, pair := range pairs {
		for side, i := range pair {
			if i == none {
				pair[side] = int32(s.size())
				s.add(s.key(int(pair[1-side])), 0).flip(gate.Target)
			}
		}
		x, y := s.values[pair[0]], s.values[pair[1]]
		s.values[pair[0]], s.values[pair[1]] = m[0][0]*x+m[0][1]*y, m[1][0]*x+m[1][1]*y
	}
	return nil
}
