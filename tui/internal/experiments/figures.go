package experiments

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// figure draws an experiment's rows as a chart and a table.
type figure struct {
	roomy        bool
	sizes        Sizes
	byIterations bool
}

// split puts the table beside the chart in a wide window, and otherwise under it.
func (f figure) split(a canvas.Area, tableRows int) (plot, table canvas.Area) {
	if a.W >= 130 {
		return a.Columns(a.W - 56)
	}
	if f.roomy {
		tableRows++
	}
	return a.Rows(a.H - tableRows - 1)
}

func (f figure) drawErrors(a canvas.Area, rows []algo.ErrorRow) {
	plotArea, tableArea := f.split(a, 7)
	legend := canvas.Styled(canvas.Quantum, "  ● QPE").Add(canvas.Classical, "  ■ Monte Carlo").Add(canvas.Truth, "  ┈ QPE's bound ε")
	inside := plotArea.Pane(append(canvas.Title("Median error by (q)samples", ""), legend...), false, f.roomy)
	table := tableArea.Pane(canvas.Title("Numbers", humanize.Comma(int64(f.sizes.Runs))+" runs each"), false, f.roomy)
	table.Text(0, 0, canvas.Muted, " n  (q)samples        QPE  Monte Carlo      bound")

	// An error of 0 has no place on a log axis, and is drawn at its foot.
	high, low := rows[0].Bound, rows[0].Bound/40
	var quantum, classical, bound []chart.Point
	for y, row := range rows {
		x := float64(row.Samples)
		quantum = append(quantum, chart.Point{X: x, Y: row.Quantum})
		classical = append(classical, chart.Point{X: x, Y: row.Classical})
		bound = append(bound, chart.Point{X: x, Y: row.Bound})
		high = max(high, row.Classical, row.Quantum)
		low = max(min(low, row.Quantum, row.Classical), rows[0].Bound/1e4)
		table.Line(0, y+1, canvas.Styled(canvas.Plain, "%2d %11s", row.Bits, humanize.Comma(row.Samples)).
			Add(canvas.Quantum, " %10.6f", row.Quantum).Add(canvas.Classical, " %12.6f", row.Classical).Add(canvas.Truth, " %10.6f", row.Bound))
	}
	plot := chart.WithAxes(inside, chart.Axis{Low: 55, High: 2300, Log: true}, chart.Axis{Low: low / 1.3, High: high * 2, Log: true})
	plot.Dotted(canvas.Truth, bound...)
	plot.Path(canvas.Classical, classical...)
	plot.Path(canvas.Quantum, quantum...)
	for i := range rows {
		plot.Mark(classical[i], canvas.Classical, '■')
		plot.Mark(quantum[i], canvas.Quantum, '●')
	}
	table.Wrap(len(rows)+2, canvas.Styled(canvas.Muted,
		"Doubling the samples halves QPE's bound, and takes only a factor of √2 off Monte Carlo's error. "+
			"QPE's own error falls in steps, whenever a new x lies nearer the value."))
}

func (f figure) drawScaling(a canvas.Area, rows []algo.ScalingRow) {
	name, spreadOf := "Grover rotations", func(row algo.ScalingRow) algo.Spread { return row.Rotations }
	fit, iterationsFit := algo.FitScaling(rows)
	if f.byIterations {
		name, fit, spreadOf = "Iterations", iterationsFit, func(row algo.ScalingRow) algo.Spread { return row.Iterations }
	}
	plotArea, tableArea := f.split(a, 2)
	legend := canvas.Styled(canvas.Quantum, "  █ middle half  ━ median").Add(canvas.Plain, "  ┈ fit of the means")
	inside := plotArea.Pane(append(canvas.Title(name+" by √N", ""), legend...), false, f.roomy)

	high, success := 1.0, 0.0
	for _, row := range rows {
		high = max(high, spreadOf(row).High)
		success += row.SuccessRate / float64(len(rows))
	}
	first, last := math.Sqrt(float64(slices.Min(f.sizes.PolicyCounts))), math.Sqrt(float64(slices.Max(f.sizes.PolicyCounts)))
	margin := max((last-first)/30, 0.5)
	plot := chart.WithAxes(inside, chart.Axis{Low: first - margin, High: last + margin}, chart.Axis{High: high})
	fitted := func(x float64) chart.Point { return chart.Point{X: x, Y: fit.Intercept + fit.Slope*x} }
	plot.Dotted(canvas.Plain, fitted(first), fitted(last))
	for _, row := range rows {
		if row.SuccessRate > 0 {
			drawBox(plot, math.Sqrt(float64(row.Policies)), spreadOf(row))
		}
	}

	table := tableArea.Pane(canvas.Title("Numbers", humanize.Comma(int64(f.sizes.Runs))+" runs each"), false, f.roomy)
	remark := " They count, less their last C iterations."
	if success < 0.9 {
		remark = " More phase qubits or patience would help."
	}
	summary := canvas.Styled(canvas.Plain, "The means fit %.3g·√N%+.3g, with a mean squared error of %.3g.\n%.1f%% of runs were ε-optimal.",
		fit.Slope, fit.Intercept, fit.MSE, 100*success)
	y := table.Wrap(0, summary.Add(canvas.Muted, "%s", remark))
	table.Text(0, y+1, canvas.Muted, "     N  ε-optimal  mean rotations  iterations")
	optimalWidth := canvas.Width("ε-optimal")
	for i, row := range rows {
		table.Text(0, y+2+i, canvas.Plain, fmt.Sprintf("%6s %*.1f%% %15.1f %11.1f",
			humanize.Comma(int64(row.Policies)), optimalWidth, 100*row.SuccessRate, row.Rotations.Mean, row.Iterations.Mean))
	}
}

func drawBox(plot chart.Plot, x float64, spread algo.Spread) {
	stretch := func(low, high float64, mark rune) {
		column, bottom := plot.Cell(chart.Point{X: x, Y: low})
		_, top := plot.Cell(chart.Point{X: x, Y: high})
		plot.Area.Sub(column, top, 1, bottom-top+1).Fill(canvas.Quantum, mark)
	}
	stretch(spread.Low, spread.High, '│')
	stretch(spread.Low, spread.Low, '┴')
	stretch(spread.High, spread.High, '┬')
	stretch(spread.LowerQuartile, spread.UpperQuartile, '█')
	plot.Mark(chart.Point{X: x, Y: spread.Median}, canvas.Quantum|canvas.Reverse, '━')
}
