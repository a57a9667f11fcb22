package engine

import (
	"cmp"
	"math"
	"slices"
)

// Page asks for part of a list that runs from the likeliest down. Values whose
// probabilities are equal to eleven digits come in rising order.
type Page struct {
	Size int
	// After is the last entry of the page before, or nil for the first page.
	After *Weight
}

// Leaders is a page of such a list.
type Leaders[Entry Amplitude | Weight] struct {
	Entries []Entry
	// Unproved is set where the search was cut short, so that a likelier entry may be missing.
	Unproved bool
}

// Rank orders probabilities, and treats those that differ only by
// floating-point error as equal, so that rows of a list do not trade places.
func Rank(p float64) uint64 { return (math.Float64bits(p) + 1<<15) >> 16 }

// Ranking picks a page from the numbered items that are offered to it.
type Ranking struct {
	page Page
	// valueOf gives the value that an item stands for. If it is nil, each item stands for its own
	// number, and they are offered in rising order.
	valueOf func(item int) Bits
	kept    []Ranked
	// floor is a rank that a page of the items reaches, or that of a negligible one.
	floor uint64
	// last is the worst item of that page, or −1.
	last int
}

// Ranked is an item and its probability.
type Ranked struct {
	Item int
	P    float64
}

// NewRanking returns a ranking that leaves out what is no likelier than negligible.
func NewRanking(page Page, negligible float64, valueOf func(item int) Bits) *Ranking {
	return &Ranking{page: page, valueOf: valueOf, floor: Rank(negligible), last: -1}
}

// Expect says that a whole page of the items to come have probability p or more.
func (r *Ranking) Expect(p float64) { r.floor = max(r.floor, Rank(p)-1) }

// Admits reports whether an item with probability p could be kept.
func (r *Ranking) Admits(p float64) bool {
	mayWinTie := r.valueOf != nil && r.last >= 0
	return Rank(p) > r.floor || mayWinTie && Rank(p) == r.floor
}

// Offer keeps an item if it is among the best so far.
func (r *Ranking) Offer(item int, p float64) {
	if r.page.Size == 0 || !r.Admits(p) || r.onEarlierPage(item, p) {
		return
	}
	if Rank(p) == r.floor && r.compare(item, r.last) > 0 {
		return
	}
	r.kept = append(r.kept, Ranked{item, p})
	if len(r.kept)/2 >= r.page.Size {
		r.trim()
	}
}

func (r *Ranking) onEarlierPage(item int, p float64) bool {
	after := r.page.After
	switch {
	case after == nil:
		return false
	case Rank(p) != Rank(after.P):
		return p > after.P
	case r.valueOf == nil:
		return uint64(item) <= after.Value[0]
	}
	return r.valueOf(item).Compare(after.Value) <= 0
}

func (r *Ranking) compare(a, b int) int {
	if r.valueOf == nil {
		return a - b
	}
	return r.valueOf(a).Compare(r.valueOf(b))
}

func (r *Ranking) trim() {
	slices.SortFunc(r.kept, func(a, b Ranked) int {
		if Rank(a.P) != Rank(b.P) {
			return cmp.Compare(b.P, a.P)
		}
		return r.compare(a.Item, b.Item)
	})
	if size := r.page.Size; size > 0 && len(r.kept) >= size {
		r.kept = r.kept[:size]
		r.floor, r.last = Rank(r.kept[size-1].P), r.kept[size-1].Item
	}
}

// Best returns the page, the likeliest first.
func (r *Ranking) Best() []Ranked {
	r.trim()
	return r.kept
}

// LikeliestOf is [Questions.Likeliest] for a span of at most 63 qubits. It is given a
// function that visits the span's possible values in rising order.
func LikeliestOf(page Page, joint func(visit func(value uint64, p float64)) error) (Leaders[Weight], Count, error) {
	ranking, possible := NewRanking(page, Negligible, nil), 0
	err := joint(func(value uint64, p float64) {
		possible++
		ranking.Offer(int(value), p)
	})
	var leaders Leaders[Weight]
	for _, best := range ranking.Best() {
		leaders.Entries = append(leaders.Entries, Weight{Bits{uint64(best.Item)}, best.P})
	}
	return leaders, Count{N: possible}, err
}
