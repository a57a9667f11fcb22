package debugger

import (
	"math"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// visibleGain is the least change of a probability that is marked.
const visibleGain = 1e-9

// manyQubits is the width from which a scenario's registers cannot all be in sight.
const manyQubits = 64

// marginalsPane shows each register's distribution. Where rows are scarce, one
// register gets a bar for each value and the others get a line each.
type marginalsPane struct {
	always
	marginals []debug.Marginal
	// open is the register that is sure to get bars.
	open int
}

func (p *marginalsPane) title(_ view, width int) canvas.Line {
	if slices.ContainsFunc(p.marginals, func(m debug.Marginal) bool { return m.Unproved }) {
		return canvas.Fitting(width, canvas.Title("Marginals", "").Add(canvas.Changed, "  may not be the likeliest"),
			canvas.Title("Marginals", "").Add(canvas.Changed, "  unproved"))
	}
	if slices.ContainsFunc(p.marginals, func(m debug.Marginal) bool { return m.Comparison != nil }) {
		return canvas.Title("Marginals", "").Add(canvas.Truth, "  ▲ exact")
	}
	return canvas.Title("Marginals", "")
}

// follow opens the last register that changed, or else the next gate's.
func (p *marginalsPane) follow(v view) {
	p.marginals = slices.DeleteFunc(slices.Clone(v.Marginals), func(m debug.Marginal) bool { return m.Register.Size == 0 })
	if gate, ok := v.nextGate(); ok && len(gate.Targets()) > 0 {
		p.open = slices.IndexFunc(p.marginals, func(m debug.Marginal) bool { return m.Register.Contains(gate.Target) })
	}
	for i, marginal := range p.marginals {
		changed := slices.ContainsFunc(marginal.Values, func(value debug.Value) bool { return math.Abs(value.Gain) > visibleGain })
		if changed && marginal.Register.Role != circuits.PhaseRole || marginal.Comparison != nil {
			p.open = i
		}
	}
	// A jump into M changes many registers, and the one being worked on matters most.
	if path := v.Circuit.Path(v.Position - 1); v.Position > 0 && v.Circuit.Qubits() > manyQubits && slices.ContainsFunc(path, isStep) {
		target := path[len(path)-1].Gate().Target
		p.open = slices.IndexFunc(p.marginals, func(m debug.Marginal) bool { return m.Register.Contains(target) })
	}
	p.scroll(v, 0)
}

func (p *marginalsPane) scroll(_ view, rows int) {
	p.open = max(min(p.open+rows, len(p.marginals)-1), 0)
}

// shareRows returns how many rows each register gets, nearest to the open one first.
func (p *marginalsPane) shareRows(height int) []int {
	rows, spare := make([]int, len(p.marginals)), height-len(p.marginals)
	order := make([]int, len(rows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return max(a-p.open, p.open-a) - max(b-p.open, p.open-b) })
	for _, i := range order {
		wanted := min(p.marginals[i].Possible, 6)
		if p.marginals[i].Register.Role == circuits.PhaseRole {
			wanted = min(wanted, 3) // it has a pane of its own
		}
		rows[i] = 1
		if i == p.open || wanted-1 <= spare {
			rows[i] = max(min(wanted, height), 1)
			spare -= rows[i] - 1
		}
	}
	if len(rows) > 0 && spare > 0 {
		rows[p.open] = max(min(rows[p.open]+spare, p.marginals[p.open].Possible, len(p.marginals[p.open].Values)), 1)
	}
	return rows
}

func (p *marginalsPane) draw(_ view, a canvas.Area) {
	rows := p.shareRows(a.H)
	nameWidth, labelWidth, total, middle := 0, 0, 0, 0
	for i, marginal := range p.marginals {
		nameWidth = min(max(nameWidth, canvas.Width(marginal.Register.Name)), 10)
		for _, value := range marginal.Values[:min(rows[i], len(marginal.Values))] {
			labelWidth = max(labelWidth, canvas.Width(marginalLabel(marginal, value)))
		}
		if i == p.open {
			middle = total + rows[i]/2
		}
		total += rows[i]
	}
	labelWidth = min(labelWidth, a.W-nameWidth-8)
	y := -screen.Window(middle, total, a.H)
	for i, marginal := range p.marginals {
		if y+rows[i] <= 0 || y >= a.H {
			y += rows[i]
			continue
		}
		style := canvas.Muted
		if i == p.open {
			style = canvas.Bold
		}
		names, values := a.Columns(nameWidth + 1)
		names.Text(0, max(y, 0), style, marginal.Register.Name)
		switch {
		case isUnwritten(marginal):
			values.Text(0, y, canvas.Muted, unwrittenLegend())
		case rows[i] == 1 && marginal.Possible > 1:
			if marginalLine(marginal, a.W).Width() > values.W { // a short name leaves room to start sooner
				_, values = a.Columns(min(canvas.Width(marginal.Register.Name), nameWidth) + 1)
			}
			values.Line(0, y, marginalLine(marginal, values.W))
		default:
			drawMarginalBars(values, y, marginal, rows[i], labelWidth)
		}
		y += rows[i]
	}
}

func marginalLabel(marginal debug.Marginal, value debug.Value) string {
	return contentLabel(marginal.Register, value.Value, marginal.Content(value.Value))
}

// labeller returns what names some values in a width. Of too many bits, it keeps those that tell the values apart.
func labeller(marginal debug.Marginal, values []debug.Value, width int) func(debug.Value) string {
	if size := marginal.Register.Size; marginal.Register.IsPlain() && size > max(width, partQubits) {
		short := abridge(values, size, width)
		return func(value debug.Value) string { return short.format(value.Value) }
	}
	return func(value debug.Value) string { return marginalLabel(marginal, value) }
}

// isUnwritten reports whether a register holds nothing but its initial 0.
func isUnwritten(m debug.Marginal) bool {
	return m.Possible == 1 && len(m.Values) == 1 && m.Content(m.Values[0].Value) == debug.Unwritten
}

// marginalLine lists as many of the likeliest values as fit.
func marginalLine(marginal debug.Marginal, width int) canvas.Line {
	var line canvas.Line
	label := labeller(marginal, marginal.Values, width-len(":<1% ")-1)
	for i, value := range marginal.Values {
		longer := line.Add(canvas.Plain, "%s:", label(value)).
			Add(gainStyle(value, canvas.Quantum), "%s", chart.Percent(value.P)).Add(canvas.Plain, " ")
		if more := min(marginal.Possible-i-1, 1); longer.Width()-1+2*more > width && i > 0 {
			return line.Add(canvas.Muted, "…")
		}
		line = longer
	}
	if last := len(line) - 1; last >= 0 {
		line = line[:last]
	}
	return line
}

func gainStyle(value debug.Value, usual canvas.Style) canvas.Style {
	if math.Abs(value.Gain) > visibleGain {
		return canvas.Changed
	}
	return usual
}

// drawMarginalBars draws the likeliest values in their own order, and sums up the rest.
func drawMarginalBars(a canvas.Area, y int, marginal debug.Marginal, rows, labelWidth int) {
	count := min(rows, len(marginal.Values))
	if marginal.Possible > count && count > 0 {
		count--
		rest := 1.0
		for _, value := range marginal.Values[:count] {
			rest -= value.P
		}
		more := canvas.Styled(canvas.Muted, "%s more", countText(marginal.Count().Less(count)))
		if a.Line(0, y+count, more) < a.W-6 {
			a.Right(y+count, canvas.Styled(canvas.Muted, "%s ", strings.TrimSpace(probabilityText(max(rest, 0)))))
		}
	}
	values := slices.SortedFunc(slices.Values(marginal.Values[:count]), func(a, b debug.Value) int { return a.Value.Compare(b.Value) })
	label, own := labeller(marginal, values, labelWidth), 0
	for _, value := range values {
		own = max(own, canvas.Width(label(value)))
	}
	for i, value := range values {
		mark := " "
		if value.Gain > visibleGain {
			mark = "↑"
		} else if value.Gain < -visibleGain {
			mark = "↓"
		}
		labels, _ := a.Columns(labelWidth)
		labels.Text(0, y+i, canvas.Plain, label(value))
		numbers := canvas.Styled(gainStyle(value, canvas.Plain), "%s%s", probabilityText(value.P), mark)
		if c := marginal.Comparison; c != nil && value.Value[0] < uint64(len(c.Expected)) {
			exact := probabilityText(c.Expected[value.Value[0]])
			numbers = canvas.Fitting(a.W-own-1, numbers.Add(canvas.Truth, "▲%s", exact),
				canvas.Styled(canvas.Plain, "%s", strings.TrimPrefix(probabilityText(value.P), "0")).
					Add(canvas.Truth, " ▲%s", strings.TrimPrefix(exact, "0")))
		}
		end := a.Right(y+i, numbers)
		chart.Bar(a, labelWidth+1, y+i, end-labelWidth-2, value.P, canvas.Quantum)
	}
}

func isStep(frame circuits.Frame) bool { return frame.Info().Kind == circuits.StepBlock }
