package figure

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/Qtui/qtui/algo"
)

// Errors is Figure 4: the median errors of QPE and of Monte Carlo against the
// number of (q)samples, on log axes. There must be at least one row.
func Errors(rows []algo.ErrorRow) Figure {
	return Figure{
		picture: func() (picture, error) { return drawErrors(rows), nil },
		columns: []string{"n", "samples", "qpe_median", "mc_median", "bound"},
		rows: func(write func([]string) error) error {
			for _, row := range rows {
				if err := write(cells(float64(row.Bits), float64(row.Samples), row.Quantum, row.Classical, row.Bound)); err != nil {
					return err
				}
			}
			return nil
		},
	}
}

// negligible reports whether an error is zero but for floating-point noise.
func negligible(miss float64, row algo.ErrorRow) bool { return miss <= 1e-9*row.Bound }

func drawErrors(rows []algo.ErrorRow) (p picture) {
	panel := newPanel("Samples or qsamples", "Median absolute error")
	panel.X.Scale, panel.Y.Scale = plot.LogScale{}, plot.LogScale{}
	panel.X.Min, panel.X.Max = float64(rows[0].Samples)/1.2, float64(rows[len(rows)-1].Samples)*1.2

	var sampleTicks plot.ConstantTicks
	least, most, anyZero := math.Inf(1), 0.0, false
	for _, row := range rows {
		sampleTicks = append(sampleTicks, plot.Tick{Value: float64(row.Samples), Label: strconv.FormatInt(row.Samples, 10)})
		for _, miss := range []float64{row.Quantum, row.Classical, row.Bound} {
			if negligible(miss, row) {
				anyZero = true
			} else {
				least, most = min(least, miss), max(most, miss)
			}
		}
	}
	panel.Y.Min, panel.Y.Max = math.Pow10(int(math.Floor(math.Log10(least/1.2)))), math.Pow10(int(math.Ceil(math.Log10(most))))
	panel.X.Tick.Marker, panel.Y.Tick.Marker = sampleTicks, plot.TickerFunc(decadeTicks)
	if anyZero { // a log axis has no zero, so it gets a line of its own below the rest
		panel.Y.Tick.Marker = append(plot.ConstantTicks(decadeTicks(panel.Y.Min, panel.Y.Max)), plot.Tick{Value: panel.Y.Min / 2, Label: "0"})
		panel.Y.Label.Text += " (0 is off the scale)"
		panel.Y.Min /= 2
	}

	at := func(row algo.ErrorRow, miss float64) plotter.XY {
		return plotter.XY{X: float64(row.Samples), Y: max(miss, panel.Y.Min)}
	}
	qpe, bound := curve{line: solid(quantum, 1.5), glyph: dot(quantum, 2.8)}, curve{line: dashed(ink)}
	monteCarlo := curve{line: solid(classical, 1.5), glyph: draw.GlyphStyle{Color: classical, Radius: 3.4, Shape: draw.BoxGlyph{}}}
	for _, row := range rows {
		qpe.points = append(qpe.points, at(row, row.Quantum))
		monteCarlo.points = append(monteCarlo.points, at(row, row.Classical))
		bound.points = append(bound.points, at(row, row.Bound))
	}
	if len(rows) == 1 {
		bound.glyph = dot(ink, 1.5)
	}
	p.add(panel, "Monte Carlo", monteCarlo)
	p.add(panel, "QPE, t = n", qpe)
	p.add(panel, "QPE's error bound ε", bound)
	p.panels = append(p.panels, panel)
	return p
}
