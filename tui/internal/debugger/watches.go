package debugger

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// watchesPane shows each watch's value over a chart of its history.
type watchesPane struct{ first int }

func (p *watchesPane) available(v view) bool       { return len(v.Watches) > 0 }
func (p *watchesPane) title(view, int) canvas.Line { return canvas.Title("Watches", "") }
func (p *watchesPane) follow(v view)               { p.scroll(v, 0) }
func (p *watchesPane) scroll(v view, rows int)     { p.first = max(min(p.first+rows, len(v.Watches)-1), 0) }

func (p *watchesPane) draw(v view, a canvas.Area) {
	watches := v.Watches[p.first:]
	each := min(max(a.H/len(watches), 2), 12)
	for i, watch := range watches {
		heading, history := a.Sub(0, i*each, a.W, each).Rows(1)
		value := canvas.Styled(canvas.Quantum|canvas.Bold, " %.4f", watch.Number)
		switch {
		case watch.Err != nil:
			value = canvas.Styled(canvas.Alert, " no value")
		case watch.IsTruth:
			value = canvas.Styled(canvas.Quantum|canvas.Bold, " %v", watch.Reading)
		case a.W >= 40 || watch.Number != 0 && math.Abs(watch.Number) < 1e-3:
			value = canvas.Styled(canvas.Quantum|canvas.Bold, " %.*g", max(a.W/5, 4), watch.Number)
		}
		name, _ := heading.Columns(heading.Right(0, value))
		name.Line(0, 0, canvas.Styled(canvas.Muted, "%d ", p.first+i+1).Add(canvas.Plain, "%s", watch.Text))
		drawHistory(history, watch.History, v.Position)
	}
}

// drawHistory draws the samples around a position, evenly spaced, and between
// their own least and greatest value.
func drawHistory(a canvas.Area, history []debug.Sample, position int64) {
	if len(history) < 2 {
		a.Text(0, 0, canvas.Muted, "its history grows as you step")
		return
	}
	here := slices.IndexFunc(history, func(s debug.Sample) bool { return s.Position == position })
	first := max(min(here-a.W*3/4, len(history)-a.W), 0)
	history = history[first:min(first+a.W, len(history))]
	points, span := make([]chart.Point, len(history)), chart.Axis{Low: math.Inf(1), High: math.Inf(-1)}
	for i, sample := range history {
		points[i] = chart.Point{X: float64(i), Y: sample.Number}
		span.Low, span.High = min(span.Low, sample.Number), max(span.High, sample.Number)
	}
	if span.High-span.Low <= 1e-9*math.Abs(span.High) { // level, but for floating-point error
		span.Low, span.High = span.Low-1, span.High+1
	} else if a.H >= 3 && a.W >= 30 {
		var scale canvas.Area
		scale, a = a.Columns(8)
		scale.Text(0, 0, canvas.Muted, fmt.Sprintf("%.4g", span.High))
		scale.Text(0, a.H-1, canvas.Muted, fmt.Sprintf("%.4g", span.Low))
	}
	plot := chart.Plot{Area: a, X: chart.Axis{High: float64(max(len(history)-1, 7))}, Y: span}
	plot.Path(canvas.Quantum, points...)
	if here >= 0 && len(points) > 0 {
		plot.Mark(points[here-first], canvas.Accent|canvas.Bold, '●')
	}
}

// breakpointsPane lists the breakpoints, and the file's assertions with their verdicts.
type breakpointsPane struct{ first int }

func (p *breakpointsPane) available(v view) bool {
	failed := func(v debug.Verdict) bool { return v.Checked && !v.Passed }
	return len(v.Breakpoints) > 0 || len(v.broken) > 0 || slices.ContainsFunc(v.Verdicts, failed)
}

func (p *breakpointsPane) title(view, int) canvas.Line { return canvas.Title("Breakpoints", "") }
func (p *breakpointsPane) follow(v view)               { p.scroll(v, 0) }

func (p *breakpointsPane) scroll(v view, rows int) {
	p.first = max(min(p.first+rows, len(v.Breakpoints)+len(v.broken)+len(v.Verdicts)-1), 0)
}

func (p *breakpointsPane) draw(v view, a canvas.Area) {
	var marks, texts []canvas.Line
	for _, b := range v.Breakpoints {
		mark, text := canvas.Styled(canvas.Alert, "●"), canvas.Styled(canvas.Plain, "%d %s", b.ID, b)
		if b.Disabled {
			mark, text = canvas.Styled(canvas.Muted, "○"), canvas.Styled(canvas.Muted, "%d %s (off)", b.ID, b)
		}
		marks, texts = append(marks, mark), append(texts, text.Add(canvas.Muted, " hits: %d", b.Hits))
	}
	for _, b := range v.broken {
		cause, _, _ := strings.Cut(b.Cause.Error(), "\n")
		marks = append(marks, canvas.Styled(canvas.Alert, "✗"))
		texts = append(texts, canvas.Styled(canvas.Muted, "assert at line %d is not checked: ", b.Line).Add(canvas.Plain, "%s", cause))
	}
	for _, verdict := range v.Verdicts {
		mark, place := canvas.Styled(canvas.Muted, "?"), fmt.Sprint("at line ", verdict.Line)
		if verdict.Passed {
			mark = canvas.Styled(canvas.Truth, "✓")
		} else if verdict.Checked {
			mark = canvas.Styled(canvas.Alert, "✗")
		}
		if verdict.After != "" {
			place = "after " + verdict.After
		}
		marks = append(marks, mark)
		texts = append(texts, canvas.Styled(canvas.Muted, "assert %s: ", place).Add(canvas.Plain, "%s", verdict.That))
	}
	_, indented := a.Columns(2)
	for i, y := p.first, 0; i < len(marks) && y < a.H; i++ {
		a.Line(0, y, marks[i])
		y = indented.Wrap(y, texts[i])
	}
}
