package trellis

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// alike is the squared distance within which two rows of length 1 count as one.
	alike = 1e-24
	// Rows are looked up by a number that moves by less than keySlack between two that are alike.
	keySlack, cellsPerUnit = 1e-10, 1 << 28
	// A row whose length is within lengthSlack of 1 is not worth scaling.
	lengthSlack = 1e-6
)

// catalogue numbers rows, and gives one number to those that are multiples of each other. It keeps them with a length of 1.
type catalogue struct {
	rows *Site
	// scaled is set once a new row has had to be given that length.
	scaled bool
	// latest has, for each cell of keys, 1 plus its last row. earlier links each row to the one before it there.
	latest  map[int64]int32
	earlier []int32
}

func newCatalogue(like *Site, expected int) *catalogue {
	return &catalogue{rows: NewSite(like.Span, like.Right), latest: make(map[int64]int32, expected)}
}

// key returns the size of a row's overlap with a fixed, patternless vector, which no multiple changes.
func key(row []Edge) float64 {
	var overlap complex128
	for _, e := range row {
		hash := (e.Value*0x9e3779b97f4a7c15 + uint64(e.Next) + 1) * 0xd6e8feb86659fd93
		hash = (hash ^ hash>>32) * 0xd6e8feb86659fd93
		overlap += e.Amplitude * complex(float64(int32(hash>>32)), float64(int32(hash>>8)))
	}
	return math.Sqrt(engine.Probability(overlap)/weight(row)) / (1 << 31)
}

// add returns the number of a row that is not empty, and what the catalogue's row must be multiplied by to give it.
func (c *catalogue) add(m *meter.Meter, row []Edge) (number int32, factor complex128) {
	k := key(row)
	m.Work += 50 + 10*float64(len(row))
	for cell := int64((k - keySlack) * cellsPerUnit); cell <= int64((k+keySlack)*cellsPerUnit); cell++ {
		for link := c.latest[cell]; link > 0; link = c.earlier[link-1] {
			if factor, gap := multiple(c.rows.Row(link-1), row); gap <= alike {
				m.Discarded += gap
				return link - 1, factor
			}
		}
	}
	cell := int64(k * cellsPerUnit)
	c.earlier = append(c.earlier, c.latest[cell])
	c.latest[cell] = int32(len(c.earlier))
	c.rows.Edges = append(c.rows.Edges, row...)
	c.rows.closeRow()
	number = int32(c.rows.Left() - 1)
	if math.Abs(math.Sqrt(weight(row))-1) <= lengthSlack {
		return number, 1
	}
	c.scaled = true
	return number, complex(Normalise(c.rows.Row(number)), 0)
}

// multiple returns the multiple of one row that is nearest to another, and the share of the other's probability that it misses.
func multiple(of, row []Edge) (factor complex128, gap float64) {
	for a, b := range aligned(of, row) {
		factor += cmplx.Conj(a) * b
	}
	factor = engine.Times(factor, 1/weight(of))
	for a, b := range aligned(of, row) {
		gap += engine.Probability(b - factor*a)
	}
	return factor, gap / weight(row)
}

// aligned yields the amplitudes of two rows side by side, with 0 for an edge that one lacks.
func aligned(a, b []Edge) iter.Seq2[complex128, complex128] {
	return func(yield func(complex128, complex128) bool) {
		for len(a) > 0 || len(b) > 0 {
			order := len(b) - len(a)
			if len(a) > 0 && len(b) > 0 {
				order = compareEdges(a[0], b[0])
			}
			var x, y complex128
			if order <= 0 {
				x, a = a[0].Amplitude, a[1:]
			}
			if order >= 0 {
				y, b = b[0].Amplitude, b[1:]
			}
			if !yield(x, y) {
				return
			}
		}
	}
}

// merge joins the states whose rows are multiples of each other, and removes those that have none. It works
// in place, leftward from site last: as far as site first, and beyond that while it changes anything.
//
// It also moves each row's length onto the edges that lead to it. Only then is
// an edge's size its share of the state, by which [Tidy] tells what is noise.
func (t Trellis) merge(m *meter.Meter, first, last int) error {
	for i := last; i > 0; i-- {
		distinct := newCatalogue(t[i], t[i].Left())
		// becomes has, for each state, an edge to what stands for it now.
		becomes := make([]Edge, t[i].Left())
		for state := range becomes {
			if row := t[i].Row(int32(state)); len(row) > 0 {
				becomes[state].Next, becomes[state].Amplitude = distinct.add(m, row)
			}
		}
		if distinct.rows.Left() == t[i].Left() && !distinct.scaled {
			if i <= first {
				break
			}
			continue
		}
		before, err := t[i-1].redirected(m, becomes, distinct.rows.Left())
		if err != nil {
			return err
		}
		m.Held -= 2 * EdgeBytes * int64(len(t[i-1].Edges))
		t[i-1], t[i] = before, distinct.rows
	}
	return nil
}

// redirected returns the site with each state on its right replaced as becomes says.
func (s *Site) redirected(m *meter.Meter, becomes []Edge, right int) (*Site, error) {
	changed := NewSite(s.Span, right)
	changed.Edges = make([]Edge, 0, len(s.Edges))
	for state := range int32(s.Left()) {
		for _, e := range s.Row(state) {
			to := becomes[e.Next]
			changed.Edges = append(changed.Edges, Edge{e.Value, to.Next, e.Amplitude * to.Amplitude})
		}
		if err := changed.EndRow(m); err != nil {
			return nil, err
		}
	}
	return changed, nil
}

// Merged returns the trellis with all the states joined that have the same future.
func (t Trellis) Merged(m *meter.Meter) (Trellis, error) {
	merged := slices.Clone(t)
	return merged, merged.merge(m, 0, len(t)-1)
}
