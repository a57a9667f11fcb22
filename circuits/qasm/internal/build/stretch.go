package build

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

// stretches holds the constant gates at the top level of a program that is run. They are built
// as they are read, since a gate takes a twentieth of the memory of its statement.
type stretches struct {
	// gates has those in a row, under the statement that stands for them.
	gates map[*syntax.Statement]*circuits.List
	lines []int
}

// keep adds a top-level statement to those that are run.
func (p *Program) keep(s *syntax.Statement) {
	if !isConstantGate(s) {
		p.statements = append(p.statements, s)
		return
	}
	if p.stretches.gates == nil {
		p.stretches.gates = map[*syntax.Statement]*circuits.List{}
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
}

func isConstantGate(s *syntax.Statement) bool {
	varies := func(e *syntax.Expr) bool { return !e.Const }
	return s.Kind == syntax.Call && s.Routine == nil && !slices.ContainsFunc(slices.Concat(s.Modifiers, s.Arguments, s.Operands), varies)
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
		b.run.at(b)
		b.emit(gates.At(i))
	}
}
