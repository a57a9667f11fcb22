package figure

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// newPanel returns empty linear axes. Series do not widen them: see [setRange].
func newPanel(xLabel, yLabel string) *plot.Plot {
	panel := plot.New()
	panel.X.Label.Text, panel.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&panel.X, &panel.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = textStyle(10, ink).Font, textStyle(9, ink).Font
		axis.Label.Padding, axis.Padding, axis.Tick.Length = 5, 0, 4
		axis.Tick.Marker = linearTicks{}
	}
	panel.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: faint, Width: 0.5}})
	return panel
}

// setRange makes a linear axis span low to high, with a little room at each end.
func setRange(axis *plot.Axis, low, high float64) {
	room := max(0.03*(high-low), 1e-13*math.Abs(high))
	if high <= low {
		room = max(room, 1)
	}
	axis.Min, axis.Max = low-room, high+room
}

// setHeight makes a linear axis rise from 0 to a little above high.
func setHeight(axis *plot.Axis, high float64) { axis.Min, axis.Max = 0, 1.06*high }

// linearTicks marks multiples of 1, 2 or 5 times a power of ten, no closer than
// minStep, with as many digits as tell them apart.
type linearTicks struct{ minStep float64 }

func (l linearTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const most = 8
	rough := max((high-low)/most, l.minStep)
	exponent := math.Floor(math.Log10(rough))
	step := math.Pow(10, exponent)
	switch {
	case rough > 5*step:
		step, exponent = 10*step, exponent+1
	case rough > 2*step:
		step *= 5
	case rough > step:
		step *= 2
	}
	for i := range most + 1 {
		value := (math.Ceil(low/step) + float64(i)) * step
		if value > high {
			break
		}
		label := strconv.FormatFloat(value, 'f', max(0, -int(exponent)), 64)
		if math.Abs(exponent) > 9 {
			label = strconv.FormatFloat(value, 'g', 14, 64)
		}
		ticks = append(ticks, plot.Tick{Value: value, Label: strings.Replace(label, "-", "−", 1)})
	}
	return ticks
}

// decadeTicks labels the powers of ten on a log axis, and marks their multiples.
func decadeTicks(low, high float64) (ticks []plot.Tick) {
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for multiple := 1.0; multiple < 10; multiple++ {
			tick := plot.Tick{Value: multiple * math.Pow10(exponent)}
			if multiple == 1 {
				tick.Label = strconv.FormatFloat(tick.Value, 'g', 6, 64)
			}
			if tick.Value >= low && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
