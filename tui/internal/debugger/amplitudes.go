package debugger

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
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
	title := canvas.Title("Amplitudes", v.Count().String()+" non-zero")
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

// labelColumn is a register's labels in the rows in sight.
type labelColumn struct {
	register circuits.Register
	labels   []string
	width    int
	// dullness orders the columns to leave out where they do not all fit.
	dullness int
}

func (p *amplitudesPane) draw(v view, a canvas.Area) {
	decimals := 4 + p.extraDigits
	numbersWidth := 16 + 2*decimals // amplitude, phase and probability
	p.first = max(min(p.first, len(p.rows)-a.H+1), 0)
	rows := p.rows[p.first:min(p.first+max(a.H-1, 0), len(p.rows))]
	x := 2
	columns := labelColumns(v, rows, a.W-x-numbersWidth)
	if p.asBits {
		columns = []labelColumn{bitsColumn(v, rows, a.W-x-numbersWidth-1)}
	}
	for _, column := range columns {
		a.Text(x, 0, canvas.Muted, column.register.Name)
		for y, label := range column.labels {
			a.Sub(x, y+1, column.width, 1).Text(0, 0, canvas.Plain, label)
		}
		x += column.width + gap(a.W)
	}
	numbers := a.Sub(min(x, a.W-numbersWidth), 0, a.W, a.H)
	numbers.Line(0, 0, canvas.Fitting(numbers.W,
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
			a.Text(0, y+1, style|canvas.Bold, canvas.Narrow(changeMarks[row.Change].mark))
		}
		numbers.Text(0, y+1, style, fmt.Sprintf("%*s %s", decimals+5, amplitudeText(row.Value, decimals), phaseText(row.Value)))
		end := numbers.Text(14+decimals, y+1, canvas.Plain, fractionText(row.P(), decimals, 0))
		chart.Bar(numbers, end+1, y+1, min(numbers.W-end-1, 30), row.P()/largest, canvas.Quantum)
	}
}

func gap(width int) int { return min(1+width/70, 2) }

// labelColumns returns the registers that fit. It leaves out first those that
// do not tell the rows apart, and then those far from the next gate.
func labelColumns(v view, rows []debug.Amplitude, width int) (columns []labelColumn) {
	target, total, between := v.Circuit.Qubits(), 0, gap(width+26)
	if gate, ok := v.nextGate(); ok && len(gate.Targets()) > 0 {
		target = gate.Target
	}
	for _, marginal := range v.Marginals {
		register := marginal.Register
		if register.Size == 0 {
			continue
		}
		column := labelColumn{register: register, width: canvas.Width(register.Name)}
		column.dullness = max(register.First-target, target-register.End()+1, 0)
		for _, row := range rows {
			label := valueLabel(register, row.Basis.Slice(register.Span))
			column.labels = append(column.labels, label)
			column.width = min(max(column.width, canvas.Width(label)), max(width-between, 1))
		}
		if len(slices.Compact(slices.Clone(column.labels))) <= 1 {
			column.dullness += v.Circuit.Qubits()
		}
		columns, total = append(columns, column), total+column.width+between
	}
	if total <= width {
		return columns
	}
	slices.SortStableFunc(columns, func(a, b labelColumn) int {
		return cmp.Or(a.dullness-b.dullness, b.register.First-a.register.First)
	})
	for total += 1 + between; total > width && len(columns) > 1; columns = columns[:len(columns)-1] {
		total -= columns[len(columns)-1].width + between
	}
	slices.SortFunc(columns, func(a, b labelColumn) int { return a.register.First - b.register.First })
	return append(columns, labelColumn{register: circuits.Register{Name: "…"}, width: 1})
}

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

func phaseText(a complex128) string {
	return fmt.Sprintf("%c %3d°", []rune("→↗↑↖←↙↓↘")[(degrees(a)+22)/45%8], degrees(a))
}

// bitsColumn writes whole basis states, or as many of their low qubits as fit.
func bitsColumn(v view, rows []debug.Amplitude, width int) labelColumn {
	heading := canvas.Fitting(width, canvas.Styled(canvas.Muted, "qubit 0 on the right"), canvas.Styled(canvas.Muted, "…q0"))[0].Text
	column := labelColumn{width: max(min(v.Circuit.Qubits(), width), canvas.Width(heading))}
	column.register.Name = fmt.Sprintf("%*s", column.width, heading)
	for _, row := range rows {
		bits := row.Basis.Format(min(v.Circuit.Qubits(), column.width))
		if len(bits) < v.Circuit.Qubits() {
			bits = "…" + bits[1:]
		}
		column.labels = append(column.labels, fmt.Sprintf("%*s", column.width, bits))
	}
	return column
}
