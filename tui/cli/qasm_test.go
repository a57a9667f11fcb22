package cli

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"strconv"
	"strings"
	"testing"
)

func stateOf(t *testing.T, text string, flags ...string) wholeStateJSON {
	t.Helper()
	return runJSON[wholeStateJSON](t, append([]string{"state", write(t, "test.qasm", text), "--top", "0"}, flags...)...)
}

func (s wholeStateJSON) vector() map[string]complex128 {
	v := map[string]complex128{}
	for _, a := range s.Amplitudes {
		v[a.Bits] = complex(a.Re, a.Im)
	}
	return v
}

func requireVector(t *testing.T, what string, got, want map[string]complex128) {
	t.Helper()
	for bits, a := range want {
		if !(cmplx.Abs(got[bits]-a) <= 1e-12) || len(got) != len(want) {
			t.Errorf("%s gives %v, want %v", what, got, want)
			return
		}
	}
}

const half = math.Sqrt2 / 2

func TestFaultsThatOtherToolsHaveShipped(t *testing.T) {
	for name, test := range map[string]struct {
		text string
		want map[string]complex128
	}{
		"a block's global phase under a control": {
			"gate g a { gphase(pi/2); } h q[0]; ctrl @ g q[0], q[1];",
			map[string]complex128{"00": half, "01": half * 1i},
		},
		"a block's global phase under a power": {
			"gate g a { gphase(pi/4); } h q[0]; ctrl @ pow(4) @ g q[0], q[1];",
			map[string]complex128{"00": half, "01": -half},
		},
		"a global phase under a root": {
			"gate g a { gphase(pi); } h q[0]; ctrl @ pow(0.5) @ g q[0], q[1];",
			map[string]complex128{"00": half, "01": half * 1i},
		},
		"a whole turn keeps its sign": {"h q[0]; ctrl @ ry(2*pi) q[0], q[1];", map[string]complex128{"00": half, "01": -half}},
		"a half turn keeps its phase": {"h q[0]; crx(pi) q[0], q[1];", map[string]complex128{"00": half, "11": half * -1i}},
		"a swap controlled on zero":   {"qubit z; x q[0]; negctrl @ swap z, q[0], q[1];", map[string]complex128{"010": 1}},
		"a parameter in each call":    {"gate g(t) a { ry(t) a; } g(0) q[0]; g(pi) q[1];", map[string]complex128{"10": 1}},
		"a false condition covers the block": {
			"gate g a, b { x a; x b; } if (c == 1) g q[0], q[1]; if (c[1]) { h q; x q; }",
			map[string]complex128{"00": 1},
		},
		"a measurement stays before its reader": {
			"x q[0]; c[0] = measure q[0]; if (c == 1) x q[1]; c[0] = measure q[1];",
			map[string]complex128{"11": 1},
		},
		"else is decided before the if runs": {
			"if (c == 0) { x q[0]; c[0] = measure q[0]; x q[1]; } else { h q; }",
			map[string]complex128{"11": 1},
		},
		"registers in the order declared": {"qubit z; qubit a; x z;", map[string]complex128{"0100": 1}},
		"floats do not divide as integers": {
			"const float one = 1; if (one / 2 > 0.3 && 1.0 / 2 > 0.3 && 1 / 2 == 0) x q[0];",
			map[string]complex128{"01": 1},
		},
		"a cast wraps to its width":    {"x q[uint[1](5)]; if (int[2](3) == -1) x q[int(1 / 2 * 2)];", map[string]complex128{"11": 1}},
		"CX has no factor of i":        {"x q[0]; CX q[0], q[1];", map[string]complex128{"11": 1}},
		"U has the phase of version 3": {"U(pi, 0, pi) q[0];", map[string]complex128{"01": 1i}},
		"a def returns its bits": {
			"def f(qubit a) -> bit { bit m; x a; m = measure a; reset a; return m; } c[1] = f(q[0]); if (c == \"10\") x q[1];",
			map[string]complex128{"10": 1},
		},
	} {
		for _, engine := range []string{"dense", "sparse"} {
			requireVector(t, name, stateOf(t, "OPENQASM 3; qubit[2] q; bit[2] c;\n"+test.text, "--engine", engine).vector(), test.want)
		}
	}
	requireVector(t, "U of version 2", stateOf(t, "OPENQASM 2.0; qreg q[1]; U(0, 0, 2^2*pi/4) q;").vector(), map[string]complex128{"0": -1i})
}

func TestAQFTIsNotReversed(t *testing.T) {
	want := map[string]complex128{}
	for y := range 8 {
		want[fmt.Sprintf("%03b", y)] = cmplx.Rect(1/math.Sqrt(8), 2*math.Pi*3*float64(y)/8)
	}
	requireVector(t, "the QFT of 3", stateOf(t, `OPENQASM 3; const int n = 3; qubit[n] q; x q[0:1];
		for int i in [n-1:-1:0] { h q[i]; for int j in [0:i-1] cp(pi / 2**(i-j)) q[j], q[i]; }
		swap q[0], q[n-1];`).vector(), want)
}

// Each pair must do the same, global phase included, to a state with no symmetry.
func TestStandardGatesEqualTheirTextbookCircuits(t *testing.T) {
	for gate, circuit := range map[string]string{
		"rccx a, b, c;": "h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c;",
		"rc3x a, b, c, d;": "h d; t d; cx c, d; tdg d; h d; cx a, d; t d; cx b, d; tdg d; " +
			"cx a, d; t d; cx b, d; tdg d; h d; t d; cx c, d; tdg d; h d;",
		"rxx(0.7) a, b;":              "h a; h b; rzz(0.7) a, b; h a; h b;",
		"rzz(0.7) a, b;":              "gphase(-0.35); p(0.7) a; p(0.7) b; cp(-1.4) a, b;",
		"cu(1, 2, 3, 4) a, b;":        "p(4 - 1/2) a; ctrl @ U(1, 2, 3) a, b;",
		"u3(1, 2, 3) a;":              "rz(3) a; ry(1) a; rz(2) a;",
		"cu3(1, 2, 3) a, b;":          "cp(3) a, b; cry(1) a, b; cp(2) a, b;",
		"c3sqrtx a, b, c, d;":         "ctrl(3) @ pow(1/2) @ x a, b, c, d;",
		"sxdg a; sdg b; tdg c;":       "pow(-0.5) @ x a; inv @ s b; pow(-1/4) @ z c;",
		"cswap a, b, c;":              "pow(2) @ ctrl @ pow(0.5) @ swap a, b, c;",
		"u(1, 2, 3) a; h b; ch c, d;": "pow(3) @ pow(1/3) @ u(1, 2, 3) a; pow(4) @ pow(0.25) @ h b; pow(2) @ pow(0.5) @ ch c, d;",
	} {
		const start = "OPENQASM 3; qubit a; qubit b; qubit c; qubit d; u(1,2,3) a; u(2,1,5) b; u(.7,4,1) c; u(1.9,3,2) d; cx a, c; cx d, b;\n"
		requireVector(t, gate, stateOf(t, start+gate).vector(), stateOf(t, start+circuit).vector())
	}
}

func TestShotsFollowTheProbabilities(t *testing.T) {
	const shots = 20_000
	text := `OPENQASM 3; input float chance; qubit[2] q; bit[3] c;
		ry(2 * arcsin(sqrt(chance))) q[0]; c[0] = measure q[0]; reset q[0];
		if (c[0]) { h q[0]; c[1] = measure q[0]; } else x q[1];
		c[2] = measure q[1];`
	counts := stateOf(t, text, "--input", "chance=0.3", "--shots", strconv.Itoa(shots), "--seed", "1").Counts
	for outcome, p := range map[string]float64{"100": 0.7, "001": 0.15, "011": 0.15} {
		if !(math.Abs(float64(counts[outcome])-p*shots) <= 4*math.Sqrt(shots*p*(1-p))) || len(counts) != 3 {
			t.Errorf("counts %v", counts)
		}
	}
	requireRefusal(t, `no input called "chanse"`, "state", write(t, "in.qasm", text), "--input", "chance=1", "--input", "chanse=1")
	requireRefusal(t, "cannot be conditioned", "state", "bandit_h1", "--shots", "5", "--given", "anc == 1")
	requireRefusal(t, "holds 53", "check", write(t, "wide.qasm", "qubit q; bit[60] c; // assert: c == 0"))
	requireRefusal(t, "needs a scenario", "qpe", "../../scenarios/grover.qasm")
	requireRefusal(t, "division by zero", "state", write(t, "nan.qasm", "qubit q; gate g(x) a { rx(1/x) a; } g(0) q;"))
}

func TestTheExamples(t *testing.T) {
	for seed := range 8 {
		for _, name := range []string{"teleport", "grover"} {
			result := runJSON[checkJSON](t, "check", "../../scenarios/"+name+".qasm", "--seed", strconv.Itoa(seed))
			if !result.Passed || !result.Assertions[0].Checked {
				t.Errorf("%s: %+v", name, result)
			}
		}
	}
	text, err := os.ReadFile("../../scenarios/adder_bug.qasm")
	if status, _, _ := run("check", "../../scenarios/adder_bug.qasm"); err != nil || status != 1 {
		t.Errorf("the bug gave status %d, %v", status, err)
	}
	if !runJSON[checkJSON](t, "check", write(t, "mended.qasm", strings.Replace(string(text), "cx a[0], b[2]", "cx a[1], b[2]", 1))).Passed {
		t.Error("the adder has a second bug")
	}
}
