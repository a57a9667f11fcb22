package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/Qtui/qtui/algo"
)

// Scaling is Figure 6: box plots of rotations, and of iterations, against √N.
// A size with no successful run has no box, and empty cells in the CSV. There
// must be at least one row.
func Scaling(rows []algo.ScalingRow) Figure {
	columns := []string{"policies", "success_rate"}
	for _, quantity := range []string{"rotations", "iterations"} {
		for _, statistic := range []string{"mean", "deviation", "low", "lower_quartile", "median", "upper_quartile", "high"} {
			columns = append(columns, statistic+"_"+quantity)
		}
	}
	return Figure{
		picture: func() (picture, error) { return drawScaling(rows), nil },
		columns: columns,
		rows: func(write func([]string) error) error {
			for _, row := range rows {
				line := cells(float64(row.Policies), row.SuccessRate)
				for _, s := range []algo.Spread{row.Rotations, row.Iterations} {
					line = append(line, cells(s.Mean, s.Deviation, s.Low, s.LowerQuartile, s.Median, s.UpperQuartile, s.High)...)
				}
				if row.SuccessRate == 0 {
					clear(line[2:])
				}
				if err := write(line); err != nil {
					return err
				}
			}
			return nil
		},
	}
}

// DescribeFit spells out a fitted line.
func DescribeFit(fit algo.Fit) string {
	line := strings.Replace(fmt.Sprintf("%.3f √N + %.2f", fit.Slope, fit.Intercept), "+ -", "− ", 1)
	return fmt.Sprintf("%s, mean squared error %.2f", strings.Replace(line, "-", "−", 1), fit.MSE)
}

func drawScaling(rows []algo.ScalingRow) (p picture) {
	var roots []float64
	var rotations, iterations boxes
	for _, row := range rows {
		root := math.Sqrt(float64(row.Policies))
		roots = append(roots, root)
		if row.SuccessRate > 0 {
			rotations.each = append(rotations.each, box{root, row.Rotations})
			iterations.each = append(iterations.each, box{root, row.Iterations})
		}
	}
	slices.Sort(roots)
	roots = slices.Compact(roots)
	left, right := roots[0], roots[len(roots)-1]
	gap := max(right-left, 1) / 8
	for i := 1; i < len(roots); i++ {
		gap = min(gap, roots[i]-roots[i-1])
	}
	rotations.width = max(0.6*gap, (right-left)/200)
	iterations.width = rotations.width

	rotationsFit, iterationsFit := algo.FitScaling(rows)
	p.panels = []*plot.Plot{
		scalingPanel("", "Grover rotations", rotations, rotationsFit),
		scalingPanel("√N, for N policies", "Iterations", iterations, iterationsFit),
	}
	for _, panel := range p.panels {
		room := max(gap/2, (1-(right-left))/2)
		setRange(&panel.X, left-room, right+room)
	}
	p.legend = []legendEntry{
		{"Median and quartiles, whiskers to 1.5 IQR", boxes{}},
		{"Mean", curve{glyph: dot(classical, 2)}},
		{"Line through the means", curve{line: solid(classical, 1.2)}},
	}
	return p
}

func scalingPanel(xLabel, yLabel string, b boxes, fit algo.Fit) *plot.Plot {
	panel := newPanel(xLabel, yLabel)
	panel.Title.TextStyle.Font, panel.Title.Padding = textStyle(9, ink).Font, 3
	means, highest := curve{glyph: dot(classical, 2)}, 1.0
	for _, box := range b.each {
		means.points = append(means.points, plotter.XY{X: box.at, Y: box.Mean})
		highest = max(highest, box.High, box.Mean)
	}
	line := &plotter.Line{LineStyle: solid(classical, 1.2)}
	switch left, right := plotter.Range(plotter.XValues{XYer: means.points}); {
	case len(b.each) == 0:
		panel.Title.Text = "No run found an ε-optimal policy"
	case left < right:
		panel.Title.Text = DescribeFit(fit)
		line.XYs = plotter.XYs{{X: left, Y: fit.Intercept + fit.Slope*left}, {X: right, Y: fit.Intercept + fit.Slope*right}}
	}
	panel.Add(b, means)
	if len(line.XYs) > 0 {
		panel.Add(line)
	}
	setHeight(&panel.Y, highest)
	panel.Y.Tick.Marker = linearTicks{minStep: 1}
	return panel
}

// boxes is a box plot of samples that are already summed up. Its width is in units of x.
type boxes struct {
	each  []box
	width float64
}

type box struct {
	at float64
	algo.Spread
}

func (b boxes) Plot(c draw.Canvas, panel *plot.Plot) {
	x, y := panel.Transforms(&c)
	for _, box := range b.each {
		middle, half := x(box.at), x(box.at+b.width/2)-x(box.at)
		c.StrokeLine2(solid(quantum, 0.7), middle, y(box.Low), middle, y(box.High))
		for _, end := range []vg.Length{y(box.Low), y(box.High)} {
			c.StrokeLine2(solid(quantum, 0.7), middle-half/2, end, middle+half/2, end)
		}
		drawBox(&c, middle-half, middle+half, y(box.LowerQuartile), y(box.Median), y(box.UpperQuartile))
	}
}

func (boxes) Thumbnail(c *draw.Canvas) {
	drawBox(c, c.Min.X+3, c.Max.X-3, c.Min.Y, c.Center().Y, c.Max.Y)
}

func drawBox(c *draw.Canvas, left, right, bottom, median, top vg.Length) {
	outline := corners(left, right, bottom, top)
	c.FillPolygon(boxFill, outline)
	c.StrokeLines(solid(quantum, 0.7), outline)
	c.StrokeLine2(solid(quantum, 1.5), left, median, right, median)
}
