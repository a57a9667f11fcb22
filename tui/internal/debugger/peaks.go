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
	why := canvas.Styled(canvas.Accent|canvas.Bold, "Two peaks: ").
		Add(canvas.Plain, "↺'s wave focuses at x = %d, and ↻'s mirror wave at %d.", peaks[0], peaks[1])
	if peaks[0] == peaks[1] {
		why = canvas.Styled(canvas.Accent|canvas.Bold, "One peak: ").Add(canvas.Plain, "the waves of ↺ and ↻ both focus at x = %d.", peaks[0])
	}
	way := canvas.Styled(canvas.Plain, "α ≈ 180°·%d/%d = %s → ", x, size, chart.Degrees(alpha)).
		Add(canvas.Plain, "scaled value sin²α = %.4f → ", math.Sin(alpha)*math.Sin(alpha))
	value := canvas.Styled(canvas.Quantum|canvas.Bold, "value %.4f", precision.Estimate(x))
	bounds := canvas.Styled(canvas.Muted, ", as returns lie from %.4g to %.4g", precision.Low, precision.High)
	return []canvas.Line{
		canvas.Fitting(width, why.Add(canvas.Plain, " They are Q's two eigenvectors, and either gives the same value."), why),
		canvas.Fitting(width, slices.Concat(way, value, bounds), slices.Concat(way, value)),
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
