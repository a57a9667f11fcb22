package dense

import (
	"math/bits"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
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

func (d *state) row(i int) []complex128 { return d.amplitudes[i<<d.rowQubits : (i+1)<<d.rowQubits] }

func (d *state) survey() *survey {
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

func (d *state) Amplitude(basis engine.Bits) complex128 {
	return d.amplitudes[basis.Field(circuits.Span{Size: d.qubits})]
}

func (d *state) NonZero(engine.Allowance) (engine.Count, error) {
	return engine.Count{N: d.survey().nonZero}, nil
}

func (d *state) Ones(engine.Allowance) ([]float64, error) {
	return append(engine.OnesOf(d.survey().columns), engine.OnesOf(d.survey().rows)...), nil
}

func (d *state) Top(_ engine.Allowance, page engine.Page, where []circuits.Control) (top engine.Leaders[engine.Amplitude], err error) {
	for _, best := range d.largest(page, where) {
		top.Entries = append(top.Entries, engine.Amplitude{Basis: engine.Bits{uint64(best.Item)}, Value: d.amplitudes[best.Item]})
	}
	return top, nil
}

// largest scans only the rows that can hold one of the page's amplitudes.
func (d *state) largest(page engine.Page, where []circuits.Control) []engine.Ranked {
	greatest, ranking := d.survey().greatest, engine.NewRanking(page, engine.Negligible, nil)
	mask, want := plan.Controls(where)
	if mask == 0 && page.After == nil && page.Size > 0 {
		rows := engine.NewRanking(page, engine.Negligible, nil)
		for i, p := range greatest {
			rows.Offer(i, p)
		}
		if best := rows.Best(); len(best) == page.Size {
			ranking.Expect(best[page.Size-1].P)
		}
	}
	for i, p := range greatest {
		if i&(mask>>d.rowQubits) != want>>d.rowQubits || !ranking.Admits(p) {
			continue
		}
		for column, a := range d.row(i) {
			if index := i<<d.rowQubits | column; index&mask == want && ranking.Admits(engine.Probability(a)) {
				ranking.Offer(index, engine.Probability(a))
			}
		}
	}
	return ranking.Best()
}

func (d *state) Likeliest(
	allowed engine.Allowance, page engine.Page, span circuits.Span,
) (engine.Leaders[engine.Weight], engine.Count, error) {
	if span.Size < d.qubits {
		return engine.LikeliestOf(page, func(visit func(uint64, float64)) error { return d.Joint(allowed, span.Qubits(), visit) })
	}
	var values engine.Leaders[engine.Weight]
	for _, best := range d.largest(page, nil) {
		values.Entries = append(values.Entries, engine.Weight{Value: engine.Bits{uint64(best.Item)}, P: best.P})
	}
	return values, engine.Count{N: d.survey().nonZero}, nil
}

func (d *state) Table(_ engine.Allowance, qubits []int) ([]float64, error) {
	return d.table(qubits), nil
}

func (d *state) table(qubits []int) []float64 {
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
func (d *state) tableAcross(table []float64, low, high []int, highMask int) {
	others := (1<<len(high) - 1) &^ highMask
	scratch := make([][]float64, parallel.Workers())
	parallel.For(parallel.Count(highMask), func(worker, piece int) {
		scratch[worker] = append(scratch[worker][:0], make([]float64, 1<<d.rowQubits)...)
		columns := scratch[worker]
		first, base := parallel.Deposit(piece, highMask), 0
		for bit, place := range high {
			base |= place * (first >> bit & 1)
		}
		for i := range parallel.Subsets(others) {
			kernel.Tally(columns, d.row(first+i))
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
