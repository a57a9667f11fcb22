package sim

import (
	"fmt"
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Plane is a state's projection on the plane that an amplification turns. That is spanned by b and g,
// the unit vectors along the unmarked and the marked part of ψ = A|0⟩ = cos α·b + sin α·g.
type Plane struct {
	Alpha float64
	// Points has the amplitudes of b and of g for each value that was asked for. A side that ψ lacks has 0.
	Points [][2]complex128
}

// Plane projects the state on an amplification's plane, where a span holds each of some values, given in rising order.
// All other qubits that A does not change are as in rest, which has 0 in those that it does. It simulates ψ once.
func (s State) Plane(q *circuits.Amplification, span circuits.Span, values []uint64, rest Bits) (Plane, error) {
	psi, err := (&walk{Simulator: s.simulator, ctx: s.inquiry.ctx}).psi(q)
	if err != nil {
		return Plane{}, err
	}
	if psi == nil {
		return Plane{}, fmt.Errorf("the plane needs a second state, which is %w", ErrMemory)
	}
	whole := make(engine.Bits, engine.WordsFor(s.stored().Qubits()))
	copy(whole, rest)
	points, err := s.stored().Overlaps(s.allowance(), engine.Slices{Q: q, Prepared: psi, Span: span, Values: values, Rest: whole})
	if err != nil {
		return Plane{}, err
	}
	lengths, err := s.sideLengths(q, psi, whole.Field(q.Reads))
	for i := range points {
		for side, length := range lengths {
			if length > 1e-100 {
				points[i][side] = engine.Times(points[i][side], 1/length)
			}
		}
	}
	return Plane{Alpha: math.Atan2(lengths[engine.Marked], lengths[engine.Unmarked]), Points: points}, err
}

// sideLengths returns the length of each side of ψ, where A reads a value.
func (s State) sideLengths(q *circuits.Amplification, psi engine.Engine, read uint64) (lengths [2]float64, err error) {
	qubits := append(q.Marked.Qubits(), circuits.Span{First: q.Width, Size: q.Reads.Size}.Qubits()...)
	err = psi.Joint(s.allowance(), qubits, func(value uint64, p float64) {
		switch {
		case value>>q.Marked.Size != read:
		case q.Marked.Marks(value & (1<<q.Marked.Size - 1)):
			lengths[engine.Marked] += p
		default:
			lengths[engine.Unmarked] += p
		}
	})
	return [2]float64{math.Sqrt(lengths[0]), math.Sqrt(lengths[1])}, err
}
