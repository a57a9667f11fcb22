// Package mps is a matrix-product state with one dense tensor for each qubit.
//
// It is kept in canonical form: the tensors before the centre have orthonormal columns, and those after
// it orthonormal rows. What is cut from a bond beside the centre is then exactly what the state loses.
// The first bond may have several states, the ends of whatever comes before.
package mps

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// noise is the probability under which a direction of a bond is dropped.
	noise = 1e-24
	// exact takes its place where the centre only moves, and nothing should be lost.
	exact = 1e-30
	// copies is how many times its own size a tensor takes while it is being factored.
	copies = 4
)

// tensor has an amplitude for each left state, bit and right state, in that order. It is never changed.
type tensor struct {
	left, right int
	entries     []complex128
}

// byLeft views a tensor with a row for each left state, and byRight with a column for each right state.
func (t *tensor) byLeft() Matrix  { return Matrix{t.left, 2 * t.right, t.entries} }
func (t *tensor) byRight() Matrix { return Matrix{2 * t.left, t.right, t.entries} }

func fromByLeft(a Matrix) *tensor  { return &tensor{a.Rows, a.Columns / 2, a.Entries} }
func fromByRight(a Matrix) *tensor { return &tensor{a.Rows / 2, a.Columns, a.Entries} }

// fitted lets go of the storage that a new tensor does not use.
func (t *tensor) fitted() *tensor {
	if cap(t.entries) > len(t.entries) {
		t.entries = slices.Clone(t.entries)
	}
	return t
}

func (t *tensor) bytes() int64 { return 48 + 16*int64(cap(t.entries)) }

// State is the state of a span of qubits. Its tensors run from the most significant qubit to the least,
// so that walking them visits basis states in order. Methods return a new state, which shares tensors with the old.
type State struct {
	span    circuits.Span
	tensors []*tensor
	centre  int
}

// New returns the state in which every qubit is 0. A span of no qubits gets one tensor, to hold the amplitudes.
func New(span circuits.Span) State {
	zero := &tensor{1, 1, []complex128{1, 0}}
	return State{span: span, tensors: slices.Repeat([]*tensor{zero}, max(span.Size, 1))}
}

func (s State) siteOf(qubit int) int { return s.span.End() - 1 - qubit }

// Bytes returns the size of all the tensors.
func (s State) Bytes() int64 { return s.bytesOf(0, len(s.tensors)-1) }

func (s State) bytesOf(first, last int) (total int64) {
	for _, t := range s.tensors[first : last+1] {
		total += t.bytes()
	}
	return total
}

// edit returns a copy whose list of tensors can be changed.
func (s State) edit() *State {
	s.tensors = slices.Clone(s.tensors)
	return &s
}

func (s *State) moveCentre(m *meter.Meter, to int) {
	for s.centre < to {
		s.stepRight(m)
	}
	for s.centre > to {
		s.stepLeft(m, exact)
	}
}

func (s *State) stepRight(m *meter.Meter) {
	mix, basis := s.tensors[s.centre].byRight().Transposed().Factor(m, exact)
	s.tensors[s.centre] = fromByRight(basis.Transposed())
	s.centre++
	s.tensors[s.centre] = fromByLeft(mix.Transposed().Times(m, s.tensors[s.centre].byLeft()))
}

func (s *State) stepLeft(m *meter.Meter, noise float64) {
	rows := s.tensors[s.centre].byLeft()
	rows.Entries = slices.Clone(rows.Entries)
	mix, basis := rows.Factor(m, noise)
	s.tensors[s.centre] = fromByLeft(basis).fitted()
	s.centre--
	s.tensors[s.centre] = fromByRight(s.tensors[s.centre].byRight().Times(m, mix))
}

// Compressed returns any state in canonical form, with its bonds as narrow as they can be.
func (s State) Compressed(m *meter.Meter) State {
	e := s.edit()
	e.centre = 0
	e.moveCentre(m, len(e.tensors)-1)
	for e.centre > 0 {
		e.stepLeft(m, noise)
	}
	return *e
}

// Scaled returns the state times a number.
func (s State) Scaled(factor complex128) State {
	return s.after(s.centre, circuits.Matrix{{factor, 0}, {0, factor}})
}

// Projected returns the part of the state that meets a control, and its share of the probability.
func (s State) Projected(m *meter.Meter, control circuits.Control) (State, float64) {
	e, site := s.edit(), s.siteOf(control.Qubit)
	e.moveCentre(m, site)
	whole := e.tensors[site]
	e.tensors[site] = whole.after(projector(control))
	share := weight(e.tensors[site].entries) / weight(whole.entries)
	if !(share > 0) {
		return *e, 0
	}
	if whole.left*whole.right == 1 {
		return *e, share
	}
	return e.Compressed(m), share
}

// Recombined returns the state whose end j is the sum of mix[k][j] times end k of this one. It is not canonical.
func (s State) Recombined(m *meter.Meter, mix Matrix) State {
	e := s.edit()
	e.tensors[0] = fromByLeft(mix.Transposed().Times(m, e.tensors[0].byLeft()))
	return *e
}

// Stacked returns the state that has the ends of several, one after another. It is not canonical.
func Stacked(m *meter.Meter, states []State) (State, error) {
	stacked := states[0].edit()
	for site := range stacked.tensors {
		isLast, sum := site == len(stacked.tensors)-1, &tensor{}
		for _, s := range states {
			sum.left += s.tensors[site].left
			sum.right += s.tensors[site].right
		}
		if isLast {
			sum.right = 1
		}
		if err := m.Hold(copies*16*2*int64(sum.left*sum.right), sum.left); err != nil {
			return State{}, err
		}
		sum.entries = make([]complex128, 2*sum.left*sum.right)
		row, column := 0, 0
		for _, s := range states {
			part := s.tensors[site].byRight()
			for i := range part.Rows {
				copy(sum.byRight().Row(row + i)[column:], part.Row(i))
			}
			row += part.Rows
			if !isLast {
				column += part.Columns
			}
		}
		stacked.tensors[site] = sum
	}
	return *stacked, nil
}

// Amplitudes returns the amplitude of one value of the state's qubits, from each end.
func (s State) Amplitudes(m *meter.Meter, value engine.Bits) []complex128 {
	rest := identity(1)
	for site, t := range slices.Backward(s.tensors) {
		bit := int(value.Bit(len(s.tensors) - 1 - site))
		half := NewMatrix(t.left, t.right)
		for state := range t.left {
			copy(half.Row(state), t.byRight().Row(2*state+bit))
		}
		rest = half.Times(m, rest)
	}
	return rest.Entries
}

// Shares returns each bit's share of the probability at a qubit, and the same state with its centre there.
func (s State) Shares(m *meter.Meter, qubit int) (State, [2]float64) {
	e := s.edit()
	e.moveCentre(m, s.siteOf(qubit))
	weights := e.tensors[e.centre].weights()
	total := weights[0] + weights[1]
	return *e, [2]float64{weights[0] / total, weights[1] / total}
}
