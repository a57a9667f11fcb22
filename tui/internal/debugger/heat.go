package debugger

import (
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// heatPane draws one state register's marginal on the grid, or the trails of them all.
type heatPane struct {
	states []debug.Marginal
	// shown is one of states, or len(states) for the trails.
	shown int
	// midStep says that E is under way.
	midStep bool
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
		return p.stepTitle(width)
	}
	subjects := []string{"each cell's peak over all steps", "all steps", "peaks"}
	if slices.ContainsFunc(p.states, hasBlank) {
		subjects = []string{"all steps, but for what is unwritten", "peaks, without " + unwrittenMark}
	}
	var titles []canvas.Line
	for _, subject := range subjects {
		title := canvas.Title("Map", subject)
		if p.earlier(v) != nil {
			title = title.Add(canvas.Changed, "  ↑ grew")
		}
		titles = append(titles, title)
	}
	return canvas.Fitting(width, titles...)
}

// stepTitle names the register shown, and says what of it is left off the map.
func (p *heatPane) stepTitle(width int) canvas.Line {
	state := p.states[p.shown]
	title := canvas.Title("Map", state.Register.Name)
	switch {
	case isUnwritten(state):
		return title.Add(canvas.Muted, " unwritten")
	case hasBlank(state):
		return title.Add(canvas.Muted, ", without %s", unwrittenMark)
	case p.midStep && p.shown+1 < len(p.states) && p.states[p.shown+1].Content(nil) != debug.Written:
		next := p.states[p.shown+1].Register.Name
		return canvas.Fitting(width, title.Add(canvas.Muted, ", until %s is written", next), title)
	}
	return title
}

// hasBlank reports whether a register may hold a 0 that is no cell.
func hasBlank(state debug.Marginal) bool {
	return state.Content(nil) != debug.Written && len(state.Table) > 0 && state.Table[0] > sim.Negligible
}

// follow shows the register of the step that the last gate was in, or after M the trails.
func (p *heatPane) follow(v view) {
	p.states = slices.DeleteFunc(slices.Clone(v.Marginals), func(m debug.Marginal) bool { return m.Register.Role != circuits.StateRole })
	p.shown, p.midStep = len(p.states), false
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
			// Unless all of E is in effect, the agent is where the step began.
			inner := path[depth+1]
			isEnvironment := inner.Info().Kind == circuits.EnvironmentBlock
			p.midStep = isEnvironment && v.Position < inner.End()
			if !isEnvironment || inner.Inverted() || p.midStep {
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
			if value == 0 && marginal.Content(nil) != debug.Written {
				continue
			}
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
