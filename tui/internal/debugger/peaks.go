package debugger

import (
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// peakLines give the way from the peaks to the value, once the inverse QFT has ended.
func (v view) peakLines(width int) []canvas.Line {
	marginal := v.phaseMarginal()
	if !v.isFocused() || marginal == nil || marginal.Register.Name != v.Kickback.Register.Name {
		return nil
	}
	if policies := v.marginalOf(circuits.PolicyRole); policies != nil && policies.Possible > 1 {
		return nil // each policy has its own peaks
	}
	precision := v.document.Program.Precision
	precision.PhaseQubits = marginal.Register.Size
	peaks, size := v.peaks(), len(marginal.Table)
	x := precision.Fold(peaks[0])
	alpha := math.Pi * float64(x) / float64(size)
	heading := canvas.Styled(canvas.Accent|canvas.Bold, "Two peaks: ")
	why := heading.Add(canvas.Plain, "↺ made %d turns, and ↻ as many backward: %d − %[1]d = %[3]d.", peaks[0], size, peaks[1])
	if peaks[0] == peaks[1] {
		heading = canvas.Styled(canvas.Accent|canvas.Bold, "One peak: ")
		why = heading.Add(canvas.Plain, "the waves of ↺ and ↻ both focus at x = %d.", peaks[0])
	}
	angle := plain("Either gives α ≈ 180°·%d/%d", x, size)
	scaled := plain(" → scaled value sin²α = %.4f → ", math.Sin(alpha)*math.Sin(alpha))
	value := canvas.Styled(canvas.Quantum|canvas.Bold, "%.4f", precision.Estimate(x))
	return []canvas.Line{
		canvas.Fitting(width, why.Add(canvas.Plain, " The second stands for −α, which has the same sin², so it is no rival answer."), why),
		canvas.Fitting(width,
			slices.Concat(angle, plain(" = %s", chart.Degrees(alpha)), scaled,
				plain("that share of the way from the least return, %.4g, to the greatest, %.4g: value ", precision.Low, precision.High), value),
			slices.Concat(plain("Both: α ≈ 180°·%d/%d", x, size), scaled, plain("in [%.3g, %.3g]: ", precision.Low, precision.High), value),
			slices.Concat(plain("α ≈ 180°·%d/%d", x, size), plain(", sin²α = %.4f, value ", math.Sin(alpha)*math.Sin(alpha)), value)),
	}
}

// peaks returns the likeliest x in each eigenvector. Of a register too wide to project, it takes the likeliest x and its mirror image.
func (v view) peaks() (peaks [2]int) {
	tables := chances(v.Kickback)
	if tables[0] == nil {
		table := v.phaseMarginal().Table
		x := slices.Index(table, slices.Max(table))
		x = min(x, len(table)-x)
		return [2]int{x, (len(table) - x) % len(table)}
	}
	for branch, table := range tables {
		peaks[branch] = slices.Index(table, slices.Max(table))
	}
	return peaks
}
