package syntax

// Walk visits each statement of a body, and of the blocks in it.
func Walk(body []*Statement, visit func(*Statement)) {
	for _, s := range body {
		visit(s)
		Walk(s.Body, visit)
		Walk(s.Else, visit)
	}
}

// Expressions visits a statement's own expressions, and all their parts.
func (s *Statement) Expressions(visit func(*Expr)) {
	for _, list := range [][]*Expr{{s.Value, s.Into}, s.Modifiers, s.Arguments, s.Operands} {
		for _, e := range list {
			e.Walk(visit)
		}
	}
	if s.Variable != nil {
		s.Variable.Size.Walk(visit)
	}
}

// Names visits the variables that a statement's own expressions name.
func (s *Statement) Names(visit func(*Variable)) {
	s.Expressions(func(e *Expr) {
		if e.Form == Name {
			visit(e.Variable)
		}
	})
}

// Walk visits an expression, which may be nil, and all its parts.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	if e.Form == Cast {
		e.Variable.Size.Walk(visit)
	}
	for _, part := range e.Parts {
		part.Walk(visit)
	}
}
