package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// framer draws a pane's frame, and returns the area inside it.
type framer func(name, detail string) canvas.Area

func (m *Model) drawStatus(a canvas.Area) {
	world, program := m.document.Scenario.Problem.MDP, m.document.Program
	states, actions := english.Plural(len(world.States), "state", ""), english.Plural(len(world.Actions), "action", "")
	a.Line(0, 0, canvas.Styled(canvas.Plain, "%s, %s, horizon %d, discount %.6g", states, actions, world.Horizon, world.Discount).
		Add(canvas.Truth|canvas.Bold, "   value %.9g", m.document.Value))
	rounding := "exact returns"
	if program.Rounding > 0 {
		rounding = fmt.Sprintf("%.2g of it by rounding", program.Rounding)
	}
	a.Line(0, 1, canvas.Styled(canvas.Muted, "bounds [%.6g, %.6g], n = %d, t = %d, ε = %.3g, %s",
		program.Low, program.High, program.Bits, program.PhaseQubits, program.Epsilon, rounding))
}

// drawNotes draws how the policy came about and any warnings, and returns the room that is left.
func (m *Model) drawNotes(a canvas.Area) canvas.Area {
	notes, used := a.Sub(1, 0, a.W-2, a.H/2), 0
	if note := m.document.PolicyNote(); note != "" {
		used = notes.Wrap(used, canvas.Styled(canvas.Muted, "policy: ").Add(canvas.Plain, "%s", note))
	}
	if !m.focus.Zoomed {
		used = screen.DrawWarnings(notes, used, m.document.Warnings)
	}
	_, rest := a.Rows(min(used, notes.H))
	return rest
}

// scrolled keeps a pane's first row within its rows, and returns it.
func (m *Model) scrolled(pane, rows, height int) int {
	m.first[pane] = max(min(m.first[pane], rows-height), 0)
	return m.first[pane]
}

func (m *Model) drawWorld(known facts, frame framer) {
	world, policy := m.document.Scenario.Problem.MDP, m.document.Scenario.Problem.Policy
	if g := world.Grid; g != nil && !m.asTable {
		detail := "the policy's arrows; v shows the table"
		if chance := m.document.Scenario.Exploration; chance > 0 && chance < 1 {
			detail, policy = "the arrows before exploration", withoutExploration(policy, chance)
		}
		a := frame("Map", detail)
		row := m.scrolled(worldAt, g.Height, a.H) + a.H/2
		chart.Map{Grid: g, Focus: row * g.Width}.DrawPolicy(a, world, policy, known.values)
		return
	}
	a := frame("Transitions", english.Plural(world.Size(), "row", ""))
	rows, skip := [][]string{{"state", "action", "policy", "next", "reward", "p"}}, m.scrolled(worldAt, world.Size(), a.H-1)
	for state, choices := range world.Choices {
		for i, choice := range choices {
			for j, outcome := range choice.Outcomes {
				skip--
				if skip >= 0 || len(rows) >= a.H {
					continue
				}
				row := []string{
					world.States[state], world.Actions[choice.Action], short(policy[state][i]),
					world.States[outcome.Next], short(outcome.Reward), short(outcome.P),
				}
				switch {
				case world.IsTerminal(state):
					row[1], row[2] = "(ended)", ""
				case len(rows) > 1 && j > 0:
					row[0], row[1], row[2] = "", "", ""
				case len(rows) > 1 && i > 0:
					row[0] = ""
				}
				rows = append(rows, row)
			}
		}
	}
	drawTable(a, rows, len(rows[0]))
}

// withoutExploration takes the uniform choice out of a policy, since it would put every arrow in every cell.
func withoutExploration(policy mdp.Policy, chance float64) mdp.Policy {
	const noise = 1e-12
	intended := make(mdp.Policy, len(policy))
	for state, row := range policy {
		intended[state] = make([]float64, len(row))
		for i, p := range row {
			if rest := p - chance/float64(len(row)); rest > noise {
				intended[state][i] = rest / (1 - chance)
			}
		}
	}
	return intended
}

func short(x float64) string { return fmt.Sprintf("%.4g", x+0) }

// drawTable draws a heading and rows. Columns from rightFrom on are aligned right.
func drawTable(a canvas.Area, rows [][]string, rightFrom int) (end int) {
	for column := range rows[0] {
		width := 0
		for _, row := range rows {
			width = min(max(width, canvas.Width(row[column])), max(a.W/3, 14))
		}
		for y, row := range rows {
			style := canvas.Plain
			if y == 0 {
				style = canvas.Muted
			}
			if cell := a.Sub(end, y, width, 1); column >= rightFrom {
				cell.Right(0, canvas.Styled(style, "%s", row[column]))
			} else {
				cell.Text(0, 0, style, row[column])
			}
		}
		end += width + 1 + min(a.W/46, 2)
	}
	return end
}

func (m *Model) drawCosts(known facts, frame framer) {
	detail := "Π, E, S: the last step's"
	if m.Task.Slow() {
		detail = "measuring, esc cancels"
	} else if m.feed.Err() != nil {
		detail = "stopped, r resumes"
	}
	a, rows := frame("Cost", detail), [][]string{{"", "qubits", "gates", "depth"}}
	for _, c := range known.costs[m.scrolled(costsAt, len(known.costs), a.H-1):] {
		rows = append(rows, []string{c.label, humanize.Comma(int64(c.Qubits)), large(c.Gates, a.W), large(c.Depth, a.W)})
	}
	drawTable(a, rows, 1)
}

// large writes a count in full if the pane is wide enough for two such.
func large(n int64, width int) string {
	switch text := humanize.Comma(n); {
	case n >= circuits.MaxGates:
		return "too many"
	case len(text) <= min((width-16)/2, 14):
		return text
	}
	return fmt.Sprintf("%.3g", float64(n))
}

func (m *Model) drawValues(known facts, frame framer) {
	a, world := frame("Values", "of the policy, from each state"), m.document.Scenario.Problem.MDP
	var states []int
	largest := 0.0
	for state, value := range known.values {
		if !world.IsTerminal(state) {
			states, largest = append(states, state), max(largest, math.Abs(value))
		}
	}
	states = states[m.scrolled(valuesAt, len(states), a.H-1):]
	rows := [][]string{{"state", "start", "value"}}
	for _, state := range states[:min(len(states), a.H)] {
		rows = append(rows, []string{world.States[state], short(world.Start[state]), fmt.Sprintf("%.6f", known.values[state])})
	}
	x := drawTable(a, rows, 1)
	for y, state := range states[:len(rows)-1] {
		chart.Bar(a, x, y+1, a.W-x, math.Abs(known.values[state])/largest, canvas.Truth)
	}
}

func (m *Model) drawReturns(known facts, frame framer) {
	a := frame("Returns", english.Plural(len(known.returns), "value", ""))
	switch {
	case known.returnsErr != nil:
		a.Wrap(0, canvas.Styled(canvas.Muted, "Not drawn: %v.", known.returnsErr))
	case len(known.returns) == 0:
		a.Text(0, 0, canvas.Muted, "Working …")
	case len(known.returns) < a.H:
		rows := [][]string{{"return", "probability"}}
		for _, r := range known.returns {
			rows = append(rows, []string{fmt.Sprintf("%.6g", r.Value+0), fmt.Sprintf("%.6f", r.P)})
		}
		x := drawTable(a, rows, 0)
		for y, r := range known.returns {
			chart.Bar(a, x, y+1, a.W-x, r.P, canvas.Truth)
		}
	default:
		h := chart.NewHistogram(known.returns[0].Value, known.returns[len(known.returns)-1].Value, a.W)
		for _, r := range known.returns {
			h.Add(r.Value, r.P)
		}
		value := m.document.Value
		h.Band(h.Frame(a, slices.Max(h.Bins), canvas.Truth, false), value, value, value)
	}
}
