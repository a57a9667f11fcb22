package chain

import (
	"cmp"
	"math"
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// viewed is what questions have worked out about the state since it last changed.
type viewed struct {
	views []*view
	// held is their size.
	held int64
	// count is nil until it has been needed.
	count *engine.Count
}

// view is a branch as one trellis, head and tail, ready to be contracted with itself.
type view struct {
	sites, mirrors trellis.Trellis
	// right has the environment on the right of each bond, from the first to the last.
	right []*trellis.Environment
	// floor is the share of a site's probability that cannot be told from rounding noise. It is 0 unless paths can cancel.
	floor float64
	// marginals has each site's distribution, once it has been needed.
	marginals [][]outcome
}

// outcome is a value and its probability.
type outcome struct {
	value uint64
	p     float64
}

// question is one question under way.
type question struct {
	*state
	*trellis.Contractor
	views []*view
}

// ask builds the views if need be.
func (s *state) ask(allowed engine.Allowance) (question, error) {
	m := &meter.Meter{Allowed: allowed}
	q := question{state: s, Contractor: &trellis.Contractor{Meter: m}}
	if s.viewed == nil {
		for _, b := range s.branches {
			v, err := q.newView(b, s.viewQubits)
			if err != nil {
				return q, err
			}
			q.views = append(q.views, v)
		}
		s.viewed = &viewed{views: q.views, held: m.Held}
	}
	q.views, m.Held, m.Work = s.viewed.views, s.viewed.held, 0
	return q, nil
}

func (q question) newView(b branch, qubitsEach int) (*view, error) {
	tail, err := b.tail.Sites(q.Meter, qubitsEach)
	if err != nil {
		return nil, err
	}
	v := &view{sites: slices.Concat(b.head, tail)}
	if slices.ContainsFunc(v.sites, (*trellis.Site).Forks) {
		v.floor = 1e-15
	}
	for _, site := range v.sites {
		if err := q.Meter.Hold(trellis.EdgeBytes*int64(len(site.Edges)), site.Right); err != nil {
			return nil, err
		}
		v.mirrors = append(v.mirrors, site.Mirror())
	}
	v.right, err = q.rightOf(v, v, 0)
	return v, err
}

// rightOf returns the environments of two views on the right of each bond, as far back as bond first.
func (q question) rightOf(ket, bra *view, first int) ([]*trellis.Environment, error) {
	right := make([]*trellis.Environment, len(ket.sites)+1)
	right[len(ket.sites)] = trellis.Unit()
	for i := len(ket.sites) - 1; i >= first; i-- {
		e, err := q.Across(right[i+1], trellis.Crossing{Ket: ket.sites[i], Bra: bra.mirrors[i]}, trellis.Match{})
		if err == nil {
			err = q.Meter.Hold(e.Bytes(), ket.sites[i].Left())
		}
		if err != nil {
			return nil, err
		}
		right[i] = e
	}
	return right, nil
}

// rightward returns a site of two views as an environment meets it from the left.
func rightward(ket, bra *view, site int) trellis.Crossing {
	return trellis.Crossing{Ket: ket.mirrors[site], Bra: bra.sites[site]}
}

// carry moves an environment of two views rightward, from one bond to another.
func (q question) carry(left *trellis.Environment, ket, bra *view, from, to int) (_ *trellis.Environment, err error) {
	for site := from; site < to && err == nil; site++ {
		left, err = q.Across(left, rightward(ket, bra, site), trellis.Match{})
	}
	return left, err
}

// outcomesAt returns the distribution of a site's values under a mask, given the environment on its left.
func (q question) outcomesAt(v *view, site int, left *trellis.Environment, mask uint64) []outcome {
	var parts []outcome
	q.Close(left, v.right[site+1], rightward(v, v, site), func(value uint64, p float64) { parts = append(parts, outcome{value & mask, p}) })
	outcomes, total := summed(parts), 0.0
	for _, o := range outcomes {
		total += o.p
	}
	return slices.DeleteFunc(outcomes, func(o outcome) bool { return o.p <= v.floor*total })
}

// summed adds up the outcomes of each value, in place, and drops those that cancel or are negligible.
func summed(parts []outcome) []outcome {
	slices.SortStableFunc(parts, func(a, b outcome) int { return cmp.Compare(a.value, b.value) })
	sums := parts[:0]
	for i := 0; i < len(parts); {
		sum, size := outcome{value: parts[i].value}, 0.0
		for ; i < len(parts) && parts[i].value == sum.value; i++ {
			sum.p += parts[i].p
			size += math.Abs(parts[i].p)
		}
		if sum.p > 1e-14*size {
			sums = append(sums, sum)
		}
	}
	return sums
}

// marginalsOf finds the distribution of every site in one pass.
func (q question) marginalsOf(v *view) ([][]outcome, error) {
	if v.marginals != nil {
		return v.marginals, nil
	}
	marginals, left := make([][]outcome, len(v.sites)), trellis.Unit()
	for site := range v.sites {
		marginals[site] = q.outcomesAt(v, site, left, math.MaxUint64)
		var err error
		left, err = q.carry(left, v, v, site, site+1)
		if err != nil {
			return nil, err
		}
	}
	v.marginals = marginals
	return marginals, nil
}
