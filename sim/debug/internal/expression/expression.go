// Package expression is the language of watches, conditions and assertions.
//
// The syntax is that of the expr library, whose parser it uses. The tree is
// compiled here, to closures, because a register means something only inside P
// or E, where the closure runs once for each value that the registers can hold.
package expression

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
)

// maxLength bounds an expression's text, and with it how deeply it can nest.
const maxLength = 4000

// World is what an expression is evaluated in. Evaluating never changes it.
type World struct {
	State sim.State
	Bits  []bool
}

// Value is a number, or a truth value held as 0 or 1.
type Value struct {
	Number  float64
	IsTruth bool
}

// True reports whether a truth value is true.
func (v Value) True() bool { return v.Number != 0 }

func (v Value) String() string {
	if v.IsTruth {
		return fmt.Sprint(v.True())
	}
	return fmt.Sprintf("%.12g", v.Number+0)
}

// Expression is a compiled expression.
type Expression struct {
	Text string
	root term
	// weighed holds the qubits whose probabilities matter, and cuts each set of
	// qubits whose entropy does.
	weighed []int
	cuts    [][]int
}

// scope is the state of one evaluation.
type scope struct {
	World
	// outcome is the value of the qubits that the P or E being summed ranges over.
	outcome uint64
	err     error
}

// term is a compiled part of an expression.
type term struct {
	eval    func(*scope) float64
	isTruth bool
	// explain, if set, says what a false term expected and what it found.
	explain func(*scope) (expected, actual string)
}

// Compile compiles an expression for a circuit. The state is used only to refuse
// at once what would be too large for its engine.
func Compile(text string, circuit *circuits.Circuit, state sim.State) (*Expression, error) {
	c, tree, err := parse(text, circuit, state)
	if err != nil {
		return nil, err
	}
	c.root = c.term(tree)
	return c.Expression, c.err
}

// CompileTest is [Compile] for an expression that must be true or false.
func CompileTest(text string, circuit *circuits.Circuit, state sim.State) (*Expression, error) {
	c, tree, err := parse(text, circuit, state)
	if err != nil {
		return nil, err
	}
	c.root = c.truth(tree)
	return c.Expression, c.err
}

// Condition is a test of registers, such as P takes.
type Condition struct {
	Text string
	// Holds is given a value of Qubits, of which the first is the least significant.
	Qubits []int
	Holds  func(value uint64) bool
}

// CompileCondition compiles a test of registers.
func CompileCondition(text string, circuit *circuits.Circuit, state sim.State) (*Condition, error) {
	c, tree, err := parse(text, circuit, state)
	if err != nil {
		return nil, err
	}
	c.bareCondition = true
	test, qubits := c.ranging(tree, c.truth)
	return &Condition{c.Text, qubits, func(value uint64) bool { return test.eval(&scope{outcome: value}) != 0 }}, c.err
}

func parse(text string, circuit *circuits.Circuit, state sim.State) (*compiler, ast.Node, error) {
	c := &compiler{Expression: &Expression{Text: strings.Join(strings.Fields(text), " ")}, circuit: circuit, state: state}
	if strings.Contains(text, `"`) || strings.Contains(text, "'") {
		c.Text = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(strings.TrimSpace(text)) // a label keeps its spaces
	}
	if len(c.Text) > maxLength {
		return nil, nil, fmt.Errorf("the expression is %d bytes long, and the limit is %d", len(c.Text), maxLength)
	} else if c.Text == "" {
		return nil, nil, errors.New("the expression is empty; write one such as P(anc == 1)")
	}
	tree, err := parser.Parse(c.Text)
	if syntax := new(file.Error); errors.As(err, &syntax) {
		cause := strings.Replace(syntax.Message, "token EOF", "end", 1)
		if strings.Contains(cause, `Operator("=")`) {
			cause = "write == to compare"
		}
		return nil, nil, pointAt(c.Text, syntax.From, cause)
	} else if err != nil {
		return nil, nil, err
	}
	return c, tree.Node, nil
}

// pointAt returns an error that shows the text with a caret under a character.
func pointAt(text string, character int, cause string) error {
	runes := []rune(text)
	before := string(runes[:min(max(character, 0), len(runes))])
	_, shown, _ := strings.Cut(source.File{Text: text}.Errorf(len(before), "").Error(), "\n")
	return fmt.Errorf("%s\n%s", source.Printable(cause), shown)
}

// Eval returns the expression's value.
func (e *Expression) Eval(world World) (Value, error) {
	s := &scope{World: world}
	number := e.root.eval(s)
	if s.err == nil && (math.IsNaN(number) || math.IsInf(number, 0)) {
		s.err = fmt.Errorf("%s has no value here, as after a division by zero", e.Text)
	}
	return Value{number, e.root.isTruth}, s.err
}

// Explain says what a false expression expected, and what it found.
func (e *Expression) Explain(world World) (expected, actual string) {
	return e.root.why(&scope{World: world})
}

func (t term) why(s *scope) (expected, actual string) {
	if t.explain == nil {
		return "true", "false"
	}
	return t.explain(s)
}

// Feels reports whether a gate could change the expression's value. A unitary
// changes no probability of the qubits that it only reads or only rephases, and
// no entropy across a cut that it lies wholly on one side of.
func (e *Expression) Feels(gate circuits.Gate) bool {
	if !gate.Unitary() || slices.ContainsFunc(gate.Targets(), func(q int) bool { return slices.Contains(e.weighed, q) }) && !gate.Diagonal() {
		return true
	}
	qubits := gate.Qubits()
	return slices.ContainsFunc(e.cuts, func(cut []int) bool {
		inside := func(q int) bool { return slices.Contains(cut, q) }
		return slices.ContainsFunc(qubits, inside) && slices.ContainsFunc(qubits, func(q int) bool { return !inside(q) })
	})
}
