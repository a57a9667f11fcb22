package debugger

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/driver"
)

// amplitudesPane lists the largest amplitudes by register label.
type amplitudesPane struct {
	always
	rows  []debug.Amplitude
	first int

	order       driver.Order
	asBits      bool
	extraDigits int
}

var changeMarks = [...]struct{ mark, word string }{
	debug.Unchanged:   {" ", ""},
	debug.Appeared:    {"+", "new"},
	debug.Grew:        {"↑", "grew"},
	debug.Shrank:      {"↓", "shrank"},
	debug.SignFlipped: {"±", "sign flipped"},
	debug.PhaseTurned: {"↻", "phase turned"},
}

// title explains the marks that are in use.
func (p *amplitudesPane) title(v view, width int) canvas.Line {
	title := canvas.Title("Amplitudes", countText(v.Count())+" non-zero")
	if v.Unproved {
		warned := title.Add(canvas.Changed, "  may not be the largest")
		title = canvas.Fitting(width, warned, canvas.Title("Amplitudes", "").Add(canvas.Changed, "  may not be the largest"))
	}
	if p.order != driver.ByProbability && len(v.Amplitudes) < v.NonZero {
		title = title.Add(canvas.Muted, ", largest %d", len(v.Amplitudes))
	}
	if p.order != driver.ByProbability {
		title = title.Add(canvas.Muted, ", by %s", p.order)
	}
	for change, legend := range changeMarks {
		if change > 0 && slices.ContainsFunc(p.rows, func(a debug.Amplitude) bool { return int(a.Change) == change }) {
			title = canvas.Fitting(width, title.Add(canvas.Changed, "  %s %s", canvas.Narrow(legend.mark), legend.word), title)
		}
	}
	if !p.asBits && slices.ContainsFunc(v.Marginals, func(m debug.Marginal) bool { return m.Content(nil) != debug.Written }) {
		title = canvas.Fitting(width, title.Add(canvas.Muted, "  %s", unwrittenLegend()), title)
	}
	return title
}

// follow puts amplitudes whose phase alone has changed first, since no other
// pane can show that.
func (p *amplitudesPane) follow(v view) {
	p.first, p.rows = 0, v.Amplitudes
	switch {
	case p.order == driver.ByBasis:
		p.rows = slices.SortedFunc(slices.Values(p.rows), func(a, b debug.Amplitude) int { return a.Basis.Compare(b.Basis) })
	case p.order == driver.ByPhase:
		byAngle := func(a, b debug.Amplitude) int { return degrees(a.Value) - degrees(b.Value) }
		p.rows = slices.SortedStableFunc(slices.Values(p.rows), byAngle)
	case len(v.Rephased) > 0:
		rest := slices.DeleteFunc(slices.Clone(v.Amplitudes), func(a debug.Amplitude) bool { return a.Change != debug.Unchanged })
		p.rows = slices.Concat(v.Rephased, rest)
	}
}

func (p *amplitudesPane) scroll(_ view, rows int) { p.first = max(min(p.first+rows, len(p.rows)-1), 0) }

func (p *amplitudesPane) draw(v view, a canvas.Area) {
	const marksWidth = 2
	decimals, between := 4+p.extraDigits, min(1+a.W/70, 2)
	numbersWidth := 16 + 2*decimals // amplitude, phase and probability
	rows, table := p.inSight(v, a.H-1, a.W-marksWidth-numbersWidth, between)
	x := marksWidth
	for _, column := range table.columns {
		a.Sub(x, 0, column.width, 1).Text(0, 0, canvas.Muted, column.heading)
		for y := range rows {
			style := canvas.Plain
			if column.label(y) == unwrittenMark || !column.differs() && len(rows) > 1 {
				style = canvas.Muted
			}
			a.Sub(x, y+1, column.width, 1).Text(0, 0, style, column.label(y))
		}
		x += column.width + between
	}
	below := a.Sub(marksWidth, len(rows)+1, a.W, a.H)
	if table.cut || len(table.alike) > 0 && below.H == 0 && x+1+between <= a.W-numbersWidth {
		x = a.Text(x, 0, canvas.Muted, "…") + between
	}
	p.drawNumbers(a.Sub(min(x, a.W-numbersWidth), 0, a.W, a.H), rows, decimals)
	for y, row := range rows {
		if row.Change != debug.Unchanged {
			a.Text(0, y+1, canvas.Changed|canvas.Bold, canvas.Narrow(changeMarks[row.Change].mark))
		}
	}
	if len(table.alike) > 0 && below.H > 0 {
		below.Wrap(0, table.summary(below.W*below.H))
	}
}

// inSight returns the rows that fit, and their labels. Unless rows are scarce, one is left free to sum up the columns not shown.
func (p *amplitudesPane) inSight(v view, height, width, between int) ([]debug.Amplitude, labelTable) {
	const fewestRows = 5
	first := p.first
	window := func(height int) []debug.Amplitude {
		p.first = max(min(first, len(p.rows)-height), 0)
		return p.rows[p.first:min(p.first+max(height, 0), len(p.rows))]
	}
	rows := window(height)
	if p.asBits {
		return rows, labelTable{columns: []labelColumn{bitsColumn(v, rows, width-1)}}
	}
	table := newLabelTable(v, rows, width, between)
	if len(table.alike) > 0 && len(rows) == height && height > fewestRows {
		rows = window(height - 1)
		table = newLabelTable(v, rows, width, between)
	}
	return rows, table
}

func (p *amplitudesPane) drawNumbers(a canvas.Area, rows []debug.Amplitude, decimals int) {
	a.Line(0, 0, canvas.Fitting(a.W,
		canvas.Styled(canvas.Muted, "%*s  angle  probability", decimals+5, "amplitude"),
		canvas.Styled(canvas.Muted, "%*s  angle   prob.", decimals+5, "amplitude")))
	largest := 0.0
	for _, row := range p.rows {
		largest = max(largest, row.P())
	}
	for y, row := range rows {
		style := canvas.Plain
		if row.Change != debug.Unchanged {
			style = canvas.Changed
		}
		eighth := (degrees(row.Value) + 22) / 45 % 8
		hue := canvas.Phase + canvas.Style(eighth)
		x := a.Text(0, y+1, style, fmt.Sprintf("%*s", decimals+5, amplitudeText(row.Value, decimals)))
		a.Text(x+1, y+1, hue, fmt.Sprintf("%c %3d°", phaseArrows[eighth], degrees(row.Value)))
		end := a.Text(14+decimals, y+1, canvas.Plain, fractionText(row.P(), decimals, 0))
		chart.Bar(a, end+1, y+1, min(a.W-end-1, 30), row.P()/largest, hue)
	}
}

var phaseArrows = []rune("→↗↑↖←↙↓↘")

// amplitudeText signs an amplitude that is real, and gives any other's magnitude.
func amplitudeText(a complex128, decimals int) string {
	text := fractionText(cmplx.Abs(a), decimals, 0)
	switch {
	case math.Abs(imag(a)) > 1e-9*math.Abs(real(a)):
		return text
	case real(a) < 0:
		return "−" + text
	}
	return "+" + text
}

func degrees(a complex128) int { return int(math.Round(cmplx.Phase(a)*180/math.Pi+360)) % 360 }
