package chain

import (
	"errors"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/mps"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

func (s *state) Project(allowed engine.Allowance, qubits []int, keep func(value uint64) bool, scale float64) error {
	var kept []uint64
	if len(qubits) == 1 { // a measurement, which needs no look at the state
		kept = slices.DeleteFunc([]uint64{0, 1}, func(value uint64) bool { return !keep(value) })
	} else {
		err := s.Joint(allowed, qubits, func(value uint64, _ float64) {
			if keep(value) {
				kept = append(kept, value)
			}
		})
		if err != nil {
			return err
		}
	}

	c := s.begin(allowed)
	var branches []branch
	for _, b := range s.branches {
		part, possible, err := c.keeping(b, qubits, kept)
		if err != nil {
			return err
		}
		if possible {
			// A head that was left tiny would pass for noise in a sum with another, such as ψ's.
			head, length := part.head.Normalised()
			part.head, part.tail = head, part.tail.Scaled(complex(scale*length, 0))
			branches = append(branches, part)
		}
	}
	if len(branches) == 0 {
		return errors.New("nothing is left of the state")
	}
	s.tailTables = nil
	return s.commit(c, branches)
}

// keeping returns the part of a branch in which some qubits hold one of the kept values, if it has such a part.
func (c change) keeping(b branch, qubits []int, kept []uint64) (part branch, possible bool, err error) {
	onTail := slices.ContainsFunc(qubits, c.tail.Contains)
	switch {
	case len(kept) == 0 || len(kept) == 1<<len(qubits):
		return b, len(kept) > 0, nil
	case !onTail:
		b.head, err = c.filtered(b.head, qubits, kept)
		return b, err == nil && !b.head.IsZero(), err
	case len(qubits) == 1:
		var share float64
		b.tail, share = b.tail.Projected(c.Meter, circuits.Control{Qubit: qubits[0], OnZero: kept[0] == 0})
		return b, share > 0, nil
	}
	tail, err := b.tail.Sites(c.Meter, 1)
	if err != nil {
		return b, false, err
	}
	whole, err := c.filtered(slices.Concat(b.head, tail), qubits, kept)
	if err != nil || whole.IsZero() {
		return b, false, err
	}
	b.head = whole[:len(b.head)]
	b.tail, err = mps.FromSites(c.Meter, c.tail, whole[len(b.head):])
	return b, true, err
}

// filtered keeps the paths that spell one of the kept values. A path's tag is the part that it has spelt so far.
func (c change) filtered(t trellis.Trellis, qubits []int, kept []uint64) (trellis.Trellis, error) {
	picks := c.pickFrom(t, qubits)
	// hopeful has, for each site with some of the qubits, the tags after it that can still be completed.
	hopeful, spelt := map[int]map[uint64]bool{}, uint64(0)
	for _, p := range picks.sites {
		spelt |= p.read(math.MaxUint64)
		hopeful[p.site] = map[uint64]bool{}
		for _, value := range kept {
			hopeful[p.site][value&spelt] = true
		}
		if err := c.Hold(32*int64(len(hopeful[p.site])), len(hopeful[p.site])); err != nil {
			return nil, err
		}
	}
	carry := func(site int, tag, value uint64) (uint64, bool) {
		if p := picks.at(site); p != nil {
			tag |= p.read(value)
			return tag, hopeful[site][tag]
		}
		return tag, true
	}
	return t.Swept(c.Meter, trellis.Sweep{
		First: picks.first(), Last: picks.last(), Carry: carry,
		Rewrite: func(tag uint64, row []trellis.Edge) []trellis.Edge {
			return slices.DeleteFunc(row, func(e trellis.Edge) bool {
				_, isKept := carry(picks.last(), tag, e.Value)
				return !isKept
			})
		},
	})
}
