package scenarios

import (
	"strconv"
	"unicode"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
)

// moves are a grid's actions. Each is at right angles to its neighbours in the
// list, the last and the first included.
var moves = [...]struct {
	name         string
	arrows       string // its spellings in a policy's map
	across, down int
}{
	{"left", "←<Ll", -1, 0},
	{"down", "↓vVDd", 0, 1},
	{"right", "→>Rr", 1, 0},
	{"up", "↑^Uu", 0, -1},
}

// readGrid fills t from mdp.grid. start is mdp.start, and may be nil.
func (t *table) readGrid(section, start *document.Value) error {
	if section.Kind != document.Table {
		return section.MustBe(`a table with a map, such as { map = ["SF", "HG"] }`)
	}
	fields, err := section.Fields("map", "slip", "rewards")
	if err != nil {
		return err
	}
	if fields["map"] == nil {
		return section.Errorf(`a grid needs a "map", with rows such as "SFFG"`)
	}
	slip, err := fields["slip"].RealWhere(0, "a probability from 0 to 1", func(p float64) bool { return p >= 0 && p <= 1 })
	if err != nil {
		return err
	}
	rewards, err := readCellRewards(fields["rewards"])
	if err != nil {
		return err
	}
	t.grid, err = readMap(fields["map"])
	if err != nil {
		return err
	}
	t.starts = startsOnMap(t.grid, section)
	if start == nil && t.starts == nil {
		return fields["map"].Errorf("the map has no start: mark a cell with S, or give its number as mdp.start")
	}

	for _, move := range moves {
		if _, err := t.actions.number(move.name, section); err != nil {
			return err
		}
	}
	for state, cell := range t.grid.Cells {
		if _, err := t.states.number(strconv.Itoa(state), section); err != nil {
			return err
		}
		if cell == mdp.Floor || cell == mdp.Start {
			t.addMoves(state, slip, rewards, section)
		} else {
			t.terminal[state] = true
		}
	}
	return nil
}

// readCellRewards returns what a move pays for ending in each kind of cell.
func readCellRewards(section *document.Value) (map[mdp.Cell]float64, error) {
	fields, err := section.Fields("goal", "hole", "step")
	if err != nil {
		return nil, err
	}
	rewards := map[mdp.Cell]float64{mdp.Goal: 1}
	for _, kind := range []struct {
		key  string
		cell mdp.Cell
	}{{"goal", mdp.Goal}, {"hole", mdp.Hole}, {"step", mdp.Floor}} {
		if value := fields[kind.key]; value != nil {
			rewards[kind.cell], err = readReward(value)
			if err != nil {
				return nil, err
			}
		}
	}
	rewards[mdp.Start] = rewards[mdp.Floor]
	return rewards, nil
}

// readMap reads a grid's cells.
func readMap(value *document.Value) (*mdp.Grid, error) {
	rows, err := value.Picture(maxStates)
	if err != nil {
		return nil, err
	}
	grid := &mdp.Grid{Width: len(rows[0]), Height: len(rows)}
	for y, row := range rows {
		for _, symbol := range row {
			cell, known := cellOf(symbol.Rune)
			if !known {
				return nil, symbol.Errorf("unknown letter %q in the map; the letters are S start, F or . floor, H hole, G goal and # wall",
					symbol.Rune)
			}
			grid.Cells = append(grid.Cells, cell)
		}
		if len(row) != grid.Width {
			return nil, endOf(row, grid.Width).Errorf("the map is ragged: row %d has a width of %d, and row 1 of %d",
				y+1, len(row), grid.Width)
		}
	}
	return grid, nil
}

func cellOf(letter rune) (cell mdp.Cell, known bool) {
	letter = unicode.ToUpper(letter)
	switch letter {
	case '.', '·':
		return mdp.Floor, true
	case rune(mdp.Floor), rune(mdp.Start), rune(mdp.Hole), rune(mdp.Goal), rune(mdp.Wall):
		return mdp.Cell(letter), true
	}
	return 0, false
}

// endOf returns the first symbol beyond width, or the last of a shorter row.
func endOf(row []document.Symbol, width int) document.Symbol { return row[min(width, len(row)-1)] }

// addMoves adds the outcomes of every action in a floor cell.
func (t *table) addMoves(state int, slip float64, rewards map[mdp.Cell]float64, at place) {
	for action := range moves {
		for i, p := range [...]float64{slip / 2, 1 - slip, slip / 2} {
			next := destination(t.grid, state, (action+i-1+len(moves))%len(moves))
			t.add(state, action, mdp.Outcome{Next: next, Reward: rewards[t.grid.Cells[next]], P: p}, at)
		}
	}
}

// destination returns where a move ends. A wall or the edge stops it.
func destination(grid *mdp.Grid, state, move int) int {
	x, y := state%grid.Width+moves[move].across, state/grid.Width+moves[move].down
	if x < 0 || x >= grid.Width || y < 0 || y >= grid.Height || grid.Cells[y*grid.Width+x] == mdp.Wall {
		return state
	}
	return y*grid.Width + x
}

// startsOnMap gives every S the same chance, as Gymnasium does.
func startsOnMap(grid *mdp.Grid, at place) []weight {
	var starts []weight
	for state, cell := range grid.Cells {
		if cell == mdp.Start {
			starts = append(starts, weight{number: state, at: at})
		}
	}
	for i := range starts {
		starts[i].p = 1 / float64(len(starts))
	}
	return starts
}

// moveStart redraws a map's S on the floor cells that mdp.start names.
func moveStart(grid *mdp.Grid, starts []weight) error {
	for state, cell := range grid.Cells {
		if cell == mdp.Start {
			grid.Cells[state] = mdp.Floor
		}
	}
	for _, start := range starts {
		if cell := &grid.Cells[start.number]; *cell == mdp.Wall {
			return start.at.Errorf("cell %d is a wall, where no episode can start", start.number)
		} else if *cell == mdp.Floor {
			*cell = mdp.Start
		}
	}
	return nil
}
