package chart

import (
	"fmt"
	"math"
	"strings"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Map draws a grid world, with cells as large as the area allows.
type Map struct {
	Grid *mdp.Grid
	// Focus is the cell to keep in sight where the grid does not fit.
	Focus int
	// Acting, if set, says in which cells a policy can come to act. Its other arrows are dimmed.
	Acting []bool
}

// each calls draw with the area of each cell in sight that is no wall.
func (m Map) each(a canvas.Area, draw func(cell canvas.Area, state int)) {
	g := m.Grid
	height := min(max(a.H/g.Height, 1), 3)
	width := min(max(a.W/g.Width, 2), 2*height+5)
	height = min(height, width/2)
	// offset centres a grid that fits, and follows the focus in one that does not.
	offset := func(room, size, focus int) int {
		if size <= room {
			return (room - size) / 2
		}
		return -max(min(focus-room/2, size-room), 0)
	}
	left, top := offset(a.W, g.Width*width, m.Focus%g.Width*width), offset(a.H, g.Height*height, m.Focus/g.Width*height)
	for state, kind := range g.Cells {
		x, y := left+state%g.Width*width, top+state/g.Width*height
		if x < 0 || y < 0 || x >= a.W || y >= a.H {
			continue
		}
		if cell := a.Sub(x, y, width, height); kind == mdp.Wall {
			cell.Fill(canvas.Muted, '╳')
		} else {
			draw(cell, state)
		}
	}
}

func (m Map) letter(state int) canvas.Line {
	switch kind := m.Grid.Cells[state]; kind {
	case mdp.Goal:
		return canvas.Styled(canvas.Truth|canvas.Bold, "G")
	case mdp.Hole:
		return canvas.Styled(canvas.Alert|canvas.Bold, "H")
	case mdp.Start:
		return canvas.Styled(canvas.Bold, "S")
	}
	return nil
}

// likeliest returns the likeliest of some cells, the last of any that tie, or -1 if there are none.
func (m Map) likeliest(chances []float64, among func(state int) bool) int {
	found, greatest := -1, 0.0
	for state := range m.Grid.Cells {
		if p := chances[state]; among(state) && p >= greatest*(1-1e-9) {
			found, greatest = state, max(p, greatest)
		}
	}
	return found
}

// DrawHeat shades each cell by its probability, and writes that out if there is room.
// It marks those that grew, and keeps the likeliest of them in sight.
func (m Map) DrawHeat(a canvas.Area, chances []float64, grew func(state int) bool) {
	m.Focus = max(m.likeliest(chances, func(int) bool { return true }), 0)
	greatest := chances[m.Focus]
	if grown := m.likeliest(chances, grew); grown >= 0 {
		m.Focus = grown
	}
	m.each(a, func(cell canvas.Area, state int) {
		p, label, style := chances[state], m.letter(state), canvas.Quantum
		if grew(state) {
			style = canvas.Changed
		}
		if p > 1e-12 {
			cell.Sub(0, 0, cell.W-cell.W/5, cell.H).Fill(style, []rune("░▒▓█")[min(int(4*math.Sqrt(p/greatest)-1e-9), 3)])
			if cell.W >= 5 && m.Grid.Cells[state] == mdp.Start {
				label = canvas.Styled(canvas.Bold, "%s", Percent(p))
			} else if cell.W >= 5 {
				label = label.Add(canvas.Bold, "%s", Percent(p))
			}
			if grew(state) && label.Width() < cell.W-cell.W/5 {
				label = label.Add(canvas.Changed|canvas.Bold, "↑")
			}
		} else if label == nil {
			label = canvas.Styled(canvas.Muted, "·")
		}
		cell.Sub(0, 0, cell.W-cell.W/5, cell.H).Centre((cell.H-1)/2, label)
	})
}

// Percent writes a probability in at most four characters.
func Percent(p float64) string {
	if p < 0.005 {
		return "<1%"
	}
	return fmt.Sprintf("%.0f%%", 100*p+1e-9)
}

// Arrows returns an arrow for each move that a policy makes in a cell, given its chance of each.
func Arrows(world *mdp.MDP, state int, chances []float64) string {
	var arrows strings.Builder
	for i, choice := range world.Choices[state] {
		if chances[i] > 0 {
			arrows.WriteRune([]rune("←↓→↑")[choice.Action%4])
		}
	}
	return arrows.String()
}

// DrawPolicy draws an arrow for each action that a policy takes, and under it
// the cell's value if values are given and there is room.
func (m Map) DrawPolicy(a canvas.Area, world *mdp.MDP, policy mdp.Policy, values []float64) {
	m.each(a, func(cell canvas.Area, state int) {
		label := m.letter(state)
		if world.IsTerminal(state) {
			cell.Centre((cell.H-1)/2, label)
			return
		}
		style := canvas.Plain
		if m.Acting != nil && !m.Acting[state] {
			style = canvas.Muted
		}
		bare := canvas.Styled(style, "%s", Arrows(world, state, policy[state]))
		label = canvas.Fitting(cell.W-1, append(label, bare...), bare, canvas.Styled(style, "*"))
		cell.Centre((cell.H-1)/2, label)
		if values != nil && cell.H > 1 && cell.W >= 6 {
			fixed := canvas.Styled(canvas.Truth, "%.3f", values[state])
			short := canvas.Styled(canvas.Truth, "%.3g", values[state])
			cell.Centre((cell.H+1)/2, canvas.Fitting(cell.W-1, fixed, short))
		}
	})
}
