package build

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// mostMultiplied bounds the gates of a block whose matrix is worked out.
const mostMultiplied = 10_000

// fractionalPower takes the principal power of a swap, or of any block that
// comes to one gate on one target under the same controls.
func fractionalPower(m modifier, n circuits.Node, line int) circuits.Node {
	if n.IsGate() && n.Gate().Kind == circuits.Swap {
		swap := n.Gate()
		cross := circuits.Leaf(circuits.Gate{Kind: circuits.X, Target: swap.Partner, Controls: []circuits.Control{{Qubit: swap.Target}}})
		root := gateOf(power(swap.Matrix(), m.exponent), swap.Target, append(slices.Clip(swap.Controls), circuits.Control{Qubit: swap.Partner}))
		return circuits.Sequence(circuits.Info{Name: "pow", Label: "Swap^k", About: "does part of a swap", Line: line}, cross, circuits.Leaf(root), cross)
	}
	if n.Gates() > mostMultiplied {
		m.Fail("a fractional power takes a block of at most %d gates", mostMultiplied)
	}
	product, target := circuits.Matrix{{1, 0}, {0, 1}}, -1
	var controls []circuits.Control
	for i, gate := range slices.Collect(n.All()) {
		targets := gate.Targets()
		if i > 0 && !slices.Equal(gate.Controls, controls) || len(targets) > 1 || len(targets) == 1 && target >= 0 && targets[0] != target {
			m.Fail("qtui takes a fractional power only of a swap, or of a gate with one target qubit")
		}
		if controls = gate.Controls; len(targets) == 1 {
			target = targets[0]
		}
		product = times(gate.Matrix(), product)
	}
	root := power(product, m.exponent)
	if target < 0 {
		return circuits.LeafAt(line, circuits.Gate{Kind: circuits.GlobalPhase, Angles: [4]float64{cmplx.Phase(root[0][0])}, Controls: controls})
	}
	return circuits.LeafAt(line, gateOf(root, target, controls))
}

func times(a, b circuits.Matrix) (product circuits.Matrix) {
	for i := range 4 {
		product[i/2][i%2] = a[i/2][0]*b[0][i%2] + a[i/2][1]*b[1][i%2]
	}
	return product
}

// power raises a unitary's eigenvalues, whose phases it takes in (−π, π].
func power(m circuits.Matrix, exponent float64) (raised circuits.Matrix) {
	raise := func(eigenvalue complex128) complex128 {
		phase := cmplx.Phase(eigenvalue)
		if phase < -math.Pi+1e-12 {
			phase = math.Pi
		}
		return cmplx.Rect(1, phase*exponent)
	}
	mean, half := (m[0][0]+m[1][1])/2, (m[0][0]-m[1][1])/2
	gap := cmplx.Sqrt(half*half + m[0][1]*m[1][0])
	// The power is the line through the two eigenvalues' powers, taken at m.
	high, low, slope := raise(mean+gap), raise(mean-gap), complex128(0)
	if cmplx.Abs(gap) > 1e-14 {
		slope = (high - low) / (2 * gap)
	}
	return circuits.Matrix{{(high+low)/2 + slope*half, slope * m[0][1]}, {slope * m[1][0], (high+low)/2 - slope*half}}
}

// gateOf writes a unitary as a U gate.
func gateOf(m circuits.Matrix, target int, controls []circuits.Control) circuits.Gate {
	cos, sin := cmplx.Abs(m[0][0]), cmplx.Abs(m[1][0])
	gamma := cmplx.Phase(m[0][0])
	phi := cmplx.Phase(m[1][0]) - gamma
	// The larger of the two entries that are left gives λ more exactly.
	lambda := cmplx.Phase(m[1][1]) - gamma - phi
	if sin > cos {
		lambda = cmplx.Phase(-m[0][1]) - gamma
	}
	return circuits.Gate{Kind: circuits.U, Target: target, Controls: controls, Angles: [4]float64{2 * math.Atan2(sin, cos), phi, lambda, gamma}}
}
