package scenarios

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/Qtui/qtui/mdp"
)

// yard takes seven lines, and has its rows on lines 5 and 6.
const yard = `[mdp]
horizon = 3
[mdp.grid]
map = """
  SF#
  HFG
"""
`

// startAt returns a grid with mdp.start, which moves its rows down a line.
func startAt(start, grid string) string {
	return edit(grid, "[mdp.grid]", "start = "+start+"\n[mdp.grid]")
}

// arrows returns a policy whose rows follow yard on lines 10 and 11.
func arrows(rows ...string) string {
	return "[policy]\nmap = '''\n" + strings.Join(rows, "\n") + "\n'''\n"
}

var toGoal = arrows("→↓#", "H→G")

var goodGrids = []goodFile{
	{"a uniform walk", yard, 1.0 / 64},
	{"arrows", yard + toGoal, 1},
	{"ASCII arrows", yard + arrows("> v .", ". > ."), 1},
	{"letters for arrows", yard + arrows("R d ·", "h r g"), 1},
	{"arrows where the episode ends", yard + arrows("→↓←", "←→←"), 1},
	{"arrows from an emoji picker", yard + arrows("→\uFE0F↓\uFE0F#", "H\u00a0→G"), 1},
	{"lists of rows", "policy.MAP = ['>v#', 'H>G']\n[mdp]\nhorizon = 3\ngrid = { Map = ['s . #', 'h . g'] }", 1},
	{"escapes in a map", "[mdp]\nhorizon = 3\ngrid.map = \"\\u0053F#\\nHFG\"\n" + toGoal, 1},
	{"cells by number", yard + "[policy]\n'*' = 'right'\n1 = 'down'", 1},
	{"a number wins over an arrow", yard + toGoal + "4 = { right = 0.25, up = 0.75 }", 0.25},
	{"an arrow wins over *", yard + arrows("·↓·", "···") + "'*' = 'right'", 1},
	{"slip", yard + "slip = 0.5\n" + toGoal, 0.125},
	{"rewards", yard + "rewards = { goal = 10, step = -1 }\n" + toGoal, 8},
	{"a hole pays once", yard + "rewards.hole = -5\n[policy]\n'*' = 'down'", -5},
	{"a wall pays a step", yard + "rewards.step = -1\n[policy]\n'*' = 'right'", -3},
	{"the edge pays a step", yard + "rewards.step = -1\n[policy]\n'*' = 'up'", -3},
	{"start overrides S", startAt("4", yard) + "[policy]\n'*' = 'right'", 1},
	{"start in place of S", startAt("0", edit(yard, "SF", "FF")) + toGoal, 1},
	{"two S are equally likely", edit(yard, "HF", "Hs") + "[policy]\n'*' = 'right'", 0.5},
	{"start overrides two S", startAt("{ 0 = 0.25, 4 = 0.75 }", edit(yard, "HF", "HS")) + "[policy]\n'*' = 'right'", 0.75},
}

var badGrids = []badFile{
	{edit(yard, "HFG", "HF"), 6, "ragged: row 2 has a width of 2, and row 1 of 3"},
	{edit(yard, "HFG", "\n\nHFGF"), 8, "ragged: row 2 has a width of 4"},
	{edit(yard, "SF", "FF"), 4, "no start"},
	{edit(yard, "HFG", "HXG"), 6, "unknown letter 'X'"},
	{edit(yard, "HFG", `H\u001bG`), 4, `unknown letter '\x1b'`},
	{edit(yard, "SF#", "", "HFG", ""), 4, "the map is empty"},
	{"[mdp]\nhorizon = 1\ngrid.map = [\n'SF',\n'XG',\n]", 5, "unknown letter 'X'"},
	{"[mdp]\nhorizon = 1\ngrid.map = [['S']]", 3, "map must be a string with one row on each line"},
	{"[mdp]\nhorizon = 1\ngrid = 'SG'", 3, "grid must be a table with a map"},
	{"[mdp]\nhorizon = 1\ngrid.slip = 0", 3, `needs a "map"`},
	{coin + "grid.map = 'SG'", 4, "grid takes the place of transitions"},
	{yard + "slip = 1.5", 8, "slip must be a probability"},
	{yard + "slip = 0,5", 8, "decimal point"},
	{yard + "slipp = 0", 8, `did you mean "slip"?`},
	{yard + "rewards = { gaol = 1 }", 8, `did you mean "goal"?`},
	{yard + "[qpe]\nbounds = [0, 0.5]", 9, "the bounds must cover every return"},
	{startAt("2", yard), 3, "cell 2 is a wall"},
	{startAt("6", yard), 3, `unknown state "6"`},

	{yard + arrows("→↓#", "H→"), 11, "row 2 of the arrows has a width of 2, and the grid of 3"},
	{yard + arrows("→↓#"), 10, "a height of 1, and the grid of 2"},
	{yard + arrows("→↓#", "H→G", "→→→"), 12, "a height of 3"},
	{yard + arrows("→↓#", "H·G"), 11, "cell 4 needs an arrow"},
	{yard + arrows("→↓#", "G→G"), 11, "cell 3 is 'G' here, and 'H' on the grid's map"},
	{yard + arrows("→↓#", "H↘G"), 11, "unknown arrow '↘'"},
	{yard + arrows("??#", "H?G"), 10, "save it as UTF-8"},
	{yard + arrows("¡ú¡ý#", "H¡úG"), 10, "save it as UTF-8"},
	{yard + toGoal + "Map = ''", 13, `"Map" is given twice`},
	{yard + "[policy]\nmaps = ''", 9, `did you mean "map"?`},
	{yard + "[policy]\n0 = 'rihgt'", 9, `did you mean "right"?`},
	{yard + "[iteration]\npolicies = ['>v#']", 9, "must be a table, such as { map ="},
	{coin + "[policy]\nmap = '>'", 5, "needs an MDP that is given as mdp.grid"},
}

func TestGrid(t *testing.T) {
	m := parse(t, startAt("1", yard)+"slip = 0.5").Problem.MDP
	if want := (&mdp.Grid{Width: 3, Height: 2, Cells: []mdp.Cell("FS#HFG")}); !reflect.DeepEqual(m.Grid, want) {
		t.Errorf("the grid is %q, want %q", m.Grid.Cells, want.Cells)
	}
	if want := []bool{false, false, true, true, false, true}; !reflect.DeepEqual(m.Terminal, want) {
		t.Errorf("the terminal cells are %v", m.Terminal)
	}
	// Right from cell 1 hits the wall, and a slip upward the edge.
	if got, want := m.Choices[1][2].Outcomes, []mdp.Outcome{{Next: 4, P: 0.25}, {Next: 1, P: 0.75}}; !reflect.DeepEqual(got, want) {
		t.Errorf("the outcomes are %v, want %v", got, want)
	}
}

func TestArrowsInAListOfPolicies(t *testing.T) {
	p := parse(t, yard+"[iteration]\npolicies = [{ map = ['vv#', 'H>G'] }, { map = ['>v#', 'H>G'] }, {}]").Problem
	for index, want := range []float64{0, 1, 1.0 / 64} {
		if got := p.MDP.Value(p.Policies.Policy(nil, index)); got != want {
			t.Errorf("policy %d has the value %v, want %v", index, got, want)
		}
	}
}

func TestFrozenLake(t *testing.T) {
	builtin, _ := findBuiltin("frozenlake")
	p := parse(t, builtin.Text).Problem
	if count := p.MDP.Trajectories(p.Policy); count != 279 {
		t.Errorf("there are %v trajectories, and the file says 279", count)
	}
	for horizon, want := range map[int]float64{6: 0.004115226337, 7: 0.008687700046, 8: 0.014327084286} {
		p.MDP.Horizon = horizon
		if got := p.MDP.Value(p.Policy); !(math.Abs(got-want) <= tolerance) {
			t.Errorf("H = %d: the value is %v, want %v", horizon, got, want)
		}
	}
}

func TestAMapHasALimit(t *testing.T) {
	wantError(t, edit(yard, "HFG", strings.Repeat("F", maxStates)), 6, "too many cells: the limit is 100000")
}
