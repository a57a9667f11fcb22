package expression

import (
	"fmt"
	"math"

	"github.com/expr-lang/expr/ast"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// compiler turns a tree into terms. It keeps the first error and goes on, so
// that its methods need not return one.
type compiler struct {
	*Expression
	circuit *circuits.Circuit
	state   sim.State
	err     error

	// over lists the qubits of the P or E being compiled, and is nil outside one.
	over *[]int
	// inPauliSum is set within an E of Pauli operators.
	inPauliSum bool
	// bareCondition is set where there will be no classical bits to read.
	bareCondition bool
	// partial is set once a term has been compiled that may have no value.
	partial bool
	// world has the variables, and is nil where they get stand-ins. Then deferred counts what waits for them.
	world    *World
	deferred int
	// missing names a variable that the world does not have.
	missing string
	// origins gives the place in Text of each character that was parsed, where the two differ.
	origins []int
}

func (c *compiler) fail(node ast.Node, format string, args ...any) term {
	if c.err == nil {
		c.err = c.errorAt(node.Location().From, fmt.Sprintf(format, args...))
	}
	return constant(0)
}

func constant(value float64) term { return term{eval: func(*scope) float64 { return value }} }

// finite returns a term for a calculation. Every one goes through here, so that
// no infinity or NaN can reach a comparison.
func (c *compiler) finite(node ast.Node, calculate func(*scope) float64) term {
	c.partial = true
	return term{eval: func(s *scope) float64 {
		number := calculate(s)
		if math.IsNaN(number) || math.IsInf(number, 0) {
			return s.noValue(node, "it is not a finite number, as after a division by zero")
		}
		return number
	}}
}

func test(holds func(*scope) bool) term {
	return term{isTruth: true, eval: func(s *scope) float64 {
		if holds(s) {
			return 1
		}
		return 0
	}}
}

func (c *compiler) truth(node ast.Node) term {
	t := c.term(node)
	if !t.isTruth && c.err == nil {
		return c.fail(node, "this is a number, where a test such as %s == 1 is needed", node)
	}
	return t
}

const foreign = "expressions have numbers, registers, arithmetic, logic and functions, and this is none of them"

func (c *compiler) term(node ast.Node) term {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return constant(float64(n.Value))
	case *ast.FloatNode:
		return constant(n.Value)
	case *ast.BoolNode:
		return test(func(*scope) bool { return n.Value })
	case *ast.StringNode:
		return c.fail(n, "a label can only be compared with a register, by == or !=")
	case *ast.IdentifierNode, *ast.MemberNode:
		return c.name(n)
	case *ast.UnaryNode:
		return c.unary(n)
	case *ast.BinaryNode:
		return c.binary(n)
	case *ast.ConditionalNode:
		choice, yes, no := c.truth(n.Cond), c.skippable(n.Exp1, c.term), c.skippable(n.Exp2, c.term)
		return term{isTruth: yes.isTruth && no.isTruth, eval: func(s *scope) float64 {
			if choice.eval(s) != 0 {
				return yes.eval(s)
			}
			return no.eval(s)
		}}
	case *ast.BuiltinNode:
		return c.call(n, n, n.Name, n.Arguments)
	case *ast.CallNode:
		return c.call(n, n.Callee, n.Callee.String(), n.Arguments)
	}
	return c.fail(node, foreign)
}

func (c *compiler) unary(n *ast.UnaryNode) term {
	switch n.Operator {
	case "!", "not":
		inner := c.truth(n.Node)
		negation := test(func(s *scope) bool { return inner.eval(s) == 0 })
		negation.explain = inner.explainTrue
		return negation
	case "-":
		inner := c.term(n.Node)
		return term{eval: func(s *scope) float64 { return -inner.eval(s) }}
	}
	return c.term(n.Node)
}

var arithmetic = map[string]func(a, b float64) float64{
	"+": func(a, b float64) float64 { return difference(a, -b) },
	"-": difference,
	"*": func(a, b float64) float64 { return a * b },
	"/": func(a, b float64) float64 { return a / b },
	"%": math.Mod, "**": math.Pow, "^": math.Pow,
}

var comparisons = map[string]func(a, b float64) bool{
	"==": same,
	"!=": func(a, b float64) bool { return !same(a, b) },
	"<":  func(a, b float64) bool { return a < b && !same(a, b) },
	">":  func(a, b float64) bool { return a > b && !same(a, b) },
	"<=": func(a, b float64) bool { return a < b || same(a, b) },
	">=": func(a, b float64) bool { return a > b || same(a, b) },
}

// same is equality to twelve digits, so that a return of 1 + 0.9 equals 1.9.
// Whole numbers are compared exactly.
func same(a, b float64) bool {
	whole := a == math.Trunc(a) && b == math.Trunc(b)
	return a == b || !whole && math.Abs(a-b) <= 1e-12*max(math.Abs(a), math.Abs(b))
}

// difference is 0 for numbers that are the same, so that a - b > 0 holds just where a > b does.
func difference(a, b float64) float64 {
	if same(a, b) {
		return 0
	}
	return a - b
}

func (c *compiler) binary(n *ast.BinaryNode) term {
	if operation, ok := arithmetic[n.Operator]; ok {
		a, b := c.term(n.Left), c.term(n.Right)
		return c.finite(n, func(s *scope) float64 { return operation(a.eval(s), b.eval(s)) })
	}
	if _, ok := comparisons[n.Operator]; ok {
		return c.compare(n.Operator, n.Left, n.Right)
	}
	switch n.Operator {
	case "&&", "and":
		a, b := c.truth(n.Left), c.skippable(n.Right, c.truth)
		both := test(func(s *scope) bool { return a.eval(s) != 0 && b.eval(s) != 0 })
		both.explain = func(s *scope) (string, string) {
			if a.eval(s) == 0 {
				return a.why(s)
			}
			return b.why(s)
		}
		both.gauge = gaugeOfBoth(a, b)
		return both
	case "||", "or":
		a, b := c.truth(n.Left), c.skippable(n.Right, c.truth)
		one := either(a, b)
		one.gauge = gaugeOfEither(a, b)
		return one
	case "in":
		if list, ok := n.Right.(*ast.ArrayNode); ok && len(list.Nodes) > 0 {
			member := c.compare("==", n.Left, list.Nodes[0])
			for _, item := range list.Nodes[1:] {
				member = either(member, c.compare("==", n.Left, item))
			}
			return member
		}
		return c.fail(n.Right, "in needs a list such as [1, 2]")
	}
	return c.fail(n, "there is no operator %s", n.Operator)
}

func either(a, b term) term {
	t := test(func(s *scope) bool { return a.eval(s) != 0 || b.eval(s) != 0 })
	t.explain = func(s *scope) (string, string) {
		firstExpected, firstActual := a.why(s)
		expected, actual := b.why(s)
		return firstExpected + ", or " + expected, firstActual + " and " + actual
	}
	return t
}

func (c *compiler) compare(operator string, left, right ast.Node) term {
	if owner, spelled, label, ok := c.labelTest(operator, left, right); ok {
		return c.hasLabel(owner, spelled, label, operator == "==")
	}
	a, b, holds := c.term(left), c.term(right), comparisons[operator]
	t := test(func(s *scope) bool { return holds(a.eval(s), b.eval(s)) })
	t.explain = func(s *scope) (string, string) {
		return fmt.Sprintf("%s %s %v", left, operator, Value{b.eval(s), b.isTruth}), Value{a.eval(s), a.isTruth}.String()
	}
	t.gauge = gaugeOf(t, a, b)
	switch left.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
		t.gauge = gaugeOf(t, b, a)
	}
	return t
}
