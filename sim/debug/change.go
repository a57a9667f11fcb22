package debug

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Change is what a move did to an amplitude.
type Change int

// The changes. After a long jump, an amplitude that was too small to be listed
// before may count as Unchanged.
const (
	Unchanged Change = iota
	Appeared
	Grew
	Shrank
	SignFlipped
	PhaseTurned
)

func changeBetween(was, now complex128) Change {
	noise := 1e-9 * cmplx.Abs(now)
	switch growth := cmplx.Abs(now) - cmplx.Abs(was); {
	case cmplx.Abs(now-was) <= noise:
		return Unchanged
	case cmplx.Abs(was) <= math.Sqrt(sim.Negligible):
		return Appeared
	case growth > noise:
		return Grew
	case growth < -noise:
		return Shrank
	case cmplx.Abs(now+was) <= noise:
		return SignFlipped
	}
	return PhaseTurned
}

// mostUndone is the longest run of diagonal gates that is undone on paper. It
// covers any oracle.
const mostUndone = 64

// past tells what the state was before the last move. Keeping a copy would
// double the memory, so it undoes a short move on paper, for just the amplitudes
// asked about, and after a longer one it looks in the earlier snapshot.
type past struct {
	before *Snapshot
	state  sim.State
	// undo holds gates that lead back: one of any kind, or several diagonal ones.
	undo []circuits.Gate
}

func (s *Session) newPast(now *Snapshot, state sim.State) past {
	before := s.before
	p := past{before: before, state: state}
	if before == nil || before.Position == now.Position {
		return past{}
	}
	from, to := min(before.Position, now.Position), max(before.Position, now.Position)
	farther := now.Circuit
	if before.Position == to {
		farther = before.Circuit
	}
	for position := from; position < to && to-from <= mostUndone; position++ {
		path := farther.Path(position)
		gate := path[len(path)-1].Gate()
		conditional := slices.ContainsFunc(path, func(f circuits.Frame) bool { return f.Condition() != nil })
		// A gate on the qubits of a condition also changes which amplitudes are in view.
		isGiven := func(q int) bool { return s.given != nil && slices.Contains(s.given.Qubits, q) }
		shifts := !gate.Diagonal() && slices.ContainsFunc(gate.Targets(), isGiven)
		if conditional || shifts || !gate.Unitary() || to-from > 1 && !gate.Diagonal() {
			return past{before: before}
		}
		if now.Position == to {
			gate = gate.Inverse()
		}
		p.undo = append(p.undo, gate)
	}
	return p
}

func (p past) compare(amplitudes []sim.Amplitude) []Amplitude {
	compared := make([]Amplitude, len(amplitudes))
	for i, a := range amplitudes {
		compared[i].Amplitude = a
		if p.undo != nil {
			compared[i].Change = changeBetween(p.undone(a), a.Value)
		} else if p.before != nil {
			compared[i].Change = p.listedChange(a)
		}
	}
	return compared
}

func (p past) undone(a sim.Amplitude) complex128 {
	value := a.Value
	for _, gate := range p.undo {
		m, bit := gate.Matrix(), a.Basis.Bit(gate.Target)
		switch {
		case !a.Basis.Meets(gate.Controls):
		case gate.Diagonal():
			value *= m[bit][bit]
		case gate.Kind != circuits.Swap || bit != a.Basis.Bit(gate.Partner):
			value = m[bit][bit]*value + m[bit][1-bit]*p.state.Amplitude(a.Basis.Flipped(gate.Targets()...))
		}
	}
	return value
}

func (p past) listedChange(a sim.Amplitude) Change {
	listed := p.before.Amplitudes
	if i := slices.IndexFunc(listed, func(old Amplitude) bool { return slices.Equal(old.Basis, a.Basis) }); i >= 0 {
		return changeBetween(listed[i].Value, a.Value)
	}
	switch {
	case len(listed) == p.before.NonZero:
		return Appeared
	case len(listed) > 0 && !p.before.Unproved && a.P() > listed[len(listed)-1].P()*(1+1e-9):
		return Grew
	}
	return Unchanged
}

// rephased returns amplitudes that a move of diagonal gates changed: those
// among the listed, or else the largest that one of the gates acts on.
func (p past) rephased(listed []Amplitude) []Amplitude {
	if p.undo == nil || !p.undo[0].Diagonal() {
		return nil
	}
	unchanged := func(a Amplitude) bool { return a.Change == Unchanged }
	changed := slices.DeleteFunc(slices.Clone(listed), unchanged)
	for _, gate := range p.undo {
		if len(changed) > 0 {
			break
		}
		where := gate.Controls
		if len(gate.Targets()) > 0 && gate.Matrix()[0][0] == 1 {
			where = append(slices.Clip(where), circuits.Control{Qubit: gate.Target})
		}
		changed = slices.DeleteFunc(p.compare(p.state.Top(len(listed), where...)), unchanged)
	}
	return changed
}

// gains compares a register's likeliest values with the earlier snapshot's.
func (p past) gains(register int, weights []sim.Weight) []Value {
	values := make([]Value, len(weights))
	for i, weight := range weights {
		values[i].Weight = weight
		if p.before == nil {
			continue
		}
		was := p.before.Marginals[register]
		if was.Table != nil {
			values[i].Gain = weight.P - was.Table[weight.Value[0]]
		} else if j := slices.IndexFunc(was.Values, func(old Value) bool { return slices.Equal(old.Value, weight.Value) }); j >= 0 {
			values[i].Gain = weight.P - was.Values[j].P
		} else if len(was.Values) == was.Possible {
			values[i].Gain = weight.P
		}
	}
	return values
}
