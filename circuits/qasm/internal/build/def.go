package build

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/typing"
)

// callDef calls a def. Where it is built and not run, its result goes straight into some bits.
func (b *builder) callDef(e *syntax.Expr, into *object) object {
	r := e.Routine
	arguments, result := b.arguments(e)
	info := b.infoOf(b.current, r)
	switch {
	case b.run == nil:
		b.checkResult(e, arguments, result, into)
		built := b.invoke(r, info, arguments, into)
		if b.work != nil && r.Effects&syntax.WritesGlobals != 0 && b.measuresInto(e, built, arguments) {
			needRun(e.Place, "the passing of bits by value")
		}
		b.emit(built)
		if into != nil {
			b.measured(into.cells)
		}
	case r.Effects&mustBeRun == 0 && !slices.ContainsFunc(arguments, func(o object) bool { return o.IsBits() || o.Rank > 0 }):
		b.emit(b.freeze().invoke(r, info, arguments, nil))
	case b.calls >= syntax.MaxNesting:
		e.Fail("calls may nest %d deep, and %s has not returned by then", syntax.MaxNesting, r.Name)
	default:
		inner := b.enter(r, info, arguments, &result)
		if inner.block(r.Body) != returned && r.Result != nil {
			e.Fail("%s has ended without returning a value", r.Name)
		}
		b.close(inner)
	}
	return result
}

// arguments evaluates those of a def's call, and makes room for its result.
func (b *builder) arguments(e *syntax.Expr) (arguments []object, result object) {
	r, sizes := e.Routine, b.nested()
	var qubits []int
	for i, v := range r.Parameters {
		given := e.Parts[i]
		argument, t := b.object(given), sizes.typeOf(v)
		switch {
		case t.Rank > 0:
			if wanted := typing.Sizes(v.Dimensions); wanted != nil && !slices.Equal(argument.dimensions, wanted) {
				given.Fail("this array has the shape %v, and one of shape %v is wanted", argument.dimensions, wanted)
			}
		case t.IsQuantum() || t.IsBits() && b.run == nil:
			if argument.Size() != t.Size() {
				given.Fail("%s takes %s as %s, and is given %d", r.Name, typing.Plural(t.Size(), memberNoun(t)), v.Name, argument.Size())
			}
			b.requireFresh(given, argument)
			argument.Type, qubits = t, append(qubits, argument.qubits...)
		default:
			copied := sizes.allocate(v)
			b.assign(given, copied, argument)
			argument = copied
		}
		arguments, sizes.locals = append(arguments, argument), &binding{Variable: v, object: argument, outer: sizes.locals}
	}
	b.distinct(e.Place, r.Name, qubits)
	b.disjoint(e, arguments)
	if r.Result != nil {
		result = sizes.allocate(r.Result)
	}
	b.absorb(sizes, 0)
	return arguments, result
}

// disjoint refuses a call that may change one element of an array under two names.
func (b *builder) disjoint(e *syntax.Expr, arguments []object) {
	var mutable []object
	for i, v := range e.Routine.Parameters {
		if v.Type.Rank > 0 && !v.ReadOnly {
			mutable = append(mutable, arguments[i])
		}
	}
	if len(mutable) < 2 {
		return
	}
	seen := map[*cell]bool{}
	for _, array := range mutable {
		b.spend(e.Place, 8*len(array.cells))
		for _, c := range array.cells {
			if seen[c] {
				e.Fail("%s is given mutable arrays that overlap", e.Routine.Name)
			}
			seen[c] = true
		}
	}
}

// checkResult sees that a def can write its result straight into some bits, which it must not also read.
func (b *builder) checkResult(e *syntax.Expr, arguments []object, result object, into *object) {
	if slices.ContainsFunc(arguments, func(o object) bool { return o.picks != nil }) {
		needRun(e.Place, "the classical computation")
	}
	if into == nil {
		return
	}
	if len(into.cells) != len(result.cells) {
		e.Fail("%s does not return %d bits", e.Text, len(into.cells))
	}
	written := map[int32]bool{}
	for _, c := range into.cells {
		written[c.wire] = true
	}
	overlaps := func(o object) bool {
		return slices.ContainsFunc(o.cells, func(c *cell) bool { return written[c.wire] })
	}
	if returnedBy(e.Routine) == nil {
		return // it writes them last of all
	}
	if e.Routine.Effects&syntax.UsesGlobals != 0 && readsGlobalBits(e.Routine) || slices.ContainsFunc(arguments, overlaps) {
		needRun(e.Place, "the passing of bits by value")
	}
}

// measuresInto reports whether a call that is built writes to bits that it is given, which should have been copies.
func (b *builder) measuresInto(e *syntax.Expr, call circuits.Node, arguments []object) bool {
	given := map[int]bool{}
	for _, argument := range arguments {
		for _, c := range argument.cells {
			if c.wire > 0 {
				given[int(c.wire)-1] = true
			}
		}
	}
	if len(given) == 0 {
		return false
	}
	for gate := range call.All() {
		b.spend(e.Place, statementWork)
		if gate.Kind == circuits.Measure && given[gate.Bit] {
			return true
		}
	}
	return false
}

func readsGlobalBits(r *syntax.Routine) (reads bool) {
	syntax.Walk(r.Body, func(s *syntax.Statement) {
		s.Names(func(v *syntax.Variable) { reads = reads || v.Register })
		reads = reads || s.Value != nil && s.Value.Routine != nil && s.Value.Routine.Effects&syntax.UsesGlobals != 0
	})
	return reads
}

func (b *builder) returns(s *syntax.Statement) flow {
	switch {
	case s.Value == nil:
	case b.result == nil:
		b.object(s.Value)
	case b.run != nil || s.Value.Form == syntax.Measure:
		b.fill(*b.result, s.Value)
	default:
		b.requireFresh(s.Value, b.object(s.Value))
	}
	if b.run == nil {
		return onward // only assertions can follow
	}
	return returned
}

// returnedBy returns the variable that a def ends by returning, if it does.
func returnedBy(r *syntax.Routine) *syntax.Variable {
	for _, s := range r.Body {
		if s.Kind == syntax.Return && s.Value != nil {
			return s.Value.Variable
		}
	}
	return nil
}
