package sim

import (
	"errors"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

func TestTheRecordOfMeasurementsKeepsToTheBudget(t *testing.T) {
	const resets = 200_000
	circuit := &circuits.Circuit{
		Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: 1}}},
		Root:      circuits.Repeat(circuits.Info{Name: "resets"}, resets, circuits.Leaf(circuits.Gate{Kind: circuits.Reset})),
	}
	for budget, fits := range map[int64]bool{1 << 20: false, 64 << 20: true} {
		s, err := New(circuit, Options{Memory: budget})
		if err != nil {
			t.Fatal(err)
		}
		err = s.Seek(t.Context(), resets)
		if fits && err != nil || !fits && !errors.Is(err, ErrMemory) {
			t.Errorf("within %d bytes: %v", budget, err)
		}
		if got := int64(len(s.Measurements())); got != s.Position() {
			t.Errorf("%d measurements at position %d", got, s.Position())
		}
	}
}
