package why

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// word is a gate that an edit may bring in.
type word struct {
	name           string
	qubits, angles int
	// gates has it on the qubits 0, 1, …. One with an angle has that in the gate at turning.
	gates   []circuits.Gate
	turning int
}

func standard(name string, gate circuits.Gate, controls, angles int) word {
	for qubit := range controls {
		gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit})
	}
	gate.Target, gate.Partner = controls, controls+1
	return word{name: name, qubits: controls + len(gate.Targets()), angles: angles, gates: []circuits.Gate{gate}}
}

// vocabulary returns the standard gates, by the names that the file has for them, and those of its own that take no angle.
func (p *program) vocabulary() []word {
	of := func(kind circuits.Kind) circuits.Gate { return circuits.Gate{Kind: kind} }
	phase, controlledPhase := "p", "cp"
	if p.version == 2 && p.names[phase]+p.names[controlledPhase] == 0 {
		phase, controlledPhase = "u1", "cu1"
	}
	cx := standard("cx", of(circuits.X), 1, 0)
	words := []word{
		standard("x", of(circuits.X), 0, 0), standard("h", of(circuits.H), 0, 0), standard("z", of(circuits.Z), 0, 0),
		standard("y", of(circuits.Y), 0, 0), standard("s", of(circuits.S), 0, 0), standard("sdg", of(circuits.S).Inverse(), 0, 0),
		standard("t", of(circuits.T), 0, 0), standard("tdg", of(circuits.T).Inverse(), 0, 0), standard("sx", of(circuits.SX), 0, 0),
		standard("rx", of(circuits.Rx), 0, 1), standard("ry", of(circuits.Ry), 0, 1), standard("rz", of(circuits.Rz), 0, 1),
		cx, standard("cz", of(circuits.Z), 1, 0), standard("cy", of(circuits.Y), 1, 0), standard("ch", of(circuits.H), 1, 0),
		standard("swap", of(circuits.Swap), 0, 0), standard(controlledPhase, of(circuits.P), 1, 1),
		standard("crx", of(circuits.Rx), 1, 1), standard("cry", of(circuits.Ry), 1, 1), standard("crz", of(circuits.Rz), 1, 1),
		standard("ccx", of(circuits.X), 2, 0), standard("cswap", of(circuits.Swap), 1, 0),
	}
	around := func(name string, gate circuits.Gate) word {
		return word{name: name, qubits: 2, angles: 1, gates: []circuits.Gate{cx.gates[0], gate, cx.gates[0]}, turning: 1}
	}
	for _, w := range []word{
		standard(phase, of(circuits.P), 0, 1), around("rzz", circuits.Gate{Kind: circuits.Rz, Target: 1}), around("rxx", of(circuits.Rx)),
	} {
		if p.names[w.name] > 0 {
			words = append(words, w)
		}
	}
	for _, s := range p.sites {
		isKnown := func(w word) bool { return w.name == s.name }
		if len(s.qubits) > 0 && len(s.qubits) <= 3 && len(s.angles) == 0 && s.modifiers == "" && !slices.ContainsFunc(words, isKnown) {
			own := circuits.Span{Size: len(s.qubits)}.Qubits()
			if gates, ok := moved(p.gates[s.from:s.to], s.qubits, own); ok {
				words = append(words, word{name: s.name, qubits: len(own), gates: gates})
			}
		}
	}
	return words
}

// moved returns some gates with each qubit of one list replaced by that of another. It fails if they use any other.
func moved(gates []circuits.Gate, from, to []int) (others []circuits.Gate, ok bool) {
	ok = true
	move := func(qubit int) int {
		i := slices.Index(from, qubit)
		ok = ok && i >= 0
		return to[max(i, 0)]
	}
	for _, gate := range gates {
		if len(gate.Targets()) > 0 {
			gate.Target = move(gate.Target)
		}
		if gate.Kind == circuits.Swap {
			gate.Partner = move(gate.Partner)
		}
		gate.Controls = slices.Clone(gate.Controls)
		for i := range gate.Controls {
			gate.Controls[i].Qubit = move(gate.Controls[i].Qubit)
		}
		others = append(others, gate)
	}
	return others, ok
}

// on returns the word's gates on some qubits.
func (w word) on(qubits []int) []circuits.Gate {
	gates, _ := moved(w.gates, circuits.Span{Size: w.qubits}.Qubits(), qubits)
	return gates
}
