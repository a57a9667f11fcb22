package build

import (
	"math/big"
	"slices"
	"sync"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/typing"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// object is what a name or an operand stands for: some qubits, or some storage.
type object struct {
	value.Type
	qubits []int
	// cells has one for a number, for each bit of a register, and for each element of an array, the last index running fastest.
	cells      []*cell
	dimensions []int
	// picks is set for some bits of the one number in cells.
	picks []int
	// isCopy is set for a number's bits joined to others, which can be read and not written.
	isCopy bool
}

// cell holds a number or a bit.
type cell struct {
	content
	// past holds what it held before, in a run.
	past []content
	// wire is the bit of the circuit that it is, counted from 1, or else 0.
	wire int32
	// stale is set for a local bit that nothing has surely measured into, whose
	// wire may hold an earlier call's outcome. It was declared under so many conditions.
	stale      bool
	conditions int16
}

// content is what a cell holds from some moment of a run on.
type content struct {
	number
	// outcome, if set, stands in for the number.
	outcome *outcome
	since   int
}

// number is a value, and where it came from.
type number struct {
	value.Value
	from origins
}

// allQubits is what the qubits of every register are slices of.
var allQubits = sync.OnceValue(circuits.Span{Size: value.MaxWidth}.Qubits)

func newCells(count int, initial value.Value) []*cell {
	storage, cells := make([]cell, count), make([]*cell, count)
	for i := range cells {
		cells[i] = &storage[i]
		cells[i].Value = initial
	}
	return cells
}

// holding returns new storage with a value in it.
func holding(n number) object {
	if !n.IsBits() {
		return object{Type: n.Type, cells: []*cell{{content: content{number: n}}}}
	}
	o := object{Type: n.Type, cells: newCells(n.Size(), value.Value{})}
	for i, c := range o.cells {
		c.number = number{value.Truth(value.Bit, n.Int.Bit(i) == 1), n.from}
	}
	return o
}

// allocate returns new storage for a variable, at 0.
func (b *builder) allocate(v *syntax.Variable) object {
	t := b.typeOf(v)
	if t.Rank == 0 {
		b.spend(v.Place, t.Size()/4)
		if t.IsBits() {
			b.spend(v.Place, t.Size()*statementWork/2)
		}
		if v.Stretch {
			return holding(number{Value: value.UnknownDuration()})
		}
		return holding(number{Value: value.Zero(t)})
	}
	o, count := object{Type: t, dimensions: typing.Sizes(v.Dimensions)}, typing.Elements(v)
	b.spend(v.Place, count*max(statementWork, t.Size()/4))
	o.cells = newCells(count, value.Zero(t))
	return o
}

func (b *builder) typeOf(v *syntax.Variable) value.Type {
	t := v.Type
	if t.Width == value.Unknown {
		width := b.integer(v.Size)
		if width < 1 || width > value.MaxWidth {
			v.Size.Fail("a width is from 1 to %d, and this is %d", value.MaxWidth, width)
		}
		t.Width = int32(width)
	}
	return t
}

// object returns what an expression stands for. A computed value gets storage of its own.
func (b *builder) object(e *syntax.Expr) object {
	switch {
	case e.Form == syntax.Name:
		return b.variable(e)
	case e.Form == syntax.Physical:
		qubit := e.Value.Int.Int64()
		return object{Type: e.Type, qubits: allQubits()[qubit : qubit+1 : qubit+1]}
	case e.Form == syntax.Index:
		return b.indexed(e)
	case e.Form == syntax.Operator && e.Text == "++":
		return b.joined(e)
	case e.Form == syntax.Set:
		return b.listed(e)
	case e.Form == syntax.Measure:
		return b.measure(e, nil)
	case e.Routine != nil:
		return b.callDef(e, nil)
	}
	return holding(b.evaluate(e))
}

func (b *builder) variable(e *syntax.Expr) object {
	v := e.Variable
	switch {
	case v.Register && v.Type.IsQuantum():
		return object{Type: v.Type, qubits: slices.Clip(allQubits()[v.First : v.First+v.Type.Size()])}
	case v.Initial != nil && (v.Const || b.beforehand):
		return holding(number{Value: *v.Initial})
	case v.Global && b.globals != nil:
		return *b.globals[v]
	}
	for local := b.locals; local != nil; local = local.outer {
		if local.Variable == v {
			return local.object
		}
		b.spend(e.Place, 1)
	}
	e.Fail("%s has no value before the program runs", v.Name)
	return object{}
}

// read returns the value in some storage.
func (b *builder) read(e *syntax.Expr, o object) number {
	if o.cells == nil && o.Kind != value.Bits {
		e.Fail("expected a value here, and this is of type %s", o.Type)
	}
	var from origins
	b.spend(e.Place, len(o.cells))
	v := o.value(func(c *cell) value.Value {
		switch {
		case b.run == nil && c.wire > 0:
			needRun(e.Place, "the computation with measured bits")
		case c.outcome != nil:
			return value.Truth(value.Bit, b.await(e, c.outcome))
		}
		from |= c.from
		return c.Value
	})
	b.used |= from
	return number{v, from}
}

// value puts a number or a register together from its cells.
func (o object) value(of func(*cell) value.Value) value.Value {
	if o.picks == nil && o.Kind != value.Bits {
		return of(o.cells[0])
	}
	bits := new(big.Int)
	for i := range o.Size() {
		if o.picks != nil {
			bits.SetBit(bits, i, of(o.cells[0]).Int.Bit(o.picks[i]))
		} else {
			bits.SetBit(bits, i, of(o.cells[i]).Int.Bit(0))
		}
	}
	return value.Value{Type: o.Type, Int: bits}
}

// assign copies one object into another, and converts it. Bits that are copied to bits need not be known yet.
func (b *builder) assign(e *syntax.Expr, into, from object) {
	switch {
	case into.Rank > 0:
		if !slices.Equal(into.dimensions, from.dimensions) {
			e.Fail("this array has the shape %v, and one of shape %v is wanted", from.dimensions, into.dimensions)
		}
	case !into.IsBits() || !from.IsBits() || into.picks != nil || from.picks != nil || b.run == nil:
		b.store(e, into, b.read(e, from))
		return
	case len(into.cells) != len(from.cells):
		e.Fail("a value of type %s cannot become %s", from.Type, into.Type)
	}
	b.spend(e.Place, len(from.cells)*statementWork/2)
	contents := make([]content, len(from.cells)) // the two may overlap
	for i, c := range from.cells {
		contents[i] = c.content
		if into.Rank > 0 {
			contents[i].number = b.converted(e, c.number, into.cells[i].Type)
		}
	}
	for i, c := range into.cells {
		b.write(c, contents[i])
	}
}

func (b *builder) store(e *syntax.Expr, into object, n number) {
	_, err := value.CheckConversion(n.Type, into.Type, false)
	e.Check(err)
	n = b.converted(e, n, into.Type)
	switch {
	case into.picks != nil:
		whole := b.read(e, object{Type: into.cells[0].Type, cells: into.cells})
		bits := new(big.Int).Set(whole.Int)
		for i, place := range into.picks {
			bits.SetBit(bits, place, n.Int.Bit(i))
		}
		b.write(into.cells[0], content{number: number{Value: value.Wrapped(whole.Type, bits)}})
	case into.IsBits():
		b.spend(e.Place, len(into.cells)*statementWork/2)
		for i, c := range into.cells {
			b.write(c, content{number: number{value.Truth(value.Bit, n.Int.Bit(i) == 1), n.from}})
		}
	default:
		b.write(into.cells[0], content{number: n})
	}
}

// write changes a cell. In a run it keeps what an earlier node saw there.
func (b *builder) write(c *cell, now content) {
	if b.run != nil {
		if c.since != b.run.moment {
			c.past = append(c.past, c.content)
		}
		now.since, b.run.changed = b.run.moment, true
	}
	c.content = now
}
