package build

import (
	"maps"
	"slices"
	"strconv"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/scenarios/source"
)

// origins is a set of the things that can differ between builds of one piece of
// code: bit 0 is the routine's parameters, and each loop in it has a higher bit.
type origins uint64

const parameters origins = 1

// symbol is what a name stands for: a number, or some qubits or bits.
type symbol struct {
	// kind is "qubit" or "bit", or empty for a number.
	kind  string
	value value
	wires []int
	// single is set for one qubit or bit that is not a register of one.
	single bool
	// readOnly is set for bits passed to a def, which gets them by value.
	readOnly bool
}

// binding is a chain of local names, the innermost first. It is never changed,
// so a block that is built later may keep it.
type binding struct {
	name string
	*symbol
	outer *binding
}

// builder builds statements in one scope.
type builder struct {
	*Program
	locals *binding
	// checking is set while the file is being read, and global at its top level.
	checking, global bool
	// within is the routine being built, and result the bits that it returns into.
	within *routine
	result []int
	loops  int
	// used and decisive hold the origins of any value that has been evaluated,
	// and of those that decided a qubit, a count or a branch.
	used, decisive origins
}

// nested returns a builder for a block of this one, whose names end with it.
func (b *builder) nested() *builder {
	inner := *b
	inner.global, inner.used, inner.decisive = false, 0, 0
	return &inner
}

// absorb takes over what a nested builder found, apart from its own loop.
func (b *builder) absorb(inner *builder, own origins) {
	b.used |= inner.used &^ own
	b.decisive |= inner.decisive &^ own
}

func (b *builder) bind(name string, place syntax.Place, s *symbol) {
	if !b.global {
		b.locals = &binding{name, s, b.locals}
		return
	}
	if b.globals[name] != nil {
		place.Fail("%s is already declared", name)
	}
	b.globals[name] = s
}

// find returns what a name stands for, or nil. A routine sees no global qubits.
func (b *builder) find(name string) *symbol {
	for local := b.locals; local != nil; local = local.outer {
		if local.name == name {
			return local.symbol
		}
	}
	if s := b.globals[name]; s != nil && (s.kind != "qubit" || b.within == nil) {
		return s
	}
	return nil
}

func (b *builder) undeclared(e *syntax.Expr, what string) {
	if b.globals[e.Text] != nil {
		e.Fail("%s cannot use the global qubits %s; pass them to it", b.within.Name, e.Text)
	}
	names := slices.Sorted(maps.Keys(b.globals))
	for local := b.locals; local != nil; local = local.outer {
		names = append(names, local.name)
	}
	e.Fail("the %s %.60s is not declared%s", what, e.Text, source.Suggest(e.Text, names))
}

// operand returns the qubits or bits that an expression names.
func (b *builder) operand(e *syntax.Expr, kind string) symbol {
	found := b.wires(e)
	if found.kind != kind {
		e.Fail("expected %ss here, and these are %ss", kind, found.kind)
	}
	return found
}

func (b *builder) wires(e *syntax.Expr) symbol {
	switch {
	case e.Form == syntax.Name && e.Text[0] == '$':
		return b.physicalQubit(e)
	case e.Form == syntax.Name:
		found := b.find(e.Text)
		if found == nil {
			b.undeclared(e, "register")
		} else if found.kind != "" {
			return *found
		}
	case e.Form == syntax.Index:
		return b.slice(b.wires(e.Parts[0]), e.Parts[0], e.Parts[1])
	case e.Form == syntax.Operator && e.Text == "++":
		left := b.wires(e.Parts[0])
		joined := symbol{kind: left.kind, wires: slices.Concat(left.wires, b.operand(e.Parts[1], left.kind).wires)}
		if len(joined.wires) > maxWidth {
			e.Fail("this joins more than %d %ss", maxWidth, left.kind)
		}
		return joined
	}
	e.Fail("expected qubits or bits here, and this is a number")
	return symbol{}
}

// physicalQubit reads $3 as qubit 3 of a register q that grows as needed.
func (b *builder) physicalQubit(e *syntax.Expr) symbol {
	number, err := strconv.Atoi(e.Text[1:])
	switch {
	case err != nil || number >= maxWidth:
		e.Fail("a physical qubit is $ and a number below %d", maxWidth)
	case !b.physical && len(b.Circuit.Registers) > 0:
		e.Fail("a file that declares qubits cannot also use physical ones")
	case number >= b.Circuit.Qubits():
		b.physical, b.Circuit.Registers = true, []circuits.Register{{Name: "q", Span: circuits.Span{Size: number + 1}}}
	}
	return symbol{kind: "qubit", wires: []int{number}, single: true}
}

// slice applies an index, a range or a set. A negative index counts from the end.
func (b *builder) slice(whole symbol, name, index *syntax.Expr) symbol {
	size := int64(len(whole.wires))
	place := func(e *syntax.Expr) int64 {
		i := b.integer(e)
		if i < -size || i >= size {
			e.Fail("index %d is out of range: %s has %d %ss", i, nameOrThis(name), size, whole.kind)
		}
		return (i + size) % size
	}
	part := symbol{kind: whole.kind, readOnly: whole.readOnly}
	switch index.Form {
	case syntax.Set:
		for _, member := range index.Parts {
			part.wires = append(part.wires, whole.wires[place(member)])
		}
	case syntax.Range:
		step, first, last := b.step(index), int64(0), size-1
		if step < 0 {
			first, last = last, first
		}
		if index.Parts[0] != nil {
			first = place(index.Parts[0])
		}
		if index.Parts[2] != nil {
			last = place(index.Parts[2])
		}
		for i := range turns(first, step, last) {
			part.wires = append(part.wires, whole.wires[first+i*step])
		}
	default:
		i := place(index)
		part.wires, part.single = whole.wires[i:i+1], true
	}
	if len(part.wires) == 0 {
		index.Fail("this selects no %s", whole.kind)
	}
	b.spend(index.Place, len(part.wires)/16)
	return part
}

func nameOrThis(e *syntax.Expr) string {
	if e.Form == syntax.Name {
		return e.Text
	}
	return "this"
}

func (b *builder) step(span *syntax.Expr) int64 {
	if span.Parts[1] == nil {
		return 1
	}
	step := b.integer(span.Parts[1])
	if step == 0 {
		span.Parts[1].Fail("a range cannot step by 0")
	}
	return step
}

// turns counts the values of a range, which includes both its ends.
func turns(first, step, last int64) int64 {
	if last != first && (last < first) != (step < 0) {
		return 0
	}
	return (last-first)/step + 1
}

// spend counts work against the limit while the file is being read.
func (b *builder) spend(place syntax.Place, work int) {
	if !b.checking {
		return
	}
	if b.work += work; b.work > maxWork {
		place.Fail("the file is past the limit of %d statements to check, counting each turn of a loop whose index picks qubits", maxWork)
	}
}
