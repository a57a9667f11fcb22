package build

import (
	"maps"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

func (p *Program) classicalSide() *circuits.Program {
	side, seen := &circuits.Program{Construct: p.construct}, map[[2]string]bool{}
	for _, v := range p.checker.Variables {
		if key := [2]string{v.Name, v.Type.String()}; !seen[key] && !v.Register {
			seen[key] = true
			known := circuits.Variable{Name: v.Name, Type: key[1], IsTruth: v.Type.Kind == value.Bool, IsQuantum: v.Type.IsQuantum()}
			known.IsBits = v.Type.IsBits()
			side.Variables = append(side.Variables, known)
		}
	}
	if side.Construct == "" && p.checker.NamesVariables() {
		side.Construct = "an assertion about a variable"
	}
	if side.Construct != "" {
		side.Text = p.printed
	}
	side.Lines, side.Operators = p.stretches.lines, slices.Collect(maps.Keys(p.stretches.blocks))
	p.foresee(side, p.statements)
	slices.Sort(side.Lines)
	side.Lines, p.stretches.lines = slices.Compact(side.Lines), nil
	side.Operators = slices.Compact(slices.Sorted(slices.Values(side.Operators)))
	return side
}

// foresee lists the lines and the blocks that running some statements may give.
func (p *Program) foresee(side *circuits.Program, statements []*syntax.Statement) {
	syntax.Walk(statements, func(s *syntax.Statement) {
		if s.Kind == syntax.Define {
			p.foresee(side, s.Routine.Body)
			return
		}
		names := blockNames(s)
		side.Operators = append(side.Operators, names...)
		if names != nil || s.Kind == syntax.Call || s.Kind == syntax.Reset || s.Effects&syntax.Measures != 0 {
			side.Lines = append(side.Lines, p.line(s.Place))
		}
	})
}

var blocksOfKind = map[syntax.Kind][]string{
	syntax.For: {"for", "turn"}, syntax.While: {"while", "turn"}, syntax.If: {"if"}, syntax.Switch: {"case"},
	syntax.Unitary: {"unitary"}, syntax.Assert: {"assert"},
}

// blockNames lists the blocks that a statement itself may give. A single gate, measurement or reset is none.
func blockNames(s *syntax.Statement) []string {
	names := slices.Clone(blocksOfKind[s.Kind])
	isRegister := func(e *syntax.Expr) bool { return e.Type.Kind == value.Qubits }
	_, isPrimitive := primitives[s.Name]
	switch isBroadcast := slices.ContainsFunc(s.Operands, isRegister); {
	case s.Kind == syntax.Call && (s.Routine != nil || !isPrimitive || isBroadcast):
		names = append(names, s.Name)
	case s.Kind == syntax.Reset && isBroadcast:
		names = append(names, "reset")
	case s.Else != nil:
		names = append(names, "else")
	}
	s.Expressions(func(e *syntax.Expr) {
		switch {
		case e.Routine != nil:
			names = append(names, e.Routine.Name)
		case e.Form == syntax.Measure && isRegister(e.Parts[0]):
			names = append(names, "measure")
		case e.Form == syntax.Function && e.Text == "pow":
			names = append(names, "pow")
		}
	})
	return names
}

func firstComputing(s *syntax.Statement) *syntax.Statement {
	for _, inner := range slices.Concat(s.Body, s.Else) {
		if s.Kind != syntax.While && inner.Effects&syntax.Computes != 0 {
			return firstComputing(inner)
		}
	}
	return s
}

func constructOf(s *syntax.Statement) string {
	switch s.Kind {
	case syntax.While:
		return "while"
	case syntax.Switch:
		return "switch"
	case syntax.Break, syntax.Continue, syntax.End:
		return s.Name
	case syntax.Assign, syntax.Declare:
		return "the assignment"
	}
	return "the classical computation"
}
