package expression

import (
	"math"
	"slices"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser/lexer"
)

// The parser reads ^ as a power, which binds tightly. In OpenQASM 3 it is
// exclusive or, which binds more loosely than == and more tightly than &&. So
// where one stands beside a bit, "a ^ b == c" is parsed again as "xor(a, b == c)".

// looserThanXor lists the operators that end an operand of exclusive or.
var looserThanXor = []string{"&&", "and", "||", "or", "?", ":", ","}

// clause is a stretch of text within one pair of brackets, with no operator looser than exclusive or.
type clause struct {
	start  int
	hasXor bool
	// afterXor says that the last operator was an exclusive or, so that a ^ carries the chain on.
	afterXor bool
}

// withExclusiveOrs returns the tree in which each ^ that is an exclusive or is a call of xor, and its text.
func (c *compiler) withExclusiveOrs(tree ast.Node) (ast.Node, string, error) {
	finder := xorFinder{compiler: c, places: map[int]bool{}}
	ast.Walk(&tree, finder)
	if len(finder.places) == 0 {
		return tree, c.Text, nil
	}
	tokens, err := lexer.Lex(file.NewSource(c.Text))
	if err != nil {
		return nil, "", err
	}
	text := append([]rune(c.Text), ' ')
	inserted := map[int]string{}
	clauses := []clause{{}}
	for _, token := range tokens {
		current := &clauses[len(clauses)-1]
		endAt := func(end int) {
			if current.hasXor {
				inserted[current.start] += "xor("
				inserted[end] += ")"
			}
			*current = clause{start: token.To}
		}
		switch {
		case token.Is(lexer.EOF):
			endAt(len(text) - 1)
		case token.Is(lexer.Bracket, "(", "[", "{"):
			clauses = append(clauses, clause{start: token.To})
		case token.Is(lexer.Bracket):
			endAt(token.From)
			clauses = clauses[:len(clauses)-1]
		case token.Is(lexer.Operator, looserThanXor...):
			endAt(token.From)
		case token.Is(lexer.Operator, "^") && (finder.places[token.From] || current.afterXor):
			text[token.From] = ','
			current.hasXor, current.afterXor = true, true
		case token.Is(lexer.Operator):
			current.afterXor = false
		}
	}
	var rewritten []rune
	for i, character := range text {
		if inserted[i] != "" {
			rewritten = append(rewritten, []rune(" "+inserted[i])...)
		}
		rewritten = append(rewritten, character)
		for len(c.origins) < len(rewritten) {
			c.origins = append(c.origins, i)
		}
	}
	tree, err = c.tree(string(rewritten))
	return tree, string(rewritten), err
}

// xorFinder notes the place of each ^ that has bits on one side. It is shown a node's children first.
type xorFinder struct {
	*compiler
	places map[int]bool
}

func (f xorFinder) Visit(node *ast.Node) {
	n, ok := (*node).(*ast.BinaryNode)
	if ok && n.Operator == "^" && (f.isBits(n.Left) || f.isBits(n.Right)) {
		f.places[n.Location().From] = true
	}
}

// isBits reports whether a node is a bit, a qubit, a register, a test or an exclusive or.
func (f xorFinder) isBits(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.IdentifierNode, *ast.MemberNode:
		named, _ := withoutIndexes(n)
		v, isVariable := f.variable(named)
		if isVariable && !v.IsQuantum && !v.IsBits && !v.IsTruth {
			f.fail(n, "^ beside %s could mean two things; write xor(a, b), or ** for a power", v.Name)
		}
		_, isRegister := f.width(n)
		return isRegister || isVariable
	case *ast.BoolNode:
		return true
	case *ast.UnaryNode:
		return n.Operator == "!" || n.Operator == "not"
	case *ast.BinaryNode:
		return arithmetic[n.Operator] == nil || f.places[n.Location().From]
	case *ast.CallNode:
		return slices.Contains([]string{"xor", "near"}, n.Callee.String())
	}
	return false
}

// xor is the exclusive or of whole numbers. That of tests and single bits is a test.
func (c *compiler) xor(node ast.Node, args []ast.Node) term {
	c.partial = true
	operands := make([]term, len(args))
	allBits := true
	for i, arg := range args {
		operands[i] = c.term(arg)
		width, isRegister := c.width(arg)
		allBits = allBits && (operands[i].isTruth || operands[i].isBit || isRegister && width == 1)
	}
	hasTest := slices.ContainsFunc(operands, func(t term) bool { return t.isTruth })
	return term{isBit: allBits, isTruth: allBits && hasTest, eval: func(s *scope) float64 {
		var result uint64
		for _, operand := range operands {
			value := operand.eval(s)
			if value < 0 || value >= 1<<53 || value != math.Trunc(value) {
				return s.noValue(node, "an exclusive or takes whole numbers from 0 up; ** is a power")
			}
			result ^= uint64(value)
		}
		return float64(result)
	}}
}
