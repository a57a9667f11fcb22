package build

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// stretches holds the constant gates at the top level of a program that is run. They are built
// as they are read, since a gate takes a twentieth of the memory of its statement.
type stretches struct {
	// gates has those in a row, under the statement that stands for them.
	gates map[*syntax.Statement]*circuits.List
	// lines and blocks have their lines, and the names of those that are blocks.
	lines  []int
	blocks map[string]bool
}

// keep adds a top-level statement to those that are run.
func (p *Program) keep(s *syntax.Statement) {
	if !isConstantGate(s) {
		p.statements = append(p.statements, s)
		return
	}
	if p.stretches.gates == nil {
		p.stretches.gates, p.stretches.blocks = map[*syntax.Statement]*circuits.List{}, map[string]bool{}
	}
	var list *circuits.List
	if len(p.statements) > 0 {
		list = p.stretches.gates[p.statements[len(p.statements)-1]]
	}
	if list == nil {
		marker := &syntax.Statement{Kind: syntax.Ignored, Place: s.Place}
		list = &circuits.List{}
		p.statements, p.stretches.gates[marker] = append(p.statements, marker), list
	}
	list.Append(host{p}.builder().call(s))
	p.stretches.lines = append(p.stretches.lines, p.line(s.Place))
	for _, name := range blockNames(s) {
		p.stretches.blocks[name] = true
	}
}

func isConstantGate(s *syntax.Statement) bool {
	varies := func(e *syntax.Expr) bool { return !e.Const }
	return s.Kind == syntax.Call && s.Routine == nil && !slices.ContainsFunc(slices.Concat(s.Modifiers, s.Arguments, s.Operands), varies)
}

// recipeKey is a gate, as it is called with so many angles where some variables are in sight.
type recipeKey struct {
	name    string
	routine *syntax.Routine
	angles  int
	locals  *binding
	guard   guard
}

// guard is the test that a call stands under, if any: its source, and how many bytes before the call its statement starts.
type guard struct {
	condition string
	lead      int32
}

// buildTop builds a top-level statement. Of a plain call, alone or under a test of bits,
// it lets a long list keep only the angles and the qubits.
func (p *Program) buildTop(s *syntax.Statement) {
	b := p.top
	_, isPrimitive := primitives[s.Name]
	switch {
	case p.isPlainCall(s) && (s.Routine != nil || !isPrimitive):
		b.spend(s.Place, statementWork)
		p.appendCall(b.call(s), s, guard{}, func() *circuits.Recipe { return b.later().recipe(s) })
	case s.Kind == syntax.If && s.Value.Bits && s.Else == nil && len(s.Body) == 1 && p.isPlainCall(s.Body[0]) && s.Body[0].Line == s.Line:
		b.spend(s.Place, statementWork)
		inner := b.opened(circuits.Info{})
		inner.conditional(s)
		n := inner.out.node().Children().At(0)
		test := guard{s.Value.Source(), int32(s.Body[0].Offset - s.Offset)}
		p.appendCall(n, s.Body[0], test, func() *circuits.Recipe { return test.over(n, b.later().recipe(s.Body[0])) })
	default:
		b.statement(s)
	}
}

func (p *Program) isPlainCall(s *syntax.Statement) bool {
	isRegister := func(e *syntax.Expr) bool { return e.Type.Kind != value.Qubit }
	return s.Kind == syntax.Call && s.Effects == 0 && s.Modifiers == nil && s.File == p.main && !slices.ContainsFunc(s.Operands, isRegister)
}

// appendCall adds a node to the top level, with the recipe that builds it again from the angles and the qubits of its call.
func (p *Program) appendCall(n circuits.Node, call *syntax.Statement, test guard, newRecipe func() *circuits.Recipe) {
	b := p.top
	angles, qubits := make([]float64, len(call.Arguments)), make([]int, len(call.Operands))
	for i, e := range call.Arguments {
		angles[i] = b.real(e).Float()
	}
	for i, e := range call.Operands {
		qubits[i] = b.object(e).qubits[0]
	}
	key := recipeKey{call.Name, call.Routine, len(angles), b.locals, test}
	if p.recipes == nil {
		p.recipes = map[recipeKey]*circuits.Recipe{}
	}
	if p.recipes[key] == nil {
		p.recipes[key] = newRecipe()
	}
	b.out.AppendCall(n.WithScope(b.scope()), p.recipes[key], angles, qubits)
}

// over returns the recipe for a call that stands under the same test as a conditional block.
func (g guard) over(conditional circuits.Node, call *circuits.Recipe) *circuits.Recipe {
	info, condition := conditional.Info(), conditional.Condition()
	build := func(place circuits.Place, angles []float64, qubits []int) circuits.Node {
		inner := circuits.Place{Line: place.Line, Offset: place.Offset + g.lead}
		return circuits.Conditional(info.At(place), *condition, call.Build(inner, angles, qubits))
	}
	return &circuits.Recipe{Angles: call.Angles, Qubits: call.Qubits, Build: build}
}

func (b *builder) recipe(s *syntax.Statement) *circuits.Recipe {
	bare := syntax.Statement{Kind: syntax.Call, Place: s.Place, Name: s.Name, Routine: s.Routine}
	build := func(place circuits.Place, radians []float64, qubits []int) circuits.Node {
		call, angles := bare, make([]number, len(radians))
		call.Line, call.Offset = int(place.Line), int(place.Offset)-1
		for i, angle := range radians {
			angles[i].Value = value.Real(angle)
		}
		return b.nested().bare(&call, angles, qubits)
	}
	return &circuits.Recipe{Angles: len(s.Arguments), Qubits: len(s.Operands), Build: build}
}

// holdsTree reports whether the program keeps the tree of a top-level statement that it has taken.
func (p *Program) holdsTree(s *syntax.Statement) bool {
	if p.top == nil {
		return !isConstantGate(s)
	}
	holds := false
	syntax.Walk([]*syntax.Statement{s}, func(s *syntax.Statement) { holds = holds || s.Kind == syntax.Define || s.Kind == syntax.For })
	return holds
}

// kept runs one of the statements that keep has added.
func (b *builder) kept(s *syntax.Statement) {
	list := b.stretches.gates[s]
	if list == nil {
		b.statement(s)
		return
	}
	gates := list.Block(circuits.Info{}).Children()
	for i := range gates.Len() {
		b.spend(s.Place, statementWork)
		b.run.at(b, s.Place)
		b.emit(gates.At(i))
	}
}
