package build

import (
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// conditional builds both branches of an if that tests measured bits.
func (b *builder) conditional(s *syntax.Statement) {
	body := func(statements []*syntax.Statement) []circuits.Node {
		inner := b.opened(circuits.Info{})
		inner.conditions++
		inner.block(statements)
		b.absorb(inner, 0)
		return childrenOf(inner.out.node())
	}
	var reads []int
	t := b.test(s.Value, &reads)
	info := circuits.Info{Name: "if", Brief: t.text, About: "runs only if " + t.text}.At(b.place(s.Place))
	holds := func(bits []bool) bool { return t.value(bits).True() }
	yes := circuits.Conditional(info, circuits.Condition{Text: t.text, Reads: reads, Holds: holds}, body(s.Body)...)
	b.emit(yes)
	if s.Else == nil {
		return
	}
	info.Kind, info.Name, info.Brief, info.About = circuits.ElseBlock, "else", "", "runs unless "+t.text
	otherwise := circuits.Condition{
		Text: "!(" + t.text + ")", Reads: reads, Lead: yes.Gates(), Holds: func(bits []bool) bool { return !holds(bits) },
	}
	b.emit(circuits.Conditional(info, otherwise, body(s.Else)...))
}

func childrenOf(n circuits.Node) []circuits.Node {
	children := n.Children()
	all := make([]circuits.Node, children.Len())
	for i := range all {
		all[i] = children.At(int64(i))
	}
	return all
}

// test is a value that depends on the circuit's bits, and that has one whatever they are.
type test struct {
	value.Type
	text  string
	value func(bits []bool) value.Value
	// bare, if set, is a text with no cast that has the same value, which is not negative. A comparison can use it.
	bare       string
	isConstant bool
}

func fixedTest(v value.Value) test {
	return test{Type: v.Type, text: v.String(), value: func([]bool) value.Value { return v }, isConstant: true}
}

func (t test) operand() string {
	if strings.Contains(t.text, " ") {
		return "(" + t.text + ")"
	}
	return t.text
}

var totalOperators = strings.Fields("== != < > <= >= && || & | ^ + - ! ~")

// test leaves of a condition what depends on the bits. Anything that could fail has the program run instead.
func (b *builder) test(e *syntax.Expr, reads *[]int) test {
	switch {
	case !e.Bits:
		return b.constantTest(e)
	case e.Form == syntax.Name || e.Form == syntax.Index && e.Parts[0].Form != syntax.Cast || e.Text == "++":
		return b.bitsTest(e, reads)
	case e.Form == syntax.Cast && e.Type.IsWhole():
		x, to := b.test(e.Parts[0], reads), b.typeOf(e.Variable)
		_, err := value.CheckConversion(x.Type, to, true)
		e.Check(err)
		t := test{Type: to, text: fmt.Sprintf("%s(%s)", to, x.text)}
		t.value = func(bits []bool) value.Value { return surely(value.Convert(x.value(bits), to)) }
		if x.IsBits() && (to.Kind == value.Uint && to.Size() >= x.Size() || to.Kind == value.Int && to.Size() > x.Size()) {
			t.bare = x.text
		}
		return t
	case e.Form != syntax.Operator || !slices.Contains(totalOperators, e.Text):
		needRun(e.Place, "the computation with measured bits")
	case len(e.Parts) == 1:
		x := b.test(e.Parts[0], reads)
		t, err := value.UnaryType(e.Text, x.Type)
		e.Check(err)
		return test{Type: t, text: e.Text + x.operand(), value: func(bits []bool) value.Value { return value.Unary(e.Text, x.value(bits)) }}
	}
	return b.binaryTest(e, reads)
}

func (b *builder) binaryTest(e *syntax.Expr, reads *[]int) test {
	x := b.test(e.Parts[0], reads)
	var y test
	if err := syntax.Catch(func() { y = b.test(e.Parts[1], reads) }); err != nil {
		isDecided := (e.Text == "&&" || e.Text == "||") && x.isConstant && x.value(nil).True() == (e.Text == "||")
		if !isDecided {
			panic(syntax.Failure{Err: err})
		}
		return fixedTest(value.Truth(value.Bool, e.Text == "||")) // the right side is not evaluated, so it need have no value
	}
	t, err := value.BinaryType(e.Text, x.Type, y.Type)
	e.Check(err)
	if isNarrow(t) && (e.Text == "+" || e.Text == "-") {
		b.warn(e.Place, "%.60s is of type %s, and wraps around for any outcome that does not fit it", e.Source(), t)
	}
	if t.Kind == value.Bool && e.Text != "^" && x.bare != "" && y.bare != "" {
		x.text, y.text = x.bare, y.bare
	}
	return test{Type: t, text: x.operand() + " " + e.Text + " " + y.operand(), value: func(bits []bool) value.Value {
		return surely(value.Binary(e.Text, x.value(bits), y.value(bits)))
	}}
}

// surely takes the result of an operation on integers whose types have been checked.
func surely(v value.Value, _ error) value.Value { return v }

func (b *builder) constantTest(e *syntax.Expr) test {
	n := b.evaluate(e)
	b.decisive |= n.from
	if n.Kind == value.Float && n.Float() == float64(int32(n.Float())) {
		n.Value = value.Integer(int64(n.Float()))
	}
	if !n.IsWhole() {
		needRun(e.Place, "the computation with measured bits")
	}
	t := fixedTest(n.Value)
	if n.Kind == value.Uint || n.Kind == value.Int && n.Width != 0 && e.Form != syntax.Literal {
		t.text = fmt.Sprintf("%s(%s)", n.Type, t.text)
	}
	if n.Int.Sign() >= 0 {
		t.bare = n.Int.String()
	}
	return t
}

func (b *builder) bitsTest(e *syntax.Expr, reads *[]int) test {
	o := b.object(e)
	b.requireFresh(e, o)
	wires := make([]int, len(o.cells))
	for i, c := range o.cells {
		wires[i] = int(c.wire) - 1
	}
	if len(wires) == 0 || slices.Contains(wires, -1) {
		needRun(e.Place, "the computation with measured bits")
	}
	*reads = append(*reads, wires...)
	b.spend(e.Place, 4*len(wires))
	name := b.bitsName(wires)
	return test{Type: o.Type, text: name, bare: name, value: func(bits []bool) value.Value {
		return o.value(func(c *cell) value.Value { return value.Truth(value.Bit, bits[c.wire-1]) })
	}}
}

// bitsName names bits by the file's own registers, whatever a def or an alias calls them.
func (b *builder) bitsName(wires []int) string {
	var names, indexes []string
	for _, register := range b.layout.Classical {
		if register.First == wires[0] && slices.Equal(register.Qubits(), wires) {
			return register.Name
		}
		if len(wires) > 1 && !slices.ContainsFunc(wires, func(wire int) bool { return !register.Contains(wire) }) {
			for _, wire := range wires {
				indexes = append(indexes, fmt.Sprint(wire-register.First))
			}
			return register.Name + "[{" + strings.Join(indexes, ",") + "}]"
		}
	}
	for _, wire := range wires {
		names = append(names, b.layout.BitName(wire))
	}
	return strings.Join(names, " ++ ")
}
