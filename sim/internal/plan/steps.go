package plan

import (
	"slices"

	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// step is a pass over a block, or else a table of phases for it.
type step struct {
	// outer is what the block's index in the state must meet.
	outer  condition
	pass   *kernel.Pass
	phases *phaseTable
}

// routine is a stage as it runs on each block.
type routine struct {
	block
	kernels *kernel.Set
	steps   []step
	// phase multiplies every amplitude.
	phase complex128
}

func newRoutine(kernels *kernel.Set, b block, ops []*op, leastCost float64) *routine {
	r := &routine{block: b, kernels: kernels, phase: 1}
	for len(ops) > 0 {
		var mixing, diagonal []*op
		mixing, ops = nextRun(ops, false)
		diagonal, ops = nextRun(ops, true)
		for _, o := range pairedUp(mixing, leastCost) {
			r.addMixing(o)
		}
		r.addDiagonal(diagonal)
	}
	return r
}

// addMixing adds a pass for each value of the selectors that are no lanes.
func (r *routine) addMixing(o *op) {
	phase := o.phase()
	r.phase *= phase
	apart := o.selectors &^ r.lanes
	for value := range parallel.Subsets(apart) {
		where := o.and(condition{apart, value})
		var inLanes [kernel.MostLanes]kernel.Square
		for lane := range r.kernels.Lanes() {
			index := value | parallel.Deposit(lane, r.lanes)
			inLanes[lane] = kernel.Square{{1}, {1: 1}, {2: 1}, {3: 1}}
			if o.on(r.lanes).meets(index) {
				inLanes[lane] = o.matrixWithout(phase, parallel.Extract(index, o.selectors))
			}
		}
		slots, targets := where.within(r.slots), parallel.Extract(o.targets, r.slots)
		free := (parallel.Count(r.slots) - 1) &^ slots.mask &^ targets
		if pass := r.kernels.Mixing(slots.want, free, targets, inLanes[:]); pass != nil {
			r.steps = append(r.steps, step{outer: where.on(r.outer), pass: pass})
		}
	}
}

// workspace is one worker's memory.
type workspace struct {
	block kernel.Block
	// These are for a table of phases: what the block itself adds to each row, a row with that, and the factors of the rows.
	own, row kernel.Block
	factors  []complex128
}

// run takes the block that starts at an index of the state through the steps.
func (r *routine) run(state []complex128, base int, w *workspace) {
	if r.phase == 1 && !slices.ContainsFunc(r.steps, func(s step) bool { return s.outer.meets(base) }) {
		return
	}
	r.kernels.Gather(w.block, state[base:], r.slots, r.lanes)
	for _, s := range r.steps {
		switch {
		case !s.outer.meets(base):
		case s.pass != nil:
			s.pass.Run(w.block)
		default:
			s.phases.apply(r.kernels, base, w)
		}
	}
	r.kernels.Scatter(w.block, state[base:], r.slots, r.lanes, r.phase)
}
