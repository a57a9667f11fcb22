package kernel

// Square is a matrix on up to two qubits, as m[row][column]. One on fewer takes its first rows and columns.
type Square [4][4]complex128

// Kind says how much work a matrix is.
type Kind uint8

// The kinds, the cheapest first.
const (
	Identity Kind = iota
	// Exchange has two rows change places, as X and a swap do.
	Exchange
	// Turns is a rotation of each of two qubits, both about X or both about Y, and then what only moves and multiplies rows.
	Turns
	// Real has real entries once some rows and the same columns are multiplied by i, as Ry and Rx have.
	Real
	// ComplexTurns is like Turns, with any gate on each qubit.
	ComplexTurns
	Complex
)

// Form is a matrix's kind, with what its kernel needs to know.
type Form struct {
	Kind Kind
	// Pair is the rows of an exchange, and turned has a bit for each row of a real matrix that is multiplied by i.
	Pair   [2]int
	turned int
	// parts is what the rotations of turns have.
	parts parts
}

// FormOf returns the cheapest form that some matrices of one size all have.
func FormOf(size int, matrices ...Square) Form {
	// These have a bit for each entry: that has a real part, that has an imaginary part, and that is 1 in all.
	var reals, imaginaries uint16
	ones := ^uint16(0)
	for i := range matrices {
		for row := range size {
			for column, entry := range matrices[i][row][:size] {
				bit := uint16(1) << (4*row + column)
				if real(entry) != 0 {
					reals |= bit
				}
				if imag(entry) != 0 {
					imaginaries |= bit
				}
				if entry != 1 {
					ones &^= bit
				}
			}
		}
	}
	if imaginaries == 0 && reals&^ones == 0 {
		if form, ok := permutationOf(size, reals); ok {
			return form
		}
	}
	parts, areTurns := sharedTurns(size, matrices)
	if areTurns && parts != bothParts {
		return Form{Kind: Turns, parts: parts}
	}
	for turned := 0; turned < 1<<size; turned += 2 {
		if across := entriesAcross[turned]; reals&across == 0 && imaginaries&^across == 0 {
			return Form{Kind: Real, turned: turned}
		}
	}
	if areTurns {
		return Form{Kind: ComplexTurns, parts: parts}
	}
	return Form{Kind: Complex}
}

// permutationOf returns the form of a permutation that moves no more than two rows, given its entries.
func permutationOf(size int, entries uint16) (form Form, ok bool) {
	moved := 0
	for row := range size {
		if entries&(1<<(5*row)) == 0 {
			form.Kind, form.Pair[moved%2] = Exchange, row
			moved++
		}
	}
	return form, moved <= 2
}

// entriesAcross has, for each set of rows, the entries whose row is in it and whose column is not, or the other way round.
var entriesAcross = func() (all [16]uint16) {
	for rows := range all {
		for entry := range 16 {
			all[rows] |= uint16((rows>>(entry/4)^rows>>(entry%4))&1) << entry
		}
	}
	return all
}()
