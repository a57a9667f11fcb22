package algo

import (
	"context"
	"slices"
	"sync"

	"github.com/Qtui/qtui/circuits/qmdp"
)

// estimator gives the distribution of one QPE's folded x for each group of policies.
type estimator interface {
	// fill sets chances[i] to the probability of x = first + i.
	fill(chances []float64, group, first int)
}

// formula is the estimator in closed form.
type formula struct {
	form  closedForm
	peaks []peak
}

func newFormula(precision qmdp.Precision, ranked *ranking, values []policyValue) formula {
	f := formula{newClosedForm(precision.PhaseQubits), make([]peak, ranked.groups())}
	for group := range f.peaks {
		f.peaks[group] = f.form.peak(precision.Scale(values[ranked.members(group)[0]].encoded))
	}
	return f
}

func (f formula) fill(chances []float64, group, first int) {
	f.form.fillFolded(chances, f.peaks[group], first)
}

// simulated is the estimator that a state gave: a row for each group.
type simulated [][]float64

// newSimulated is given the probabilities of the phase and policy registers together.
func newSimulated(both []float64, precision qmdp.Precision, ranked *ranking) simulated {
	size := 1 << precision.PhaseQubits
	rows := make(simulated, ranked.groups())
	for group := range rows {
		rows[group] = make([]float64, size/2+1)
		for _, policy := range ranked.members(group) {
			for x, p := range both[int(policy)*size:][:size] {
				rows[group][precision.Fold(x)] += p / ranked.share(group)
			}
		}
	}
	return rows
}

func (s simulated) fill(chances []float64, group, first int) { copy(chances, s[group][first:]) }

const (
	// maxTableEntries is the most probabilities that are worth storing: 64 MiB of them.
	maxTableEntries = 1 << 23
	maxBlocks       = 2048
)

// foldedWidth returns the number of folded x.
func foldedWidth(phaseQubits int) int { return 1<<(phaseQubits-1) + 1 }

// blockCount must not depend on the budget, since sums are rounded block by block.
func blockCount(groups, width int) int { return min(groups, max(maxTableEntries/width, 2), maxBlocks) }

// joint is the distribution of a policy and the median of its estimates, as a folded x.
// In full it would be too large to store, so it keeps sums over blocks of neighbouring groups.
type joint struct {
	*ranking
	single   estimator
	majority majority
	// width is the number of folded x, and blocks has a row of that many probabilities for each block.
	width  int
	blocks [][]float64
	// columns caches byNumber for each x. It is nil where that would take too much memory.
	columns []func() []float64
}

func newJoint(ctx context.Context, ranked *ranking, single estimator, plan Plan, workers int, progress *stage) (*joint, error) {
	j := &joint{ranking: ranked, single: single, majority: majorityOf(plan.Estimates), width: foldedWidth(plan.PhaseQubits)}
	j.blocks = make([][]float64, blockCount(j.groups(), j.width))
	progress.expect(j.groups())
	return j, inParallel(ctx, workers, len(j.blocks), func(from, to int) error {
		chances := make([]float64, j.width)
		for block := from; block < to; block++ {
			j.blocks[block] = make([]float64, j.width)
			first, end := j.groupsOf(block)
			for group := first; group < end && ctx.Err() == nil; group++ {
				j.fillMedian(chances, group)
				share := j.share(group)
				for x, p := range chances {
					j.blocks[block][x] += share * p
				}
			}
			progress.advance(end - first)
		}
		return nil
	})
}

// cacheColumns turns on the cache if it is of use and fits the room, and returns the bytes that it may come to.
func (j *joint) cacheColumns(room float64) float64 {
	const upkeep = 16 // a column's own weight, in entries
	bytes := floatBytes * float64(j.width) * float64(len(j.policies)+upkeep)
	if len(j.majority) > 1 || bytes > min(room, floatBytes*maxTableEntries) {
		return 0
	}
	for x := range j.width {
		j.columns = append(j.columns, sync.OnceValue(func() []float64 { return j.byNumber(x) }))
	}
	return bytes
}

func (j *joint) groupsOf(block int) (first, end int) {
	start := func(block int) int { return int(int64(block) * int64(j.groups()) / int64(len(j.blocks))) }
	return start(block), start(block + 1)
}

// fillMedian gives chances the probabilities of the highest x, as many as it holds, for a group.
func (j *joint) fillMedian(chances []float64, group int) {
	j.single.fill(chances, group, j.width-len(chances))
	j.majority.toMedian(chances)
}

// runningSums returns those of the median's distribution for one policy.
func (j *joint) runningSums(policy int) []float64 {
	chances := make([]float64, j.width)
	j.fillMedian(chances, int(j.groupOf[policy]))
	return accumulate(chances)
}

// totals returns the probability of each x, over all policies.
func (j *joint) totals() []float64 {
	totals := make([]float64, j.width)
	for _, block := range j.blocks {
		for x, p := range block {
			totals[x] += p
		}
	}
	return totals
}

// policyGiven draws a policy given x, by a uniform number from [0, 1).
func (j *joint) policyGiven(x int, uniform float64) int {
	switch {
	case len(j.majority) > 1:
		return j.policyByRank(x, uniform)
	case j.columns != nil:
		return pick(j.columns[x](), uniform)
	}
	return pick(j.byNumber(x), uniform)
}

// byNumber returns the running sums of one estimate's probability at x, over the policies
// in the order of their numbers. A seed's runs of the paper's search depend on that order.
func (j *joint) byNumber(x int) []float64 {
	byGroup := make([]float64, j.groups())
	for group := range byGroup {
		j.single.fill(byGroup[group:group+1], group, x)
	}
	chances := make([]float64, len(j.groupOf))
	for policy, group := range j.groupOf {
		chances[policy] = byGroup[group]
	}
	return accumulate(chances)
}

// policyByRank draws a block, a group of it and a policy of that. A median's probability
// at x costs all the x above it, so a pass over every group would be slow.
func (j *joint) policyByRank(x int, uniform float64) int {
	weights := make([]float64, len(j.blocks))
	for block, chances := range j.blocks {
		weights[block] = chances[x]
	}
	block, uniform := pickWithin(accumulate(weights), uniform)

	first, end := j.groupsOf(block)
	weights = slices.Grow(weights[:0], end-first)
	chances := make([]float64, j.width-x)
	for group := first; group < end; group++ {
		j.fillMedian(chances, group)
		weights = append(weights, j.share(group)*chances[0])
	}
	offset, uniform := pickWithin(accumulate(weights), uniform)

	members := j.members(first + offset)
	return int(members[min(int(uniform*float64(len(members))), len(members)-1)])
}
