package debugger

import (
	"errors"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// sourcePane shows an OpenQASM file, and follows the highlighted operator. Its
// lines count from 1.
type sourcePane struct {
	current, selected int
	circuit           *circuits.Circuit
	position          int64
	mark              statementMark
	// fault is the line at which the program has halted, or 0.
	fault int
	// document is the one that mark is of.
	document *document.Document
	// first and area are the first line last drawn, and where.
	first int
	area  canvas.Area
}

func (p *sourcePane) available(v view) bool { return v.document.QASM != nil }

func (p *sourcePane) title(v view, _ int) canvas.Line {
	return canvas.Title("Source", fmt.Sprintf("OpenQASM %d", v.document.QASM.Version))
}

// lineOf returns the line of the innermost node of a call stack that has one.
func lineOf(path []circuits.Frame) int {
	for _, frame := range slices.Backward(path) {
		if line := frame.Info().Line; line > 0 {
			return line
		}
	}
	return 0
}

func (p *sourcePane) follow(v view) {
	current := lineOf(v.Path[:v.Depth+1])
	if current != p.current || v.Position != p.position || v.Circuit != p.circuit {
		p.selected, p.fault = current, 0
		if v.Stop.Reason == debug.Failed {
			p.selected = v.Stop.Verdict.Line
		} else if current == 0 {
			p.selected = lineOf(v.Circuit.Path(v.Position - 1))
		}
	}
	if p.document != v.document {
		p.document, p.mark = v.document, statementMark{}
	}
	p.current, p.position, p.circuit = current, v.Position, v.Circuit
	p.mark = p.mark.moved(v.document.QASM, v.Path[:v.Depth+1])
	p.scroll(v, 0)
}

// showFault goes to the line of an error, if that is one of the file's own.
func (p *sourcePane) showFault(v view, err error) {
	var fault *source.Error
	if p.available(v) && errors.As(err, &fault) && fault.Name == v.document.Source && fault.Line > 0 {
		p.selected, p.fault = fault.Line, fault.Line
		p.scroll(v, 0)
	}
}

func (p *sourcePane) scroll(v view, rows int) {
	p.selected = min(max(p.selected+rows, 1), len(v.document.Lines))
}

// selectAt selects the line that was last drawn at a point.
func (p *sourcePane) selectAt(v view, x, y int) {
	if p.area.Contains(x, y) {
		p.scroll(v, p.first+y-p.area.Y-p.selected)
	}
}

func (p *sourcePane) draw(v view, a canvas.Area) {
	lines := v.document.Lines
	// The view moves only when the selection comes near its edge.
	margin := min(a.H/3, 3)
	nearEdge := p.selected < p.first+margin || p.selected >= p.first+a.H-margin
	if p.first < 1 || nearEdge || p.first+a.H > len(lines)+1 {
		p.first = 1 + screen.Window(p.selected-1, len(lines), a.H)
	}
	p.area = a
	digits := len(fmt.Sprint(min(p.first+a.H, len(lines))))
	for y, text := range lines[p.first-1 : min(p.first-1+a.H, len(lines))] {
		line, numbers := p.first+y, canvas.Muted
		switch {
		case line == p.current:
			numbers = canvas.Accent | canvas.Bold
			a.Put(0, y, numbers, '▶')
		case line == p.selected:
			numbers |= canvas.Reverse
		case slices.ContainsFunc(v.Path[:v.Depth], func(f circuits.Frame) bool { return f.Info().Line == line }):
			a.Put(0, y, canvas.Accent, '▷')
		}
		a.Line(1, y, v.gutter(line))
		if line == p.fault {
			a.Put(1, y, canvas.Alert|canvas.Bold, '✗')
		}
		x := a.Text(2, y, numbers, fmt.Sprintf("%*d", digits, line)) + 1
		drawCode(a.Sub(x, y, a.W, 1), v.document.QASM, line, text, p.mark.on(line))
	}
}

// gutter marks a line's breakpoint, or its assertion's verdict.
func (v view) gutter(line int) canvas.Line {
	if slices.ContainsFunc(v.Breakpoints, func(b debug.Breakpoint) bool {
		return b.Trigger == debug.OnLine && b.Number == int64(line) && !b.Disabled
	}) {
		return canvas.Styled(canvas.Alert, "●")
	}
	for _, verdict := range v.Verdicts {
		if verdict.Line == line && verdict.Passed {
			return canvas.Styled(canvas.Truth, "✓")
		} else if verdict.Line == line && verdict.Checked {
			return canvas.Styled(canvas.Alert, "✗")
		}
	}
	return nil
}

// qubitsPane shows the classical bits, and each qubit's probability of being 1.
type qubitsPane struct{ middle int }

func (p *qubitsPane) available(v view) bool       { return v.document.QASM != nil }
func (p *qubitsPane) title(view, int) canvas.Line { return canvas.Title("Qubits", "P(1)") }
func (p *qubitsPane) scroll(v view, rows int)     { p.middle = max(min(p.middle+rows, len(v.Ones)-1), 0) }

func (p *qubitsPane) follow(v view) {
	if gate, ok := v.nextGate(); ok {
		p.middle = gate.Target
	}
}

func (p *qubitsPane) draw(v view, a canvas.Area) {
	var bits canvas.Line
	for _, register := range v.Circuit.Classical[:min(len(v.Circuit.Classical), 64)] {
		bits = bits.Add(canvas.Muted, "%s=", register.Name).
			Add(canvas.Classical|canvas.Bold, "%s ", sim.FormatBits(v.Bits[register.First:register.End()]))
	}
	if bits != nil {
		_, a = a.Rows(a.Sub(0, 0, a.W, max(a.H/3, 1)).Wrap(0, bits))
	}
	first, width := screen.Window(p.middle, len(v.Ones), a.H), 0
	shown := v.Ones[first:min(first+a.H, len(v.Ones))]
	for y := range shown {
		width = max(width, a.Sub(0, y, a.W-8, 1).Text(0, 0, canvas.Plain, v.Circuit.QubitName(first+y)))
	}
	for y, chance := range shown {
		chart.Bar(a, width+1, y, a.Right(y, canvas.Styled(canvas.Plain, "%s", probabilityText(chance)))-width-2, chance, canvas.Quantum)
	}
}
