package iterate

import (
	"fmt"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/document"
)

// winnerPane shows what the best policy so far does: as arrows on a grid, and otherwise state by state.
type winnerPane struct {
	problem algo.Problem
	// first is the first row in sight.
	first int

	// These are of the policy last drawn.
	number int
	policy mdp.Policy
	acting []bool
}

func (p *winnerPane) draw(now moment, frame func(...canvas.Line) canvas.Area) {
	world := p.problem.MDP
	if p.policy == nil || p.number != now.best.Policy {
		p.number = now.best.Policy
		p.policy = p.problem.Policies.Policy(nil, p.number)
		p.acting = document.Acting(world, p.policy)
	}
	a := frame(canvas.Title("Best policy", "enter opens it"), canvas.Title("Best policy", ""))
	if grid := world.Grid; grid != nil {
		p.first = max(min(p.first, grid.Height-a.H), 0)
		chart.Map{Grid: grid, Focus: (p.first + a.H/2) * grid.Width, Acting: p.acting}.DrawPolicy(a, world, p.policy, nil)
		return
	}
	p.drawTable(a)
}

// choosingStates returns the states that offer a choice, with those in which the policy can come to act first.
func (p *winnerPane) choosingStates() []int {
	var acting, others []int
	for state, choices := range p.problem.MDP.Choices {
		switch {
		case len(choices) == 1:
		case p.acting[state]:
			acting = append(acting, state)
		default:
			others = append(others, state)
		}
	}
	return append(acting, others...)
}

func (p *winnerPane) drawTable(a canvas.Area) {
	world, states := p.problem.MDP, p.choosingStates()
	switch {
	case len(states) == 0:
		a.Wrap(0, canvas.Styled(canvas.Muted, "No state offers a choice."))
		return
	case len(world.States) == 1:
		a.Wrap(0, canvas.Styled(canvas.Muted, "takes ").Add(canvas.Plain, "%s", document.DescribeActions(world, 0, p.policy[0])))
		return
	}
	rows := a.H
	if len(states) > rows {
		rows = max(rows-1, 1)
	}
	p.first = max(min(p.first, len(states)-rows), 0)
	shown := states[p.first:min(p.first+rows, len(states))]
	if len(shown) < len(states) {
		a.Text(0, rows, canvas.Muted, fmt.Sprintf("%d–%d of %d states", p.first+1, p.first+len(shown), len(states)))
	}

	nameWidth := 0
	for _, state := range shown {
		nameWidth = max(nameWidth, min(canvas.Width(world.States[state]), a.W/2))
	}
	names, actions := a.Columns(nameWidth)
	for y, state := range shown {
		names.Text(0, y, canvas.Muted, world.States[state])
		action := canvas.Styled(canvas.Plain, "%s", document.DescribeActions(world, state, p.policy[state]))
		if !p.acting[state] {
			action = canvas.Styled(canvas.Muted, "not reached")
		}
		actions.Line(2, y, action)
	}
}
