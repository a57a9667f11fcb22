package chain

import (
	"slices"
	"sort"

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

// pickFrom finds qubits among sites that lie in the head's order and then in the tail's, which is the reverse.
func (l *layout) pickFrom(t trellis.Trellis, qubits []int) (p picks) {
	tail := t[len(l.sites):]
	for to, qubit := range qubits {
		var site int
		if l.inHead(qubit) {
			site = l.siteOf[qubit]
		} else {
			site = len(l.sites) + sort.Search(len(tail), func(i int) bool { return tail[i].Span.First <= qubit })
		}
		place, found := p.find(site)
		if !found {
			p.sites = slices.Insert(p.sites, place, pick{site: site})
		}
		pick, from := &p.sites[place], qubit-t[site].Span.First
		pick.mask |= 1 << from
		pick.from, pick.to = append(pick.from, from), append(pick.to, to)
	}
	if len(p.sites) == 0 {
		p.sites = []pick{{}}
	}
	return p
}

func (p picks) first() int { return p.sites[0].site }
func (p picks) last() int  { return p.sites[len(p.sites)-1].site }

func (p picks) find(site int) (int, bool) {
	return slices.BinarySearchFunc(p.sites, site, func(p pick, site int) int { return p.site - site })
}

// at returns nil for a site that has none of the qubits.
func (p picks) at(site int) *pick {
	if i, found := p.find(site); found {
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
