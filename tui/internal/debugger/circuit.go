package debugger

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/diagram"
)

// circuitPane draws the gates around the cursor, or the operators there as boxes.
type circuitPane struct {
	always
	diagram diagram.Diagram
	folded  bool
}

func (p *circuitPane) title(v view, width int) canvas.Line {
	state := fmt.Sprintf("%d qubits · %s state, %s", v.Circuit.Qubits(), v.Engine, humanize.IBytes(uint64(v.Bytes)))
	title, other := canvas.Title("Circuit", state), "boxes"
	if p.folded {
		other = "gates"
	}
	return canvas.Fitting(width, title.Add(canvas.Accent, "  d").Add(canvas.Muted, " %s", other), title)
}

func (p *circuitPane) follow(view) { p.diagram.Follow() }

func (p *circuitPane) scroll(_ view, pages int) {
	for range max(pages, -pages) {
		p.diagram.Turn(pages)
	}
}

func (p *circuitPane) pick(x, y int) []circuits.Frame { return p.diagram.Pick(x, y) }

func (p *circuitPane) draw(v view, a canvas.Area) {
	breaks := func(path []circuits.Frame) bool {
		return slices.ContainsFunc(v.Breakpoints, func(b debug.Breakpoint) bool {
			return (b.Trigger == debug.OnGate || p.folded) && !b.Disabled && b.Marks(path)
		})
	}
	shown := diagram.View{Circuit: v.Circuit, Position: v.Position, Path: v.Path, Depth: v.Depth, Folded: p.folded, Breaks: breaks}
	p.diagram.Draw(shown, a)
}
