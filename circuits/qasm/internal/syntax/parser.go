package syntax

import "github.com/Qtui/qtui/scenarios/source"

// Parser reads the statements of one file. Its methods fail by [Place.Fail].
type Parser struct {
	// version decides whether ^ is a power, as in 2, or an exclusive or.
	version int
	// names holds the keywords of version 3 that the program has declared as names, as version 2 may.
	names map[string]bool
	// held counts the parts of the program's trees that are in memory, and latest those of the last top-level statement.
	held   *int
	latest int

	lexer
	token token
	// after is the place just after the token before.
	after Place
	depth int
}

// NewParser returns a parser at the start of a file.
func NewParser(file *source.File, version int) *Parser {
	return (&Parser{version: version, names: map[string]bool{}, held: new(int)}).Included(file)
}

// Included returns a parser for a file that this one includes.
func (p *Parser) Included(file *source.File) *Parser {
	inner := &Parser{version: p.version, names: p.names, held: p.held, lexer: lexer{Place: Place{File: file, Line: 1}}}
	inner.advance()
	return inner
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

func (p *Parser) nest() {
	p.depth++
	if p.depth > MaxNesting {
		p.token.Fail("this is nested more than %d deep", MaxNesting)
	}
}

func (p *Parser) unnest() { p.depth-- }

// maxHeld bounds the statements, names, numbers and operators that are in memory at once, to some 1.5 GB.
const maxHeld = 1 << 23

func (p *Parser) hold() {
	*p.held++
	p.latest++
	if *p.held > maxHeld {
		p.token.Fail("the blocks and the classical code of a file may have %d statements, names, numbers and operators", maxHeld)
	}
}

// Release says that the statement that [Parser.Next] last gave is not kept.
func (p *Parser) Release() { *p.held -= p.latest }

// Next returns the next statement, or nil at the end of the file.
func (p *Parser) Next() *Statement {
	if p.depth == 0 {
		p.latest = 0
	}
	for {
		switch {
		case len(p.assertions) > 0:
			assertion := p.assertions[0]
			p.assertions = p.assertions[1:]
			return assertion
		case p.token.kind == endOfFile || p.is("}") && p.depth > 0:
			return nil
		case p.is("@"):
			p.skipAnnotation()
		case !p.accept(";"):
			return p.statement()
		}
	}
}

func (p *Parser) skipAnnotation() {
	p.skipDirective()
	p.advance()
}

// block parses statements in braces, or a single one without.
func (p *Parser) block() []*Statement {
	for p.is("@") {
		p.skipAnnotation()
	}
	if !p.is("{") {
		body := p.assertions
		p.assertions = nil
		return append(body, p.statement())
	}
	open := p.token
	p.advance()
	body := []*Statement{}
	for s := p.Next(); s != nil; s = p.Next() {
		body = append(body, s)
	}
	if !p.accept("}") {
		open.Fail("this { is never closed")
	}
	return body
}

func (p *Parser) braces() []*Statement {
	if !p.is("{") {
		p.unexpected("{")
	}
	return p.block()
}
