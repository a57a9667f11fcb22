package algo

import (
	"cmp"
	"slices"
)

// ranking orders a set's policies from worst to best, in groups of equal value.
// A group's policies have one distribution of estimates, and in a grid most groups are large.
type ranking struct {
	policies []int32
	// starts has where each group begins in policies, and then where the last one ends.
	starts  []int32
	groupOf []int32
}

func newRanking(values []policyValue) *ranking {
	type entry struct {
		policyValue
		policy int32
	}
	entries := make([]entry, len(values))
	for policy, value := range values {
		entries[policy] = entry{value, int32(policy)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.exact != b.exact {
			return cmp.Compare(a.exact, b.exact)
		}
		return cmp.Compare(a.encoded, b.encoded)
	})

	r := &ranking{policies: make([]int32, len(values)), groupOf: make([]int32, len(values))}
	for place, e := range entries {
		if place == 0 || e.policyValue != entries[place-1].policyValue {
			r.starts = append(r.starts, int32(place))
		}
		r.groupOf[e.policy] = int32(len(r.starts) - 1)
	}
	free := slices.Clone(r.starts)
	for policy, group := range r.groupOf { // within a group, policies go by number
		r.policies[free[group]] = int32(policy)
		free[group]++
	}
	r.starts = append(r.starts, int32(len(values)))
	return r
}

func (r *ranking) groups() int { return len(r.starts) - 1 }

func (r *ranking) members(group int) []int32 { return r.policies[r.starts[group]:r.starts[group+1]] }

// share returns the part of all policies that are in a group.
func (r *ranking) share(group int) float64 {
	return float64(len(r.members(group))) / float64(len(r.policies))
}
