package debugger

import (
	"fmt"
	"math"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
)

func TestAColumnThatTellsRowsApartOutlastsNearerOnes(t *testing.T) {
	c := &circuits.Circuit{Root: circuits.Sequence(circuits.Info{})}
	s := &debug.Snapshot{Circuit: c, Path: c.Path(0)}
	for i := range 40 {
		c.Registers = append(c.Registers, circuits.Register{Name: fmt.Sprint("r", i), Span: circuits.Span{First: i, Size: 1}})
		s.Marginals = append(s.Marginals, debug.Marginal{Register: c.Registers[i]})
	}
	var rows []debug.Amplitude
	for _, basis := range []uint64{0, 1 << 2, 0xfffff << 20} {
		rows = append(rows, debug.Amplitude{Amplitude: sim.Amplitude{Basis: sim.Bits{basis}}})
	}
	table := newLabelTable(view{Snapshot: s}, rows, 14, 1)
	var headings []string
	for _, column := range table.columns {
		headings = append(headings, column.heading)
	}
	if got := fmt.Sprint(headings); got != "[r2 r38 r39]" || !table.cut || len(table.alike) != 19 {
		t.Errorf("the columns are %s, with %d alike", got, len(table.alike))
	}
}

func TestHugeCountsAreBriefAndBoundsStayBounds(t *testing.T) {
	for count, want := range map[sim.Count]string{
		{N: 999_999_999}: "999,999,999", {N: 1 << 30}: "about 1.1e9",
		{N: 5_637_231_805_341_826_048, Rough: true}: "at most 5.7e18", {N: math.MaxInt, Rough: true}: "very many",
	} {
		if got := countText(count); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
