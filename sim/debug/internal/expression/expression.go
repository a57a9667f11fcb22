// Package expression is the language of watches, conditions and assertions.
//
// The syntax is that of the expr library, whose parser it uses. The tree is
// compiled here, to closures, because a register means something only inside P
// or E, where the closure runs once for each value that the registers can hold.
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
	"github.com/Qtui/qtui/sim"
)

// ErrNoValue is wrapped by the error of an expression of which some part is not a finite number.
var ErrNoValue = errors.New("has no value")

// World is what an expression is evaluated in. Evaluating never changes it.
type World struct {
	State sim.State
	Bits  []bool
	// Variables returns those of the program that are in scope.
	Variables func() []circuits.Variable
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
	if v.Number == math.Trunc(v.Number) && math.Abs(v.Number) < 1<<53 { // whole numbers are compared exactly
		return fmt.Sprint(int64(v.Number))
	}
	return fmt.Sprintf("%.12g", v.Number)
}

// Expression is a compiled expression.
type Expression struct {
	Text string
	// Parts measures the memory that it takes.
	Parts int
	root  term
	// weighed holds the qubits whose probabilities matter, and cuts each set of
	// qubits whose entropy does.
	weighed []int
	cuts    [][]int
	// traced holds the qubits whose whole reduced state matters, phases included.
	traced []int
	// isVolatile says that the value can change across any gate.
	isVolatile bool

	// source is set for an expression that is compiled anew for each evaluation, within a circuit.
	source ast.Node
	within *circuits.Circuit
	// readings has the variables that such a compilation read, with their values.
	readings []string
}

// scope is the state of one evaluation.
type scope struct {
	World
	// outcome is the value of the qubits that the P or E being summed ranges over.
	outcome uint64
	err     error
}

// noValue notes that a node has no value, and returns one to go on with.
func (s *scope) noValue(node ast.Node, cause string) float64 {
	if s.err == nil {
		s.err = &noValueError{node, cause}
	}
	return 0
}

// noValueError writes its text only when asked, since a condition may meet one for each of 2^24 values.
type noValueError struct {
	node  ast.Node
	cause string
}

func (e *noValueError) Error() string {
	return fmt.Sprintf("%s %v here: %s", e.node, ErrNoValue, e.cause)
}
func (e *noValueError) Unwrap() error { return ErrNoValue }

// term is a compiled part of an expression.
type term struct {
	eval    func(*scope) float64
	isTruth bool
	// isBit marks a number that is 0 or 1.
	isBit bool
	// explain, if set, says what a false term expected and what it found.
	explain func(*scope) (expected, actual string)
	// gauge, if set, says the same in numbers.
	gauge func(*scope) Gauge
	// explainTrue, if set, says the same for the term's negation.
	explainTrue func(*scope) (expected, actual string)
}

// Compile compiles an expression for a circuit. The state is used only to refuse
// at once what would be too large for its engine.
func Compile(text string, circuit *circuits.Circuit, state sim.State) (*Expression, error) {
	c, tree, err := parse(text, circuit, state)
	if err != nil {
		return nil, err
	}
	return c.finish(tree, c.term(tree))
}

func (c *compiler) finish(tree ast.Node, root term) (*Expression, error) {
	c.root = root
	if c.deferred > 0 {
		c.source, c.within, c.isVolatile = tree, c.circuit, true
	}
	return c.Expression, c.err
}

// CompileTest is [Compile] for an expression that must be true or false.
func CompileTest(text string, circuit *circuits.Circuit, state sim.State) (*Expression, error) {
	c, tree, err := parse(text, circuit, state)
	if err != nil {
		return nil, err
	}
	return c.finish(tree, c.truth(tree))
}

// Condition is a test of registers, such as P takes.
type Condition struct {
	Text   string
	Qubits []int
	test   term
	// partial says that the test does arithmetic, and so may have no value.
	partial bool
}

// Holds is given a value of Qubits, of which the first is the least significant.
func (c *Condition) Holds(value uint64) bool {
	s := scope{outcome: value}
	return c.test.eval(&s) != 0 && s.err == nil
}

// Defined returns an error if the test has no value for some outcome that a state can have.
func (c *Condition) Defined(state sim.State) error {
	if !c.partial {
		return nil
	}
	s := &scope{World: World{State: state}}
	s.mean(c.test, c.Qubits)
	return s.err
}

// mean returns the mean of a term over the values that some qubits can have.
func (s *scope) mean(t term, qubits []int) float64 {
	var gains, losses float64
	err := s.State.Joint(qubits, func(outcome uint64, p float64) {
		s.outcome = outcome
		if part := p * t.eval(s); part < 0 {
			losses -= part
		} else {
			gains += part
		}
	})
	s.err = cmp.Or(s.err, err)
	return difference(gains, losses)
}

// CompileCondition compiles a test of registers.
func CompileCondition(text string, circuit *circuits.Circuit, state sim.State) (*Condition, error) {
	c, tree, err := parse(text, circuit, state)
	if err != nil {
		return nil, err
	}
	c.bareCondition = true
	test, qubits := c.ranging(tree, c.truth)
	return &Condition{Text: c.Text, Qubits: qubits, test: test, partial: c.partial}, c.err
}

// Eval returns the expression's value.
func (e *Expression) Eval(world World) (Value, error) {
	here, err := e.withVariables(world)
	if err != nil {
		return Value{}, err
	}
	s := &scope{World: world}
	number := here.root.eval(s)
	return Value{number, here.root.isTruth}, s.err
}

// Explain says what a false expression expected, and what it found.
func (e *Expression) Explain(world World) (expected, actual string) {
	here, err := e.withVariables(world)
	if err != nil {
		return "a value", err.Error()
	}
	expected, actual = here.root.why(&scope{World: world})
	subject, _, _ := strings.Cut(expected, " ")
	others := slices.DeleteFunc(here.readings, func(reading string) bool { return reading == subject+" = "+actual })
	if len(others) > 0 {
		actual += ", where " + strings.Join(others, ", ")
	}
	return expected, actual
}

func (t term) why(s *scope) (expected, actual string) {
	if t.explain == nil {
		return "true", "false"
	}
	return t.explain(s)
}

// DependsOn reports whether a gate could change the expression's value. A unitary
// changes no probability of the qubits that it only reads or only rephases, and
// no entropy across a cut that it lies wholly on one side of, and no reduced state
// of qubits that it does not touch.
func (e *Expression) DependsOn(gate circuits.Gate) bool {
	isWeighed := func(q int) bool { return slices.Contains(e.weighed, q) }
	if e.isVolatile || !gate.Unitary() || slices.ContainsFunc(gate.Targets(), isWeighed) && !gate.Diagonal() {
		return true
	}
	qubits := gate.Qubits()
	if slices.ContainsFunc(qubits, func(q int) bool { return slices.Contains(e.traced, q) }) {
		return true
	}
	return slices.ContainsFunc(e.cuts, func(cut []int) bool {
		inside := func(q int) bool { return slices.Contains(cut, q) }
		return slices.ContainsFunc(qubits, inside) && slices.ContainsFunc(qubits, func(q int) bool { return !inside(q) })
	})
}
