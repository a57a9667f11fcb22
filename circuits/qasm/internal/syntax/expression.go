package syntax

import (
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// MaxNesting bounds how deeply blocks, brackets, definitions and includes nest.
// An expression may be four times as deep, since a long sum is a deep tree.
const MaxNesting = 250

var precedence = map[string]int{
	"++": 1, "||": 2, "&&": 3, "|": 4, "^": 5, "&": 6, "==": 7, "!=": 7, "<": 8, ">": 8, "<=": 8, ">=": 8, "in": 8,
	"<<": 9, ">>": 9, "+": 10, "-": 10, "*": 11, "/": 11, "%": 11, "**": power,
}

const unary, power = 12, 13

// node returns an expression that ends with the token just passed.
func (p *Parser) node(form Form, place Place, text string, parts ...*Expr) *Expr {
	p.hold()
	e := &Expr{Form: form, Place: place, Start: place.Offset, End: p.after.Offset, Text: text, Parts: parts}
	for _, part := range parts {
		if part != nil {
			e.depth, e.Start = max(e.depth, part.depth+1), min(e.Start, part.Start)
		}
	}
	if e.depth > 4*MaxNesting {
		place.Fail("this expression is more than %d operators deep", 4*MaxNesting)
	}
	return e
}

func (p *Parser) literal(place Place, v value.Value) *Expr {
	e := p.node(Literal, place, "")
	e.Value = &v
	return e
}

// Expression parses a whole text as one value.
func (p *Parser) Expression() *Expr {
	e := p.initialiser()
	if p.token.kind != endOfFile {
		p.unexpected("the end of the value")
	}
	return e
}

func (p *Parser) expression() *Expr { return p.binary(1) }

// initialiser parses what may follow an equals sign: an expression, a measurement or a list in braces.
func (p *Parser) initialiser() *Expr {
	p.nest()
	defer p.unnest()
	start := p.token.Place
	switch {
	case p.accept("measure"):
		return p.node(Measure, start, "", p.expression())
	case p.accept("{"):
		return p.node(Set, start, "", p.list("}", p.initialiser)...)
	}
	return p.expression()
}

// binary parses operators that bind at least as tightly as least.
func (p *Parser) binary(least int) *Expr {
	p.nest()
	defer p.unnest()
	if operator := p.token; p.accept("-") || p.accept("+") || p.accept("!") || p.accept("~") {
		return p.operators(p.node(Operator, operator.Place, operator.text, p.binary(unary)), least)
	}
	return p.operators(p.indexes(p.primary()), least)
}

func (p *Parser) operators(left *Expr, least int) *Expr {
	for p.token.kind == symbol && !isPunctuation(rune(p.token.text[0])) || p.is("in") {
		operator := p.token
		if operator.text == "^" && p.version == 2 {
			operator.text = "**"
		}
		level := precedence[operator.text]
		if level < least {
			break
		}
		p.advance()
		if operator.text == "in" {
			left = p.node(Operator, operator.Place, "in", left, p.members())
		} else {
			left = p.node(Operator, operator.Place, operator.text, left, p.binary(min(level+1, power))) // a power groups to the right
		}
	}
	return left
}

// members parses what follows the word in: a set, a range in brackets, or a register or an array.
func (p *Parser) members() *Expr {
	if p.is("{") {
		return p.index()
	}
	if !p.accept("[") {
		return p.indexes(p.primary())
	}
	span := p.index()
	if span.Form != Set && (span.Form != Range || span.Parts[0] == nil || span.Parts[2] == nil) {
		span.Fail("this needs a range with both its ends, such as [0:3], or a set such as {1, 5}")
	}
	p.expect("]")
	return span
}

func (p *Parser) indexes(e *Expr) *Expr {
	for p.accept("[") {
		if p.is("]") {
			p.unexpected("an index")
		}
		e = p.node(Index, e.Place, "", p.listAfter(append(make([]*Expr, 0, 2), e), "]", p.index)...)
	}
	return e
}

func (p *Parser) primary() *Expr {
	first := p.token
	switch {
	case first.kind == number:
		return p.number()
	case first.kind == quoted:
		bits, ok := value.ParseBits(first.text)
		if !ok {
			first.Fail("a string here holds from 1 to %d bits, each 0 or 1", value.MaxWidth)
		}
		p.advance()
		return p.literal(first.Place, bits)
	case first.kind == word:
		return p.named()
	case p.accept("("):
		inner := p.expression()
		p.expect(")")
		inner.Start, inner.End = first.Offset, p.after.Offset
		return inner
	}
	p.unexpected("a number or a name")
	return nil
}

func (p *Parser) number() *Expr {
	first := p.token
	p.advance()
	if p.token.kind == word && p.token.Line == first.Line && value.IsUnit(p.token.text) {
		first.text += p.token.text
		p.advance()
	}
	v, ok := value.ParseNumber(first.text)
	if !ok {
		first.Fail("%.40s is not a number", first.text)
	}
	return p.literal(first.Place, v)
}

func (p *Parser) named() *Expr {
	first := p.token
	// A type's name is a cast only before a bracket, since files give parameters such names as angle.
	rest := strings.TrimLeft(p.rest(), " \t")
	if p.isType() && (strings.HasPrefix(rest, "(") || strings.HasPrefix(rest, "[") && !p.names[first.text]) {
		target := p.typed()
		p.expect("(")
		operand := p.expression()
		p.expect(")")
		e := p.node(Cast, first.Place, first.text, operand)
		e.Variable = target
		return e
	}
	p.advance()
	switch {
	case first.text[0] == '$':
		qubit, err := strconv.Atoi(first.text[1:])
		if err != nil || qubit >= value.MaxWidth {
			first.Fail("a physical qubit is $ and a number below %d", value.MaxWidth)
		}
		e := p.literal(first.Place, value.Integer(int64(qubit)))
		e.Form, e.Text = Physical, first.text
		return e
	case first.text == "durationof" && p.accept("("):
		p.block()
		p.expect(")")
		return p.literal(first.Place, value.UnknownDuration())
	case p.is("("):
		return p.node(Function, first.Place, first.text, p.arguments()...)
	}
	return p.node(Name, first.Place, first.text)
}

// index parses what stands between square brackets: an expression, a range or a set.
func (p *Parser) index() *Expr {
	start := p.token.Place
	if p.accept("{") {
		return p.node(Set, start, "", p.list("}", p.expression)...)
	}
	optional := func() *Expr {
		if p.is(":") || p.is("]") || p.is(",") {
			return nil
		}
		return p.expression()
	}
	first := optional()
	if !p.accept(":") {
		if first == nil {
			p.unexpected("an index")
		}
		return first
	}
	second := optional()
	if p.accept(":") {
		return p.node(Range, start, "", first, second, optional())
	}
	return p.node(Range, start, "", first, nil, second)
}

// arguments parses a list in round brackets, if there is one.
func (p *Parser) arguments() []*Expr {
	if !p.accept("(") {
		return nil
	}
	return p.list(")", p.expression)
}

// list parses items separated by commas, and the symbol after them.
func (p *Parser) list(end string, item func() *Expr) []*Expr { return p.listAfter(nil, end, item) }

// listAfter appends a list to some items.
func (p *Parser) listAfter(items []*Expr, end string, item func() *Expr) []*Expr {
	for !p.is(end) {
		items = append(items, item())
		if !p.accept(",") {
			break
		}
	}
	p.expect(end)
	return items
}
