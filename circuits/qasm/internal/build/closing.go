package build

import (
	"slices"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/circuits"
)

// mostOpened bounds the children of a block that measurements are taken out of,
// since such a block is then kept as a plain list.
const mostOpened = 1 << 14

// closer walks a circuit from its end, and takes out the measurements that no
// later gate, reset, condition or assertion depends on.
type closer struct {
	*Program
	// These mark what something later uses, reads and writes.
	qubits, read, written []bool
	// visits counts down. Once it has run out, every earlier measurement stays where it is.
	visits int
}

func (p *Program) withoutClosingMeasurements() []circuits.Node {
	if p.firstMeasure < 0 {
		return p.nodes
	}
	c := closer{p, make([]bool, p.Circuit.Qubits()), make([]bool, p.Circuit.Bits()), make([]bool, p.Circuit.Bits()), maxWork}
	kept, _ := c.list(p.nodes[p.firstMeasure:], true)
	slices.Reverse(p.Circuit.Readout)
	return append(p.nodes[:p.firstMeasure], kept...)
}

func (c *closer) list(nodes []circuits.Node, removable bool) (kept []circuits.Node, changed bool) {
	for _, n := range slices.Backward(nodes) {
		rest, differs := c.node(n, removable)
		if changed = changed || differs; rest != nil {
			kept = append(kept, *rest)
		}
	}
	slices.Reverse(kept)
	return kept, changed
}

// node returns what is left of a node, or nil if nothing is.
func (c *closer) node(n circuits.Node, removable bool) (rest *circuits.Node, changed bool) {
	if c.visits--; c.visits < 0 {
		return &n, false
	}
	if n.IsGate() {
		if c.closes(n.Gate(), removable) {
			return nil, true
		}
		return &n, false
	}
	if n.Info().Kind == circuits.AssertionBlock {
		c.noteAssertion(n.Info().About)
	}
	if condition := n.Condition(); condition != nil {
		removable = false
		defer func() {
			for _, bit := range condition.Reads {
				c.read[bit] = true
			}
		}()
	}
	children := n.Children()
	if children.Len() > mostOpened {
		for i := children.Len() - 1; i >= 0 && c.visits >= 0 && (i == children.Len()-1 || !children.Repeats()); i-- {
			c.node(children.At(i), false)
		}
		return &n, false
	}
	all := make([]circuits.Node, children.Len())
	for i := range all {
		all[i] = children.At(int64(i))
	}
	if kept, changed := c.list(all, removable); changed && len(kept) == 0 {
		return nil, true
	} else if changed {
		n = circuits.Sequence(n.Info(), kept...)
		return &n, true
	}
	return &n, false
}

// closes reports whether a gate is a closing measurement, and otherwise notes what it uses.
func (c *closer) closes(gate circuits.Gate, removable bool) bool {
	if gate.Kind != circuits.Measure {
		for _, qubit := range gate.Qubits() {
			c.qubits[qubit] = true
		}
		return false
	}
	hasBit := gate.Bit >= 0
	if !removable || c.qubits[gate.Target] || hasBit && c.read[gate.Bit] {
		if hasBit {
			// One in a branch may not run, so an earlier one into the same bit must still have.
			c.written[gate.Bit], c.read[gate.Bit] = c.written[gate.Bit] || removable, !removable
		}
		return false
	}
	if hasBit && !c.written[gate.Bit] {
		c.written[gate.Bit], c.Circuit.Readout = true, append(c.Circuit.Readout, gate)
	}
	return true
}

func (c *closer) noteAssertion(text string) {
	words := strings.FieldsFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for _, register := range c.Circuit.Classical {
		if slices.Contains(words, register.Name) {
			for _, bit := range register.Qubits() {
				c.read[bit] = true
			}
		}
	}
}
