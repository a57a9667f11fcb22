package build

import (
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

// modifier is ctrl, negctrl, inv or pow, with its argument worked out.
type modifier struct {
	*syntax.Expr
	controls int
	exponent float64
}

func (b *builder) modifiers(s *syntax.Statement) (all []modifier, controls int) {
	for _, e := range s.Modifiers {
		m := modifier{Expr: e, exponent: 1}
		switch isControl := e.Text == "ctrl" || e.Text == "negctrl"; {
		case isControl && len(e.Parts) == 0:
			m.controls = 1
		case isControl && len(e.Parts) == 1:
			if m.controls = int(min(b.integer(e.Parts[0]), maxWidth)); m.controls < 1 {
				e.Fail("%s needs at least one control", e.Text)
			}
		case e.Text == "inv" && len(e.Parts) == 0:
			m.exponent = -1
		case e.Text == "pow" && len(e.Parts) == 1:
			exponent := b.real(e.Parts[0])
			b.decisive |= exponent.from
			if m.exponent = exponent.number; !(math.Abs(m.exponent) < circuits.MaxGates) {
				e.Fail("this power is too large to count")
			}
		default:
			e.Fail("the modifiers are ctrl, ctrl(n), negctrl, negctrl(n), inv and pow(k)")
		}
		all, controls = append(all, m), controls+m.controls
	}
	if len(all) > 32 {
		s.Fail("a gate may have 32 modifiers")
	}
	return all, controls
}

func (b *builder) call(s *syntax.Statement) circuits.Node {
	r, _ := s.Bound.(*routine)
	if r != nil && r.Kind == syntax.Def {
		return b.callDef(s, r)
	} else if s.Into != nil {
		s.Fail("%s is a gate, and has no result to assign", s.Name)
	}
	numbers, qubits := primitives[s.Name].angles, primitives[s.Name].qubits
	if r != nil {
		numbers, qubits = r.numbers, r.qubits
	}
	modifiers, controls := b.modifiers(s)
	if len(s.Arguments) != numbers {
		s.Fail("%s takes %s, and is given %d", s.Name, plural(numbers, "parameter"), len(s.Arguments))
	}
	if len(s.Operands) != controls+qubits && (s.Name != "gphase" || len(s.Operands) < controls) {
		s.Fail("%s takes %s here, and is given %d", s.Name, plural(controls+qubits, "qubit"), len(s.Operands))
	}
	values := make([]value, numbers)
	for i, argument := range s.Arguments {
		values[i] = b.real(argument)
	}
	operands, width := b.broadcast(s)

	one := func(b *builder, turn int64) circuits.Node {
		wires := make([]int, len(operands))
		for i, operand := range operands {
			wires[i] = operand.wires[min(turn, int64(len(operand.wires)-1))]
		}
		b.distinct(s, wires)
		return b.modified(s, modifiers, wires[:controls], b.bare(s, r, values, wires[controls:]))
	}
	first := one(b, 0)
	if width == 1 || s.Name == "gphase" && controls == 0 {
		return first
	}
	for turn := range width - 1 {
		b.spend(s.Place, 1)
		one(b, turn+1)
	}
	later := *b
	later.checking = false
	info := circuits.Info{Name: s.Name, Label: fmt.Sprintf("%s ×%d", s.Name, width), About: "applies the gate across whole registers", Line: b.line(s.Place)}
	return circuits.Loop(info, width, first.Gates(), func(turn int64) circuits.Node { return one(later.nested(), turn) })
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// broadcast returns a gate's operands, and the size of the registers among them.
func (b *builder) broadcast(s *syntax.Statement) (operands []symbol, width int64) {
	size := 0
	for _, e := range s.Operands {
		operand := b.operand(e, "qubit")
		if !operand.single && len(operand.wires) > 1 {
			if size != 0 && size != len(operand.wires) {
				e.Fail("this register has %d qubits, and an earlier one of this gate has %d", len(operand.wires), size)
			}
			size = len(operand.wires)
		}
		operands = append(operands, operand)
	}
	return operands, int64(max(size, 1))
}

func (b *builder) distinct(s *syntax.Statement, qubits []int) {
	b.spend(s.Place, len(qubits)/16)
	sorted := slices.Sorted(slices.Values(qubits))
	for i := 1; i < len(sorted); i++ {
		if sorted[i] != sorted[i-1] {
			continue
		}
		if b.within != nil {
			s.Fail("%s is given the same qubit twice", s.Name)
		}
		s.Fail("%s is given the qubit %s twice", s.Name, b.Circuit.QubitName(sorted[i]))
	}
}

// bare builds a gate without its modifiers.
func (b *builder) bare(s *syntax.Statement, r *routine, values []value, qubits []int) circuits.Node {
	if r == nil {
		return circuits.LeafAt(b.line(s.Place), primitives[s.Name].gate(b.Version, values, qubits))
	}
	var arguments []*symbol
	for _, v := range values {
		arguments = append(arguments, &symbol{value: as("float", v)})
	}
	for i := range qubits {
		arguments = append(arguments, &symbol{kind: "qubit", wires: qubits[i : i+1], single: true})
	}
	return b.invoke(s, r, arguments, nil)
}

// modified applies modifiers from the innermost outward. The outermost takes the first controls.
func (b *builder) modified(s *syntax.Statement, modifiers []modifier, controls []int, n circuits.Node) circuits.Node {
	for _, m := range slices.Backward(modifiers) {
		var added []circuits.Control
		for _, qubit := range controls[len(controls)-m.controls:] {
			added = append(added, circuits.Control{Qubit: qubit, OnZero: m.Text == "negctrl"})
		}
		controls, n = controls[:len(controls)-m.controls], n.Controlled(added...)
		times := math.Abs(m.exponent)
		if m.exponent < 0 && times == math.Trunc(times) {
			n = n.Inverse()
		}
		switch {
		case times != math.Trunc(times):
			n = fractionalPower(m, n, b.line(s.Place))
		case times != 1 && n.Gates() > 0:
			n = circuits.Repeat(circuits.Info{
				Name: "pow", Label: fmt.Sprintf("%s^%.0f", n.Label(), times), About: fmt.Sprintf("applies it %.0f times", times), Line: b.line(s.Place),
			}, int64(times), n)
		}
	}
	return n
}
