package debugger

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// heatPane draws one state register's marginal on the grid.
type heatPane struct {
	states []debug.Marginal
	shown  int
}

func (p *heatPane) available(v view) bool {
	return v.document.Scenario != nil && v.document.Scenario.Problem.MDP.Grid != nil
}

func (p *heatPane) title(view, int) canvas.Line {
	return canvas.Title("Map", p.states[p.shown].Register.Name)
}

// follow shows the register of the step that the last gate was in, or after M the last.
func (p *heatPane) follow(v view) {
	p.states = slices.DeleteFunc(slices.Clone(v.Marginals), func(m debug.Marginal) bool { return m.Register.Role != circuits.StateRole })
	p.shown = len(p.states) - 1
	if v.Position == 0 {
		p.shown = 0
	}
	path := v.Circuit.Path(v.Position - 1)
	for depth, frame := range path[:max(len(path)-1, 0)] {
		switch info := frame.Info(); info.Kind {
		case circuits.StartBlock:
			p.shown = 0
		case circuits.StepBlock:
			p.shown = info.Step
			// Until E has run, and once it is undone, the agent is where the step began.
			if inner := path[depth+1]; inner.Info().Kind != circuits.EnvironmentBlock || inner.Inverted() && v.Position == inner.End() {
				p.shown--
			}
		}
	}
	p.scroll(v, 0)
}

func (p *heatPane) scroll(_ view, rows int) { p.shown = max(min(p.shown+rows, len(p.states)-1), 0) }

func (p *heatPane) draw(v view, a canvas.Area) {
	marginal, chances := p.states[p.shown], map[int]float64{}
	for value, chance := range marginal.Table {
		chances[int(marginal.Register.Number(uint64(value)))] += chance
	}
	chart.Map{Grid: v.document.Scenario.Problem.MDP.Grid}.DrawHeat(a, func(state int) float64 { return chances[state] })
}
