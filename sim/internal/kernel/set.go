package kernel

import "slices"

type (
	passFunc     func(block []float64, free int, rows *[8]int, m []float64)
	transferFunc func(block []float64, state []complex128, free int, apart [mostLaneQubits]int, re, im float64)
)

const mostLaneQubits = 3

// MostLanes is the Lanes of the widest instruction set.
const MostLanes = 1 << mostLaneQubits

// Set is the kernels on blocks in one instruction set.
type Set struct {
	Name string
	// IsUsable says that this processor, and this build, can run it.
	IsUsable bool
	// LaneQubits is how many of a block's qubits tell its lanes apart. A gate may read those qubits, but not change them.
	LaneQubits int

	// mixComplex and mixReal are for one target and for two.
	mixComplex, mixReal [2]passFunc
	exchange, scale     passFunc
	multiply            func(block, table []float64, free int, re, im float64)
	gather, scatter     transferFunc
	// turn is indexed by the parts that the rotations have.
	turn [bothParts + 1]passFunc
}

var plain = &Set{
	Name: "plain Go", IsUsable: true, LaneQubits: 2,
	mixComplex: [2]passFunc{mixComplex2Plain, mixComplex4Plain}, mixReal: [2]passFunc{mixReal2Plain, mixReal4Plain},
	turn:     [...]passFunc{turnRealPlain, turnRealPlain, turnImaginaryPlain, turnComplexPlain},
	exchange: exchangeRowsPlain, scale: scaleRowPlain, multiply: multiplyRowPlain, gather: gatherPlain, scatter: scatterPlain,
}

// Sets returns every instruction set that has kernels, the fastest first.
func Sets() []*Set { return []*Set{avx512, avx2, plain} }

// Fastest returns the first that is usable.
func Fastest() *Set {
	sets := Sets()
	return sets[slices.IndexFunc(sets, func(s *Set) bool { return s.IsUsable })]
}

// Lanes returns how many numbers a vector holds.
func (s *Set) Lanes() int { return 1 << s.LaneQubits }
