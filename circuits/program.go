package circuits

import "context"

// End stands for the last position of a circuit whose length is not yet known.
const End = MaxGates

// Program is the classical side of a circuit that comes from a source file.
type Program struct {
	// Variables lists those of every scope, without values. Global bits are in [Circuit.Classical] instead.
	Variables []Variable
	// Final is the scope at the circuit's last position.
	Final Scope

	// Next is set where what follows the circuit depends on its outcomes. It returns a circuit
	// that starts with this one's gates, and goes as far on as those outcomes decide.
	Next func(ctx context.Context, history History) (*Circuit, error)
	// Lines and Operators list the source lines and the names of the blocks that a longer circuit may have.
	Lines     []int
	Operators []string

	// Text is set where the gates alone do not say what the program does. It returns all of it as
	// OpenQASM 3, unless that would change its meaning. Construct then names the first thing that needs it, and its line.
	Text      func() (string, error)
	Construct string
}

// History is what has been measured in a run.
type History struct {
	// Bits holds what the circuit's measurements have written.
	Bits []bool
	// Outcome returns that of the measurement that ends at a position.
	Outcome func(position int64) bool
}

// Scope is a program's classical state at some node. It must be comparable.
type Scope interface {
	// Variables lists those in sight, the oldest first, given the node's call stack.
	Variables(path []Frame, history History) []Variable
	// Bits returns the bits of [Circuit.Classical].
	Bits(history History) []bool
}

// Variable is a classical variable of a program, or its name for some qubits.
type Variable struct {
	Name, Type string
	// Value is how it reads, shortened if it is long.
	Value string
	// IsTruth is set for a bool, or an array of them, and IsBits for a bit or a register of them.
	IsTruth, IsBits bool
	// IsQuantum is set for a name of some qubits, such as a parameter or an alias. It has Qubits, and no value.
	IsQuantum bool
	Qubits    []int
	// Number returns the value, or with indexes that of an element or a bit.
	Number func(indexes ...int) (float64, error)
}

// Unfinished reports whether more may follow the circuit's last position.
func (c *Circuit) Unfinished() bool { return c.Program != nil && c.Program.Next != nil }

// Last returns the last position, or [End] if that is not yet known.
func (c *Circuit) Last() int64 {
	if c.Unfinished() {
		return End
	}
	return c.Gates()
}

// WithScope returns n with the classical state that holds just before it.
func (n Node) WithScope(scope Scope) Node {
	def := *n.def
	def.scope = scope
	n.def = &def
	return n
}

// ScopeAt returns the classical state just before the last node of a call stack, or nil if there is none.
// For the root alone, it is that at the circuit's end.
func (c *Circuit) ScopeAt(path []Frame) Scope {
	if c.Program == nil {
		return nil
	}
	for depth := len(path) - 1; depth > 0; depth-- {
		if scope := path[depth].def.scope; scope != nil {
			return scope
		}
	}
	return c.Program.Final
}
