// Rows writes the AVX2 kernels for rows of small matrices, which may have any length.
//
// Every number comes from memory by an AVX instruction. On some processors one SSE
// instruction among them, such as avo's load of a float parameter, costs more than a whole short row.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// entryBytes is the size of a complex128. A vector holds two.
const entryBytes = 16

func main() {
	ConstraintExpr("!purego")
	addRows()
	removePart()
	Generate()
}

// piece is a stretch of a row that is held in registers at once: some whole vectors, or the low half of one.
type piece struct{ entries int }

func (p piece) vectors() int { return (p.entries + 1) / 2 }

// fit returns as much of a register as the piece uses.
func (p piece) fit(v VecVirtual) Register {
	if p.entries == 1 {
		return v.AsX()
	}
	return v
}

// load reads one of the piece's vectors. A half that it does not use is zero.
func (p piece) load(row Mem, vector int) VecVirtual {
	v := YMM()
	if p.entries == 1 {
		VXORPD(v, v, v) // so that avo knows that the high half starts here
	}
	VMOVUPD(row.Offset(2*entryBytes*vector), p.fit(v))
	return v
}

func (p piece) store(v VecVirtual, row Mem, vector int) {
	VMOVUPD(p.fit(v), row.Offset(2*entryBytes*vector))
}

// eachPiece goes along some rows, whose length is the parameter of that name, in the longest pieces that fit.
func eachPiece(name string, rows []Mem, body func(piece)) {
	left := Load(Param("length"), GP64())
	for _, entries := range []int{8, 4, 2, 1} {
		start, end := fmt.Sprint(name, entries), fmt.Sprint(name, entries, "done")
		Label(start)
		CMPQ(left, Imm(uint64(entries)))
		JL(LabelRef(end))
		body(piece{entries})
		for _, row := range rows {
			ADDQ(U32(entries*entryBytes), row.Base)
		}
		SUBQ(Imm(uint64(entries)), left)
		JMP(LabelRef(start))
		Label(end)
	}
}

func pointer(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

func zeros(count int) (all []VecVirtual) {
	for range count {
		v := YMM()
		VXORPD(v, v, v)
		all = append(all, v)
	}
	return all
}

// broadcast returns a vector of a number's real part, and one of its imaginary part.
func broadcast(number Mem) (re, im VecVirtual) {
	re, im = YMM(), YMM()
	VBROADCASTSD(number, re)
	VBROADCASTSD(number.Offset(8), im)
	return re, im
}

// exchanged turns each entry's (re, im) into (im, re).
func exchanged(v VecVirtual) VecVirtual {
	out := YMM()
	VPERMILPD(Imm(0b0101), v, out)
	return out
}

// addRows sums the rows times the factors' real parts and times their imaginary parts, and joins the two at the end.
func addRows() {
	TEXT("addRowsAVX", NOSPLIT, "func(v, factors, rows *complex128, length, count int)")
	Pragma("noescape")
	v, rows := pointer("v"), pointer("rows")
	stride := Load(Param("length"), GP64())
	IMUL3Q(Imm(entryBytes), stride, stride)
	eachPiece("piece", []Mem{v, rows}, func(p piece) {
		var byReal []VecVirtual
		for i := range p.vectors() {
			byReal = append(byReal, p.load(v, i))
		}
		byImaginary := zeros(p.vectors())
		factor, row, count := pointer("factors"), Mem{Base: GP64()}, Load(Param("count"), GP64())
		MOVQ(rows.Base, row.Base)

		loop := fmt.Sprint("row", p.entries)
		Label(loop)
		re, im := broadcast(factor)
		for i := range p.vectors() {
			x := p.load(row, i)
			VFMADD231PD(x, re, byReal[i])
			VFMADD231PD(x, im, byImaginary[i])
		}
		ADDQ(Imm(entryBytes), factor.Base)
		ADDQ(stride, row.Base)
		DECQ(count)
		JNZ(LabelRef(loop))

		for i, sum := range byReal {
			VADDSUBPD(exchanged(byImaginary[i]), sum, sum)
			p.store(sum, v, i)
		}
	})
	VZEROUPPER()
	RET()
}

// removePart subtracts ⟨unit|v⟩·unit from v, and leaves ⟨unit|v⟩ in part.
func removePart() {
	TEXT("removePartAVX", NOSPLIT, "func(v, unit *complex128, length int, part *complex128)")
	Pragma("noescape")
	v, unit := pointer("v"), pointer("unit")
	straight, crossed := zeros(4), zeros(4)
	eachPiece("overlap", []Mem{v, unit}, func(p piece) {
		for i := range p.vectors() {
			x, u := p.load(v, i), p.load(unit, i)
			VFMADD231PD(u, x, straight[i])
			VFMADD231PD(u, exchanged(x), crossed[i])
		}
	})

	// Subtracting part·u is subtracting re·u, and adding (im, −im) times u with its halves exchanged.
	re, im := total(straight), total(crossed)
	VADDPD(exchanged(re), re, re)
	VSUBPD(exchanged(im), im, im)
	part := pointer("part")
	VMOVSD(re.AsX(), part)
	VMOVSD(im.AsX(), part.Offset(8))

	v, unit = pointer("v"), pointer("unit")
	eachPiece("subtract", []Mem{v, unit}, func(p piece) {
		for i := range p.vectors() {
			x, u := p.load(v, i), p.load(unit, i)
			VFNMADD231PD(u, re, x)
			VFMADD231PD(exchanged(u), im, x)
			p.store(x, v, i)
		}
	})
	VZEROUPPER()
	RET()
}

// total returns a vector of which both entries are the sum of all the entries of four.
func total(parts []VecVirtual) VecVirtual {
	sum, other := YMM(), YMM()
	VADDPD(parts[0], parts[1], sum)
	VADDPD(parts[2], parts[3], other)
	VADDPD(other, sum, sum)
	VPERM2F128(Imm(1), sum, sum, other)
	VADDPD(other, sum, sum)
	return sum
}
