package syntax

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

func (p *Parser) statement() *Statement {
	p.nest()
	defer p.unnest()
	p.hold()
	s := &Statement{Place: p.token.Place}
	switch {
	case p.is("{"):
		s.Kind, s.Body = Block, p.block()
	case p.is("#") || p.is("pragma") && !p.names["pragma"]:
		p.pragma(s)
	case p.token.kind != word:
		s.Kind, s.Value = Evaluate, p.expression()
		p.expect(";")
	case p.names[p.token.text]:
		p.callOrAssignment(s)
	default:
		isParsed := p.compound(s) || p.simple(s)
		if !isParsed {
			p.callOrAssignment(s)
		}
	}
	s.End = p.after.Offset
	return s
}

// compound parses a statement that has blocks, if one comes next.
func (p *Parser) compound(s *Statement) bool {
	switch p.token.text {
	case "gate", "opaque", "def", "extern":
		s.Kind, s.Routine = Define, p.routine()
	case "cal", "defcal":
		p.calibration(s)
	case "if":
		s.Kind, s.Value = If, p.heading()
		s.Body = p.block()
		if p.accept("else") {
			s.Else = p.block()
		}
	case "while":
		s.Kind, s.Value = While, p.heading()
		s.Body = p.block()
	case "for":
		p.loop(s)
	case "switch":
		p.cases(s)
	case "box":
		s.Name, _ = p.name()
		s.Kind, s.Arguments = Block, p.designator()
		s.Body = p.braces()
	case "assert":
		return p.claim(s)
	default:
		return false
	}
	return true
}

var keywordKinds = map[string]Kind{
	"OPENQASM": Version, "include": Include, "defcalgrammar": Ignored, "break": Break, "continue": Continue, "end": End,
}

// simple parses a statement that starts with a keyword and ends with a semicolon, if one comes next.
func (p *Parser) simple(s *Statement) bool {
	switch keyword := p.token.text; keyword {
	case "OPENQASM", "include", "defcalgrammar":
		p.advance()
		if keyword != "OPENQASM" && p.token.kind != quoted {
			p.unexpected("a file name in quotes")
		}
		s.Kind, s.Name = keywordKinds[keyword], p.token.text
		p.advance()
	case "const", "input", "output":
		p.declaration(s)
	case "let":
		p.advance()
		s.Kind, s.Variable = Alias, &Variable{}
		s.Variable.Name, s.Variable.Place = p.declaredName()
		p.expect("=")
		s.Value = p.initialiser()
	case "measure":
		s.Kind, s.Value = Evaluate, p.initialiser()
		if p.accept("->") {
			s.Kind, s.Into = Assign, p.expression()
		}
	case "reset":
		p.advance()
		s.Kind, s.Operands = Reset, []*Expr{p.expression()}
	case "barrier", "delay", "nop":
		p.advance()
		s.Kind, s.Name, s.Arguments = Idle, keyword, append(p.designator(), p.arguments()...)
		s.Operands = p.list(";", p.expression)
		return true
	case "break", "continue", "end":
		p.advance()
		s.Kind, s.Name = keywordKinds[keyword], keyword
	case "return":
		p.advance()
		s.Kind = Return
		if !p.is(";") {
			s.Value = p.initialiser()
		}
	default:
		if !p.isType() {
			return false
		}
		p.declaration(s)
	}
	p.expect(";")
	return true
}

// heading parses a keyword and the expression in brackets after it.
func (p *Parser) heading() *Expr {
	p.advance()
	p.expect("(")
	e := p.expression()
	p.expect(")")
	return e
}

func (p *Parser) designator() []*Expr {
	if !p.accept("[") {
		return nil
	}
	return p.list("]", p.expression)
}

func (p *Parser) loop(s *Statement) {
	p.advance()
	s.Kind, s.Variable = For, &Variable{Type: value.Type{Kind: value.Int}}
	if p.isType() {
		s.Variable = p.typed()
	}
	s.Variable.Name, s.Variable.Place = p.declaredName()
	p.expect("in")
	s.Value = p.members()
	s.Body = p.block()
}

func (p *Parser) cases(s *Statement) {
	s.Kind, s.Value = Switch, p.heading()
	p.expect("{")
	for !p.accept("}") {
		if len(p.assertions) > 0 {
			p.assertions[0].Fail("an assertion in a switch must be inside a case")
		}
		c := &Statement{Kind: Case, Place: p.token.Place}
		if !p.accept("default") {
			p.expect("case")
			c.Arguments = p.commas()
		}
		c.Body = p.braces()
		c.End = p.after.Offset
		s.Body = append(s.Body, c)
	}
}

// commas parses one expression or more.
func (p *Parser) commas() []*Expr {
	list := []*Expr{p.expression()}
	for p.accept(",") {
		list = append(list, p.expression())
	}
	return list
}

var assignments = strings.Fields("= += -= *= /= %= **= &= |= ^= <<= >>=")

func (p *Parser) callOrAssignment(s *Statement) {
	s.Kind = Call
	name, place := p.name()
	s.Name, s.Arguments = name, p.arguments()
	for p.is("@") {
		s.Modifiers = append(s.Modifiers, p.node(Function, place, s.Name, s.Arguments...))
		p.advance()
		s.Name, place = p.name()
		s.Arguments = p.arguments()
	}
	if p.token.kind != symbol || p.is(";") || s.Modifiers != nil {
		s.Operands = p.list(";", p.expression)
		return
	}
	first := p.node(Name, place, name)
	if s.Arguments != nil {
		first = p.node(Function, place, name, s.Arguments...)
	}
	first = p.indexes(first)
	s.Name, s.Arguments = "", nil
	switch {
	case slices.Contains(assignments, p.token.text):
		s.Kind, s.Into, s.Name = Assign, first, strings.TrimSuffix(p.token.text, "=")
		p.advance()
		s.Value = p.initialiser()
	case first.Form == Index && p.token.kind == word && len(first.Parts) == 2 && first.Parts[0].Form != Index: // a gate with a duration
		s.Name, s.Arguments, s.Value = name, first.Parts[0].Parts, first.Parts[1]
		s.Operands = p.commas()
	default:
		s.Kind, s.Value = Evaluate, p.operators(first, 1)
	}
	p.expect(";")
}
