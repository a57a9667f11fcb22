package syntax

import (
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// calibration passes over a cal or a defcal, of which only the name matters.
func (p *Parser) calibration(s *Statement) {
	s.Kind, s.Name = Ignored, p.token.text
	p.advance()
	if s.Name == "defcal" {
		s.Kind, s.Routine = Define, &Routine{Kind: Calibrated, Name: p.token.text, Place: p.token.Place}
	}
	p.skipBraces(p.token.Place)
	p.advance()
}

func (p *Parser) pragma(s *Statement) {
	if p.is("#") {
		switch directive := strings.TrimLeft(p.rest(), " \t"); {
		case strings.HasPrefix(directive, "include"):
			s.Fail(`only #pragma starts with #; a file is included by include "name";`)
		case !strings.HasPrefix(directive, "pragma"):
			s.Kind, s.Name = Pragma, "#"+strings.TrimRight(p.skipLine(), " \t\r")
			p.advance()
			return
		}
		p.advance()
	}
	line, _, _ := strings.Cut(p.rest(), "\n")
	words := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' || r == '(' })
	if len(words) < 2 || words[0] != "braket" || words[1] != "unitary" {
		s.Kind, s.Name = Pragma, strings.TrimSpace(p.skipDirective())
		p.advance()
		return
	}
	p.advance()
	p.expect("braket")
	p.expect("unitary")
	p.expect("(")
	s.Kind, s.Name, s.Value = Unitary, "unitary", p.matrix()
	p.expect(")")
	s.Operands = p.commas()
}

func (p *Parser) matrix() *Expr {
	p.nest()
	defer p.unnest()
	start := p.token.Place
	if p.accept("[") {
		return p.node(Set, start, "", p.list("]", p.matrix)...)
	}
	return p.expression()
}

// claim parses one of MQT Debugger's assertions, if one comes next.
func (p *Parser) claim(s *Statement) bool {
	if !strings.HasPrefix(p.rest(), "-") {
		return false
	}
	p.advance()
	p.advance()
	s.Kind = Claim
	s.Name, _ = p.name()
	switch s.Name {
	case "ent", "sup":
		s.Operands = p.commas()
		p.expect(";")
	case "eq", "ineq":
		s.Operands = p.commas()
		if s.Operands[0].Form == Literal {
			s.Value, s.Operands = s.Operands[0], s.Operands[1:]
		}
		if body, _, _ := strings.Cut(p.rest(), "}"); strings.Contains(body, ";") {
			s.Body = p.braces()
		} else {
			p.expect("{")
			s.Arguments = p.list("}", p.amplitude)
		}
	default:
		s.Fail("the assertions are assert-ent, assert-sup, assert-eq and assert-ineq")
	}
	return true
}

// amplitude parses a number such as 0.5 + 0.5i.
func (p *Parser) amplitude() *Expr {
	start, sum := p.token.Place, complex128(0)
	for {
		sign := complex128(1)
		if p.accept("-") {
			sign = -1
		} else {
			p.accept("+")
		}
		digits, imaginary := strings.CutSuffix(p.token.text, "i")
		term, ok := value.ParseNumber(digits)
		if p.token.kind != number || !ok || term.Kind == value.Duration {
			p.unexpected("an amplitude such as 0.5 + 0.5i")
		}
		p.advance()
		if imaginary || p.accept("i") || p.accept("j") {
			sign *= 1i
		}
		sum += sign * complex(term.Float(), imag(term.Number))
		if !p.is("+") && !p.is("-") {
			return p.literal(start, value.Value{Type: value.Type{Kind: value.Complex}, Number: sum})
		}
	}
}
