package debugger

import (
	"math"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

func TestThePeakNamesItsCutAndClaimsNoMoreThanIsKnown(t *testing.T) {
	circuit := &circuits.Circuit{Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: 3}}}}
	forward, backward, unknown := []int{0, 1, 2}, []int{2, 1, 0}, math.NaN()
	for _, c := range []struct {
		qubits    []int
		entropies []float64
		want      []string
	}{
		{forward, []float64{0, 1, 0}, []string{"peak 1.00 bits after q[1]"}},
		{backward, []float64{0, 1, 0}, []string{"peak 1.00 bits before q[1]"}},
		{forward, []float64{0, 1e-15, 0}, []string{"none across any cut"}},
		{forward, []float64{unknown, 2, 0}, []string{"peak at least 2.00 bits after q[1]", "? too wide to work out"}},
		{forward, []float64{0, unknown, 0}, []string{"? too wide to work out"}},
	} {
		snapshot := &debug.Snapshot{Circuit: circuit}
		for i, qubit := range c.qubits {
			snapshot.Cuts = append(snapshot.Cuts, sim.Cut{After: circuits.Span{First: qubit, Size: 1}, Entropy: c.entropies[i]})
		}
		var got []string
		for _, line := range peakLines(view{Snapshot: snapshot}, 80) {
			got = append(got, textOf(line))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("entropies %v along qubits %v: %q, want %q", c.entropies, c.qubits, got, c.want)
		}
	}
}

func textOf(line canvas.Line) (text string) {
	for _, part := range line {
		text += part.Text
	}
	return text
}
