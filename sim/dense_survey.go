package sim

import (
	"math/bits"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
	"github.com/Qtui/qtui/sim/internal/plan"
)

// survey is what one pass learns about a dense state. Seen as a matrix whose
// columns are the low qubits and whose rows are the high ones, the state's
// column and row sums give the marginal of any qubits within either half.
type survey struct {
	columns, rows []float64
	greatest      []float64 // the greatest probability in each row
	nonZero       int
}

// chooseRowQubits cuts between two registers if it can, so that none needs a
// pass of its own. Rows stay long enough to stream, and short enough to cache.
func chooseRowQubits(registers []circuits.Register, qubits int) int {
	const shortest, ideal, longest = 6, 10, 14
	best, distance := min(ideal, qubits), longest
	for _, register := range registers {
		cut := register.End()
		if d := max(cut-ideal, ideal-cut); cut >= shortest && cut <= longest && d < distance {
			best, distance = cut, d
		}
	}
	return best
}

func (d *dense) row(i int) []complex128 { return d.amplitudes[i<<d.rowQubits : (i+1)<<d.rowQubits] }

func (d *dense) survey() *survey {
	if d.surveyed != nil {
		return d.surveyed
	}
	rows := len(d.amplitudes) >> d.rowQubits
	s := &survey{rows: make([]float64, rows), greatest: make([]float64, rows)}
	pieces := min(max(len(d.amplitudes)>>parallel.PieceQubits, 1), 8)
	columns, counts := make([][]float64, pieces), make([]int, pieces)
	parallel.For(pieces, func(_, piece int) {
		table, total := make([]float64, 1<<d.rowQubits), 0
		for i := piece * rows / pieces; i < (piece+1)*rows/pieces; i++ {
			var count int
			s.rows[i], s.greatest[i], count = kernel.Tally(table, d.row(i))
			total += count
		}
		columns[piece], counts[piece] = table, total
	})
	s.columns, s.nonZero = columns[0], counts[0]
	for piece := 1; piece < pieces; piece++ {
		s.nonZero += counts[piece]
		for i, p := range columns[piece] {
			s.columns[i] += p
		}
	}
	d.surveyed = s
	return s
}

func (d *dense) nonZero() int { return d.survey().nonZero }

func (d *dense) ones() []float64 {
	return append(onesOf(d.survey().columns), onesOf(d.survey().rows)...)
}

// onesOf returns P(1) for each bit of a table's index, by halving the table.
func onesOf(table []float64) []float64 {
	ones := make([]float64, bits.Len(uint(len(table)))-1)
	folded := append([]float64(nil), table...)
	for bit := len(ones) - 1; bit >= 0; bit-- {
		for i, p := range folded[1<<bit : 2<<bit] {
			ones[bit] += p
			folded[i] += p
		}
	}
	return ones
}

// top scans only the rows that can hold one of the n largest amplitudes.
func (d *dense) top(n int, where []circuits.Control) []Amplitude {
	greatest, r := d.survey().greatest, newRanking(n, nil)
	mask, want := plan.Controls(where)
	if mask == 0 {
		rows := newRanking(n, nil)
		for i, p := range greatest {
			rows.offer(i, p)
		}
		rows.trim()
		r.floor = max(r.floor, rows.floor-1)
	}
	for i, p := range greatest {
		if i&(mask>>d.rowQubits) != want>>d.rowQubits || !r.admits(p) {
			continue
		}
		for column, a := range d.row(i) {
			if index := i<<d.rowQubits | column; index&mask == want && r.admits(probability(a)) {
				r.offer(index, probability(a))
			}
		}
	}
	var top []Amplitude
	for _, index := range r.best() {
		top = append(top, Amplitude{Bits{uint64(index)}, d.amplitudes[index]})
	}
	return top
}

func (d *dense) likeliest(span circuits.Span, n int) (values []Weight, possible int) {
	if span.Size < d.qubits {
		return likeliestOf(d.table(span.Qubits()), n)
	}
	for _, a := range d.top(n, nil) {
		values = append(values, Weight{a.Basis, a.P()})
	}
	return values, d.nonZero()
}

func (d *dense) table(qubits []int) []float64 {
	// A low or high qubit's entry is the bit that it sets in the table's index.
	low, high := make([]int, d.rowQubits), make([]int, d.qubits-d.rowQubits)
	lowMask, highMask := 0, 0
	for i, qubit := range qubits {
		if qubit < d.rowQubits {
			low[qubit], lowMask = 1<<i, lowMask|1<<qubit
		} else {
			high[qubit-d.rowQubits], highMask = 1<<i, highMask|1<<(qubit-d.rowQubits)
		}
	}
	table := make([]float64, 1<<len(qubits))
	switch {
	case highMask == 0:
		fold(table, 0, d.survey().columns, low)
	case lowMask == 0:
		fold(table, 0, d.survey().rows, high)
	default:
		d.tableAcross(table, low, high, highMask)
	}
	return table
}

// tableAcross takes a pass of its own for qubits on both sides of the cut.
func (d *dense) tableAcross(table []float64, low, high []int, highMask int) {
	others := (1<<len(high) - 1) &^ highMask
	scratch := make([][]float64, parallel.Workers())
	parallel.For(parallel.Count(highMask), func(worker, piece int) {
		scratch[worker] = append(scratch[worker][:0], make([]float64, 1<<d.rowQubits)...)
		columns := scratch[worker]
		first, base := parallel.Deposit(piece, highMask), 0
		for bit, place := range high {
			base |= place * (first >> bit & 1)
		}
		for i := 0; ; {
			kernel.Tally(columns, d.row(first+i))
			if i = (i - others) & others; i == 0 {
				break
			}
		}
		fold(table, base, columns, low)
	})
}

// fold adds each probability of from to table, at base plus the places of its
// index's set bits.
func fold(table []float64, base int, from []float64, places []int) {
	// Counting up clears some trailing ones and sets the bit above them.
	var flips [64]int
	flip := 0
	for bit, place := range places {
		flip |= place
		flips[bit] = flip
	}
	for i, p := range from {
		table[base] += p
		base ^= flips[bits.TrailingZeros(uint(i+1))&63]
	}
}
