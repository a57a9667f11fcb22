package qasm

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

func gatesOf(c *circuits.Circuit) []string {
	var gates []string
	for gate := range c.Root.All() {
		gates = append(gates, fmt.Sprint(gate.Name(), gate.Controls, gate.Targets(), gate.Angles, gate.Bit))
	}
	return gates
}

func mustParse(t *testing.T, text string) *Program {
	t.Helper()
	program, err := parse(text)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	return program
}

func TestInvalidFilesWithAPlainMeaningOpenWithAWarning(t *testing.T) {
	for _, test := range []struct{ text, means, warning string }{
		{"for uint i in [1:1] { rx(-i) q[0]; ry(2 ** (i - 2)) q[i - 2]; }", "rx(-1) q[0]; ry(0.5) q[1];", "does not wrap around"},
		{"p(pi / (1 << 64)) q[0];", "p(pi / 2.0 ** 64) q[0];", "does not wrap around"},
		{"gate g(k) a { p(1.0 / (1 << k)) a; } g(3) q[0];", "p(0.125) q[0];", "no integer in OpenQASM"},
		{"rx(2 ^ 3) q[0];", "rx(1) q[0];", "^ is an exclusive or"},
		{"def f(qubit a) -> bit { h a; } f(q[1]);", "h q[1];", "never returns the bit"},
		{"def f(qubit a) { return measure a; } f(q[1]); x q[1];", "measure q[1]; x q[1];", "gives no type for it"},
		{`bit[3] d = "0"; x q[0];`, "x q[0];", "all start at 0"},
		{"c = measure q; if (c ^ c[0]) x q[0];", "c = measure q; if (c == 1) x q[0];", "bits of one width"},
		{"rx(1__0) q[0];", "rx(10) q[0];", "only one _"},
		{"def f(qubit a) { rx(k) a; } def g(qubit a) { f(a); } const int k = 3; g(q[1]);", "rx(3) q[1];", "k is declared after f"},
		{"def f(qubit[n] a) { h a; } const int n = 2; f(q);", "h q;", "n is declared after f"},
		{"def f() { h q[0]; } x q[1];", "x q[1];", "never runs, and is invalid: f cannot use the global qubits"},
		{"def f(qubit a) { rx(k) a; } x q[1];", "x q[1];", "never runs, and is invalid: the name k"},
		{"def f(qubit a, int k) { if (k > 1) { h r; } else { x a; } } f(q[1], 0);", "x q[1];", "never runs"},
		{"for int i in [0:1] { if (i == 2) cx q[0]; x q[i]; }", "x q;", "never runs"},
		{"# a remark\nx q[0];", "x q[0];", "this line is ignored"},
	} {
		const heading = "OPENQASM 3; qubit[2] q; bit[2] c;\n"
		got, want := mustParse(t, heading+test.text), mustParse(t, heading+test.means)
		if !slices.Equal(gatesOf(got.Circuit), gatesOf(want.Circuit)) || !strings.Contains(strings.Join(got.Warnings, "\n"), test.warning) {
			t.Errorf("%s gives %v with the warnings %q, want %v", test.text, gatesOf(got.Circuit), got.Warnings, gatesOf(want.Circuit))
		}
	}
}

// A long list packs its children, so the same statements are read after few gates and after many.
func TestALongFileHasTheGatesAndLinesOfAShortOne(t *testing.T) {
	const statements = `g(0.25, 2) q[2], q[0];
		rzz(0.5) q[1], q[2]; ms(1, 2) q[0], q[1]; ms(1, 2, 3) q[1], q[0]; g(1, -1) q[0], q[1];
		ccx q[2], q[0], q[1]; negctrl @ inv @ s q[0], q[1]; cu(1, 2, 3, 4) q[1], q[2]; cswap q[0], q[2], q[1];
		if (c == 1) rx(0.5) q[1]; if (c == 2) rx(0.25) q[0]; if (c[1]) g(2, 1) q[1], q[0];
		if (c == 1) rx(0.75) q[2];
		c[1] = measure q[0]; reset q[0]; c[0] = measure q[1]; h q[2];`
	for _, classical := range []string{"", "int n; n = 1;"} {
		tail := func(before int) (described []string) {
			heading := "qubit[3] q; bit[2] c; gate g(a, k) x, y { rx(a) x; pow(k) @ cx x, y; }" + classical + strings.Repeat("id q[0];", before)
			c := mustParse(t, heading+"\n"+statements).Circuit
			for position := int64(before); position < c.Gates(); position++ {
				for _, frame := range c.Path(position)[1:] {
					described = append(described, fmt.Sprint(frame.Label(), frame.Info().Line))
					if test := frame.Condition(); test != nil {
						described = append(described, fmt.Sprint(test.Text, test.Reads, test.Holds([]bool{true, false})))
					}
				}
			}
			return slices.Concat(described, gatesOf(c)[before:], []string{fmt.Sprint(c.Readout)})
		}
		if short, long := tail(1), tail(5000); !slices.Equal(short, long) {
			t.Errorf("got\n%v\nwant\n%v", long, short)
		}
	}
}
