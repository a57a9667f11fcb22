package algo

import (
	"context"
	"slices"

	"github.com/Qtui/qtui/circuits/qmdp"
)

// joint is a distribution of policy and folded x.
type joint interface {
	chance(policy, x int) float64
	// total sums over the policies.
	total(x int) float64
	// policyGiven draws a policy given x, by a uniform number from [0, 1).
	policyGiven(x int, uniform float64) int
}

// table holds, for each x, the running sums over the policies.
type table [][]float64

// foldedTable is given the probabilities of the phase and policy registers together.
func foldedTable(both []float64, precision qmdp.Precision, policies int) table {
	t := make(table, 1<<(precision.PhaseQubits-1)+1)
	for x := range t {
		t[x] = make([]float64, policies)
	}
	for i, p := range both[:policies<<precision.PhaseQubits] {
		t[precision.Fold(i&(1<<precision.PhaseQubits-1))][i>>precision.PhaseQubits] += p
	}
	for _, column := range t {
		accumulate(column)
	}
	return t
}

func (t table) total(x int) float64                    { return t[x][len(t[x])-1] }
func (t table) policyGiven(x int, uniform float64) int { return pick(t[x], uniform) }

func (t table) chance(policy, x int) float64 {
	if policy == 0 {
		return t[x][0]
	}
	return t[x][policy] - t[x][policy-1]
}

// formula computes each probability as it is needed. Policies of equal value
// share the work, and in a grid most do.
type formula struct {
	form closedForm
	// peaks has one entry for each different value, weights its share of the
	// policies, and kinds each policy's index in them.
	peaks   []peak
	weights []float64
	kinds   []int32
}

// mostTabled is the most probabilities that are worth storing: 64 MiB of them.
const mostTabled = 1 << 23

// newFormula returns the closed form for policies of the given values, as a
// table if that is small, since a table answers by binary search.
func newFormula(ctx context.Context, precision qmdp.Precision, values []float64) (joint, error) {
	f := formula{form: newClosedForm(precision.PhaseQubits), kinds: make([]int32, len(values))}
	different := slices.Compact(slices.Sorted(slices.Values(values)))
	f.peaks, f.weights = make([]peak, len(different)), make([]float64, len(different))
	for kind, value := range different {
		f.peaks[kind] = f.form.peak(precision.Scale(value))
	}
	for policy, value := range values {
		kind, _ := slices.BinarySearch(different, value)
		f.kinds[policy] = int32(kind)
		f.weights[kind] += 1 / float64(len(values))
	}
	estimates := f.form.size/2 + 1
	if estimates > mostTabled/(len(values)+8) { // a column's own slice weighs a few entries
		return f, nil
	}
	t := make(table, estimates)
	return t, inParallel(ctx, len(t), func(from, to int) error {
		for x := from; x < to; x++ {
			t[x] = f.sums(x)
		}
		return nil
	})
}

func (f formula) chance(policy, x int) float64 {
	return f.form.folded(f.peaks[f.kinds[policy]], x) / float64(len(f.kinds))
}

func (f formula) total(x int) (total float64) {
	for kind, p := range f.peaks {
		total += f.weights[kind] * f.form.folded(p, x)
	}
	return total
}

func (f formula) policyGiven(x int, uniform float64) int { return pick(f.sums(x), uniform) }

func (f formula) sums(x int) []float64 {
	chances := make([]float64, len(f.kinds))
	for policy := range chances {
		chances[policy] = f.chance(policy, x)
	}
	return accumulate(chances)
}
