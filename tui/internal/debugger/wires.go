package debugger

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// wire is a row of the diagram: one qubit, or a whole register in a bundle.
type wire struct {
	circuits.Span
	register circuits.Register
	name     string
}

// chooseWires fits the qubits into some rows. It first bundles registers, the
// widest first, and then leaves out the wires that the nearest gates do not
// touch. The gates come nearest first.
func chooseWires(c *circuits.Circuit, gates []circuits.Gate, rows int) (wires []wire, hidden int) {
	bundled, count := map[string]bool{}, c.Qubits()
	widestFirst := func(a, b circuits.Register) int { return b.Size - a.Size }
	for _, register := range slices.SortedStableFunc(slices.Values(c.Registers), widestFirst) {
		// A register whose values mean nothing is no use as a bundle.
		meaningful := register.Role != circuits.NoRole || register.Labels != nil || register.Meaning != nil
		// Nor is a number that the next gate works inside, as an adder or a QFT does.
		inside := len(gates) > 0 && len(gates[0].Targets()) > 0 && register.Contains(gates[0].Target) && register.Labels == nil
		if count > rows && register.Size > 1 && meaningful && !inside {
			bundled[register.Name], count = true, count-register.Size+1
		}
	}
	for _, register := range c.Registers {
		if bundled[register.Name] {
			wires = append(wires, wire{register.Span, register, fmt.Sprintf("%s×%d", register.Name, register.Size)})
			continue
		}
		for _, qubit := range register.Qubits() {
			wires = append(wires, wire{circuits.Span{First: qubit, Size: 1}, register, c.QubitName(qubit)})
		}
	}
	if len(wires) <= rows {
		return wires, 0
	}

	// urgency is lowest for the target of the nearest gate.
	urgency := map[int]int{}
	touch := func(qubit, rank int) {
		i, _ := slices.BinarySearchFunc(wires, qubit+1, func(w wire, end int) int { return cmp.Compare(w.End(), end) })
		if _, known := urgency[wires[i].First]; !known {
			urgency[wires[i].First] = rank
		}
	}
	for i, gate := range gates {
		for _, target := range gate.Targets() {
			touch(target, 2*(i-len(gates)))
		}
		for _, control := range gate.Controls {
			if len(gate.Controls) <= 4*rows || i == 0 { // a reflection touches everything, and says nothing
				touch(control.Qubit, 2*(i-len(gates))+1)
			}
		}
	}
	// Rows that are left over go to the neighbours of the most urgent wire.
	centre := slices.MinFunc(wires, func(a, b wire) int { return urgency[a.First] - urgency[b.First] }).First
	away := func(w wire) int { return max(w.First-centre, centre-w.First) }
	slices.SortStableFunc(wires, func(a, b wire) int { return cmp.Or(urgency[a.First]-urgency[b.First], away(a)-away(b)) })
	hidden, wires = len(wires)-max(rows, 0), wires[:max(rows, 0)]
	slices.SortFunc(wires, func(a, b wire) int { return a.First - b.First })
	return wires, hidden
}

// spaced puts a row with no qubits between each wire and the next.
func spaced(wires []wire) (rows []wire) {
	for _, w := range wires {
		rows = append(rows, w, wire{})
	}
	return rows
}

// symbol returns what a gate draws on the wire, or "" if it leaves it alone.
func (w wire) symbol(gate circuits.Gate) string {
	for _, target := range gate.Targets() {
		if w.Contains(target) {
			return targetSymbol(gate)
		}
	}
	var value uint64
	controls := 0
	for _, control := range gate.Controls {
		if w.Contains(control.Qubit) {
			controls++
			if !control.OnZero {
				value |= 1 << (control.Qubit - w.First)
			}
		}
	}
	switch label := w.register.Label(value); {
	case controls == 0:
		return ""
	case w.Size > 1 && controls == w.Size && len(gate.Targets()) > 0 && len(label) <= 5:
		return "(" + label + ")"
	case value == 0:
		return "○"
	}
	return "●"
}

func targetSymbol(gate circuits.Gate) string {
	switch {
	case gate.Kind == circuits.X && len(gate.Controls) > 0:
		return "⊕"
	case gate.Kind == circuits.Swap:
		return "╳"
	case gate.Kind == circuits.Measure:
		return "┤M├"
	case gate.Kind == circuits.Reset:
		return "┤|0⟩├"
	}
	return "┤" + gate.Name() + "├"
}
