package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// These bound the circuits whose measurements are deferred, since they are written out.
const mostDeferredGates, mostRecords, mostTested = 1 << 17, 256, 12

// deferring compares circuits that measure in mid-circuit, with each outcome kept in a qubit of its own. If those
// states are equal, so is every history. If they are not, the circuits may still do the same, and the refusal stands.
func deferring(ctx context.Context, a, b Side, options Options, refusal error) (Result, error) {
	a = measuringLike(a, recordsOf(b))
	b = measuringLike(b, recordsOf(a))
	inA, inB := recordsOf(a), recordsOf(b)
	if len(inA) == 0 || !maps.Equal(inA, inB) {
		return Result{}, refusal
	}
	c := comparison{Options: options, ctx: ctx}
	var fitsA, fitsB bool
	c.a, fitsA = deferred(a, inA)
	c.b, fitsB = deferred(b, inA)
	if !fitsA || !fitsB {
		return Result{}, refusal
	}
	pairings, _ := declaredPairings(a.Circuit, b.Circuit)
	paired := slices.Concat(pairings[0], circuits.Span{First: b.Qubits(), Size: len(inA)}.Qubits())
	j := c.join(paired)
	j.shared = j.shared[:pairings[0].pairs()] // the records take no input
	verdict, err := c.judge(j)
	if err == nil && !verdict.Equal && !c.EveryInput {
		verdict.Fidelity, err = c.fidelityByHistory(j, circuits.Span{First: a.Qubits(), Size: len(inA)})
		verdict.Equal = c.accepts(verdict.Fidelity)
	}
	switch {
	case errors.Is(err, sim.ErrMemory):
		return Result{}, refusal
	case err != nil:
		return Result{}, err
	case !verdict.Equal:
		return Result{}, fmt.Errorf("%w. With their measurements deferred they differ, which does not prove that their outcomes do", refusal)
	}
	result := Result{Verdict: verdict, Deferred: len(inA)}
	result.WorkA, result.WorkB = c.workQubits(paired)
	result.Warnings = c.caveats(paired, result)
	return result, nil
}

// fidelityByHistory lets each history have a global phase of its own. Where not all can be listed, it falls short.
func (c comparison) fidelityByHistory(j joint, records circuits.Span) (float64, error) {
	const mostHistories = 1 << 16
	a, b, err := c.ends(j, nil)
	if err != nil {
		return 0, err
	}
	outcomes, _ := c.outcomes(j.layout.Qubits(), a, b)
	overlaps := map[string]complex128{}
	for o := range outcomes {
		if product := o.a * cmplx.Conj(o.b); cmplx.Abs(product) > noise*noise && len(overlaps) <= mostHistories {
			overlaps[o.basis.Slice(records).Format(records.Size)] += product
		}
	}
	sum := 0.0
	for _, history := range slices.Sorted(maps.Keys(overlaps)) {
		sum += cmplx.Abs(overlaps[history])
	}
	return min(sum*sum, 1), cmp.Or(a.Err(), b.Err(), c.ctx.Err())
}

// measuringLike also makes a closing measurement just before the end, where the other circuit has a record for it. No outcome changes.
func measuringLike(side Side, others map[record]int) Side {
	own, early := recordsOf(side), []circuits.Gate(nil)
	for _, gate := range side.Readout {
		for nth := 1; own != nil; nth++ {
			if _, isWanted := others[record{bit: gate.Bit, nth: nth}]; !isWanted {
				break
			}
			if _, isMade := own[record{bit: gate.Bit, nth: nth}]; !isMade {
				early = append(early, gate)
			}
		}
	}
	longer := *side.Circuit
	longer.Root = circuits.Sequence(circuits.Info{}, side.Root, block(early))
	return Side{side.Name, &longer}
}

// record names a collapse: the nth measurement into a bit, or the nth reset of a qubit. One into no bit is named by its qubit.
type record struct{ bit, qubit, nth int }

// recorder names collapses in the order in which they come.
type recorder map[record]int

func (r recorder) next(gate circuits.Gate) record {
	name := record{bit: -1, qubit: gate.Target}
	if gate.Kind == circuits.Measure && gate.Bit >= 0 {
		name = record{bit: gate.Bit}
	}
	r[name]++
	name.nth = r[name]
	return name
}

// recordsOf numbers a circuit's collapses. It returns nil where they cannot be deferred.
func recordsOf(side Side) map[record]int {
	if side.Gates() > mostDeferredGates || side.Unfinished() || side.Program != nil && side.Program.Text != nil {
		return nil
	}
	var names []record
	met := recorder{}
	for gate := range side.Root.All() {
		if !gate.Unitary() {
			names = append(names, met.next(gate))
		}
	}
	if len(names) > mostRecords {
		return nil
	}
	slices.SortFunc(names, func(x, y record) int { return cmp.Or(x.bit-y.bit, x.qubit-y.qubit, x.nth-y.nth) })
	numbers := map[record]int{}
	for i, name := range names {
		numbers[name] = i
	}
	return numbers
}

// deferred returns a unitary circuit with a last register of records, and whether there is one.
func deferred(side Side, records map[record]int) (Side, bool) {
	d := deferral{first: side.Qubits(), bits: side.Bits(), records: records, met: recorder{}}
	fits := d.write(side.Root, 0, nil)
	register := circuits.Register{Name: "records", Span: circuits.Span{First: d.first, Size: len(records)}}
	side.Circuit = &circuits.Circuit{Registers: append(slices.Clip(side.Registers), register), Root: block(d.gates), Readout: side.Readout}
	return side, fits
}

// deferral rewrites measurements as copies, resets as swaps, and conditions as controls.
type deferral struct {
	first, bits int
	records     map[record]int
	met         recorder
	writes      []write
	gates       []circuits.Gate
}

// write says which qubit holds a bit from a position on.
type write struct {
	position   int64
	bit, qubit int
}

// write adds the gates of a node that starts at a position, under some controls.
func (d *deferral) write(n circuits.Node, start int64, controls []circuits.Control) bool {
	if n.Gates() == 0 {
		return true
	}
	if n.IsGate() {
		return d.gate(n.Gate(), start, controls)
	}
	cases, fits := [][]circuits.Control{nil}, true
	if condition := n.Condition(); condition != nil {
		cases, fits = d.cases(condition, start-condition.Lead)
	}
	children := n.Children()
	for _, met := range cases {
		all, isPossible := both(controls, met)
		for i := int64(0); i < children.Len() && fits && isPossible; i++ {
			fits = d.write(children.At(i), start+children.Start(i), all)
		}
	}
	return fits
}

// both joins two lists of controls, unless they contradict each other.
func both(first, second []circuits.Control) (all []circuits.Control, isPossible bool) {
	all = slices.Clip(first)
	for _, control := range second {
		if slices.Contains(first, circuits.Control{Qubit: control.Qubit, OnZero: !control.OnZero}) {
			return nil, false
		}
		if !slices.Contains(first, control) {
			all = append(all, control)
		}
	}
	return all, true
}

func (d *deferral) gate(gate circuits.Gate, position int64, controls []circuits.Control) bool {
	if gate.Unitary() {
		gate.Controls = slices.Concat(gate.Controls, controls)
		d.gates = append(d.gates, gate)
		return len(d.gates) <= mostDeferredGates
	}
	holder := d.first + d.records[d.met.next(gate)]
	if gate.Kind == circuits.Reset {
		d.gates = append(d.gates, circuits.Gate{Kind: circuits.Swap, Target: gate.Target, Partner: holder})
	} else {
		d.gates = append(d.gates, circuits.Gate{Kind: circuits.X, Target: holder, Controls: []circuits.Control{{Qubit: gate.Target}}})
		d.writes = append(d.writes, write{position + 1, gate.Bit, holder})
	}
	return len(controls) == 0 // a bit that only some histories write has no one holder
}

// cases lists the values of the records under which a condition holds at a position.
func (d *deferral) cases(condition *circuits.Condition, position int64) (cases [][]circuits.Control, fits bool) {
	holders := map[int]int{}
	for _, w := range d.writes {
		if w.position <= position && slices.Contains(condition.Reads, w.bit) {
			holders[w.bit] = w.qubit
		}
	}
	if len(holders) > mostTested {
		return nil, false
	}
	tested, bits := slices.Sorted(maps.Keys(holders)), make([]bool, d.bits)
	for value := range 1 << len(tested) {
		controls := make([]circuits.Control, len(tested))
		for i, bit := range tested {
			bits[bit] = value>>i&1 == 1
			controls[i] = circuits.Control{Qubit: holders[bit], OnZero: !bits[bit]}
		}
		if condition.Holds(bits) {
			cases = append(cases, controls)
		}
	}
	return cases, true
}
