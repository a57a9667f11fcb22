package syntax

// MaxNesting bounds how deeply blocks, brackets, definitions and includes nest.
// An expression may be four times as deep, since a long sum is a deep tree.
const MaxNesting = 250

var precedence = map[string]int{
	"++": 1, "||": 2, "&&": 3, "|": 4, "^": 5, "&": 6, "==": 7, "!=": 7, "<": 8, ">": 8, "<=": 8, ">=": 8,
	"<<": 9, ">>": 9, "+": 10, "-": 10, "*": 11, "/": 11, "%": 11, "**": power,
}

const unary, power = 12, 13

func node(form Form, place Place, text string, parts ...*Expr) *Expr {
	e := &Expr{Form: form, Place: place, Text: text, Parts: parts}
	for _, part := range parts {
		if part != nil {
			e.depth = max(e.depth, part.depth+1)
		}
	}
	if e.depth > 4*MaxNesting {
		place.Fail("this expression is more than %d operators deep", 4*MaxNesting)
	}
	return e
}

func (p *Parser) expression() *Expr { return p.binary(1) }

// binary parses operators that bind at least as tightly as least.
func (p *Parser) binary(least int) *Expr {
	defer p.nest()()
	var left *Expr
	if operator := p.token; p.accept("-") || p.accept("+") || p.accept("!") || p.accept("~") {
		left = node(Operator, operator.Place, operator.text, p.binary(unary))
	} else {
		left = p.postfix()
	}
	for p.token.kind == symbol {
		operator := p.token
		if operator.text == "^" && p.Version == 2 {
			operator.text = "**"
		}
		level := precedence[operator.text]
		if level < least {
			break
		}
		p.advance()
		left = node(Operator, operator.Place, operator.text, left, p.binary(min(level+1, power))) // a power groups to the right
	}
	return left
}

func (p *Parser) postfix() *Expr {
	e := p.primary()
	for p.accept("[") {
		index := p.index()
		p.expect("]")
		if e.Form == Name && typeNames[e.Text] != "" && p.is("(") { // a cast such as int[4](c)
			return node(Function, e.Place, e.Text, append(p.arguments(), index)...)
		}
		e = node(Index, e.Place, "", e, index)
	}
	return e
}

func (p *Parser) primary() *Expr {
	first := p.token
	switch {
	case first.kind == number:
		p.advance()
		return node(Number, first.Place, first.text)
	case first.kind == quoted:
		p.advance()
		return node(String, first.Place, first.text)
	case first.kind == word:
		if p.advance(); p.is("(") {
			return node(Function, first.Place, first.text, p.arguments()...)
		}
		return node(Name, first.Place, first.text)
	case p.accept("("):
		inner := p.expression()
		p.expect(")")
		return inner
	}
	p.unexpected("a number or a name")
	return nil
}

// index parses what stands between square brackets: an expression, a range or a set.
func (p *Parser) index() *Expr {
	start := p.token.Place
	if p.accept("{") {
		return node(Set, start, "", p.list("}")...)
	}
	optional := func() *Expr {
		if p.is(":") || p.is("]") {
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
		return node(Range, start, "", first, second, optional())
	}
	return node(Range, start, "", first, nil, second)
}

// arguments parses a list in round brackets, if there is one.
func (p *Parser) arguments() []*Expr {
	if !p.accept("(") {
		return nil
	}
	return p.list(")")
}

// list parses expressions separated by commas, and the symbol after them.
func (p *Parser) list(end string) (items []*Expr) {
	for !p.is(end) {
		if items = append(items, p.expression()); !p.accept(",") {
			break
		}
	}
	p.expect(end)
	return items
}
