package debugger

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// abridgement is the bits that are shown of a register that is too wide. They are in rising order.
type abridgement struct {
	size int
	kept []int
}

// abridge keeps, as far as they fit, the bits that tell some values apart, and then those at the two ends.
func abridge(values []debug.Value, size, width int) abridgement {
	a := abridgement{size: size}
	keep := func(bit int) {
		if i, isKept := slices.BinarySearch(a.kept, bit); !isKept {
			longer := abridgement{size, slices.Insert(slices.Clone(a.kept), i, bit)}
			if canvas.Width(longer.format(nil)) <= width {
				a = longer
			}
		}
	}
	// In sorted values, the highest bit in which each differs from the next is enough to tell all apart.
	likeliest := values[:min(len(values), max(width, 0))]
	sorted := slices.SortedFunc(slices.Values(likeliest), func(a, b debug.Value) int { return a.Value.Compare(b.Value) })
	for i := 1; i < len(sorted); i++ {
		bit := size - 1
		for bit > 0 && sorted[i-1].Value.Bit(bit) == sorted[i].Value.Bit(bit) {
			bit--
		}
		keep(bit)
	}
	for i := range min(width, size) {
		keep(size - 1 - i)
		keep(i)
	}
	return a
}

// format writes the bits that are kept, the highest first, and an ellipsis for each run of the others.
func (a abridgement) format(value sim.Bits) string {
	var text strings.Builder
	gap, above := canvas.Narrow("…"), a.size
	for _, bit := range slices.Backward(a.kept) {
		if bit < above-1 {
			text.WriteString(gap)
		}
		text.WriteByte('0' + byte(value.Bit(bit)))
		above = bit
	}
	if above > 0 {
		text.WriteString(gap)
	}
	return text.String()
}
