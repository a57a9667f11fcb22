package expression

import (
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
)

// find returns the register that a node names, or for q[2], that one qubit as a register.
func (c *compiler) find(node ast.Node, registers []circuits.Register) (circuits.Register, bool) {
	switch n := node.(type) {
	case *ast.IdentifierNode:
		if i := slices.IndexFunc(registers, func(r circuits.Register) bool { return r.Name == n.Value }); i >= 0 {
			return registers[i], true
		}
	case *ast.MemberNode:
		if _, isVariable := c.variable(n.Node); isVariable {
			break
		}
		if whole, ok := c.find(n.Node, registers); ok {
			first := whole.First + c.indexInto(n.Property, whole.Name, whole.Size)
			return circuits.Register{Name: n.String(), Span: circuits.Span{First: first, Size: 1}}, true
		}
	}
	return circuits.Register{}, false
}

// findQubits is find among the quantum registers.
func (c *compiler) findQubits(node ast.Node) (circuits.Register, bool) {
	return c.find(node, c.circuit.Registers)
}

// qubitsOf returns the qubits of a register, a parameter or an alias, or with an index, one of them.
func (c *compiler) qubitsOf(node ast.Node) ([]int, bool) {
	if register, ok := c.findQubits(node); ok {
		return register.Qubits(), true
	}
	return c.localQubits(node)
}

// findBits is find among the classical registers.
func (c *compiler) findBits(node ast.Node) (circuits.Register, bool) {
	return c.find(node, c.circuit.Classical)
}

// width returns the number of qubits or of a classical register's bits that a node names, and false if it names neither.
func (c *compiler) width(node ast.Node) (int, bool) {
	if qubits, ok := c.qubitsOf(node); ok {
		return len(qubits), true
	}
	register, ok := c.findBits(node)
	return register.Size, ok
}

// isDeclared reports whether a node names a register or a variable, or a part of one.
func (c *compiler) isDeclared(node ast.Node) bool {
	named, _ := withoutIndexes(node)
	_, isVariable := c.variable(named)
	_, isRegister := c.width(named)
	return isVariable || isRegister
}

func (c *compiler) unknown(node ast.Node) term {
	if member, ok := node.(*ast.MemberNode); ok {
		node = member.Node
	}
	var names []string
	for _, register := range slices.Concat(c.circuit.Registers, c.circuit.Classical) {
		names = append(names, register.Name)
	}
	kind, plural := "register", "registers"
	if program := c.circuit.Program; program != nil && len(program.Variables) > 0 {
		kind, plural = "register or variable", "names"
		for _, v := range program.Variables {
			names = append(names, v.Name)
		}
	}
	hint := source.Suggest(node.String(), names)
	if hint == "" {
		hint = "; the " + plural + " are " + list(names)
	}
	return c.fail(node, "there is no %s %s%s", kind, node, hint)
}

func list(names []string) string {
	if len(names) > 12 {
		names = slices.Concat(names[:6], []string{"…"}, names[len(names)-4:])
	}
	return strings.Join(names, ", ")
}

func (c *compiler) name(node ast.Node) term {
	if register, ok := c.findQubits(node); ok {
		value := c.valueOf(node, register.Qubits())
		return term{eval: func(s *scope) float64 { return register.Number(value(s)) }}
	}
	if qubits, ok := c.localQubits(node); ok {
		value := c.valueOf(node, qubits)
		return term{eval: func(s *scope) float64 { return float64(value(s)) }}
	}
	if register, ok := c.findBits(node); ok {
		if register.Size > 53 {
			return c.fail(node, "%s has %d bits, and a number holds 53 exactly; test single bits such as %s[0]", node, register.Size, node)
		}
		if c.bareCondition {
			return c.fail(node, "%s is classical, and only qubits can be conditioned on", node)
		}
		// A program that computes can change its bits at any gate.
		c.isVolatile = c.isVolatile || c.circuit.Program != nil && c.circuit.Program.Text != nil
		return term{eval: func(s *scope) (value float64) {
			for i, bit := range s.Bits[register.First:register.End()] {
				if bit {
					value += math.Ldexp(1, i)
				}
			}
			return value
		}}
	}
	if t, ok := c.classicalVariable(node); ok {
		return t
	}
	if node.String() == "pi" || node.String() == "π" {
		return constant(math.Pi)
	}
	return c.unknown(node)
}

// valueOf adds some qubits to those that the enclosing P or E ranges
// over, and returns how to read their integer from an outcome.
func (c *compiler) valueOf(node ast.Node, qubits []int) func(*scope) uint64 {
	if c.over == nil && c.inPauliSum {
		c.fail(node, "one E cannot have both Pauli operators and the value of %s; for a qubit's value, write (1 - Z(qubit)) / 2", node)
	}
	if c.over == nil {
		c.fail(node, "%s has no single value; ask for P(%s == …) or E(%s)", node, node, node)
		return nil
	}
	var places []int
	for _, qubit := range qubits {
		place := slices.Index(*c.over, qubit)
		if place < 0 {
			place, *c.over = len(*c.over), append(*c.over, qubit)
		}
		places = append(places, place)
	}
	return func(s *scope) (value uint64) {
		for bit, place := range places {
			value |= (s.outcome >> place & 1) << bit
		}
		return value
	}
}

// labelTest reports whether a comparison is of a register with a label, and returns their nodes and the label.
func (c *compiler) labelTest(operator string, left, right ast.Node) (owner, spelled ast.Node, label string, ok bool) {
	if operator != "==" && operator != "!=" {
		return nil, nil, "", false
	}
	if _, quoted := left.(*ast.StringNode); quoted {
		left, right = right, left
	}
	label, ok = c.labelIn(left, right)
	return left, right, label, ok
}

// labelIn returns the label that a node spells for a register: a string, or a
// bare word that is one of its labels and names no register.
func (c *compiler) labelIn(owner, node ast.Node) (string, bool) {
	if text, ok := node.(*ast.StringNode); ok {
		return text.Value, true
	}
	register, _ := c.findQubits(owner)
	_, isRegister := c.findQubits(node)
	word, ok := node.(*ast.IdentifierNode)
	return node.String(), ok && !isRegister && slices.Contains(c.siblingLabels(register), word.Value)
}

// siblingLabels returns the labels of a register and of those like it, such as
// all the state registers. One with a single possible value has lost the others.
func (c *compiler) siblingLabels(register circuits.Register) []string {
	kind := strings.TrimRight(register.Name, "0123456789")
	for _, other := range c.circuit.Registers {
		if strings.TrimRight(other.Name, "0123456789") == kind && len(other.Labels) > len(register.Labels) {
			return other.Labels
		}
	}
	return register.Labels
}

func (c *compiler) hasLabel(owner, node ast.Node, label string, equal bool) term {
	register, ok := c.findQubits(owner)
	if _, named := owner.(*ast.IdentifierNode); named && !c.isDeclared(owner) {
		return c.unknown(owner)
	} else if !ok || register.Labels == nil {
		return c.fail(node, "%s has no labels; compare it with a number", owner)
	}
	if labels := c.siblingLabels(register); !slices.Contains(labels, label) {
		hint := source.Suggest(label, labels)
		if hint == "" {
			hint = "; its labels are " + list(labels)
		}
		return c.fail(node, "%s has no label %q%s", owner, label, hint)
	}
	value, index := c.valueOf(owner, register.Qubits()), slices.Index(register.Labels, label)
	return test(func(s *scope) bool {
		matches := int(value(s)) == index
		return matches == equal
	})
}

// ranging compiles a node in which registers have values, and returns their qubits.
func (c *compiler) ranging(node ast.Node, compile func(ast.Node) term) (term, []int) {
	qubits := []int{}
	c.over = &qubits
	t := compile(node)
	c.over = nil
	if err := c.state.CheckJoint(len(qubits)); err != nil {
		c.fail(node, "%v", err)
	}
	c.weighed = append(c.weighed, qubits...)
	return t, qubits
}
