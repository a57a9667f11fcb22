package kernel

import "math/bits"

// Block holds amplitudes in slots, one for each lane. A slot is a vector of real parts, and then one of imaginary parts.
type Block []float64

// NewBlock returns a block in which every amplitude is 1.
func (s *Set) NewBlock(slots int) Block {
	lanes := s.Lanes()
	b := make(Block, 2*slots*lanes)
	for slot := range slots {
		for lane := range lanes {
			b[2*slot*lanes+lane] = 1
		}
	}
	return b
}

// Slots returns some of a block's slots.
func (s *Set) Slots(b Block, first, count int) Block {
	return b[s.start(first):s.start(first+count):len(b)]
}

// start returns the index in a block of a slot's first number.
func (s *Set) start(slot int) int { return 2 * slot << s.LaneQubits }

// Gather fills a block from a state. The bits of slots count its slots there, and those of lanes its lanes.
func (s *Set) Gather(b Block, state []complex128, slots, lanes int) {
	s.transfer(s.gather, b, state, slots, lanes, 1)
}

// Scatter puts a block back where it was gathered, times a factor.
func (s *Set) Scatter(b Block, state []complex128, slots, lanes int, factor complex128) {
	s.transfer(s.scatter, b, state, slots, lanes, factor)
}

func (s *Set) transfer(run transferFunc, b Block, state []complex128, slots, lanes int, factor complex128) {
	_, _ = state[slots|lanes], b[s.start(1<<bits.OnesCount(uint(slots)))-1] // assembly checks no bounds
	var apart [mostLaneQubits]int
	for qubit := range s.LaneQubits {
		apart[qubit] = lanes & -lanes
		lanes -= apart[qubit]
	}
	run(b, state, slots, apart, real(factor), imag(factor))
}

// Multiply multiplies some slots by the same ones of a table, and by a factor.
func (s *Set) Multiply(b, table Block, first, free int, factor complex128) {
	last := s.start(first+free+1) - 1
	_, _ = b[last], table[last]
	s.multiply(b[s.start(first):], table[s.start(first):], 2*free, real(factor), imag(factor))
}
