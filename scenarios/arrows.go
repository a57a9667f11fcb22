package scenarios

import (
	"strings"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
)

// arrowsKey is the key of a grid's policy that holds a map of arrows.
const arrowsKey = "map"

// fillArrows applies a map of arrows to the cells that are not named, and names
// them. Only with hasOthers may it leave a cell to the entry "*".
func (m *model) fillArrows(policy mdp.Policy, value *document.Value, named map[int]*document.Value, hasOthers bool) error {
	rows, err := m.readArrowRows(value)
	if err != nil {
		return err
	}
	for state, cell := range m.Grid.Cells {
		symbol := rows[state/m.Grid.Width][state%m.Grid.Width]
		action, isArrow := moveOf(symbol.Rune)
		drawn, isCell := cellOf(symbol.Rune)
		switch {
		case isArrow:
			if named[state] == nil {
				m.fillRow(policy[state], state, []weight{{number: action, p: 1}})
				named[state] = value
			}
		case symbol.Rune == '?':
			return symbol.Errorf("'?' is no arrow; if saving the file replaced one, save it as UTF-8, or write < v > ^")
		case !isCell:
			return symbol.Errorf("unknown arrow %q; write ← ↓ → ↑, < v > ^ or L D R U, and · where the episode ends", symbol.Rune)
		case drawn != mdp.Floor && drawn != cell:
			return symbol.Errorf("cell %d is %q here, and %q on the grid's map", state, symbol.Rune, rune(cell))
		case !m.IsTerminal(state) && named[state] == nil && !hasOthers:
			return symbol.Errorf("cell %d needs an arrow, since the episode does not end there", state)
		}
	}
	return nil
}

// readArrowRows reads a picture that has the shape of the grid.
func (m *model) readArrowRows(value *document.Value) ([][]document.Symbol, error) {
	rows, err := value.Picture(maxStates)
	if err != nil {
		return nil, err
	}
	for y, row := range rows {
		if len(row) != m.Grid.Width {
			return nil, endOf(row, m.Grid.Width).Errorf("row %d of the arrows has a width of %d, and the grid of %d; write · where the episode ends",
				y+1, len(row), m.Grid.Width)
		}
	}
	if len(rows) != m.Grid.Height {
		return nil, rows[min(m.Grid.Height, len(rows)-1)][0].Errorf("the arrows have a height of %d, and the grid of %d", len(rows), m.Grid.Height)
	}
	return rows, nil
}

func moveOf(arrow rune) (action int, isArrow bool) {
	for action, move := range moves {
		if strings.ContainsRune(move.arrows, arrow) {
			return action, true
		}
	}
	return 0, false
}
