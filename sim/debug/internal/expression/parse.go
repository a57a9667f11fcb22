package expression

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
)

// maxLength bounds an expression's text, and with it how deeply it can nest.
const maxLength = 4000

// maxAmplitudesLength bounds the plain numbers in the lists that similar takes. They do not nest, so are counted apart.
const maxAmplitudesLength = 64 << 10

var amplitudeList = regexp.MustCompile(`\], ?\[(?: ?-?[0-9.]+(?:e[-+]?[0-9]+)?,)+`)

// countedLength returns the bytes of a line that count against maxLength.
func countedLength(line string) int {
	if len(line) <= maxLength || len(line) > maxLength+maxAmplitudesLength {
		return len(line)
	}
	return len(amplitudeList.ReplaceAllString(line, "], ["))
}

// mostComments bounds the // comments that are tried as divisions, each of which takes a parse.
const mostComments = 100

var errFloorDivision = errors.New("// starts a comment, and here it looks like a division; write floor(a / b), or use # for a comment")

// parse returns an expression's tree, and a compiler for it.
func parse(text string, circuit *circuits.Circuit, state sim.State) (*compiler, ast.Node, error) {
	line := oneLine(text, 0)
	if countedLength(line) > maxLength {
		return nil, nil, fmt.Errorf("the expression is %d bytes long, and the limit is %d", len(line), maxLength)
	}
	if line == "" {
		return nil, nil, errors.New("the expression is empty; write one such as P(anc == 1)")
	}
	for comment := range min(strings.Count(text, "//"), mostComments) {
		if divided := oneLine(text, comment+1); divided != line && compiles(divided, circuit, state) {
			return nil, nil, errFloorDivision
		}
	}
	return parseLine(line, circuit, state)
}

func compiles(line string, circuit *circuits.Circuit, state sim.State) bool {
	if len(line) > maxLength {
		return false
	}
	c, tree, err := parseLine(line, circuit, state)
	if err != nil {
		return false
	}
	c.over = new([]int) // as a condition, in which registers have values
	c.term(tree)
	if c.err == nil {
		return true
	}
	c.over, c.err = nil, nil
	c.term(tree)
	return c.err == nil
}

func parseLine(line string, circuit *circuits.Circuit, state sim.State) (*compiler, ast.Node, error) {
	c := &compiler{Expression: &Expression{Text: line}, circuit: circuit, state: state}
	tree, err := c.tree(line)
	if err == nil {
		err = c.countParts(tree)
	}
	if err == nil && circuit.QASMVersion >= 3 && strings.Contains(line, "^") {
		tree, line, err = c.withExclusiveOrs(tree)
	}
	if err == nil {
		err = c.refuseMisleading(line)
	}
	return c, tree, err
}

func (c *compiler) tree(line string) (ast.Node, error) {
	tree, err := parser.Parse(line)
	if syntax := new(file.Error); errors.As(err, &syntax) {
		cause := strings.Replace(syntax.Message, "token EOF", "end", 1)
		if strings.Contains(cause, `Operator("=")`) {
			cause = "write == to compare"
		}
		return nil, c.errorAt(syntax.From, cause)
	}
	if err != nil {
		return nil, err
	}
	return tree.Node, nil
}

// errorAt returns an error that shows the text with a caret under a character of what was parsed.
func (c *compiler) errorAt(character int, cause string) error {
	if character >= 0 && character < len(c.origins) {
		character = c.origins[character]
	}
	runes := []rune(c.Text)
	before := string(runes[:min(max(character, 0), len(runes))])
	_, shown, _ := strings.Cut(source.File{Text: c.Text}.Errorf(len(before), "").Error(), "\n")
	return fmt.Errorf("%s\n%s", source.Printable(cause), shown)
}

// oneLine returns text without its comments, and with single spaces outside its
// labels. A comment runs from // or # to the end of its own line, or from /* to */.
// The // with the number division, counted from 1, is read as a division instead.
func oneLine(text string, division int) string {
	slashes := 0
	var line []byte
	space := func() {
		if len(line) > 0 && line[len(line)-1] != ' ' {
			line = append(line, ' ')
		}
	}
	for text != "" {
		if strings.HasPrefix(text, "//") {
			slashes++
		}
		trimmed := strings.TrimLeftFunc(text, unicode.IsSpace)
		switch {
		case len(trimmed) < len(text):
			space()
			text = trimmed
		case slashes == division && strings.HasPrefix(text, "//"):
			line = append(line, " / "...)
			text = text[2:]
		case strings.HasPrefix(text, "//") || text[0] == '#':
			space()
			text = text[lineLength(text):]
		case strings.HasPrefix(text, "/*"):
			_, rest, closed := strings.Cut(text[2:], "*/")
			if !closed {
				return string(line) + "/*" // for the parser to refuse
			}
			space()
			text = rest
		default:
			length := tokenLength(text)
			line = append(line, text[:length]...)
			text = text[length:]
		}
	}
	return strings.TrimSpace(string(line))
}

func lineLength(text string) int {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return end
	}
	return len(text)
}

// tokenLength returns the length of the quoted label that text starts with, or else 1.
func tokenLength(text string) int {
	quote := text[0]
	if !slices.Contains([]byte("\"'`"), quote) {
		return 1
	}
	for i := 1; i < len(text); i++ {
		if text[i] == quote {
			return i + 1
		}
		if text[i] == '\\' && quote != '`' {
			i++
		}
	}
	return len(text)
}
