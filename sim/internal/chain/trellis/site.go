// Package trellis is a matrix-product state with sparse tensors.
//
// A trellis is a row of sites, each a few adjacent qubits, with a bond between each two. An edge
// leads from a state of the bond on its left to one on its right, and carries a value of the site's
// qubits and an amplitude. A basis state's amplitude is the sum, over the paths that spell it, of the
// product along the path. The first bond has one state, and the states of the last are the ends.
//
// Sites are never changed once built, so that trellises can share them.
package trellis

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// noise is the share of a row's probability under which an edge is dropped.
	// Undoing a gate leaves about 1e-32, and keeping that would fill the bonds.
	noise = 1e-26
	// EdgeBytes is the size of an edge.
	EdgeBytes = 32
)

// Edge leads from the state whose row it is in to a state of the next bond.
type Edge struct {
	Value     uint64
	Next      int32
	Amplitude complex128
}

func compareEdges(a, b Edge) int {
	if a.Value != b.Value {
		return cmp.Compare(a.Value, b.Value)
	}
	return int(a.Next - b.Next)
}

// Site has a row of edges for each state on its left, in order of value and then of next state.
type Site struct {
	Span  circuits.Span
	Edges []Edge
	// Right is the number of states on its right.
	Right  int
	starts []int32
}

// NewSite returns a site with no rows. Each is built by appending to Edges, and then [Site.EndRow].
func NewSite(span circuits.Span, right int) *Site {
	return &Site{Span: span, Right: right, starts: []int32{0}}
}

// Left returns the number of states on the site's left.
func (s *Site) Left() int { return len(s.starts) - 1 }

// Row returns the edges that leave a state.
func (s *Site) Row(state int32) []Edge { return s.Edges[s.starts[state]:s.starts[state+1]] }

// Forks reports whether some state has two edges with the same value.
func (s *Site) Forks() bool {
	for state := range int32(s.Left()) {
		for edges := range ByValue(s.Row(state)) {
			if len(edges) > 1 {
				return true
			}
		}
	}
	return false
}

// Bytes returns the site's size.
func (s *Site) Bytes() int64 { return EdgeBytes*int64(cap(s.Edges)) + 4*int64(cap(s.starts)) }

// EndRow makes a row of the edges that were appended since the last.
func (s *Site) EndRow(m *meter.Meter) error {
	start := int(s.starts[s.Left()])
	row := Tidy(m, s.Edges[start:])
	s.Edges = s.Edges[:start+len(row)]
	s.closeRow()
	if s.Left()%256 != 1 && len(row) < 256 {
		m.Held += 2 * EdgeBytes * int64(len(row))
		return nil
	}
	return m.Hold(2*EdgeBytes*int64(len(row)), s.Left()) // twice, since the list of edges grows by copying
}

func (s *Site) closeRow() { s.starts = append(s.starts, int32(len(s.Edges))) }

// Tidy sorts a row in place, adds up edges that differ only in amplitude, and drops what is only noise.
func Tidy(m *meter.Meter, row []Edge) []Edge {
	total := weight(row)
	m.Work += 20 * float64(len(row))
	if !slices.IsSortedFunc(row, compareEdges) {
		slices.SortFunc(row, compareEdges)
	}
	kept := row[:0]
	for i := 0; i < len(row); {
		sum := row[i]
		for i++; i < len(row) && compareEdges(row[i], sum) == 0; i++ {
			sum.Amplitude += row[i].Amplitude
		}
		if p := engine.Probability(sum.Amplitude); p > noise*total {
			kept = append(kept, sum)
		} else if p > 0 {
			m.Discarded += p / total
		}
	}
	return kept
}

func weight(row []Edge) (total float64) {
	for _, e := range row {
		total += engine.Probability(e.Amplitude)
	}
	return total
}

// Normalise gives some edges the length 1, and returns the length that they had.
func Normalise(edges []Edge) float64 {
	length := math.Sqrt(weight(edges))
	for i, e := range edges {
		edges[i].Amplitude = engine.Times(e.Amplitude, 1/length)
	}
	return length
}

// ByValue yields the stretches of a row whose edges have the same value.
func ByValue(row []Edge) iter.Seq[[]Edge] {
	return func(yield func([]Edge) bool) {
		for len(row) > 0 {
			count := 1
			for count < len(row) && row[count].Value == row[0].Value {
				count++
			}
			if !yield(row[:count]) {
				return
			}
			row = row[count:]
		}
	}
}

// WithValue returns the stretch of a row whose edges have a value.
func WithValue(row []Edge, value uint64) []Edge {
	const stride = 16 // a dense site has long runs of one value
	low, high := 0, len(row)
	for low < high {
		if middle := (low + high) / 2; row[middle].Value < value {
			low = middle + 1
		} else {
			high = middle
		}
	}
	for high+stride < len(row) && row[high+stride].Value == value {
		high += stride
	}
	for high < len(row) && row[high].Value == value {
		high++
	}
	return row[low:high]
}

// Follow returns the row of a combination of states, which is given as edges to them. It reuses dst.
func (s *Site) Follow(m *meter.Meter, dst, states []Edge) []Edge {
	dst = dst[:0]
	if len(states) > 1 && s.Span.Size < 16 && s.Right<<s.Span.Size <= 2*len(states)*len(s.Row(states[0].Next)) {
		return s.followDense(m, dst, states)
	}
	for _, state := range states {
		for _, e := range s.Row(state.Next) {
			e.Amplitude *= state.Amplitude
			dst = append(dst, e)
		}
	}
	return Tidy(m, dst)
}

// followDense has a place for every value and next state, which spares it a sort.
func (s *Site) followDense(m *meter.Meter, dst, states []Edge) []Edge {
	sums, total := make([]complex128, s.Right<<s.Span.Size), 0.0
	for _, state := range states {
		row := s.Row(state.Next)
		for _, e := range row {
			part := e.Amplitude * state.Amplitude
			sums[int(e.Value)*s.Right+int(e.Next)] += part
			total += engine.Probability(part)
		}
		m.Work += 3 * float64(len(row))
	}
	for place, sum := range sums {
		if p := engine.Probability(sum); p > noise*total {
			dst = append(dst, Edge{uint64(place / s.Right), int32(place % s.Right), sum})
		} else if p > 0 {
			m.Discarded += p / total
		}
	}
	return dst
}

// Mirror returns the site with every edge turned round.
func (s *Site) Mirror() *Site {
	mirror := &Site{Span: s.Span, Edges: make([]Edge, len(s.Edges)), Right: s.Left(), starts: make([]int32, s.Right+1)}
	for _, e := range s.Edges {
		mirror.starts[e.Next+1]++
	}
	for state := range s.Right {
		mirror.starts[state+1] += mirror.starts[state]
	}
	free := slices.Clone(mirror.starts)
	for state := range int32(s.Left()) {
		for _, e := range s.Row(state) {
			mirror.Edges[free[e.Next]] = Edge{e.Value, state, e.Amplitude}
			free[e.Next]++
		}
	}
	for state := range int32(mirror.Left()) {
		slices.SortFunc(mirror.Row(state), compareEdges)
	}
	return mirror
}

// Trellis is a row of one or more sites.
type Trellis []*Site

// New returns the trellis in which every qubit is 0.
func New(spans []circuits.Span) Trellis {
	t := make(Trellis, len(spans))
	for i, span := range spans {
		t[i] = &Site{Span: span, Edges: []Edge{{Amplitude: 1}}, Right: 1, starts: []int32{0, 1}}
	}
	return t
}

// Normalised returns the trellis with its first row given the length 1, and the length that it had.
func (t Trellis) Normalised() (Trellis, float64) {
	first := *t[0]
	first.Edges = slices.Clone(first.Edges)
	length := Normalise(first.Edges)
	return append(Trellis{&first}, t[1:]...), length
}

// Ends returns the number of states of the last bond.
func (t Trellis) Ends() int { return t[len(t)-1].Right }

// IsZero reports whether no path leads through the trellis.
func (t Trellis) IsZero() bool {
	return slices.ContainsFunc(t, func(s *Site) bool { return len(s.Edges) == 0 })
}

// Bytes returns the size of all the sites.
func (t Trellis) Bytes() (total int64) {
	for _, s := range t {
		total += s.Bytes()
	}
	return total
}

// Edges counts the edges of all the sites.
func (t Trellis) Edges() (total int) {
	for _, s := range t {
		total += len(s.Edges)
	}
	return total
}
