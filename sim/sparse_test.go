package sim

import (
	"errors"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

// A circuit on a few qubits must do the same when those lie far apart, across
// the words of a wide key.
func TestWideKeysEqualANarrowDenseState(t *testing.T) {
	places := []int{3, 63, 64, 65, 127, 199}
	for seed := range uint64(40) {
		narrow := simtest.Circuit([]int{len(places)}, simtest.Gates(rand.New(rand.NewPCG(seed, 5)), len(places), 40))
		var moved []circuits.Gate
		for gate := range narrow.Root.All() {
			controls := gate.Controls
			gate.Target, gate.Partner, gate.Controls = places[gate.Target], places[gate.Partner], nil
			for _, control := range controls {
				gate.Controls = append(gate.Controls, circuits.Control{Qubit: places[control.Qubit], OnZero: control.OnZero})
			}
			moved = append(moved, gate)
		}
		wide := simtest.Circuit([]int{200}, append(circuits.Leaves(moved), circuits.QFT(circuits.Span{First: 63, Size: 3}))...)
		narrow.Root = circuits.Sequence(circuits.Info{}, narrow.Root, circuits.QFT(circuits.Span{First: 1, Size: 3}))

		got, want := at(t, wide, Options{Engine: Sparse}, wide.Gates()).State(), at(t, narrow, Options{}, narrow.Gates()).State()
		if got.Engine() != Sparse || want.Engine() != Dense || got.NonZero() != want.NonZero() {
			t.Fatalf("seed %d: %d %s amplitudes, and %d %s", seed, got.NonZero(), got.Engine(), want.NonZero(), want.Engine())
		}
		values, _ := got.Likeliest(circuits.Span{Size: 200}, 64)
		for i, a := range got.Top(64) {
			var index uint64
			for bit, place := range places {
				index |= a.Basis.Bit(place) << bit
			}
			if !(cmplx.Abs(a.Value-want.Amplitude(Bits{index})) <= tolerance) || values[i].Value.Compare(a.Basis) != 0 {
				t.Fatalf("seed %d: amplitude %b is %v", seed, index, a.Value)
			}
		}
		requireClose(t, "P(1)", got.Ones()[199:], want.Ones()[5:])
	}
}

func TestASparseStateStopsAtItsBudgetAndCanGoBack(t *testing.T) {
	c := simtest.Circuit([]int{70}, circuits.Leaves(circuits.Uniform(circuits.Span{First: 30, Size: 40}, 1<<40))...)
	s := at(t, c, Options{Engine: Sparse, Memory: 1100 * 88}, 0)
	if err := s.Seek(t.Context(), c.Gates()); !errors.Is(err, ErrMemory) || s.Position() != 10 || s.State().NonZero() != 1024 {
		t.Fatalf("stopped at %d with %d amplitudes: %v", s.Position(), s.State().NonZero(), err)
	}
	fullCost := s.engine.Cost()
	seek(t, s, 7)
	if s.State().NonZero() != 128 || s.engine.Cost() != fullCost/8 {
		t.Errorf("going back left %d amplitudes, at a cost of %v", s.State().NonZero(), s.engine.Cost())
	}
}
