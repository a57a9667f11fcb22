package kernel

import "math/bits"

// LaneQubits is how many of a block's qubits tell its Lanes apart. A gate may read those qubits, but not change them.
const (
	LaneQubits = 2
	Lanes      = 1 << LaneQubits
)

type vector = [Lanes]float64

// Block holds amplitudes in slots, one for each lane. A slot is a vector of real parts, and then one of imaginary parts.
type Block [][Lanes]float64

// NewBlock returns a block in which every amplitude is 1.
func NewBlock(slots int) Block {
	b := make(Block, 2*slots)
	for slot := range slots {
		b[2*slot] = vector{1, 1, 1, 1}
	}
	return b
}

// Slots returns some of a block's slots.
func (b Block) Slots(first, count int) Block { return b[2*first : 2*(first+count)] }

type (
	passFunc     func(block [][4]float64, free int, rows *[8]int, m [][4]float64)
	transferFunc func(block [][4]float64, state []complex128, free, first, second int, re, im float64)
)

// Set is the kernels on blocks in one instruction set.
type Set struct {
	Name string
	// IsUsable says that this processor, and this build, can run it.
	IsUsable bool

	// mixComplex and mixReal are for one target and for two.
	mixComplex, mixReal [2]passFunc
	exchange, scale     passFunc
	multiply            func(block, table [][4]float64, free int, re, im float64)
	gather, scatter     transferFunc
	// turn is indexed by the parts that the rotations have.
	turn [bothParts + 1]passFunc
}

var plain = &Set{
	Name: "plain Go", IsUsable: true,
	mixComplex: [2]passFunc{mixComplex2Plain, mixComplex4Plain}, mixReal: [2]passFunc{mixReal2Plain, mixReal4Plain},
	turn:     [...]passFunc{turnRealPlain, turnRealPlain, turnImaginaryPlain, turnComplexPlain},
	exchange: exchangeRowsPlain, scale: scaleRowPlain, multiply: multiplyRowPlain, gather: gatherPlain, scatter: scatterPlain,
}

// Sets returns every instruction set that has kernels, the fastest first.
func Sets() []*Set { return []*Set{avx2, plain} }

// Fastest returns the first that is usable.
func Fastest() *Set {
	if avx2.IsUsable {
		return avx2
	}
	return plain
}

// Gather fills a block from a state. The bits of slots count its slots there, and those of lanes its lanes.
func (s *Set) Gather(b Block, state []complex128, slots, lanes int) {
	transfer(s.gather, b, state, slots, lanes, 1)
}

// Scatter puts a block back where it was gathered, times a factor.
func (s *Set) Scatter(b Block, state []complex128, slots, lanes int, factor complex128) {
	transfer(s.scatter, b, state, slots, lanes, factor)
}

func transfer(run transferFunc, b Block, state []complex128, slots, lanes int, factor complex128) {
	_, _ = state[slots|lanes], b[2<<bits.OnesCount(uint(slots))-1] // assembly checks no bounds
	first := lanes & -lanes
	run(b, state, slots, first, lanes-first, real(factor), imag(factor))
}

// Multiply multiplies some slots by the same ones of a table, and by a factor.
func (s *Set) Multiply(b, table Block, first, free int, factor complex128) {
	_, _ = b[2*(first+free)+1], table[2*(first+free)+1]
	s.multiply(b[2*first:], table[2*first:], 2*free, real(factor), imag(factor))
}

// Pass is a kernel with its matrix, and the slots that it works on.
type Pass struct {
	run          passFunc
	rows         [8]int
	free, last   int
	coefficients []vector
}

// Run makes the pass over a block.
func (p *Pass) Run(b Block) {
	_ = b[p.last]
	p.run(b, p.free, &p.rows, p.coefficients)
}

// Scaling returns the pass that multiplies some slots by a factor for each lane.
func (s *Set) Scaling(first, free int, factors [Lanes]complex128) *Pass {
	p := &Pass{run: s.scale, rows: [8]int{2 * first}, free: 2 * free, last: 2*(first+free) + 1, coefficients: make([]vector, 2)}
	for lane, factor := range factors {
		p.coefficients[0][lane], p.coefficients[1][lane] = real(factor), imag(factor)
	}
	return p
}

// Mixing returns the pass that applies a matrix for each lane to one or two bits of the slots' index.
// It takes the cheapest kernel that the matrices allow, and is nil if they do nothing.
func (s *Set) Mixing(first, free, targets int, matrices *[Lanes]Square) *Pass {
	count := bits.OnesCount(uint(targets))
	size, low := 1<<count, targets&-targets
	p := &Pass{free: 2 * free, last: 2*(first+free+targets) + 1}
	slots := [4]int{first, first + low, first + targets - low, first + targets}
	switch form := FormOf(size, &matrices[0], &matrices[1], &matrices[2], &matrices[3]); form.Kind {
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

func (p *Pass) layOutComplex(size int, slots [4]int, matrices *[Lanes]Square) {
	entries := size * size
	p.coefficients = make([]vector, 3*entries)
	for i := range entries {
		p.rows[i/size] = 2 * slots[i/size]
		for lane := range matrices {
			m := &matrices[lane]
			a, b := real(m[i/size][i%size]), imag(m[i/size][i%size])
			p.coefficients[i][lane], p.coefficients[entries+i][lane], p.coefficients[2*entries+i][lane] = b, a-b, a+b
		}
	}
	if size == 4 { // that kernel takes two sets of rows at once
		apart := p.free & -p.free
		p.free -= apart
		for row := range size {
			p.rows[size+row] = p.rows[row] + apart
		}
	}
}

// layOutReal makes two sets of rows, which the matrices keep apart. The first has the imaginary
// parts of the rows that are turned and the real parts of the others, and the second has the rest.
func (p *Pass) layOutReal(size int, slots [4]int, turned int, matrices *[Lanes]Square) {
	p.coefficients = make([]vector, 2*size*size)
	for set := range 2 {
		for row := range size {
			out := turned>>row&1 ^ set
			p.rows[set*size+row] = 2*slots[row] + out
			for column := range size {
				in := turned>>column&1 ^ set
				for lane := range matrices {
					m := &matrices[lane]
					coefficient := float64(out-in) * imag(m[row][column])
					if in == out {
						coefficient = real(m[row][column])
					}
					p.coefficients[(set*size+row)*size+column][lane] = coefficient
				}
			}
		}
	}
}
