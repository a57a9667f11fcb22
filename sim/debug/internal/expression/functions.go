package expression

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/Qtui/qtui/scenarios/source"
)

var (
	ofOneNumber = map[string]func(float64) float64{
		"abs": math.Abs, "sqrt": math.Sqrt, "sin": math.Sin, "cos": math.Cos, "asin": math.Asin, "acos": math.Acos,
		"exp": math.Exp, "log": math.Log, "log2": math.Log2, "floor": math.Floor, "ceil": math.Ceil, "round": math.Round,
	}
	ofTwoNumbers = map[string]func(a, b float64) float64{"min": math.Min, "max": math.Max}
)

// arguments says what the functions take that do not take one argument of any kind.
var arguments = map[string]string{
	"P": "one test", "entropy": "one or more registers", "near": "two numbers and perhaps a tolerance",
	"min": "two numbers", "max": "two numbers", "xor": "two or more whole numbers",
	"superposed": "one or more registers", "entangled": "registers of two or more qubits in all",
	"similar": "a list of registers, a list of amplitudes and perhaps the least similarity",
}

// ofState names the functions that ask about the whole state.
var ofState = []string{"P", "E", "entropy", "superposed", "entangled", "similar"}

// Functions returns the names of all functions.
func Functions() []string {
	mathematical := slices.Concat(slices.Sorted(maps.Keys(ofOneNumber)), slices.Sorted(maps.Keys(ofTwoNumbers)))
	return slices.Concat(ofState, paulis, []string{"near"}, mathematical, []string{"xor"})
}

// call compiles a call. An error points at its callee.
func (c *compiler) call(call, callee ast.Node, name string, args []ast.Node) term {
	count := len(args)
	switch one, two := ofOneNumber[name], ofTwoNumbers[name]; {
	case c.over != nil && slices.Contains(ofState, name):
		return c.fail(callee, "%s cannot be used inside P, E or a condition on registers", name)
	case name == "P" && count == 1:
		return c.expectation(call, args[0], c.truth)
	case slices.Contains(paulis, name):
		return c.strayPauli(call, callee)
	case name == "E" && count == 1 && mentionsPauli(args[0]):
		return c.pauliMean(call, args[0])
	case name == "E" && count == 1:
		return c.expectation(call, args[0], c.term)
	case name == "entropy" && count > 0:
		return c.entropy(callee, args)
	case name == "superposed" && count > 0:
		return c.superposed(args)
	case name == "entangled" && count > 0:
		return c.entangled(callee, args)
	case name == "similar" && (count == 2 || count == 3):
		return c.similar(callee, args)
	case name == "near" && (count == 2 || count == 3):
		return c.near(args)
	case name == "xor" && count > 1:
		return c.xor(call, args)
	case one != nil && count == 1:
		x := c.term(args[0])
		return c.finite(call, func(s *scope) float64 { return one(x.eval(s)) })
	case two != nil && count == 2:
		a, b := c.term(args[0]), c.term(args[1])
		return c.finite(call, func(s *scope) float64 { return two(a.eval(s), b.eval(s)) })
	case !slices.Contains(Functions(), name):
		hint := cmp.Or(source.Suggest(name, Functions()), "; the main ones are P, E, entropy and near")
		return c.fail(callee, "there is no function %s%s", name, hint)
	}
	return c.fail(callee, "%s takes %s, and is given %d", name, cmp.Or(arguments[name], "one argument"), count)
}

// expectation is P and E: the mean of a term over the values of its registers.
func (c *compiler) expectation(call, argument ast.Node, compile func(ast.Node) term) term {
	inner, qubits := c.ranging(argument, compile)
	return c.finite(call, func(s *scope) float64 { return s.mean(inner, qubits) })
}

func (c *compiler) entropy(node ast.Node, args []ast.Node) term {
	qubits, _ := c.qubitsIn(args)
	qubits = distinct(qubits)
	if err := c.state.CheckDensity(qubits); err != nil {
		return c.fail(node, "%v", err)
	}
	c.cuts = append(c.cuts, qubits)
	return term{eval: func(s *scope) float64 { return s.entropy(qubits) }}
}

func (s *scope) entropy(qubits []int) (entropy float64) {
	density, err := s.State.Density(qubits)
	if err == nil {
		entropy, err = density.Entropy()
	}
	s.err = cmp.Or(s.err, err)
	return entropy
}

func (c *compiler) near(args []ast.Node) term {
	a, b, tolerance := c.term(args[0]), c.term(args[1]), constant(1e-9)
	if len(args) == 3 {
		tolerance = c.term(args[2])
	}
	found := args[0]
	switch args[0].(type) {
	case *ast.IntegerNode, *ast.FloatNode: // near(0.4, P(…)) expects its first argument
		a, b, found = b, a, args[1]
	}
	t := test(func(s *scope) bool { return math.Abs(a.eval(s)-b.eval(s)) <= tolerance.eval(s) })
	t.explain = func(s *scope) (string, string) {
		return fmt.Sprintf("%s = %v, within %g", found, Value{Number: b.eval(s)}, tolerance.eval(s)), Value{Number: a.eval(s)}.String()
	}
	t.gauge = gaugeOf(t, a, b)
	return t
}
