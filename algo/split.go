package algo

import (
	"context"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Split is ψ's probability of each policy, divided by one threshold.
type Split struct {
	Marked, Unmarked []float64
	Angle            float64
}

// Split divides ψ at the estimate of x, for the given policies in their order,
// or for all if none is given.
func (s *Search) Split(ctx context.Context, x int, policies ...int) (Split, error) {
	if len(policies) == 0 {
		policies = make([]int, len(s.Values))
		for policy := range policies {
			policies[policy] = policy
		}
	}
	split := Split{make([]float64, len(policies)), make([]float64, len(policies)), s.Angle(x)}
	return split, inParallel(ctx, s.workers, len(policies), func(from, to int) error {
		above := make([]float64, s.joint.width-x-1)
		for i := from; i < to && ctx.Err() == nil; i++ {
			s.joint.fillMedian(above, int(s.joint.groupOf[policies[i]]))
			split.Marked[i] = floats.Sum(above) / float64(len(s.Values))
			split.Unmarked[i] = max(1/float64(len(s.Values))-split.Marked[i], 0)
		}
		return nil
	})
}

// Gains returns what some rotations multiply marked and unmarked probabilities by.
func (s Split) Gains(rotations int64) (marked, unmarked float64) {
	sin, cos := math.Sincos(s.Angle)
	turnedSin, turnedCos := math.Sincos(float64(2*rotations+1) * s.Angle)
	if sin > 1e-12 {
		marked = turnedSin * turnedSin / (sin * sin)
	}
	if cos > 1e-12 {
		unmarked = turnedCos * turnedCos / (cos * cos)
	}
	return marked, unmarked
}

// Improving returns the part of ψ's probability that is marked against the best candidate so far, and
// belongs to a policy whose exact value beats both that one's value and its estimate. The rest of
// what is marked is overestimate. This is for explaining a search, which cannot know it.
func (s *Search) Improving(best Candidate) (improving float64) {
	j, x := s.joint, best.X
	toBeat := max(s.Estimate(x), s.Values[best.Policy])
	firstBetter := sort.Search(j.groups(), func(group int) bool { return s.Values[j.members(group)[0]] > toBeat })
	chances := make([]float64, j.width-x-1)
	for block, sums := range j.blocks {
		first, end := j.groupsOf(block)
		if first >= firstBetter {
			improving += floats.Sum(sums[x+1:])
			continue
		}
		for group := firstBetter; group < end; group++ {
			j.fillMedian(chances, group)
			improving += j.share(group) * floats.Sum(chances)
		}
	}
	return improving
}
