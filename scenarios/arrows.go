package scenarios

import (
	"strings"
	"unicode"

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
		drawn, _ := cellOf(symbol.Rune)
		switch {
		case isArrow:
			if named[state] == nil {
				m.fillRow(policy[state], state, []weight{{number: action, p: 1}})
				named[state] = value
			}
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
		for _, symbol := range row {
			if err := checkArrow(symbol); err != nil {
				return nil, err
			}
		}
		if len(row) != m.Grid.Width {
			return nil, endOf(row, m.Grid.Width).Errorf("row %d of the arrows has a width of %d, and the grid of %d; write · where the episode ends",
				y+1, len(row), m.Grid.Width)
		}
	}
	if len(rows) != m.Grid.Height {
		culprit := rows[min(m.Grid.Height, len(rows)-1)][0] // the first row too many, or the last one
		return nil, culprit.Errorf("the arrows have a height of %d, and the grid of %d", len(rows), m.Grid.Height)
	}
	return rows, nil
}

// checkArrow refuses a symbol that is neither an arrow nor a cell's letter. A
// legacy encoding turns arrows into question marks or Latin-1 characters.
func checkArrow(symbol document.Symbol) error {
	_, isArrow := moveOf(symbol.Rune)
	_, isCell := cellOf(symbol.Rune)
	switch r := symbol.Rune; {
	case isArrow || isCell:
		return nil
	case r == '?' || r > unicode.MaxASCII && r <= unicode.MaxLatin1:
		return symbol.Errorf("%q is no arrow; if the file's encoding garbled one, save it as UTF-8, or write < v > ^", r)
	}
	return symbol.Errorf("unknown arrow %q; write ← ↓ → ↑, < v > ^ or L D R U, and · where the episode ends", symbol.Rune)
}

func moveOf(arrow rune) (action int, isArrow bool) {
	for action, move := range moves {
		if strings.ContainsRune(move.arrows, arrow) {
			return action, true
		}
	}
	return 0, false
}
