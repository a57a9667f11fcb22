package sim

import (
	"cmp"
	"math"
	"slices"
)

// rank orders probabilities, and treats those that differ only by
// floating-point error as equal, so that rows of a list do not trade places.
func rank(p float64) uint64 { return (math.Float64bits(p) + 1<<15) >> 16 }

// ranking keeps the n likeliest of the numbered items offered to it.
type ranking struct {
	n     int
	tie   func(a, b int) int
	items []ranked
	// floor is a rank that n of the items reach, or that of a negligible one.
	floor uint64
	// last is the worst of those n items, or −1.
	last int
}

type ranked struct {
	rank uint64
	item int
}

// newRanking breaks ties by tie. If that is nil, items must be offered in
// increasing order, and the earlier wins.
func newRanking(n int, tie func(a, b int) int) *ranking {
	return &ranking{n: n, tie: tie, floor: rank(Negligible), last: -1}
}

// admits reports whether an item with probability p could be kept.
func (r *ranking) admits(p float64) bool {
	return rank(p) > r.floor || r.tie != nil && r.last >= 0 && rank(p) == r.floor
}

func (r *ranking) offer(item int, p float64) {
	if r.n > 0 && r.admits(p) && (rank(p) > r.floor || r.tie(item, r.last) < 0) {
		if r.items = append(r.items, ranked{rank(p), item}); len(r.items)/2 >= r.n {
			r.trim()
		}
	}
}

func (r *ranking) trim() {
	slices.SortFunc(r.items, func(a, b ranked) int {
		if a.rank != b.rank {
			return cmp.Compare(b.rank, a.rank)
		} else if r.tie != nil {
			return r.tie(a.item, b.item)
		}
		return a.item - b.item
	})
	if r.n > 0 && len(r.items) >= r.n {
		r.items = r.items[:r.n]
		r.floor, r.last = r.items[r.n-1].rank, r.items[r.n-1].item
	}
}

// best returns the items kept, the likeliest first.
func (r *ranking) best() []int {
	r.trim()
	items := make([]int, len(r.items))
	for i, kept := range r.items {
		items[i] = kept.item
	}
	return items
}

// likeliestOf ranks a table of probabilities.
func likeliestOf(table []float64, n int) (values []Weight, possible int) {
	r := newRanking(n, nil)
	for value, p := range table {
		if p > Negligible {
			possible++
			r.offer(value, p)
		}
	}
	for _, value := range r.best() {
		values = append(values, Weight{Bits{uint64(value)}, table[value]})
	}
	return values, possible
}
