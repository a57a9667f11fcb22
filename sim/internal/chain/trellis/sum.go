package trellis

import (
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Summand is a trellis in a sum. Its ends are numbered from FirstEnd on.
type Summand struct {
	Trellis
	Factor   complex128
	FirstEnd int
}

// Sum lays trellises on the same sites side by side, so that they share only their start and perhaps their ends.
func Sum(m *meter.Meter, summands []Summand) (Trellis, error) {
	sum := make(Trellis, len(summands[0].Trellis))
	for i := range sum {
		site := NewSite(summands[0].Trellis[i].Span, 0)
		for _, summand := range summands {
			part, shift, factor := summand.Trellis[i], site.Right, complex128(1)
			if i == 0 {
				factor = summand.Factor
			}
			if i == len(sum)-1 {
				shift = summand.FirstEnd
			}
			for state := range int32(part.Left()) {
				for _, e := range part.Row(state) {
					site.Edges = append(site.Edges, Edge{e.Value, e.Next + int32(shift), e.Amplitude * factor})
				}
				if i > 0 {
					site.closeRow()
				}
			}
			site.Right = max(site.Right, shift+part.Right)
		}
		if i == 0 {
			slices.SortFunc(site.Edges, compareEdges)
			site.closeRow()
		}
		if len(sum) == 1 { // edges to the same end may then be alike
			site.Edges = Tidy(m, site.Edges)
			site.starts[1] = int32(len(site.Edges))
		}
		if err := m.Hold(site.Bytes(), site.Left()); err != nil {
			return nil, err
		}
		sum[i] = site
	}
	return sum, nil
}

// Determinised returns the same state with one path for each string of values, up to the last site. Each of its
// states stands for a combination of the old ones. It gives up, and returns nil, past a number of edges.
func (t Trellis) Determinised(m *meter.Meter, mostEdges int) (Trellis, error) {
	result := make(Trellis, len(t))
	combinations := New([]circuits.Span{{}})[0]
	var row []Edge
	for i, old := range t {
		site, next := NewSite(old.Span, old.Right), newCatalogue(old, old.Right)
		for state := range int32(combinations.Left()) {
			row = old.Follow(m, row, combinations.Row(state))
			if i == len(t)-1 {
				site.Edges = append(site.Edges, row...)
			} else {
				site.Edges = next.addEach(m, site.Edges, row)
			}
			if err := site.EndRow(m); err != nil {
				return nil, err
			}
			if len(site.Edges)+len(next.rows.Edges) > mostEdges {
				return nil, nil
			}
		}
		if i < len(t)-1 {
			site.Right = next.rows.Left()
		}
		result[i], combinations = site, next.rows
		mostEdges -= len(site.Edges)
	}
	return result, nil
}

// addEach appends to edges one for each value of a row. It leads to the combination of states that the value does.
func (c *catalogue) addEach(m *meter.Meter, edges, row []Edge) []Edge {
	for group := range ByValue(row) {
		value := group[0].Value
		for i := range group {
			group[i].Value = 0
		}
		number, factor := c.add(m, group)
		edges = append(edges, Edge{value, number, factor})
	}
	return edges
}

// Reach returns the length of the vector of paths that lead to each state before
// the last site. The trellis must be determinised, which makes those vectors orthogonal.
func (t Trellis) Reach() []float64 {
	reach := []float64{1}
	for _, site := range t[:len(t)-1] {
		next := make([]float64, site.Right)
		for state, p := range reach {
			for _, e := range site.Row(int32(state)) {
				next[e.Next] += p * engine.Probability(e.Amplitude)
			}
		}
		reach = next
	}
	for state, p := range reach {
		reach[state] = math.Sqrt(p)
	}
	return reach
}
