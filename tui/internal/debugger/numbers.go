package debugger

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// probabilityText writes a number from 0 to 1 with three decimals. One that
// would look like 0 and is not negligible gets an exponent instead.
func probabilityText(p float64) string {
	return fractionText(p, 3, sim.Negligible)
}

// fractionText is probabilityText with other decimals and another floor. A listed amplitude has none, however flat the state.
func fractionText(p float64, decimals int, floor float64) string {
	text := strconv.FormatFloat(p*(1+1e-14), 'f', decimals, 64) // so that a tie rounds alike whatever its last bit
	if p <= floor || strings.Trim(text, "0.") != "" {
		return text
	}
	text = strings.Replace(strconv.FormatFloat(p, 'e', max(decimals-4, 0), 64), "e-0", "e-", 1)
	return strings.Repeat(" ", max(decimals+2-len(text), 0)) + text
}

// valueLabel names a register's value briefly. A register of plain qubits is
// shown as bits, with its first qubit on the right.
func valueLabel(register circuits.Register, value sim.Bits) string {
	switch {
	case register.Labels == nil && register.Meaning != nil:
		return strconv.FormatFloat(register.Meaning(value[0])+0, 'g', 6, 64)
	case register.IsPlain():
		return value.Format(register.Size)
	}
	return value.Label(register)
}

// unwrittenMark stands for the initial 0 of a register that has not been written.
const unwrittenMark = "·"

// unwrittenLegend explains that mark, and keeps ASCII from taking it for a dash between words.
func unwrittenLegend() string { return canvas.Narrow(unwrittenMark) + " unwritten" }

// contentLabel is valueLabel for a value that may be no more than the initial 0.
func contentLabel(register circuits.Register, value sim.Bits, content debug.Content) string {
	switch {
	case content == debug.Unwritten:
		return unwrittenMark
	case content == debug.Either && (register.Labels != nil || register.Meaning != nil):
		return unwrittenMark + "/" + valueLabel(register, value)
	}
	return valueLabel(register, value)
}

// countText writes a count from a billion on to two digits. A bound is rounded up, so that it stays one.
func countText(count sim.Count) string {
	if count.N < 1e9 || count.N == math.MaxInt {
		return count.String()
	}
	n, lead := float64(count.N), "about"
	if count.Rough {
		unit := math.Pow10(len(strconv.Itoa(count.N)) - 2)
		n, lead = math.Ceil(n/unit)*unit, "at most"
	}
	return strings.NewReplacer("e+0", "e", "e+", "e").Replace(fmt.Sprintf("%s %.1e", lead, n))
}
