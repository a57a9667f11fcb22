package build

import (
	"errors"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/typing"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// input gives a declaration the value that was given for it.
func (p *Program) input(s *syntax.Statement) {
	v := s.Variable
	text, given := p.inputs[v.Name]
	if !given {
		v.Fail("the input %s has no value; give it one with --input %s=VALUE", v.Name, v.Name)
	}
	delete(p.inputs, v.Name)
	if _, isBits := value.ParseBits(text); isBits && v.Type.Kind == value.Bits && len(text) == v.Type.Size() {
		text = `"` + text + `"` // a shell takes the quotes away
	}
	err := syntax.Catch(func() {
		s.Value = syntax.NewParser(&source.File{Name: "--input " + v.Name, Text: text}, 3).Expression()
		typing.New(host{p}).Input(s.Value, v)
		text = p.inputText(s.Value, value.Type{Kind: v.Type.Kind, Width: v.Type.Width})
		if v.Type.Rank == 0 {
			v.Initial = p.inputValue(s.Value, v.Type)
		}
	})
	if located := new(source.Error); errors.As(err, &located) {
		v.Fail("--input %s=%.60s does not fit this %s: %s", v.Name, text, v.Type, located.Cause)
	}
	declaration := strings.TrimSuffix(strings.TrimPrefix(s.File.Text[s.Offset:s.End], "input"), ";")
	p.text.replace(s, strings.TrimSpace(declaration)+" = "+text+";")
}

// inputText writes an input so that it has the same value in a declaration.
func (p *Program) inputText(e *syntax.Expr, element value.Type) string {
	if e.Form != syntax.Set {
		return p.inputValue(e, element).Literal()
	}
	members := make([]string, len(e.Parts))
	for i, member := range e.Parts {
		members[i] = p.inputText(member, element)
	}
	return "{" + strings.Join(members, ", ") + "}"
}

func (p *Program) inputValue(e *syntax.Expr, t value.Type) *value.Value {
	given := host{p}.Beforehand(e)
	converted, err := value.Convert(given, t)
	e.Check(err)
	isSame := converted.Float() == given.Float()
	if t.IsWhole() && given.IsWhole() {
		isSame = converted.Int.Cmp(given.Int) == 0
	}
	if t.IsWhole() && !isSame {
		e.Fail("it cannot hold %v", given)
	}
	return &converted
}
