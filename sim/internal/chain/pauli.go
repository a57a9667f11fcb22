package chain

import (
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// PauliMean sums over every pair of branches that the product can join.
func (s *state) PauliMean(allowed engine.Allowance, product engine.Pauli) (float64, error) {
	q, err := s.ask(allowed)
	if err != nil {
		return 0, err
	}
	sites := q.views[0].sites
	matches := make([]trellis.Match, len(sites))
	for _, p := range s.pickFrom(sites, product.Flips).sites {
		matches[p.site].Flips = p.mask
	}
	for _, p := range s.pickFrom(sites, product.Signs).sites {
		matches[p.site].Signs = p.mask
	}
	var total complex128
	for i, ket := range q.views {
		for j, bra := range q.views {
			if !s.branches[i].canFlipInto(s.branches[j], product.Flips) {
				continue
			}
			overlap, err := q.overlapThrough(ket, bra, matches)
			if err != nil {
				return 0, err
			}
			total += overlap
		}
	}
	return product.Mean(total), nil
}

// canFlipInto reports whether, with some qubits flipped, a branch agrees with another on all that both know.
func (b branch) canFlipInto(other branch, flips []int) bool {
	for _, known := range b.known {
		if slices.Contains(flips, known.Qubit) {
			known = opposite(known)
		}
		if slices.Contains(other.known, opposite(known)) {
			return false
		}
	}
	return true
}

// overlapThrough contracts two views from end to end, with one match for each site.
func (q question) overlapThrough(ket, bra *view, matches []trellis.Match) (overlap complex128, err error) {
	left := trellis.Unit()
	for site, match := range matches {
		left, err = q.Across(left, rightward(ket, bra, site), match)
		if err != nil || left.IsEmpty() {
			return 0, err
		}
	}
	left.Each(func(_, _ int32, value complex128) { overlap += value })
	return overlap, nil
}
