package sparse

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// meeting returns the amplitudes whose basis states meet the controls, out of
// those listed, or out of all if among is nil.
func (s *state) meeting(controls []circuits.Control, among []int32) []int32 {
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
		last.mask |= bit
		if !control.OnZero {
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

// Apply scans the state once for each run of gates with controls in common, as
// the gates of E for one state and action have.
func (s *state) Apply(allowed engine.Allowance, gates []circuits.Gate) (applied int, err error) {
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
			err = s.applyTo(met, gate, allowed)
			if err != nil {
				break
			}
			applied++
			for gained := size; gained < s.size(); gained++ {
				among = append(among, int32(gained))
			}
		}
		if slices.ContainsFunc(among, func(i int32) bool { return engine.Probability(s.values[i]) < vanished }) {
			s.prune()
		}
	}
	return applied, err
}

// applyTo applies a gate to the amplitudes that meet its controls.
func (s *state) applyTo(met []int32, gate circuits.Gate, allowed engine.Allowance) error {
	if m := gate.Matrix(); m[0][0] != 0 && m[0][1] != 0 {
		if !allowed.Affords(s.Cost()) {
			return engine.ErrCostly
		}
		return s.mix(gate, met, allowed.Bytes)
	}
	s.move(gate, met)
	return nil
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
func (s *state) move(gate circuits.Gate, met []int32) {
	m, targets := gate.Matrix(), gate.Targets()
	for _, i := range met {
		key := s.key(int(i))
		switch bit := key.Bit(gate.Target); {
		case m[0][1] == 0:
			s.values[i] *= m[bit][bit]
		case gate.Kind != circuits.Swap || bit != key.Bit(gate.Partner):
			s.values[i] *= m[1-bit][bit]
			engine.Flip(key, targets...)
		}
	}
}

// mix applies any gate to the pairs that differ in its target. An amplitude
// that has no partner gains one.
func (s *state) mix(gate circuits.Gate, met []int32, budget int64) error {
	const none = -1
	pairs := make([][2]int32, 0, len(met))
	ones := 0
	for _, i := range met {
		ones += int(s.key(int(i)).Bit(gate.Target))
	}
	var byRest *groups
	if ones > 0 && ones < len(met) { // otherwise none can have a partner
		byRest = s.groupsBy(s.maskWithout(gate.Targets()), len(met))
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
				engine.Flip(s.add(s.key(int(pair[1-side])), 0), gate.Target)
			}
		}
		x, y := s.values[pair[0]], s.values[pair[1]]
		s.values[pair[0]], s.values[pair[1]] = m[0][0]*x+m[0][1]*y, m[1][0]*x+m[1][1]*y
	}
	return nil
}
