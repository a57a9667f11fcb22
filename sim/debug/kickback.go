package debug

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Kickback is a phase register as it is in each of the two eigenvectors of Q's plane. These are (b − i·g)/√2 and
// (b + i·g)/√2, which Q multiplies by e^(2iα) and e^(−2iα). It is read from the state, by projecting on them.
type Kickback struct {
	Register circuits.Register
	Alpha    float64
	// Powers counts the controlled powers that are done, and Turns the turns of Q that are done of the next.
	Powers int
	Turns  int64
	// MidTurn says that a Q is under way, and Focusing that the inverse QFT has begun, or has just ended.
	MidTurn, Focusing bool
	// Dials has the phase of each qubit's 1 against its 0, in each eigenvector. It is NaN where there is none:
	// for a qubit that is not in a superposition, and for the control of a Q under way. It is nil while focusing.
	Dials [2][]float64
	// Wave has the amplitudes of the values from First on, in each eigenvector. It is nil in mid-turn. While
	// focusing it has all values, or is nil for a register of more than 14 qubits.
	First uint64
	Wave  [2][]complex128
}

const (
	waveLength       = 64
	mostFocusedWidth = 14
)

// estimation is where a position lies in phase estimation.
type estimation struct {
	Kickback
	q *circuits.Amplification
}

// estimationAt finds the controlled power or the inverse QFT that a position is in, or that has just ended.
// Phase estimation that is itself being amplified has no eigenvectors to tell apart.
func estimationAt(c *circuits.Circuit, position int64) (estimation, bool) {
	for _, at := range []int64{position, position - 1} {
		path := c.Path(at)
		for depth, frame := range path {
			if isFocus(path, depth) {
				e := ofPower(c, path[depth-1].Children().At(frame.Index-1))
				e.Powers, e.Focusing = e.Register.Size, position > frame.Start
				return e, e.q != nil
			}
			if frame.Amplification() != nil || frame.Inverted() {
				break
			}
			if frame.Info().Kind == circuits.PowerBlock {
				e, turn := ofPower(c, frame.Node), frame.Children().At(0).Gates()
				e.Turns, e.MidTurn = (position-frame.Start)/turn, (position-frame.Start)%turn > 0
				if position == frame.End() {
					e.Powers, e.Turns = e.Powers+1, 0
				}
				return e, e.q != nil
			}
		}
	}
	return estimation{}, false
}

// isFocus reports whether a call stack has, at a depth, the inverse QFT that follows the controlled powers.
func isFocus(path []circuits.Frame, depth int) bool {
	if path[depth].Fourier().Size == 0 || !path[depth].Inverted() || path[depth].Index == 0 {
		return false
	}
	return path[depth-1].Children().At(path[depth].Index-1).Info().Kind == circuits.PowerBlock
}

func ofPower(c *circuits.Circuit, power circuits.Node) estimation {
	qubit := power.Controls()[len(power.Controls())-1].Qubit
	register := c.Registers[slices.IndexFunc(c.Registers, func(r circuits.Register) bool { return r.Contains(qubit) })]
	return estimation{Kickback{Register: register, Powers: qubit - register.First}, power.Children().At(0).Amplification()}
}

// waveRange returns the values that the wave is to have. Until it is focused, they lie around
// the end of the part that the powers so far have made.
func (k *Kickback) waveRange() (first, count uint64) {
	size := uint64(1) << k.Register.Size
	switch {
	case k.MidTurn || k.Focusing && k.Register.Size > mostFocusedWidth:
		return 0, 0
	case k.Focusing || size <= waveLength:
		return 0, size
	}
	return min(max(uint64(1)<<k.Powers, waveLength/2)-waveLength/2, size-waveLength), waveLength
}

// readKickback returns nil outside phase estimation, and where the engine or the budget does not allow the projection.
func readKickback(snapshot *Snapshot, state sim.State) *Kickback {
	e, ok := estimationAt(snapshot.Circuit, snapshot.Position)
	if !ok {
		return nil
	}
	first, count := e.waveRange()
	values := []uint64{0}
	for x := range count {
		values = append(values, first+x)
	}
	for qubit := range e.Register.Size {
		if !e.MidTurn || qubit != e.Powers {
			values = append(values, 1<<qubit)
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	plane, err := state.Plane(e.q, e.Register.Span, values, snapshot.likeliestBeyond(e.q))
	if err != nil {
		return nil
	}
	e.Alpha, e.First = plane.Alpha, first
	for branch, sign := range []complex128{1i, -1i} {
		amplitude := func(x uint64) complex128 {
			if i, isRead := slices.BinarySearch(values, x); isRead {
				return (plane.Points[i][0] + sign*plane.Points[i][1]) / math.Sqrt2
			}
			return 0
		}
		for x := range count {
			e.Wave[branch] = append(e.Wave[branch], amplitude(first+x))
		}
		for qubit := 0; qubit < e.Register.Size && !e.Focusing; qubit++ {
			e.Dials[branch] = append(e.Dials[branch], phaseBetween(amplitude(0), amplitude(1<<qubit)))
		}
	}
	return &e.Kickback
}

// noAmplitude is the size below which an amplitude in the plane is only rounding.
const noAmplitude = 1e-12

func phaseBetween(from, to complex128) float64 {
	if cmplx.Abs(from) < noAmplitude || cmplx.Abs(to) < noAmplitude {
		return math.NaN()
	}
	return cmplx.Phase(to / from)
}

// likeliestBeyond returns the basis state in which each register that A does not change has its likeliest value.
func (s *Snapshot) likeliestBeyond(q *circuits.Amplification) sim.Bits {
	basis := make(sim.Bits, (s.Circuit.Qubits()+63)/64)
	for _, marginal := range s.Marginals {
		if marginal.Register.First < q.Width || len(marginal.Values) == 0 {
			continue
		}
		for i, qubit := range marginal.Register.Qubits() {
			basis[qubit/64] |= marginal.Values[0].Value.Bit(i) << (qubit % 64)
		}
	}
	return basis
}
