package debug

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

const version3 = `OPENQASM 3; include "stdgates.inc"; `

func circuitOf(t *testing.T, text string) *circuits.Circuit {
	t.Helper()
	program, err := qasm.Parse(source.File{Name: "pauli.qasm", Text: version3 + text}, qasm.Options{})
	check(t, err)
	return program.Circuit
}

func TestSumsOfPauliProductsEqualClosedForms(t *testing.T) {
	s := atEnd(t, circuitOf(t, "qubit[2] q; qubit X; ry(0.7) q[0]; p(0.3) q[0]; rx(0.4) q[1]; h X; t X; tdg X;"))
	x0, y0, z0 := math.Sin(0.7)*math.Cos(0.3), math.Sin(0.7)*math.Sin(0.3), math.Cos(0.7)
	y1, z1 := -math.Sin(0.4), math.Cos(0.4)
	requireValues(t, s, map[string]float64{
		"E(X(q[0]) * Z(q[1]))": x0 * z1,
		"E(Y(q))":              y0 * y1,
		"E(Z(q[0], q[-1]))":    z0 * z1,
		"E(2 - Y(q[0]) / 4 + -Z(q[1]) * sqrt(2))":          2 - y0/4 - z1*math.Sqrt2,
		"E((X(q[0]) - 3 * Z(q[0])) * (1 + Y(q[1])) * 0.5)": (x0 - 3*z0) * (1 + y1) * 0.5,
		"E((1 - Z(q[0])) / 2) - P(q[0] == 1)":              0,
		"E(X(X)) + E(X)":                                   1.5,
		"E(Y(X)) == 0":                                     1,
	})
	check(t, s.Given("q[0] == 1"))
	requireValues(t, s, map[string]float64{"E(Z(q[0]) * Y(q[1]) + X(q[0]))": -y1})
}

func TestStabilisersOfAWideGHZState(t *testing.T) {
	const ghz = version3 + "qubit[100] q; h q[0]; for int i in [1:99] { cx q[i - 1], q[i]; }"
	const claim = "\n// assert: E(X(q)) == 1 && E(Z(q[0]) * Z(q[99])) == 1 && E(Y(q)) == 1 && E(X(q[70])) == 0\n"
	for _, engine := range []sim.Engine{sim.Sparse, sim.Chain} {
		if _, verdict := verdictOn(t, ghz+claim, engine); !verdict.Passed {
			t.Errorf("%s: %+v", engine, verdict)
		}
		if _, verdict := verdictOn(t, ghz+"z q[70];"+claim, engine); verdict.Passed || verdict.Actual != "-1" {
			t.Errorf("%s, with a wrong sign: %+v", engine, verdict)
		}
	}
}

func TestVariablesPickPauliQubitsAndCoefficients(t *testing.T) {
	const program = version3 + "qubit[3] q; h q; float w = 0.25; for int i in [0:1] { x q[i];\n// assert: "
	for claim, actual := range map[string]string{
		"E(w * X(q[i]) * X(q[i + 1]) + i * X(q)) == w + i": "",
		"E(X(q[i]) * X(q[1])) == 1":                        "has q[1] twice",
	} {
		parsed, err := qasm.Parse(source.File{Name: "loop.qasm", Text: program + claim + "\n}"}, qasm.Options{})
		check(t, err)
		s := open(t, parsed.Circuit, sim.Options{})
		check(t, s.Assert(t.Context(), Assertion{That: claim, Line: 2}))
		check(t, s.Move(t.Context(), Continue, Forward))
		if v := s.assertions[0].Verdict; v.Passed != (actual == "") || !strings.Contains(v.Actual, actual) {
			t.Errorf("%s: %+v", claim, v)
		}
	}
}

func TestAConditionOnPhaseStopsAfterADiagonalGateOrAControl(t *testing.T) {
	for _, gate := range []string{"s q[0];", "cx q[0], q[1];", "ctrl @ gphase(2) q[0];"} {
		s := open(t, circuitOf(t, "qubit[2] q; h q[0]; z q[1]; "+gate+" z q[1]; z q[1];"), sim.Options{})
		check(t, s.Goto(t.Context(), 1))
		_, err := s.Break(t.Context(), Breakpoint{Trigger: OnCondition, Text: "E(X(q[0])) < 0.5"})
		check(t, err)
		check(t, s.Move(t.Context(), Continue, Forward))
		if s.Stop().Reason != Hit || s.Position() != 3 {
			t.Errorf("%s: stopped at %d, %+v", gate, s.Position(), s.Stop())
		}
	}
}

func TestAPauliClaimIsPortable(t *testing.T) {
	c := simtest.Circuit([]int{2})
	c.Registers[0].Meaning = func(value uint64) float64 { return 1 + 2*float64(value) }
	got, err := atEnd(t, c).Portable("E(2^2 * X(a) - Z(a[0])) < 1")
	if err != nil || got != "E(2 ** 2 * X(a) - Z(a[0])) < 1" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestACancelledAssertionHasNoVerdict(t *testing.T) {
	s := atEnd(t, circuitOf(t, "qubit q; h q;"))
	check(t, s.Assert(t.Context(), Assertion{That: "E(X(q)) == 1", Line: 1}))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.judge(ctx, s.assertions[0], s.world()); !errors.Is(err, context.Canceled) || s.assertions[0].Checked {
		t.Errorf("got %v, %+v", err, s.assertions[0].Verdict)
	}
	if _, err := s.EvalWithin(ctx, "E(X(q))"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBadPauliMeansAreRefused(t *testing.T) {
	s := atEnd(t, simtest.Circuit([]int{2, 1, 0}))
	for text, cause := range map[string]string{
		"E(X(a[0]) * Z(a[0]))":       "has a[0] twice",
		"E((X(b) + Y(a[1])) * Z(a))": "has a[1] twice",
		"E(X(b, b))":                 "twice",
		"X(b)":                       "only as a mean, such as E(X(b))",
		"P(Z(b) == 1)":               "only as a mean",
		"E(X(b) * a)":                "both Pauli operators and the value of a",
		"E(X(b) ** 2)":               "can only be added",
		"E(1 / X(b))":                "can only be added",
		"E(abs(X(b)))":               "can only be added",
		"E(X(b) / 0)":                "no value",
		"E(X())":                     "one or more qubits",
		"E(X(c))":                    "no qubit for X",
		"E(X(0))":                    "no register 0",
		"E(X(a[2]))":                 "a has 2 qubits",
	} {
		if _, err := s.Eval(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", text, err, cause)
		}
	}
	var factors []string
	for qubit := range 40 {
		factors = append(factors, fmt.Sprintf("(1 + Z(a[%d]))", qubit))
	}
	_, err := atEnd(t, simtest.Circuit([]int{40})).Eval("E(" + strings.Join(factors, " * ") + ")")
	if err == nil || !strings.Contains(err.Error(), "more than 1024 products") {
		t.Errorf("2^40 products: %v", err)
	}
}
