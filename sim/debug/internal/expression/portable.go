package expression

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser/operator"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// widestListed bounds the registers whose every value is looked at. Only a
// return register is wider, and its numbers lie on a line.
const widestListed = 20

// Portable returns a test that means the same where registers are plain
// integers, as in an exported file of either version. It has no labels, no ^
// and no register without qubits.
func Portable(text string, circuit *circuits.Circuit, state sim.State) (string, error) {
	c, tree, err := parse(text, circuit, state)
	if err != nil {
		return "", err
	}
	c.truth(tree)
	if c.err != nil {
		return "", c.err
	}
	portable := c.portable(tree).text
	if countedLength(portable) > maxLength {
		return "", fmt.Errorf("with its registers' numbers spelled out, it passes the limit of %d bytes", maxLength)
	}
	return portable, nil
}

// phrase is some text, and the precedence of its outermost operator.
type phrase struct {
	text       string
	precedence int
}

func atom(text string) phrase { return phrase{text, math.MaxInt} }

func literal(number float64) phrase {
	text := strconv.FormatFloat(number+0, 'g', -1, 64)
	if number < 0 {
		return phrase{text, operator.Unary["-"].Precedence}
	}
	return atom(text)
}

// within returns a phrase as an operand, in brackets unless it binds more tightly than its operator.
func (p phrase) within(precedence int) string {
	if p.precedence > precedence {
		return p.text
	}
	return "(" + p.text + ")"
}

func infix(left phrase, symbol string, right phrase) phrase {
	precedence := operator.Binary[symbol].Precedence
	if operator.IsBoolean(symbol) && left.precedence == precedence {
		left.precedence++
	}
	return phrase{left.within(precedence) + " " + symbol + " " + right.within(precedence), precedence}
}

func ternary(test, yes, no phrase) phrase {
	return phrase{text: test.within(0) + " ? " + yes.within(0) + " : " + no.text}
}

// portable writes a tree that is known to compile.
func (c *compiler) portable(node ast.Node) phrase {
	switch n := node.(type) {
	case *ast.IdentifierNode:
		if register, ok := c.findQubits(n); ok {
			return numberOf(register)
		}
	case *ast.UnaryNode:
		symbol := strings.Replace(n.Operator, "not", "!", 1)
		return phrase{symbol + c.portable(n.Node).within(math.MaxInt-1), operator.Unary[symbol].Precedence}
	case *ast.BinaryNode:
		return c.portableBinary(n)
	case *ast.ConditionalNode:
		return ternary(c.portable(n.Cond), c.portable(n.Exp1), c.portable(n.Exp2))
	case *ast.ArrayNode:
		return atom("[" + c.portableList(n.Nodes) + "]")
	case *ast.BuiltinNode:
		return c.portableCall(n.Name, n.Arguments)
	case *ast.CallNode:
		return c.portableCall(n.Callee.String(), n.Arguments)
	}
	return atom(node.String())
}

func (c *compiler) portableCall(name string, args []ast.Node) phrase {
	switch name {
	case "entropy", "superposed", "entangled":
		registers := c.portableRegisters(args)
		if registers != "" {
			return atom(name + "(" + registers + ")")
		}
		if name == "entropy" {
			return literal(0) // the entropy of no qubits
		}
		return atom("false")
	case "X", "Y", "Z":
		return atom(name + "(" + c.portableRegisters(args) + ")")
	case "similar":
		return atom("similar([" + c.portableRegisters(args[0].(*ast.ArrayNode).Nodes) + "], " + c.portableList(args[1:]) + ")")
	}
	return atom(name + "(" + c.portableList(args) + ")")
}

func (c *compiler) portableList(nodes []ast.Node) string {
	var texts []string
	for _, node := range nodes {
		texts = append(texts, c.portable(node).text)
	}
	return strings.Join(texts, ", ")
}

// portableRegisters lists the registers that have qubits.
func (c *compiler) portableRegisters(nodes []ast.Node) string {
	var texts []string
	for _, node := range nodes {
		if register, _ := c.findQubits(node); register.Size > 0 {
			texts = append(texts, node.String())
		}
	}
	return strings.Join(texts, ", ")
}

func (c *compiler) portableBinary(n *ast.BinaryNode) phrase {
	if list, ok := n.Right.(*ast.ArrayNode); ok {
		member := c.portableComparison("==", n.Left, list.Nodes[0])
		for _, item := range list.Nodes[1:] {
			member = infix(member, "||", c.portableComparison("==", n.Left, item))
		}
		return member
	}
	if comparisons[n.Operator] != nil {
		return c.portableComparison(n.Operator, n.Left, n.Right)
	}
	return infix(c.portable(n.Left), strings.Replace(n.Operator, "^", "**", 1), c.portable(n.Right))
}

func (c *compiler) portableComparison(symbol string, left, right ast.Node) phrase {
	if owner, _, label, ok := c.labelTest(symbol, left, right); ok {
		register, _ := c.findQubits(owner)
		index := slices.Index(register.Labels, label)
		if index < 0 || register.Size == 0 {
			return atom(strconv.FormatBool((index == 0) == (symbol == "==")))
		}
		return infix(atom(register.Name), symbol, literal(float64(index)))
	}
	register, _ := c.findQubits(left)
	bound, err := strconv.ParseFloat(c.portable(right).text, 64)
	if err == nil && register.Meaning != nil && register.Size <= widestListed {
		if test, ok := rangeTest(register, func(number float64) bool { return comparisons[symbol](number, bound) }); ok {
			return test
		}
	}
	return infix(c.portable(left), symbol, c.portable(right))
}

// rangeTest writes a test of a register's number as one of its integer, if those that pass it are adjacent.
func rangeTest(register circuits.Register, holds func(number float64) bool) (phrase, bool) {
	size := 1 << register.Size
	first, last, count := size, 0, 0
	for value := range size {
		if holds(register.Number(uint64(value))) {
			first, last, count = min(first, value), value, count+1
		}
	}
	compared := func(symbol string, value int) phrase {
		return infix(atom(register.Name), symbol, literal(float64(value)))
	}
	switch {
	case count == 0 || count == size:
		return atom(strconv.FormatBool(count > 0)), true
	case count <= last-first:
		return phrase{}, false
	case count == 1:
		return compared("==", first), true
	case first == 0:
		return compared("<=", last), true
	case last == size-1:
		return compared(">=", first), true
	}
	return infix(compared(">=", first), "&&", compared("<=", last)), true
}

// numberOf writes the number that a register stands for, in terms of its integer.
func numberOf(register circuits.Register) phrase {
	first := register.Number(0)
	if register.Size == 0 {
		return literal(first)
	}
	if register.Meaning == nil {
		return atom(register.Name)
	}
	last := uint64(1)<<register.Size - 1
	near := alongLine(register, register.Number(1)-first)
	far := alongLine(register, (register.Number(last)-first)/float64(last))
	if len(far.text) < len(near.text) {
		return far
	}
	return near
}

// alongLine writes a register's number as a linear function, after a case for each integer that is off the line.
func alongLine(register circuits.Register, slope float64) phrase {
	name, first := atom(register.Name), register.Number(0)
	number := name
	if slope != 1 {
		number = infix(literal(slope), "*", number)
	}
	if first != 0 {
		number = infix(literal(first), "+", number)
	}
	correct := func(value uint64) {
		if actual := register.Number(value); !same(actual, first+slope*float64(value)) {
			number = ternary(infix(name, "==", literal(float64(value))), literal(actual), number)
		}
	}
	size := uint64(1) << register.Size
	stride := uint64(1) << max(register.Size-widestListed, 0)
	for value := uint64(0); value < size && len(number.text) <= maxLength; value += stride {
		correct(value)
	}
	// Rounding matters most where the line crosses 0.
	if zero := math.Round(-first / slope); stride > 1 && zero > 0 && zero < float64(size) {
		correct(uint64(zero))
	}
	return number
}
