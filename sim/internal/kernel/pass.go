package kernel

import "math/bits"

// Pass is a kernel with its matrix, and the slots that it works on.
type Pass struct {
	run passFunc
	// rows and free count the block's vectors, and last its numbers.
	rows       [8]int
	free, last int
	// coefficients is a list of vectors.
	coefficients []float64
}

// Run makes the pass over a block.
func (p *Pass) Run(b Block) {
	_ = b[p.last]
	p.run(b, p.free, &p.rows, p.coefficients)
}

// Scaling returns the pass that multiplies some slots by a factor for each lane.
func (s *Set) Scaling(first, free int, factors []complex128) *Pass {
	lanes := s.Lanes()
	p := &Pass{run: s.scale, rows: [8]int{2 * first}, free: 2 * free, last: s.start(first+free+1) - 1}
	p.coefficients = make([]float64, 2*lanes)
	for lane, factor := range factors[:lanes] {
		p.coefficients[lane], p.coefficients[lanes+lane] = real(factor), imag(factor)
	}
	return p
}

// Mixing returns the pass that applies a matrix for each lane to one or two bits of the slots' index.
// It takes the cheapest kernel that the matrices allow, and is nil if they do nothing.
func (s *Set) Mixing(first, free, targets int, matrices []Square) *Pass {
	matrices = matrices[:s.Lanes()]
	count := bits.OnesCount(uint(targets))
	size, low := 1<<count, targets&-targets
	p := &Pass{free: 2 * free, last: s.start(first+free+targets+1) - 1}
	slots := [4]int{first, first + low, first + targets - low, first + targets}
	switch form := FormOf(size, matrices...); form.Kind {
	case Identity:
		return nil
	case Exchange:
		p.run, p.rows = s.exchange, [8]int{2 * slots[form.Pair[0]], 2 * slots[form.Pair[1]]}
	case Turns, ComplexTurns:
		p.run = s.turn[form.parts]
		p.layOutTurns(slots, matrices)
	case Real:
		p.run = s.mixReal[count-1]
		p.layOutReal(size, slots, form.turned, matrices)
	default:
		p.run = s.mixComplex[count-1]
		p.layOutComplex(size, slots, matrices)
	}
	return p
}

func (p *Pass) layOutComplex(size int, slots [4]int, matrices []Square) {
	lanes := len(matrices)
	length := size * size * lanes // of each of the three matrices
	p.coefficients = make([]float64, 3*length)
	for row := range size {
		p.rows[row] = 2 * slots[row]
		for column := range size {
			for lane := range matrices {
				at, entry := (row*size+column)*lanes+lane, matrices[lane][row][column]
				a, b := real(entry), imag(entry)
				p.coefficients[at], p.coefficients[length+at], p.coefficients[2*length+at] = b, a-b, a+b
			}
		}
	}
	if size == 4 {
		// That kernel takes two sets of rows at once. If no bit is free they are the same, which it allows.
		apart := p.free & -p.free
		p.free -= apart
		for row := range size {
			p.rows[size+row] = p.rows[row] + apart
		}
	}
}

// layOutReal makes two sets of rows, which the matrices keep apart. The first has the imaginary
// parts of the rows that are turned and the real parts of the others, and the second has the rest.
func (p *Pass) layOutReal(size int, slots [4]int, turned int, matrices []Square) {
	p.coefficients = make([]float64, 0, 2*size*size*len(matrices))
	for set := range 2 {
		for row := range size {
			out := turned>>row&1 ^ set
			p.rows[set*size+row] = 2*slots[row] + out
			for column := range size {
				in := turned>>column&1 ^ set
				for lane := range matrices {
					entry := matrices[lane][row][column]
					coefficient := float64(out-in) * imag(entry)
					if in == out {
						coefficient = real(entry)
					}
					p.coefficients = append(p.coefficients, coefficient)
				}
			}
		}
	}
}
