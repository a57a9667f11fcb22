package qasm

import (
	"slices"
	"strings"
	"testing"
)

func TestAResultThatIsSeldomMeantGetsAWarning(t *testing.T) {
	const measured = "h q; c = measure q; int n = 2; if (c == 3) n += 1; "
	for text, want := range map[string]string{
		"uint a = 2; if (a > -1) x q;":                           "takes a negative number as a uint",
		"for uint i in [0:1] { if (1 - i - i < 0) x q; }":        "1 - i - i does not fit uint",
		"c = measure q; if (c + 3 == 0) x q;":                    "as it would in Qiskit",
		"c = measure q; if ((c | 2) << 1 == 2) x q;":             "as it would in Qiskit",
		"c = measure q; if (c[0] + c[1] == 2) x q;":              "",
		"uint[8] a = 2; int b = -a;":                             "wraps around to 254",
		"uint[4] a = 4; int b = a ** a;":                         "wraps around to 0",
		"for int[2] i in [0:2] { rx(i) q; }":                     "i wraps around to -2",
		"const int[4] n = 20;":                                   "n starts at 4",
		"int n = 1e30;":                                          "1e+30 does not fit int",
		"angle[4] a; if (a < 2 * pi) x q;":                       "which makes it 0",
		"angle[2] a; rx(a + 0.3) q;":                             "which makes it 0",
		"c = measure q; if (uint[2](c) + uint[2](c) == 6) x q;":  "wraps around for any outcome",
		measured + "rx(pi * (n / 2)) q;":                         "for some outcomes, (n / 2) divides integers",
		measured + "uint[2] a = n; int sum = a + a;":             "for some outcomes, a + a does not fit uint[2]",
		measured + "while (c != 0) c = measure q; rx(5 / n) q;":  "for some outcomes, 5 / n divides integers",
		measured + "rx(6 / n) q; if (n == 3) x q[n]; n += 1;":    "",
		"uint[4] a = 9; a += a; uint[4] b = a + a + a + a * 8;":  "",
		"uint[8] a = 200; int[8] b = -1; if (a > b) x q;":        "",
		"const uint n = 0; for int i in [0:n - 1] { x q[i]; }":   "",
		"angle[8] a; a -= pi / 2; a += -pi; if (a < pi) x q[0];": "",
	} {
		got := strings.Join(mustParse(t, "OPENQASM 3; qubit[2] q; bit[2] c;\n"+text).Warnings, "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s warns %q, want %q", text, got, want)
		}
	}
}

func TestATestOfBitsStopsAtAConstantThatDecidesIt(t *testing.T) {
	const heading = "OPENQASM 3; qubit[2] q; bit[2] c; c = measure q;"
	c := mustParse(t, heading+"for int i in [0:2] { if (i < 2 && c[i]) x q[0]; if (i > 1 || c[i]) y q[0]; }").Circuit
	var taken []bool
	for position := int64(2); position < c.Gates(); position++ {
		path := c.Path(position)
		taken = append(taken, path[len(path)-2].Condition().Holds([]bool{true, false}))
	}
	if want := []bool{true, true, false, false, false, true}; !slices.Equal(taken, want) {
		t.Errorf("the branches taken are %v, want %v", taken, want)
	}
}

func TestAFaultThatIsReachedStaysAnError(t *testing.T) {
	requireRefusals(t, map[string]string{
		"for int i in [0:9] { if (i == 7) x ‸r; }":                              "r is not declared",
		"def f(int k) { if (k == 1) x ‸r; } f(0); f(1);":                        "r is not declared",
		"c = measure q; if (c == 1) x ‸r;":                                      "r is not declared",
		"def f(qubit a) { rx(‸k) a; } f(q[0]); const int k = 1;":                "k is not declared",
		"def f() { int n = k; ‸g(); } def g() { f(); } const int k = 1; g();":   "g is not defined above",
		"def f(qubit a) { rx(k) a; ‸g a; } gate g a { x a; } const int k = 1; ": "g is not defined above",
		"if (false) { if (true) ‸foo q; }":                                      "foo is not defined",
	})
}

func TestAHintKeepsTheFirstLetter(t *testing.T) {
	for _, text := range []string{"qubit[2] q; cr(1) q[0], q[1];", "qubit q; gate cswap2 a { x a; } iswap2 q;"} {
		if _, err := parse(text); err == nil || strings.Contains(err.Error(), "did you mean") {
			t.Errorf("%s fails with %v", text, err)
		}
	}
}

func TestAProgramOfVersion2IsExportedWhereItMeansTheSame(t *testing.T) {
	const heading = "OPENQASM 2.0; qreg q[1]; int n; n += 3;\n"
	for text, refusal := range map[string]string{
		"rx(1 / 2) q; ry(n * pi / 2) q; h q;": "",
		"rx(n ^ 2) q;":                        "2:6: only OpenQASM 3 can express this program, and there ^ is an exclusive or",
		"rx(n / 2) q;":                        "drops its remainder",
		"u3(1, 2, 3) q;":                      "u3 has another global phase",
		"// assert: n ^ 2 == 9\n ":            "^ may be an exclusive or",
		"qreg angle[1];":                      "angle is a keyword",
	} {
		program := mustParse(t, heading+text)
		var exported strings.Builder
		err := Export(&exported, program.Circuit, QASM3)
		switch {
		case refusal != "" && (err == nil || !strings.Contains(err.Error(), refusal)), refusal == "" && err != nil:
			t.Errorf("%s: the export fails with %v, want %q", text, err, refusal)
		case refusal == "":
			again := mustParse(t, exported.String())
			if got, want := gatesOf(again.Circuit), gatesOf(program.Circuit); again.Version != 3 || !slices.Equal(got, want) {
				t.Errorf("%s comes back as %v, want %v", text, got, want)
			}
		}
	}
}

func TestAnAssertionMayFollowAPragmaOrAnAnnotation(t *testing.T) {
	program := mustParse(t, "qubit q;\n#pragma braket verbatim // assert: P(q == 0) == 1\n@mine // assert: P(q == 1) == 0\nx q;")
	if want := []Assertion{{"P(q == 0) == 1", 2}, {"P(q == 1) == 0", 3}}; !slices.Equal(program.Assertions, want) {
		t.Errorf("the assertions are %v, want %v", program.Assertions, want)
	}
}
