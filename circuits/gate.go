package circuits

import (
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
	"strings"
)

// Kind is what a gate does where its controls are met.
type Kind uint8

// The kinds of gate. Most act on Target alone.
const (
	I Kind = iota
	H
	X
	Y
	Z
	S
	T
	SX
	Rx
	Ry
	Rz
	P
	// U is e^(iγ) times the general rotation U(θ, φ, λ) whose top left entry is
	// real. Its angles are θ, φ, λ and γ.
	U
	// Swap exchanges Target and Partner.
	Swap
	// Sign multiplies by −1, and GlobalPhase by e^(iθ). They have no target.
	Sign
	GlobalPhase
	// Measure collapses Target and writes the outcome to Bit. Reset collapses
	// Target and returns it to 0. Neither takes controls or has an inverse.
	Measure
	Reset
)

// Control restricts a gate to the basis states in which Qubit is 1, or 0 if
// OnZero is set.
type Control struct {
	Qubit  int
	OnZero bool
}

// Gate is one position of a circuit.
type Gate struct {
	Kind Kind
	// Adjoint turns S, T and SX into their inverses.
	Adjoint  bool
	Target   int
	Partner  int
	Bit      int
	Angles   [4]float64
	Controls []Control
	// Note says in a few words why the gate is there.
	Note string
}

// Matrix is a gate's action on its target: m[row][column].
type Matrix [2][2]complex128

// kindRecord is all there is to know about a kind of gate.
type kindRecord struct {
	name    string
	targets int
	angles  int
	help    string
	matrix  func(a [4]float64) Matrix
}

const rootHalf = math.Sqrt2 / 2

var kinds = [...]kindRecord{
	I:  {"I", 1, 0, "does nothing", fixed(Matrix{{1, 0}, {0, 1}})},
	H:  {"H", 1, 0, "turns 0 and 1 into their sum and difference", fixed(Matrix{{rootHalf, rootHalf}, {rootHalf, -rootHalf}})},
	X:  {"X", 1, 0, "flips the qubit", fixed(Matrix{{0, 1}, {1, 0}})},
	Y:  {"Y", 1, 0, "flips the qubit, with a phase of ±90°", fixed(Matrix{{0, -1i}, {1i, 0}})},
	Z:  {"Z", 1, 0, "flips the sign where the qubit is 1", fixed(Matrix{{1, 0}, {0, -1}})},
	S:  {"S", 1, 0, "turns the phase of 1 by a quarter turn", fixed(Matrix{{1, 0}, {0, 1i}})},
	T:  {"T", 1, 0, "turns the phase of 1 by an eighth of a turn", fixed(Matrix{{1, 0}, {0, complex(rootHalf, rootHalf)}})},
	SX: {"√X", 1, 0, "does half of a flip", fixed(Matrix{{0.5 + 0.5i, 0.5 - 0.5i}, {0.5 - 0.5i, 0.5 + 0.5i}})},
	Rx: {"Rx", 1, 1, "rotates the qubit about the X axis", func(a [4]float64) Matrix {
		cos, sin := halfAngle(a[0])
		return Matrix{{cos, -1i * sin}, {-1i * sin, cos}}
	}},
	Ry: {"Ry", 1, 1, "rotates the qubit about the Y axis", func(a [4]float64) Matrix {
		cos, sin := halfAngle(a[0])
		return Matrix{{cos, -sin}, {sin, cos}}
	}},
	Rz: {"Rz", 1, 1, "turns the phases of 0 and 1 apart", func(a [4]float64) Matrix {
		return Matrix{{turn(-a[0] / 2), 0}, {0, turn(a[0] / 2)}}
	}},
	P: {"P", 1, 1, "turns the phase where the qubit is 1", func(a [4]float64) Matrix {
		return Matrix{{1, 0}, {0, turn(a[0])}}
	}},
	U: {"U", 1, 4, "rotates the qubit by three Euler angles", func(a [4]float64) Matrix {
		cos, sin := halfAngle(a[0])
		phi, lambda, gamma := a[1], a[2], a[3]
		return Matrix{
			{turn(gamma) * cos, -turn(gamma+lambda) * sin},
			{turn(gamma+phi) * sin, turn(gamma+phi+lambda) * cos},
		}
	}},
	Swap: {"Swap", 2, 0, "exchanges the two qubits", fixed(Matrix{{0, 1}, {1, 0}})},
	Sign: {"−1", 0, 0, "flips the sign", fixed(Matrix{{-1, 0}, {0, -1}})},
	GlobalPhase: {"Phase", 0, 1, "turns every amplitude alike", func(a [4]float64) Matrix {
		return Matrix{{turn(a[0]), 0}, {0, turn(a[0])}}
	}},
	Measure: {"Measure", 1, 0, "collapses the qubit and records the outcome", fixed(Matrix{})},
	Reset:   {"Reset", 1, 0, "collapses the qubit and returns it to 0", fixed(Matrix{})},
}

func fixed(m Matrix) func([4]float64) Matrix { return func([4]float64) Matrix { return m } }

func turn(angle float64) complex128 { return cmplx.Rect(1, angle) }

func halfAngle(angle float64) (cos, sin complex128) {
	s, c := math.Sincos(angle / 2)
	return complex(c, 0), complex(s, 0)
}

// Name returns the gate's short name, such as "Ry" or "T†".
func (g Gate) Name() string {
	if g.Adjoint {
		return kinds[g.Kind].name + "†"
	}
	return kinds[g.Kind].name
}

// String returns the gate's name with its angles, such as "Ry(1.266)".
func (g Gate) String() string {
	angles := g.Angles[:kinds[g.Kind].angles]
	if g.Kind == U && g.Angles[3] == 0 {
		angles = angles[:3]
	}
	if len(angles) == 0 {
		return g.Name()
	}
	words := make([]string, len(angles))
	for i, angle := range angles {
		words[i] = angleText(angle)
	}
	return g.Name() + "(" + strings.Join(words, ", ") + ")"
}

// angleText writes a plain fraction of π, such as 3π/4 or π/1024, as such, and any other angle to four digits.
func angleText(angle float64) string {
	const mostTurns, plainest, finest, rounding = 8, 16, 1 << 30, 1e-9
	sign := ""
	if angle < 0 {
		sign = "−"
	}
	halfTurns := math.Abs(angle) / math.Pi
	for below := 1; below < finest && halfTurns <= 2*mostTurns; {
		above := math.Round(halfTurns * float64(below))
		if above > 0 && above < 1024 && math.Abs(halfTurns*float64(below)-above) <= rounding*above {
			return sign + fractionOfPi(int(above), below)
		}
		if below < plainest {
			below++
		} else {
			below *= 2
		}
	}
	return sign + strconv.FormatFloat(math.Abs(angle), 'g', 4, 64)
}

func fractionOfPi(above, below int) string {
	text := "π"
	if above > 1 {
		text = fmt.Sprintf("%dπ", above)
	}
	if below > 1 {
		text += fmt.Sprintf("/%d", below)
	}
	return text
}

// Targets returns the qubits that the gate acts on: none, one or two.
func (g Gate) Targets() []int { return []int{g.Target, g.Partner}[:kinds[g.Kind].targets] }

// Qubits returns the gate's targets, and then the qubits of its controls.
func (g Gate) Qubits() []int {
	qubits := append(make([]int, 0, 2+len(g.Controls)), g.Targets()...)
	for _, control := range g.Controls {
		qubits = append(qubits, control.Qubit)
	}
	return qubits
}

// Unitary reports whether the gate has an inverse, as all but Measure and Reset do.
func (g Gate) Unitary() bool { return g.Kind != Measure && g.Kind != Reset }

// Diagonal reports whether the gate changes phases only.
func (g Gate) Diagonal() bool {
	m := g.Matrix()
	return g.Unitary() && m[0][1] == 0 && m[1][0] == 0
}

// Matrix returns the gate's matrix without its controls. For Swap it is the
// action on 01 and 10, for a gate with no target it is a multiple of the
// identity, and for Measure and Reset it is zero.
func (g Gate) Matrix() Matrix {
	m := kinds[g.Kind].matrix(g.Angles)
	if g.Adjoint {
		return Matrix{{cmplx.Conj(m[0][0]), cmplx.Conj(m[1][0])}, {cmplx.Conj(m[0][1]), cmplx.Conj(m[1][1])}}
	}
	return m
}

// Inverse returns the gate that undoes a unitary gate.
func (g Gate) Inverse() Gate {
	a := g.Angles
	switch g.Kind {
	case S, T, SX:
		g.Adjoint = !g.Adjoint
	case U:
		g.Angles = [4]float64{-a[0], -a[2], -a[1], -a[3]}
	default:
		g.Angles[0] = -a[0]
	}
	return g
}
