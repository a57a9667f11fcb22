package debugger

import (
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// entanglementPane charts the entanglement across each cut of a chain.
type entanglementPane struct{}

func (entanglementPane) available(v view) bool { return v.hasCuts }
func (entanglementPane) follow(view)           {}
func (entanglementPane) scroll(view, int)      {}

func (entanglementPane) title(_ view, width int) canvas.Line {
	return canvas.Fitting(width, canvas.Title("Entanglement", "across each cut of the chain, as Rényi-2 entropy"),
		canvas.Title("Entanglement", "across each cut"), canvas.Title("Entanglement", ""))
}

func (entanglementPane) draw(v view, a canvas.Area) {
	if len(v.Cuts) == 0 {
		a.Wrap(0, canvas.Styled(canvas.Muted, "The next step works it out."))
		return
	}
	cuts := slices.Clone(v.Cuts)
	if runsBackward(cuts) {
		slices.Reverse(cuts)
	}
	summary := cutSummary(v, a.W)
	plot, below := a.Rows(a.H - min(len(summary), max(a.H-4, 1)))
	for y, line := range summary {
		below.Line(0, y, line)
	}
	drawCuts(v, plot, cuts)
}

// runsBackward reports whether a chain starts at the last qubit. Each cut then lies before its site, in the order declared.
func runsBackward(cuts []sim.Cut) bool { return cuts[0].After.First > cuts[len(cuts)-1].After.First }

// peakLines gives the highest entropy and its cut. A cut that is too wide to work out may have more.
func peakLines(v view, width int) []canvas.Line {
	var peak sim.Cut
	for _, cut := range v.Cuts {
		if cut.Entropy > peak.Entropy+1e-9 {
			peak = cut
		}
	}
	label, side := "peak ", "after"
	if runsBackward(v.Cuts) {
		side = "before"
	}
	var unknown []canvas.Line
	if slices.ContainsFunc(v.Cuts, func(c sim.Cut) bool { return math.IsNaN(c.Entropy) }) {
		label, unknown = "peak at least ", []canvas.Line{canvas.Styled(canvas.Muted, "? too wide to work out")}
	}
	if peak.Entropy == 0 && unknown != nil {
		return unknown
	}
	if peak.Entropy == 0 {
		return []canvas.Line{canvas.Styled(canvas.Muted, "none across any cut")}
	}
	most := canvas.Styled(canvas.Muted, "%s", label).Add(canvas.Quantum|canvas.Bold, "%.2f bits", peak.Entropy)
	placed := most.Add(canvas.Muted, " %s %s", side, siteName(v.Circuit, peak))
	if placed.Width() > width && unknown == nil {
		placed = placed[1:] // the place says more than the label
	}
	return append([]canvas.Line{canvas.Fitting(width, placed, most)}, unknown...)
}

// cutSummary gives the peak, the widest bond, and what has been dropped.
func cutSummary(v view, width int) []canvas.Line {
	lines, widest := peakLines(v, width), 0
	for _, cut := range v.Cuts {
		widest = max(widest, cut.Width)
	}
	bond := canvas.Styled(canvas.Muted, "widest bond ").Add(canvas.Plain, "%d", widest)
	dropped := canvas.Styled(canvas.Muted, "noise dropped ").Add(canvas.Plain, "%.0g", v.Discarded)
	if both := slices.Concat(bond, dropped.Indented()); both.Width() <= width {
		return append(lines, both)
	}
	return append(lines, bond, dropped)
}

// siteName names a cut's site by its last register, or by its qubit if that is all it has.
func siteName(c *circuits.Circuit, cut sim.Cut) string {
	last := cut.After.End() - 1
	for _, register := range c.Registers {
		if register.End() == last+1 && register.Size > 0 && cut.After.Contains(register.First) {
			return register.Name
		}
	}
	return c.QubitName(last)
}

// drawCuts gives each column the greatest entropy of its cuts, and marks where the next gate acts.
func drawCuts(v view, a canvas.Area, cuts []sim.Cut) {
	top := 1.0
	for _, cut := range cuts {
		if cut.Entropy > top+1e-9 {
			top = math.Ceil(cut.Entropy - 1e-9)
		}
	}
	scale, a := a.Columns(len(chart.Number(top)) + 1)
	bars, below := a.Rows(a.H - min(a.H-1, 2))
	axis, labels := below.Rows(1)
	scale.Text(0, 0, canvas.Muted, chart.Number(top))
	scale.Text(0, bars.H, canvas.Muted, "0")
	axis.Fill(canvas.Muted, '─')

	for x := range bars.W {
		first := x * len(cuts) / bars.W
		entropy := 0.0
		for _, cut := range cuts[first:max((x+1)*len(cuts)/bars.W, first+1)] {
			entropy = max(entropy, cut.Entropy)
		}
		if math.IsNaN(entropy) {
			bars.Put(x, bars.H-1, canvas.Muted, '?')
		} else {
			chart.Column(bars, x, entropy/top, canvas.Quantum)
		}
	}

	column := func(cut int) int { return (2*cut + 1) * bars.W / (2 * len(cuts)) }
	if gate, ok := v.nextGate(); ok && len(gate.Targets()) > 0 {
		if i := slices.IndexFunc(cuts, func(c sim.Cut) bool { return c.After.Contains(gate.Target) }); i >= 0 {
			axis.Put(column(i), 0, canvas.Accent|canvas.Bold, '▲')
		}
	}
	ticks := max(bars.W/12, 1)
	for tick := range ticks + 1 {
		i := tick * (len(cuts) - 1) / ticks
		chart.Label(labels, column(i), siteName(v.Circuit, cuts[i]))
	}
}
