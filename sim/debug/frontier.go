package debug

import (
	"cmp"
	"container/heap"
	"slices"
)

// branch is all the histories that start with some outcomes.
type branch struct {
	// The outcomes are those of before, which is shared with the history that it
	// branched from, and then that of outcome. At the root both are empty.
	before, outcome []byte
	// key is a hash of those outcomes.
	key         uint64
	probability float64
	// failed lists the assertions that have failed on the way.
	failed []int
}

// frontier is a priority queue of the branches that are still to be followed.
type frontier struct {
	branches []branch
	// kept is how many of them stay once there are twice as many.
	kept int
	// dropped says that some unlikely branches were let go, to save memory.
	dropped bool
}

func (f *frontier) add(b branch) {
	if len(f.branches) == 2*f.kept {
		// A sorted list is a heap.
		slices.SortStableFunc(f.branches, func(a, b branch) int { return cmp.Compare(b.probability, a.probability) })
		f.branches, f.dropped = slices.Delete(f.branches, f.kept, len(f.branches)), true
	}
	heap.Push(f, b)
}

func (f *frontier) takeLikeliest() branch { return heap.Pop(f).(branch) }

// These implement [heap.Interface].

func (f *frontier) Len() int           { return len(f.branches) }
func (f *frontier) Less(i, j int) bool { return f.branches[i].probability > f.branches[j].probability }
func (f *frontier) Swap(i, j int)      { f.branches[i], f.branches[j] = f.branches[j], f.branches[i] }
func (f *frontier) Push(b any)         { f.branches = append(f.branches, b.(branch)) }

func (f *frontier) Pop() any {
	last := f.branches[len(f.branches)-1]
	f.branches = f.branches[:len(f.branches)-1]
	return last
}
