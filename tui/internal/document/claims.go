package document

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
)

// Assertions returns the assertions that the file makes.
func (d *Document) Assertions() (all []debug.Assertion) {
	if d.QASM != nil {
		for _, a := range d.QASM.Assertions {
			all = append(all, debug.Assertion{That: a.That, Line: a.Line})
		}
		return all
	}
	for _, a := range d.Scenario.Assertions {
		all = append(all, debug.Assertion(a))
	}
	return all
}

// Expectations returns the exact distributions that one of the document's circuits is held to, or nil.
func (d *Document) Expectations(circuit *circuits.Circuit) debug.Expectations {
	if d.Scenario == nil {
		return nil
	}
	return newExact(d, circuit).after
}
