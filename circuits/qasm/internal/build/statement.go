package build

import (
	"fmt"
	"math"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

func (b *builder) block(body []*syntax.Statement) (nodes []circuits.Node) {
	for _, s := range body {
		nodes = append(nodes, b.statement(s)...)
	}
	return nodes
}

func (b *builder) statement(s *syntax.Statement) []circuits.Node {
	b.spend(s.Place, 1)
	switch s.Kind {
	case syntax.Declare:
		b.declare(s)
		return b.block(s.Body)
	case syntax.Alias:
		alias := b.wires(s.Value)
		b.bind(s.Name, s.Place, &alias)
	case syntax.Call:
		return []circuits.Node{b.call(s)}
	case syntax.Measure, syntax.Reset:
		return []circuits.Node{b.collapse(s)}
	case syntax.Barrier:
		for _, operand := range s.Operands {
			b.operand(operand, "qubit")
		}
	case syntax.If:
		return b.branch(s)
	case syntax.For:
		return []circuits.Node{b.loop(s)}
	case syntax.Return:
		return b.block(s.Body)
	case syntax.Assert:
		if line := b.line(s.Place); line > 0 {
			info := circuits.Info{Kind: circuits.AssertionBlock, Name: "assert", About: s.Name, Brief: s.Name, Line: line}
			return []circuits.Node{circuits.Sequence(info)}
		}
	default:
		s.Fail("this can stand only at the top level of a file")
	}
	return nil
}

func (b *builder) size(v syntax.Variable) int {
	if v.Size == nil {
		return 1
	}
	return int(min(max(b.integer(v.Size), 0), maxWidth+1))
}

func (b *builder) declare(s *syntax.Statement) {
	v := s.Variable
	declared := &symbol{kind: v.Type, single: v.Size == nil}
	switch {
	case v.Type == "qubit" && !b.global:
		s.Fail("qubits can be declared only at the top level of a file")
	case v.Type == "qubit" || v.Type == "bit":
		if v.Input || s.Value != nil && (v.Type == "qubit" || strings.Trim(s.Value.Text, "0_") != "" && s.Value.Text != "false") {
			s.Fail("qubits and bits start at 0, and qtui does not read other first values")
		}
		if s.Value != nil && !b.global {
			s.Fail("setting local bits is classical computation, which qtui does not read; declare them without a value, and measure into them")
		}
		declared.wires = b.storage(s)
	case v.Input:
		number, given := b.inputs[v.Name]
		if !given || !b.global {
			v.Fail("the input %s has no value; give it one with --input %s=VALUE", v.Name, v.Name)
		}
		delete(b.inputs, v.Name)
		declared = &symbol{value: as(v.Type, value{number: number})}
	case s.Value == nil:
		v.Fail("%s has no value; a variable that is assigned later is classical computation, which qtui does not read", v.Name)
	default:
		declared = &symbol{value: b.typed(s.Value, v.Type)}
	}
	b.bind(v.Name, v.Place, declared)
}

// storage returns the wires of a declaration. Local bits that a def returns are
// the caller's own. Other local bits get one register for all calls and turns.
func (b *builder) storage(s *syntax.Statement) []int {
	v, size := s.Variable, b.size(s.Variable)
	if b.global {
		return b.addRegister(v, v.Name, size)
	}
	if b.result != nil && b.within.returned == v.Name && len(b.result) == size {
		return b.result
	}
	if s.Bound == nil {
		s.Bound = b.addRegister(v, fmt.Sprintf("%s_line%d", v.Name, v.Line), size)
	}
	if wires := s.Bound.([]int); len(wires) == size {
		return wires
	}
	v.Fail("%s must have the same size each time it is declared", v.Name)
	return nil
}

// collapse builds a measurement or a reset of one qubit or of many.
func (b *builder) collapse(s *syntax.Statement) circuits.Node {
	qubits, bits := b.operand(s.Value, "qubit").wires, []int(nil)
	kind, info := circuits.Measure, circuits.Info{Name: "measure", About: "measures each of these qubits", Line: b.line(s.Place)}
	switch {
	case s.Kind == syntax.Reset:
		kind, info.Name, info.About = circuits.Reset, "reset", "resets each of these qubits"
	case s.Into != nil:
		bits = b.destination(s.Into)
	case b.within != nil && b.within.returnedMeasure == s:
		bits = b.result
	}
	if bits != nil && len(bits) != len(qubits) {
		s.Fail("this measures %d qubits into %d bits", len(qubits), len(bits))
	}
	one := func(i int64) circuits.Node {
		gate := circuits.Gate{Kind: kind, Target: qubits[i], Bit: -1}
		if bits != nil {
			gate.Bit = bits[i]
		}
		return circuits.LeafAt(info.Line, gate)
	}
	if len(qubits) == 1 {
		return one(0)
	}
	return circuits.Loop(info, int64(len(qubits)), 1, one)
}

func (b *builder) destination(e *syntax.Expr) []int {
	into := b.operand(e, "bit")
	if into.readOnly {
		e.Fail("a def cannot write to bits that were passed to it; declare its own, and return them")
	}
	return into.wires
}

func (b *builder) loop(s *syntax.Statement) circuits.Node {
	if b.loops >= 62 {
		s.Fail("loops may nest 62 deep")
	}
	count, indexAt := b.indexes(s)
	own := parameters << (b.loops + 1)
	turn := func(outer builder, i int64) (circuits.Node, *builder) {
		inner, index := outer.nested(), indexAt(i)
		inner.loops++
		inner.bind(s.Name, s.Place, &symbol{value: value{index.number, index.from | own, s.Variable.Type == "float"}})
		info := circuits.Info{
			Kind: circuits.TurnBlock, Name: "turn", Label: fmt.Sprintf("%s = %.6g", s.Name, index.number),
			About: "is one turn of the loop", Line: b.line(s.Place),
		}
		return circuits.Sequence(info, inner.block(s.Body)...), inner
	}
	info := circuits.Info{
		Kind: circuits.ForBlock, Name: "for", Label: "for " + s.Name, Brief: fmt.Sprint(count, " turns"),
		About: fmt.Sprintf("runs its body %d times", count), Line: b.line(s.Place),
	}
	if count == 0 {
		return circuits.Sequence(info)
	}
	first, inner := turn(*b, 0)
	b.absorb(inner, own)
	total, even := first.Gates(), true
	for i := int64(1); i < count && inner.decisive&own != 0; i++ {
		other, inside := turn(*b, i)
		b.absorb(inside, own)
		b.spend(s.Place, 1)
		total, even = min(total+other.Gates(), circuits.MaxGates), even && other.Gates() == first.Gates()
	}

	later := *b
	later.checking = false
	switch {
	case total == 0:
		return circuits.Sequence(info, first)
	case inner.used&own == 0:
		anyTurn := circuits.Info{Kind: circuits.TurnBlock, Name: "turn", About: first.Info().About, Line: info.Line}
		return circuits.Repeat(info, count, first.WithInfo(anyTurn))
	case even:
		return circuits.Loop(info, count, first.Gates(), func(i int64) circuits.Node {
			return rebuilt(first.Gates(), func() []circuits.Node {
				n, _ := turn(later, i)
				return []circuits.Node{n}
			})[0]
		})
	}
	return circuits.Deferred(info, total, func() []circuits.Node {
		return rebuilt(total, func() (all []circuits.Node) {
			for i := range count {
				n, _ := turn(later, i)
				all = append(all, n)
			}
			return all
		})
	})
}

// indexes returns how many turns a loop has, and its index in each.
func (b *builder) indexes(s *syntax.Statement) (int64, func(int64) value) {
	switch span := s.Value; {
	case s.Variable.Type == "bit" || s.Variable.Type == "qubit":
		s.Fail("a loop's index must be a number")
	case span.Form == syntax.Set:
		members := make([]value, len(span.Parts))
		for i, member := range span.Parts {
			members[i] = b.typed(member, s.Variable.Type)
			b.decisive |= members[i].from
		}
		return int64(len(members)), func(i int64) value { return members[i] }
	case span.Form == syntax.Range && span.Parts[0] != nil && span.Parts[2] != nil:
		first, step, last := b.integer(span.Parts[0]), b.step(span), b.integer(span.Parts[2])
		return turns(first, step, last), func(i int64) value { return value{number: float64(first + i*step)} }
	}
	s.Value.Fail("a loop needs a range with both its ends, such as [0:3], or a set such as {1, 5}")
	return 0, nil
}

// rebuilt builds a block that has been checked before. It can fail only by an
// angle that has no value in this turn or call. Then it gives gates with that
// angle, which a simulator refuses when it comes to them.
func rebuilt(gates int64, build func() []circuits.Node) (nodes []circuits.Node) {
	if err := syntax.Catch(func() { nodes = build() }); err != nil {
		broken := circuits.Leaf(circuits.Gate{Kind: circuits.GlobalPhase, Angles: [4]float64{math.NaN()}})
		return []circuits.Node{circuits.Repeat(circuits.Info{Name: "error", About: "has an angle that is not a number"}, gates, broken)}
	}
	return nodes
}
