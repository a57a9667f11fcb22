package sparse

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// test is what some controls ask of one word of a key.
type test struct {
	word       int
	mask, want uint64
}

// place returns the word of a key that holds a qubit, and the qubit's bit in it.
func place(qubit int) (word int, bit uint64) { return qubit / 64, 1 << (qubit % 64) }

// testsOf returns a test for each word that the controls read, and at least one.
func testsOf(controls []circuits.Control) (tests []test) {
	if len(controls) == 0 {
		return []test{{}}
	}
	for _, control := range controls {
		word, bit := place(control.Qubit)
		i := slices.IndexFunc(tests, func(t test) bool { return t.word == word })
		if i < 0 {
			i, tests = len(tests), append(tests, test{word: word})
		}
		tests[i].mask |= bit
		if !control.OnZero {
			tests[i].want |= bit
		}
	}
	return tests
}

// meeting returns the amplitudes whose basis states meet the controls. It reuses the storage of spare.
func (s *state) meeting(controls []circuits.Control, spare []int32) []int32 {
	tests := testsOf(controls)
	first, words := tests[0], s.words
	keys := s.keys[first.word:]
	met, count := slices.Grow(spare[:0], s.size())[:s.size()], 0
	// Each index is written, and only those that pass are kept. A branch here could not be predicted.
	for i := range met {
		met[count] = int32(i)
		if keys[i*words]&first.mask == first.want {
			count++
		}
	}
	return s.passing(tests[1:], met[:count])
}

// passing narrows a list of amplitudes, in place, to those that pass the tests.
func (s *state) passing(tests []test, list []int32) []int32 {
	for _, t := range tests {
		keys, words, count := s.keys[t.word:], s.words, 0
		for _, i := range list {
			list[count] = i
			if keys[int(i)*words]&t.mask == t.want {
				count++
			}
		}
		list = list[:count]
	}
	return list
}
