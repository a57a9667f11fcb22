package chart

import (
	"math"
	"math/bits"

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

// Likeliest returns the likeliest x, the lesser if two tie, and how many tie with it.
func (p Phase) Likeliest() (x, ties int) {
	for candidate, chance := range p.Table {
		if chance > p.Table[x]*(1+1e-9) {
			x, ties = candidate, 0
		} else if candidate != x && chance >= p.Table[x]*(1-1e-9) {
			ties++
		}
	}
	return x, ties
}

// ValueRange returns the values worth showing: the few ε around the true value
// if most of the probability lies there, and otherwise the bounds.
func (p Phase) ValueRange() (low, high float64) {
	low, high = p.Precision.Low, p.Precision.High
	if p.Zoom > 0 {
		x, _ := p.Likeliest()
		return around(p.Precision.Estimate(x), math.Ldexp(high-low, -p.Zoom), low, high)
	}
	if math.IsNaN(p.Value) {
		return low, high
	}
	nearLow, nearHigh := around(p.Value, 5*p.Precision.Epsilon, low, high)
	near := 0.0
	for x := p.Precision.FirstAbove(nearLow - 1e-9*(high-low)); x <= len(p.Table)/2 && p.Precision.Estimate(x) <= nearHigh; x++ {
		near += p.Folded(x)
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

// Folded returns the probability of x and of 2^t − x, which stand for one value.
func (p Phase) Folded(x int) float64 {
	if x == 0 || 2*x == len(p.Table) {
		return p.Table[x]
	}
	return p.Table[x] + p.Table[len(p.Table)-x]
}

// ByValue sums the distribution by the value that x stands for.
func (p Phase) ByValue(low, high float64, columns int) Histogram {
	h := NewHistogram(low, high, columns)
	for x := range len(p.Table)/2 + 1 {
		if chance := p.Folded(x); chance > 0 {
			h.Add(p.Precision.Estimate(x), chance)
		}
	}
	return h
}

// DrawByValue draws the distribution over values, with the true value and the ε band.
func (p Phase) DrawByValue(a canvas.Area) {
	low, high := p.ValueRange()
	h := p.ByValue(low, high, a.W)
	p.BandOn(h, Frame(a, h, false))
}

// BandOn marks the true value and the ε band on the axis of a histogram of values.
func (p Phase) BandOn(h Histogram, axis canvas.Area) {
	h.Band(axis, p.Value, p.Value-p.Precision.Epsilon, p.Value+p.Precision.Epsilon)
}

// DrawByX draws the distribution over x. Two places on it stand for the true value.
func (p Phase) DrawByX(a canvas.Area) {
	size := float64(len(p.Table))
	likeliest, _ := p.Likeliest()
	low, high := around(float64(likeliest), max(math.Ldexp(size, -p.Zoom), min(size, 8)), 0, size)
	h := Bins(p.Table, int(low), int(high), a.W)
	axis := Frame(a, h, true)
	xOf := func(value float64) float64 { return size * math.Asin(math.Sqrt(p.Precision.Scale(value))) / math.Pi }
	x, from, to := xOf(p.Value), xOf(p.Value-p.Precision.Epsilon), xOf(p.Value+p.Precision.Epsilon)
	h.Band(axis, size-x, size-to, size-from)
	h.Band(axis, x, from, to)
}

// Bins returns a histogram of table[low:high] in at most some columns. Each
// column sums equally many entries, or each entry fills equally many columns, so
// that an even distribution looks even.
func Bins(table []float64, low, high, columns int) Histogram {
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

// Frame draws a histogram with as much of an axis as has room, and returns the axis row.
func Frame(a canvas.Area, h Histogram, whole bool) (axis canvas.Area) {
	a, _ = a.Columns(len(h.Bins))
	bars, below := a.Rows(a.H - min(a.H-1, 2))
	axis, labels := below.Rows(1)
	top := h.Peak()
	if flat := h.Bins[0] > top*0.99 && h.Bins[len(h.Bins)/2] > top*0.99; flat {
		top *= 3 // an even spread is drawn low, where a peak is drawn high
	}
	h.Draw(bars, top, canvas.Quantum)
	axis.Fill(canvas.Muted, '─')
	h.Labels(labels, whole)
	return axis
}
