package build

import (
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

// asCall marks the block of a gate's call with its arguments, unless it is short or a global variable also decides it.
func asCall(n circuits.Node, r *syntax.Routine, angles []number, qubits []int) circuits.Node {
	const short = 16
	if n.Gates() <= short || r.Effects&syntax.UsesGlobals != 0 {
		return n
	}
	radians := make([]float64, len(angles))
	for i, angle := range angles {
		radians[i] = angle.Float()
	}
	return n.AsCall(radians, qubits)
}
