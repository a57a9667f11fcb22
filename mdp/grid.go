package mdp

// Grid is the map of a grid world. Its states are the cells, numbered row by
// row from 0, and its actions are left, down, right and up.
type Grid struct {
	Width, Height int
	Cells         []Cell
}

// Cell is what a grid has in one place.
type Cell byte

// The cells, by their letters on a map. Holes and goals are terminal. So is a
// wall, which no move ends in.
const (
	Floor Cell = 'F'
	Start Cell = 'S'
	Hole  Cell = 'H'
	Goal  Cell = 'G'
	Wall  Cell = '#'
)
