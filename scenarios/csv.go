package scenarios

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/internal/sheet"
)

// flagWords are true and false as scripts and spreadsheets write them.
var flagWords = map[string]bool{
	"true": true, "yes": true, "wahr": true, "vrai": true, "verdadero": true,
	"false": false, "no": false, "falsch": false, "faux": false, "falso": false,
}

func isFlagWord(text string) bool {
	_, known := flagWords[strings.ToLower(text)]
	return known
}

// csvTable is the sheet that mdp.table names, with its columns found.
type csvTable struct {
	*sheet.Sheet
	columns  columns
	notation sheet.Notation
}

// readCSV fills t from the CSV or TSV file that path names. start is mdp.start.
func (t *table) readCSV(files *folder, path, start *document.Value) error {
	c, err := openCSV(files, path)
	if err != nil {
		return err
	}
	if c.columns[stateRole] == absent {
		if err := t.nameSoleState(path, start); err != nil {
			return err
		}
	}
	rows, err := c.readRows(t.states, t.actions)
	if err != nil {
		return err
	}
	if c.columns[probabilityRole] == absent {
		if err := t.checkOneRowEach(rows); err != nil {
			return err
		}
	}
	if err := checkStateCase(t.states, rows); err != nil {
		return err
	}
	t.starts = []weight{{number: firstState(t.states.list, rows), p: 1, at: path}}
	if start != nil {
		t.starts, err = t.states.readDistribution(start)
		if err != nil {
			return err
		}
	}
	return t.addFlaggedRows(rows)
}

// firstState returns the default start. Where states are named by numbers it is
// the lowest that has a row, however the sheet is sorted. Otherwise it is the
// first row's.
func firstState(states []string, rows []flaggedRow) int {
	first, lowest := rows[0].state, math.MaxInt
	for _, row := range rows {
		number, err := strconv.Atoi(states[row.state])
		if err != nil {
			return rows[0].state
		}
		if number < lowest {
			first, lowest = row.state, number
		}
	}
	return first
}

func openCSV(files *folder, path *document.Value) (*csvTable, error) {
	file, err := files.openText(path, `the path of a CSV or TSV file, such as "walk.csv"`)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(file.Text) == "" {
		return nil, file.Errorf(0, "the file is empty")
	}
	s, err := sheet.Read(file, maxCells, headerScore)
	switch {
	case errors.Is(err, sheet.ErrNoHeader):
		return nil, file.Errorf(0, "no header was found: a row must name the columns state, action, next, p and reward, "+
			"with commas, tabs or semicolons between them")
	case err != nil:
		return nil, err
	case len(s.Rows) == 0:
		return nil, s.Header.Errorf("the table has no rows below its header")
	}
	c := &csvTable{Sheet: s}
	c.columns, err = findColumns(s)
	if err != nil {
		return nil, err
	}
	hasReward := func(row sheet.Row) bool { return c.cell(&row, rewardRole).Text != "" }
	if !slices.ContainsFunc(s.Rows, hasReward) {
		return nil, c.cell(&s.Header, rewardRole).Errorf("every reward is empty: write 0 in one if that is meant")
	}
	if err := c.checkCommentedOut(); err != nil {
		return nil, err
	}
	c.notation = s.Notation(c.columns[probabilityRole], c.columns[rewardRole])
	return c, c.checkTitles()
}

// readRows also numbers the states and the actions.
func (c *csvTable) readRows(states, actions *names) (rows []flaggedRow, err error) {
	stateNamer := c.Namer(c.notation, c.columns[stateRole], c.columns[nextRole])
	actionNamer := c.Namer(c.notation, c.columns[actionRole])
	rows = make([]flaggedRow, len(c.Rows))
	for i := range c.Rows {
		cells, row := &c.Rows[i], &rows[i]
		row.at = cells
		row.state, err = c.declare(states, stateNamer, cells, stateRole)
		if err != nil {
			return nil, err
		}
		row.action, err = c.declare(actions, actionNamer, cells, actionRole)
		if err != nil {
			return nil, err
		}
		row.Next, err = c.declare(states, stateNamer, cells, nextRole)
		if err != nil {
			return nil, err
		}
		row.P, err = c.probability(cells)
		if err != nil {
			return nil, err
		}
		row.Reward, err = c.reward(cells)
		if err != nil {
			return nil, err
		}
		row.terminated, err = c.terminated(cells)
		if err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// checkTitles refuses a transition above the header, where sorting may put it.
func (c *csvTable) checkTitles() error {
	for i := range c.Titles {
		if title := &c.Titles[i]; c.isTransition(title) {
			return title.Errorf("this row looks like a transition, but stands above the header")
		}
	}
	return nil
}

// checkCommentedOut refuses a transition with # before it. That mark is part of a name
// only if every row begins with it, or if some row leads to a state of that name.
func (c *csvTable) checkCommentedOut() error {
	var marked []sheet.Cell
	isReached := map[string]bool{}
	for i := range c.Rows {
		row := &c.Rows[i]
		if first := row.Cell(0); strings.HasPrefix(first.Text, "#") {
			marked = append(marked, first)
		}
		isReached[c.cell(row, nextRole).Text] = true
	}
	if len(marked) == len(c.Rows) {
		return nil
	}
	for _, cell := range marked {
		if !isReached[cell.Text] {
			return cell.Errorf("this row may be commented out, or %s may be a name: delete the row, or the #", cell.Quote())
		}
	}
	return nil
}

// isTransition reports whether a row has the names and the numbers of one. A
// single cell is a title, even where a transition needs no more.
func (c *csvTable) isTransition(row *sheet.Row) bool {
	for _, r := range []role{stateRole, actionRole, nextRole} {
		if c.columns[r] != absent && c.cell(row, r).Text == "" {
			return false
		}
	}
	_, badProbability := c.probability(row)
	_, badReward := c.reward(row)
	return badProbability == nil && badReward == nil && len(row.Cells) > 1 && row.Width() >= len(c.Header.Cells)
}

func (c *csvTable) cell(row *sheet.Row, r role) sheet.Cell { return row.Cell(c.columns[r]) }

// declare returns the number of the state or the action in a cell. Only a table
// with one state lacks the column.
func (c *csvTable) declare(known *names, namer sheet.Namer, row *sheet.Row, r role) (int, error) {
	if c.columns[r] == absent {
		return 0, nil
	}
	cell := c.cell(row, r)
	if cell.Text == "" {
		return 0, cell.Errorf("this row's %q is empty", headings[r][0])
	}
	name, err := namer.Name(cell)
	if err != nil {
		return 0, err
	}
	return known.number(name, cell)
}

// probability returns 1 for an empty cell, as for an inline row with no p.
func (c *csvTable) probability(row *sheet.Row) (float64, error) {
	cell := c.cell(row, probabilityRole)
	if cell.Text == "" {
		return 1, nil
	}
	p, err := c.notation.Number(cell, "p")
	if err != nil {
		return 0, err
	}
	if strings.Contains(c.cell(&c.Header, probabilityRole).Text, "%") && !strings.Contains(cell.Text, "%") {
		p /= 100
	}
	if !isProbability(p) {
		return 0, cell.Errorf("p must be a probability from 0 to 1, or from 0%% to 100%%, not %s", cell.Quote())
	}
	return p, nil
}

// reward returns 0 for an empty cell, as for an inline row with no reward.
func (c *csvTable) reward(row *sheet.Row) (float64, error) {
	cell := c.cell(row, rewardRole)
	if cell.Text == "" {
		return 0, nil
	}
	reward, err := c.notation.Number(cell, "reward")
	if err == nil && !isReward(reward) {
		return 0, cell.Errorf("reward must be %s, not %s", rewardRange, cell.Quote())
	}
	return reward, err
}

func (c *csvTable) terminated(row *sheet.Row) (bool, error) {
	cell := c.cell(row, terminatedRole)
	if cell.Text == "" || isFlagWord(cell.Text) {
		return flagWords[strings.ToLower(cell.Text)], nil
	}
	x, err := c.notation.Number(cell, "terminated")
	if err != nil || x != 0 && x != 1 {
		return false, cell.Errorf("terminated must be true or false, or 1 or 0, not %s", cell.Quote())
	}
	return x == 1, nil
}

// checkOneRowEach refuses a second outcome in a table with no probabilities.
func (t *table) checkOneRowEach(rows []flaggedRow) error {
	seen := map[offerKey]bool{}
	for _, row := range rows {
		if seen[row.offerKey] {
			return row.at.Errorf(`the header has no "p" column, and this is a second row for action %q in state %q`,
				t.actions.list[row.action], t.states.list[row.state])
		}
		seen[row.offerKey] = true
	}
	return nil
}

// checkStateCase refuses a state that no row leads to, if another has its name
// in a different letter case. Spreadsheets capitalise what is typed.
func checkStateCase(states *names, rows []flaggedRow) error {
	isReached := make([]bool, len(states.list))
	for _, row := range rows {
		isReached[row.Next] = true
	}
	for state, name := range states.list {
		if !isReached[state] && states.folded[strings.ToLower(name)] == ambiguous {
			return states.places[state].Errorf("no row leads to state %q, and another differs from it only in letter case: "+
				"spell them alike, or rename one", name)
		}
	}
	return nil
}
