package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// brief returns the start of an expression's text, on one line.
func brief(e *syntax.Expr) string {
	text := e.Source()
	if len(text) > 80 {
		text = fmt.Sprintf("%.80s", text)
	}
	return source.Printable(strings.Join(strings.Fields(text), " "))
}

func (b *builder) branch(s *syntax.Statement) flow {
	if b.run == nil && s.Value.Bits {
		b.conditional(s)
		return onward
	}
	body, name, about := s.Body, "if", "runs because "
	if !b.holds(s.Value) {
		body, name, about = s.Else, "else", "runs because it is false that "
	}
	if b.run == nil || s.Value.Const || len(body) == 0 {
		return b.scoped(body)
	}
	condition := brief(s.Value)
	info := circuits.Info{Name: name, About: about + condition}.At(b.place(s.Place))
	if name == "if" {
		info.Brief = condition
	}
	return b.taken(info, body)
}

// taken runs a branch as a block of its own.
func (b *builder) taken(info circuits.Info, body []*syntax.Statement) flow {
	inner := b.opened(info)
	ending := inner.block(body)
	b.close(inner)
	return ending
}

func (b *builder) cases(s *syntax.Statement) flow {
	subject := b.converted(s.Value, b.evaluate(s.Value), value.Type{Kind: value.Int, Width: value.MaxWidth + 1})
	matches := func(label *syntax.Expr) bool { return b.evaluate(label).Int.Cmp(subject.Int) == 0 }
	chosen := slices.IndexFunc(s.Body, func(c *syntax.Statement) bool { return slices.ContainsFunc(c.Arguments, matches) })
	if chosen < 0 {
		chosen = slices.IndexFunc(s.Body, func(c *syntax.Statement) bool { return c.Arguments == nil })
	}
	if chosen < 0 {
		return onward
	}
	reason := fmt.Sprintf("%s is %.40s", brief(s.Value), subject.Value)
	return b.taken(circuits.Info{Name: "case", Brief: reason, About: "runs because " + reason}.At(b.place(s.Place)), s.Body[chosen].Body)
}
