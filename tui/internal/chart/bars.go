// Package chart draws bars, histograms and plots on a canvas.
package chart

import (
	"math"
	"slices"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

var eighthsUp = []rune(" ▁▂▃▄▅▆▇█")

// eighths returns a bar's length in eighths of a cell. Any share that is not
// vanishingly small gets one, so that it is not taken for none.
func eighths(share float64, cells int) int {
	if !(share > 1e-4) {
		return 0
	}
	return max(int(math.Round(min(share, 1)*float64(8*cells)+1e-9)), 1)
}

// Bar draws a horizontal bar that fills a share of width. It is thin, so that
// the bars of neighbouring rows stay apart.
func Bar(a canvas.Area, x, y, width int, share float64, style canvas.Style) {
	for halves := (eighths(share, width) + 3) / 4; halves > 0 && width > 0; halves, x = halves-2, x+1 {
		a.Put(x, y, style, []rune("╸━")[min(halves, 2)-1])
	}
}

// Column draws a vertical bar that fills a share of the area's height.
func Column(a canvas.Area, x int, share float64, style canvas.Style) {
	for rest, y := eighths(share, a.H), a.H-1; rest > 0 && y >= 0; rest, y = rest-8, y-1 {
		a.Put(x, y, style, eighthsUp[min(rest, 8)])
	}
}

// Progress draws a thin bar on a track.
func Progress(a canvas.Area, share float64) {
	a.Fill(canvas.Muted, '─')
	a.Sub(0, 0, int(math.Ceil(share*float64(a.W))), 1).Fill(canvas.Accent, '━')
}

// Histogram sums weights into one bin for each column, so that no peak is lost
// between columns.
type Histogram struct {
	Low, High float64
	Bins      []float64
}

// NewHistogram returns an empty histogram of the values from low to high.
func NewHistogram(low, high float64, columns int) Histogram {
	return Histogram{low, high, make([]float64, max(columns, 1))}
}

// Column returns the column of a value, and whether it is in range.
func (h Histogram) Column(value float64) (int, bool) {
	share := (value - h.Low) / (h.High - h.Low)
	if !(share > -1e-9 && share < 1+1e-9) {
		return 0, false
	}
	return min(int(share*float64(len(h.Bins))+1e-9), len(h.Bins)-1), true
}

// Add adds weight to the bin of a value.
func (h Histogram) Add(value, weight float64) {
	if column, ok := h.Column(value); ok {
		h.Bins[column] += weight
	}
}

// Peak returns the weight of the fullest bin.
func (h Histogram) Peak() float64 { return slices.Max(h.Bins) }

// top returns the weight to draw at full height. An even spread is drawn low,
// where a peak is drawn high.
func (h Histogram) top() float64 {
	peak := h.Peak()
	if h.Bins[0] > peak*0.99 && h.Bins[len(h.Bins)/2] > peak*0.99 {
		return 3 * peak
	}
	return peak
}

// Frame draws the bins, with the weight top at full height, over as much of an
// axis as has room. It returns the axis row.
func (h Histogram) Frame(a canvas.Area, top float64, style canvas.Style, whole bool) (axis canvas.Area) {
	a, _ = a.Columns(len(h.Bins))
	bars, below := a.Rows(a.H - min(a.H-1, 2))
	axis, labels := below.Rows(1)
	for x, weight := range h.Bins {
		Column(bars, x, weight/top, style)
	}
	axis.Fill(canvas.Muted, '─')
	h.label(labels, whole)
	return axis
}

// label numbers the bins along a row, if asked only at whole numbers.
func (h Histogram) label(row canvas.Area, whole bool) {
	for _, tick := range roundTicks(h.Low, h.High, max(min(len(h.Bins), row.W)/9, 2)) {
		if column, ok := h.Column(tick); ok && (!whole || tick == math.Trunc(tick)) {
			Label(row, column, Number(tick))
		}
	}
}

// Band draws an axis under the histogram with a true value and the band around it.
func (h Histogram) Band(axis canvas.Area, value, low, high float64) {
	from, _ := h.Column(max(low, h.Low))
	to, ok := h.Column(min(high, h.High))
	if ok && low <= h.High {
		axis.Sub(from, 0, to-from+1, 1).Fill(canvas.Truth, '━')
	}
	if column, ok := h.Column(value); ok {
		axis.Put(column, 0, canvas.Truth|canvas.Bold, '▲')
	}
}

// Label centres text on a column of a row, unless it would touch other text.
func Label(row canvas.Area, column int, text string) {
	width := canvas.Width(text)
	x := min(max(column-width/2, 0), row.W-width)
	for i := max(x-1, 0); i < min(x+width+1, row.W); i++ {
		if !row.Blank(i, 0) {
			return
		}
	}
	row.Text(x, 0, canvas.Muted, text)
}
