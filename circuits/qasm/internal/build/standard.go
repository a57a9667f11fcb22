package build

import (
	"math"

	"github.com/Qtui/qtui/circuits"
)

// primitive is a standard gate that is one gate of ours. Each has its documented
// matrix, which is not always what running its include file's text would give.
type primitive struct {
	angles, qubits int
	build          func(version int, angles [4]float64) circuits.Gate
}

func plain(kind circuits.Kind, angles, qubits int) primitive {
	return primitive{angles, qubits, func(_ int, a [4]float64) circuits.Gate { return circuits.Gate{Kind: kind, Angles: a} }}
}

func adjoint(kind circuits.Kind) primitive {
	return primitive{0, 1, func(int, [4]float64) circuits.Gate { return circuits.Gate{Kind: kind, Adjoint: true} }}
}

// euler returns U with the global phase that makes it Rz(φ)·Ry(θ)·Rz(λ), or with none.
func euler(theta, phi, lambda float64, special bool) circuits.Gate {
	gate := circuits.Gate{Kind: circuits.U, Angles: [4]float64{theta, phi, lambda}}
	if special {
		gate.Angles[3] = -(phi + lambda) / 2
	}
	return gate
}

// The qubits before a gate's targets are its controls.
var primitives = map[string]primitive{
	// The two specifications give the built-in U different global phases.
	"U": {3, 1, func(version int, a [4]float64) circuits.Gate {
		gate := euler(a[0], a[1], a[2], version == 2)
		if version == 3 {
			gate.Angles[3] = a[0] / 2
		}
		return gate
	}},
	"u3": {3, 1, func(version int, a [4]float64) circuits.Gate { return euler(a[0], a[1], a[2], version == 3) }},
	"u2": {2, 1, func(version int, a [4]float64) circuits.Gate { return euler(math.Pi/2, a[0], a[1], version == 3) }},
	"u":  plain(circuits.U, 3, 1), "cu3": plain(circuits.U, 3, 2), "cu": plain(circuits.U, 4, 2),

	"gphase": plain(circuits.GlobalPhase, 1, 0), "id": plain(circuits.I, 0, 1), "u0": plain(circuits.I, 1, 1),
	"h": plain(circuits.H, 0, 1), "ch": plain(circuits.H, 0, 2),
	"x": plain(circuits.X, 0, 1), "cx": plain(circuits.X, 0, 2), "CX": plain(circuits.X, 0, 2),
	"ccx": plain(circuits.X, 0, 3), "c3x": plain(circuits.X, 0, 4), "c4x": plain(circuits.X, 0, 5),
	"y": plain(circuits.Y, 0, 1), "cy": plain(circuits.Y, 0, 2), "z": plain(circuits.Z, 0, 1), "cz": plain(circuits.Z, 0, 2),
	"s": plain(circuits.S, 0, 1), "sdg": adjoint(circuits.S), "t": plain(circuits.T, 0, 1), "tdg": adjoint(circuits.T),
	"sx": plain(circuits.SX, 0, 1), "sxdg": adjoint(circuits.SX), "csx": plain(circuits.SX, 0, 2), "c3sqrtx": plain(circuits.SX, 0, 4),
	"rx": plain(circuits.Rx, 1, 1), "ry": plain(circuits.Ry, 1, 1), "rz": plain(circuits.Rz, 1, 1),
	"crx": plain(circuits.Rx, 1, 2), "cry": plain(circuits.Ry, 1, 2), "crz": plain(circuits.Rz, 1, 2),
	"p": plain(circuits.P, 1, 1), "phase": plain(circuits.P, 1, 1), "u1": plain(circuits.P, 1, 1),
	"cp": plain(circuits.P, 1, 2), "cphase": plain(circuits.P, 1, 2), "cu1": plain(circuits.P, 1, 2),
	"swap": plain(circuits.Swap, 0, 2), "cswap": plain(circuits.Swap, 0, 3),

	// Amazon Braket's names for some of the same.
	"cnot": plain(circuits.X, 0, 2), "ccnot": plain(circuits.X, 0, 3), "i": plain(circuits.I, 0, 1),
	"v": plain(circuits.SX, 0, 1), "vi": adjoint(circuits.SX), "si": adjoint(circuits.S), "ti": adjoint(circuits.T),
	"phaseshift": plain(circuits.P, 1, 1), "cphaseshift": plain(circuits.P, 1, 2),
}

func (p primitive) gate(version int, radians []float64, qubits []int) circuits.Gate {
	var angles [4]float64
	copy(angles[:], radians)
	gate := p.build(version, angles)
	controls := p.qubits - len(gate.Targets())
	for _, qubit := range qubits[:controls] {
		gate.Controls = append(gate.Controls, circuits.Control{Qubit: qubit})
	}
	if p.qubits > 0 {
		gate.Target, gate.Partner = qubits[controls], qubits[p.qubits-1]
	}
	return gate
}

// compositeGates defines the standard gates that take several of ours. The last
// two flip their target as a Toffoli does, but with relative phases.
const compositeGates = `
gate rzz(theta) a, b { cx a, b; rz(theta) b; cx a, b; }
gate rxx(theta) a, b { cx a, b; rx(theta) a; cx a, b; }
gate rccx a, b, target { ctrl @ negctrl @ z a, b, target; ctrl(2) @ y a, b, target; }
gate rc3x a, b, c, target { ctrl(2) @ negctrl @ rz(-pi) a, b, c, target; ctrl(3) @ ry(-pi) a, b, c, target; }
`
