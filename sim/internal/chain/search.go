package chain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// node is the values of the first few sites, in a search for the likeliest values of them all.
type node struct {
	// key holds those values, with the first site's as the most significant and 0 for the sites to come.
	key   engine.Bits
	depth int
	// bound is at least the root of the probability of any way to go on. It is that root once the node is complete.
	bound float64
	// loose is set where the bound can still be tightened.
	loose bool

	// In a search for amplitudes, states is where the values lead in one view, divided by scale.
	view   *view
	states []trellis.Edge
	scale  float64
	// In a search for values, left is the environment before the last of them.
	left *trellis.Environment
}

// precedes orders nodes by their bounds, and those that tie by their keys. So a flat state is searched depth first.
func (n *node) precedes(other *node) bool {
	if a, b := engine.Rank(n.bound), engine.Rank(other.bound); a != b {
		return a > b
	}
	return n.key.Compare(other.key) < 0
}

// frontier is a heap of nodes.
type frontier []*node

func (f *frontier) push(n *node) {
	*f = append(*f, n)
	heap := *f
	for i := len(heap) - 1; i > 0 && heap[i].precedes(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
}

func (f *frontier) pop() *node {
	heap := *f
	best := heap[0]
	heap[0] = heap[len(heap)-1]
	heap = heap[:len(heap)-1]
	for i, child := 0, 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].precedes(heap[child]) {
			child++
		}
		if !heap[child].precedes(heap[i]) {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
	*f = heap
	return best
}

// search is a best-first search through some sites.
type search struct {
	meter *meter.Meter
	// spans are the qubits that each depth decides, and places where a key holds them.
	spans, places []circuits.Span
	expand        func(parent *node) ([]*node, error)
	tighten       func(*node)
	frontier      frontier
}

func newSearch(m *meter.Meter, spans []circuits.Span) *search {
	s := &search{meter: m, spans: spans, places: make([]circuits.Span, len(spans))}
	next := 0
	for i, span := range slices.Backward(spans) {
		s.places[i] = circuits.Span{First: next, Size: span.Size}
		next += span.Size
	}
	return s
}

func (s *search) emptyKey() engine.Bits { return make(engine.Bits, engine.WordsFor(s.places[0].End())) }

// child returns a node with one more value.
func (s *search) child(parent *node, value uint64) *node {
	key := slices.Clone(parent.key)
	engine.Put(key, s.places[parent.depth], value)
	s.meter.Work += 150
	s.meter.Held += 200 + 8*int64(len(key))
	return &node{key: key, depth: parent.depth + 1, view: parent.view}
}

// valueOf returns a key's bits in the qubits' order, counted from the first qubit given.
func (s *search) valueOf(key engine.Bits, first int) engine.Bits {
	value := s.emptyKey()
	for i, span := range s.spans {
		span.First -= first
		engine.Put(value, span, key.Field(s.places[i]))
	}
	return value
}

// keyOf undoes valueOf.
func (s *search) keyOf(value engine.Bits, first int) engine.Bits {
	key := s.emptyKey()
	for i, span := range s.spans {
		span.First -= first
		engine.Put(key, s.places[i], value.Field(span))
	}
	return key
}

const (
	// A search may do leastWork, some milliseconds, and workEach more for each site of each entry, before it gives up on proof.
	leastWork, workEach = 3e6, 4000
	// A search of up to mostExhausted qubits never gives up.
	mostExhausted = 18
	// faint is how far under the largest amplitude one is taken for rounding noise.
	faint = 1e-12
	// smallest is the least amplitude that is listed. The probability of one much smaller is 0 in double precision.
	smallest = 1e-150
	// A search that has given up on proof ends after mostMisses dives in a row that find nothing.
	mostMisses = 8
)

// run returns a page of complete nodes, the first after a given one. Once its work or memory is spent, it
// follows only the best child of each node that it takes, and the page is unproved.
func (s *search) run(size int, after *node) (found []*node, unproved bool, err error) {
	floor, earned, misses := smallest, float64(size), 0
	mostHeld := s.meter.Held + (s.meter.Allowed.Bytes-s.meter.Held)/2 // the other half is for the dives
	for len(found) < size && len(s.frontier) > 0 && misses < mostMisses {
		n := s.frontier.pop()
		if n.bound <= floor {
			s.frontier = nil
			break
		}
		spent := s.meter.Work > leastWork+workEach*earned*float64(len(s.spans)) || s.meter.Held > mostHeld
		unproved = unproved || spent && s.places[0].End() > mostExhausted
		n, err = s.advance(n, unproved)
		if errors.Is(err, engine.ErrMemory) && len(found) > 0 {
			unproved = true // a short page is better than none
			break
		}
		if err != nil {
			return nil, false, err
		}
		if n == nil || n.bound <= floor {
			if unproved {
				misses++
			}
			continue
		}
		floor, misses = max(floor, faint*n.bound), 0
		if after == nil || after.precedes(n) {
			found = append(found, n)
		} else {
			earned++
		}
	}
	if unproved {
		slices.SortFunc(found, func(a, b *node) int {
			return cmp.Or(cmp.Compare(engine.Rank(b.bound), engine.Rank(a.bound)), a.key.Compare(b.key))
		})
	}
	return found, unproved, nil
}

// advance works on the best node while it stays the best, or if it dives, until it is complete.
// It returns a complete node, or nil if another is now better.
func (s *search) advance(n *node, dives bool) (*node, error) {
	for {
		if n.loose {
			s.tighten(n)
		}
		if !dives && len(s.frontier) > 0 && s.frontier[0].precedes(n) {
			s.frontier.push(n)
			return nil, nil
		}
		if n.depth == len(s.spans) {
			return n, nil
		}
		children, err := s.expand(n)
		if err == nil {
			err = s.check()
		}
		if err != nil || len(children) == 0 {
			return nil, err
		}
		n = s.best(children, dives)
		for _, child := range children {
			if child != n {
				s.frontier.push(child)
			}
		}
	}
}

// check fails once the search has outgrown its memory, or has been cancelled.
func (s *search) check() error {
	if s.meter.Held > s.meter.Allowed.Bytes {
		return fmt.Errorf("the search for the likeliest values is %w", engine.ErrMemory)
	}
	return s.meter.Allowed.Err()
}

func (s *search) best(nodes []*node, tight bool) *node {
	best := nodes[0]
	for _, n := range nodes {
		if tight && n.loose {
			s.tighten(n)
		}
		if n.precedes(best) {
			best = n
		}
	}
	return best
}
