package iterate

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// pane draws a moment. It gets the area inside its frame by giving its title.
type pane func(now moment, frame func(title ...canvas.Line) canvas.Area)

// The panes, in the order that tab visits them.
const (
	planeAt = iota
	policiesAt
	estimatesAt
	effortAt
	waveAt
	mapAt
)

func (m *Model) panes() []pane {
	panes := []pane{planeAt: drawPlane, policiesAt: drawPolicies, estimatesAt: drawEstimates, effortAt: drawEffort, waveAt: drawWave}
	if m.document.Scenario.Problem.MDP.Grid != nil {
		panes = append(panes, m.drawMap)
	}
	return panes
}

// drawMap draws the best policy so far on its grid.
func (m *Model) drawMap(now moment, frame func(...canvas.Line) canvas.Area) {
	p := m.document.Scenario.Problem
	chart.Map{Grid: p.MDP.Grid}.DrawPolicy(frame(canvas.Title("Best policy", "")), p.MDP, p.Policies.Policy(nil, now.best.Policy), nil)
}

// Draw implements [screen.Screen].
func (m *Model) Draw(a canvas.Area) {
	r := m.recording()
	if r == nil {
		m.feed.DrawWaiting(a, fmt.Sprintf("Evaluating all %s policies at once", m.document.Scenario.Problem.Policies.Count()))
		return
	}
	now, roomy := r.moment(m.cursor), screen.Roomy(a)
	status, body := a.Rows(3)
	m.drawStatus(status.Sub(1, 0, a.W-2, 3), now)
	m.focus.Places = screen.Places{}
	place := func(index int, a canvas.Area) {
		m.focus.Places[index] = a
		m.panes()[index](now, func(titles ...canvas.Line) canvas.Area {
			return a.Pane(canvas.Fitting(a.W-4, titles...), index == m.focus.Pane, roomy)
		})
	}
	if m.focus.Zoomed {
		place(m.focus.Pane, body)
		return
	}

	top, bottom := body.Rows(body.H * 3 / 5)
	plane, policies := top.Columns(min(2*top.H+8, top.W*2/5))
	if len(m.panes()) > mapAt {
		var grid canvas.Area
		grid, bottom = bottom.Columns(bottom.W / 5)
		place(mapAt, grid)
	}
	estimates, effort := bottom.Columns(bottom.W * 11 / 20)
	place(planeAt, plane)
	place(estimatesAt, estimates)
	// The panes that a small window has no room for take the policies' place when focused.
	switch {
	case roomy:
		policies, wave := policies.Rows(policies.H * 3 / 5)
		place(policiesAt, policies)
		place(waveAt, wave)
	case m.focus.Pane == waveAt:
		place(waveAt, policies)
	default:
		place(policiesAt, policies)
	}
	place(effortAt, effort)
}

func (m *Model) drawStatus(a canvas.Area, now moment) {
	search, patience := now.search, m.document.Scenario.Problem.Patience
	right := screen.Provenance(search.Method, search.Engine, m.options.Sim.Seed)
	if search.Method == algo.OnState { // only ψ is simulated; rotations scale its distribution
		right = append(canvas.Styled(canvas.Muted, "ψ: "), right...)
	}
	if m.number > 0 {
		right = right.Add(canvas.Muted, " · run %d", m.number+1)
	}
	if m.Player.Playing() {
		right = append(canvas.Styled(canvas.Accent|canvas.Bold, "▶ %d/s  ", m.Player.Rate), right...)
	}
	left, _ := a.Columns(a.Right(0, right) - 1)
	place := canvas.Styled(canvas.Bold, "iteration %d", now.index+1)
	if now.done > now.Rotations {
		left.Line(0, 0, place.Add(canvas.Accent, "  trying rotation %d; the run makes %d", now.done, now.Rotations))
	} else {
		left.Line(0, 0, place.Add(canvas.Plain, "  rotation %d of %d  m = %.3g", now.done, now.Rotations, now.M))
	}

	left, _ = a.Columns(a.W - 22)
	left.Line(0, 1, canvas.Styled(canvas.Muted, "best so far ").Add(canvas.Plain, "policy %d", now.best.Policy).
		Add(canvas.Quantum, "  estimate %.4f", search.Estimate(now.best.X)).Add(canvas.Truth, "  true %.4f", search.Values[now.best.Policy]))
	remaining := patience - len(now.history) + len(algo.Run{Iterations: now.history}.Useful())
	a.Right(1, canvas.Styled(canvas.Muted, "patience ").Add(canvas.Plain, "%d%*s", remaining, 11, ""))
	chart.Progress(a.Sub(a.W-10, 1, 10, 1), float64(remaining)/float64(patience))
	a.Line(0, 2, now.caption(remaining))
}

// caption says what has just happened, and why it matters.
func (now moment) caption(remaining int) canvas.Line {
	search, threshold := now.search, now.search.Estimate(now.Before.X)
	chance := search.Marked(now.Before.X, now.done)
	say := func(format string, args ...any) canvas.Line { return canvas.Styled(canvas.Plain, format, args...) }
	switch {
	case remaining == 0 && search.Succeeded(now.run):
		return canvas.Styled(canvas.Truth|canvas.Bold, "✓ Done: ").Add(canvas.Plain, "within ε of the best value, %.4f, after %s rotations.",
			search.Optimal, humanize.Comma(algo.Rotations(now.history)))
	case remaining == 0 && search.Overestimated(now.run):
		return canvas.Styled(canvas.Alert|canvas.Bold, "✗ Stuck on an overestimate. ").Add(canvas.Plain, "More phase qubits make those rarer.")
	case remaining == 0:
		return canvas.Styled(canvas.Alert|canvas.Bold, "✗ Out of patience, ").Add(canvas.Plain, "more than ε below the best value, %.4f.", search.Optimal)
	case now.measured && now.Improved:
		return canvas.Styled(canvas.Changed|canvas.Bold, "Measured %.4f: better. ", search.Estimate(now.X)).Add(canvas.Plain, "It is the new threshold, and m returns to 1.")
	case now.measured:
		return say("Measured %.4f: no better. m grows, so more rotations may be drawn.", search.Estimate(now.X))
	case now.split.Angle < 1e-12:
		return say("No estimate can be above %.4f: nothing is marked, so nothing turns.", threshold)
	case now.done == 0:
		return say("The oracle marks estimates above %.4f. They start at a chance of %s.", threshold, percent(chance))
	case chance < search.Marked(now.Before.X, now.done-1):
		return canvas.Styled(canvas.Changed|canvas.Bold, "Overshoot: ").Add(canvas.Plain, "the state has turned past marked, and the chance falls to %s.", percent(chance))
	}
	return say("The state turns by 2α = %s, and the chance of marked rises to %s.", degrees(2*now.split.Angle), percent(chance))
}

func percent(p float64) string { return fmt.Sprintf("%.3g%%", 100*p) }

func degrees(angle float64) string { return fmt.Sprintf("%.3g°", angle*180/math.Pi) }
