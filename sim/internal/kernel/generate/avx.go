package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// stepsAhead is how many offsets ahead a transfer prefetches. The processor's own prefetcher cannot follow its leaps.
const stepsAhead = 32

// width is what tells AVX2 from AVX-512.
type width struct {
	suffix     string
	laneQubits int
	register   func() VecVirtual
	// moreRegisters is how many it has beyond the 16 that a kernel's shape counts on.
	moreRegisters int
}

var (
	avx2   = width{suffix: "AVX2", laneQubits: 2, register: YMM}
	avx512 = width{suffix: "AVX512", laneQubits: 3, register: ZMM, moreRegisters: 16}
)

func (w width) vectorBytes() int { return 8 << w.laneQubits }

// toBytes multiplies a count of vectors by their size.
func (w width) toBytes(count Register) { SHLQ(Imm(uint64(3+w.laneQubits)), count) }

// avx writes a kernel in assembly. A value is a register, or a place in memory that an instruction reads by itself.
type avx struct {
	width
	values []Op
	offset Register
	rows   []Mem
	// table is also the matrix, of which kept is in registers. For the other families, kept is the factor.
	table Mem
	kept  []value
	lanes []Mem
	// parking is where the next value is parked, unless there are registers to spare.
	parking Mem
}

func (x *avx) kernel(s shape, body func()) {
	*x = avx{width: x.width, offset: GP64()}
	function(s.name+x.suffix, "func"+signatures[s.family])
	free := Load(Param("free"), GP64())
	XORQ(x.offset, x.offset)
	var eachTurn func()
	switch s.family {
	case passes:
		x.beginPass(s, free)
	case tables:
		x.toBytes(free)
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

func (x *avx) slice(name string) Mem { return Mem{Base: Load(Param(name).Base(), GP64())} }

func (x *avx) beginPass(s shape, free Register) {
	x.toBytes(free)
	block, rows := x.slice("block"), pointer("rows")
	for i := range s.rows {
		row := GP64()
		MOVQ(rows.Offset(8*i), row)
		x.toBytes(row)
		ADDQ(block.Base, row)
		x.rows = append(x.rows, Mem{Base: row}.Idx(x.offset, 1))
	}
	x.table = x.slice("m")
	spare := x.moreRegisters - s.parked
	if spare < 0 {
		// The stack is not aligned to vectors.
		size := x.vectorBytes()
		x.parking = Mem{Base: GP64()}
		LEAQ(AllocLocal((s.parked+1)*size).Offset(size), x.parking.Base)
		ANDQ(I8(-size), x.parking.Base)
	}
	for i := range min(s.kept+max(spare, 0), s.coefficients) {
		x.kept = append(x.kept, x.loaded(x.table, i))
	}
}

// beginTransfer returns what ends each turn: moving on in the block, and prefetching from the state.
func (x *avx) beginTransfer(free Register) func() {
	SHLQ(Imm(4), free)
	block, state := x.slice("block"), x.slice("state")
	x.rows, x.lanes = []Mem{block}, []Mem{state}
	for qubit := range x.laneQubits {
		apart := Load(Param("apart").Index(qubit), GP64())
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
		ADDQ(U32(2*x.vectorBytes()), block.Base)
	}
}

func (x *avx) keepFactor() {
	for _, name := range []string{"re", "im"} {
		x.kept = append(x.kept, x.named(broadcast(name, x.register())))
	}
}

func (x *avx) named(op Op) value {
	x.values = append(x.values, op)
	return value(len(x.values) - 1)
}

// loaded returns the vector that lies some way after a place.
func (x *avx) loaded(from Mem, after int) value {
	v := x.register()
	VMOVUPD(from.Offset(x.vectorBytes()*after), v)
	return x.named(v)
}

func (x *avx) load(row, after int) value { return x.loaded(x.rows[row], after) }

func (x *avx) store(row, after int, v value) {
	VMOVUPD(x.values[v], x.rows[row].Offset(x.vectorBytes()*after))
}

func (x *avx) factor(part int) value { return x.kept[part] }
func (x *avx) entry(after int) value { return x.loaded(x.table.Idx(x.offset, 1), after) }

func (x *avx) coefficient(index int) value {
	if index < len(x.kept) {
		return x.kept[index]
	}
	return x.named(x.table.Offset(x.vectorBytes() * index))
}

// The amplitudes of the even lanes lie whole in one vector, and those of the odd lanes in another.
func (x *avx) loadState() (re, im value) {
	whole := [2]VecVirtual{x.register(), x.register()}
	for parity, v := range whole {
		for lane := parity; lane < len(x.lanes); lane += 2 {
			x.insert(x.lanes[lane].Idx(x.offset, 1), v, lane/2)
		}
	}
	reals, imaginaries := x.register(), x.register()
	VUNPCKLPD(whole[1], whole[0], reals)
	VUNPCKHPD(whole[1], whole[0], imaginaries)
	return x.named(reals), x.named(imaginaries)
}

func (x *avx) storeState(re, im value) {
	whole := [2]VecVirtual{x.register(), x.register()}
	VUNPCKLPD(x.values[im], x.values[re], whole[0])
	VUNPCKHPD(x.values[im], x.values[re], whole[1])
	for lane, place := range x.lanes {
		x.extract(whole[lane%2], lane/2, place.Idx(x.offset, 1))
	}
}

// insert loads one of a vector's amplitudes. The first must come first, since it clears the others.
func (w width) insert(from Mem, v VecVirtual, index int) {
	switch {
	case index == 0:
		VMOVUPD(from, v.AsX())
	case w.laneQubits == avx2.laneQubits:
		VINSERTF128(Imm(1), from, v, v)
	default:
		VINSERTF32X4(Imm(uint64(index)), from, v, v)
	}
}

func (w width) extract(v VecVirtual, index int, to Mem) {
	switch {
	case index == 0:
		VMOVUPD(v.AsX(), to)
	case w.laneQubits == avx2.laneQubits:
		VEXTRACTF128(Imm(1), v, to)
	default:
		VEXTRACTF32X4(Imm(uint64(index)), v, to)
	}
}

func (x *avx) add(a, b value) value {
	sum := x.register()
	VADDPD(x.values[b], x.values[a], sum)
	return x.named(sum)
}

func (x *avx) times(a, b value) value {
	product := x.register()
	VMULPD(x.values[b], x.values[a], product)
	return x.named(product)
}

func (x *avx) plusTimes(sum, a, b value) value {
	VFMADD231PD(x.values[b], x.values[a], x.values[sum])
	return sum
}

func (x *avx) minusTimes(sum, a, b value) value {
	VFNMADD231PD(x.values[b], x.values[a], x.values[sum])
	return sum
}

func (x *avx) copyOf(v value) value {
	other := x.register()
	VMOVUPD(x.values[v], other)
	return x.named(other)
}

func (x *avx) timesMinus(sum, a, b value) value {
	VFMSUB231PD(x.values[b], x.values[a], x.values[sum])
	return sum
}

func (x *avx) parked(v value) value {
	if x.parking.Base == nil {
		return x.copyOf(v)
	}
	place := x.parking
	x.parking = place.Offset(x.vectorBytes())
	VMOVUPD(x.values[v], place)
	return x.named(place)
}
