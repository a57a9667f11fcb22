package iterate

import (
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/screen"
)

const statusRows = 4

// drawStatus draws a row each on the iteration, the best policy, the search, and what has just happened.
func (m *Model) drawStatus(a canvas.Area, now moment) {
	room := a.Right(0, m.provenance(now.search)) - 1
	a.Sub(0, 0, room, 1).Line(0, 0, now.placeLine(room))

	const barWidth = 8
	patience := canvas.Styled(canvas.Muted, "patience ").Add(canvas.Plain, "%d ", now.patienceLeft())
	explained := append(canvas.Styled(canvas.Muted, "it stops after this many more failures: "), patience...)
	patience = canvas.Fitting(a.W-barWidth-now.bestLine().Width()-2, explained, patience)
	text, bar := a.Sub(0, 1, a.W, 1).Columns(a.W - barWidth)
	chart.Progress(bar, float64(now.patienceLeft())/float64(now.search.Plan.Patience))
	text.Sub(0, 0, text.Right(0, patience)-1, 1).Line(0, 0, now.bestLine())

	now.drawMarked(a.Sub(0, 2, a.W, 1))
	a.Line(0, 3, now.caption())
}

func (m *Model) provenance(search *algo.Search) canvas.Line {
	line := screen.Provenance(search.Method, search.Engine, m.options.Sim.Seed)
	if search.Method == algo.OnState { // only one QPE is simulated; medians and rotations follow from its distribution
		line = append(canvas.Styled(canvas.Muted, "QPE: "), line...)
	}
	if m.number > 0 {
		line = line.Add(canvas.Muted, " · run %d", m.number+1)
	}
	if m.Player.Playing() {
		line = append(canvas.Styled(canvas.Accent|canvas.Bold, "▶ %d/s  ", m.Player.Rate), line...)
	}
	return line
}

func (now moment) placeLine(width int) canvas.Line {
	place := canvas.Styled(canvas.Bold, "iteration %d", now.index+1)
	if now.done > now.Rotations {
		return place.Add(canvas.Accent, "  trying rotation %d; the run makes %d", now.done, now.Rotations)
	}
	place = place.Add(canvas.Plain, "  rotation %d of %d", now.done, now.Rotations)
	bound := canvas.Styled(canvas.Plain, "m = %.3g", now.M)
	return canvas.Fitting(width,
		slices.Concat(place.Add(canvas.Muted, ", a number drawn at random below "), bound),
		slices.Concat(place.Add(canvas.Muted, ", drawn below "), bound),
		slices.Concat(place.Add(canvas.Muted, ", below "), bound),
		slices.Concat(place, bound.Indented()))
}

func (now moment) patienceLeft() int {
	failures := len(now.history) - len(algo.Run{Iterations: now.history}.Useful())
	return now.search.Plan.Patience - failures
}

func (now moment) bestLine() canvas.Line {
	name, kind, x := "best so far", "estimate", now.best.X
	if now.patienceLeft() == 0 {
		name, x = "winner", now.run.Reported
		if now.search.Plan.Strategy == algo.Reliable {
			kind = "fresh estimate"
		}
	}
	return canvas.Styled(canvas.Muted, "%s ", name).Add(canvas.Plain, "policy %d", now.best.Policy).
		Add(canvas.Quantum, "  %s %.4f", kind, now.search.Estimate(x)).
		Add(canvas.Truth, "  true %.4f", now.search.Values[now.best.Policy])
}

// drawMarked names the search, and shows what its oracle marks: real gains, and overestimates.
// Rotations scale the two alike, so the shares hold through an iteration.
func (now moment) drawMarked(a canvas.Area) {
	plan := now.search.Plan
	name := canvas.Styled(canvas.Bold, "reliable search")
	if plan.Strategy == algo.Paper {
		name = canvas.Styled(canvas.Bold, "paper's search")
	}
	if plan.Estimates > 1 {
		name = name.Add(canvas.Muted, ", median of %d", plan.Estimates)
	}
	_, a = a.Columns(a.Line(0, 0, name) + 2)

	if now.nothingMarked() {
		a.Right(0, canvas.Styled(canvas.Muted, "nothing is marked"))
		return
	}
	gain := min(now.split.improving/now.search.Marked(now.Before.X, 0), 1)
	gainPercent := math.Round(100 * gain)
	before := canvas.Styled(canvas.Muted, "marked: ").Add(canvas.Truth, "%.0f%% real gain ", gainPercent)
	after := canvas.Styled(canvas.Alert, " %.0f%% overestimate", 100-gainPercent)
	end := a.Right(0, after)
	width := min(end-before.Width(), 32)
	bar := a.Sub(end-width, 0, width, 1)
	bar.Fill(canvas.Alert, '░')
	bar.Sub(0, 0, int(math.Round(gain*float64(width))), 1).Fill(canvas.Truth, '█')
	a.Sub(0, 0, end-width, 1).Right(0, before)
}

// nothingMarked goes by the angle, since rotations make much of even a tiny probability.
func (now moment) nothingMarked() bool { return now.split.Angle < 1e-12 }

// caption says what has just happened, and why it matters.
func (now moment) caption() canvas.Line {
	search, threshold := now.search, now.search.Estimate(now.Before.X)
	chance := search.Marked(now.Before.X, now.done)
	switch {
	case now.patienceLeft() == 0:
		return now.verdict()
	case now.measured && now.Improved:
		return canvas.Styled(canvas.Changed|canvas.Bold, "Measured %.4f: better. ", search.Estimate(now.X)).
			Add(canvas.Plain, "It is the new threshold, and m returns to 1.")
	case now.measured:
		return canvas.Styled(canvas.Plain, "Measured %.4f: no better. m grows, and patience for failures falls to %d.",
			search.Estimate(now.X), now.patienceLeft())
	case now.nothingMarked():
		return canvas.Styled(canvas.Plain, "No estimate can be above %.4f: nothing is marked, so nothing turns.", threshold)
	case now.done == 0:
		return canvas.Styled(canvas.Plain, "The oracle marks estimates above %.4f. They start at a chance of %s.", threshold, percent(chance))
	case chance < search.Marked(now.Before.X, now.done-1):
		return canvas.Styled(canvas.Changed|canvas.Bold, "Overshoot: ").
			Add(canvas.Plain, "the state has turned past marked, and the chance falls to %s.", percent(chance))
	}
	return canvas.Styled(canvas.Plain, "The state turns by 2α = %s, and the chance of marked rises to %s.",
		chart.Degrees(2*now.split.Angle), percent(chance))
}

// verdict judges the run by the exact values. Only a right policy with a right estimate gets a ✓.
func (now moment) verdict() canvas.Line {
	search, run := now.search, now.run
	remedy := "R plays another run."
	if search.Plan.Strategy == algo.Paper {
		remedy = "s: the reliable search."
	}
	switch {
	case search.Succeeded(run) && search.Accurate(run):
		return canvas.Styled(canvas.Truth|canvas.Bold, "✓ Done: ").
			Add(canvas.Plain, "within ε of the best value, %.4f, after %s rotations.", search.Optimal, humanize.Comma(algo.Rotations(now.history)))
	case search.Succeeded(run):
		return canvas.Styled(canvas.Alert|canvas.Bold, "✗ A good policy, but its estimate is off by over ε. ").Add(canvas.Plain, "%s", remedy)
	case search.Overestimated(run):
		return canvas.Styled(canvas.Alert|canvas.Bold, "✗ Stuck on an overestimate; the best is %.4f. ", search.Optimal).
			Add(canvas.Plain, "%s", remedy)
	}
	return canvas.Styled(canvas.Alert|canvas.Bold, "✗ Out of patience, ").
		Add(canvas.Plain, "more than ε below the best value, %.4f.", search.Optimal)
}
