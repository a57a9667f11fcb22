package build

import (
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// binding is a chain of variables, the innermost first. A link with no variable is where a call starts.
// It is never changed once its block is built, so a node may keep it.
type binding struct {
	*syntax.Variable
	object object
	outer  *binding
	// loop is set for the index of a loop whose turns are all one node, so that only the call stack can tell it.
	loop *counted
}

func (b *builder) bind(v *syntax.Variable, o object) {
	if v.Global {
		b.globals[v] = &o
	}
	if !v.Register {
		b.locals = &binding{Variable: v, object: o, outer: b.locals}
	}
}

// scope implements [circuits.Scope].
type scope struct {
	program *Program
	locals  *binding
	// In a run, these are the moment and the global bits.
	moment int
	bits   []*cell
}

// scope returns that of the next node.
func (b *builder) scope() *scope {
	now := scope{program: b.Program, locals: b.locals}
	switch {
	case b.run != nil:
		now.moment, now.bits = b.run.now(), b.run.bits
	case b.frozen != nil:
		now.moment, now.bits = b.frozen.moment, b.frozen.bits
	}
	if b.lastScope == nil || b.lastScope.locals != now.locals || b.lastScope.moment != now.moment {
		kept := now
		b.lastScope = &kept
	}
	return b.lastScope
}

// freeze returns a builder that builds and does not run. It has copies of the variables that some statements name.
func (b *builder) freeze(statements ...*syntax.Statement) *builder {
	if b.run == nil {
		return b
	}
	frozen := b.nested()
	frozen.run, frozen.globals, frozen.frozen, frozen.result, frozen.loops = nil, nil, b.scope(), nil, 0
	seen := map[*syntax.Variable]bool{}
	syntax.Walk(statements, func(s *syntax.Statement) {
		seen[s.Variable] = true
		s.Names(func(v *syntax.Variable) {
			if seen[v] || v.Register || v.Const && v.Initial != nil {
				return
			}
			seen[v] = true
			copied := b.variable(&syntax.Expr{Place: s.Place, Variable: v})
			live := copied.cells
			b.spend(s.Place, len(live)*statementWork/2)
			copied.cells = newCells(len(live), value.Value{})
			for i, c := range live {
				copied.cells[i].Value = c.Value
			}
			frozen.locals = &binding{Variable: v, object: copied, outer: frozen.locals}
		})
	})
	return frozen
}
