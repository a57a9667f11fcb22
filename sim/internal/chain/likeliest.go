package chain

import (
	"math"
	"math/bits"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Top bounds a node in two ways. A ceiling is exact where each basis state has one
// path. Where paths cancel it is loose, and the probability of the values so far does better.
func (s *state) Top(allowed engine.Allowance, page engine.Page, where []circuits.Control) (engine.Leaders[engine.Amplitude], error) {
	var top engine.Leaders[engine.Amplitude]
	q, err := s.ask(allowed)
	if err != nil || page.Size == 0 {
		return top, err
	}
	search := q.amplitudeSearch(where)
	found, unproved, err := search.run(page.Size, search.cursor(page, 0))
	for _, n := range found {
		value := engine.Times(n.states[0].Amplitude, n.scale)
		top.Entries = append(top.Entries, engine.Amplitude{Basis: search.valueOf(n.key, 0), Value: value})
	}
	allTooSmall := len(found) == 0 && page.After == nil && len(where) == 0
	top.Unproved = unproved || allTooSmall
	return top, err
}

func (s *search) cursor(page engine.Page, first int) *node {
	if page.After == nil {
		return nil
	}
	return &node{key: s.keyOf(page.After.Value, first), bound: math.Sqrt(page.After.P)}
}

func (q question) amplitudeSearch(where []circuits.Control) *search {
	var spans []circuits.Span
	var tests []trellis.Test
	for _, site := range q.views[0].sites {
		var test trellis.Test
		for _, control := range where {
			if site.Span.Contains(control.Qubit) {
				test = test.With(control, site.Span)
			}
		}
		spans, tests = append(spans, site.Span), append(tests, test)
	}

	s := newSearch(q.Meter, spans)
	ceilings := map[*view][][]float64{}
	for _, v := range q.views {
		ceilings[v] = v.ceilingsWhere(tests)
		start := []trellis.Edge{{Amplitude: 1}}
		s.frontier.push(&node{key: s.emptyKey(), view: v, states: start, scale: 1, bound: ceilings[v][0][0]})
	}
	s.tighten = func(n *node) {
		length := q.Length(n.states, n.view.right[n.depth]) + 1e-7 // what cancels leaves this much doubt
		n.bound, n.loose = min(n.bound, n.scale*length), false
	}
	s.expand = func(parent *node) (children []*node, err error) {
		row := parent.view.sites[parent.depth].Follow(q.Meter, nil, parent.states)
		q.Meter.Held += trellis.EdgeBytes * int64(cap(row))
		next := ceilings[parent.view][parent.depth+1]
		for states := range trellis.ByValue(row) {
			ceiling := ceilingOf(states, next)
			if ceiling == 0 || !tests[parent.depth].Meets(states[0].Value) {
				continue
			}
			child := s.child(parent, states[0].Value)
			child.states, child.scale = states, parent.scale*trellis.Normalise(states)
			child.bound = parent.scale * ceiling
			if child.depth < len(spans) {
				child.bound, child.loose = min(child.bound, parent.bound), true
			}
			children = append(children, child)
		}
		return children, nil
	}
	return s
}

func ceilingOf(states []trellis.Edge, ceilings []float64) (ceiling float64) {
	for _, e := range states {
		ceiling += math.Sqrt(engine.Probability(e.Amplitude)) * ceilings[e.Next]
	}
	return ceiling
}

// ceilingsWhere bounds the size of any amplitude from each state of each bond to the end, among those that meet each site's test.
func (v *view) ceilingsWhere(tests []trellis.Test) [][]float64 {
	ceilings := make([][]float64, len(v.sites)+1)
	ceilings[len(v.sites)] = []float64{1}
	for i, site := range slices.Backward(v.sites) {
		ceilings[i] = make([]float64, site.Left())
		for state := range ceilings[i] {
			for edges := range trellis.ByValue(site.Row(int32(state))) {
				if tests[i].Meets(edges[0].Value) {
					ceilings[i][state] = max(ceilings[i][state], ceilingOf(edges, ceilings[i+1]))
				}
			}
		}
	}
	return ceilings
}

// mostTableWork bounds the values of a span times the square of the widest bond, where they are all to be listed.
const mostTableWork = 1 << 20

func (s *state) Likeliest(
	allowed engine.Allowance, page engine.Page, span circuits.Span,
) (values engine.Leaders[engine.Weight], possible engine.Count, err error) {
	q, err := s.ask(allowed)
	if err != nil {
		return values, possible, err
	}
	if span.Size == s.Qubits() && span.Size > mostTabled {
		return s.likeliestOfAll(allowed, page)
	}
	qubits := span.Qubits()
	picks := s.pickFrom(q.views[0].sites, qubits)
	width := 1.0
	for _, site := range q.views[0].sites[picks.first() : picks.last()+1] {
		width = max(width, float64(site.Left()), float64(site.Right))
	}
	isCheapTable := span.Size <= mostTabled && math.Ldexp(width*width, span.Size) <= mostTableWork
	isScenarioRegister := s.hasHead() && span.Size <= mostKept
	switch {
	case len(picks.sites) == 1:
		return engine.LikeliestOf(page, func(visit func(uint64, float64)) error { return s.sparseJoint(allowed, qubits, visit) })
	case isCheapTable, isScenarioRegister:
		return engine.LikeliestOf(page, func(visit func(uint64, float64)) error {
			table, err := s.Table(allowed, qubits)
			engine.VisitTable(table, 0, visit)
			return err
		})
	}
	return q.searchValues(page, span, picks)
}

func (s *state) likeliestOfAll(allowed engine.Allowance, page engine.Page) (engine.Leaders[engine.Weight], engine.Count, error) {
	var values engine.Leaders[engine.Weight]
	top, err := s.Top(allowed, page, nil)
	if err != nil {
		return values, engine.Count{}, err
	}
	for _, a := range top.Entries {
		values.Entries = append(values.Entries, engine.Weight{Value: a.Basis, P: a.P()})
	}
	values.Unproved = top.Unproved
	possible, err := s.NonZero(allowed)
	return values, possible, err
}

// searchValues bounds a node by the probability of its values so far.
func (q question) searchValues(
	page engine.Page, span circuits.Span, picks picks,
) (values engine.Leaders[engine.Weight], possible engine.Count, err error) {
	v := q.views[0]
	if len(q.views) > 1 {
		whole, err := change{q.layout, q.Meter}.stack(q.branches)
		if err == nil {
			v, err = q.newView(whole, q.viewQubits)
		}
		if err != nil {
			return values, possible, err
		}
	}
	left, err := q.carry(trellis.Unit(), v, v, 0, picks.first())
	if err != nil {
		return values, possible, err
	}
	q.Meter.Work = 0

	var spans []circuits.Span
	bound := 1.0
	for _, p := range picks.sites {
		first := v.sites[p.site].Span.First + bits.TrailingZeros64(p.mask)
		spans = append(spans, circuits.Span{First: first, Size: bits.OnesCount64(p.mask)})
		bound *= float64(len(p.valuesIn(v.sites[p.site])))
	}
	s := newSearch(q.Meter, spans)
	s.frontier.push(&node{key: s.emptyKey(), bound: 1, left: left})
	s.expand = func(parent *node) (children []*node, err error) {
		p, left := &picks.sites[parent.depth], parent.left
		if parent.depth > 0 {
			last := &picks.sites[parent.depth-1]
			value := parent.key.Field(s.places[parent.depth-1]) << bits.TrailingZeros64(last.mask)
			left, err = q.Across(left, rightward(v, v, last.site), trellis.Match{Mask: last.mask, Ket: value, Bra: value})
			if err == nil {
				left, err = q.carry(left, v, v, last.site+1, p.site)
			}
			if err != nil {
				return nil, err
			}
			q.Meter.Held += left.Bytes()
		}
		for _, o := range q.outcomesAt(v, p.site, left, p.mask) {
			child := s.child(parent, o.value>>bits.TrailingZeros64(p.mask))
			child.bound, child.left = math.Sqrt(o.p), left
			children = append(children, child)
		}
		return children, nil
	}

	// A few more than were asked for may be all there are, and then they are counted.
	found, unproved, err := s.run(max(page.Size, 32)+1, s.cursor(page, span.First))
	for _, n := range found[:min(len(found), page.Size)] {
		values.Entries = append(values.Entries, engine.Weight{Value: s.valueOf(n.key, span.First), P: n.bound * n.bound})
	}
	allTooSmall := len(found) == 0 && page.After == nil
	if len(s.frontier) == 0 && page.After == nil && !unproved && !allTooSmall {
		return values, engine.Count{N: len(found)}, err
	}
	values.Unproved = unproved || allTooSmall
	return values, atMost(bound), err
}
