// Package dialect holds the native gates of Qiskit, Braket, IonQ and Quantinuum that no standard include file has.
//
// Each has exactly the matrix that its vendor documents, global phase included, so it may be controlled.
// Every angle is in radians.
package dialect

import (
	"maps"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// Gate is a native gate.
type Gate struct {
	// Parameters is the most angles that a call may give. It may leave out the last Optional of them.
	Parameters, Optional int
	Qubits               int
	// Build returns the gates of one call, in the order in which they act. The caller has checked both counts.
	// How many there are does not depend on the angles, and the caller may change them.
	Build func(angles []float64, qubits []int) []circuits.Gate
}

// Lookup returns the gate with a name.
func Lookup(name string) (Gate, bool) {
	gate, found := gates[name]
	return gate, found
}

// Names returns the names of all gates, in order.
func Names() []string { return slices.Sorted(maps.Keys(gates)) }

// Includes names the vendors' include files, which need not exist because their gates are built in.
var Includes = []string{"braket_gates.inc", "hqslib1.inc", "hqslib1_dev.inc"}

var gates = map[string]Gate{
	// Qiskit. Braket has the same ecr and iswap.
	"ccz":          controlled(circuits.Gate{Kind: circuits.Z}, 2),
	"cs":           controlled(circuits.Gate{Kind: circuits.S}, 1),
	"csdg":         controlled(circuits.Gate{Kind: circuits.S, Adjoint: true}, 1),
	"c3sx":         controlled(circuits.Gate{Kind: circuits.SX}, 3),
	"dcx":          {Qubits: 2, Build: dcx},
	"ecr":          {Qubits: 2, Build: ecr},
	"global_phase": {Parameters: 1, Build: globalPhase},
	"iswap":        {Qubits: 2, Build: iswap},
	"r":            {Parameters: 2, Qubits: 1, Build: r},
	"rcccx":        {Qubits: 4, Build: rcccx},
	"ryy":          {Parameters: 1, Qubits: 2, Build: ryy},
	"rzx":          {Parameters: 1, Qubits: 2, Build: rzx},
	"xx_minus_yy":  {Parameters: 2, Qubits: 2, Build: xxMinusYY},
	"xx_plus_yy":   {Parameters: 2, Qubits: 2, Build: xxPlusYY},

	// Braket.
	"cphaseshift00": phaseOf(0, 0),
	"cphaseshift01": phaseOf(0, 1),
	"cphaseshift10": phaseOf(1, 0),
	"cv":            controlled(circuits.Gate{Kind: circuits.SX}, 1),
	"prx":           {Parameters: 2, Qubits: 1, Build: r},
	"pswap":         {Parameters: 1, Qubits: 2, Build: pswap},
	"xx":            {Parameters: 1, Qubits: 2, Build: rxx},
	"xy":            {Parameters: 1, Qubits: 2, Build: xy},
	"yy":            {Parameters: 1, Qubits: 2, Build: ryy},
	"zz":            {Parameters: 1, Qubits: 2, Build: rzz},

	// IonQ, as Braket writes them.
	"gpi":  {Parameters: 1, Qubits: 1, Build: gpi},
	"gpi2": {Parameters: 1, Qubits: 1, Build: gpi2},
	"ms":   {Parameters: 3, Optional: 1, Qubits: 2, Build: ms},

	// Quantinuum.
	"RZZ":     {Parameters: 1, Qubits: 2, Build: rzz},
	"Rxxyyzz": {Parameters: 3, Qubits: 2, Build: rxxyyzz},
	"Rz":      {Parameters: 1, Qubits: 1, Build: rz},
	"U1q":     {Parameters: 2, Qubits: 1, Build: r},
	"ZZ":      {Qubits: 2, Build: zzMax},
}

func on(kind circuits.Kind, target int, angles ...float64) circuits.Gate {
	gate := circuits.Gate{Kind: kind, Target: target}
	copy(gate.Angles[:], angles)
	return gate
}

// where restricts a gate to the basis states in which a qubit has a value.
func where(qubit, value int, gate circuits.Gate) circuits.Gate {
	gate.Controls = slices.Concat([]circuits.Control{{Qubit: qubit, OnZero: value == 0}}, gate.Controls)
	return gate
}

func cx(control, target int) circuits.Gate { return where(control, 1, on(circuits.X, target)) }

func swap(q []int) circuits.Gate {
	return circuits.Gate{Kind: circuits.Swap, Target: q[0], Partner: q[1]}
}

// equatorial rotates by theta about the axis cos φ·X + sin φ·Y.
func equatorial(target int, theta, phi float64) circuits.Gate {
	return on(circuits.U, target, theta, phi-math.Pi/2, math.Pi/2-phi)
}

// inParityBasis applies gates while the second qubit holds the parity of the two.
// There X on the first qubit is XX, and Z on the second is ZZ.
func inParityBasis(q []int, inner ...circuits.Gate) []circuits.Gate {
	return slices.Concat([]circuits.Gate{cx(q[0], q[1])}, inner, []circuits.Gate{cx(q[0], q[1])})
}

func controlled(base circuits.Gate, controls int) Gate {
	return Gate{Qubits: controls + 1, Build: func(_ []float64, q []int) []circuits.Gate {
		gate := base
		gate.Target = q[controls]
		for _, qubit := range q[:controls] {
			gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit})
		}
		return []circuits.Gate{gate}
	}}
}

// phaseOf turns the phase of the one basis state in which two qubits have these values.
func phaseOf(first, second int) Gate {
	return Gate{Parameters: 1, Qubits: 2, Build: func(a []float64, q []int) []circuits.Gate {
		gate := on(circuits.P, q[1], a[0])
		if second == 0 {
			gate = on(circuits.U, q[1], 0, 0, -a[0], a[0])
		}
		return []circuits.Gate{where(q[0], first, gate)}
	}}
}

func globalPhase(a []float64, _ []int) []circuits.Gate {
	return []circuits.Gate{on(circuits.GlobalPhase, 0, a[0])}
}

func rz(a []float64, q []int) []circuits.Gate { return []circuits.Gate{on(circuits.Rz, q[0], a[0])} }

func r(a []float64, q []int) []circuits.Gate { return []circuits.Gate{equatorial(q[0], a[0], a[1])} }

func gpi(a []float64, q []int) []circuits.Gate {
	return []circuits.Gate{on(circuits.U, q[0], math.Pi, a[0], math.Pi-a[0])}
}

func gpi2(a []float64, q []int) []circuits.Gate {
	return []circuits.Gate{equatorial(q[0], math.Pi/2, a[0])}
}

func dcx(_ []float64, q []int) []circuits.Gate {
	return []circuits.Gate{cx(q[0], q[1]), cx(q[1], q[0])}
}

func ecr(_ []float64, q []int) []circuits.Gate {
	return append(rzx([]float64{math.Pi / 2}, q), on(circuits.X, q[0]))
}

func iswap(_ []float64, q []int) []circuits.Gate {
	return append(inParityBasis(q, on(circuits.S, q[1])), swap(q))
}

func pswap(a []float64, q []int) []circuits.Gate {
	return append(inParityBasis(q, on(circuits.P, q[1], a[0])), swap(q))
}

// rcccx flips its target under three controls, but with relative phases.
func rcccx(_ []float64, q []int) []circuits.Gate {
	return []circuits.Gate{
		where(q[0], 1, where(q[1], 1, where(q[2], 0, on(circuits.Rz, q[3], -math.Pi)))),
		where(q[0], 1, where(q[1], 1, where(q[2], 1, on(circuits.Ry, q[3], -math.Pi)))),
	}
}

func rxx(a []float64, q []int) []circuits.Gate { return inParityBasis(q, on(circuits.Rx, q[0], a[0])) }

func ryy(a []float64, q []int) []circuits.Gate {
	return inParityBasis(q, rzx([]float64{-a[0]}, []int{q[1], q[0]})...)
}

func rzz(a []float64, q []int) []circuits.Gate { return inParityBasis(q, on(circuits.Rz, q[1], a[0])) }

func zzMax(_ []float64, q []int) []circuits.Gate { return rzz([]float64{math.Pi / 2}, q) }

func rzx(a []float64, q []int) []circuits.Gate {
	return []circuits.Gate{where(q[0], 0, on(circuits.Rx, q[1], a[0])), where(q[0], 1, on(circuits.Rx, q[1], -a[0]))}
}

// rxxyyzz is exp(−i(α·XX + β·YY + γ·ZZ)/2). YY is −XX on even parity, and XX on odd.
func rxxyyzz(a []float64, q []int) []circuits.Gate {
	even := where(q[1], 0, on(circuits.Rx, q[0], a[0]-a[1]))
	odd := where(q[1], 1, on(circuits.Rx, q[0], a[0]+a[1]))
	return inParityBasis(q, even, odd, on(circuits.Rz, q[1], a[2]))
}

func xxMinusYY(a []float64, q []int) []circuits.Gate {
	return inParityBasis(q, where(q[1], 0, equatorial(q[0], a[0], a[1])))
}

func xxPlusYY(a []float64, q []int) []circuits.Gate {
	return inParityBasis(q, where(q[1], 1, equatorial(q[0], a[0], -a[1])))
}

func xy(a []float64, q []int) []circuits.Gate {
	return inParityBasis(q, where(q[1], 1, on(circuits.Rx, q[0], -a[0])))
}

// ms is the Mølmer–Sørensen gate. With no third angle it entangles fully.
func ms(a []float64, q []int) []circuits.Gate {
	theta := math.Pi / 2
	if len(a) > 2 {
		theta = a[2]
	}
	even := where(q[1], 0, equatorial(q[0], theta, a[0]+a[1]))
	odd := where(q[1], 1, equatorial(q[0], theta, a[0]-a[1]))
	return inParityBasis(q, even, odd)
}
