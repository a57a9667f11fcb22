package debug

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

var everyEngine = []sim.Engine{sim.Dense, sim.Sparse, sim.Chain}

// verdictOn returns a file's circuit, and the verdict on its one assertion, which is at its end.
func verdictOn(t *testing.T, text string, engine sim.Engine) (*circuits.Circuit, Verdict) {
	t.Helper()
	program, err := qasm.Parse(source.File{Name: "claim.qasm", Text: text}, qasm.Options{})
	check(t, err)
	if len(program.Assertions) != 1 {
		t.Fatalf("%d assertions in %s", len(program.Assertions), text)
	}
	s := open(t, program.Circuit, sim.Options{Engine: engine})
	check(t, s.Assert(t.Context(), Assertion{That: program.Assertions[0].That, Line: program.Assertions[0].Line}))
	check(t, s.Goto(t.Context(), program.Circuit.Gates()))
	return program.Circuit, s.assertions[0].Verdict
}

func TestMQTAssertionsOnEveryEngineAndAfterExport(t *testing.T) {
	const bell = "qreg q[3]; h q[0]; cx q[0], q[1];"
	const wide = "qreg q[8]; ry(0.7) q; t q;"
	// Each program has the start of what its failure finds, or nothing if it holds.
	for text, actual := range map[string]string{
		bell + "assert-sup q[2], q[1];":                                 "",
		bell + "x q[2]; assert-sup q[2];":                               "only q[2] = 1",
		"qreg q[1]; x q; ry(1e-7) q; assert-sup q;":                     "",
		"qreg q[1]; h q; t q; tdg q; h q; assert-sup q;":                "only q",
		"qreg q[2]; h q; cz q[0], q[1]; assert-ent q;":                  "",
		"qreg q[2]; h q; cx q[0], q[1]; assert-ent q;":                  "q[0] and q[1] are independent",
		bell + "cx q[1], q[2]; assert-ent q;":                           "",
		bell + "h q[2]; assert-ent q;":                                  "q[0] and q[2] are independent",
		bell + "qreg r[2]; h r[0]; cx r[0], r[1]; assert-ent q[0], r;":  "q[0] and r[0] are independent",
		bell + "assert-eq 0.9, q[0], q[1] { 0.707, 0, 0, 0.707 }":       "",
		bell + "assert-eq q[0], q[1] { 0.707, 0, 0, 0.707 }":            "0.9998489886; the given state's length",
		bell + "assert-eq q[0], q[1] { h q[0]; cx q[0], q[1]; };":       "",
		"qreg q[4]; x q[3]; assert-eq q[3], q[1] { x q[3]; }":           "",
		"qreg q[4]; x q[3]; assert-eq q[3], q[1] { h q[3]; }":           "0.7071067812",
		bell + "assert-eq q[0], q[1] { 5, 0, 0, 0 }":                    "0.7071067812",
		bell + "assert-eq 0.5, q[0] { 1, 0 }":                           "similar has no value here: its qubits are entangled",
		bell + "assert-ineq q[0] { 1, 0 }":                              "similar has no value here: its qubits are entangled",
		bell + "h q[2]; s q[2]; assert-eq q[2] { 0.70711, 0.70711i }":   "",
		bell + "h q[2]; sdg q[2]; assert-eq q[2] { 0.6, 0.8i }":         "0.1414213562",
		bell + "assert-ineq q[2] { 0, 1 }":                              "",
		bell + "assert-ineq q[2] { -1, 0 }":                             "1",
		"qreg q[4]; x q[3]; assert-eq q[3], q[1] { 0, 1, 0, 0 }":        "",
		wide + "assert-eq q { qreg r[8]; ry(0.7) r; t r; }":             "",
		wide + "z q[7]; assert-eq q { qreg r[8]; ry(0.7) r; t r; }":     fmt.Sprintf("%.10g", math.Cos(0.7)),
		bell + "cx q[1], q[2]; assert-eq q { qreg r[3]; h r[2]; x r; }": "0.5",
	} {
		for _, engine := range everyEngine {
			circuit, verdict := verdictOn(t, "OPENQASM 2.0; include \"qelib1.inc\";\n"+text+"\n", engine)
			if !verdict.Checked || verdict.Passed != (actual == "") || !strings.HasPrefix(verdict.Actual, actual) {
				t.Errorf("%s on %v: passed is %v, with %q; want %q", text, engine, verdict.Passed, verdict.Actual, actual)
			}
			portable := func(that string) string {
				text, err := open(t, circuit, sim.Options{}).Portable(that)
				check(t, err)
				return text
			}
			for _, format := range []qasm.Format{qasm.QASM2, qasm.QASM3} {
				var export strings.Builder
				check(t, qasm.ExportReworded(&export, circuit, format, portable))
				if _, again := verdictOn(t, export.String(), engine); again.Passed != verdict.Passed || again.Actual != verdict.Actual {
					t.Errorf("%s as %s: passed is %v, with %q", text, format, again.Passed, again.Actual)
				}
			}
		}
	}
}

// The first qubits are scrambled apart from the rest, and named in any order.
func TestSimilarityIsTheOverlap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for size := 1; size <= 5; size++ {
		own := simtest.Scramble(rng, size)
		nodes := []circuits.Node{own}
		for qubit := size; qubit < 5; qubit++ {
			nodes = append(nodes, ry(qubit, 1+rng.Float64()))
		}
		state := simtest.Run(simtest.Circuit([]int{size}, own), own.Gates())
		target := simtest.Run(simtest.Circuit([]int{size}, simtest.Scramble(rng, size)), own.Gates())
		order := rng.Perm(size)
		var names, parts []string
		var overlap complex128
		for _, qubit := range order {
			names = append(names, fmt.Sprintf("a[%d]", qubit))
		}
		for index, amplitude := range state {
			parts = append(parts, fmt.Sprintf("%g, %g", real(target[index]), imag(target[index])))
			overlap += cmplx.Conj(target[simtest.Value(index, order)]) * amplitude
		}
		call := fmt.Sprintf("similar([%s], [%s], %v", strings.Join(names, ", "), strings.Join(parts, ", "), cmplx.Abs(overlap))
		for _, engine := range everyEngine {
			c := simtest.Circuit([]int{5}, nodes...)
			s := open(t, c, sim.Options{Engine: engine})
			check(t, s.Goto(t.Context(), c.Gates()))
			requireValues(t, s, map[string]float64{call + ")": 1, call + " + 1e-8)": 0})
		}
	}
}

func TestClaimsDependOnTheGatesThatCanChangeThem(t *testing.T) {
	s := atEnd(t, simtest.Circuit([]int{1, 1, 1}))
	onA := []circuits.Control{{Qubit: 0}}
	gates := []circuits.Gate{
		{Kind: circuits.H}, {Kind: circuits.T}, {Kind: circuits.X, Target: 2, Controls: onA}, {Kind: circuits.H, Target: 2},
	}
	for text, want := range map[string][4]bool{
		"superposed(a)":              {true, false, false, false},
		"entangled(a, b)":            {false, false, true, false},
		"entangled(a, c)":            {false, false, true, false},
		"similar([a], [1, 0, 0, 0])": {true, true, true, false},
	} {
		compiled, err := expression.Compile(text, s.Circuit(), s.State())
		check(t, err)
		for i, gate := range gates {
			if compiled.DependsOn(gate) != want[i] {
				t.Errorf("%s depends on gate %d: want %v", text, i, want[i])
			}
		}
	}
}

func TestBadClaimsAreRefused(t *testing.T) {
	s := atEnd(t, simtest.Circuit([]int{1, 11, 70}))
	for text, cause := range map[string]string{
		"superposed()":                "one or more registers",
		"superposed(z)":               "no register z",
		"P(superposed(a))":            "cannot be used inside",
		"entangled(a, a)":             "2 to 64 different qubits, and is given 1",
		"entangled(c)":                "is given 70",
		"similar(a, [1, 0, 0, 0])":    "a list of registers",
		"similar([], [1, 0])":         "1 to 10 qubits",
		"similar([b], [1, 0])":        "is given 11",
		"similar([a, a], [1, 0])":     "same qubit twice",
		"similar([a], [1, 0])":        "needs 4 numbers",
		"similar([a], [1/0, 0, 0,0])": "no value",

		"similar([a], [" + strings.Repeat("-", 5000) + "1, 0, 0, 0])": "the limit is 4000",
	} {
		if _, err := s.Eval(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.40s: got %v, want %q", text, err, cause)
		}
	}
}
