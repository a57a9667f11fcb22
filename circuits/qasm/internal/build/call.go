package build

import (
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/dialect"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/typing"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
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
		switch {
		case e.Text == "inv":
			m.exponent = -1
		case e.Text == "pow":
			exponent := b.real(e.Parts[0])
			b.decisive |= exponent.from
			m.exponent = exponent.Float()
		case len(e.Parts) == 0:
			m.controls = 1
		default:
			m.controls = int(min(b.integer(e.Parts[0]), value.MaxWidth))
			if m.controls < 1 {
				e.Fail("%s needs at least one control", e.Text)
			}
		}
		all, controls = append(all, m), controls+m.controls
	}
	return all, controls
}

func (b *builder) call(s *syntax.Statement) circuits.Node {
	signature, _ := native(s.Name)
	if s.Routine != nil {
		signature = typing.SignatureOf(s.Routine)
	}
	modifiers, controls := b.modifiers(s)
	if len(s.Operands) != controls+signature.Qubits && (s.Name != "gphase" || s.Routine != nil || len(s.Operands) < controls) {
		s.Fail("%s takes %s here, and is given %d", s.Name, typing.Plural(controls+signature.Qubits, "qubit"), len(s.Operands))
	}
	angles := make([]number, len(s.Arguments))
	for i, argument := range s.Arguments {
		angles[i] = b.real(argument)
	}
	operands, width := b.broadcast(s)
	one := func(b *builder, turn int64) circuits.Node {
		qubits := make([]int, len(operands))
		for i, operand := range operands {
			qubits[i] = operand[min(turn, int64(len(operand)-1))]
		}
		b.distinct(s.Place, s.Name, qubits)
		return b.modified(s, modifiers, qubits[:controls], b.bare(s, angles, qubits[controls:]))
	}
	if width == 1 || s.Name == "gphase" && controls == 0 && width > 0 {
		return one(b, 0)
	}
	info := circuits.Info{
		Kind: circuits.BroadcastBlock, Name: s.Name, Label: fmt.Sprintf("%s ×%d", s.Name, width),
		About: "applies the gate across whole registers",
	}.At(b.place(s.Place))
	var all circuits.List
	for turn := range width {
		b.spend(s.Place, statementWork)
		all.Append(one(b, turn))
	}
	if all.Gates() == 0 || s.Routine != nil && s.Routine.Effects&mustBeRun != 0 {
		return all.Block(info)
	}
	later := b.freeze().later()
	return circuits.Loop(info, width, all.Gates()/width, func(turn int64) circuits.Node { return one(later.nested(), turn) })
}

// broadcast returns a gate's operands, and the size of the registers among them.
func (b *builder) broadcast(s *syntax.Statement) (operands [][]int, width int64) {
	size, hasOne := 1, false
	for _, e := range s.Operands {
		operand := b.object(e)
		count := len(operand.qubits)
		if count != 1 && size != 1 && size != count {
			e.Fail("this register has %d qubits, and an earlier one of this gate has %d", count, size)
		}
		if count != 1 {
			size = count
		}
		hasOne = hasOne || count == 1 && operand.Kind == value.Qubits
		operands = append(operands, operand.qubits)
	}
	if hasOne && size != 1 {
		b.warn(s.Place, "the registers of this gate differ in size, which OpenQASM does not allow; that of 1 qubit is taken as a single qubit")
	}
	return operands, int64(size)
}

func repeated(qubits []int) (qubit int, found bool) {
	if len(qubits) < 2 {
		return 0, false
	}
	sorted := slices.Clone(qubits)
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return sorted[i], true
		}
	}
	return 0, false
}

func (b *builder) distinct(place syntax.Place, name string, qubits []int) {
	b.spend(place, 4*len(qubits))
	qubit, found := repeated(qubits)
	if found && b.within != nil {
		place.Fail("%s is given the same qubit twice", name)
	} else if found {
		place.Fail("%s is given the qubit %s twice", name, b.layout.QubitName(qubit))
	}
}

// bare builds a gate without its modifiers.
func (b *builder) bare(s *syntax.Statement, angles []number, qubits []int) circuits.Node {
	if s.Routine != nil {
		return b.callGate(s, angles, qubits).WithOperands(qubits)
	}
	radians := make([]float64, len(angles))
	for i, angle := range angles {
		radians[i] = angle.Float()
	}
	if gate, ok := primitives[s.Name]; ok {
		return b.place(s.Place).Leaf(gate.gate(b.Version, radians, qubits))
	}
	gate, _ := dialect.Lookup(s.Name)
	return b.made(s, labelled(s.Name, angles), "is a vendor's gate, made of these", gate.Build(radians, qubits)).WithOperands(qubits)
}

func (b *builder) made(s *syntax.Statement, label, about string, gates []circuits.Gate) circuits.Node {
	info := circuits.Info{Name: s.Name, Label: label, About: about, Undo: "runs backward"}.At(b.place(s.Place))
	return circuits.Sequence(info, circuits.Leaves(gates)...)
}

// unitary builds Braket's pragma.
func (b *builder) unitary(s *syntax.Statement) circuits.Node {
	entries := b.object(s.Value)
	matrix := make([][]complex128, entries.dimensions[0])
	for i, c := range entries.cells {
		row := i / entries.dimensions[1]
		matrix[row] = append(matrix[row], c.Number)
		b.decisive |= c.from
	}
	var qubits []int
	for _, operand := range s.Operands {
		qubits = append(qubits, b.object(operand).qubits...)
	}
	b.distinct(s.Place, s.Name, qubits)
	gates, err := dialect.Unitary(matrix, qubits)
	s.Check(err)
	b.spend(s.Place, len(gates)*statementWork)
	return b.made(s, s.Name, "applies the pragma's matrix", gates).WithOperands(qubits)
}

// modified applies modifiers from the innermost outward. The outermost takes the first controls.
func (b *builder) modified(s *syntax.Statement, modifiers []modifier, controls []int, n circuits.Node) circuits.Node {
	for _, m := range slices.Backward(modifiers) {
		var added []circuits.Control
		for _, qubit := range controls[len(controls)-m.controls:] {
			added = append(added, circuits.Control{Qubit: qubit, OnZero: m.Text == "negctrl"})
		}
		controls, n = controls[:len(controls)-m.controls], n.Controlled(added...)
		times, place := math.Abs(m.exponent), b.place(s.Place)
		if m.exponent < 0 && times == math.Trunc(times) {
			n = n.Inverse()
		}
		switch {
		case times != math.Trunc(times):
			b.spend(s.Place, int(min(n.Gates(), mostMultiplied)))
			n = withAssertionsOf(n, s.Effects, fractionalPower(m, n, place))
		case times > mostRepeated && n.IsGate():
			n = place.Leaf(wholePower(m, n.Gate(), times))
		case times >= circuits.MaxGates:
			m.Fail("this power is too large to count")
		case times != 1 && n.Gates() > 0:
			n = circuits.Repeat(circuits.Info{
				Name: "pow", Label: fmt.Sprintf("%s^%.0f", n.Label(), times), About: fmt.Sprintf("applies it %.0f times", times),
			}.At(place), int64(times), n)
		}
	}
	return n
}
