package expression

import (
	"cmp"
	"maps"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/Qtui/qtui/sim"
)

// This file has the means of Pauli operators. The argument of E is multiplied out into a sum
// of products, and the state is asked for the mean of each.

// paulis names the operators.
var paulis = []string{"X", "Y", "Z"}

const (
	// mostProducts bounds a sum once its brackets are multiplied out, since each product takes a pass over the state.
	mostProducts = 1024
	// mostPauliFactors bounds the memory of all the products together.
	mostPauliFactors = 1 << 18
)

// pauliProduct is a real number times Pauli operators on distinct qubits.
type pauliProduct struct {
	coefficient term
	// operators has the name of each qubit's operator.
	operators map[int]string
}

func isPauliCall(node ast.Node) bool {
	call, ok := node.(*ast.CallNode)
	return ok && slices.Contains(paulis, call.Callee.String())
}

func mentionsPauli(node ast.Node) bool { return ast.Find(node, isPauliCall) != nil }

// isPauliArithmetic reports whether a node is a Pauli operator, or has one among its operands.
func isPauliArithmetic(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.UnaryNode:
		return isPauliArithmetic(n.Node)
	case *ast.BinaryNode:
		return isPauliArithmetic(n.Right) || isPauliArithmetic(n.Left)
	}
	return isPauliCall(node)
}

// pauliMean is E of a sum of products.
func (c *compiler) pauliMean(call, argument ast.Node) term {
	outer := c.inPauliSum
	c.inPauliSum = true
	sum := c.pauliSum(argument)
	c.inPauliSum = outer

	coefficients, products := make([]term, len(sum)), make([]sim.Pauli, len(sum))
	for i, p := range sum {
		coefficients[i], products[i] = p.coefficient, p.listed()
		c.Parts += len(p.operators)
		// A diagonal gate can change the mean of X or Y, as can a gate that the qubit only controls.
		c.traced = append(append(c.traced, products[i].X...), products[i].Y...)
		c.weighed = append(c.weighed, products[i].Z...)
	}
	c.traced, c.weighed = distinct(c.traced), distinct(c.weighed)
	return c.finite(call, func(s *scope) float64 {
		var gains, losses float64
		for i := 0; i < len(products) && s.err == nil; i++ {
			mean, err := s.State.PauliMean(products[i])
			s.err = cmp.Or(s.err, err)
			if part := coefficients[i].eval(s) * mean; part < 0 {
				losses -= part
			} else {
				gains += part
			}
		}
		return difference(gains, losses)
	})
}

func (p pauliProduct) listed() (product sim.Pauli) {
	lists := map[string]*[]int{"X": &product.X, "Y": &product.Y, "Z": &product.Z}
	for _, qubit := range slices.Sorted(maps.Keys(p.operators)) {
		list := lists[p.operators[qubit]]
		*list = append(*list, qubit)
	}
	return product
}

// pauliSum multiplies a node out. A number is a product of no operators.
func (c *compiler) pauliSum(node ast.Node) []pauliProduct {
	if !isPauliArithmetic(node) {
		return []pauliProduct{{coefficient: c.term(node)}}
	}
	switch n := node.(type) {
	case *ast.CallNode:
		return []pauliProduct{c.pauliOperator(n)}
	case *ast.UnaryNode:
		switch n.Operator {
		case "+":
			return c.pauliSum(n.Node)
		case "-":
			return scaledSum(c.pauliSum(n.Node), constant(-1))
		}
	case *ast.BinaryNode:
		switch n.Operator {
		case "+":
			return append(c.pauliSum(n.Left), c.pauliSum(n.Right)...)
		case "-":
			return append(c.pauliSum(n.Left), scaledSum(c.pauliSum(n.Right), constant(-1))...)
		case "*":
			return c.multiplyOut(n, c.pauliSum(n.Left), c.pauliSum(n.Right))
		case "/":
			sum, divisor := c.pauliSum(n.Left), c.term(n.Right)
			return scaledSum(sum, c.finite(n, func(s *scope) float64 { return 1 / divisor.eval(s) }))
		}
	}
	c.fail(node, notLinear)
	return nil
}

const notLinear = "Pauli operators can only be added, subtracted, multiplied, and divided by a number; do the rest outside E"

// strayPauli refuses an operator that stands where a number must.
func (c *compiler) strayPauli(call, callee ast.Node) term {
	if c.inPauliSum && c.over == nil {
		return c.fail(callee, notLinear)
	}
	return c.fail(callee, "%s is a Pauli operator, and has a value only as a mean, such as E(%s)", callee, call)
}

// pauliOperator is X, Y or Z on every qubit of its arguments.
func (c *compiler) pauliOperator(call *ast.CallNode) pauliProduct {
	product := pauliProduct{coefficient: constant(1), operators: map[int]string{}}
	if len(call.Arguments) == 0 {
		c.fail(call.Callee, "%s takes one or more qubits or registers, and is given 0", call.Callee)
	}
	for _, argument := range call.Arguments {
		qubits, known := c.qubitsIn([]ast.Node{argument})
		if !known {
			continue
		}
		if len(qubits) == 0 {
			c.fail(argument, "%s has just one possible value, and so no qubit for %s to act on", argument, call.Callee)
		}
		for _, qubit := range qubits {
			c.putPauli(argument, product, qubit, call.Callee.String())
		}
	}
	return product
}

func (c *compiler) putPauli(at ast.Node, product pauliProduct, qubit int, name string) {
	if product.operators[qubit] != "" && c.err == nil {
		c.fail(at, "this product has %s twice; its Pauli operators must be on different qubits", c.circuit.QubitName(qubit))
	}
	product.operators[qubit] = name
}

func (c *compiler) multiplyOut(at ast.Node, left, right []pauliProduct) (sum []pauliProduct) {
	factors := countFactors(left)*len(right) + countFactors(right)*len(left)
	if len(left)*len(right) > mostProducts || factors > mostPauliFactors {
		c.fail(at, "multiplied out, this has more than %d products or %d Pauli operators", mostProducts, mostPauliFactors)
	}
	if c.err != nil {
		return nil
	}
	for _, a := range left {
		for _, b := range right {
			product := pauliProduct{coefficient: times(a.coefficient, b.coefficient), operators: map[int]string{}}
			maps.Copy(product.operators, a.operators)
			for _, qubit := range slices.Sorted(maps.Keys(b.operators)) {
				c.putPauli(at, product, qubit, b.operators[qubit])
			}
			sum = append(sum, product)
		}
	}
	return sum
}

func countFactors(sum []pauliProduct) (count int) {
	for _, product := range sum {
		count += len(product.operators)
	}
	return count
}

func scaledSum(sum []pauliProduct, factor term) []pauliProduct {
	for i := range sum {
		sum[i].coefficient = times(sum[i].coefficient, factor)
	}
	return sum
}

func times(a, b term) term {
	return term{eval: func(s *scope) float64 { return a.eval(s) * b.eval(s) }}
}
