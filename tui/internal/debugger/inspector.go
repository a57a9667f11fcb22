package debugger

import (
	"fmt"
	"math"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// inspector says which qubit is inspected. It costs passes over the state, so
// it does nothing until it is opened.
type inspector struct {
	// Unless pinned, it follows the next gate's target.
	open, pinned bool
	qubit        int
}

// spans returns the qubit, and its register if that has more.
func (i *inspector) spans(session *debug.Session) (spans []circuits.Span) {
	c := session.Circuit()
	if !i.open || c.Qubits() == 0 {
		return nil
	}
	if path := c.Path(session.Position()); !i.pinned && path[len(path)-1].IsGate() && len(path[len(path)-1].Gate().Targets()) > 0 {
		i.qubit = path[len(path)-1].Gate().Target
	}
	i.qubit = max(min(i.qubit, c.Qubits()-1), 0)
	spans = []circuits.Span{{First: i.qubit, Size: 1}}
	for _, register := range c.Registers {
		if register.Contains(i.qubit) && register.Size > 1 {
			spans = append(spans, register.Span)
		}
	}
	return spans
}

// inspectorPane shows a qubit's reduced state, its register's, and the next gate's matrix.
type inspectorPane struct{}

func (inspectorPane) available(v view) bool { return len(v.Inspections) > 0 }
func (inspectorPane) follow(view)           {}
func (inspectorPane) scroll(view, int)      {}

func (inspectorPane) title(v view, width int) canvas.Line {
	name := v.Circuit.QubitName(v.Inspections[0].Span.First)
	return canvas.Fitting(width, canvas.Title("Inspector", name), canvas.Title(name, ""))
}

func (inspectorPane) draw(v view, a canvas.Area) {
	qubit := v.Inspections[0]
	x, y, z := signed(qubit.Bloch[0], 2), signed(qubit.Bloch[1], 2), signed(qubit.Bloch[2], 2)
	lines := []canvas.Line{canvas.Styled(canvas.Muted, "xyz ").Add(canvas.Plain, "%s %s %s", x, y, z)}
	lines = append(lines, canvas.Styled(canvas.Muted, "%*s", 22, "purity entropy"))
	for i, found := range v.Inspections {
		name := v.Circuit.QubitName(found.Span.First)
		for _, register := range v.Circuit.Registers {
			if i > 0 && register.Span == found.Span {
				name = register.Name
			}
		}
		line := canvas.Styled(canvas.Plain, "%-8.8s", name)
		if found.Err != nil {
			lines = append(lines, line.Add(canvas.Muted, "too wide"))
		} else {
			lines = append(lines, line.Add(canvas.Plain, "%.4f  %.4f", found.Purity, found.Entropy))
		}
	}
	if gate, ok := v.nextGate(); ok && gate.Unitary() {
		lines = append(lines, matrixLines(gate, a.W)...)
	}
	for y, line := range lines {
		a.Line(0, y, line)
	}
	if below := a.Sub(0, len(lines), a.W, a.H); below.H >= 5 {
		drawBloch(below, qubit.Bloch)
	}
}

func signed(x float64, decimals int) string {
	if x < -0.5*math.Pow10(-decimals) {
		return fmt.Sprintf("−%.*f", decimals, -x)
	}
	return fmt.Sprintf("+%.*f", decimals, math.Abs(x))
}

func matrixLines(gate circuits.Gate, width int) []canvas.Line {
	m, name := gate.Matrix(), gate.String()
	if gate.Kind == circuits.Swap {
		name += " on 01 and 10"
	}
	entry := func(a complex128) string {
		if math.Abs(imag(m[0][0]))+math.Abs(imag(m[0][1]))+math.Abs(imag(m[1][0]))+math.Abs(imag(m[1][1])) < 1e-12 {
			return signed(real(a), 4)
		}
		if width < 26 {
			return strings.ReplaceAll(signed(real(a), 2)+signed(imag(a), 2), "0.", ".") + "i"
		}
		return signed(real(a), 2) + signed(imag(a), 2) + "i"
	}
	return []canvas.Line{
		canvas.Styled(canvas.Muted, "next ").Add(canvas.Accent, "%s", name),
		canvas.Styled(canvas.Plain, "⎡%s %s⎤", entry(m[0][0]), entry(m[0][1])),
		canvas.Styled(canvas.Plain, "⎣%s %s⎦", entry(m[1][0]), entry(m[1][1])),
	}
}

// drawBloch draws the vector seen from the side (x and z) and from above (x and
// y). It falls short of the circle where the qubit is entangled.
func drawBloch(a canvas.Area, bloch [3]float64) {
	rows, unit := min(a.H, a.W/4-1, 9), chart.Axis{Low: -1, High: 1}
	for i, up := range []int{2, 1} {
		plot := chart.Plot{Area: a.Sub(i*(2*rows+3), 0, 2*rows, rows), X: unit, Y: unit}
		onCircle := func(angle float64) chart.Point { return chart.Point{X: math.Cos(angle), Y: math.Sin(angle)} }
		plot.Path(canvas.Muted, chart.Curve(0, 2*math.Pi, 48, onCircle)...)
		plot.Mark(chart.Point{Y: 1}, canvas.Plain, rune("xyz"[up]))
		plot.Mark(chart.Point{X: 1}, canvas.Plain, 'x')
		tip := chart.Point{X: bloch[0], Y: bloch[up]}
		plot.Path(canvas.Quantum, chart.Point{}, tip)
		plot.Mark(tip, canvas.Quantum|canvas.Bold, '●')
	}
}
