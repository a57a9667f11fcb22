package build

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
)

const (
	// mostMultiplied bounds the gates of a block whose matrix is worked out.
	mostMultiplied = 10_000
	// mostRepeated is the greatest power of a single gate that is applied turn by turn.
	mostRepeated = 1 << 22
)

// wholePower returns one gate that does what another does some times over.
func wholePower(m modifier, gate circuits.Gate, times float64) circuits.Gate {
	switch gate.Kind {
	case circuits.Rx, circuits.Ry, circuits.Rz, circuits.P, circuits.GlobalPhase:
		gate.Angles[0] *= times
		if math.IsInf(gate.Angles[0], 0) {
			m.Fail("this power is too large to count")
		}
		return gate
	case circuits.Swap:
		if math.Mod(times, 2) == 0 {
			gate.Kind = circuits.I
		}
		return gate
	case circuits.U:
		if times > 1<<40 {
			m.Fail("this power is too large to be exact")
		}
	default:
		times = math.Mod(times, 8) // the eighth power of each of the others does nothing
	}
	return gateOf(power(gate.Matrix(), times), gate.Target, gate.Controls)
}

// fractionalPower takes the principal power of a swap, or of any block that
// comes to one gate on one target under the same controls.
func fractionalPower(m modifier, n circuits.Node, place circuits.Place) circuits.Node {
	if n.IsGate() && n.Gate().Kind == circuits.Swap {
		swap := n.Gate()
		cross := circuits.Leaf(circuits.Gate{Kind: circuits.X, Target: swap.Partner, Controls: []circuits.Control{{Qubit: swap.Target}}})
		root := gateOf(power(swap.Matrix(), m.exponent), swap.Target, append(slices.Clip(swap.Controls), circuits.Control{Qubit: swap.Partner}))
		info := circuits.Info{Name: "pow", Label: "Swap^k", About: "does part of a swap"}.At(place)
		return circuits.Sequence(info, cross, circuits.Leaf(root), cross)
	}
	if n.Gates() > mostMultiplied {
		m.Fail("a fractional power takes a block of at most %d gates", mostMultiplied)
	}
	gates := slices.Collect(n.All())
	controls := sharedControls(gates)
	product, target := circuits.Matrix{{1, 0}, {0, 1}}, -1
	for _, gate := range gates {
		own := slices.DeleteFunc(slices.Clone(gate.Controls), func(c circuits.Control) bool { return slices.Contains(controls, c) })
		qubits, matrix := circuits.Gate{Kind: gate.Kind, Target: gate.Target, Controls: own}.Qubits(), gate.Matrix()
		if len(qubits) > 1 || len(qubits) == 1 && target >= 0 && qubits[0] != target {
			m.Fail("qtui takes a fractional power only of a swap, or of a gate with one target qubit")
		}
		if len(qubits) == 1 {
			target = qubits[0]
		}
		if len(own) == 1 && own[0].OnZero { // a global phase under one control is a phase of that qubit
			matrix[1][1] = 1
		} else if len(own) == 1 {
			matrix[0][0] = 1
		}
		product = times(matrix, product)
	}
	root := power(product, m.exponent)
	if target < 0 {
		return place.Leaf(circuits.Gate{Kind: circuits.GlobalPhase, Angles: [4]float64{cmplx.Phase(root[0][0])}, Controls: controls})
	}
	return place.Leaf(gateOf(root, target, controls))
}

func sharedControls(gates []circuits.Gate) (shared []circuits.Control) {
	for i, gate := range gates {
		if i == 0 {
			shared = slices.Clone(gate.Controls)
		}
		shared = slices.DeleteFunc(shared, func(c circuits.Control) bool { return !slices.Contains(gate.Controls, c) })
	}
	return shared
}

// withAssertionsOf gives a block's root the block's assertions: before it those that precede every gate, and after it the others.
func withAssertionsOf(n circuits.Node, effects syntax.Effects, root circuits.Node) circuits.Node {
	if effects&syntax.Asserts == 0 {
		return root
	}
	var before, after []circuits.Node
	collect := func(path []circuits.Frame) bool {
		if frame := path[len(path)-1]; frame.Info().Kind == circuits.AssertionBlock && frame.Start == 0 {
			before = append(before, frame.Plain())
		} else if frame.Info().Kind == circuits.AssertionBlock {
			after = append(after, frame.Plain())
		}
		return false
	}
	// A search fails only with its context.
	_, _, _ = (&circuits.Circuit{Root: n}).Find(context.Background(), circuits.Search{To: n.Gates(), Match: collect})
	info := circuits.Info{Name: "pow", Label: n.Label() + "^k", About: "does a part of it"}.At(root.Place())
	return circuits.Sequence(info, slices.Concat(before, []circuits.Node{root}, after)...)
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
	theta := 2 * math.Atan2(sin, cos)
	return circuits.Gate{Kind: circuits.U, Target: target, Controls: controls, Angles: [4]float64{theta, phi, lambda, gamma}}
}
