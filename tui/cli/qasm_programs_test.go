package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

func requireOnes(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-7 }) {
		t.Errorf("%s\ngives P(1) = %v, want %v", what, got, want)
	}
}

// requireOnesAfterExport checks each qubit's chance of 1 in a program, and in its export.
func requireOnesAfterExport(t *testing.T, text string, want []float64, flags ...string) {
	t.Helper()
	requireOnes(t, text, stateOf(t, text, flags...).Ones, want)
	status, exported, stderr := run(append([]string{"export", write(t, "test.qasm", text)}, flags...)...)
	if status != exitDone {
		t.Fatalf("%s\nis not exported: %s", text, stderr)
	}
	requireOnes(t, exported, stateOf(t, exported).Ones, want)
}

func TestProgramsAsToolsWriteThemGiveTheirState(t *testing.T) {
	text, err := os.ReadFile("testdata/openqasm/programs.json")
	if err != nil {
		t.Fatal(err)
	}
	var programs map[string]struct {
		Text string
		Ones []float64
	}
	if err := json.Unmarshal(text, &programs); err != nil || len(programs) == 0 {
		t.Fatal(err)
	}
	for name, program := range programs {
		t.Run(name, func(t *testing.T) { requireOnesAfterExport(t, program.Text, program.Ones) })
	}
}

func TestAssertionsAreNeverLost(t *testing.T) {
	for file, want := range map[string]bool{
		verdicts + "in_empty_def.qasm": false, verdicts + "in_later_turn.qasm": false, verdicts + "in_include.qasm": false,
		verdicts + "after_measurement.qasm": true,
		write(t, "root.qasm", "qubit q; gate g a { x a;\n// assert: P(q == 0) == 1\n}\npow(0.5) @ g q;"):                    false,
		write(t, "power.qasm", "qubit q; gate g a { x a;\n// assert: P(q == 1) == 1\n}\npow(2) @ g q;"):                     false,
		write(t, "empty.qasm", "qubit q; gate g a {\n// assert: P(q == 1) == 1\n}\npow(2) @ g q;"):                          false,
		write(t, "while.qasm", "qubit q; int n; while (n < 3) { n += 1;\n// assert: n != 2\n}"):                             false,
		write(t, "parameter.qasm", "qubit[2] q; x q[0]; def f(qubit a) {\n// assert: P(a == 1) == 1\n}\nf(q[0]); f(q[1]);"): false,
		write(t, "alias.qasm", "qubit[2] q; x q[0]; for int i in [0:1] { let a = q[i];\n// assert: P(a == 1) == 1\n}"):      false,
		write(t, "bits.qasm", "qubit q; bit[2] c; let b = c[1]; x q; b = measure q;\n// assert: b == 1"):                    true,
	} {
		_, exported, stderr := run("export", file)
		for _, path := range []string{file, write(t, "out.qasm", exported)} {
			if all := checkOf(t, path).Assertions; len(all) != 1 || !all[0].Checked || all[0].Passed != want {
				t.Errorf("%s gives %+v, want %v\n%s%s", path, all, want, exported, stderr)
			}
		}
	}
}

func TestWhatIsLeftOutIsRefusedOrWarnedOf(t *testing.T) {
	requireRefusal(t, "hash_include.qasm:2:1: only #pragma starts with #", "check", verdicts+"hash_include.qasm")
	requireRefusal(t, "bad_angle.qasm:3:33: this is a division by zero", "check", verdicts+"bad_angle.qasm")
	for file, want := range map[string]string{"noise.qasm": "5:1: the noise", "prose.qasm": "4:1: this comment starts like an assertion"} {
		if result := checkOf(t, verdicts+file); !result.Passed || !strings.Contains(fmt.Sprint(result.Warnings), want) {
			t.Errorf("%s gives %+v, want the warning %q", file, result, want)
		}
	}
}
