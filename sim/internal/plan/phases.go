package plan

import (
	"slices"

	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
)

// phase multiplies by a factor where its condition is met. A diagonal op is a product of a few.
type phase struct {
	condition
	factor complex128
}

// appendPhases adds a diagonal op's: one for each set of its selectors, where they are all 1, less those that do nothing.
func appendPhases(phases []phase, o *op) []phase {
	var factors [1 << mostSelectors]complex128
	for value := range o.matrices() {
		factor := o.entries[value]
		for subset := range parallel.Subsets(value) {
			if subset != value {
				factor /= factors[subset] // a conjugate would multiply the rounding of their lengths, and not cancel it
			}
		}
		factors[value] = tidied(factor)
		if set := parallel.Deposit(value, o.selectors); factors[value] != 1 {
			phases = append(phases, phase{o.and(condition{set, set}), factors[value]})
		}
	}
	return phases
}

const (
	// A block is cut into rows of 2^rowQubits amplitudes, which take 4 KiB.
	rowQubits = 8
	// mostRowTests bounds the other qubits that a row of a table depends on, and so a table to 64 KiB.
	mostRowTests = 4
)

// addDiagonal adds the steps of some diagonal ops.
func (r *routine) addDiagonal(ops []*op) {
	var all, phases []phase
	for _, o := range ops {
		all = appendPhases(all, o)
	}
	for _, p := range all {
		if p.mask == 0 {
			r.phase *= p.factor
		} else if i := slices.IndexFunc(phases, func(other phase) bool { return other.condition == p.condition }); i >= 0 {
			phases[i].factor *= p.factor
		} else {
			phases = append(phases, p)
		}
	}
	for len(phases) > 0 {
		var tabled []phase
		tabled, phases = r.nextTable(phases)
		shared, covered := tabled[0].on(^r.lanes), 0.0
		for _, p := range tabled {
			shared, covered = shared.sharedWith(p.condition), covered+1/float64(parallel.Count(p.mask&^r.lanes))
		}
		if len(tabled) > 1 && scalingCost*covered > tableCost/float64(parallel.Count(shared.mask)) {
			r.steps = append(r.steps, step{outer: shared.on(r.outer), phases: r.newPhaseTable(tabled, shared)})
			continue
		}
		for _, p := range tabled {
			r.steps = append(r.steps, step{outer: p.on(r.outer), pass: r.scaling(p, r.slots)})
		}
	}
}

// rows returns the slots' qubits that count along a row, and those that count the rows.
func (b block) rows() (along, across int) {
	return parallel.SplitLow(b.slots, rowQubits-count(b.lanes))
}

// nextTable takes out the first phase, and all that fit in a table with it.
func (r *routine) nextTable(phases []phase) (tabled, rest []phase) {
	along, across := r.rows()
	tests := 0
	for i, p := range phases {
		isCrossed := p.mask&(along|r.lanes) != 0 && p.mask&across != 0
		fits := !isCrossed || p.mask&r.outer == 0 && count(tests|p.mask&across) <= mostRowTests
		switch {
		case !fits && i == 0:
			return phases[:1], phases[1:]
		case !fits:
			rest = append(rest, p)
		case isCrossed:
			tests |= p.mask & across
			fallthrough
		default:
			tabled = append(tabled, p)
		}
	}
	return tabled, rest
}

// scaling returns the pass that applies a phase to a block whose slots some qubits count. It ignores all others but the lanes.
func (r *routine) scaling(p phase, slots int) *kernel.Pass {
	var factors [kernel.MostLanes]complex128
	for lane := range r.kernels.Lanes() {
		factors[lane] = 1
		if p.within(r.lanes).meets(lane) {
			factors[lane] = p.factor
		}
	}
	where := p.within(slots)
	return r.kernels.Scaling(where.want, (parallel.Count(slots)-1)&^where.mask, factors[:])
}

// phaseTable applies many phases in one pass. Each row of a block is multiplied by a row of the table and by a factor.
type phaseTable struct {
	// inRow and ofRow are what all the phases ask of a slot's place in its row, and of the row.
	inRow, ofRow condition
	length       int
	// table has a row for each value of the qubits in tests, which is a mask of a row's number.
	table   kernel.Block
	tests   int
	factors []complex128
	// These phases depend on the block. Some change a further row to multiply by, and the others change factors.
	alongRows  []step
	acrossRows []rowPhase
	// ones is what that further row starts as.
	ones kernel.Block
}

type rowPhase struct {
	outer, ofRow condition
	factor       complex128
}

func (r *routine) newPhaseTable(phases []phase, shared condition) *phaseTable {
	along, across := r.rows()
	t := &phaseTable{
		inRow: shared.within(along), ofRow: shared.within(across), length: parallel.Count(along),
		factors: slices.Repeat([]complex128{1}, parallel.Count(across)),
	}
	var tabled []phase
	tests := 0
	for _, p := range phases {
		p.condition = p.on(^shared.mask)
		isAlong, outer := p.mask&(along|r.lanes) != 0, p.on(r.outer)
		switch {
		case isAlong && outer.mask != 0:
			t.alongRows = append(t.alongRows, step{outer: outer, pass: r.scaling(p, along)})
		case isAlong:
			tabled, tests = append(tabled, p), tests|p.mask&across
		case outer.mask != 0:
			t.acrossRows = append(t.acrossRows, rowPhase{outer, p.within(across), p.factor})
		default:
			scaleFactors(t.factors, p.within(across), p.factor)
		}
	}
	if len(t.alongRows) > 0 {
		t.ones = r.kernels.NewBlock(t.length)
	}
	t.table, t.tests = r.kernels.NewBlock(parallel.Count(along|tests)), parallel.Extract(tests, across)
	for _, p := range tabled {
		r.scaling(p, along|tests).Run(t.table)
	}
	return t
}

func scaleFactors(factors []complex128, where condition, factor complex128) {
	kernel.Scale(factors, where.want, (len(factors)-1)&^where.mask, factor)
}

func (t *phaseTable) apply(kernels *kernel.Set, base int, w *workspace) {
	w.factors = append(w.factors[:0], t.factors...)
	for _, p := range t.acrossRows {
		if p.outer.meets(base) {
			scaleFactors(w.factors, p.ofRow, p.factor)
		}
	}
	hasOwn := false
	for _, s := range t.alongRows {
		if !s.outer.meets(base) {
			continue
		}
		if !hasOwn {
			hasOwn, w.own = true, append(w.own[:0], t.ones...)
		}
		s.pass.Run(w.own)
	}
	free, others := (t.length-1)&^t.inRow.mask, (len(w.factors)-1)&^t.tests&^t.ofRow.mask
	for tested := range parallel.Subsets(t.tests) {
		entries := kernels.Slots(t.table, parallel.Extract(tested, t.tests)*t.length, t.length)
		if hasOwn {
			w.row = append(w.row[:0], entries...)
			entries = w.row
			kernels.Multiply(entries, w.own, t.inRow.want, free, 1)
		}
		for other := range parallel.Subsets(others) {
			number := tested | other | t.ofRow.want
			kernels.Multiply(kernels.Slots(w.block, number*t.length, t.length), entries, t.inRow.want, free, w.factors[number])
		}
	}
}
