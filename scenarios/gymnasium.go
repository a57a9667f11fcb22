package scenarios

import (
	"strconv"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
)

// twinSuffix ends the name of a state's terminal twin.
const twinSuffix = "_end"

// gymnasiumRow is one outcome in a Gymnasium table.
type gymnasiumRow struct {
	offerKey
	mdp.Outcome
	terminated bool
	at         place
}

// readGymnasium fills t from the JSON file that path names. start is mdp.start.
func (t *table) readGymnasium(files *folder, path, start *document.Value) error {
	root, err := files.openJSON(path)
	if err != nil {
		return err
	}
	rows, err := t.readGymnasiumRows(root)
	if err != nil {
		return err
	}
	if start == nil {
		return path.KeyValue().Errorf(`a Gymnasium table does not say where episodes begin: mdp needs a "start", such as start = 0`)
	}
	starts, err := t.states.readDistribution(start)
	if err != nil {
		return err
	}
	lives := livingStates(len(t.states.list), rows, starts)
	for _, row := range rows {
		if row.terminated && row.P > 0 {
			if lives[row.Next] {
				if row.Next, err = t.states.number(t.states.list[row.Next]+twinSuffix, row.at); err != nil {
					return err
				}
			}
			t.terminal[row.Next] = true
		}
		t.add(row.state, row.action, row.Outcome, row.at)
	}
	return nil
}

// livingStates marks the states that cannot be made terminal without changing
// the MDP: an episode may go on from them, and do more than stay for no pay. A
// state with no rows counts as doing more, so that its lack is reported.
func livingStates(count int, rows []gymnasiumRow, starts []weight) []bool {
	lives, hasRows, acts := make([]bool, count), make([]bool, count), make([]bool, count)
	for _, start := range starts {
		lives[start.number] = true
	}
	for _, row := range rows {
		if row.P == 0 {
			continue
		}
		leaves := row.Next != row.state
		hasRows[row.state] = true
		acts[row.state] = acts[row.state] || leaves || row.Reward != 0
		lives[row.Next] = lives[row.Next] || leaves && !row.terminated
	}
	for state := range lives {
		lives[state] = lives[state] && (acts[state] || !hasRows[state])
	}
	return lives
}

// readGymnasiumRows also gives the states and actions their own numbers, in
// whatever order the file has them.
func (t *table) readGymnasiumRows(root *document.Value) ([]gymnasiumRow, error) {
	count := len(root.Children)
	if count == 0 {
		return nil, root.Errorf(`the file has no states: a table looks like {"0": {"0": [[1.0, 0, 0, false]]}}`)
	}
	states, err := numberedChildren(root, "state", min(count, maxStates))
	if err != nil {
		return nil, err
	}
	byNumber := make([]*document.Value, count)
	for _, state := range states {
		byNumber[state.number] = state.Value
	}
	var rows []gymnasiumRow
	for state, value := range byNumber {
		if _, err := t.states.number(strconv.Itoa(state), value); err != nil {
			return nil, err
		}
		actions, err := numberedChildren(value, "action", maxActions)
		if err != nil {
			return nil, err
		}
		for _, action := range actions {
			for len(t.actions.list) <= action.number {
				if _, err := t.actions.number(strconv.Itoa(len(t.actions.list)), action); err != nil {
					return nil, err
				}
			}
			if action.Kind != document.List || len(action.Children) == 0 {
				return nil, action.Errorf("action %d of state %d needs a list of outcomes, each %s", action.number, state, outcomeForm)
			}
			for _, outcome := range action.Children {
				row, err := readGymnasiumOutcome(outcome, count)
				if err != nil {
					return nil, err
				}
				row.offerKey = offerKey{state, action.number}
				rows = append(rows, row)
			}
		}
	}
	return rows, nil
}

// numbered is a state or an action of a Gymnasium table.
type numbered struct {
	*document.Value
	number int
}

// numberedChildren reads an object whose keys are different numbers below
// limit, or a list, whose items are numbered by their place.
func numberedChildren(parent *document.Value, noun string, limit int) ([]numbered, error) {
	switch {
	case parent.Kind != document.Table && parent.Kind != document.List:
		return nil, parent.Errorf(`the %ss must stand here by number, as in {"0": …, "1": …}`, noun)
	case len(parent.Children) > limit:
		return nil, parent.Errorf("too many %ss: the limit is %d", noun, limit)
	}
	children := make([]numbered, len(parent.Children))
	seen := map[int]*document.Value{}
	for i, child := range parent.Children {
		number := i
		if parent.Kind == document.Table {
			key := child.KeyValue()
			key.Key = "the key of each " + noun
			var err error
			if number, err = key.Whole(0, 0, limit-1); err != nil {
				return nil, err
			}
		}
		if first := seen[number]; first != nil {
			return nil, child.Repeats(first)
		}
		seen[number], children[i] = child, numbered{child, number}
	}
	return children, nil
}

const outcomeForm = "[p, next, reward, terminated]"

func readGymnasiumOutcome(value *document.Value, states int) (row gymnasiumRow, err error) {
	keys := [...]string{"p", "next", "reward", "terminated"}
	switch count := len(value.Children); {
	case value.Kind != document.List || count < len(keys):
		return row, value.Errorf("an outcome must be a list of four values, %s", outcomeForm)
	case count > len(keys):
		return row, value.Errorf("an outcome must be %s, not %d values; a decimal needs a point, not a comma", outcomeForm, count)
	}
	items := value.Children
	for i, key := range keys {
		items[i].Key = key // for the messages
	}
	row.at = value
	if row.P, err = readProbability(items[0]); err != nil {
		return row, err
	}
	if row.Next, err = items[1].Whole(0, 0, states-1); err != nil {
		return row, err
	}
	if row.Reward, err = readReward(items[2]); err != nil {
		return row, err
	}
	row.terminated, err = items[3].Bool()
	return row, err
}
