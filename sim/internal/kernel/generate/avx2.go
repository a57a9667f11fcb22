package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	vectorBytes = 32
	// stepsAhead is how many offsets ahead a transfer prefetches. The processor's own prefetcher cannot follow its leaps.
	stepsAhead = 32
)

// avx2 writes a kernel in assembly. A value is a register, or a place in memory that an instruction reads by itself.
type avx2 struct {
	values []Op
	offset Register
	rows   []Mem
	// table is also the matrix, of which kept is in registers. For the other families, kept is the factor.
	table Mem
	kept  []value
	lanes []Mem
	// parking is where the next value is parked.
	parking Mem
}

func (x *avx2) kernel(s shape, body func()) {
	*x = avx2{offset: GP64()}
	function(s.name+"AVX2", "func"+signatures[s.family])
	free := Load(Param("free"), GP64())
	XORQ(x.offset, x.offset)
	var eachTurn func()
	switch s.family {
	case passes:
		x.beginPass(s, free)
	case tables:
		SHLQ(Imm(5), free)
		x.rows, x.table = []Mem{x.slice("block").Idx(x.offset, 1)}, x.slice("table")
		x.keepFactor()
	case transfers:
		eachTurn = x.beginTransfer(free)
		x.keepFactor()
	}
	Label("loop")
	body()
	if eachTurn != nil {
		eachTurn()
	}
	SUBQ(free, x.offset)
	ANDQ(free, x.offset)
	JNZ(LabelRef("loop"))
	VZEROUPPER()
	RET()
}

func (x *avx2) slice(name string) Mem { return Mem{Base: Load(Param(name).Base(), GP64())} }

func (x *avx2) beginPass(s shape, free Register) {
	SHLQ(Imm(5), free)
	block, rows := x.slice("block"), pointer("rows")
	for i := range s.rows {
		row := GP64()
		MOVQ(rows.Offset(8*i), row)
		SHLQ(Imm(5), row)
		ADDQ(block.Base, row)
		x.rows = append(x.rows, Mem{Base: row}.Idx(x.offset, 1))
	}
	x.table = x.slice("m")
	if s.parked > 0 {
		// The stack is not aligned to vectors.
		x.parking = Mem{Base: GP64()}
		LEAQ(AllocLocal((s.parked+1)*vectorBytes).Offset(vectorBytes), x.parking.Base)
		ANDQ(I8(-vectorBytes), x.parking.Base)
	}
	for i := range s.kept {
		x.kept = append(x.kept, x.named(load(x.table.Offset(vectorBytes*i))))
	}
}

// beginTransfer returns what ends each turn: moving on in the block, and prefetching from the state.
func (x *avx2) beginTransfer(free Register) func() {
	SHLQ(Imm(4), free)
	block, state := x.slice("block"), x.slice("state")
	x.rows, x.lanes = []Mem{block}, []Mem{state}
	for _, name := range []string{"first", "second"} {
		apart := Load(Param(name), GP64())
		SHLQ(Imm(4), apart)
		for _, lane := range x.lanes {
			other := GP64()
			LEAQ(lane.Idx(apart, 1), other)
			x.lanes = append(x.lanes, Mem{Base: other})
		}
	}
	ahead, count := GP64(), GP64()
	XORQ(ahead, ahead)
	MOVQ(U32(stepsAhead), count)
	Label("ahead")
	SUBQ(free, ahead)
	ANDQ(free, ahead)
	DECQ(count)
	JNZ(LabelRef("ahead"))
	return func() {
		for _, lane := range x.lanes {
			PREFETCHT0(lane.Idx(ahead, 1))
		}
		SUBQ(free, ahead)
		ANDQ(free, ahead)
		ADDQ(U32(2*vectorBytes), block.Base)
	}
}

func (x *avx2) keepFactor() {
	for _, name := range []string{"re", "im"} {
		x.kept = append(x.kept, x.named(broadcast(name)))
	}
}

func (x *avx2) named(op Op) value {
	x.values = append(x.values, op)
	return value(len(x.values) - 1)
}

func (x *avx2) load(row, after int) value {
	return x.named(load(x.rows[row].Offset(vectorBytes * after)))
}
func (x *avx2) store(row, after int, v value) {
	VMOVUPD(x.values[v], x.rows[row].Offset(vectorBytes*after))
}
func (x *avx2) factor(part int) value { return x.kept[part] }

func (x *avx2) entry(after int) value {
	return x.named(load(x.table.Idx(x.offset, 1).Offset(vectorBytes * after)))
}

func (x *avx2) coefficient(index int) value {
	if index < len(x.kept) {
		return x.kept[index]
	}
	return x.named(x.table.Offset(vectorBytes * index))
}

func (x *avx2) loadState() (re, im value) {
	even, odd, reals, imaginaries := YMM(), YMM(), YMM(), YMM()
	for i, pair := range []VecVirtual{even, odd} {
		VMOVUPD(x.lanes[i].Idx(x.offset, 1), pair.AsX())
		VINSERTF128(Imm(1), x.lanes[i+2].Idx(x.offset, 1), pair, pair)
	}
	VUNPCKLPD(odd, even, reals)
	VUNPCKHPD(odd, even, imaginaries)
	return x.named(reals), x.named(imaginaries)
}

func (x *avx2) storeState(re, im value) {
	even, odd := YMM(), YMM()
	VUNPCKLPD(x.values[im], x.values[re], even)
	VUNPCKHPD(x.values[im], x.values[re], odd)
	for i, pair := range []VecVirtual{even, odd} {
		VMOVUPD(pair.AsX(), x.lanes[i].Idx(x.offset, 1))
	}
	for i, pair := range []VecVirtual{even, odd} {
		VEXTRACTF128(Imm(1), pair, x.lanes[i+2].Idx(x.offset, 1))
	}
}

func (x *avx2) add(a, b value) value {
	sum := YMM()
	VADDPD(x.values[b], x.values[a], sum)
	return x.named(sum)
}

func (x *avx2) times(a, b value) value {
	product := YMM()
	VMULPD(x.values[b], x.values[a], product)
	return x.named(product)
}

func (x *avx2) plusTimes(sum, a, b value) value {
	VFMADD231PD(x.values[b], x.values[a], x.values[sum])
	return sum
}

func (x *avx2) minusTimes(sum, a, b value) value {
	VFNMADD231PD(x.values[b], x.values[a], x.values[sum])
	return sum
}

func (x *avx2) copyOf(v value) value {
	other := YMM()
	VMOVUPD(x.values[v], other)
	return x.named(other)
}

func (x *avx2) timesMinus(sum, a, b value) value {
	VFMSUB231PD(x.values[b], x.values[a], x.values[sum])
	return sum
}

func (x *avx2) parked(v value) value {
	place := x.parking
	x.parking = place.Offset(vectorBytes)
	VMOVUPD(x.values[v], place)
	return x.named(place)
}
