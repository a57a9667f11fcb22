package mps

import (
	"maps"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/kernel"
)

// operator is a matrix-product operator on some sites, in order. It leaves those between them alone.
type operator []link

// link has a one-qubit matrix for each state of the operator's own bonds, on its left and on its right.
type link struct {
	site     int
	matrices [][]circuits.Matrix
}

var unchanged = circuits.Matrix{{1, 0}, {0, 1}}

// controlledOperator returns a gate U under controls P, as the sum of the identity and P·(U − 1).
func (s *State) controlledOperator(gate circuits.Gate) operator {
	// Each term is a product of matrices, by site. The first is the identity.
	terms := []map[int]circuits.Matrix{{}}
	difference := gate.Matrix()
	difference[0][0]--
	difference[1][1]--
	switch len(gate.Targets()) {
	case 0:
		terms = append(terms, map[int]circuits.Matrix{s.siteOf(gate.Controls[0].Qubit): difference})
	case 1:
		terms = append(terms, map[int]circuits.Matrix{s.siteOf(gate.Target): difference})
	default:
		for _, pair := range [][2]circuits.Matrix{
			{{{0, 1}, {0, 0}}, {{0, 0}, {1, 0}}}, {{{0, 0}, {1, 0}}, {{0, 1}, {0, 0}}},
			{{{-1, 0}, {0, 0}}, {{0, 0}, {0, 1}}}, {{{0, 0}, {0, -1}}, {{1, 0}, {0, 0}}},
		} {
			terms = append(terms, map[int]circuits.Matrix{s.siteOf(gate.Target): pair[0], s.siteOf(gate.Partner): pair[1]})
		}
	}
	for _, term := range terms[1:] {
		for _, control := range gate.Controls {
			site, matrix := s.siteOf(control.Qubit), projector(control)
			if phase, isThere := term[site]; isThere {
				matrix = circuits.Matrix{{matrix[0][0] * phase[0][0], 0}, {0, matrix[1][1] * phase[1][1]}}
			}
			term[site] = matrix
		}
	}
	return sumOfProducts(terms, slices.Sorted(maps.Keys(terms[1])))
}

// sumOfProducts gives the operator's bonds a state for each term.
func sumOfProducts(terms []map[int]circuits.Matrix, sites []int) (op operator) {
	for i, site := range sites {
		left, right := len(terms), len(terms)
		if i == 0 {
			left = 1
		}
		if i == len(sites)-1 {
			right = 1
		}
		l := newLink(site, left, right)
		for k, term := range terms {
			matrix, acts := term[site]
			if !acts {
				matrix = unchanged
			}
			l.matrices[k%left][k%right] = matrix
		}
		op = append(op, l)
	}
	return op
}

func newLink(site, left, right int) link {
	l := link{site, make([][]circuits.Matrix, left)}
	for i := range l.matrices {
		l.matrices[i] = make([]circuits.Matrix, right)
	}
	return l
}

// blockOperator multiplies a block's gates, and factors the product into links with bonds as narrow as can be.
func (s *State) blockOperator(m *meter.Meter, b *block) (op operator) {
	qubits := slices.Sorted(slices.Values(b.qubits))
	unitary := identity(1 << len(qubits))
	for _, gate := range b.gates {
		multiply(unitary, gate, qubits)
		m.Work += 100 + float64(len(unitary.Entries))
	}

	// Its entries are put in order of each qubit's row and column bit, the highest qubit first.
	rest := NewMatrix(1, len(unitary.Entries))
	for row := range unitary.Rows {
		for column, entry := range unitary.Row(row) {
			place := 0
			for bit := range qubits {
				place |= (2*(row>>bit&1) + column>>bit&1) << (2 * bit)
			}
			rest.Entries[place] = entry
		}
	}
	for i, qubit := range slices.Backward(qubits) {
		left := rest.Rows
		own := Matrix{4 * left, rest.Columns / 4, rest.Entries}
		if i > 0 {
			mix, basis := own.Transposed().Factor(m, 1e-28)
			own, rest = basis.Transposed(), mix.Transposed()
		}
		l := newLink(s.siteOf(qubit), left, own.Columns)
		for row := range own.Rows {
			for right, entry := range own.Row(row) {
				l.matrices[row/4][right][row/2%2][row%2] = entry
			}
		}
		op = append(op, l)
	}
	return op
}

// multiply puts a gate after a unitary, whose index has a bit for each of some qubits.
func multiply(unitary Matrix, gate circuits.Gate, qubits []int) {
	bitOf := func(qubit int) int { return 1 << slices.Index(qubits, qubit) }
	// The gate mixes each row that has the bit zero with the one that has the bit one instead.
	var mask, want, zero, one int
	for _, control := range gate.Controls {
		mask |= bitOf(control.Qubit)
		if !control.OnZero {
			want |= bitOf(control.Qubit)
		}
	}
	if len(gate.Targets()) > 0 {
		one = bitOf(gate.Target)
	}
	if gate.Kind == circuits.Swap {
		zero = bitOf(gate.Partner)
	}
	matrix := gate.Matrix()
	for row := range unitary.Rows {
		if row&(mask|zero|one) != want|zero {
			continue
		}
		upper, lower := unitary.Row(row), unitary.Row(row^zero^one)
		for column := range upper {
			x, y := upper[column], lower[column]
			lower[column] = matrix[1][0]*x + matrix[1][1]*y
			upper[column] = matrix[0][0]*x + matrix[0][1]*y
		}
	}
}

// apply carries an operator from its first site to its last, and then comes back to drop what the bonds do not need.
func (s *State) apply(m *meter.Meter, op operator) error {
	first, last := op[0].site, op[len(op)-1].site
	if first == last {
		s.tensors[first] = s.tensors[first].after(op[0].matrices[0][0])
		return nil
	}
	held := m.Held - s.bytesOf(first, last)
	s.moveCentre(m, min(max(s.centre, first), last))

	// carried leads from the new bond to the old. It has a row for each state of the operator's bond and of the old one.
	carried := identity(s.tensors[first].left)
	// widened has each site's new tensor, as a row for each right state, and a column for each bit and left state.
	widened := make([]Matrix, 0, last-first+1)
	for site := first; site <= last; site++ {
		old := s.tensors[site]
		need := 16 * 2 * int64(carried.Columns*old.right*max(carried.Rows/old.left, len(op[0].matrices[0])))
		if err := m.Hold(copies*need, max(carried.Columns, old.right)); err != nil {
			return err
		}
		m.Held -= (copies - 1) * need
		columns := old.columnsAfter(m, carried)
		if site == op[0].site {
			columns, op = op[0].mix(columns, old.right), op[1:]
		}
		if site < last {
			carried, columns = columns.Factor(m, noise/100)
		}
		widened = append(widened, columns)
	}

	centre := tensorOf(widened[last-first])
	for site := last; site > first; site-- {
		mix, basis := centre.byLeft().Factor(m, noise)
		s.tensors[site] = fromByLeft(basis).fitted()
		centre = tensorOf(mix.Transposed().Times(m, widened[site-first-1]))
	}
	s.tensors[first], s.centre = centre, first
	m.Held = held + s.bytesOf(first, last)
	return nil
}

// columnsAfter multiplies what is carried into the tensor. The result has a row for each state
// of the operator's bond and of the tensor's right one, and a column for each bit and new left state.
func (t *tensor) columnsAfter(m *meter.Meter, carried Matrix) Matrix {
	terms, fresh := carried.Rows/t.left, carried.Columns
	columns := NewMatrix(terms*t.right, 2*fresh)
	// factors has a row for each bit and right state, and a column for each left state.
	factors := t.byLeft().Transposed()
	for term := range terms {
		rows := carried.Entries[term*t.left*fresh:]
		for right := 0; right < t.right && !stopsAt(m, right); right++ {
			row := columns.Row(term*t.right + right)
			kernel.AddRows(row[:fresh], factors.Row(right), rows)
			kernel.AddRows(row[fresh:], factors.Row(t.right+right), rows)
		}
	}
	m.Work += 50 + float64(len(t.entries)*terms*fresh)
	return columns
}

// mix applies the link to columns as [tensor.columnsAfter] gives them.
func (l link) mix(columns Matrix, right int) Matrix {
	mixed, half := NewMatrix(len(l.matrices[0])*right, columns.Columns), columns.Columns/2
	for before, matrices := range l.matrices {
		for after, matrix := range matrices {
			for place := range 4 * right {
				row, out, in := place/4, place/2%2, place%2
				if entry := matrix[out][in]; entry != 0 {
					addMultiple(mixed.Row(after*right + row)[out*half:], entry, columns.Row(before*right + row)[in*half:][:half])
				}
			}
		}
	}
	return mixed
}

// tensorOf is given a row for each right state, and a column for each bit and left state.
func tensorOf(columns Matrix) *tensor {
	t := &tensor{columns.Columns / 2, columns.Rows, make([]complex128, len(columns.Entries))}
	for right := range t.right {
		for bit := range 2 {
			for left, entry := range columns.Row(right)[bit*t.left:][:t.left] {
				t.entries[(2*left+bit)*t.right+right] = entry
			}
		}
	}
	return t
}
