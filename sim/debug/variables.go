package debug

import (
	"fmt"
	"slices"

	"github.com/Qtui/qtui/sim"
)

// mostVariables bounds the list of them, and mostBitsShown the value of a register in it.
const mostVariables, mostBitsShown = 1000, 256

// Variable is a classical variable of a program, as it is just before the next gate.
type Variable struct {
	Name, Type string
	// Value is how it reads, shortened if it is long.
	Value string
	// IsRegister is set for the circuit's own classical bits.
	IsRegister bool
	// Changed says that it had another value, or none, in the last snapshot at another position.
	Changed bool
}

// Variables lists the circuit's classical registers, and then the variables in scope, the oldest first. Of over 1,000 it has the last.
func (s *Session) Variables() []Variable {
	variables := s.classicalRegisters()
	for _, v := range s.simulator.VariablesAt(nil) {
		if !v.IsQuantum {
			variables = append(variables, Variable{Name: v.Name, Type: v.Type, Value: v.Value})
		}
	}
	variables = variables[max(len(variables)-mostVariables, 0):]
	if s.before == nil {
		return variables
	}
	for i, v := range variables {
		isSame := func(old Variable) bool { return old.Name == v.Name && old.Value == v.Value }
		variables[i].Changed = !slices.ContainsFunc(s.before.Variables, isSame)
	}
	return variables
}

func (s *Session) classicalRegisters() (registers []Variable) {
	bits, all := s.simulator.Bits(), s.Circuit().Classical
	for _, r := range all[max(len(all)-mostVariables, 0):] {
		v := Variable{Name: r.Name, Type: "bit", Value: sim.FormatBits(bits[r.First : r.First+min(r.Size, mostBitsShown)]), IsRegister: true}
		if r.Size > 1 {
			v.Type = fmt.Sprintf("bit[%d]", r.Size)
		}
		if r.Size > mostBitsShown {
			v.Value = "…" + v.Value
		}
		registers = append(registers, v)
	}
	return registers
}
