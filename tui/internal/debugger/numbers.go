package debugger

import (
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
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
	case register.Labels == nil && register.Role == circuits.NoRole:
		return value.Format(register.Size)
	}
	return value.Label(register)
}
