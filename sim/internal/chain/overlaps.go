package chain

import (
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// mostMarkedQubits bounds what an oracle may look at, since each value of it takes a pass over the last site.
const mostMarkedQubits = 8

// Overlaps contracts each branch's head with ψ's once, and then reads each slice from the tail alone.
func (s *state) Overlaps(allowed engine.Allowance, of engine.Slices) ([][2]complex128, error) {
	psi, marked := of.Prepared.(*state), of.Q.Marked
	if !s.hasHead() || !s.turnsHead(of.Q) || !slices.Equal(psi.sites, s.sites) || marked.Size > mostMarkedQubits {
		return nil, engine.ErrDeclined
	}
	q, err := s.ask(allowed)
	if err != nil {
		return nil, err
	}
	overlaps := make([][2]complex128, len(of.Values))
	for number, b := range s.branches {
		var ends [][2]complex128
		for i := range overlaps {
			basis := of.Basis(i)
			if !basis.Meets(b.known) {
				continue
			}
			if ends == nil {
				ends, err = q.endOverlaps(q.views[number], b.head.Ends(), psi, of)
			}
			if err != nil {
				return nil, err
			}
			for end, amplitude := range b.tail.Amplitudes(q.Meter, basis.Slice(s.tail)) {
				overlaps[i][engine.Unmarked] += amplitude * ends[end][engine.Unmarked]
				overlaps[i][engine.Marked] += amplitude * ends[end][engine.Marked]
			}
		}
	}
	return overlaps, nil
}

// endOverlaps returns ψ's overlap, over each side, with what leads to each end of a view's head.
func (q question) endOverlaps(ket *view, count int, psi *state, of engine.Slices) ([][2]complex128, error) {
	ends := make([][2]complex128, count)
	heads, coefficients := psi.headsGiven(q.Meter, of.Rest.Field(of.Q.Reads), 0)
	for _, head := range heads {
		bra := &view{sites: head.Trellis}
		left, err := q.carry(trellis.Unit(), ket, bra, 0, q.lastSite())
		if err != nil {
			return nil, err
		}
		for value := range uint64(1) << of.Q.Marked.Size {
			side := engine.Unmarked
			if of.Q.Marked.Marks(value) {
				side = engine.Marked
			}
			both, err := q.Across(left, rightward(ket, bra, q.lastSite()), q.holding(of.Q.Marked.Span, value))
			if err != nil {
				return nil, err
			}
			both.Each(func(end, psiEnd int32, overlap complex128) {
				ends[end][side] += overlap * cmplx.Conj(coefficients.Entries[head.FirstEnd+int(psiEnd)])
			})
		}
	}
	return ends, nil
}

// holding pairs the edges of the head's last site in which a span holds a value.
func (l *layout) holding(span circuits.Span, value uint64) trellis.Match {
	shift := span.First - l.sites[l.lastSite()].First
	return trellis.Match{Mask: (1<<span.Size - 1) << shift, Ket: value << shift, Bra: value << shift}
}
