package mps

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
)

// copies is how many times its own size a tensor takes while it is being factored.
const copies = 4

// term is a product of one-qubit operators, by site. The sites that it leaves out are left alone.
type term []factor

type factor struct {
	site   int
	matrix circuits.Matrix
}

func projector(control circuits.Control) circuits.Matrix {
	if control.OnZero {
		return circuits.Matrix{{1, 0}, {0, 0}}
	}
	return circuits.Matrix{{0, 0}, {0, 1}}
}

// after returns the tensor with a matrix applied to its qubit.
func (t *tensor) after(matrix circuits.Matrix) *tensor {
	changed := &tensor{t.left, t.right, make([]complex128, len(t.entries))}
	from, to := t.byRight(), changed.byRight()
	for row := range to.Rows {
		for bit, entry := range matrix[row%2] {
			if entry != 0 {
				addMultiple(to.Row(row), entry, from.Row(row-row%2+bit))
			}
		}
	}
	return changed
}

// never reports whether the tensor's qubit cannot hold a bit.
func (t *tensor) never(bit int) bool {
	weights := t.weights()
	return weights[bit] <= exact*weights[1-bit]
}

// weights returns the squared length of the entries for each bit.
func (t *tensor) weights() (weights [2]float64) {
	for row := range 2 * t.left {
		weights[row%2] += weight(t.byRight().Row(row))
	}
	return weights
}

// Applied returns the state after a unitary gate.
func (s State) Applied(m *meter.Meter, gate circuits.Gate) (State, error) {
	var controls term
	for _, control := range gate.Controls {
		site, wanted := s.siteOf(control.Qubit), 1
		if control.OnZero {
			wanted = 0
		}
		if s.tensors[site].never(wanted) {
			return s, nil
		}
		if !s.tensors[site].never(1 - wanted) {
			controls = append(controls, factor{site, projector(control)})
		}
	}

	matrix, target := gate.Matrix(), s.siteOf(gate.Target)
	switch {
	case gate.Kind == circuits.Swap:
		return s.plus(m, swapTerms(controls, target, s.siteOf(gate.Partner)))
	case len(gate.Targets()) == 0 && len(controls) == 0:
		return s.Scaled(matrix[0][0]), nil
	case len(gate.Targets()) == 0: // a phase is a gate on its last control
		last := controls[len(controls)-1]
		controls, target = controls[:len(controls)-1], last.site
		phase := matrix[0][0]
		matrix = circuits.Matrix{{1 + (phase-1)*last.matrix[0][0], 0}, {0, 1 + (phase-1)*last.matrix[1][1]}}
	}
	if len(controls) == 0 {
		m.Work += 100 + 2*float64(len(s.tensors[target].entries))
		return s.after(target, matrix), nil
	}
	matrix[0][0]--
	matrix[1][1]--
	return s.plus(m, []term{append(controls, factor{target, matrix})})
}

// swapTerms returns a controlled swap less the identity.
func swapTerms(controls term, a, b int) (terms []term) {
	for from := range 2 {
		for to := range 2 {
			var first, second circuits.Matrix
			first[to][from], second[1-to][1-from] = 1, 1
			if from == to {
				first[to][from] = -1
			}
			terms = append(terms, append(slices.Clip(controls), factor{a, first}, factor{b, second}))
		}
	}
	return terms
}

// plus returns the state plus each of some terms applied to it. All the terms are on the same sites. It carries the
// sum from the first of those to the last, and then comes back to drop what the bonds do not need.
func (s State) plus(m *meter.Meter, terms []term) (State, error) {
	first, last := len(s.tensors), 0
	for _, f := range terms[0] {
		first, last = min(first, f.site), max(last, f.site)
	}
	e := s.edit()
	e.moveCentre(m, min(max(e.centre, first), last))

	terms = append(terms, nil) // the state itself
	// carried has, for each term, what leads from the new bond to the old.
	carried := slices.Repeat([]Matrix{identity(e.tensors[first].left)}, len(terms))
	for site := first; site <= last; site++ {
		old := e.tensors[site]
		need := 16 * 2 * int64(carried[0].Rows*len(terms)*old.right)
		if err := m.Hold(copies*need, len(terms)*old.right); err != nil {
			return s, err
		}
		m.Held -= (copies - 1) * need
		parts := make([]*tensor, len(terms))
		for i, t := range terms {
			parts[i] = t.on(site, fromByLeft(carried[i].Times(m, old.byLeft())))
		}
		if site == last {
			e.tensors[site] = sum(parts)
		} else {
			e.tensors[site] = orthonormal(m, parts, carried)
		}
	}
	e.centre = last
	e.trim(m, first)
	return *e, nil
}

func (t term) on(site int, part *tensor) *tensor {
	for _, f := range t {
		if f.site == site {
			return part.after(f.matrix)
		}
	}
	return part
}

// sum adds the other tensors to the first.
func sum(parts []*tensor) *tensor {
	for _, part := range parts[1:] {
		addMultiple(parts[0].entries, 1, part.entries)
	}
	return parts[0]
}

// orthonormal returns a tensor whose columns span those of all the parts. It sets carried to what gives each part from it.
func orthonormal(m *meter.Meter, parts []*tensor, carried []Matrix) *tensor {
	right := parts[0].right
	columns := NewMatrix(len(parts)*right, 2*parts[0].left)
	for i, part := range parts {
		for row := range columns.Columns {
			for column, entry := range part.byRight().Row(row) {
				columns.Row(i*right + column)[row] = entry
			}
		}
	}
	mix, basis := columns.Factor(m, exact)
	for i := range carried {
		carried[i] = Matrix{right, mix.Columns, mix.Entries[i*right*mix.Columns:][:right*mix.Columns]}.Transposed()
	}
	return fromByRight(basis.Transposed())
}

// After returns the state with any matrix applied to a qubit. Only a unitary one leaves it canonical.
func (s State) After(qubit int, matrix circuits.Matrix) State {
	return s.after(s.siteOf(qubit), matrix)
}

func (s State) after(site int, matrix circuits.Matrix) State {
	e := s.edit()
	e.tensors[site] = e.tensors[site].after(matrix)
	return *e
}
