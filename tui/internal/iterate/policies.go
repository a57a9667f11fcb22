package iterate

import (
	"fmt"
	"math"
	"sort"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// bar is the mean probability in ψ of the policies in one column.
type bar struct{ marked, unmarked float64 }

func (now moment) bars(width int) []bar {
	count := len(now.ranked)
	if count < width {
		width -= width % count
	}
	bars := make([]bar, width)
	for x := range bars {
		from := x * count / width
		to := max((x+1)*count/width, from+1)
		if wide := width / count; wide >= 3 && x%wide == wide-1 {
			continue // wide bars get a gap between them
		}
		for i := from; i < to; i++ {
			bars[x].marked += now.split.Marked[i] / float64(to-from)
			bars[x].unmarked += now.split.Unmarked[i] / float64(to-from)
		}
	}
	return bars
}

// drawPolicies shows each policy's chance of being measured, from the worst
// policy to the best, with the threshold between them.
func drawPolicies(now moment, frame func(...canvas.Line) canvas.Area) {
	count, chance := len(now.search.Values), canvas.Styled(canvas.Changed, "  marked %s", percent(now.search.Marked(now.Before.X, now.done)))
	name := canvas.Title(humanize.Comma(int64(count))+" policies", "")
	detail := "  chance of each"
	if len(now.ranked) < count {
		detail = fmt.Sprintf("  a sample of %d", len(now.ranked))
	}
	a := frame(append(name.Add(canvas.Muted, "%s", detail), chance...), append(name, chance...))
	if a.W < 1 {
		return
	}
	plot, below := a.Rows(a.H - 2)
	axis, labels := below.Rows(1)
	bars := now.bars(a.W)

	// The scale is that of the iteration's tallest bar, so that bars are seen to grow.
	top := 3 / float64(count)
	for rotations := max(now.done-trail, 0); rotations <= min(max(now.Rotations, now.done), now.done+trail); rotations++ {
		marked, unmarked := now.split.Gains(rotations)
		for _, b := range bars {
			top = max(top, marked*b.marked+unmarked*b.unmarked)
		}
	}
	marked, unmarked := now.split.Gains(now.done)
	for x, b := range bars {
		style := canvas.Quantum
		if marked*b.marked > unmarked*b.unmarked {
			style = canvas.Changed
		}
		chart.Column(plot, x, (marked*b.marked+unmarked*b.unmarked)/top, style)
	}

	plot.Text(0, 0, canvas.Muted, "┬ "+percent(top))

	threshold := now.search.Estimate(now.Before.X)
	worse := sort.Search(len(now.ranked), func(i int) bool { return now.search.Values[now.ranked[i]] > threshold })
	x := min(int(math.Round(float64(worse*len(bars))/float64(len(now.ranked)))), len(bars)-1)
	axis.Sub(0, 0, len(bars), 1).Fill(canvas.Muted, '─')
	axis.Sub(x, 0, len(bars)-x, 1).Fill(canvas.Changed, '═')
	axis.Put(x, 0, canvas.Changed|canvas.Bold, '╞')
	for y := range plot.H {
		if plot.Blank(x, y) {
			plot.Put(x, y, canvas.Changed, '┊')
		}
	}
	text := fmt.Sprintf("threshold %.4f", threshold)
	labels.Text(min(max(x-len(text)/2, 0), len(bars)-len(text)), 0, canvas.Changed, text)
	chart.Label(labels, 0, "worst")
	chart.Label(labels.Sub(0, 0, len(bars), 1), len(bars), "best")
}
