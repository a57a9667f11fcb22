package sparse

import (
	"math/bits"

	"github.com/Qtui/qtui/sim/internal/engine"
)

// maxGroups keeps the indexes of a sparse state within an int32.
const maxGroups = 1 << 30

// groups is a hash table that numbers a sparse state's amplitudes, in order of
// first appearance, by the part of their keys under a mask. It stores indexes
// and no keys, which a Go map cannot do for keys of any width.
type groups struct {
	state *state
	mask  engine.Bits
	slots []int32 // a group's number plus 1, or 0 where empty
	// first has the index of each group's first amplitude.
	first []int32
}

// groupsBy returns an empty table with room for some number of groups.
func (s *state) groupsBy(mask engine.Bits, most int) *groups {
	return &groups{state: s, mask: mask, slots: make([]int32, 1<<bits.Len(uint(most+most/2))), first: make([]int32, 0, most)}
}

func (s *state) maskOf(qubits []int) engine.Bits {
	mask := make(engine.Bits, s.words)
	engine.Flip(mask, qubits...)
	return mask
}

func (s *state) maskWithout(qubits []int) engine.Bits {
	mask := s.maskOf(qubits)
	for i := range mask {
		mask[i] = ^mask[i]
	}
	return mask
}

// slot returns the slot of a key's group, which is empty if there is none yet.
func (g *groups) slot(key engine.Bits) *int32 {
	var hash uint64
	for i, mask := range g.mask {
		high, low := bits.Mul64(hash^key[i]&mask, 0x9e3779b97f4a7c15)
		hash = high ^ low
	}
	hash *= 0xd6e8feb86659fd93
	for at := int(hash >> 32); ; at++ {
		slot := &g.slots[at&(len(g.slots)-1)]
		if *slot == 0 || g.same(key, g.state.key(int(g.first[*slot-1]))) {
			return slot
		}
	}
}

func (g *groups) same(a, b engine.Bits) bool {
	for i, mask := range g.mask {
		if (a[i]^b[i])&mask != 0 {
			return false
		}
	}
	return true
}

// add returns the group of an amplitude, and starts one if need be.
func (g *groups) add(index int) int {
	slot := g.slot(g.state.key(index))
	if *slot == 0 {
		g.first = append(g.first, int32(index))
		*slot = int32(len(g.first))
	}
	return int(*slot) - 1
}

// find returns the index of the amplitude with a key, or −1.
func (s *state) find(key engine.Bits) int {
	if s.known.byKey == nil {
		s.known.byKey = s.groupsBy(s.maskWithout(nil), s.size())
		for i := range s.values {
			s.known.byKey.add(i)
		}
	}
	return int(*s.known.byKey.slot(key)) - 1
}
