package expression

import (
	"cmp"
	"errors"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/Qtui/qtui/circuits"
)

var errNoEvent = errors.New("to find the outcomes at fault, the claim must bound one probability or one mean of registers, " +
	"as in P(c) <= 0.1, near(P(c), 1) or E(G) >= 2, or join such claims with &&")

// complements has, for each comparison, the one that holds just where it does not.
var complements = map[string]string{"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}

// Offence returns the test of registers that picks the outcomes which make a claim false, or nil if the claim holds.
// Where P(c) is too high that is c, and where it is too low, not c. For E(x), it is that x lies on the wrong side of the bound.
func Offence(claim string, circuit *circuits.Circuit, world World) (*Condition, error) {
	c, tree, err := parse(claim, circuit, world.State)
	if err != nil {
		return nil, err
	}
	c.world = &world
	f := &offenceFinder{compiler: c, scope: &scope{World: world}}
	var event ast.Node
	holds := f.value(tree, c.truth) != 0
	if !holds {
		event = f.event(tree, true)
	}
	switch err := cmp.Or(c.err, f.scope.err); {
	case err != nil || holds:
		return nil, err
	case event == nil:
		return nil, errNoEvent
	}
	c.bareCondition = true
	test, qubits := c.ranging(event, c.truth)
	return &Condition{Text: event.String(), Qubits: qubits, test: test, partial: true}, c.err
}

// offenceFinder follows a false claim down to the comparison that fails.
type offenceFinder struct {
	*compiler
	scope *scope
}

func (f *offenceFinder) value(node ast.Node, compile func(ast.Node) term) float64 {
	t := compile(node)
	if f.err != nil {
		return 0
	}
	return t.eval(f.scope)
}

// event is given a test that does not have the wanted value. It returns nil if no one event is at fault.
func (f *offenceFinder) event(node ast.Node, wanted bool) ast.Node {
	switch n := node.(type) {
	case *ast.UnaryNode:
		return f.event(n.Node, !wanted)
	case *ast.CallNode:
		if n.Callee.String() == "near" && wanted {
			return f.beyondBound(n.Arguments[0], "==", n.Arguments[1])
		}
	case *ast.BinaryNode:
		isAnd, isOr := n.Operator == "&&" || n.Operator == "and", n.Operator == "||" || n.Operator == "or"
		switch {
		case isAnd && wanted || isOr && !wanted:
			if left := f.value(n.Left, f.truth) != 0; left != wanted {
				return f.event(n.Left, wanted)
			}
			return f.event(n.Right, wanted)
		case complements[n.Operator] == "":
		case wanted:
			return f.beyondBound(n.Left, n.Operator, n.Right)
		default:
			return f.beyondBound(n.Left, complements[n.Operator], n.Right)
		}
	}
	return nil
}

// beyondBound returns the event behind a false comparison of a mean with a bound, in either order.
func (f *offenceFinder) beyondBound(left ast.Node, operator string, right ast.Node) ast.Node {
	if operator == "!=" {
		return nil
	}
	a, b := f.value(left, f.term), f.value(right, f.term)
	tooHigh := operator == "<" || operator == "<=" || operator == "==" && a > b
	mean, bound := registerMean(left), b
	if mean == nil {
		mean, bound, tooHigh = registerMean(right), a, !tooHigh
	}
	switch {
	case mean == nil:
		return nil
	case mean.Callee.String() == "P" && tooHigh:
		return mean.Arguments[0]
	case mean.Callee.String() == "P":
		return complementOf(mean.Arguments[0])
	}
	side := "<"
	if tooHigh {
		side = ">"
	}
	if operator == "<" || operator == ">" { // the bound itself is then on the wrong side
		side += "="
	}
	return &ast.BinaryNode{Left: mean.Arguments[0], Operator: side, Right: &ast.FloatNode{Value: bound}}
}

// registerMean returns a node if it is P or E of registers, and otherwise nil.
func registerMean(node ast.Node) *ast.CallNode {
	call, ok := node.(*ast.CallNode)
	if !ok || !slices.Contains([]string{"P", "E"}, call.Callee.String()) || mentionsPauli(call) {
		return nil
	}
	return call
}

func complementOf(test ast.Node) ast.Node {
	if n, ok := test.(*ast.BinaryNode); ok && complements[n.Operator] != "" {
		return &ast.BinaryNode{Left: n.Left, Operator: complements[n.Operator], Right: n.Right}
	}
	return &ast.UnaryNode{Operator: "!", Node: test}
}
