package sparse

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

func (s *state) HasShortcut(block circuits.Node, turns int64) bool {
	return block.Amplification() != nil || engine.IsShortTransform(block, turns)
}

func (s *state) ApplyBlock(allowed engine.Allowance, block engine.Block) error {
	if q := block.Node.Amplification(); q != nil {
		return s.amplify(arrange(block.Prepared.(*state), q, block.Power()), block.Controls, allowed.Bytes)
	}
	return s.fourier(block.Node.Fourier(), block.Controls, block.Node.Inverted(), allowed.Bytes)
}

// fourier replaces each line of amplitudes that differ only in the span by its
// transform, which in general has no zeros.
func (s *state) fourier(span circuits.Span, controls []circuits.Control, inverse bool, budget int64) error {
	met := s.meeting(controls, nil)
	byLine := s.groupsBy(s.maskWithout(span.Qubits()), len(met))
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
	t := engine.NewTransform(span.Size, inverse)
	for _, line := range lines {
		clear(t.Line)
		for _, i := range line {
			t.Line[s.key(int(i)).Field(span)] = s.values[i]
		}
		t.Apply()
		for x, value := range t.Line {
			if x < len(line) { // the line's old places are used first
				s.values[line[x]] = value
				engine.Put(s.key(int(line[x])), span, uint64(x))
			} else if engine.Probability(value) >= vanished {
				engine.Put(s.add(s.key(int(line[0])), value), span, uint64(x))
			}
		}
	}
	s.prune()
	return nil
}
