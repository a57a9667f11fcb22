package mps

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
)

// Sites returns the state as a trellis's sites, of some qubits each. The first has what is left over.
func (s State) Sites(m *meter.Meter, qubitsEach int) (trellis.Trellis, error) {
	var sites trellis.Trellis
	for first := 0; first < len(s.tensors); {
		count := (len(s.tensors)-first-1)%qubitsEach + 1
		site, err := s.joined(m, first, count)
		if err != nil {
			return nil, err
		}
		sites = append(sites, site)
		first += count
	}
	return sites, nil
}

// joined multiplies some neighbouring tensors into one site.
func (s State) joined(m *meter.Meter, first, count int) (*trellis.Site, error) {
	product := s.tensors[first].byRight() // a row for each left state and value
	for _, t := range s.tensors[first+1 : first+count] {
		if err := m.Fits(16*2*int64(product.Rows*t.right), t.right); err != nil {
			return nil, err
		}
		product = product.Times(m, t.byLeft())
		product.Rows, product.Columns = 2*product.Rows, t.right
	}
	span := circuits.Span{First: max(s.span.End()-first-count, s.span.First), Size: min(count, s.span.Size)}
	site := trellis.NewSite(span, product.Columns)
	for row := range product.Rows {
		value := uint64(row) % (1 << count)
		for next, amplitude := range product.Row(row) {
			if amplitude != 0 {
				site.Edges = append(site.Edges, trellis.Edge{Value: value, Next: int32(next), Amplitude: amplitude})
			}
		}
		if value == 1<<count-1 {
			if err := site.EndRow(m); err != nil {
				return nil, err
			}
		}
	}
	return site, nil
}

// FromSites returns the state that has one qubit in each of some sites.
func FromSites(m *meter.Meter, span circuits.Span, sites trellis.Trellis) (State, error) {
	s := State{span: span}
	for _, site := range sites {
		if err := m.Hold(copies*16*2*int64(site.Left()*site.Right), site.Right); err != nil {
			return s, err
		}
		t := &tensor{site.Left(), site.Right, make([]complex128, 2*site.Left()*site.Right)}
		for state := range t.left {
			for _, e := range site.Row(int32(state)) {
				t.byRight().Row(2*state + int(e.Value))[e.Next] = e.Amplitude
			}
		}
		s.tensors = append(s.tensors, t)
	}
	return s.Compressed(m), nil
}
