// Package circuits says what a quantum circuit is: a tree of named blocks
// whose leaves are gates, acting on named registers.
//
// A circuit is never unrolled. Each [Node] knows how many gates it holds, so
// [Circuit.Path] finds the billionth gate in time proportional to the tree's
// depth, and the blocks on the way are that gate's call stack. A position is
// the number of gates applied so far, from 0 to [Circuit.Gates].
//
// A register's first qubit is its least significant.
package circuits

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Circuit is a tree of gates and the registers they act on. It starts with
// every qubit at 0.
type Circuit struct {
	// Registers cover the qubits from 0 upward, without gaps.
	Registers []Register
	Root      Node
	// Entry is the position at which a debugger opens the circuit.
	Entry int64
	// Support estimates the most non-zero amplitudes at any position. It is 0
	// where nothing is known.
	Support float64

	// Classical names the classical bits as Registers names the qubits.
	Classical []Register
	// Readout lists the closing measurements. They come after Root and are no
	// part of it, so the last position still has a state worth looking at.
	Readout []Gate
	// QASMVersion is that of the OpenQASM file that the circuit was read from, or 0.
	// It decides what ^ means in an expression about the circuit.
	QASMVersion int
	// Program is nil unless the circuit was read from a file.
	Program *Program
}

// Span is a run of adjacent qubits that together hold an integer.
type Span struct{ First, Size int }

// Role says what a register is for, so that it can be shown to suit.
type Role uint8

// The roles of a register. Most have none.
const (
	NoRole Role = iota
	// StateRole holds the state of an MDP.
	StateRole
	// PhaseRole holds the result of phase estimation.
	PhaseRole
	// PolicyRole holds the index of a policy.
	PolicyRole
	// VotesRole counts the estimates that are above a threshold.
	VotesRole
)

// Register is a named span of qubits. One with a single possible value has no
// qubits, and always holds the integer 0.
type Register struct {
	Name string
	Span
	Role Role
	// Labels names the integers 0, 1, … that the register holds, if they have names.
	Labels []string
	// Meaning gives the number that an integer stands for, such as a reward. It
	// is nil where each integer stands for itself.
	Meaning func(value uint64) float64
}

// End returns the qubit after the span's last.
func (s Span) End() int { return s.First + s.Size }

// Contains reports whether qubit lies in the span.
func (s Span) Contains(qubit int) bool { return qubit >= s.First && qubit < s.End() }

// Qubits lists the span's qubits, the least significant first.
func (s Span) Qubits() []int {
	qubits := make([]int, s.Size)
	for i := range qubits {
		qubits[i] = s.First + i
	}
	return qubits
}

// Holds returns the controls that are met where the span holds value.
func (s Span) Holds(value uint64) []Control {
	controls := make([]Control, s.Size)
	for i := range controls {
		controls[i] = Control{Qubit: s.First + i, OnZero: value>>i&1 == 0}
	}
	return controls
}

// Number returns the number that value stands for.
func (r Register) Number(value uint64) float64 {
	if r.Meaning == nil {
		return float64(value)
	}
	return r.Meaning(value)
}

// Label returns the name of value: its label, or else the number it stands
// for. An integer beyond the labels, which means nothing, is written as "#5".
func (r Register) Label(value uint64) string {
	switch {
	case value < uint64(len(r.Labels)):
		return r.Labels[value]
	case r.Labels != nil:
		return "#" + strconv.FormatUint(value, 10)
	case r.Meaning != nil:
		return NumberLabel(r.Meaning(value))
	}
	return strconv.FormatUint(value, 10)
}

// IsPlain reports whether the register's integers have no names, meaning or role.
func (r Register) IsPlain() bool { return r.Labels == nil && r.Meaning == nil && r.Role == NoRole }

// IsWide reports whether the register is plain, and so wide that its bits say more than its number.
func (r Register) IsWide() bool { return r.IsPlain() && r.Size > 16 }

// NumberLabel writes a number to twelve digits, which hides the error of
// floating-point sums and little else.
func NumberLabel(number float64) string {
	return strconv.FormatFloat(number+0, 'g', 12, 64) // adding 0 turns −0 into 0
}

// Qubits returns the number of qubits.
func (c *Circuit) Qubits() int { return width(c.Registers) }

// Bits returns the number of classical bits.
func (c *Circuit) Bits() int { return width(c.Classical) }

func width(registers []Register) int {
	if len(registers) == 0 {
		return 0
	}
	return registers[len(registers)-1].End()
}

// Gates returns the number of gates, which is also the last position.
func (c *Circuit) Gates() int64 { return c.Root.Gates() }

// Register returns the register with the given name.
func (c *Circuit) Register(name string) (Register, bool) {
	for _, register := range c.Registers {
		if register.Name == name {
			return register, true
		}
	}
	return Register{}, false
}

// QubitName returns a name such as "anc" or "phase[3]".
func (c *Circuit) QubitName(qubit int) string { return memberName(c.Registers, qubit) }

// BitName returns a classical bit's name, such as "c[0]".
func (c *Circuit) BitName(bit int) string { return memberName(c.Classical, bit) }

func memberName(registers []Register, index int) string {
	for _, register := range registers {
		if register.Contains(index) && register.Size == 1 {
			return register.Name
		} else if register.Contains(index) {
			return fmt.Sprintf("%s[%d]", register.Name, index-register.First)
		}
	}
	return strconv.Itoa(index)
}

// Validate checks the registers and the gate count. Gates are checked as they
// are applied, since a circuit may have too many to visit.
func (c *Circuit) Validate() error {
	if c.Root.def == nil {
		return errors.New("the circuit has no root")
	}
	if c.Gates() >= MaxGates {
		return fmt.Errorf("the circuit has more than %.1e gates, which is the most that can be counted", float64(MaxGates))
	}
	next := 0
	for _, register := range c.Registers {
		if register.First != next || register.Size < 0 {
			return fmt.Errorf("register %s does not start at qubit %d", register.Name, next)
		}
		next = register.End()
	}
	return nil
}

// Describe returns a plain sentence on a leaf, such as
// "Ry(1.266) on r2 if a1 = right: reward 1 has probability 0.35".
func (c *Circuit) Describe(leaf Node) string {
	gate := leaf.Gate()
	text := strings.TrimSpace(gate.String() + " " + c.Operands(leaf))
	if gate.Note != "" && leaf.Inverted() {
		return text + ": undoes “" + gate.Note + "”"
	} else if gate.Note != "" {
		return text + ": " + gate.Note
	}
	return text + ": " + kinds[gate.Kind].help
}

// Operands names all that a gate or a call of one acts on, as in "on q[2] if q[1] = 1". For any other block it is empty.
func (c *Circuit) Operands(n Node) string {
	var words []string
	controls := n.controls
	switch {
	case n.IsGate():
		gate := n.Gate()
		for i, target := range gate.Targets() {
			words = append(words, []string{"on", "and"}[i], c.QubitName(target))
		}
		if gate.Kind == Measure && gate.Bit >= 0 {
			words = append(words, "into", c.BitName(gate.Bit))
		}
		controls = gate.Controls
	case n.def.operands == nil:
		return ""
	case len(*n.def.operands) > 0:
		var names []string
		for _, qubit := range *n.def.operands {
			names = append(names, c.QubitName(qubit))
		}
		words = append(words, "on", strings.Join(names, ", "))
	}
	if len(controls) > 0 {
		words = append(words, "if", c.describeControls(controls))
	}
	return strings.Join(words, " ")
}

// describeControls names a register's value where all its qubits are controls,
// and sums up a long run of zeros.
func (c *Circuit) describeControls(controls []Control) string {
	var terms, zeros []string
	for _, register := range c.Registers {
		var single []string
		var value uint64
		for _, control := range controls {
			if !register.Contains(control.Qubit) {
				continue
			}
			bit := uint64(1)
			if control.OnZero {
				bit = 0
			}
			value |= bit << (control.Qubit - register.First)
			single = append(single, fmt.Sprintf("%s = %d", c.QubitName(control.Qubit), bit))
		}
		if len(single) == 0 || len(single) < register.Size || register.Size > 64 {
			terms = append(terms, single...)
			continue
		}
		label := register.Label(value)
		if register.IsWide() && value != 0 {
			label = fmt.Sprintf("%0*b", register.Size, value)
		}
		terms = append(terms, register.Name+" = "+label)
		if value == 0 {
			zeros = append(zeros, register.Name)
		}
	}
	if n := len(zeros); n > 3 && strings.HasPrefix(terms[0], zeros[0]+" =") && strings.HasPrefix(terms[n-1], zeros[n-1]+" =") {
		terms = append([]string{fmt.Sprintf("all of %s … %s is 0", zeros[0], zeros[n-1])}, terms[n:]...)
	}
	return strings.Join(terms, ", ")
}
