// Package plan applies a batch of gates to a dense state in few trips to memory.
//
// It first multiplies together the gates that can be one. It then cuts the rest
// into stages, each of whose targets lie among a few qubits. A stage is applied
// to one cache-sized block of the state after another, so the state is read and
// written once for the whole stage. Within a stage, a run of phases is one table.
package plan

import (
	"math/bits"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// Planner applies gates, and keeps its scratch space from batch to batch.
type Planner struct {
	// A block has blockQubits qubits, of which the lowest runQubits are always the
	// state's lowest, so that it is gathered in runs that stream.
	blockQubits, runQubits int
	scratch                [][]complex128
}

// New returns a planner whose blocks take 256 KiB, half of a small L2 cache, in runs of at least 256 bytes.
func New() *Planner { return &Planner{blockQubits: 14, runQubits: 4} }

// Apply applies unitary gates to a state of 2^n amplitudes.
func (p *Planner) Apply(state []complex128, gates []circuits.Gate) {
	for ops := fuse(gates); len(ops) > 0; {
		var stage []op
		var local int
		stage, local, ops = p.nextStage(ops, len(state)-1)

		// Blocks cost one pass where they lie in one piece, and more if they must be gathered.
		direct, blocked := 0.0, 1.0
		for i := range stage {
			direct += stage[i].share()
		}
		if local&(local+1) != 0 {
			blocked = 2.5
		}
		if direct > blocked {
			p.applyInBlocks(state, stage, local)
			continue
		}
		for i := range stage {
			o := &stage[i]
			parallel.Masked((len(state)-1)&^o.mask&^o.targets(), func(base, free int) { o.apply(state, base, free) })
		}
	}
}

// apply runs the op's kernel on base plus the indexes made of free.
func (o *op) apply(v []complex128, base, free int) {
	if base += o.want; o.targets() == 0 {
		kernel.Scale(v, base, free, o.m[0][0])
	} else {
		kernel.Mix(v, base+o.a, base+o.b, free, &o.m)
	}
}

// nextStage returns the ops of the next stage, its block's qubits, and the ops
// that are left. It takes qubits as the ops ask for them, unless a window of
// adjacent qubits gets more done, as it does in circuits of neighbouring gates.
func (p *Planner) nextStage(ops []op, all int) (stage []op, local int, rest []op) {
	low := (1<<p.runQubits - 1) & all
	best, most := low, 0
	consider := func(local int) {
		count := 0
		p.sift(ops, local, func(_ op, taken bool) {
			if taken {
				count++
			}
		})
		if count > most {
			best, most = local, count
		}
	}
	consider(low)
	for window := 1<<p.blockQubits - 1<<p.runQubits; window <= all && most < len(ops); window <<= 1 {
		consider(low | window)
	}
	rest = ops[:0]
	local = p.sift(ops, best, func(o op, taken bool) {
		if taken {
			stage = append(stage, o)
		} else {
			rest = append(rest, o)
		}
	})
	filling, _ := parallel.SplitLow(all&^local, p.blockQubits-bits.OnesCount(uint(local)))
	return stage, local | filling, rest
}

// sift goes through the ops in order. It takes each that commutes with all those
// passed over, and whose targets can join the local qubits. It returns those qubits.
func (p *Planner) sift(ops []op, local int, visit func(o op, taken bool)) int {
	// Ops commute unless one changes a qubit that the other changes or reads.
	changed, read := 0, 0
	for _, o := range ops {
		commutes := o.targets()&(changed|read) == 0 && o.mask&changed == 0
		taken := commutes && bits.OnesCount(uint(local|o.targets())) <= p.blockQubits
		if visit(o, taken); taken {
			local |= o.targets()
		} else {
			changed, read = changed|o.targets(), read|o.mask
		}
	}
	return local
}

func (p *Planner) applyInBlocks(state []complex128, stage []op, local int) {
	steps, outer := localise(stage, local), (len(state)-1)&^local
	size, run := parallel.Count(local), 1<<bits.TrailingZeros(^uint(local))
	for len(p.scratch) < parallel.Workers() {
		p.scratch = append(p.scratch, nil)
	}
	parallel.For(parallel.Count(outer), func(worker, number int) {
		base := parallel.Deposit(number, outer)
		if !anyApplies(steps, base) {
			return
		}
		if run == size {
			applySteps(steps, state[base:base+size], base)
			return
		}
		if len(p.scratch[worker]) != size {
			p.scratch[worker] = make([]complex128, size)
		}
		block, strides := p.scratch[worker], local&^(run-1)
		for to, from := 0, 0; to < size; to, from = to+run, (from-strides)&strides {
			copy(block[to:to+run], state[base+from:])
		}
		applySteps(steps, block, base)
		for from, to := 0, 0; from < size; from, to = from+run, (to-strides)&strides {
			copy(state[base+to:], block[from:from+run])
		}
	})
}
