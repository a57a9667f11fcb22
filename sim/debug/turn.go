package debug

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Turn is the amplification step Q that the cursor is in, or that the circuit has ended with.
type Turn struct {
	Step circuits.Frame
	// Alpha is the angle of ψ from the unmarked axis of Q's plane, and Angle that of the state, where Q's controls
	// are met. Both are NaN if the plane could not be read. Angle also is while A† has the state out of the plane,
	// and where its two amplitudes there are not real.
	Alpha, Angle float64
}

// mostBytesTwice bounds a state that is simulated a second time only to draw its plane.
const mostBytesTwice = 32 << 20

// readTurn returns nil outside a Q. Of one Q inside another, the inner is taken only once it is stepped into.
func readTurn(snapshot *Snapshot, state sim.State) *Turn {
	isTurn := func(f circuits.Frame) bool { return f.Amplification() != nil }
	path := snapshot.Path
	if len(path) == 1 {
		path = snapshot.Circuit.Path(snapshot.Position - 1)
	}
	depth := slices.IndexFunc(path, isTurn)
	if depth < 0 {
		return nil
	}
	if inner := depth + 1 + slices.IndexFunc(path[depth+1:], isTurn); inner > depth && snapshot.Depth > inner {
		depth = inner
	}
	turn := &Turn{Step: path[depth], Alpha: math.NaN(), Angle: math.NaN()}
	q := turn.Step.Amplification()
	if q.Width == snapshot.Circuit.Qubits() && snapshot.Bytes > mostBytesTwice {
		return turn
	}
	// The state lies in the plane before Q's second part and after its fourth.
	parts, done := turn.Step.Children(), snapshot.Position-turn.Step.Start
	var values []uint64
	if done <= parts.Start(1) || done >= parts.Start(4) {
		values = []uint64{0}
	}
	basis := snapshot.likeliestBeyond(q)
	for _, control := range turn.Step.Controls() {
		if (basis.Bit(control.Qubit) == 0) != control.OnZero {
			basis = basis.Flipped(control.Qubit)
		}
	}
	plane, err := state.Plane(q, circuits.Span{}, values, basis)
	if err != nil {
		return turn
	}
	turn.Alpha = plane.Alpha
	for _, point := range plane.Points {
		length := cmplx.Abs(point[0]) + cmplx.Abs(point[1])
		if length > noAmplitude && math.Abs(imag(point[0]))+math.Abs(imag(point[1])) < 1e-6*length {
			turn.Angle = math.Atan2(real(point[1]), real(point[0]))
		}
	}
	return turn
}
