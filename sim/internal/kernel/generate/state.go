package main

// This file has the AVX2 kernels that work on the state itself, whose amplitudes lie whole, side by side.
//
// A vector holds two amplitudes, and each is one lane. A coefficient is two
// vectors: its real part in both halves of each lane, and its imaginary part
// with the first half negated. Multiplying by it is then two fused
// multiply-adds, one of them on the amplitude with its halves exchanged.

import (
	"log"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func stateKernels() {
	mixComplex()
	mixReal()
	mixLanes()
	exchange()
	scale()
	dot()
	blend()
	tally()
}

func function(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

func pointer(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

func load(from Mem) VecVirtual {
	v := YMM()
	VMOVUPD(from, v)
	return v
}

// broadcast fills a vector with a parameter. It reads the memory itself, since an SSE move among AVX instructions stalls.
func broadcast(name string, v VecVirtual) VecVirtual {
	parameter, err := Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	VBROADCASTSD(parameter.Addr, v)
	return v
}

func zero() VecVirtual {
	v := YMM()
	VXORPD(v, v, v)
	return v
}

func vectors(from Mem, count int) (all []VecVirtual) {
	for i := range count {
		all = append(all, load(from.Offset(32*i)))
	}
	return all
}

// halvesExchanged turns each lane's (re, im) into (im, re).
func halvesExchanged(v VecVirtual) VecVirtual {
	out := YMM()
	VPERMILPD(Imm(0b0101), v, out)
	return out
}

// sumOfProducts returns the sum of factors[i] times values[i].
func sumOfProducts(factors []VecVirtual, values ...VecVirtual) VecVirtual {
	sum := YMM()
	VMULPD(factors[0], values[0], sum)
	for i, value := range values[1:] {
		VFMADD231PD(factors[i+1], value, sum)
	}
	return sum
}

// eachOffset runs body for each byte offset that is made of the bits of the
// parameter free, and returns. Where two offsets lie side by side, they share a turn of the loop.
// Each turn begins by calling ahead, which prefetches.
func eachOffset(ahead, body func(at func(Mem) Mem)) {
	free, offset := Load(Param("free"), GP64()), GP64()
	XORQ(offset, offset)
	TESTQ(U32(32), free)
	JZ(LabelRef("single"))
	XORQ(U32(32), free)
	for i, label := range []string{"double", "single"} {
		Label(label)
		ahead(func(base Mem) Mem { return base.Idx(offset, 1) })
		for half := range 2 - i {
			body(func(base Mem) Mem { return base.Idx(offset, 1).Offset(32 * half) })
		}
		SUBQ(free, offset)
		ANDQ(free, offset)
		JNZ(LabelRef(label))
		VZEROUPPER()
		RET()
	}
}

// distance is how far ahead the kernels prefetch, in bytes. The processor's own
// prefetcher loses its way where a low qubit is fixed.
const distance = 8192

func aheadOfOne(a Mem) func(func(Mem) Mem) {
	return func(at func(Mem) Mem) { PREFETCHT0(at(a).Offset(distance)) }
}

// aheadOfPairs prefetches two lines, the parameter gap apart, at offsets made of
// the bits of the parameter order. The caller picks those to suit the memory.
func aheadOfPairs(a Mem) func(func(Mem) Mem) {
	order, second, offset := Load(Param("order"), GP64()), pointer("gap"), GP64()
	ADDQ(a.Base, second.Base)
	XORQ(offset, offset)
	return func(func(Mem) Mem) {
		PREFETCHT0(a.Idx(offset, 1).Offset(distance))
		PREFETCHT0(second.Idx(offset, 1).Offset(distance))
		SUBQ(order, offset)
		ANDQ(order, offset)
	}
}

// eachVector runs body count times, and moves each pointer on by its stride.
func eachVector(pointers []Mem, strides []int, body func()) {
	count := Load(Param("count"), GP64())
	Label("loop")
	body()
	for i, p := range pointers {
		ADDQ(U32(strides[i]), p.Base)
	}
	DECQ(count)
	JNZ(LabelRef("loop"))
}

func mixComplex() {
	function("mixComplexAVX", "func(a, b *complex128, free, order, gap int, m *[4][8]float64)")
	a, b, m := pointer("a"), pointer("b"), vectors(pointer("m"), 8)
	eachOffset(aheadOfPairs(a), func(at func(Mem) Mem) {
		x, y := load(at(a)), load(at(b))
		values := []VecVirtual{x, halvesExchanged(x), y, halvesExchanged(y)}
		VMOVUPD(sumOfProducts(m[:4], values...), at(a))
		VMOVUPD(sumOfProducts(m[4:], values...), at(b))
	})
}

func mixReal() {
	function("mixRealAVX", "func(a, b *complex128, free, order, gap int, m *[4][8]float64)")
	a, b, coefficients := pointer("a"), pointer("b"), pointer("m")
	var m []VecVirtual
	for i := range 4 {
		m = append(m, load(coefficients.Offset(64*i)))
	}
	eachOffset(aheadOfPairs(a), func(at func(Mem) Mem) {
		x, y := load(at(a)), load(at(b))
		VMOVUPD(sumOfProducts(m[:2], x, y), at(a))
		VMOVUPD(sumOfProducts(m[2:], x, y), at(b))
	})
}

// mixLanes mixes the two amplitudes of each vector: m[0] times each, plus m[1] times the other.
func mixLanes() {
	function("mixLanesAVX", "func(a *complex128, free int, m *[4][8]float64)")
	a, m := pointer("a"), vectors(pointer("m"), 4)
	eachOffset(aheadOfOne(a), func(at func(Mem) Mem) {
		x, other := load(at(a)), YMM()
		VPERM2F128(Imm(1), x, x, other)
		VMOVUPD(sumOfProducts(m, x, halvesExchanged(x), other, halvesExchanged(other)), at(a))
	})
}

func exchange() {
	function("exchangeAVX", "func(a, b *complex128, free, order, gap int)")
	a, b := pointer("a"), pointer("b")
	eachOffset(aheadOfPairs(a), func(at func(Mem) Mem) {
		x, y := load(at(a)), load(at(b))
		VMOVUPD(y, at(a))
		VMOVUPD(x, at(b))
	})
}

func scale() {
	function("scaleAVX", "func(a *complex128, free int, m *[4][8]float64)")
	a, m := pointer("a"), vectors(pointer("m"), 2)
	eachOffset(aheadOfOne(a), func(at func(Mem) Mem) {
		x := load(at(a))
		VMOVUPD(sumOfProducts(m, x, halvesExchanged(x)), at(a))
	})
}

// dot sums u·v half by half into the first vector of sums, and with v's halves
// exchanged into the second. It takes four amplitudes for each count.
func dot() {
	function("dotAVX", "func(u, v *complex128, count int, sums *[8]float64)")
	u, v, out := pointer("u"), pointer("v"), pointer("sums")
	sums := []VecVirtual{zero(), zero(), zero(), zero()}
	eachVector([]Mem{u, v}, []int{64, 64}, func() {
		for i := range 2 {
			x, y := load(u.Offset(32*i)), load(v.Offset(32*i))
			VFMADD231PD(x, y, sums[2*i])
			VFMADD231PD(x, halvesExchanged(y), sums[2*i+1])
		}
	})
	for i := range 2 {
		VADDPD(sums[2+i], sums[i], sums[i])
		VMOVUPD(sums[i], out.Offset(32*i))
	}
	VZEROUPPER()
	RET()
}

// blend sets v to keep·v + (re + i·im)·u. It takes four amplitudes for each count.
func blend() {
	function("blendAVX", "func(v, u *complex128, count int, keep, re, im float64)")
	v, u := pointer("v"), pointer("u")
	var factors []VecVirtual
	for _, name := range []string{"keep", "re", "im"} {
		factors = append(factors, broadcast(name, YMM()))
	}
	VADDSUBPD(factors[2], zero(), factors[2])
	eachVector([]Mem{v, u}, []int{64, 64}, func() {
		for i := range 2 {
			x := load(u.Offset(32 * i))
			VMOVUPD(sumOfProducts(factors, load(v.Offset(32*i)), x, halvesExchanged(x)), v.Offset(32*i))
		}
	})
	VZEROUPPER()
	RET()
}

// tally adds probabilities to a table, four for each count. It leaves their
// sums, their greatest and how many are above the floor in the vectors of out.
func tally() {
	function("tallyAVX", "func(table *float64, v *complex128, count int, floor float64, out *[8]float64, above *[4]int64)")
	table, v, out, above := pointer("table"), pointer("v"), pointer("out"), pointer("above")
	floor, sum, greatest, count := broadcast("floor", YMM()), zero(), zero(), zero()
	eachVector([]Mem{table, v}, []int{32, 64}, func() {
		x, y, p, re := load(v), load(v.Offset(32)), YMM(), YMM()
		VUNPCKLPD(y, x, re)
		VUNPCKHPD(y, x, p)
		VMULPD(p, p, p)
		VFMADD231PD(re, re, p)
		VPERMPD(Imm(0b11011000), p, p)
		VADDPD(p, sum, sum)
		VMAXPD(p, greatest, greatest)
		VCMPPD(Imm(0x1e), floor, p, x) // greater than: all ones, which is −1
		VPSUBQ(x, count, count)
		VADDPD(table, p, p)
		VMOVUPD(p, table)
	})
	VMOVUPD(sum, out)
	VMOVUPD(greatest, out.Offset(32))
	VMOVDQU(count, above)
	VZEROUPPER()
	RET()
}
