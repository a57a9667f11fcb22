// Package plan applies many gates to a dense state in little arithmetic and few trips to memory.
//
// Gates become ops, which are multiplied together wherever a cost model says that the product is cheaper (fuse.go).
// The ops are cut into stages, each of whose targets lie among a few qubits (stage.go). A stage is applied to one
// cache-sized block of the state after another, so the state is read and written once for the whole of it (steps.go).
// There, a run of diagonal ops is one table (phases.go). A stage too light for all that is applied in place (direct.go).
// Work that is cancelled is brought to a position of the circuit (cancel.go).
package plan

import (
	"context"
	"runtime"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// Planner applies gates, and keeps its scratch space from call to call.
type Planner struct {
	kernels *kernel.Set
	// A block has blockQubits qubits, among which are the state's lowest runQubits.
	blockQubits, runQubits int
	// leastPlanned is the number of amplitudes from which to plan takes less time than it saves.
	leastPlanned int
	// productWork is what it takes to try a product of two ops, in multiply-adds.
	productWork float64
	// partBlocks is how many blocks are done between two looks at whether to stop.
	partBlocks int
	workspaces []workspace
	// litter counts what has been planned since the last collection, in gates.
	litter int
}

// New returns a planner with the fastest kernels that the processor has.
func New() *Planner { return newWith(kernel.Fastest()) }

// newWith returns a planner whose blocks take half of a small L2 cache: 256 KiB with AVX2, and 512 KiB
// on the processors that have AVX-512. They are gathered in runs of at least 512 bytes.
func newWith(kernels *kernel.Set) *Planner {
	const slotQubits = 12
	return &Planner{
		kernels: kernels, blockQubits: slotQubits + kernels.LaneQubits, runQubits: 5,
		leastPlanned: 1 << 13, productWork: 200_000, partBlocks: 128,
	}
}

// leastMerged is the number of amplitudes from which a product of two small matrices is quicker than a pass.
const leastMerged = 1 << 11

// Apply applies unitary gates to a state of 2^n amplitudes. If ctx ends first, it leaves
// the state as it is after some of the first gates. It returns how many have been applied.
func (p *Planner) Apply(ctx context.Context, state []complex128, gates []circuits.Gate) int {
	ops := make([]*op, len(gates))
	for i, gate := range gates {
		ops[i] = newOp(gate, i)
	}
	if len(state) < p.leastPlanned || len(gates) == 1 {
		if len(state) >= leastMerged {
			ops = mergeRepeats(ops)
		}
		for _, o := range ops {
			applyDirectly(state, o)
		}
		return len(gates)
	}
	pending := queue(fuse(ops, p.leastCost(state)))
	p.litter += len(gates)
	for len(pending) > 0 && ctx.Err() == nil {
		p.collectLitter(state)
		if s := p.nextStage(&pending, len(state)-1); !p.run(ctx, state, s) {
			pending = slices.Concat(s.ops, pending)
		}
	}
	if len(pending) == 0 {
		return len(gates)
	}
	isPending := pending.marks(len(gates))
	position := nearestPosition(isPending)
	p.Apply(context.WithoutCancel(ctx), state, mending(gates, isPending, position))
	return position
}

// leastCost returns that of an op whose passes over a state take as long as to try a product with it.
func (p *Planner) leastCost(state []complex128) float64 { return p.productWork / float64(len(state)) }

// collectLitter frees old plans beside a large state. The runtime would let them grow as large as the state first.
// Beside a small state, freeing them would cost a third more time to save a few MiB.
func (p *Planner) collectLitter(state []complex128) {
	const leastState, laneLitter, mostLitter = 1 << 20, 24, 2048
	p.litter += laneLitter * p.kernels.Lanes() // a stage's matrices are laid out for each lane
	if p.litter >= mostLitter && len(state) >= leastState {
		runtime.GC()
		p.litter = 0
	}
}

// mostDirect is the passes over the state that take as long as to gather and scatter it.
const mostDirect = 2

// run applies a stage, and reports whether it has. If ctx ends while that is the shorter way, it takes back what it has done.
func (p *Planner) run(ctx context.Context, state []complex128, s stage) bool {
	if passes, ok := passesDirectly(s.ops); ok && passes <= mostDirect {
		for _, o := range s.ops {
			applyDirectly(state, o)
		}
		return true
	}
	r := newRoutine(p.kernels, p.blockFor(s, len(state)-1), s.ops, p.leastCost(state))
	done, blocks := 0, parallel.Count(r.outer)
	for done+p.partBlocks < blocks/2 {
		p.runBlocks(state, r, done, done+p.partBlocks)
		done += p.partBlocks
		if ctx.Err() != nil {
			p.runBlocks(state, newRoutine(p.kernels, r.block, inverseOf(s.ops), p.leastCost(state)), 0, done)
			return false
		}
	}
	p.runBlocks(state, r, done, blocks)
	return true
}

func (p *Planner) runBlocks(state []complex128, r *routine, first, end int) {
	// Each worker holds a block. Beyond a few, they may add only a small share to the state's memory.
	const fewWorkers, blocksEach = 8, 16
	workers := min(parallel.Workers(), max(fewWorkers, parallel.Count(r.outer)/blocksEach))
	for len(p.workspaces) < workers {
		p.workspaces = append(p.workspaces, workspace{})
	}
	parallel.Among(workers, end-first, func(worker, number int) {
		w := &p.workspaces[worker]
		if w.block == nil {
			w.block = p.kernels.NewBlock(parallel.Count(r.slots))
		}
		r.run(state, parallel.Deposit(first+number, r.outer), w)
	})
}
