package qasm

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

var fuzzSeeds = []string{
	"qubit[4] q; bit[4] c; const int n = 3; def f(qubit[n] r, float x, bit b) -> bit[2] " +
		"{ bit[2] m; if (b) rx(x) r; m = measure r[0:1]; return m; } c[1:2] = f(q[1:n], .5, c[0]);",
	"qubit[3] q; bit[2] c; gate g(k) a, b { pow(k) @ ctrl @ inv @ sx a, b; } for uint i in [0:2:4] g(i/4.) q[0], q[i%2+1]; " +
		"if (int[2](c) < 0 || !c[0]) reset q; else { let r = q[{0,2}]; swap r[0], r[1]; }",
	"qubit q; bit c; uint[4] n; for int i in [0:5] { h q; c = measure q; n += 1; if (c) break; else continue; } rx(n * pi / 4) q; end;",
	"qubit[2] q; bit[2] c = measure q; switch (int(c)) { case 0, 1 { x q[c[0]]; } default { while (c != 0) c >>= 1; } }",
	"qubit q; array[int[8], 2, 3] a = {{1, 2, 3}, {4, 5, 6}}; def f(mutable array[int[8], #dim = 1] r) { r[-1] *= sizeof(r); } " +
		"f(a[1]); a[0, 0:1] = a[1, 1:2]; let b = a[0]; for int i in b p(i) q;",
	`qubit q; angle[4] t = pi; t[0] = 1; t <<= 1; complex z = 1 + 2im; z **= 2; bit[4] b = rotl("0011", 1); ` +
		"U(t / 2, real(z), popcount(b) + float[32](mod(7, 4))) q; bool k = 2 in {1, 2}; output int o; o = uint[4](b)[1:2];",
	"qubit q; def f(int n, qubit a) -> int { if (n < 2) return 1; x a; return n * f(n - 1, a); } rz(f(4, q)) q; // assert: P(q == 1) > 0",
	"stretch s; duration d = 2 * durationof({ x $0; }) + 10ns; box[d] { delay[s] $0; nop $1; } defcal g $0 { } extern e(int) -> bit;",
	"qubit[2] q; int n; n = 1; ms(n, 2) q[0], q[1]; gpi(1) q;\n" +
		"#pragma braket unitary([[0, -1im], [1im, 0]]) q[0]\n@note\nif (n) assert-sup q;",
	"qreg q[2]; gate g a, b { reset a; assert-ent a, b; } g q[0], q[1]; " +
		"assert-eq 0.9, q { 1, 0, 0, 0.5i } assert-ineq q[0] { qreg r[1]; h r; }",
	"qubit[2] q; def f(qubit a) -> bit { h a; } def g(qubit a) { return measure a; } gate k(n) a { p(1 << n) a; } f(q[0]); g(q[1]); " +
		`bit[2] c = "0"; for uint i in [{0, 1}] k(i) q[i - 1]; if (c | c[0]) x q;`,
}

func FuzzParse(f *testing.F) {
	examples, _ := filepath.Glob("../../scenarios/*.qasm")
	for _, path := range examples {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text), uint8(5))
	}
	for _, text := range fuzzSeeds {
		if _, err := parse(text); err != nil {
			f.Fatal(err)
		}
		f.Add(text, uint8(6))
	}
	f.Fuzz(func(t *testing.T, text string, outcomes uint8) {
		if strings.Contains(strings.NewReplacer(`include "stdgates.inc"`, "", `include "qelib1.inc"`, "").Replace(text), "include") {
			t.Skip("it would open a file")
		}
		program, err := parse(text)
		if err != nil {
			return
		}
		c := program.Circuit
		history := circuits.History{Bits: make([]bool, c.Bits()), Outcome: func(position int64) bool { return outcomes>>(position%8)&1 == 1 }}
		for stage := 0; stage < 8 && c.Unfinished(); stage++ {
			longer, err := c.Program.Next(context.Background(), history)
			if err != nil {
				break
			}
			c = longer
		}
		requireCounted(t, c, history)

		var written strings.Builder
		if c.Program.Text == nil || Export(&written, c, QASM3) != nil {
			return
		}
		if _, err := parse(written.String()); err != nil && !strings.ContainsFunc(text, isEscaped) {
			t.Fatalf("its export does not open: %v\n%s", err, written.String())
		}
	})
}

// isEscaped reports whether an export may write a character differently.
func isEscaped(r rune) bool { return r > '~' || r < ' ' && r != '\n' }

// requireCounted checks that some blocks hold what they were counted to hold, and can be shown.
func requireCounted(t *testing.T, c *circuits.Circuit, history circuits.History) {
	t.Helper()
	for _, position := range []int64{0, c.Gates() / 3, c.Gates() - 1} {
		path := c.Path(position)
		for _, frame := range path {
			children := frame.Children()
			if frame.IsGate() {
				c.Describe(frame.Node)
			} else if children.Start(children.Len())-children.Start(0) != frame.Gates() {
				t.Fatalf("%s was counted as %d gates", frame.Label(), frame.Gates())
			}
		}
		if scope := c.ScopeAt(path); scope != nil {
			scope.Variables(path, history)
			scope.Bits(history)
		}
	}
}
