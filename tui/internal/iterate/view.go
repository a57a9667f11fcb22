package iterate

import (
	"fmt"

	"github.com/Qtui/qtui/tui/internal/canvas"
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
	winnerAt
	paneCount
)

func (m *Model) panes() []pane {
	return []pane{
		planeAt: drawPlane, policiesAt: drawPolicies, estimatesAt: drawEstimates,
		effortAt: drawEffort, waveAt: drawWave, winnerAt: m.winner.draw,
	}
}

// Draw implements [screen.Screen].
func (m *Model) Draw(a canvas.Area) {
	r := m.recording()
	if r == nil {
		m.feed.DrawWaiting(a, fmt.Sprintf("Evaluating all %s policies at once", m.document.Scenario.Problem.Policies.Count()))
		return
	}
	now, roomy := r.moment(m.cursor), screen.Roomy(a)
	status, body := a.Rows(statusRows)
	m.drawStatus(status.Sub(1, 0, a.W-2, statusRows), now)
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
	winner, bottom := bottom.Columns(max(bottom.W/5, 20))
	place(winnerAt, winner)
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

func percent(p float64) string { return fmt.Sprintf("%.3g%%", 100*p) }
