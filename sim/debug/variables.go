package debug

import (
	"fmt"
	"slices"

	"github.com/Qtui/qtui/sim"
)

// Variable is a classical variable of a program, as it is just before the next gate.
type Variable struct {
	Name, Type string
	// Value is how it reads, shortened if it is long.
	Value string
	// Changed says that it had another value, or none, in the last snapshot at another position.
	Changed bool
}

// Variables lists those in scope, the oldest first. The file's own bits are not among them.
func (s *Session) Variables() (variables []Variable) {
	for _, v := range s.simulator.VariablesAt(nil) {
		if v.IsQuantum {
			continue
		}
		isSame := func(old Variable) bool { return old.Name == v.Name && old.Value == v.Value }
		changed := s.before != nil && !slices.ContainsFunc(s.before.Variables, isSame)
		variables = append(variables, Variable{Name: v.Name, Type: v.Type, Value: v.Value, Changed: changed})
	}
	return variables
}

// Registers lists the file's own bits in the same form.
func (s *Session) Registers() (registers []Variable) {
	bits := s.simulator.Bits()
	for _, r := range s.Circuit().Classical {
		registers = append(registers, Variable{Name: r.Name, Type: fmt.Sprintf("bit[%d]", r.Size), Value: sim.FormatBits(bits[r.First:r.End()])})
	}
	return registers
}
