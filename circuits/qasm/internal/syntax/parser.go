package syntax

import (
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

// Parser reads the statements of one file. Its methods fail by [Place.Fail].
type Parser struct {
	// Version decides whether ^ is a power, as in 2, or an exclusive or.
	Version int

	lexer
	token token
	// after is the place just after the token before.
	after Place
	depth int
}

// NewParser returns a parser at the start of a file.
func NewParser(file *source.File, version int) *Parser {
	p := &Parser{Version: version, lexer: lexer{Place: Place{File: file, Line: 1}}}
	p.advance()
	return p
}

func (p *Parser) advance() {
	p.after = p.Place
	p.token = p.next()
}

func (p *Parser) is(text string) bool { return p.token.text == text && p.token.kind != quoted }

func (p *Parser) accept(text string) bool {
	if !p.is(text) {
		return false
	}
	p.advance()
	return true
}

func (p *Parser) expect(text string) {
	if text == ";" && !p.is(text) && (p.token.Line > p.after.Line || p.token.kind == endOfFile) {
		p.after.Fail("a semicolon is missing here")
	}
	if !p.accept(text) {
		p.unexpected(text)
	}
}

func (p *Parser) unexpected(wanted string) {
	if p.token.kind == endOfFile {
		p.after.Fail("the file ends where %s should come", wanted)
	}
	p.token.Fail("expected %s, and found %.40q", wanted, p.token.text)
}

func (p *Parser) name() (string, Place) {
	name := p.token
	if name.kind != word {
		p.unexpected("a name")
	}
	p.advance()
	return name.text, name.Place
}

// nest counts one level of nesting, and returns the function that ends it.
func (p *Parser) nest() func() {
	if p.depth++; p.depth > MaxNesting {
		p.token.Fail("this is nested more than %d deep", MaxNesting)
	}
	return p.unnest
}

func (p *Parser) unnest() { p.depth-- }

// Next returns the next statement, or nil at the end of the file.
func (p *Parser) Next() *Statement {
	for {
		switch {
		case len(p.assertions) > 0:
			assertion := p.assertions[0]
			p.assertions = p.assertions[1:]
			return assertion
		case p.token.kind == endOfFile || p.is("}") && p.depth > 0:
			return nil
		case p.is("pragma") || p.is("#") || p.is("@"): // pragmas and annotations do not change a circuit
			p.skipLine()
			p.advance()
		case !p.accept(";"):
			return p.statement()
		}
	}
}

// refused names what qtui does not read, by its first word.
var refused = map[string]string{
	"delay": "timing", "box": "timing", "duration": "timing", "stretch": "timing", "durationof": "timing",
	"cal": "calibration", "defcal": "calibration", "defcalgrammar": "calibration",
	"extern": "an external function", "while": "a loop of unknown length", "switch": "classical control flow",
	"break": "classical control flow", "continue": "classical control flow", "end": "classical control flow",
	"array": "a classical array", "complex": "a complex variable",
}

// typeNames maps each type's keyword to the type that it is read as.
var typeNames = map[string]string{
	"qubit": "qubit", "qreg": "qubit", "bit": "bit", "creg": "bit",
	"int": "int", "uint": "int", "float": "float", "angle": "float", "bool": "bool",
}

func (p *Parser) statement() *Statement {
	defer p.nest()()
	s := &Statement{Place: p.token.Place}
	if p.token.kind != word {
		p.unexpected("a statement")
	}
	keyword := p.token.text
	// In version 2 the keywords of version 3 are ordinary names, and gates may have them.
	if what := refused[keyword]; what != "" && p.Version != 2 {
		s.Fail("%s is %s, which qtui does not read", keyword, what)
	}
	switch {
	case p.accept("OPENQASM"):
		s.Kind, s.Name = Version, p.primary().Text
	case p.accept("include"):
		if p.token.kind != quoted {
			p.unexpected("a file name in quotes")
		}
		s.Kind, s.Name = Include, p.primary().Text
	case p.is("gate") || p.is("opaque") || p.is("def"):
		return p.definition(s)
	case p.accept("if"):
		return p.branch(s)
	case p.accept("for"):
		return p.loop(s)
	case typeNames[keyword] != "" || p.is("const") || p.is("input") || p.is("output"):
		p.declaration(s)
	case p.accept("let"):
		s.Kind = Alias
		s.Name, _ = p.name()
		p.expect("=")
		s.Value = p.expression()
	case p.accept("measure"):
		if s.Kind, s.Value = Measure, p.expression(); p.accept("->") {
			s.Into = p.expression()
		}
	case p.accept("reset"):
		s.Kind, s.Value = Reset, p.expression()
	case p.accept("barrier"):
		s.Kind, s.Operands = Barrier, p.list(";")
		return s
	case p.accept("return"):
		if s.Kind = Return; p.is("measure") {
			s.Body = []*Statement{p.result(nil)}
		} else if !p.is(";") {
			s.Value = p.expression()
		}
	default:
		return p.callOrAssignment(s)
	}
	p.expect(";")
	return s
}

// block parses statements in braces, or a single one without.
func (p *Parser) block() (body []*Statement) {
	if !p.is("{") {
		return []*Statement{p.statement()}
	}
	open := p.token
	p.advance()
	body = []*Statement{}
	for s := p.Next(); s != nil; s = p.Next() {
		body = append(body, s)
	}
	if !p.accept("}") {
		open.Fail("this { is never closed")
	}
	return body
}

func (p *Parser) branch(s *Statement) *Statement {
	p.expect("(")
	s.Kind, s.Value = If, p.expression()
	p.expect(")")
	if s.Body = p.block(); p.accept("else") {
		s.Else = p.block()
	}
	return s
}

func (p *Parser) loop(s *Statement) *Statement {
	s.Kind, s.Variable.Type = For, "int"
	if typeNames[p.token.text] != "" {
		s.Variable = p.typed()
	}
	s.Name, _ = p.name()
	switch p.expect("in"); {
	case p.is("{"):
		s.Value = p.index()
	case p.accept("["):
		s.Value = p.index()
		p.expect("]")
	default:
		p.unexpected("a range such as [0:3] or a set such as {1, 5}")
	}
	s.Body = p.block()
	return s
}

// typed parses a type and its size, without a name.
func (p *Parser) typed() (v Variable) {
	keyword, place := p.name()
	if v.Type, v.Place = typeNames[keyword], place; refused[keyword] != "" {
		place.Fail("%s is %s, which qtui does not read", keyword, refused[keyword])
	} else if v.Type == "" {
		place.Fail("expected a type such as qubit, bit, int or float, and found %.40q", keyword)
	}
	v.Size = p.size()
	return v
}

func (p *Parser) size() *Expr {
	if !p.accept("[") {
		return nil
	}
	size := p.expression()
	p.expect("]")
	return size
}

// variable parses a type and a name. The size may follow either.
func (p *Parser) variable() Variable {
	v := p.typed()
	if v.Name, v.Place = p.name(); v.Size == nil {
		v.Size = p.size()
	}
	return v
}

func (p *Parser) declaration(s *Statement) {
	input := p.accept("input")
	_ = p.accept("const") || p.accept("output")
	s.Kind, s.Variable = Declare, p.variable()
	if s.Variable.Input = input; !p.accept("=") {
		return
	}
	if s.Variable.Type == "bit" && p.token.kind == word && !p.is("false") {
		s.Body = []*Statement{p.result(node(Name, s.Variable.Place, s.Variable.Name))}
	} else {
		s.Value = p.expression()
	}
}

// result parses what can be assigned to bits: a measurement, or a call of a def.
func (p *Parser) result(into *Expr) *Statement {
	s := &Statement{Kind: Measure, Place: p.token.Place, Into: into}
	if p.accept("measure") {
		s.Value = p.expression()
		return s
	}
	call := p.expression()
	if call.Form != Function || typeNames[call.Text] != "" {
		s.Fail("assignment is classical computation, which qtui does not read; only a measurement or a def's result can be assigned")
	}
	s.Kind, s.Name, s.Arguments = Call, call.Text, call.Parts
	return s
}

func (p *Parser) definition(s *Statement) *Statement {
	keyword, _ := p.name()
	s.Kind, s.Opaque = Gate, keyword == "opaque"
	s.Name, s.Place = p.name()
	names := func(kind, end string) {
		for !p.is(end) {
			v := Variable{Type: kind}
			if keyword == "def" {
				v = p.variable()
			} else {
				v.Name, v.Place = p.name()
			}
			if s.Variables = append(s.Variables, v); !p.accept(",") {
				break
			}
		}
	}
	if p.accept("(") {
		names("float", ")")
		p.expect(")")
	}
	switch {
	case s.Opaque:
		names("qubit", ";")
		p.expect(";")
		return s
	case keyword == "gate":
		names("qubit", "{")
	default:
		if s.Kind = Def; p.accept("->") {
			s.Variable = p.typed()
		}
	}
	if !p.is("{") {
		p.unexpected("{")
	}
	s.Body = p.block()
	return s
}

func (p *Parser) callOrAssignment(s *Statement) *Statement {
	s.Kind = Call
	for {
		name, place := p.name()
		s.Name, s.Arguments = name, p.arguments()
		if !p.accept("@") {
			break
		}
		s.Modifiers = append(s.Modifiers, node(Function, place, name, s.Arguments...))
	}
	if !p.is("[") && (p.token.kind != symbol || !strings.HasSuffix(p.token.text, "=")) {
		s.Operands = p.list(";")
		return s
	}
	if what := refused[s.Name]; what != "" {
		s.Fail("%s is %s, which qtui does not read", s.Name, what)
	}
	into := node(Name, s.Place, s.Name)
	for p.accept("[") {
		into = node(Index, s.Place, "", into, p.index())
		p.expect("]")
	}
	if !p.accept("=") {
		p.token.Fail("assignment is classical computation, which qtui does not read; only a measurement or a def's result can be assigned")
	}
	result := p.result(into)
	p.expect(";")
	return result
}
