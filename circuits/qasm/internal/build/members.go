package build

import (
	"math"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// members returns how many values a range, a set, a register or an array has, and each of them.
func (b *builder) members(e *syntax.Expr) (int64, func(int64) number) {
	var members []number
	switch e.Form {
	case syntax.Range:
		first, step, last := b.bound(e.Parts[0]), b.step(e), b.bound(e.Parts[2])
		span := surely(value.Binary("-", last.Value, first.Value))
		if span.Int.BitLen() > 61 {
			e.Fail("this range is too long to count")
		}
		return turns(0, step, span.Int.Int64()), func(i int64) number {
			member, _ := value.Binary("+", first.Value, value.Integer(i*step)) // adding integers cannot fail
			return number{Value: member}
		}
	case syntax.Set:
		for _, member := range e.Parts {
			members = append(members, b.evaluate(member))
		}
	default:
		whole := b.object(e)
		if whole.picks != nil {
			whole = holding(b.read(e, whole))
		}
		for _, c := range whole.cells {
			members = append(members, b.read(e, object{cells: []*cell{c}}))
		}
	}
	for _, member := range members {
		b.decisive |= member.from
	}
	return int64(len(members)), func(i int64) number { return members[i] }
}

func (b *builder) contains(e *syntax.Expr, x number) number {
	count, at := b.members(e.Parts[1])
	b.decisive |= x.from
	for i := range count {
		b.spend(e.Place, 4)
		if b.binary(e, "==", x, at(i)).True() {
			return number{Value: value.Truth(value.Bool, true)}
		}
	}
	return number{Value: value.Truth(value.Bool, false)}
}

// bound evaluates an end of a range, as a type that holds any int and any uint.
// A difference may be negative even of uints, so that [0:n - 1] is empty where n is 0.
func (b *builder) bound(e *syntax.Expr) number {
	n := b.evaluate(e)
	b.decisive |= n.from
	if n.Float() != math.Trunc(n.Float()) || math.Abs(n.Float()) > 1<<64 {
		e.Fail("expected a whole number of at most 64 bits, and this is %v", n.Value)
	}
	if n.Kind == value.Uint && e.Text == "-" {
		n = b.converted(e, n, value.Type{Kind: value.Int})
	}
	return b.converted(e, n, value.Type{Kind: value.Int, Width: 67})
}

func (b *builder) step(span *syntax.Expr) int64 {
	if span.Parts[1] == nil {
		return 1
	}
	step := b.integer(span.Parts[1])
	if step == 0 {
		span.Parts[1].Fail("a range cannot step by 0")
	}
	return step
}

// turns counts the values of a range, which includes both its ends.
func turns(first, step, last int64) int64 {
	if last != first && (last < first) != (step < 0) {
		return 0
	}
	return (last-first)/step + 1
}
