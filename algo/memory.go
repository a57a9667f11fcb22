package algo

import (
	"fmt"
	"math"
	"runtime"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/sim"
)

// Sizes in this package are bytes in a float64, which no setting can overflow.
const (
	floatBytes     = 8
	iterationBytes = 56
)

// allowance returns what tables and runs may take once no state is held. It is
// what [sim.Options] grants to answers.
func (o Options) allowance() float64 {
	budget := float64(o.Sim.Budget())
	return budget + budget/8 + 16<<20
}

// afford refuses work that would not fit.
func (o Options) afford(work string, bytes float64) error {
	if bytes <= o.allowance() {
		return nil
	}
	return fmt.Errorf("%s takes up to %s, which is %w of %s", work, formatBytes(bytes), sim.ErrMemory, formatBytes(float64(o.Sim.Budget())))
}

func formatBytes(bytes float64) string { return humanize.IBytes(uint64(min(bytes, 1<<63))) }

// closedFormBytes is the size of 2^t probabilities, and of the half as many sines that they are made from.
func closedFormBytes(phaseQubits int) float64 { return math.Ldexp(1.5*floatBytes, phaseQubits) }

// footprint is the memory of a search. The budget decides only how many workers it has,
// whether it caches, and how many runs it holds at once. None of those changes a result.
type footprint struct {
	// preparing is the peak while policies are valued and ranked, and held is what stays for good.
	preparing, held float64
	// worker is what each goroutine needs besides, and run is the size of one run.
	worker, run float64
}

// footprintOf bounds the search of some policies that fall into at most so many groups.
func footprintOf(program *qmdp.Program, plan Plan, policies, groups int) footprint {
	const (
		valueBytes   = 16 // a policyValue
		sortingBytes = 28 // a policy's entry in the sort, and its representative
		rankBytes    = 16 // its exact value, its place and its group
		groupBytes   = 40 // a group's start, twice while it is filled, and its peak
		outcomeBytes = 48 // a transition, with its share of the lists that hold it

		improvingBytes = 1 << 20 // for the iterations up to a run's last improvement
	)
	world, width := program.MDP(), foldedWidth(plan.PhaseQubits)
	ranked := rankBytes*float64(policies) + groupBytes*float64(groups)
	row := floatBytes * float64(width)
	table := outcomeBytes * float64(world.Size())
	payoffs := valueBytes * float64(world.Horizon) * float64(len(world.Rewards())+2)

	// A draw takes two rows or, by single estimates, a column. It leaves as much again for the collector.
	draw := 2 * row
	if plan.Estimates == 1 {
		draw = max(draw, floatBytes*float64(policies+groups))
	}
	return footprint{
		preparing: ranked + (valueBytes+sortingBytes)*float64(policies) + table + payoffs,
		held:      ranked + row*float64(blockCount(groups, width)+2), // the blocks, the sines and the totals
		worker:    max(2*draw, table),
		run:       iterationBytes*capacityFor(float64(plan.Patience)) + improvingBytes,
	}
}

// least is the peak with one worker, no cache and one run at a time.
func (f footprint) least() float64 { return max(f.preparing, f.held+f.run) + f.worker }

// workers returns how many may work at once. Those past the first share a quarter of what is spare.
func (f footprint) workers(allowance float64) int {
	spare := max(allowance-f.least(), 0)
	return int(min(1+spare/4/f.worker, float64(runtime.GOMAXPROCS(0))))
}

// affordSearch refuses a search that might not fit beside some other bytes.
// How many policies are of equal value is not yet known, so it assumes that none are.
func (o Options) affordSearch(program *qmdp.Program, p Problem, beside float64) error {
	plan, policies := p.Plan(program), p.Policies.Len()
	work := fmt.Sprintf("a search of %s policies on %d phase qubits with a patience of %s",
		humanize.Comma(int64(policies)), plan.PhaseQubits, humanize.Comma(int64(plan.Patience)))
	return o.afford(work, footprintOf(program, plan, policies, policies).least()+beside)
}
