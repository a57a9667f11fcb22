package expression

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser/lexer"
	"github.com/expr-lang/expr/parser/operator"
)

// mostParts bounds a tree, where a part that is used twice counts twice.
const mostParts = 20_000

// refuseMisleading finds what parses, but not as everyone would read it. It
// reads tokens, since a tree has neither brackets nor the spelling of a number.
func (c *compiler) refuseMisleading(line string) error {
	tokens, err := lexer.Lex(file.NewSource(line))
	if err != nil {
		return err
	}
	// compared holds, for each open bracket, the comparison that the next one would be chained to.
	compared := []string{""}
	for _, token := range tokens {
		previous := &compared[len(compared)-1]
		switch {
		case token.Is(lexer.Number) && hasMisleadingZero(token.Value):
			return c.errorAt(token.From, describeZero(token.Value))
		case token.Is(lexer.Bracket, "(", "[", "{"):
			compared = append(compared, "")
		case token.Is(lexer.Bracket):
			compared = compared[:len(compared)-1]
		case token.Is(lexer.Operator, looserThanXor...):
			*previous = ""
		case token.Is(lexer.Operator, "==", "!=", "<", "<=", ">", ">=", "in"):
			if *previous != "" && (!operator.IsComparison(*previous) || !operator.IsComparison(token.Value)) {
				const form = "%s cannot be chained to %s; join two tests with &&, or put one in brackets"
				return c.errorAt(token.From, fmt.Sprintf(form, token.Value, *previous))
			}
			*previous = token.Value
		}
	}
	return nil
}

// hasMisleadingZero reports whether a whole number starts with 0, and has another value in binary or octal.
func hasMisleadingZero(number string) bool {
	digits := strings.TrimLeft(number, "0")
	return digits != number && len(digits) > 1 && strings.Trim(digits, "0123456789_") == ""
}

func describeZero(number string) string {
	decimal := strings.TrimLeft(number, "0_")
	if strings.Trim(number, "01_") == "" {
		return fmt.Sprintf("write 0b%s for binary, or %s for decimal", number, cmp.Or(decimal, "0"))
	}
	return "write " + decimal + ", without a 0 in front"
}

// countParts counts a tree's parts, up to their limit. The parser shares the middle of a < b < c
// between two tests, so that nested chains would take time and memory exponential in their text.
func (c *compiler) countParts(node ast.Node) error {
	c.Parts++
	if c.Parts > mostParts {
		return fmt.Errorf("with its chains and lists written out, the expression has more than %d parts", mostParts)
	}
	var parts []ast.Node
	switch n := node.(type) {
	case *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode, *ast.StringNode, *ast.IdentifierNode:
	case *ast.MemberNode:
		parts = []ast.Node{n.Node, n.Property}
	case *ast.UnaryNode:
		parts = []ast.Node{n.Node}
	case *ast.BinaryNode:
		parts = []ast.Node{n.Left, n.Right}
		if list, ok := n.Right.(*ast.ArrayNode); ok { // the left is compared with each item
			for range list.Nodes {
				parts = append(parts, n.Left)
			}
		}
	case *ast.ConditionalNode:
		parts = []ast.Node{n.Cond, n.Exp1, n.Exp2}
	case *ast.ArrayNode:
		parts = n.Nodes
	case *ast.BuiltinNode:
		parts = n.Arguments
	case *ast.CallNode:
		parts = append([]ast.Node{n.Callee}, n.Arguments...)
	default:
		return c.errorAt(node.Location().From, foreign)
	}
	for _, part := range parts {
		if err := c.countParts(part); err != nil {
			return err
		}
	}
	return nil
}
