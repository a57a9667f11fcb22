package build

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

// branch builds an if. One that reads no bit is settled here and now.
func (b *builder) branch(s *syntax.Statement) []circuits.Node {
	body := func(statements []*syntax.Statement) []circuits.Node {
		inner := b.nested()
		defer b.absorb(inner, 0)
		return inner.block(statements)
	}
	if !b.readsBits(s.Value) {
		test := b.evaluate(s.Value, true)
		if b.decisive |= test.from; test.number != 0 {
			return body(s.Body)
		}
		return body(s.Else)
	}
	if b.within != nil && b.within.Kind == syntax.Gate {
		s.Fail("a gate cannot read classical bits; use a def")
	}
	var reads []int
	test := b.test(s.Value, &reads)
	info := circuits.Info{Name: "if", Brief: test.text, About: "runs only if " + test.text, Line: b.line(s.Place)}
	yes := circuits.Conditional(info, circuits.Condition{
		Text: test.text, Reads: reads, Holds: func(bits []bool) bool { return test.value(bits).Sign() != 0 },
	}, body(s.Body)...)
	if s.Else == nil {
		return []circuits.Node{yes}
	}
	info.Kind = circuits.ElseBlock
	info.Name, info.Brief, info.About = "else", "", "runs unless "+test.text
	return []circuits.Node{yes, circuits.Conditional(info, circuits.Condition{
		Text: "!(" + test.text + ")", Reads: reads, Lead: yes.Gates(), Holds: func(bits []bool) bool { return test.value(bits).Sign() == 0 },
	}, body(s.Else)...)}
}

func (b *builder) readsBits(e *syntax.Expr) bool {
	if e == nil || e.Form == syntax.Function && e.Text == "sizeof" {
		return false
	}
	if e.Form == syntax.Name {
		found := b.find(e.Text)
		return found != nil && found.kind != ""
	}
	return slices.ContainsFunc(e.Parts, b.readsBits)
}

// test is an integer of any width that depends on the classical bits.
type test struct {
	text  string
	value func(bits []bool) *big.Int
}

func (t test) operand() string {
	if strings.Contains(t.text, " ") {
		return "(" + t.text + ")"
	}
	return t.text
}

func whole(holds bool) *big.Int { return big.NewInt(int64(truth(holds))) }

var testOperators = map[string]func(x, y *big.Int) *big.Int{
	"==": func(x, y *big.Int) *big.Int { return whole(x.Cmp(y) == 0) }, "!=": func(x, y *big.Int) *big.Int { return whole(x.Cmp(y) != 0) },
	"<": func(x, y *big.Int) *big.Int { return whole(x.Cmp(y) < 0) }, ">": func(x, y *big.Int) *big.Int { return whole(x.Cmp(y) > 0) },
	"<=": func(x, y *big.Int) *big.Int { return whole(x.Cmp(y) <= 0) }, ">=": func(x, y *big.Int) *big.Int { return whole(x.Cmp(y) >= 0) },
	"&&": func(x, y *big.Int) *big.Int { return whole(x.Sign() != 0 && y.Sign() != 0) },
	"||": func(x, y *big.Int) *big.Int { return whole(x.Sign() != 0 || y.Sign() != 0) },
	"&":  func(x, y *big.Int) *big.Int { return new(big.Int).And(x, y) }, "|": func(x, y *big.Int) *big.Int { return new(big.Int).Or(x, y) },
	"^": func(x, y *big.Int) *big.Int { return new(big.Int).Xor(x, y) },
	"+": func(x, y *big.Int) *big.Int { return new(big.Int).Add(x, y) }, "-": func(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) },
}

func (b *builder) test(e *syntax.Expr, reads *[]int) test {
	switch {
	case !b.readsBits(e):
		number := b.literal(e)
		return test{number.String(), func([]bool) *big.Int { return number }}
	case e.Form == syntax.Name || e.Form == syntax.Index || e.Text == "++":
		return b.bitsTest(b.operand(e, "bit").wires, reads, false)
	case e.Form == syntax.Function && (e.Text == "int" || e.Text == "uint") && len(e.Parts) == 1:
		return b.test(e.Parts[0], reads)
	case e.Form == syntax.Function && (e.Text == "int" || e.Text == "uint") && len(e.Parts) == 2:
		if e.Parts[0].Form == syntax.Operator {
			e.Fail("in a condition, a cast with a width takes plain bits")
		}
		wires, width := b.operand(e.Parts[0], "bit").wires, max(b.integer(e.Parts[1]), 1)
		return b.bitsTest(wires[:min(int64(len(wires)), width)], reads, e.Text == "int" && int64(len(wires)) >= width)
	case len(e.Parts) == 1 && (e.Text == "bool" || e.Text == "!" || e.Text == "~" && e.Parts[0].Form == syntax.Index):
		x, negated := b.test(e.Parts[0], reads), e.Text != "bool"
		text := map[bool]string{true: "!" + x.operand(), false: x.operand() + " != 0"}[negated]
		return test{text, func(bits []bool) *big.Int { return whole(x.value(bits).Sign() == 0 == negated) }}
	case e.Form == syntax.Operator && len(e.Parts) == 2 && testOperators[e.Text] != nil:
		x, y, operation := b.test(e.Parts[0], reads), b.test(e.Parts[1], reads), testOperators[e.Text]
		return test{x.operand() + " " + e.Text + " " + y.operand(), func(bits []bool) *big.Int { return operation(x.value(bits), y.value(bits)) }}
	}
	if e.Form == syntax.Function && b.routines[e.Text] != nil {
		e.Fail("a condition cannot call %s; assign its result to a bit, and test that", e.Text)
	}
	e.Fail("a condition on bits may use comparisons, ! && || & | ^ + - and casts; qtui does not read this")
	return test{}
}

// literal reads a number exactly, however long it is, or a string of bits.
func (b *builder) literal(e *syntax.Expr) *big.Int {
	base := 10
	if e.Form == syntax.String {
		base = 2
	}
	if number, ok := new(big.Int).SetString(strings.ReplaceAll(e.Text[:min(len(e.Text), 2*maxWidth)], "_", ""), base); ok && e.Form <= syntax.String {
		return number
	}
	return big.NewInt(b.integer(e))
}

// bitsTest reads bits as an integer, the first being the least significant.
func (b *builder) bitsTest(wires []int, reads *[]int, signed bool) test {
	*reads = append(*reads, wires...)
	b.spend(syntax.Place{File: b.main, Offset: -1}, len(wires)/16)
	text := b.bitsName(wires)
	if signed {
		text = fmt.Sprintf("int[%d](%s)", len(wires), text)
	}
	return test{text, func(bits []bool) *big.Int {
		number := new(big.Int)
		for i, wire := range wires {
			number.SetBit(number, i, uint(truth(bits[wire])))
		}
		if signed && bits[wires[len(wires)-1]] {
			number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(len(wires))))
		}
		return number
	}}
}

// bitsName names bits by the file's own registers, whatever a def or an alias calls them.
func (b *builder) bitsName(wires []int) string {
	var names, indexes []string
	for _, register := range b.Circuit.Classical {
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
		names = append(names, b.Circuit.BitName(wire))
	}
	return strings.Join(names, " ++ ")
}
