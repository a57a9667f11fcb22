package compare

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

var engines = []sim.Engine{sim.Dense, sim.Sparse, sim.Chain}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parsed(name, text string) Side {
	if !strings.HasPrefix(text, "OPENQASM") {
		text = `OPENQASM 3; include "stdgates.inc"; ` + text
	}
	return Side{name, must(qasm.Parse(source.File{Name: name, Text: text}, qasm.Options{})).Circuit}
}

func asking(engine sim.Engine, everyInput bool) Options {
	return Options{Options: sim.Options{Engine: engine}, EveryInput: everyInput, Tolerance: DefaultTolerance}
}

func TestVerdicts(t *testing.T) {
	const one, two, three = "qubit q; ", "qubit[2] q; ", "qubit[3] q; "
	const bell, toffoli = two + "h q[0]; cx q[0], q[1]; ", "ctrl(3) @ x q[0], q[1], q[2], q[3];"
	const ladder = "ccx q[0], q[1], w; ccx w, q[2], q[3]; "
	for _, test := range []struct {
		name, a, b      string
		state, operator bool
		difference      Difference
	}{
		{"a global phase", one + "h q; rz(1) q;", one + "h q; p(1) q;", true, true, ""},
		{"a controlled one", two + "h q[0]; crz(1) q[0], q[1];", two + "h q[0]; cp(1) q[0], q[1];", false, false, InPhase},
		{"a sign", bell, bell + "z q[1];", false, false, InPhase},
		{"a flip", bell, bell + "x q[1];", false, false, InProbability},
		{"both", one + "h q;", one + "ry(1) q; s q;", false, false, InBoth},
		{"a small turn", one + "h q;", one + "h q; p(1e-4) q;", false, false, InPhase},
		{"a phase that zeros hide", two, two + "cz q[0], q[1];", true, false, ""},
		{"work last", "qubit[4] q;" + toffoli, "qubit[4] q; qubit w;" + ladder + "ccx q[0], q[1], w;", true, true, ""},
		{"work first", "qubit[4] q;" + toffoli, "qubit w; qubit[4] q;" + ladder + "ccx q[0], q[1], w;", true, true, ""},
		{"work left dirty", "qubit[4] q;" + toffoli, "qubit w; qubit[4] q;" + ladder, true, false, ""},
		{"work left at 1", bell, bell + "qubit w; x w;", false, false, InProbability},
		{"work in the middle", bell, three + "h q[0]; cx q[0], q[1]; cx q[1], q[2]; cx q[0], q[1];", true, true, ""},
		{"work in both", "qubit w;" + bell, bell + "qubit v;", true, true, ""},
		{"a named qubit is not work", two + "x q[0];", two + "qubit w; x q[1];", false, false, InProbability},
		{"nor is one that is renamed", one + "qubit a; cz q, a;", one + "qubit b;", true, false, ""},
		{"closing measurements", bell, bell + "bit[2] c = measure q;\n// assert: true\n", true, true, ""},
	} {
		for _, engine := range engines {
			a, b := parsed("a", test.a), parsed("b", test.b)
			for range 2 {
				state := must(Circuits(t.Context(), a, b, asking(engine, false)))
				operator := must(Circuits(t.Context(), a, b, asking(engine, true)))
				if state.Equal != test.state || state.Difference != test.difference || operator.Equal != test.operator || !operator.Proved {
					t.Errorf("%s, %s:\n%+v\n%+v", test.name, engine, state, operator)
				}
				if !operator.Equal && len(operator.Outcomes) == 0 {
					t.Errorf("%s, %s: no input shows the difference", test.name, engine)
				}
				a, b = b, a
			}
		}
	}
}

func TestOutcomesThatDifferMost(t *testing.T) {
	a, b := parsed("a", "qubit[3] q; h q;"), parsed("b", "qubit[3] q; h q; negctrl(3) @ gphase(0.5) q[0], q[1], q[2]; gphase(2);")
	got := must(Circuits(t.Context(), a, b, asking(sim.Auto, false)))
	if len(got.Outcomes) != 1 || got.Outcomes[0].Label != "q=000" || !near(got.Outcomes[0].Phase, 0.5) || !near(got.Distance, 0) {
		t.Errorf("%+v", got)
	}
	const ghz = "qubit[70] q; h q[0]; for int i in [1:69] { cx q[i-1], q[i]; }"
	for _, engine := range engines[1:] {
		got = must(Circuits(t.Context(), parsed("a", ghz), parsed("b", ghz+"s q[66];"), asking(engine, false)))
		if got.Difference != InPhase || !near(got.Fidelity, 0.5) {
			t.Errorf("%s: %+v", engine, got)
		}
	}
}

func near(x, y float64) bool { return math.Abs(x-y) < 1e-10 }

func randomGates(random *rand.Rand, qubits, count int) (gates []circuits.Gate) {
	for range count {
		order := random.Perm(qubits)
		gate := circuits.Gate{Kind: circuits.U, Target: order[0], Angles: [4]float64{3 * random.Float64(), random.Float64(), random.Float64()}}
		for _, qubit := range order[1 : 1+random.IntN(3)] {
			gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit, OnZero: random.IntN(2) == 0})
		}
		gates = append(gates, gate)
	}
	return gates
}

func on(qubits int, root circuits.Node) Side {
	return Side{"c", &circuits.Circuit{Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: qubits}}}, Root: root}}
}

// column is a slow and obvious simulator.
func column(gates []circuits.Gate, qubits, input int) []complex128 {
	state := make([]complex128, 1<<qubits)
	state[input] = 1
	for _, gate := range gates {
		for low := range state {
			if high, m := low|1<<gate.Target, gate.Matrix(); high != low && (sim.Bits{uint64(low)}).Meets(gate.Controls) {
				state[low], state[high] = m[0][0]*state[low]+m[0][1]*state[high], m[1][0]*state[low]+m[1][1]*state[high]
			}
		}
	}
	return state
}

func TestFidelitiesAgreeWithMatrices(t *testing.T) {
	const qubits = 4
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 30 {
		a := randomGates(random, qubits, 20)
		b := slices.Insert(slices.Clone(a), random.IntN(20), randomGates(random, qubits, 1)...)
		var overlaps [1 << qubits]complex128
		var trace complex128
		for input := range overlaps {
			other := column(b, qubits, input)
			for i, amplitude := range column(a, qubits, input) {
				overlaps[input] += amplitude * cmplx.Conj(other[i])
			}
			trace += overlaps[input] / (1 << qubits)
		}
		for everyInput, want := range map[bool]float64{false: probability(overlaps[0]), true: probability(trace)} {
			got := must(Circuits(t.Context(), on(qubits, block(a)), on(qubits, block(b)), asking(engines[trial%3], everyInput)))
			if !near(got.Fidelity, want) {
				t.Errorf("trial %d: %+v, want %v", trial, got.Verdict, want)
			}
		}
	}
}

func TestAnotherOrderIsFound(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 24 {
		qubits := 3 + trial%5
		root, order := block(randomGates(random, qubits, 40)), random.Perm(qubits)
		if slices.IsSorted(order) {
			slices.Reverse(order)
		}
		got := must(Circuits(t.Context(), on(qubits, root), on(qubits, moved(root, order)), asking(engines[trial%3], trial%2 == 0 && qubits < 6)))
		if got.Equal || got.Order == nil || !slices.Equal(got.Order.Partners, order) {
			t.Errorf("trial %d: %+v, want %v", trial, got.Order, order)
		}
	}
	const gates = "h q[0]; cx q[0], q[1]; t q[1]; ry(1) q[2];"
	for b, want := range map[string]string{
		"qubit[3] q;" + gates + "swap q[0], q[2];":                  "reversed, at the output only",
		"qubit[3] q; h q[2]; cx q[2], q[1]; t q[1]; ry(1) q[0];":    "reversed",
		"qubit[3] q; h q[2]; cx q[2], q[1]; t q[1]; ry(1.01) q[0];": "<nil>",
	} {
		got := must(Circuits(t.Context(), parsed("a", "qubit[3] q;"+gates), parsed("b", b), asking(sim.Auto, true)))
		if got.Equal || fmt.Sprint(got.Order) != want {
			t.Errorf("%s: the order is %v, want %s", b, got.Order, want)
		}
	}
}

// A gate with many controls changes the operators' fidelity by less than the tolerance.
func TestDifferenceOnOneInputIsNotMissed(t *testing.T) {
	for _, qubits := range []int{36, 50, 70} {
		for _, kind := range []circuits.Kind{circuits.X, circuits.Z} {
			gate := circuits.Gate{Kind: kind, Controls: circuits.Span{First: 1, Size: qubits - 1}.Holds(0x5a3c96e1b7d24)}
			got := must(Circuits(t.Context(), on(qubits, block(nil)), on(qubits, circuits.Leaf(gate)), asking(sim.Chain, true)))
			if got.Equal || !got.Proved {
				t.Errorf("%s on %d qubits: %+v", gate, qubits, got)
			}
			// Between Hadamards no sampled input need meet it, but equality must not be called proved.
			hadamards := block(circuits.Uniform(circuits.Span{Size: 10}, 1<<10))
			hidden := circuits.Sequence(circuits.Info{}, hadamards, circuits.Leaf(gate), hadamards.Inverse())
			got = must(Circuits(t.Context(), on(qubits, block(nil)), on(qubits, hidden), asking(sim.Chain, true)))
			if got.Equal && got.Proved {
				t.Errorf("hidden %s on %d qubits: %+v", gate, qubits, got)
			}
		}
	}
}

func TestProofIsClaimedOnlyWhereItHolds(t *testing.T) {
	for qubits, isProved := range map[int]bool{30: true, 90: false} {
		head := fmt.Sprintf("qubit[%d] q; for int i in [1:%d] ", qubits, qubits-1)
		a, b := parsed("a", head+"{ cx q[i-1], q[i]; }"), parsed("b", head+"{ h q[i]; cz q[i-1], q[i]; h q[i]; }")
		if got := must(Circuits(t.Context(), a, b, asking(sim.Chain, true))); !got.Equal || got.Proved != isProved {
			t.Errorf("%d qubits: %+v", qubits, got)
		}
	}
	cramped := asking(sim.Dense, true)
	cramped.Memory = 1 << 20
	const head = "qubit[12] q; "
	got := must(Circuits(t.Context(), parsed("a", head), parsed("b", head+"cp(0.01) q[3], q[8];"), cramped))
	if got.Equal || got.Measure != OfInput || got.Difference != InPhase {
		t.Errorf("a sampled phase: %+v", got)
	}
}

func TestWhatCannotBeCompared(t *testing.T) {
	plain := parsed("a", "qubit[2] q;")
	for text, want := range map[string]string{
		"h q;\nc = measure q[0];\nh q[0];":                 "b:2: q[0] is measured in mid-circuit",
		"for int i in [0:9] { h q[0]; c = measure q[0]; }": "measured in mid-circuit",
		"h q; reset q[1];":                                 "q[1] is reset in mid-circuit",
		"h q; c = measure q[0]; if (c) x q[1];":            "depend on a measurement",
		"while (!c) { h q; c = measure q[0]; }":            "outcomes decide",
		"reset q;":                                         "forgets its input",
	} {
		_, err := Circuits(t.Context(), plain, parsed("b", "qubit[2] q; bit c;"+text), asking(sim.Auto, text == "reset q;"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
	if !must(Circuits(t.Context(), plain, parsed("b", "qubit[2] q; reset q;"), asking(sim.Auto, false))).Equal {
		t.Error("a reset at the start makes a difference")
	}
	ctx, cancel := context.WithCancel(t.Context())
	options := asking(sim.Auto, false)
	options.Progress = func(float64) { cancel() }
	endless := parsed("b", "qubit[2] q; for int i in [1:1000000000000] { h q; }")
	if _, err := Circuits(ctx, plain, endless, options); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestBuiltInCircuitsEqualTheirExports(t *testing.T) {
	for name, kinds := range map[string][]string{
		"bandit_h1": document.KindNames()[:6], "bandit_h2": document.KindNames()[:5], "frozenlake": document.KindNames()[:4],
	} {
		for _, kind := range kinds {
			circuit := must(must(document.Open(name)).Circuit(document.Choice{Name: kind}))
			for _, format := range []qasm.Format{qasm.QASM2, qasm.QASM3} {
				var text bytes.Buffer
				if err := qasm.Export(&text, circuit, format); err != nil {
					t.Fatal(err)
				}
				options := asking(sim.Auto, circuit.Qubits() <= 6)
				got := must(Circuits(t.Context(), Side{name, circuit}, parsed("b", text.String()), options))
				if !got.Equal || !got.Proved || len(got.Warnings) > 0 {
					t.Errorf("%s %s in %s: %+v", name, kind, format, got)
				}
			}
		}
	}
}

func TestHistoriesMayDifferInPhase(t *testing.T) {
	const head = "qubit[2] q; bit c; h q; "
	for _, test := range []struct {
		a, b    string
		isEqual bool
	}{
		{"c = measure q[0]; if (c) p(1) q[1];", "c = measure q[0]; if (c) rz(1) q[1];", true},
		{"c = measure q[0]; if (c) p(1) q[1];", "c = measure q[0]; if (c) rz(-1) q[1];", false},
		{"c = measure q[0]; x q[0]; x q[0]; c = measure q[0];", "c = measure q[0];", true},
		{"c = measure q[0]; h q[0]; c = measure q[0];", "h q[0]; c = measure q[0];", false},
	} {
		got, err := Circuits(t.Context(), parsed("a", head+test.a), parsed("b", head+test.b), asking(sim.Auto, false))
		if got.Equal != test.isEqual {
			t.Errorf("%s: %+v, %v", test.b, got, err)
		}
	}
}

func TestMeasurementsInMidCircuitAreDeferred(t *testing.T) {
	const head = "qubit[3] q; bit[2] c; ry(1) q[0]; h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0]; "
	const measured = head + "c[0] = measure q[0]; c[1] = measure q[1]; "
	a := parsed("a", measured+"if (c[1]) x q[2]; if (c[0]) z q[2]; reset q[0];")
	for b, isEqual := range map[string]bool{
		measured + "reset q[0]; if (c[1]) { h q[2]; z q[2]; h q[2]; } if (c == 1) z q[2]; if (c == 3) z q[2];": true,
		measured + "x q[2]; if (c[1]) { id q[2]; } else { x q[2]; } if (c[0]) z q[2]; reset q[0];":             true,
		measured + "if (c[0]) x q[2]; if (c[1]) z q[2]; reset q[0];":                                           false,
		measured + "if (c[1]) x q[2]; if (c[0]) z q[2]; if (c[1]) reset q[0];":                                 false,
		measured + "if (c[1]) x q[2]; if (c[0]) z q[2];":                                                       false,
		head + "c[1] = measure q[0]; c[0] = measure q[1]; if (c[0]) x q[2]; if (c[1]) z q[2]; reset q[0];":     false,
	} {
		for _, everyInput := range []bool{false, true} {
			got, err := Circuits(t.Context(), a, parsed("b", b), asking(sim.Auto, everyInput))
			if got.Equal != isEqual || errors.Is(err, errNotUnitary) == isEqual {
				t.Errorf("%s: %+v, %v", b, got, err)
			}
		}
	}
}
