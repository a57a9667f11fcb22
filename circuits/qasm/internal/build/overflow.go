package build

import (
	"math"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
)

// These warn where a width or a sign gives a result that is seldom meant.

func isNarrow(t value.Type) bool { return t.IsWhole() && t.Width > 0 && t.Width < value.PromotedWidth }

// noteWrapping warns where an integer wraps around before it is used, given what it would be with no bound.
// It is silent on those of a full width, unless a uint falls below 0.
func (b *builder) noteWrapping(e *syntax.Expr, result number, unbounded float64) {
	isUnsigned := result.Kind == value.Uint && e.Text == "-"
	if e.Truncated || !isNarrow(result.Type) && !isUnsigned {
		return
	}
	b.risky |= result.from
	if isNarrow(result.Type) && result.Float() != unbounded || isUnsigned && unbounded < 0 {
		b.warn(e.Place, "%.60s does not fit %s, and wraps around to %v", e.Source(), result.Type, result.Value)
	}
}

// noteSign warns where a negative integer is compared with a uint, or divided with one.
func (b *builder) noteSign(e *syntax.Expr, operator string, x, y number) {
	if x.Kind == y.Kind || x.Kind != value.Uint && y.Kind != value.Uint {
		return
	}
	b.risky |= x.from | y.from
	if value.LosesSign(operator, x.Value, y.Value) {
		b.warn(e.Place, "%.60s takes a negative number as a uint, which makes it large; cast the other side with int()", e.Source())
	}
}

// noteRounding warns where a number beside an angle is taken as an angle that is plainly another.
func (b *builder) noteRounding(e *syntax.Expr, operator string, x, y number) {
	if y.Kind == value.Angle {
		x, y = y, x
	}
	isOrder := operator == "<" || operator == ">" || operator == "<=" || operator == ">="
	if x.Kind != value.Angle || y.Kind == value.Angle || y.IsBits() || !isOrder && operator != "+" && operator != "-" {
		return
	}
	b.risky |= y.from
	taken := b.converted(e, y, x.Type)
	gap := taken.Float() - y.Float()
	if !isOrder {
		gap = math.Remainder(gap, 2*math.Pi)
	}
	if math.Abs(gap) > 1e-3 {
		b.warn(e.Place, "%.60s takes %v as an %s, which makes it %v", e.Source(), y.Value, x.Type, taken.Value)
	}
}

// noteIndex warns where a loop's index cannot hold the value of a turn.
func (b *builder) noteIndex(l counted, i int64) {
	member := l.at(i)
	index := b.converted(l.Value, member, b.typeOf(l.Variable))
	if value.Wraps(member.Value, index.Value) {
		b.warn(l.Variable.Place, "%v does not fit %s, so %s wraps around to %v", member.Value, index.Type, l.Variable.Name, index.Value)
	}
}

var holdsAnyFloat = value.Type{Kind: value.Int, Width: 1025}

// unwrapped warns where an integer has wrapped around. On its way to an angle or a float,
// one with no declared width would lose all meaning, so it gets its true value instead.
func (b *builder) unwrapped(e *syntax.Expr, result number, unbounded float64) value.Value {
	if e.Context == syntax.Exact {
		b.noteWrapping(e, result, unbounded)
		return result.Value
	}
	if result.Kind == value.Uint || result.Width != 0 {
		b.risky |= result.from
	}
	if math.Abs(result.Float()-unbounded) < math.Exp2(float64(result.Size()-1)) {
		return result.Value
	}
	if result.Width != 0 || result.Kind < value.Int {
		b.warn(e.Place, "%.60s does not fit %s, and wraps around to %v", e.Source(), result.Type, result.Value)
		return result.Value
	}
	if b.Version == 3 {
		b.warn(e.Place, "%.60s does not fit %s; it is taken as %g, and does not wrap around", e.Source(), result.Type, unbounded)
	}
	return b.converted(e, number{Value: value.Real(unbounded)}, holdsAnyFloat).Value
}
