package debugger

import (
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// drawOpening fills the screen until there is a first snapshot.
func (m *Model) drawOpening(a canvas.Area) {
	if m.notice == nil {
		a.Centre(a.H/2, canvas.Styled(canvas.Muted, "Simulating up to the first position … esc cancels"))
		return
	}
	a.Sub(2, 1, a.W-4, a.H).Wrap(0, m.notice.Add(canvas.Muted, "\n\nPress o to choose another circuit."))
}

// drawStatus draws the call stack on the left and the position on the right.
func (m *Model) drawStatus(a canvas.Area) {
	position, circuit := m.snapshot.Position, m.snapshot.Circuit
	var right canvas.Line
	switch {
	case m.Task.Slow():
		if session := m.bench.driver.Session(); session == m.shownSession {
			position, circuit = session.Position(), session.Circuit()
		}
		right = canvas.Styled(canvas.Accent|canvas.Bold, "working, esc cancels  ")
		if percent := m.bench.percent.Load(); percent > 0 {
			right = canvas.Styled(canvas.Accent|canvas.Bold, "trying edits: %d%%, esc cancels  ", percent)
		}
	case m.Player.Playing():
		right = canvas.Styled(canvas.Accent|canvas.Bold, "▶ %d/s  ", m.Player.Rate)
	}
	gates := circuit.Gates()
	right = right.Add(canvas.Muted, "gate ").Add(canvas.Bold, "%s", humanize.Comma(position)).
		Add(canvas.Muted, " of %s", humanize.Comma(gates))
	if circuit.Unfinished() {
		plain := right.Add(canvas.Changed, "+")
		right = canvas.Fitting(a.W*3/5, plain.Add(canvas.Muted, " (outcomes decide)"), plain)
	}
	right = right.Add(canvas.Plain, " ")
	text, bar := a.Columns(a.W - a.W/9)
	chart.Progress(bar, float64(position)/float64(max(gates, 1)))
	stack, _ := text.Columns(text.Right(0, right) - 2)
	if s := m.snapshot; s.Given != "" {
		given := canvas.Styled(canvas.Changed|canvas.Bold, " given %s", s.Given)
		given = canvas.Fitting(stack.W/2, given.Add(canvas.Changed, " (P = %.4g)", s.Chance), given)
		stack.Sub(stack.W/3, 0, stack.W, 1).Right(0, given)
		stack, _ = stack.Columns(max(stack.W-given.Width(), stack.W/3))
	}
	stack.Line(0, 0, m.view().callStack(stack.W))
}

// callStack names the blocks around the next gate, and drops the outermost
// until the rest fit.
func (v view) callStack(width int) canvas.Line {
	var line canvas.Line
	for first := range v.Path {
		line = nil
		if first > 0 {
			line = canvas.Styled(canvas.Muted, "… › ")
		}
		for depth, frame := range v.Path[first:] {
			if frame.IsGate() && depth > 0 {
				break
			}
			if depth > 0 {
				line = line.Add(canvas.Muted, " › ")
			}
			style := canvas.Plain
			depth += first
			if depth == min(v.Depth, len(v.Path)-2) {
				style = canvas.Accent | canvas.Bold
			} else if depth > v.Depth {
				style = canvas.Muted
			}
			line = line.Add(style, "%s", frame.Title())
		}
		if line.Width() <= width {
			break
		}
	}
	return line
}

// caption returns the two lines under the circuit: one on the operator, and one
// on the next gate. A notice takes their place. Either gets more lines if it must.
func (m *Model) caption(width int) []canvas.Line {
	v := m.view()
	lines := []canvas.Line{m.story.line(v, width), v.gateLine()}
	if lines[0] == nil {
		lines[0] = v.operatorLine()
	} else if frame := v.Path[v.Depth]; v.Depth > 0 && !frame.IsGate() && frame.Gates() > 0 {
		lines[1] = v.operatorLine()
	}
	if event := v.eventLine(); event != nil && !m.story.known {
		if frame := v.Path[v.Depth]; v.Depth > 0 && !frame.IsGate() {
			lines[1] = v.operatorLine()
		}
		lines[0] = event
	}
	if k := v.kickback(); k != nil && k.lesson(width) != nil {
		lines[0] = k.lesson(width)
	}
	if peaks := v.peakLines(width); peaks != nil && !v.disagrees() {
		lines[1] = peaks[1]
		if v.peaksAreTheEigenvectors() {
			lines = peaks
		}
	}
	notice := m.notice
	if notice == nil {
		notice = m.stale
	}
	switch {
	case notice == nil && lines[1].Width() > width:
		return append(lines, nil)
	case notice == nil && lines[0].Width() > width && v.document.QASM == nil: // a file's statement may be of any length
		return slices.Insert(lines, 1, nil)
	case notice == nil:
		return lines
	case notice.Width() <= width && !multiline(notice):
		return []canvas.Line{notice, lines[1]}
	}
	rows := canvas.New(width, 6).Area().Wrap(0, notice)
	return append([]canvas.Line{notice}, make([]canvas.Line, max(min(rows, 6), 2)-1)...)
}

// peaksAreTheEigenvectors reports whether ↺ peaks at α and ↻ at its mirror image. A measurement or a condition can move them.
func (v view) peaksAreTheEigenvectors() bool {
	peaks, size := v.peaks(), math.Ldexp(1, v.Kickback.Register.Size)
	x := size * v.Kickback.Alpha / math.Pi
	isNear := func(peak int, to float64) bool { return math.Abs(math.Remainder(float64(peak)-to, size)) < 1 }
	return isNear(peaks[0], x) && isNear(peaks[1], -x)
}

// eventLine tells of a measurement or a built-in check at this very position.
func (v view) eventLine() canvas.Line {
	if m := v.Measured; m != nil && !m.Asked {
		line := canvas.Styled(canvas.Changed|canvas.Bold, "%s was %d", v.Circuit.QubitName(m.Span.First), m.Value).
			Add(canvas.Plain, ", with probability %.4g.", m.P)
		if m.P < 1-1e-12 {
			line = line.Add(canvas.Muted, " x: other outcome, ←: undo")
		}
		return line
	}
	var names []string
	var worst *debug.Comparison
	for _, marginal := range v.Marginals {
		if c := marginal.Comparison; c != nil {
			names = append(names, marginal.Register.Name)
			if worst == nil || !c.Agrees() {
				worst = c
			}
		}
	}
	if worst == nil {
		return nil
	} else if !worst.Agrees() {
		return canvas.Styled(canvas.Alert, "✗ After %s, a probability is %.3g away from the exact classical one.", worst.After, worst.Gap)
	}
	return canvas.Styled(canvas.Truth, "✓ After %s, the distribution of %s is the exact classical one.",
		worst.After, strings.Join(names, ", "))
}

// disagrees reports whether a built-in check fails here.
func (v view) disagrees() bool {
	return slices.ContainsFunc(v.Marginals, func(m debug.Marginal) bool { return m.Comparison != nil && !m.Comparison.Agrees() })
}

func multiline(line canvas.Line) bool {
	return slices.ContainsFunc(line, func(span canvas.Span) bool { return strings.Contains(span.Text, "\n") })
}

// drawCaption lets a line run on into the empty lines after it.
func drawCaption(a canvas.Area, lines []canvas.Line) {
	for y, line := range lines {
		rows := 1
		for y+rows < len(lines) && lines[y+rows] == nil {
			rows++
		}
		a.Sub(1, y, a.W-2, rows).Wrap(0, line)
	}
}

// operatorLine explains the highlighted operator, or the block around the
// highlighted gate.
func (v view) operatorLine() canvas.Line {
	if _, ok := v.nextGate(); !ok {
		return v.endLine()
	}
	frame := v.Path[v.Depth]
	if frame.IsGate() {
		frame = v.Path[max(v.Depth-1, 0)]
	}
	if line := v.statementLine(); line != nil && frame.ID() == v.Path[0].ID() {
		return line
	}
	info, line := frame.Info(), canvas.Styled(canvas.Accent|canvas.Bold, "%s ", frame.Label())
	if frame.Inverted() && info.Undo != "" {
		return line.Add(canvas.Plain, "%s", info.Undo)
	}
	line = line.Add(canvas.Plain, "%s", info.About)
	if info.Equation > 0 {
		line = line.Add(canvas.Muted, " (Eq. %d)", info.Equation)
	}
	return line
}

func (v view) endLine() canvas.Line {
	if v.Circuit.Unfinished() {
		return canvas.Styled(canvas.Alert, "Halted. ").Add(canvas.Plain, "The program has not gone on from here; → says why.")
	}
	line := canvas.Styled(canvas.Accent|canvas.Bold, "End. ")
	if len(v.Circuit.Readout) > 0 {
		return line.Add(canvas.Plain, "This is the state just before the closing measurements.")
	} else if v.marginalOf(circuits.PhaseRole) == nil {
		return line.Add(canvas.Plain, "Every gate has been applied.")
	}
	return line.Add(canvas.Plain, "Measuring the phase register now gives an estimate of the value.")
}

func (v view) gateLine() canvas.Line {
	if _, ok := v.nextGate(); !ok {
		if v.document.QASM != nil {
			return canvas.Styled(canvas.Muted, "← steps back, and g returns to the start.")
		}
		return canvas.Styled(canvas.Muted, "← steps back, g returns to the start, o opens another circuit.")
	}
	lead := "next "
	if v.Skipped {
		lead = "skipped, as its condition is false: "
	}
	return canvas.Styled(canvas.Muted, "%s", lead).Add(canvas.Plain, "%s", v.Circuit.Describe(v.Path[len(v.Path)-1].Node))
}
