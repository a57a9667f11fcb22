package cli

import (
	"fmt"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// computes starts a program that has to be run, in a state with no symmetry.
const computes = `OPENQASM 3; qubit[5] q; int n; n += 1;
	for int k in [0:4] { ry(0.3 + k) q[k]; rz(0.5 * k + n) q[k]; }
`

func exportOf(t *testing.T, path string, flags ...string) string {
	t.Helper()
	status, text, stderr := run(append([]string{"export", path}, flags...)...)
	if status != 0 {
		t.Fatal(stderr)
	}
	return text
}

func requireSameState(t *testing.T, what string, got, want wholeStateJSON) {
	t.Helper()
	a, b := got.vector(), want.vector()
	overlap := complex128(0)
	for bits := range b {
		overlap += cmplx.Conj(a[bits]) * b[bits]
	}
	if !(cmplx.Abs(overlap-1) < 1e-12) {
		t.Errorf("%s: the two states have the overlap %v", what, overlap)
	}
}

func TestAnExportedProgramDefinesTheGatesThatOtherReadersLack(t *testing.T) {
	// Each line has the numbers of angles and of qubits, and then the gates that take them.
	for line := range strings.Lines(`0 1 sxdg i v vi si ti
		0 2 csx cnot cs csdg dcx ecr iswap cv ZZ
		0 3 ccnot ccz rccx
		0 4 c3x c3sqrtx c3sx rcccx rc3x
		0 5 c4x
		1 0 global_phase
		1 1 u0 phaseshift gpi gpi2 Rz
		1 2 cu1 cphaseshift cphaseshift00 cphaseshift01 cphaseshift10 rxx ryy rzz rzx pswap xx xy yy zz RZZ
		2 1 r prx U1q
		2 2 xx_minus_yy xx_plus_yy ms
		3 1 u
		3 2 cu3 ms Rxxyyzz`) {
		words := strings.Fields(line)
		angles := strings.Join([]string{"0.7 * n", "-2.3", "4.1"}[:words[0][0]-'0'], ", ")
		qubits := strings.Join([]string{"q[3]", "q[0]", "q[4]", "q[1]", "q[2]"}[:words[1][0]-'0'], ", ")
		for _, name := range words[2:] {
			program := computes + fmt.Sprintf("%s(%s) %s;", name, angles, qubits)
			text := exportOf(t, write(t, "gate.qasm", program))
			if !strings.Contains(text, "\ngate "+name) {
				t.Errorf("%s is not defined in\n%s", name, text)
			}
			requireSameState(t, name, stateOf(t, text), stateOf(t, program))
		}
	}
}

func TestAnExportedProgramHasItsInputs(t *testing.T) {
	for declaration, given := range map[string]string{
		"input float a;": "-pi/3", "input float[32] a;": "0.1", "input angle[5] a;": "-1", "input angle a;": "1/3", "input int[8] a;": "-7",
		"input uint a;": "2**5", "input bool a;": "true", "input bit a;": "1",
		"input bit[3] b; int a = b;": "011", "input complex b; float a = imag(b) - real(b);": "-1 - 2.5im",
		"input array[float, 2] b; float a = b[1];": "{1, pi / 5}",
	} {
		name := strings.Fields(strings.Split(declaration, ";")[0])
		input := name[len(name)-1] + "=" + given
		for _, heading := range []string{computes, "qubit[5] q;"} {
			program := heading + declaration + "rx(a) q[0];"
			text := exportOf(t, write(t, "input.qasm", program), "--input", input)
			requireSameState(t, declaration, stateOf(t, text), stateOf(t, program, "--input", input))
		}
	}
}

func TestAnExportedProgramKeepsItsIncludesAndAssertions(t *testing.T) {
	path := write(t, "main.qasm", `qubit[2] q; int n; n += 1;
		# not OpenQASM
		include "bell.inc"; assert-ent q; if (n == 2) assert-eq q { 1, 0, 0, 0 } x q[0];
		// assert: n == 2`)
	included := "h q[0]; cx q[0], q[1]; // assert: P(q == 3) > 0.4"
	if err := os.WriteFile(filepath.Join(filepath.Dir(path), "bell.inc"), []byte(included), 0o600); err != nil {
		t.Fatal(err)
	}
	text := exportOf(t, path)
	requireVector(t, text, stateOf(t, text).vector(), map[string]complex128{"01": half, "10": half})
	status, report, stderr := run("check", write(t, "export.qasm", text))
	isWhole := strings.Contains(report, "2 of 4 assertions hold, and 1 was skipped")
	if status != 1 || !isWhole || strings.Contains(stderr, "ignored") || strings.Contains(text, "assert-") {
		t.Errorf("status %d\n%s%s\nfor\n%s", status, report, stderr, text)
	}
}

func TestVersion2NamesWhatItCannotSay(t *testing.T) {
	for text, want := range map[string]string{
		"while (c) c = measure q;":              "while on line 2",
		"switch (1) { case 1 { x q; } }":        "switch on line 2",
		"for int i in [0:1] { x q; break; }":    "break on line 2",
		"x q; end;":                             "end on line 2",
		"int n; n = 2;":                         "the assignment on line 2",
		"c = measure q; rx(c * pi) q;":          "the computation with measured bits on line 2",
		"const int n = 1; // assert: n == 1\n ": "an assertion about a variable",
	} {
		requireRefusal(t, "OpenQASM 2 cannot express "+want, "export", write(t, "new.qasm", "qubit q; bit c;\n"+text), "--format", "qasm2")
	}
}
