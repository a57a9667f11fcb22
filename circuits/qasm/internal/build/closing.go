package build

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// mostOpened bounds the children of a block that measurements are taken out of,
// since such a block then has an entry for each.
const mostOpened = 1 << 14

// closer walks a circuit from its end, and takes out the measurements that no
// later gate, reset, condition or assertion depends on.
type closer struct {
	*circuits.Circuit
	// from is the position before which there is nothing to take out.
	from int64
	// These mark what something later uses, reads and writes.
	qubits, read, written []bool
	// visits counts down. Once it has run out, or at an assertion, every earlier measurement stays where it is.
	visits int
	closed []int64
}

// closeMeasurements moves a circuit's closing measurements to its readout, and returns the positions at which they ended.
func closeMeasurements(circuit *circuits.Circuit, from int64) []int64 {
	c := closer{
		Circuit: circuit, from: from, visits: maxStatements,
		qubits: make([]bool, circuit.Qubits()), read: make([]bool, circuit.Bits()), written: make([]bool, circuit.Bits()),
	}
	circuit.Root, _ = c.block(circuit.Root, 0, true)
	slices.Reverse(circuit.Readout)
	slices.Reverse(c.closed)
	return c.closed
}

// block returns what is left of a block that starts at a position.
func (c *closer) block(n circuits.Node, start int64, removable bool) (rest circuits.Node, changed bool) {
	children, changes := n.Children(), map[int64]*circuits.Node{}
	for i := children.Len() - 1; i >= 0 && c.visits > 0 && start+children.Start(i+1) > c.from; i-- {
		if left, differs := c.node(children.At(i), start+children.Start(i), removable); differs {
			changes[i] = left
		}
		if children.Repeats() && !removable {
			break
		}
	}
	if len(changes) == 0 {
		return n, false
	}
	return n.Edited(changes), true
}

// node returns what is left of a node that has changed, or nil if nothing is.
func (c *closer) node(n circuits.Node, start int64, removable bool) (rest *circuits.Node, changed bool) {
	c.visits--
	if n.IsGate() {
		closes := c.closes(n.Gate(), removable)
		if closes {
			c.closed = append(c.closed, start+1)
		}
		return nil, closes
	}
	if n.Info().Kind == circuits.AssertionBlock {
		c.visits = 0
	}
	condition := n.Condition()
	left, changed := c.block(n, start, removable && condition == nil && n.Children().Len() <= mostOpened)
	if condition != nil {
		for _, bit := range condition.Reads {
			c.read[bit] = true
		}
	}
	if left.Children().Len() == 0 {
		return nil, changed
	}
	return &left, changed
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
		c.written[gate.Bit], c.Readout = true, append(c.Readout, gate)
	}
	return true
}
