package cli

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

const roundTripTolerance = 1e-10

var exportFormats = []qasm.Format{qasm.QASM3, qasm.QASM2}

func exported(t *testing.T, c *circuits.Circuit, format qasm.Format) string {
	t.Helper()
	var text strings.Builder
	if err := qasm.Export(&text, c, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func reimported(t *testing.T, text string) *circuits.Circuit {
	t.Helper()
	file, err := source.Decode("export.qasm", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	program, err := qasm.Parse(file, qasm.Options{})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return program.Circuit
}

func runToEnd(t *testing.T, c *circuits.Circuit, seed uint64) *sim.Simulator {
	t.Helper()
	simulator, err := sim.New(c, sim.Options{Engine: sim.Dense, Seed: seed})
	if err == nil {
		err = simulator.Seek(context.Background(), c.Gates())
	}
	if err != nil {
		t.Fatal(err)
	}
	return simulator
}

// finalAmplitudes pads the state with zeros, as for more qubits that are all 0.
func finalAmplitudes(t *testing.T, c *circuits.Circuit, qubits int) []complex128 {
	t.Helper()
	state, amplitudes := runToEnd(t, c, 1).State(), make([]complex128, 1<<qubits)
	for i := range 1 << c.Qubits() {
		amplitudes[i] = state.Amplitude(sim.Bits{uint64(i)})
	}
	return amplitudes
}

// checkRoundTrip allows version 2 a global phase and two more qubits, and version 3 nothing.
func checkRoundTrip(t *testing.T, c *circuits.Circuit, format qasm.Format, text string) {
	t.Helper()
	back := reimported(t, text)
	if added := back.Qubits() - c.Qubits(); added < 0 || added > 2 || added > 0 && format == qasm.QASM3 {
		t.Fatalf("%s adds %d qubits", format, added)
	}
	want, got := finalAmplitudes(t, c, back.Qubits()), finalAmplitudes(t, back, back.Qubits())
	phase := complex(1, 0)
	if format == qasm.QASM2 {
		checkStrictVersion2(t, text)
		var overlap complex128
		for i := range want {
			overlap += cmplx.Conj(want[i]) * got[i]
		}
		phase = cmplx.Rect(1, cmplx.Phase(overlap))
	}
	for i := range want {
		if !(cmplx.Abs(got[i]-phase*want[i]) <= roundTripTolerance) {
			t.Fatalf("amplitude %b is %v, want %v, in\n%s", i, got[i], phase*want[i], text)
		}
	}
}

var strictLine = regexp.MustCompile(`^ *(?:|}|//[ -~]*|gate ([a-z]\w*) [a-z]\w*(?:, [a-z]\w*)* \{|` +
	`([a-z]\w*)(?:\(-?(?:pi(?:/\d+)?|\d+\.\d+(?:e[-+]\d+)?)\))? [a-z][\w\[\]]*(?:, [a-z][\w\[\]]*)*;)$`)

// checkStrictVersion2 accepts only the gates of the original qelib1.inc, and those defined from them.
func checkStrictVersion2(t *testing.T, text string) {
	t.Helper()
	known := strings.Fields("qreg u3 u2 u1 cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu1 cu3")
	for _, line := range strings.Split(text, "\n")[2:] {
		match := strictLine.FindStringSubmatch(line)
		if match == nil || slices.Contains(known, match[1]) || match[2] != "" && !slices.Contains(known, match[2]) {
			t.Fatalf("a strict reader refuses %q", line)
		}
		if match[1] != "" {
			known = append(known, match[1])
		}
	}
}

func randomExportGate(rng *rand.Rand, free []int) circuits.Node {
	free = slices.Clone(free)
	rng.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
	gate := circuits.Gate{Kind: circuits.Kind(rng.IntN(int(circuits.Measure))), Target: free[0], Partner: free[1]}
	for i := range gate.Angles {
		special := []float64{float64(rng.IntN(17)-8) * math.Pi / 2, 1e-7, 3, 8*rng.Float64() - 4}
		gate.Angles[i] = special[rng.IntN(len(special))]
	}
	rest := free[len(gate.Targets()):]
	for _, qubit := range rest[:rng.IntN(2)*rng.IntN(len(rest)+1)] {
		gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit, OnZero: rng.IntN(2) == 0})
	}
	if rng.IntN(2) == 0 {
		gate = gate.Inverse()
	}
	return circuits.Leaf(gate)
}

func randomExportBlock(rng *rand.Rand, free []int, depth int) circuits.Node {
	if depth == 0 {
		return randomExportGate(rng, free)
	}
	names := []string{"", "block", "Block", "s", "for", "Q^2", "2π", "work", "a", "i"}
	info := circuits.Info{Name: names[rng.IntN(len(names))], About: "says α\nx a;"}
	switch choice := rng.IntN(6); {
	case choice == 0:
		return randomExportBlock(rng, free, depth-1).Inverse()
	case choice == 1 && len(free) > 2:
		i := rng.IntN(len(free))
		block := randomExportBlock(rng, slices.Delete(slices.Clone(free), i, i+1), depth-1)
		return block.Controlled(circuits.Control{Qubit: free[i], OnZero: rng.IntN(2) == 0})
	case choice == 2:
		return circuits.Repeat(info, rng.Int64N(7), randomExportBlock(rng, free, depth-1))
	}
	shared := randomExportBlock(rng, free, depth-1)
	return circuits.Sequence(info, shared, randomExportBlock(rng, free, depth-1), shared.Inverse(), randomExportGate(rng, free))
}

// afterScramble runs a node on a state with no zero amplitude, in registers with awkward names.
func afterScramble(rng *rand.Rand, qubits int, node circuits.Node) *circuits.Circuit {
	var nodes []circuits.Node
	for qubit := range qubits {
		angles := [4]float64{1 + rng.Float64(), 6 * rng.Float64()}
		nodes = append(nodes, circuits.Leaf(circuits.Gate{Kind: circuits.U, Target: qubit, Angles: angles}))
	}
	c := &circuits.Circuit{Root: circuits.Sequence(circuits.Info{}, append(nodes, node)...)}
	for i, size := range []int{1, 0, 2, 1, qubits - 4} {
		name := []string{"t", "none", "phase", "a", "A"}[i]
		c.Registers = append(c.Registers, circuits.Register{Name: name, Span: circuits.Span{First: c.Qubits(), Size: size}})
	}
	return c
}

func TestExportRoundTripsRandomCircuits(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		c := afterScramble(rng, 6, randomExportBlock(rng, circuits.Span{Size: 6}.Qubits(), 5))
		for _, format := range exportFormats {
			checkRoundTrip(t, c, format, exported(t, c, format))
		}
	}
}

func TestExportRoundTripsEveryGateUnderManyControls(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for kind := range circuits.Measure {
		for controls := range 10 {
			gate := circuits.Gate{Kind: kind, Partner: 1, Angles: [4]float64{0.3, 0.5, 0.7, 1.1}}
			gate.Controls = circuits.Span{First: 2, Size: controls}.Holds(rng.Uint64())
			c := afterScramble(rng, max(controls+2, 5), circuits.Leaf(gate))
			for _, format := range exportFormats {
				checkRoundTrip(t, c, format, exported(t, c, format))
			}
		}
	}
}

func TestExportRoundTripsThePapersCircuits(t *testing.T) {
	const scenario = `
[mdp]
horizon = 2
transitions = [
  { action = "left",  reward = 0, p = 0.55 },
  { action = "left",  reward = 1, p = 0.45 },
  { action = "right", reward = 0, p = 0.2 },
  { action = "right", reward = 1, p = 0.8 },
]
[qpe]
phase_qubits = 3
adder = %q
[iteration]
policies = 3
`
	for _, adder := range []string{"ripple", "fourier"} {
		path := write(t, "bandit.toml", fmt.Sprintf(scenario, adder))
		d, err := document.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		rotations := int64(2)
		for _, name := range document.KindNames() {
			c, err := d.Circuit(document.Choice{Name: name, Rotations: &rotations})
			if err != nil {
				t.Fatal(err)
			}
			for _, format := range exportFormats {
				status, text, stderr := run("export", path, "--circuit", name, "--rotations", "2", "--format", string(format))
				if status != 0 {
					t.Fatalf("%s as %s: %s", name, format, stderr)
				}
				checkRoundTrip(t, c, format, text)
			}
		}
	}
}

func TestExportKeepsNamesAndLoops(t *testing.T) {
	_, text, _ := run("export", "bandit_h2")
	for _, want := range []string{
		"gate Pi ", "gate A ", "gate Q_QPE ", "inv @ QFT ", "qubit[11] phase_;", "for int i in [1:1024] {", "// M: plays every",
	} {
		if count := strings.Count(text, want); count != 1 {
			t.Errorf("%q appears %d times, want once", want, count)
		}
	}
	if lines := strings.Count(text, "\n"); lines > 250 || strings.Contains(text, "gate A_") {
		t.Errorf("want at most 250 lines and one A, got %d lines:\n%s", lines, text)
	}
}

func TestExportRefusesAHugeCircuitWithItsSize(t *testing.T) {
	status, stdout, stderr := run("export", "maze_10x10", "--format", "qasm2")
	if status != exitBadInput || stdout != "" || !regexp.MustCompile(`has [\d,]{11,} gates.* 100,000,000`).MatchString(stderr) {
		t.Errorf("status %d, %d bytes, and %q", status, len(stdout), stderr)
	}
}
