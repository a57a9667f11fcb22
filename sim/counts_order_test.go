package sim

import (
	"maps"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

func TestAWideCircuitsShotsAreThoseOfTheSparseEngine(t *testing.T) {
	var gates []circuits.Node
	for _, qubit := range []int{70, 3, 41, 99, 12, 58} {
		gates = append(gates, circuits.Leaf(circuits.Gate{Kind: circuits.Ry, Target: qubit, Angles: [4]float64{float64(qubit)}}))
	}
	circuit := &circuits.Circuit{
		Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: 100}}},
		Root:      circuits.Sequence(circuits.Info{Name: "spread"}, gates...),
	}
	counts := map[Engine]map[string]int{}
	for _, engine := range []Engine{Auto, Sparse, Chain} {
		s, err := New(circuit, Options{Engine: engine, Seed: 5})
		if err != nil {
			t.Fatal(err)
		}
		counts[engine], err = s.Counts(t.Context(), 500)
		if err != nil || s.Position() != circuit.Gates() {
			t.Fatalf("%s: at %d: %v", engine, s.Position(), err)
		}
	}
	if !maps.Equal(counts[Auto], counts[Sparse]) || maps.Equal(counts[Chain], counts[Sparse]) {
		t.Errorf("auto must agree with sparse, and chain, which draws in another order, must not: %v", counts)
	}
}
