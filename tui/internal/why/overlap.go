package why

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// overlap is |f⟩⟨b| traced down to a few qubits, where f is the state at some position, and b the wanted final state run
// backward to it. With a unitary U on those qubits put in at that position, the final fidelity is |Tr(U·overlap)|².
type overlap struct {
	qubits []int
	// entries has the matrix row by row. Bit i of an index is qubits[i].
	entries []complex128
}

func (o overlap) size() int { return 1 << len(o.qubits) }

func (o overlap) has(qubit int) bool { return slices.Contains(o.qubits, qubit) }

func (o overlap) hasAll(qubits []int) bool {
	return !slices.ContainsFunc(qubits, func(qubit int) bool { return !o.has(qubit) })
}

func (o overlap) bit(qubit int) int { return 1 << slices.Index(o.qubits, qubit) }

// keeping traces out all but some of the qubits.
func (o overlap) keeping(qubits []int) overlap {
	kept := overlap{qubits, make([]complex128, 1<<(2*len(qubits)))}
	narrow, others := make([]int, o.size()), o.size()-1
	for i, qubit := range qubits {
		others &^= o.bit(qubit)
		for index := range narrow {
			if index&o.bit(qubit) != 0 {
				narrow[index] |= 1 << i
			}
		}
	}
	for i, entry := range o.entries {
		if row, column := i/o.size(), i%o.size(); row&others == column&others {
			kept.entries[narrow[row]*kept.size()+narrow[column]] += entry
		}
	}
	return kept
}

// mix applies a gate's matrix along one index: rowStep is the distance between its values, and lineStep that along the other.
func (o overlap) mix(gate circuits.Gate, m circuits.Matrix, rowStep, lineStep int) {
	mask, want, flip := 0, 0, 0
	for _, control := range gate.Controls {
		mask |= o.bit(control.Qubit)
		if !control.OnZero {
			want |= o.bit(control.Qubit)
		}
	}
	for _, target := range gate.Targets() {
		flip |= o.bit(target)
	}
	mask |= flip
	if gate.Kind == circuits.Swap {
		want |= o.bit(gate.Target)
	}
	for row := range o.size() {
		for line := 0; line < o.size() && row&mask == want; line++ {
			low, high := &o.entries[row*rowStep+line*lineStep], &o.entries[(row^flip)*rowStep+line*lineStep]
			if flip == 0 {
				*low *= m[0][0]
			} else {
				*low, *high = m[0][0]**low+m[0][1]**high, m[1][0]**low+m[1][1]**high
			}
		}
	}
}

// after returns the overlap with some gates applied to f.
func (o overlap) after(gates ...circuits.Gate) overlap {
	o.entries = slices.Clone(o.entries)
	for _, gate := range gates {
		o.mix(gate, gate.Matrix(), o.size(), 1)
	}
	return o
}

// moveBoth applies a gate to both f and b.
func (o overlap) moveBoth(gate circuits.Gate) {
	m := gate.Matrix()
	o.mix(gate, m, o.size(), 1)
	conjugate := circuits.Matrix{{cmplx.Conj(m[0][0]), cmplx.Conj(m[0][1])}, {cmplx.Conj(m[1][0]), cmplx.Conj(m[1][1])}}
	o.mix(gate, conjugate, 1, o.size())
}

func (o overlap) trace() (sum complex128) {
	for i := range o.size() {
		sum += o.entries[i*o.size()+i]
	}
	return sum
}

func (o overlap) fidelity() float64 { return squared(o.trace()) }

func squared(a complex128) float64 { return real(a)*real(a) + imag(a)*imag(a) }

// ceiling bounds the fidelity that any unitary on the qubits could reach.
func (o overlap) ceiling() (sum float64) {
	for _, entry := range o.entries {
		sum += squared(entry)
	}
	return sum * float64(o.size())
}

// harmonics is Tr(U·overlap) as a function of one of U's angles θ: the coefficients of e^(ikθ/2), for k from −2 to 2.
type harmonics [5]complex128

// sweep returns the harmonics of one angle of one of some gates.
func (o overlap) sweep(gates []circuits.Gate, turning, angle int) (h harmonics) {
	gates = slices.Clone(gates)
	for sample := range len(h) {
		theta := 4 * math.Pi * float64(sample) / float64(len(h))
		gates[turning].Angles[angle] = theta
		trace := o.after(gates...).trace() / complex(float64(len(h)), 0)
		for i := range h {
			h[i] += trace * cmplx.Rect(1, -float64(i-2)*theta/2)
		}
	}
	return h
}

// at returns the trace at an angle, and its first two derivatives.
func (h harmonics) at(theta float64) (value, slope, bend complex128) {
	step := cmplx.Rect(1, theta/2)
	wave := cmplx.Conj(step * step)
	for i, coefficient := range h {
		term, pace := coefficient*wave, complex(0, float64(i-2)/2)
		value, slope, bend = value+term, slope+pace*term, bend+pace*pace*term
		wave *= step
	}
	return value, slope, bend
}

func (h harmonics) fidelity(theta float64) float64 {
	value, _, _ := h.at(theta)
	return squared(value)
}

func (h harmonics) ceiling() (sum float64) {
	for _, coefficient := range h {
		sum += cmplx.Abs(coefficient)
	}
	return sum * sum
}

// peak returns the best angle: the best of a grid, improved by Newton's method.
func (h harmonics) peak() (theta float64) {
	const grid, steps = 24, 8
	best := 0.0
	for i := range grid {
		candidate := 4 * math.Pi * (float64(i)/grid - 0.5)
		if fidelity := h.fidelity(candidate); fidelity > best {
			theta, best = candidate, fidelity
		}
	}
	for range steps {
		value, slope, bend := h.at(theta)
		rise, curve := real(slope*cmplx.Conj(value)), real(bend*cmplx.Conj(value))+squared(slope)
		if curve < -1e-15 {
			theta -= max(min(rise/curve, 0.3), -0.3)
		}
	}
	return theta
}

// shortest writes the best angle, or one that is whole turns from it and does as well, if that is round and clearly shorter.
func (h harmonics) shortest(theta float64) (text string) {
	best := h.fidelity(theta)
	for _, turns := range []float64{0, 1, -1, 2} {
		other := math.Remainder(theta, 2*math.Pi) + 2*math.Pi*turns
		if math.Abs(other+math.Pi) < 1e-9 {
			other = math.Pi - 2*math.Pi*turns
		}
		spelling := spelled(other, 1e-9)
		isPlainer := text == "" || isRound(spelling) && len(spelling)+1 < len(text)
		if isPlainer && h.fidelity(other) >= best-1e-12 {
			text = spelling
		}
	}
	if text == "" {
		return spelled(theta, 1e-9)
	}
	return text
}

// bestRotation returns the Euler angles of the unitary on one qubit that gives the highest fidelity, which is its polar factor.
func (o overlap) bestRotation() (angles [3]float64) {
	e := o.entries
	root := cmplx.Rect(1, -cmplx.Phase(e[0]*e[3]-e[1]*e[2])/2)
	// For U = [a −b̄; b ā], the real part of Tr(U·overlap) is greatest along these.
	a, b := cmplx.Conj(e[0]*root)+e[3]*root, cmplx.Conj(e[1]*root)-e[2]*root
	phi, lambda := cmplx.Phase(b)-cmplx.Phase(a), -cmplx.Phase(b)-cmplx.Phase(a)
	return [3]float64{2 * math.Atan2(cmplx.Abs(b), cmplx.Abs(a)), math.Remainder(phi, 2*math.Pi), math.Remainder(lambda, 2*math.Pi)}
}
