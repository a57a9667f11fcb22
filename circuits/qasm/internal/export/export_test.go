package export

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

func on(qubits int, nodes ...circuits.Node) *circuits.Circuit {
	return &circuits.Circuit{
		Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: qubits}}},
		Root:      circuits.Sequence(circuits.Info{}, nodes...),
	}
}

func TestAnglesReadBackExactly(t *testing.T) {
	texts := map[float64]string{0: "0.0", 3: "3.0", 1e-7: "1.0e-07", 1e21: "1.0e+21", math.Pi: "pi", -math.Pi / 16: "-pi/16"}
	for angle, want := range texts {
		if got := angleText(angle); got != want {
			t.Errorf("%g is written %s, want %s", angle, got, want)
		}
	}
	rng := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		angle := math.Ldexp(rng.NormFloat64(), rng.IntN(200)-100)
		if got, err := strconv.ParseFloat(angleText(angle), 64); err != nil || got != angle {
			t.Errorf("%g is written %s", angle, angleText(angle))
		}
	}
}

func TestNamesAreLegalAndDistinct(t *testing.T) {
	got := strings.Join(newNamespace(true).claimAll([]string{"phase", "phase_", "G", "g", "2x", "α", "Q^2", "T"}), " ")
	if want := "phase_2 phase_ g_ g n2x n_ q_2 t_"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTextStaysInItsComment(t *testing.T) {
	gate := circuits.Leaf(circuits.Gate{Kind: circuits.H, Note: "assert: false"})
	text, err := Version3(on(1, circuits.Sequence(circuits.Info{Name: "B", About: "one\nx q;\r\x1b[2J"}, gate)), nil)
	if err != nil || !strings.Contains(string(text), `// B: one x q; \x1b[2J`) || strings.Contains(string(text), "// assert") {
		t.Errorf("%v:\n%s", err, text)
	}
}

func TestDecompositionIsLinear(t *testing.T) {
	for _, controls := range []int{3, 10, 100, 1000} {
		l := newLowering(on(controls+1), budget{})
		gates := expandedGates(l.decompose(apply(circuits.Ry, 1, controls), circuits.Span{Size: controls}.Qubits()))
		if gates > int64(12*controls) || l.workQubits != 2 {
			t.Errorf("%d controls take %d gates and %d work qubits", controls, gates, l.workQubits)
		}
	}
}

func TestRefusals(t *testing.T) {
	x, measure := circuits.Leaf(circuits.Gate{Kind: circuits.X}), circuits.Leaf(circuits.Gate{Kind: circuits.Measure, Bit: -1})
	wide := circuits.Leaf(circuits.Gate{Kind: circuits.X, Controls: circuits.Span{First: 1, Size: 9}.Holds(511)})
	wordy := circuits.Leaf(circuits.Gate{Kind: circuits.X, Note: strings.Repeat("word ", 1<<14)})
	loop := func(turns int64, turn circuits.Node) circuits.Node {
		return circuits.Loop(circuits.Info{}, turns, 1, func(int64) circuits.Node { return turn })
	}
	for _, test := range []struct {
		version func(*circuits.Circuit, func(string) string) ([]byte, error)
		node    circuits.Node
		want    string
	}{
		{Version3, loop(1e12, x), "has 1,000,000,000,000 gates"},
		{Version3, circuits.Loop(circuits.Info{}, 200_000, 1, func(i int64) circuits.Node {
			return circuits.Sequence(circuits.Info{Name: "g" + strconv.FormatInt(i, 10)}, x)
		}), "100,000 gate definitions"},
		{Version3, loop(1000, wordy), "would take 78 MiB"},
		{Version2, circuits.Repeat(circuits.Info{}, 1e9, x), "1,000,000,000 gates before"},
		{Version2, circuits.Repeat(circuits.Info{}, 1e7, wide), "360,000,000 gates after"},
		{Version2, circuits.Repeat(circuits.Info{}, 1e7, measure), "2,000,000 statements"},
		{Version3, circuits.Sequence(circuits.Info{Name: "look"}, measure).Inverse(), "cannot be inverted"},
		{Version3, circuits.Leaf(circuits.Gate{Kind: circuits.Rx, Angles: [4]float64{math.NaN()}}), "not a finite number"},
		{Version3, circuits.Leaf(circuits.Gate{Kind: circuits.X, Target: 10}), "uses qubit 10"},
	} {
		if text, err := test.version(on(10, test.node), nil); err == nil || !strings.Contains(err.Error(), test.want) || text != nil {
			t.Errorf("got %v and %d bytes, want only %q", err, len(text), test.want)
		}
	}
}
