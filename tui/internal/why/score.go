package why

import (
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

func inverses(gates []circuits.Gate) (undoing []circuits.Gate) {
	for _, gate := range slices.Backward(gates) {
		undoing = append(undoing, gate.Inverse())
	}
	return undoing
}

// staysOn reports whether some gates use only some qubits.
func staysOn(gates []circuits.Gate, qubits []int) bool {
	_, ok := moved(gates, qubits, qubits)
	return ok
}

// scoreStatement scores the edits of a statement that has just run.
func (w *walk) scoreStatement(s site, before *site) {
	gates := w.gates[s.from:s.to]
	if len(s.qubits) == 0 || !staysOn(gates, s.qubits) {
		return
	}
	if w.reach == otherQubits {
		w.scoreOperands(s, gates)
		return
	}
	if before != nil && before.qubits != nil {
		w.scoreOrder(*before, s)
	}
	without := w.overlapOn(s.qubits).after(inverses(gates)...)
	// Formulas, and the angles of a statement that is not one gate, are tried blindly where an edit of it could restore the state.
	isScored := s.isGate && !slices.ContainsFunc(s.angles, isFormula)
	w.covered[s.statement] = isScored || without.ceiling() < sameState
	if without.ceiling() <= w.floor {
		return
	}
	w.offer(without.fidelity(), func() edit { return w.removed(s.statement) })
	operands := swaps(s.operands)
	for i, qubits := range swaps(s.qubits) {
		swapped, _ := moved(gates, s.qubits, qubits)
		w.offer(without.after(swapped...).fidelity(), func() edit { return w.withOperands(s.statement, operands[i]) })
	}
	if s.isGate {
		w.scoreAngles(s, without)
	}
	w.scoreWords(without, s.operands, len(s.qubits), func(c call) edit {
		if c.name == s.name && s.modifiers == "" && slices.Equal(c.operands, s.operands) && len(c.angles) == 1 {
			return w.withAngleText(angleOf{s.statement, 0}, c.angles[0])
		}
		return w.replaced(s.statement, c)
	})
}

func (w *walk) scoreAngles(s site, without overlap) {
	first := 0
	if s.name == "u2" { // it is U with the first angle fixed
		first = 1
	}
	for i := range s.angles {
		if first+i >= len(w.gates[s.from].Angles) {
			return
		}
		h := without.sweep(w.gates[s.from:s.to], 0, first+i)
		theta := h.peak()
		w.offer(h.fidelity(theta), func() edit { return w.withAngleText(angleOf{s.statement, i}, h.shortest(theta)) })
	}
}

// scoreOrder scores two statements that have just run, in the other order.
func (w *walk) scoreOrder(first, second site) {
	qubits := slices.Compact(slices.Sorted(slices.Values(slices.Concat(first.qubits, second.qubits))))
	both := w.gates[first.from:second.to]
	if len(qubits) == len(first.qubits)+len(second.qubits) || len(qubits) > widestSite+1 || !staysOn(both, qubits) {
		return
	}
	swapped := slices.Concat(inverses(both), w.gates[second.from:second.to], w.gates[first.from:first.to])
	w.offer(w.overlapOn(qubits).after(swapped...).fidelity(), func() edit { return w.swappedWithNext(first.statement) })
}

// scoreWords scores each gate of the vocabulary on at least some of an overlap's qubits, given their names.
func (w *walk) scoreWords(o overlap, names []string, least int, write func(call) edit) {
	if o.ceiling() <= w.floor {
		return
	}
	for _, word := range w.words {
		if word.qubits < least {
			continue
		}
		operands := arrangements(names, word.qubits)
		for i, qubits := range arrangements(o.qubits, word.qubits) {
			c, gates := call{name: word.name, operands: operands[i]}, word.on(qubits)
			if word.angles == 0 {
				w.offer(o.after(gates...).fidelity(), func() edit { return write(c) })
			} else if h := o.sweep(gates, word.turning, 0); h.ceiling() > w.floor {
				theta := h.peak()
				w.offer(h.fidelity(theta), func() edit {
					c.angles = []string{h.shortest(theta)}
					return write(c)
				})
			}
		}
	}
	if len(o.qubits) == 1 {
		w.scoreRotation(o, names, write)
	}
}

// scoreRotation scores the best of all gates on one qubit, which takes three angles to write.
func (w *walk) scoreRotation(o overlap, names []string, write func(call) edit) {
	angles := o.bestRotation()
	gate := circuits.Gate{Kind: circuits.U, Target: o.qubits[0], Angles: [4]float64{angles[0], angles[1], angles[2]}}
	w.offer(o.after(gate).fidelity(), func() edit {
		c := call{name: "u3", operands: names}
		for _, name := range []string{"U", "u"} {
			if w.names[name] > w.names[c.name] {
				c.name = name
			}
		}
		for _, angle := range angles {
			c.angles = append(c.angles, spelled(angle, 1e-9))
		}
		return write(c)
	})
}

// scoreInsertions scores the gates that could be put just before a statement, or just after it.
func (w *walk) scoreInsertions(s site, isAfter bool) {
	write := func(c call) edit { return w.inserted(s.statement, c, isAfter) }
	if w.reach == otherQubits {
		if s.scope == "" {
			w.scoreMissing(write)
		}
		return
	}
	qubits, names := s.qubits, s.operands
	if len(qubits) > 1 && len(qubits) <= 3 {
		w.scoreWords(w.overlapOn(qubits), names, 2, write)
	}
	// Outside a definition any qubit can be named: each that a wide statement uses, or after the last statement, each of all.
	if s.scope == "" && (qubits == nil || isAfter) {
		qubits = w.qubits
		names = w.namesOf(qubits)
	}
	for i, qubit := range qubits {
		w.scoreWords(w.overlapOn([]int{qubit}), names[i:i+1], 1, write)
	}
}

func (w *walk) namesOf(qubits []int) (names []string) {
	for _, qubit := range qubits {
		names = append(names, w.qubitName(qubit))
	}
	return names
}

// scoreMissing scores gates on any two qubits, or three if the file has such gates, where they could restore the state.
func (w *walk) scoreMissing(write func(call) edit) {
	widest := 2
	if slices.ContainsFunc(w.words, func(word word) bool { return word.qubits == 3 && w.names[word.name] > 0 }) {
		widest = 3
	}
	differing := w.differing(widest)
	for size := max(len(differing), 2); size <= widest; size++ {
		for _, qubits := range supersets(differing, w.qubits, size) {
			var key [3]int
			for i, qubit := range qubits {
				key[i] = qubit + 1
			}
			looked, wasLooked := w.looked[key]
			if w.isCutShort() || wasLooked && !slices.ContainsFunc(qubits, func(qubit int) bool { return w.touched[qubit] < looked }) {
				continue
			}
			w.looked[key] = w.at
			if o := w.overlapOn(qubits); w.isWorthScoring(o) {
				w.scoreWords(o, w.namesOf(qubits), size, write)
			}
		}
	}
}

// supersets returns each set of some size, in rising order, that has some qubits and is filled up from others.
func supersets(base, others []int, size int) (sets [][]int) {
	if len(base) == size {
		return [][]int{slices.Sorted(slices.Values(base))}
	}
	for i, other := range others {
		if !slices.Contains(base, other) && len(sets) < mostKnown*mostKnown {
			sets = append(sets, supersets(append(slices.Clip(base), other), others[i+1:], size)...)
		}
	}
	return sets
}

// scoreOperands scores a statement that has just run with one operand changed, where that could restore the state.
func (w *walk) scoreOperands(s site, gates []circuits.Gate) {
	if s.scope != "" || len(s.qubits) >= widestSite {
		return
	}
	isOwn := func(qubit int) bool { return slices.Contains(s.qubits, qubit) }
	candidates := slices.DeleteFunc(w.differing(len(s.qubits)+1), isOwn)
	if len(candidates) == 0 {
		candidates = slices.DeleteFunc(slices.Clone(w.qubits), isOwn)
	} else if len(candidates) > 1 {
		return
	}
	for _, other := range candidates {
		without := w.overlapOn(append(slices.Clip(s.qubits), other)).after(inverses(gates)...)
		for i := range s.qubits {
			changed, _ := moved(gates, s.qubits, slices.Replace(slices.Clone(s.qubits), i, i+1, other))
			w.offer(without.after(changed...).fidelity(), func() edit {
				return w.withOperands(s.statement, slices.Replace(slices.Clone(s.operands), i, i+1, w.qubitName(other)))
			})
		}
	}
}

// qubitName names a qubit as an operand. Version 2 has no single qubits, so one alone in its register has an index too.
func (p *program) qubitName(qubit int) string {
	if known := p.operands[""]; len(known) > 0 && strings.HasPrefix(known[0], "$") {
		return fmt.Sprint("$", qubit)
	}
	name := p.circuit.QubitName(qubit)
	if name[len(name)-1] != ']' && (p.version == 2 || slices.Contains(p.operands[""], name+"[0]")) {
		return name + "[0]"
	}
	return name
}
