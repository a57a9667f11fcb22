package debugger

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// heatPane draws one state register's marginal on the grid, or the trails of them all.
type heatPane struct {
	states []debug.Marginal
	// shown is one of states, or len(states) for the trails.
	shown int
	// whole holds the trails at the last two positions that were outside any turn of Q, the later last.
	whole [2]trails
}

// trails has each cell's highest probability in any step.
type trails struct {
	circuit  *circuits.Circuit
	position int64
	chances  []float64
}

func (p *heatPane) available(v view) bool {
	return v.document.Scenario != nil && v.document.Scenario.Problem.MDP.Grid != nil
}

func (p *heatPane) title(v view, width int) canvas.Line {
	if p.shown < len(p.states) {
		return canvas.Title("Map", p.states[p.shown].Register.Name)
	}
	var titles []canvas.Line
	for _, subject := range []string{"each cell's peak over all steps", "all steps", "peaks"} {
		title := canvas.Title("Map", subject)
		if p.earlier(v) != nil {
			title = title.Add(canvas.Changed, "  ↑ grew")
		}
		titles = append(titles, title)
	}
	return canvas.Fitting(width, titles...)
}

// follow shows the register of the step that the last gate was in, or after M the trails.
func (p *heatPane) follow(v view) {
	p.states = slices.DeleteFunc(slices.Clone(v.Marginals), func(m debug.Marginal) bool { return m.Register.Role != circuits.StateRole })
	p.shown = len(p.states)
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
	underWay := func(f circuits.Frame) bool { return f.Amplification() != nil && v.Position < f.End() }
	if p.shown == len(p.states) && !slices.ContainsFunc(path, underWay) {
		if !p.whole[1].areAt(v) {
			p.whole[0] = p.whole[1]
		}
		p.whole[1] = trails{v.Circuit, v.Position, peaks(v, p.states)}
	}
	p.scroll(v, 0)
}

func (t trails) areAt(v view) bool { return t.circuit == v.Circuit && t.position == v.Position }

// earlier returns the trails to compare the shown ones with, if any cell has grown since.
func (p *heatPane) earlier(v view) []float64 {
	before, now := p.whole[0], p.whole[1]
	if p.shown < len(p.states) || !now.areAt(v) || before.circuit != v.Circuit {
		return nil
	}
	for cell, chance := range now.chances {
		if chance > before.chances[cell]+visibleGain {
			return before.chances
		}
	}
	return nil
}

func (p *heatPane) scroll(_ view, rows int) { p.shown = max(min(p.shown+rows, len(p.states)), 0) }

// peaks returns each cell's highest probability in some state registers.
func peaks(v view, states []debug.Marginal) []float64 {
	highest := make([]float64, len(v.document.Scenario.Problem.MDP.States))
	chances := make([]float64, len(highest))
	for _, marginal := range states {
		clear(chances)
		for value, chance := range marginal.Table {
			if cell := int(marginal.Register.Number(uint64(value))); cell >= 0 && cell < len(chances) {
				chances[cell] += chance
				highest[cell] = max(highest[cell], chances[cell])
			}
		}
	}
	return highest
}

func (p *heatPane) draw(v view, a canvas.Area) {
	states := p.states
	if p.shown < len(states) {
		states = states[p.shown : p.shown+1]
	}
	chances, earlier := peaks(v, states), p.earlier(v)
	grew := func(cell int) bool { return earlier != nil && chances[cell] > earlier[cell]+visibleGain }
	chart.Map{Grid: v.document.Scenario.Problem.MDP.Grid}.DrawHeat(a, chances, grew)
}
