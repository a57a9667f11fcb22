package qasm

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

func parse(text string) (*Program, error) {
	return Parse(source.File{Name: "test.qasm", Text: text}, Options{})
}

func Example() {
	program, err := Parse(source.File{Name: "spin.qasm", Text: `OPENQASM 3;
		qubit q; bit c;
		gate nudge(angle) a { ry(angle / 1000) a; }
		for int i in [1:1000000000] { nudge(i) q; }
		c = measure q;`}, Options{})
	if err != nil {
		log.Fatal(err)
	}
	circuit := program.Circuit
	fmt.Println(circuit.Gates(), "gates, and", len(circuit.Readout), "closing measurement")
	for _, frame := range circuit.Path(499)[1:] {
		fmt.Printf("%s on line %d\n", frame.Label(), frame.Info().Line)
	}
	// Output:
	// 1000000000 gates, and 1 closing measurement
	// for i on line 4
	// i = 500 on line 4
	// nudge(500) on line 4
	// Ry(0.5) on line 3
}

// doubling defines g0 … gN, each of which calls the one before twice.
func doubling(levels int, base string) string {
	text := "gate g0 a { " + base + " }\n"
	for level := 1; level <= levels; level++ {
		text += fmt.Sprintf("gate g%d a { g%d a; g%d a; }\n", level, level-1, level-1)
	}
	return text + fmt.Sprintf("qubit q; g%d q;", levels)
}

func TestGatesAreCountedAndNeverUnrolled(t *testing.T) {
	for text, want := range map[string][2]int64{
		doubling(60, "x a;"): {1 << 60, 0},
		doubling(200, ""):    {0, 0},
		"qubit q; for i in [1:1000000] for j in [1:1000000] rz(i * j) q;":                           {1e12, 0},
		"qubit[9] q; for i in [0:8] for j in [i + 1:8] cp(pi / 2 ** (j - i)) q[j], q[i];":           {36, 0},
		"qubit q; gate g(k) a { pow(k) @ x a; } g(3) q; for i in {1, 4} g(i) q;":                    {8, 0},
		"qubit[6] q; let r = q[1:2:5] ++ q[{0}]; h r; cx q[-1], q[:1]; if (sizeof(r) == 4) x q[0];": {7, 0},
		"qreg q[2]; creg c[2]; h q; measure q -> c;":                                                {2, 2},
		"qreg q[2]; creg c[2]; measure q[0] -> c[0]; h q[1]; measure q[1] -> c[1];":                 {1, 2},
		"qreg q[2]; creg c[2]; measure q -> c; h q[1];":                                             {2, 1},
		"qreg q[2]; creg c[1]; measure q[0] -> c[0]; if (c == 1) x q[1];":                           {2, 0},
		"qubit[3] q; bit[3] c; for i in [0:2] { h q[i]; c[i] = measure q[i]; }":                     {3, 3},
		"qubit q; bit c; def f(qubit a) -> bit { h a; return measure a; } c = f(q);":                {1, 1},
		"qubit q; bit c; c = measure q; // assert: c == 0":                                          {1, 0},
		"qubit q; bit[2] c; def f(bit b, qubit a) { c[0] = measure a; if (b) x a; } f(c[1], q);":    {2, 0},
		"bit c; h $2; c = measure $2;":                                                              {1, 1},
	} {
		program, err := parse(text)
		if err != nil {
			t.Errorf("%.80s: %v", text, err)
			continue
		}
		c := program.Circuit
		if got := [2]int64{c.Gates(), int64(len(c.Readout))}; got != want {
			t.Errorf("%.80s has %v gates and closing measurements, want %v", text, got, want)
		}
		if path := c.Path(c.Gates() - 1); c.Gates() > 0 && !path[len(path)-1].IsGate() {
			t.Errorf("%.80s has no last gate", text)
		}
	}
}

func TestIncludesAreReadBesideTheFile(t *testing.T) {
	folder := t.TempDir()
	includes := map[string]string{"gates.inc": "gate flip a { x a; }", "a.inc": `include "b.inc";`, "b.inc": "\ninclude \"a.inc\";"}
	for name, text := range includes {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	main := func(text string) (*Program, error) {
		return Parse(source.File{Name: filepath.Join(folder, "main.qasm"), Text: text}, Options{})
	}
	program, err := main(`include "gates.inc"; qreg q[1]; flip q;`)
	if err != nil || program.Circuit.Gates() != 1 || len(program.Includes) != 1 || program.Version != 2 {
		t.Errorf("%+v, %v", program, err)
	}
	if _, err := main(`include "a.inc";`); err == nil || !strings.Contains(err.Error(), "b.inc:2:1: a.inc includes itself") {
		t.Errorf("a cycle gave %v", err)
	}
}

// BenchmarkParse reports the time for each gate, which stays level as the file grows tenfold.
func BenchmarkParse(b *testing.B) {
	for _, gates := range []int{100_000, 1_000_000} {
		text := "OPENQASM 2.0;\nqreg q[20];\n" + strings.Repeat("rz(0.123*pi) q[7];\ncx q[3],q[12];\n", gates/2)
		b.Run(fmt.Sprint(gates, "_gates"), func(b *testing.B) {
			for b.Loop() {
				if _, err := parse(text); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*gates), "ns/gate")
		})
	}
}
