package cli

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// Each program has the qubits q[0] to q[3] and the bits c[0] to c[3]. Its state is written with q[0] on the left.
const languageHeading = "OPENQASM 3; include \"stdgates.inc\"; qubit[4] q; bit[4] c;\n"

// assigning makes a program one that is run, and changes nothing else in it.
const assigning = "int forced; forced = 1;\n"

func onesOf(state string) (ones []float64) {
	for _, digit := range state {
		ones = append(ones, map[rune]float64{'1': 1, '+': 0.5}[digit])
	}
	return ones
}

func requireStates(t *testing.T, programs map[string]string) {
	t.Helper()
	for text, state := range programs {
		t.Run("", func(t *testing.T) {
			t.Log(text)
			requireOnesAfterExport(t, languageHeading+text, onesOf(state))
			requireOnes(t, assigning+text, stateOf(t, languageHeading+assigning+text).Ones, onesOf(state))
		})
	}
}

func TestOperandsPickTheirQubits(t *testing.T) {
	requireStates(t, map[string]string{
		"x q[-1]; x q[-4];":              "1001",
		"x q[1:2];":                      "0110",
		"x q[-3:-2];":                    "0110",
		"x q[3:-2:0];":                   "0101",
		"x q[:1]; x q[3:];":              "1101",
		"x q[:];":                        "1111",
		"x q[{3, -4,}];":                 "1001",
		"x q[1:3][{0, 2}][1];":           "0001",
		"let r = q[3:-1:0]; x r[0];":     "0001",
		"let r = q[3] ++ q[:1]; x r[1];": "1000",
		"let r = q[1:3]; let s = r[1:] ++ q[0]; x s[-1]; x s[0];":                     "1010",
		"let r = q[0:1]; { let r = q[2:3]; x r[0]; } x r[1];":                         "0110",
		"x q[0]; cx q[0], q[1:3];":                                                    "1111",
		"x q[1]; cx q[0:1], q[2:3];":                                                  "0101",
		"x q[0]; swap q[0:1], q[{3, 2}];":                                             "0001",
		"qubit[0] none; x none; reset none; barrier none; x q[0];":                    "1000",
		"const uint[2] k = 3; x q[k]; x q[k - 2];":                                    "0101",
		"int i = 1; let r = q[i]; i = 2; x r;":                                        "0100",
		"x q[1]; c = measure q; x q[uint(c)];":                                        "0110",
		"x q[0]; c = measure q; x q[int(c):2 * int(c)];":                              "1110",
		"x q[0]; c = measure q; let r = q[{int(c) + 2, 2}]; x r[0];":                  "1001",
		"x q; reset q[1:2];":                                                          "1001",
		"x q[0]; measure q[0:1] -> c[3:-1:2]; if (c == 8) x q[2];":                    "1010",
		"x q[0]; let b = c[2] ++ c[0]; b = measure q[0:1]; if (c[2]) x q;":            "0111",
		"x q[0]; measure q[0]; measure q; if (c == 0) x q[1];":                        "1100",
		"x q[1]; bit[2] m = measure q[0:1]; if (m == \"10\") x q[3];":                 "0101",
		"x q[1]; uint[4] n; n[2:3] = measure q[0:1]; if (n == 8) x q[3];":             "0101",
		"x q[1]; bool b = measure q[1]; if (b) x q[0];":                               "1100",
		"x q[0]; c[0] = measure q[0]; c[1] = c[0]; c <<= 1; x q[c / 2];":              "1001",
		"x q[0]; c[0] = measure q[0]; c[0] = 0; if (!c[0]) x q[1];":                   "1100",
		"x q[0:2]; c = measure q; if (int[4](c) == 7 && c > 6) x q[3];":               "1111",
		"x q[3]; c = measure q; if (int[4](c) == -8) x q[0];":                         "1001",
		"x q[3]; c = measure q; ry(angle[4](c)) q[0];":                                "1001",
		"x q[0:1]; c = measure q; ry(pi / popcount(c)) q[2];":                         "11+0",
		"x q[0:1]; c = measure q; pow(int(c)) @ x q[2];":                              "1110",
		"x q[1]; c = measure q; for int i in [1:int(c)] { sx q[3]; }":                 "0101",
		"x q[1]; c = measure q; int i; for bit b in c { if (b) x q[i + 1]; i += 1; }": "0110",
	})
}

func TestGatesAndModifiers(t *testing.T) {
	requireStates(t, map[string]string{
		"U(pi, 0, pi) q[0]; U(π / 2, τ, 0) q[1];":                                   "1+00",
		"x q[0]; ctrl @ negctrl @ x q[0], q[1], q[2];":                              "1010",
		"x q[0]; negctrl @ ctrl @ x q[0], q[1], q[2];":                              "1000",
		"const int n = 3; negctrl(n) @ x q[0], q[1], q[2], q[3];":                   "0001",
		"h q[0]; ctrl @ gphase(pi) q[0]; h q[0];":                                   "1000",
		"h q[0]; negctrl @ gphase(pi / 2) q[0]; s q[0]; h q[0];":                    "0000",
		"gate g a { h a; s a; } g q[0]; inv @ g q[0]; g q[1]; pow(-1) @ g q[1];":    "0000",
		"pow(1/2) @ x q[0]; pow(0) @ x q[1]; pow(2) @ pow(0.5) @ x q[2];":           "+010",
		"sx q[0]; pow(-1/2) @ x q[0]; sx q[1]; inv @ inv @ sx q[1];":                "0100",
		"gate g() a { x a; } g() q[0]; g q[1];":                                     "1100",
		"gate nothing a {} nothing q; ctrl @ nothing q[0], q[1];":                   "0000",
		"gate g(t, u) a, b { ry(t - u) a; ry(u / 2) b; } g(2 * pi, pi) q[0], q[1];": "1+00",
		"gate g a { for int i in [1:3] { x a; } } g q[2];":                          "0010",
		"gate g(t) a { ry(t) a; } angle[2] a = 3; g(a) q[0]; g(a / 2) q[1];":        "1+00",
		"gate g a { let b = a; x b; } g q[1];":                                      "0100",
		"const float t = pi; gate g a { ry(t) a; } g q[1];":                         "0100",
		"gate g(q) c { ry(q) c; } g(pi) q[1];":                                      "0100",
		"gate h a { x a; } h q[0];":                                                 "1000",
		"float t = pi; ry(t) q[0:1]; t = 0; ry(t) q[2];":                            "1100",
		"float t = pi; for int i in [0:1] { ry(t) q[i]; } t = 0;":                   "1100",
	})
}

func TestTimingAndDirectivesLeaveTheStateAlone(t *testing.T) {
	requireStates(t, map[string]string{
		"duration d = 2 * 10ns + 3 us - 1dt; delay[d] q; delay[d]; x q[0];":                       "1000",
		"stretch s; stretch t = 2 * s + 5ms; delay[t - durationof({ x q[1]; }) / 2] q[0], q[1];":  "0000",
		"box { x q[0]; box [1µs] { x q[1]; nop q[2], q[2]; nop; } }":                              "1100",
		"int n = 1; box { int n = 2; x q[n]; } x q[n];":                                           "0110",
		"x[20ns] q[0]; rx(pi)[1dt] q[1]; barrier; barrier q[0], q[1:2];":                          "1100",
		"ry(pi * (500ns / 1us)) q[0];":                                                            "+000",
		"pragma lab.user x q[0];\n#pragma other\n@lab.note x q[1];\n@more\nx q[2];":               "0010",
		"defcalgrammar \"openpulse\"; cal { a { b } } defcal x $0 { play(); } x q[0];":            "1000",
		"extern decode(bit[2], int) -> bit; extern tick(); x q[0];":                               "1000",
		"output bit r; output int n; x q[0]; r = measure q[0]; n = r + 1; x q[n]; /* x q[3]; */ ": "1010",
	})
}

func TestControlFlowAndSubroutinesOnQubits(t *testing.T) {
	requireStates(t, map[string]string{
		"x q[0]; c = measure q; if (c[1]) x q[1]; else if (c[0]) x q[2]; else x q[3];": "1010",
		"if (c[0]) if (c[1]) x q[0]; else x q[1];":                                     "0000",
		"if (!c[0]) { x q[0]; c[0] = measure q[0]; x q[1]; } else { x q[2]; }":         "1100",
		"while (!c[0]) { h q[0]; c[0] = measure q[0]; }":                               "1000",
		"while (true) { h q[0]; c[0] = measure q[0]; if (c[0]) break; } x q[1];":       "1100",
		"int n; while (n < 3) { reset q[0]; h q[0]; n += measure q[0]; } x q[n];":      "1001",
		"x q[0]; end; x q[1];": "1000",
		"def stop(qubit a) { x a; end; } for int i in [0:3] { if (i == 1) stop(q[3]); x q[i]; }":          "1001",
		"x q[0]; c = measure q; if (c == 1) { end; } x q[1];":                                             "1000",
		"x q[1]; c = measure q; switch (int(c)) { case 0, 1 { x q[0]; } case 2 { x q[2]; } default { } }": "0110",
		"def f(qubit[2] r) { x r[1]; } f(q[1:2]); f(q[3] ++ q[0]);":                                       "1010",
		"def f(qubit[4] r, int i) { let a = r[i:]; x a; } f(q, 1); f(q, 3);":                              "0110",
		"def f(qreg r[2], creg b[2]) { if (b == 0) x r; } f(q[0:1], c[0:1]);":                             "1100",
		"def f(qubit a) -> bit { x a; return measure a; } if (f(q[0]) && !f(q[0]) || f(q[1])) x q[2];":    "0010",
		"def f(qubit a) -> bit { x a; return measure a; } if (false && f(q[0])) x q[1]; f(q[2]);":         "0010",
		"def f(qubit[2] r) -> int { bit[2] m = measure r; return m; } x q[1]; x q[f(q[0:1])];":            "0110",
		"def f(bit b, qubit a) { b = measure a; } x q[0]; f(c[0], q[0]); if (c[0]) x q[1];":               "1000",
		"def f(bit b, qubit a) { c[0] = measure a; if (b) x a; } x q[0]; f(c[0], q[0]);":                  "1000",
		"def f(qubit[4] r, int n) { if (n < 1) return; x r[n]; f(r, n - 2); } f(q, 3);":                   "0101",
		"def f(qubit a) { for int i in [0:5] { x a; if (i == 2) { return; } } } f(q[0]); x q[1];":         "1100",
		"def f(qubit a) { bit b; if (!b) x a; b = measure a; } f(q[0]); f(q[1]);":                         "1100",
		"for int i in [0:1] { bit b; if (!b) x q[i]; b = measure q[i]; }":                                 "1100",
		"def turn(int n) -> float { return pi / n; } ry(turn(1)) q[0]; ry(turn(2)) q[1];":                 "1+00",
		"def f(readonly array[float, 2] t, qubit[2] r) { for int i in [0:1] ry(t[i]) r[i]; }" +
			"array[float, 3] a = {0, pi, pi / 2}; f(a[1:2], q[0:1]); a[1] = 0;": "1+00",
	})
}

func TestInputsAreCheckedAgainstTheirTypes(t *testing.T) {
	for _, test := range []struct{ declaration, given, use, state string }{
		{"float", "pi/2", "ry(v) q[0];", "+000"},
		{"float[32]", "1/2", "ry(v * pi) q[0];", "+000"},
		{"angle[2]", "3", "ry(v) q[0];", "1000"},
		{"int[4]", "-2", "x q[v];", "0010"},
		{"uint[64]", "0xffffffffffffffff", "if (v + 1 == 0) x q[0];", "1000"},
		{"bool", "true", "if (v) x q[0];", "1000"},
		{"bit", "1", "if (v) x q[0];", "1000"},
		{"bit[4]", "0011", "for int i in [0:3] if (v[i]) x q[i];", "1100"},
		{"complex", "1+2im", "ry(pi / imag(v)) q[0];", "+000"},
		{"duration", "10ns", "ry(pi * (v / 20ns)) q[0];", "+000"},
		{"array[float, 2]", "{1/2, 1}", "ry(pi * v[0]) q[0]; ry(pi * v[1]) q[1];", "+100"},
		{"array[int, 2, 1]", "{{2}, {3}}", "x q[v[1, 0]];", "0001"},
		{"int", "1", "v += 1; x q[v];", "0010"},
	} {
		text := languageHeading + "input " + test.declaration + " v;\n" + test.use
		requireOnesAfterExport(t, text, onesOf(test.state), "--input", "v="+test.given)
	}
	for _, test := range [][2]string{
		{"int", "0.5"}, {"int", "1/2"}, {"uint", "-1"}, {"int[4]", "8"}, {"bool", "2"}, {"bit[2]", `"011"`}, {"float", "1im"},
		{"float", "other"}, {"float", "1/0"}, {"float", "1 2"}, {"angle", "true"}, {"duration", "1"},
		{"array[int, 2]", "{1}"}, {"array[int, 2]", "{1, 0.5}"}, {"array[uint[2], 1]", "{4}"}, {"array[int, 1]", "1"},
	} {
		path := write(t, "in.qasm", languageHeading+"input "+test[0]+"\nv;")
		requireRefusal(t, "in.qasm:3:1: --input v="+test[1]+" does not fit", "check", path, "--input", "v="+test[1])
	}
}

// randomBranching writes statements that keep every qubit at 0 or 1, and that a plain circuit can mostly hold.
func randomBranching(rng *rand.Rand, depth int) string {
	var text strings.Builder
	for range 1 + rng.IntN(4) {
		i, j := rng.IntN(4), rng.IntN(4)
		choices := []string{
			fmt.Sprintf("x q[%d];", i), fmt.Sprintf("cx q[%d], q[%d];", i, (i+1)%4), fmt.Sprintf("c[%d] = measure q[%d];", j, i),
			"c = measure q;", fmt.Sprintf("c[%d] = flipped(q[%d]);", j, i), fmt.Sprintf("c[%d] = differs(q[%d], c[%d]);", j, i, rng.IntN(4)),
			fmt.Sprintf("{ bit m = measure q[%d]; if (m) x q[%d]; }", i, j), fmt.Sprintf("c[%d:%d] = pair(q[1:2]);", i/2, i/2+1),
		}
		if depth > 0 {
			conditions := []string{
				fmt.Sprintf("c[%d]", i), fmt.Sprintf("c[%d] ^ ~c[%d]", i, j), fmt.Sprintf("int[4](c) < %d", i-j), fmt.Sprintf("(c & %d) != 0", i+j),
				fmt.Sprintf("uint[4](c) + uint[4](%d) > 7", 4*i), fmt.Sprintf("~c[1:2] == %d", i), fmt.Sprintf("c - %d > 0 || !c[%d]", i, j),
			}
			condition, body := conditions[rng.IntN(len(conditions))], randomBranching(rng, depth-1)
			choices = append(choices,
				fmt.Sprintf("if (%s) { %s }", condition, body),
				fmt.Sprintf("if (%s) { %s } else { %s }", condition, body, randomBranching(rng, depth-1)),
				fmt.Sprintf("for int i in [0:%d] { if (c[i]) x q[3 - i]; %s }", i, body),
			)
		}
		text.WriteString(choices[rng.IntN(len(choices))] + "\n")
	}
	return text.String()
}

func TestBuildingAProgramAndRunningItAgree(t *testing.T) {
	const definitions = `def flipped(qubit a) -> bit { x a; return measure a; }
def differs(qubit a, bit b) -> bit { bit m = measure a; if (m != b) x a; return m; }
def pair(qubit[2] r) -> bit[2] { bit[2] m; m[1] = measure r[0]; m[0] = measure r[1]; if (m == 1) x r; return m; }
`
	const copying = "qubit[4] copy; for int i in [0:3] if (c[i]) x copy[i];"
	rng := rand.New(rand.NewPCG(14, 1))
	for range 100 {
		text := definitions + randomBranching(rng, 2) + randomBranching(rng, 2) + copying
		requireOnesAfterExport(t, languageHeading+text, stateOf(t, languageHeading+assigning+text).Ones)
	}
}
