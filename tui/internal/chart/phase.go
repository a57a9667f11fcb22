package chart

import (
	"math"
	"math/bits"
	"slices"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Phase is a distribution of the phase register, and what to hold it against.
type Phase struct {
	// Table has the probability of each x.
	Table     []float64
	Precision qmdp.Precision
	// Value is the true value, which the ε band lies around. It is NaN if there is none.
	Value float64
	// Zoom halves the range of x that many times, around the likeliest x.
	Zoom int
}

// likeliestX returns the likeliest x, the lesser if two tie, and how many tie with it.
func (p Phase) likeliestX() (x, ties int) {
	for candidate, chance := range p.Table {
		if chance > p.Table[x]*(1+1e-9) {
			x, ties = candidate, 0
		} else if candidate != x && chance >= p.Table[x]*(1-1e-9) {
			ties++
		}
	}
	return x, ties
}

// valueRange returns the values worth showing: the few ε around the true value
// if most of the probability lies there, and otherwise the bounds.
func (p Phase) valueRange() (low, high float64) {
	low, high = p.Precision.Low, p.Precision.High
	if p.Zoom > 0 {
		x, _ := p.likeliestX()
		return around(p.Precision.Estimate(x), math.Ldexp(high-low, -p.Zoom), low, high)
	}
	if math.IsNaN(p.Value) {
		return low, high
	}
	nearLow, nearHigh := around(p.Value, 5*p.Precision.Epsilon, low, high)
	near := 0.0
	for x := p.Precision.FirstAbove(nearLow - 1e-9*(high-low)); x <= len(p.Table)/2 && p.Precision.Estimate(x) <= nearHigh; x++ {
		near += p.folded(x)
	}
	if near > 0.8 {
		return nearLow, nearHigh
	}
	return low, high
}

// around returns a range of some width about centre, kept within low and high.
func around(centre, width, low, high float64) (from, to float64) {
	from = max(min(centre-width/2, high-width), low)
	return from, min(from+width, high)
}

// folded returns the probability of x and of 2^t − x, which stand for one value.
func (p Phase) folded(x int) float64 {
	if x == 0 || 2*x == len(p.Table) {
		return p.Table[x]
	}
	return p.Table[x] + p.Table[len(p.Table)-x]
}

// byValue sums the distribution by the value that x stands for.
func (p Phase) byValue(low, high float64, columns int) Histogram {
	h := NewHistogram(low, high, columns)
	for x := range len(p.Table)/2 + 1 {
		if chance := p.folded(x); chance > 0 {
			h.Add(p.Precision.Estimate(x), chance)
		}
	}
	return h
}

// drawByValue draws the distribution over values, with the true value and the ε band.
func (p Phase) drawByValue(a canvas.Area) {
	low, high := p.valueRange()
	h := p.byValue(low, high, a.W)
	p.BandOn(h, h.Frame(a, h.top(), canvas.Quantum, false))
}

// BandOn marks the true value and the ε band on the axis of a histogram of values.
func (p Phase) BandOn(h Histogram, axis canvas.Area) {
	h.Band(axis, p.Value, p.Value-p.Precision.Epsilon, p.Value+p.Precision.Epsilon)
}

// drawByX draws the distribution over x. Two places on it stand for the true value.
func (p Phase) drawByX(a canvas.Area) {
	size := float64(len(p.Table))
	likeliest, _ := p.likeliestX()
	low, high := around(float64(likeliest), max(math.Ldexp(size, -p.Zoom), min(size, 8)), 0, size)
	h := binned(p.Table, int(low), int(high), a.W)
	axis := h.Frame(a, h.top(), canvas.Quantum, true)
	xOf := func(value float64) float64 { return size * math.Asin(math.Sqrt(p.Precision.Scale(value))) / math.Pi }
	x, from, to := xOf(p.Value), xOf(p.Value-p.Precision.Epsilon), xOf(p.Value+p.Precision.Epsilon)
	h.Band(axis, size-x, size-to, size-from)
	h.Band(axis, x, from, to)
}

// Stacked draws some tables of probabilities by x, one under another and to one scale. The last row numbers the x.
func Stacked(a canvas.Area, tables [][]float64) {
	var histograms []Histogram
	top, each := 0.0, (a.H-1)/len(tables)
	for _, table := range tables {
		h := binned(table, 0, len(table), a.W)
		histograms, top = append(histograms, h), max(top, h.Peak())
	}
	if first := histograms[0]; slices.Min(first.Bins) > 0.99*top {
		top = first.top()
	}
	for i, h := range histograms {
		bars := a.Sub(0, i*each, len(h.Bins), each)
		bars.Sub(0, each-1, bars.W, 1).Fill(canvas.Muted, '┈')
		for x, weight := range h.Bins {
			Column(bars, x, weight/top, canvas.Quantum)
		}
	}
	histograms[0].label(a.Sub(0, a.H-1, a.W, 1), true)
}

// binned returns a histogram of table[low:high] in at most some columns. Each
// column sums equally many entries, or each entry fills equally many columns, so
// that an even distribution looks even.
func binned(table []float64, low, high, columns int) Histogram {
	count, columns := high-low, max(columns, 1)
	if count > columns {
		each := (count + columns - 1) / columns
		if count&(count-1) == 0 {
			each = 1 << bits.Len(uint(each-1)) // then the last column is as full as the rest
		}
		used := (count + each - 1) / each
		h := NewHistogram(float64(low)-0.5, float64(low+used*each)-0.5, used)
		for i, weight := range table[low:high] {
			h.Bins[i/each] += weight
		}
		return h
	}
	wide := columns / count
	h := NewHistogram(float64(low)-0.5, float64(high)-0.5, count*wide)
	for column := range h.Bins {
		if wide < 3 || column%wide < wide-1 { // wide bars get a gap between them
			h.Bins[column] = table[low+column/wide]
		}
	}
	return h
}

// DrawBoth draws the distribution by x and by value, side by side.
func (p Phase) DrawBoth(a canvas.Area) {
	half := a.W / 2
	if a.W >= 80 {
		half = 1<<(bits.Len(uint(half))-1) + 2 // a power of two divides the register evenly
	}
	byX, byValue := a.Sub(0, 0, half-2, a.H), a.Sub(half+1, 0, a.W, a.H)
	if a.H >= 5 {
		byX.Text(0, 0, canvas.Muted, "by x")
		byValue.Text(0, 0, canvas.Muted, "by the value x stands for")
		_, byX = byX.Rows(1)
		_, byValue = byValue.Rows(1)
	}
	if a.H > 0 {
		p.drawByX(byX)
		p.drawByValue(byValue)
	}
}

// legend names the marks of the truth, as far as there are any.
func (p Phase) legend() (value, band, rounding canvas.Line) {
	if !math.IsNaN(p.Value) {
		value, band = canvas.Styled(canvas.Truth, "  ▲ true %.4f", p.Value), canvas.Styled(canvas.Truth, "  ━ ε %.3g", p.Precision.Epsilon)
	}
	if p.Precision.Rounding > 0 {
		rounding = canvas.Styled(canvas.Truth, " (rounding %.2g)", p.Precision.Rounding)
	}
	return value, band, rounding
}

// BareTitle is [Phase.Title] for a register that holds no estimate yet.
func (p Phase) BareTitle(name canvas.Line, width int) canvas.Line {
	value, band, rounding := p.legend()
	return canvas.Fitting(width, slices.Concat(name, value, band, rounding), slices.Concat(name, value), name)
}

// Title follows a pane's name with as much as fits. The likeliest x and its
// value are always there.
func (p Phase) Title(name canvas.Line, width int) canvas.Line {
	x, ties := p.likeliestX()
	likeliest := canvas.Styled(canvas.Muted, "  likeliest ")
	if ties > 1 {
		likeliest = canvas.Styled(canvas.Muted, "  %d tie, first ", ties+1)
	}
	likeliest = likeliest.Add(canvas.Quantum|canvas.Bold, "x = %d → %.4f", x, p.Precision.Estimate(x))
	value, band, rounding := p.legend()
	chance := canvas.Styled(canvas.Muted, " with P = %.4f", p.Table[x])
	brief := slices.Concat(canvas.Title("Phase", ""), name[1:])
	return canvas.Fitting(width,
		slices.Concat(name, likeliest, chance, value, band, rounding),
		slices.Concat(brief, likeliest, value, band, rounding),
		slices.Concat(brief, likeliest[1:].Indented(), value, band, rounding),
		slices.Concat(brief, likeliest, value),
		slices.Concat(brief, likeliest))
}
