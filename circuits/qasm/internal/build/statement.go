package build

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// flow is how a statement ends.
type flow uint8

const (
	onward flow = iota
	broken
	continued
	returned
)

func (b *builder) block(body []*syntax.Statement) flow {
	for _, s := range body {
		if ending := b.statement(s); ending != onward {
			return ending
		}
	}
	return onward
}

// scoped evaluates a block that is no node of its own.
func (b *builder) scoped(body []*syntax.Statement) flow {
	inner := b.nested()
	ending := inner.block(body)
	b.absorb(inner, 0)
	return ending
}

func (b *builder) statement(s *syntax.Statement) flow {
	b.spend(s.Place, statementWork)
	b.current = b.place(s.Place)
	if b.run != nil {
		b.run.at(b, s.Place)
	}
	switch s.Kind {
	case syntax.Declare:
		b.declare(s)
	case syntax.Alias:
		b.bind(s.Variable, b.reference(s.Value))
	case syntax.Call:
		b.emit(b.call(s))
	case syntax.Unitary:
		b.emit(b.unitary(s))
	case syntax.Assign:
		b.assignment(s)
	case syntax.Evaluate:
		b.object(s.Value)
	case syntax.Reset:
		b.collapse(s.Place, circuits.Reset, b.object(s.Operands[0]).qubits, nil)
	case syntax.Idle:
		b.idle(s)
	case syntax.Assert:
		b.emit(assertionNode(Assertion{That: s.Name, Line: s.Line}))
	case syntax.Claim:
		b.localClaim(s)
	case syntax.Invalid:
		panic(syntax.Failure{Err: s.Fault})
	default:
		return b.control(s)
	}
	return onward
}

func (b *builder) control(s *syntax.Statement) flow {
	switch s.Kind {
	case syntax.Block:
		return b.scoped(s.Body)
	case syntax.If:
		return b.branch(s)
	case syntax.Switch:
		return b.cases(s)
	case syntax.For:
		return b.loop(s)
	case syntax.While:
		return b.while(s)
	case syntax.Break:
		return broken
	case syntax.Continue:
		return continued
	case syntax.End:
		panic(syntax.Failure{Err: errEnded})
	case syntax.Return:
		return b.returns(s)
	}
	return onward
}

// idle checks the operands of a delay, a nop or a barrier. A barrier stays in the circuit, to be drawn.
func (b *builder) idle(s *syntax.Statement) {
	var qubits []int
	for _, operand := range s.Operands {
		qubits = append(qubits, b.object(operand).qubits...)
		b.spend(s.Place, len(qubits)/statementWork)
	}
	if s.Name != "barrier" {
		return
	}
	slices.Sort(qubits)
	var spans []circuits.Span
	for _, qubit := range slices.Compact(qubits) {
		if last := len(spans) - 1; last >= 0 && spans[last].End() == qubit {
			spans[last].Size++
		} else {
			spans = append(spans, circuits.Span{First: qubit, Size: 1})
		}
	}
	if len(s.Operands) == 0 && b.layout.Qubits() > 0 {
		spans = []circuits.Span{{Size: b.layout.Qubits()}}
	}
	if spans != nil {
		b.spend(s.Place, len(spans)*statementWork/4)
		b.emit(circuits.Barrier(b.place(s.Place), spans))
	}
}

func assertionNode(a Assertion) circuits.Node {
	return circuits.Sequence(circuits.Info{Kind: circuits.AssertionBlock, Name: "assert", About: a.That, Brief: a.That, Line: a.Line})
}

func (b *builder) declare(s *syntax.Statement) {
	v := s.Variable
	if v.Type.IsQuantum() {
		return
	}
	var declared object
	if v.Register && b.run != nil {
		declared = object{Type: v.Type, cells: b.run.bits[v.First : v.First+v.Type.Size()]}
	} else {
		declared = b.allocate(v)
	}
	isWired := b.run == nil && v.Type.IsBits() && !v.Const
	if isWired {
		b.wire(v, declared)
	}
	switch {
	case v.Initial != nil && !isWired:
		b.store(s.Value, declared, number{Value: *v.Initial})
	case v.Initial == nil && s.Value != nil:
		b.fill(declared, s.Value)
	}
	b.bind(v, declared)
}

// wire makes new cells bits of the circuit. Local bits that a def returns are
// the caller's own. Other local bits get one register for all calls and turns.
func (b *builder) wire(v *syntax.Variable, declared object) {
	span := circuits.Span{First: v.First, Size: len(declared.cells)}
	isResult := !v.Global && b.result != nil && len(b.result.cells) == span.Size && returnedBy(b.within) == v
	if !v.Global && !isResult {
		span = b.localRegister(v, span.Size)
	}
	for i, c := range declared.cells {
		c.wire, c.stale, c.conditions = int32(span.First+i+1), !v.Global, int16(b.conditions)
		if isResult {
			c.wire = b.result.cells[i].wire
		}
	}
}

// reference returns storage that may be written to, or qubits.
func (b *builder) reference(e *syntax.Expr) object {
	o := b.object(e)
	if o.isCopy {
		e.Fail("the bits of a number that are joined to others are a copy, so they cannot be assigned to or named by let")
	}
	return o
}

func (b *builder) assignment(s *syntax.Statement) {
	into := b.reference(s.Into)
	if s.Name == "" {
		b.fill(into, s.Value)
		return
	}
	operand := b.evaluate(s.Value)
	whole := &syntax.Expr{Place: s.Place, Start: s.Offset, End: s.End, Truncated: true}
	result := b.binary(whole, s.Name, b.read(s.Into, into), operand)
	if into.Kind == value.Angle && result.Kind == value.Uint { // an angle divided by an angle keeps its bits
		result.Value = value.Wrapped(into.Type, result.Int)
	}
	b.store(whole, into, result)
}

// fill evaluates an expression into some storage.
func (b *builder) fill(into object, e *syntax.Expr) {
	switch {
	case b.run == nil && into.picks != nil:
		needRun(e.Place, "the assignment")
	case e.Form == syntax.Measure && into.IsBits() && into.picks == nil:
		b.measure(e, &into)
	case b.run == nil && e.Routine != nil:
		b.callDef(e, &into)
	case into.Rank == 0 && !e.Type.IsBits():
		b.store(e, into, b.evaluate(e))
	default:
		b.assign(e, into, b.object(e))
	}
}
