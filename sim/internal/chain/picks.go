package chain

import (
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/trellis"
)

// picks says where a list of qubits lies among the sites of a trellis.
type picks struct {
	// sites is in the trellis's order. Without any qubits, it has the first site.
	sites []pick
}

// pick is the qubits of the list that lie in one site.
type pick struct {
	site int
	mask uint64
	// Bit from[i] of the site's value is bit to[i] of the list's.
	from, to []int
}

func pickFrom(t trellis.Trellis, qubits []int) (p picks) {
	for site, s := range t {
		found := pick{site: site}
		for to, qubit := range qubits {
			if s.Span.Contains(qubit) {
				found.mask |= 1 << (qubit - s.Span.First)
				found.from, found.to = append(found.from, qubit-s.Span.First), append(found.to, to)
			}
		}
		if found.mask != 0 {
			p.sites = append(p.sites, found)
		}
	}
	if len(p.sites) == 0 {
		p.sites = []pick{{}}
	}
	return p
}

func (p picks) first() int { return p.sites[0].site }
func (p picks) last() int  { return p.sites[len(p.sites)-1].site }

// at returns nil for a site that has none of the qubits.
func (p picks) at(site int) *pick {
	if i, found := slices.BinarySearchFunc(p.sites, site, func(p pick, site int) int { return p.site - site }); found {
		return &p.sites[i]
	}
	return nil
}

// read returns the bits that a site's value gives to a list of at most 64 qubits.
func (p *pick) read(value uint64) (bits uint64) {
	for i, from := range p.from {
		bits |= (value >> from & 1) << p.to[i]
	}
	return bits
}

// valuesIn returns what the qubits hold on the edges of a site, under the mask.
func (p *pick) valuesIn(s *trellis.Site) []uint64 {
	values := make([]uint64, len(s.Edges))
	for i, e := range s.Edges {
		values[i] = e.Value & p.mask
	}
	slices.Sort(values)
	return slices.Compact(values)
}
