package why

import (
	"cmp"
	"context"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// reach says which edits a walk scores.
type reach int

const (
	// ownQubits is those that keep to the qubits of a statement. They take about one pass over the states for each gate.
	ownQubits reach = iota
	// otherQubits is a missing gate on any qubits, and a wrong operand.
	// If the wanted state is no guess, they are scored only where they could restore it.
	otherQubits
)

const (
	// mostKept bounds the edits that a walk keeps, and mostKnown the overlaps.
	mostKept, mostKnown = 256, 256
	// mostWiderWork bounds a walk over other qubits, in amplitudes, and scoreWork is what to score an edit costs.
	mostWiderWork, scoreWork = 1 << 32, 1 << 11
)

// walk takes the state and the wanted state backward together, from the claim to the start. At each
// statement their [overlap] on its qubits gives the fidelity of any edit there, with no further simulation.
type walk struct {
	*program
	ctx    context.Context
	err    error
	reach  reach
	states [2]*sim.Vector
	// isExact says that the wanted state is no guess.
	isExact bool
	// undone has the inverses of the gates that have been passed, and not yet applied to the states.
	undone []circuits.Gate
	// known has overlaps at the current position. A gate within an overlap's qubits, or apart from them, needs no new one.
	known []overlap
	// differs says, where it is known, whether a qubit alone differs between the states. Only a gate on several qubits changes that.
	differs map[int]bool
	// touched has the position of the last gate that was passed on each qubit, and looked that of the last look at some qubits.
	touched []int
	looked  map[[3]int]int
	qubits  []int
	at      int

	// floor is the fidelity that an edit must pass to be kept.
	floor float64
	edits []edit
	// covered has the statements of which no edit but those scored can restore the state.
	covered map[*statement]bool
	scored  int
	work    float64
}

func newWalk(p *program, states [2]*sim.Vector, isExact bool, reach reach) *walk {
	return &walk{
		program: p, states: states, isExact: isExact, reach: reach,
		at: len(p.gates), qubits: p.usable(nil),
		differs: map[int]bool{}, looked: map[[3]int]int{}, covered: map[*statement]bool{},
		touched: slices.Repeat([]int{len(p.gates)}, p.circuit.Qubits()),
	}
}

func (w *walk) run(ctx context.Context, progress func(share float64)) error {
	const leastGain = 1e-10
	w.ctx = ctx
	w.floor = w.overlapOn(nil).fidelity() + leastGain
	sites := slices.DeleteFunc(slices.Clone(w.sites), func(s site) bool { return s.uses > 1 || s.name == "" })
	byStart := slices.SortedStableFunc(slices.Values(sites), func(a, b site) int { return a.from - b.from })
	for ; w.at >= 0 && w.err == nil && !w.isCutShort(); w.pass() {
		var following *site
		for ; len(byStart) > 0 && byStart[len(byStart)-1].from == w.at; byStart = byStart[:len(byStart)-1] {
			following = &byStart[len(byStart)-1]
			w.scoreInsertions(*following, false)
		}
		for ; len(sites) > 0 && sites[len(sites)-1].to == w.at; sites = sites[:len(sites)-1] {
			last := sites[len(sites)-1]
			if last.next == nil && (following == nil || last.scope == "" && following.scope != "") {
				w.scoreInsertions(last, true)
			}
			w.scoreStatement(last, previous(sites))
		}
		progress(1 - float64(w.at)/float64(len(w.gates)))
		w.err = cmp.Or(w.err, ctx.Err())
	}
	return w.err
}

// previous returns the site of the statement that the last of some sites follows in the text, or nil.
func previous(sites []site) *site {
	last := sites[len(sites)-1]
	for i := len(sites) - 2; i >= 0 && sites[i].to >= last.from; i-- {
		if sites[i].to == last.from && sites[i].next == last.statement {
			return &sites[i]
		}
	}
	return nil
}

// pass moves back over a gate.
func (w *walk) pass() {
	w.at--
	if w.at < 0 {
		return
	}
	inverse := w.gates[w.at].Inverse()
	qubits := inverse.Qubits()
	w.undone = append(w.undone, inverse)
	for _, qubit := range qubits {
		w.touched[qubit] = w.at
		if len(qubits) > 1 {
			delete(w.differs, qubit)
		}
	}
	known := w.known
	w.known = known[:0:0]
	for _, o := range known {
		if o.hasAll(qubits) {
			o.moveBoth(inverse)
			w.known = append(w.known, o)
		} else if !slices.ContainsFunc(qubits, o.has) {
			w.known = append(w.known, o)
		}
	}
	for _, o := range known {
		if !o.hasAll(qubits) && slices.ContainsFunc(qubits, o.has) {
			rest := slices.DeleteFunc(slices.Clone(o.qubits), func(qubit int) bool { return slices.Contains(qubits, qubit) })
			if w.find(rest) < 0 {
				w.known = append(w.known, o.keeping(rest))
			}
		}
	}
}

func (w *walk) find(qubits []int) int {
	return slices.IndexFunc(w.known, func(o overlap) bool { return o.hasAll(qubits) })
}

func (w *walk) overlapOn(qubits []int) overlap {
	if i := w.find(qubits); i >= 0 {
		return w.known[i].keeping(qubits)
	}
	o := overlap{qubits, w.reduce(0, 1, qubits)}
	w.known = slices.DeleteFunc(w.known, func(smaller overlap) bool { return o.hasAll(smaller.qubits) })
	w.known = append(w.known[max(len(w.known)-mostKnown, 0):], o.after())
	return o
}

// reduce brings the states to the current position, and traces one against another. After an error it returns zeros.
func (w *walk) reduce(ket, bra int, qubits []int) []complex128 {
	for _, state := range w.states {
		if w.err == nil {
			w.err = state.Apply(w.ctx, slices.Values(w.undone))
		}
	}
	w.undone = w.undone[:0]
	var entries []complex128
	if w.err == nil {
		entries, w.err = w.states[ket].Reduce(w.ctx, w.states[bra], qubits)
	}
	if w.err != nil {
		return make([]complex128, 1<<(2*len(qubits)))
	}
	w.work += max(w.states[0].Cost(), leastAmplitudes) * float64(len(qubits)+1)
	return entries
}

func (w *walk) isCutShort() bool { return w.reach == otherQubits && w.work > mostWiderWork }

// isWorthScoring reports whether edits on other qubits could be among those that are looked for.
func (w *walk) isWorthScoring(o overlap) bool { return !w.isExact || o.ceiling() >= sameState }

// differing returns the qubits that by themselves differ between the states, or more than most of them.
// An edit can restore the state only if it has them all.
func (w *walk) differing(most int) (qubits []int) {
	const rounding = 1e-8
	if !w.isExact {
		return nil // no edit is expected to reach a guess
	}
	for _, isFresh := range []bool{false, true} { // those that are known come first, since they may settle it
		for _, qubit := range w.qubits {
			if _, isKnown := w.differs[qubit]; isKnown == isFresh || len(qubits) > most {
				continue
			}
			if isFresh {
				own, wanted := w.reduce(0, 0, []int{qubit}), w.reduce(1, 1, []int{qubit})
				w.differs[qubit] = cmplx.Abs(own[0]-wanted[0])+cmplx.Abs(own[1]-wanted[1]) > rounding
			}
			if w.differs[qubit] {
				qubits = append(qubits, qubit)
			}
		}
	}
	return qubits
}

// offer keeps an edit that would reach a fidelity, if that is among the best.
func (w *walk) offer(fidelity float64, write func() edit) {
	w.scored++
	w.work += scoreWork
	if fidelity <= w.floor {
		return
	}
	e := write()
	e.promise = fidelity
	w.edits = append(w.edits, e)
	if len(w.edits) >= 2*mostKept {
		w.edits = w.best()[:mostKept]
		w.floor = max(w.floor, min(w.edits[mostKept-1].promise, sameState))
	}
}

// best returns the edits by their promise, and of those that promise alike, the plainest first.
func (w *walk) best() []edit {
	const steps = 1e9
	rank := func(e edit) int64 { return int64(min(e.promise, sameState) * steps) }
	slices.SortStableFunc(w.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(rank(b), rank(a)), comparePlainness(a, b)) })
	return w.edits
}
