package chain

import (
	"math"

	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

func (s *state) MostReduced() int { return engine.MostReducedQubits }

// Reduce sums over every pair of branches that can agree on all the other qubits.
func (s *state) Reduce(allowed engine.Allowance, other engine.Engine, qubits []int) ([]complex128, error) {
	q, err := s.ask(allowed)
	if err != nil {
		return nil, err
	}
	bras, err := other.(*state).ask(allowed)
	if err != nil {
		return nil, err
	}
	size := 1 << len(qubits)
	r := reduction{question: q, picks: s.pickFrom(q.views[0].sites, qubits), size: size, matrix: make([]complex128, size*size)}
	for i, ket := range q.views {
		for j, bra := range bras.views {
			if s.branches[i].contradicts(bras.branches[j], qubits) {
				continue
			}
			if err := r.addPair(ket, bra); err != nil {
				return nil, err
			}
		}
	}
	return r.matrix, nil
}

// reduction goes depth first through the pairs of values that some qubits have in two views.
type reduction struct {
	question
	picks  picks
	size   int
	matrix []complex128

	ket, bra *view
	// right is their environment beyond the last pick.
	right *trellis.Environment
}

func (r *reduction) addPair(ket, bra *view) (err error) {
	right, held := ket.right, r.Meter.Held
	if bra != ket {
		right, err = r.rightOf(ket, bra, r.picks.last()+1)
	}
	if err != nil {
		return err
	}
	r.ket, r.bra, r.right, r.Meter.Held = ket, bra, right[r.picks.last()+1], held
	return r.from(0, 0, trellis.Unit(), 0, 0)
}

// from goes on with one of the picks, given the environment at a bond before it and the row and column so far.
func (r *reduction) from(pick, bond int, left *trellis.Environment, row, column uint64) error {
	p := &r.picks.sites[pick]
	left, err := r.carry(left, r.ket, r.bra, bond, p.site)
	if err != nil || left.IsEmpty() {
		return err
	}
	crossing := rightward(r.ket, r.bra, p.site)
	if p.site == r.picks.last() {
		r.CloseOpen(left, r.right, crossing, p.mask, func(ket, bra uint64, part complex128) {
			r.matrix[int(row|p.read(ket))*r.size+int(column|p.read(bra))] += part
		})
		return nil
	}
	braValues := p.valuesIn(crossing.Bra)
	for _, ket := range p.valuesIn(crossing.Ket) {
		for _, bra := range braValues {
			next, err := r.Across(left, crossing, trellis.Match{Mask: p.mask, Ket: ket, Bra: bra})
			if err == nil && !next.IsEmpty() {
				err = r.from(pick+1, p.site+1, next, row|p.read(ket), column|p.read(bra))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// mostCutWidth bounds the bonds whose entanglement is worked out, which takes the cube of the width.
const mostCutWidth = 320

// Cuts takes the tail a qubit at a time, and all the branches together.
func (s *state) Cuts(allowed engine.Allowance) ([]engine.Cut, error) {
	q := question{state: s, Contractor: &trellis.Contractor{Meter: &meter.Meter{Allowed: allowed}}}
	whole, err := change{s.layout, q.Meter}.stack(s.branches)
	if err != nil {
		return nil, err
	}
	v, err := q.newView(whole, 1)
	if err != nil {
		return nil, err
	}
	var cuts []engine.Cut
	left := trellis.Unit()
	for i, site := range v.sites {
		left, err = q.carry(left, v, v, i, i+1)
		if err != nil {
			return nil, err
		}
		cut := engine.Cut{After: site.Span, Width: site.Right, Edges: len(site.Edges), Entropy: math.NaN()}
		if site.Right <= mostCutWidth || left.Bytes()+v.right[i+1].Bytes() < 1<<20 {
			cut.Entropy = max(-math.Log2(q.Purity(left, v.right[i+1])), 0)
		}
		if site.Span.Size > 0 {
			cuts = append(cuts, cut)
		}
	}
	return cuts, nil
}
