//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX2 && cpu.X86.HasFMA

var avx2 = &Set{
	Name: "AVX2", IsUsable: hasAVX, LaneQubits: 2,
	mixComplex: [2]passFunc{mixComplex2AVX2, mixComplex4AVX2}, mixReal: [2]passFunc{mixReal2AVX2, mixReal4AVX2},
	turn:     [...]passFunc{turnRealAVX2, turnRealAVX2, turnImaginaryAVX2, turnComplexAVX2},
	exchange: exchangeRowsAVX2, scale: scaleRowAVX2, multiply: multiplyRowAVX2, gather: gatherAVX2, scatter: scatterAVX2,
}

var avx512 = &Set{
	Name: "AVX-512", IsUsable: hasAVX && cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL, LaneQubits: 3,
	mixComplex: [2]passFunc{mixComplex2AVX512, mixComplex4AVX512}, mixReal: [2]passFunc{mixReal2AVX512, mixReal4AVX512},
	turn:     [...]passFunc{turnRealAVX512, turnRealAVX512, turnImaginaryAVX512, turnComplexAVX512},
	exchange: exchangeRowsAVX512, scale: scaleRowAVX512, multiply: multiplyRowAVX512, gather: gatherAVX512, scatter: scatterAVX512,
}

// coefficient lays out one factor for each amplitude of a vector: see package generate.
func coefficient(even, odd complex128) [8]float64 {
	return [8]float64{real(even), real(even), real(odd), real(odd), -imag(even), imag(even), -imag(odd), imag(odd)}
}

// inLanes returns the coefficient that is factor where an index's lowest bit is
// free or is that of first, and otherwise in the other lane.
func inLanes(first, free int, factor, otherwise complex128) [8]float64 {
	switch {
	case free&1 != 0:
		return coefficient(factor, factor)
	case first&1 == 0:
		return coefficient(factor, otherwise)
	}
	return coefficient(otherwise, factor)
}

// vectorAt returns the vector that holds index first. It panics, as Go code
// would, unless the vector of the last index also lies in v.
func vectorAt(v []complex128, first, free int) *complex128 {
	_ = v[(first+free)|1]
	return &v[first&^1]
}

// byteMask turns a mask of free bits into one of the vectors' byte offsets.
func byteMask(free int) int { return free &^ 1 * 16 }

// prefetchOrder returns, in bytes, how the cache lines of pairs are to be fetched.
// Pairs that lie far apart are two streams. Two streams within one page are a
// third slower than one, so those lines are fetched in order of address instead.
func prefetchOrder(a, b, free int) (order, gap int) {
	const line, page = 4, 256 // in amplitudes
	lines, apart := free&^(line-1), b-a
	if lowest := lines & -lines; a&^b == 0 && apart <= page && lowest != 0 && lowest < apart {
		return byteMask((lines | apart) &^ lowest), 16 * lowest
	}
	return byteMask(lines), 16 * apart
}

// Mix applies m to the pair v[a+i], v[b+i] for each i made of the bits in free.
func Mix(v []complex128, a, b, free int, m *Matrix) {
	switch order, gap := prefetchOrder(a, b, free); {
	case !hasAVX || (a^b)&1 != 0 && b != a|1: // the pair lies in different lanes of different vectors
		mixPortable(v, a, b, free, m)
	case b == a|1:
		mixLanesAVX(vectorAt(v, a, free), byteMask(free), &[4][8]float64{coefficient(m[0][0], m[1][1]), coefficient(m[0][1], m[1][0])})
	case *m == flip && free&1 != 0:
		exchangeAVX(vectorAt(v, a, free), vectorAt(v, b, free), byteMask(free), order, gap)
	default:
		coefficients := [4][8]float64{
			inLanes(a, free, m[0][0], 1), inLanes(a, free, m[0][1], 0),
			inLanes(a, free, m[1][0], 0), inLanes(a, free, m[1][1], 1),
		}
		if isReal(m) {
			mixRealAVX(vectorAt(v, a, free), vectorAt(v, b, free), byteMask(free), order, gap, &coefficients)
		} else {
			mixComplexAVX(vectorAt(v, a, free), vectorAt(v, b, free), byteMask(free), order, gap, &coefficients)
		}
	}
}

// Scale multiplies v[a+i] by factor for each i made of the bits in free.
func Scale(v []complex128, a, free int, factor complex128) {
	if !hasAVX || len(v) < 2 {
		scalePortable(v, a, free, factor)
		return
	}
	scaleAVX(vectorAt(v, a, free), byteMask(free), &[4][8]float64{inLanes(a, free, factor, 1)})
}

// Dot returns ⟨u|v⟩.
func Dot(u, v []complex128) complex128 {
	if !hasAVX || len(u) == 0 || len(u)%4 != 0 {
		return dotPortable(u, v)
	}
	var s [8]float64
	dotAVX(&u[0], &v[:len(u)][0], len(u)/4, &s)
	return complex(s[0]+s[1]+s[2]+s[3], s[4]-s[5]+s[6]-s[7])
}

// Blend sets v to keep·v + add·u.
func Blend(v []complex128, keep float64, add complex128, u []complex128) {
	if !hasAVX || len(u) == 0 || len(u)%4 != 0 {
		blendPortable(v, keep, add, u)
		return
	}
	blendAVX(&v[:len(u)][0], &u[0], len(u)/4, keep, real(add), imag(add))
}

// Tally adds each amplitude's probability to table. It returns their sum, the
// greatest, and how many are not negligible.
func Tally(table []float64, v []complex128) (sum, greatest float64, count int) {
	if !hasAVX || len(v) == 0 || len(v)%4 != 0 {
		return tallyPortable(table, v)
	}
	var s [8]float64
	var above [4]int64
	tallyAVX(&table[:len(v)][0], &v[0], len(v)/4, Negligible, &s, &above)
	return s[0] + s[1] + s[2] + s[3], max(s[4], s[5], s[6], s[7]), int(above[0] + above[1] + above[2] + above[3])
}
