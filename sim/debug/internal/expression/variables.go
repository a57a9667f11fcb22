package expression

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/Qtui/qtui/circuits"
)

// A program's variable may decide which qubit is meant, as in P(q[i] == 1). So an expression that
// names one is compiled once with stand-ins, to find its errors, and again for each evaluation.

// ErrOutOfScope is wrapped by the error of an expression that names a variable which is not in scope.
var ErrOutOfScope = errors.New("is not in scope here")

// withVariables returns the expression as it is compiled for a world.
func (e *Expression) withVariables(world World) (*Expression, error) {
	if e.source == nil {
		return e, nil
	}
	c := &compiler{Expression: &Expression{Text: e.Text}, circuit: e.within, state: world.State, world: &world}
	c.root = c.term(e.source)
	return c.Expression, c.takeFault(c.Text)
}

// takeFault returns why what has just been compiled for a world has no value there, if it has none, and forgets it.
func (c *compiler) takeFault(text string) error {
	missing, err := c.missing, c.err
	c.missing, c.err = "", nil
	switch {
	case missing != "":
		return fmt.Errorf("%s %w", missing, ErrOutOfScope)
	case err != nil:
		return fmt.Errorf("%s %w here: %s", text, ErrNoValue, firstLine(err))
	}
	return nil
}

// skippable compiles an operand that &&, || or ? may skip. What the variables make wrong in it counts only if it is evaluated.
func (c *compiler) skippable(node ast.Node, compile func(ast.Node) term) term {
	if c.world == nil || c.missing != "" || c.err != nil {
		return compile(node)
	}
	t := compile(node)
	fault := c.takeFault(node.String())
	if fault == nil {
		return t
	}
	return test(func(s *scope) bool {
		s.err = cmp.Or(s.err, fault)
		return false
	})
}

// declarations returns the program's variables with a name, of every scope. A register hides them all.
func (c *compiler) declarations(name string) (found []circuits.Variable) {
	isRegister := func(r circuits.Register) bool { return r.Name == name }
	if c.circuit.Program == nil || slices.ContainsFunc(c.circuit.Registers, isRegister) ||
		slices.ContainsFunc(c.circuit.Classical, isRegister) {
		return nil
	}
	for _, v := range c.circuit.Program.Variables {
		if v.Name == name {
			found = append(found, v)
		}
	}
	return found
}

// variable returns the variable that a node names, or a stand-in for it.
func (c *compiler) variable(node ast.Node) (circuits.Variable, bool) {
	identifier, ok := node.(*ast.IdentifierNode)
	if !ok {
		return circuits.Variable{}, false
	}
	declared := c.declarations(identifier.Value)
	if declared == nil {
		return circuits.Variable{}, false
	}
	c.needWorld(node)
	if c.world != nil {
		inScope := c.world.Variables()
		if i := slices.IndexFunc(inScope, func(v circuits.Variable) bool { return v.Name == identifier.Value }); i >= 0 {
			c.noteRead(inScope[i])
			return inScope[i], true
		}
		c.missing = identifier.Value
	}
	return c.standIn(declared), true
}

func (c *compiler) noteRead(v circuits.Variable) {
	reading := v.Name + " = " + v.Value
	if !v.IsQuantum && !slices.Contains(c.readings, reading) {
		c.readings = append(c.readings, reading)
	}
}

// standIn returns, of some variables with one name, the one that lets most expressions compile.
func (c *compiler) standIn(declared []circuits.Variable) circuits.Variable {
	best := declared[0]
	for _, v := range declared {
		if v.IsQuantum && c.over != nil || best.IsQuantum && c.over == nil || v.IsTruth && !best.IsQuantum {
			best = v
		}
	}
	best.Qubits = []int{0}
	best.Number = func(...int) (float64, error) { return 0, nil }
	return best
}

func (c *compiler) needWorld(node ast.Node) {
	if c.bareCondition {
		c.fail(node, "%s is classical, or changes as the program runs, and only the file's qubits can be conditioned on", node)
	}
	c.deferred++
}

// index returns the value of an index, or 0 if that is not yet known.
func (c *compiler) index(node ast.Node) int {
	if literal, ok := node.(*ast.IntegerNode); ok {
		return literal.Value
	}
	if sign, ok := node.(*ast.UnaryNode); ok && sign.Operator == "-" {
		return -c.index(sign.Node)
	}
	c.needWorld(node)
	over := c.over
	c.over = nil
	t := c.term(node)
	c.over = over
	if c.world == nil || c.err != nil {
		return 0
	}
	s := &scope{World: *c.world}
	number := t.eval(s)
	if s.err != nil || number != math.Trunc(number) || math.Abs(number) > math.MaxInt32 {
		c.fail(node, "the index %s is no whole number in range", node)
		return 0
	}
	return int(number)
}

// localQubits returns the qubits that a parameter or an alias stands for, or with an index, one of them.
func (c *compiler) localQubits(node ast.Node) ([]int, bool) {
	named := node
	member, isIndexed := node.(*ast.MemberNode)
	if isIndexed {
		named = member.Node
	}
	v, ok := c.variable(named)
	if !ok || !v.IsQuantum {
		return nil, false
	}
	qubits := v.Qubits
	if isIndexed && c.world != nil {
		i := c.indexInto(member.Property, v.Name, len(qubits))
		qubits = qubits[i:min(i+1, len(qubits))]
	} else if isIndexed {
		c.index(member.Property)
	}
	return qubits, true
}

// mayNameQubits reports whether a node's name is that of some qubits in any scope, while no world says which is meant.
func (c *compiler) mayNameQubits(node ast.Node) bool {
	named, _ := withoutIndexes(node)
	return c.world == nil && slices.ContainsFunc(c.declarations(named.String()), func(v circuits.Variable) bool { return v.IsQuantum })
}

// indexInto returns an index that lies in a register. A negative one counts from the end.
func (c *compiler) indexInto(node ast.Node, name string, size int) int {
	_, isLiteral := node.(*ast.IntegerNode)
	if isLiteral || c.circuit.Program != nil {
		i := c.index(node)
		if i >= -size && i < size {
			return (i + size) % size
		}
	}
	c.fail(node, "%s has %d qubits or bits, and the index must be a whole number below that", name, size)
	return 0
}

// classicalVariable returns a term for a variable, or for an element or a bit of one.
func (c *compiler) classicalVariable(node ast.Node) (term, bool) {
	named, written := withoutIndexes(node)
	v, ok := c.variable(named)
	if !ok || v.IsQuantum {
		return term{}, false
	}
	indexes := make([]int, len(written))
	for i, index := range written {
		indexes[i] = c.index(index)
	}
	number, err := v.Number(indexes...)
	return term{isTruth: v.IsTruth, isBit: v.IsBits && len(indexes) > 0, eval: func(s *scope) float64 {
		switch {
		case err != nil:
			return s.noValue(node, err.Error())
		case math.IsNaN(number) || math.IsInf(number, 0):
			return s.noValue(node, "it is not a finite number")
		}
		return number
	}}, true
}

// withoutIndexes splits a[i][j] into a, and i and j.
func withoutIndexes(node ast.Node) (named ast.Node, indexes []ast.Node) {
	member, ok := node.(*ast.MemberNode)
	if !ok {
		return node, nil
	}
	named, indexes = withoutIndexes(member.Node)
	return named, append(indexes, member.Property)
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
