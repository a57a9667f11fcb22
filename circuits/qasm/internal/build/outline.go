package build

import (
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
	if side.Construct == "" && p.checker.NamesVariables {
		side.Construct = "an assertion about a variable"
	}
	if side.Construct != "" {
		side.Text = p.printed
	}
	var note func(*syntax.Statement)
	note = func(s *syntax.Statement) {
		switch s.Kind {
		case syntax.Define:
			side.Operators = append(side.Operators, s.Routine.Name)
			syntax.Walk(s.Routine.Body, note)
		case syntax.Call, syntax.Reset, syntax.For, syntax.While, syntax.If, syntax.Switch, syntax.Evaluate, syntax.Unitary, syntax.Assert:
			side.Lines = append(side.Lines, p.line(s.Place))
		default:
			if s.Effects&syntax.Measures != 0 {
				side.Lines = append(side.Lines, p.line(s.Place))
			}
		}
	}
	syntax.Walk(p.statements, note)
	side.Lines = append(side.Lines, p.stretches.lines...)
	side.Operators = append(side.Operators, "for", "while", "if", "else", "case", "turn")
	return side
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
