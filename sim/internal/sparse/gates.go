package sparse

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Apply scans the state once for each run of gates with controls in common, as
// the gates of E for one state and action have.
func (s *state) Apply(allowed engine.Allowance, gates []circuits.Gate) (applied int, err error) {
	s.changed()
	var among, fewer []int32
	// A state that has grown much is handed back, so that the caller can cancel.
	for large := max(4*s.size(), 1<<18); applied < len(gates) && err == nil && s.size() < large; {
		shared, count := sharedControls(gates[applied:])
		if count == 1 && s.flipInOnePass(gates[applied]) {
			applied++
			continue
		}
		among = s.meeting(shared, among)
		mixed := false
		for _, gate := range gates[applied : applied+count] {
			met, size := among, s.size()
			if len(gate.Controls) > len(shared) {
				fewer = s.passing(testsOf(gate.Controls), append(fewer[:0], among...))
				met = fewer
			}
			switch m := gate.Matrix(); {
			case len(gate.Targets()) == 0: // a global phase, which any qubit can carry
				s.scale(0, m, met)
			case m[0][1] == 0:
				s.scale(gate.Target, m, met)
			case m[0][0] == 0:
				s.move(gate, m, met)
			case allowed.Affords(s.Cost()):
				mixed, err = true, s.mix(gate, m, met, allowed.Bytes)
			default:
				err = engine.ErrCostly
			}
			if err != nil {
				break
			}
			applied++
			for gained := size; gained < s.size(); gained++ {
				among = append(among, int32(gained))
			}
		}
		if mixed && slices.ContainsFunc(among, func(i int32) bool { return engine.Probability(s.values[i]) < vanished }) {
			s.prune()
		}
	}
	return applied, err
}

// flipInOnePass applies a gate if it is an X whose controls lie in one word, and reports whether it is.
func (s *state) flipInOnePass(gate circuits.Gate) bool {
	if gate.Kind != circuits.X {
		return false
	}
	tests := testsOf(gate.Controls)
	if len(tests) > 1 {
		return false
	}
	t, keys, words := tests[0], s.keys, s.words
	word, bit := place(gate.Target)
	for start := 0; start < len(keys); start += words {
		var change uint64
		if keys[start+t.word]&t.mask == t.want {
			change = bit
		}
		keys[start+word] ^= change
	}
	return true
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

// scale applies a diagonal matrix.
func (s *state) scale(target int, m circuits.Matrix, met []int32) {
	sides, factors := s.column(target), [2]complex128{m[0][0], m[1][1]}
	for _, i := range met {
		s.values[i] *= factors[sides.at(int(i))]
	}
}

// move applies a gate that takes each basis state to just one other, or a swap.
func (s *state) move(gate circuits.Gate, m circuits.Matrix, met []int32) {
	target := s.column(gate.Target)
	if gate.Kind == circuits.Swap {
		partner := s.column(gate.Partner)
		for _, i := range met {
			differ := target.at(int(i)) ^ partner.at(int(i))
			target.add(int(i), differ)
			partner.add(int(i), differ)
		}
		return
	}
	factors := [2]complex128{m[1][0], m[0][1]}
	for _, i := range met {
		s.values[i] *= factors[target.at(int(i))]
		target.add(int(i), 1)
	}
}

// mix applies any gate to the pairs that differ in its target. An amplitude
// that has no partner gains one.
func (s *state) mix(gate circuits.Gate, m circuits.Matrix, met []int32, budget int64) error {
	const none = -1
	pairs := make([][2]int32, 0, len(met))
	sides, ones := s.column(gate.Target), 0
	for _, i := range met {
		ones += int(sides.at(int(i)))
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
		pairs[pair][sides.at(int(i))] = i
	}
	if err := s.reserve(2*len(pairs)-len(met), budget); err != nil {
		return err
	}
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
