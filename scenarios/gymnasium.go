package scenarios

import (
	"slices"
	"strconv"

	"github.com/Qtui/qtui/scenarios/internal/document"
)

// readGymnasium fills t from the JSON file that path names. start is mdp.start.
func (t *table) readGymnasium(files *folder, path, start *document.Value) error {
	root, err := files.openJSON(path)
	if err != nil {
		return err
	}
	transitions, savedStart, err := splitGymnasium(root)
	if err != nil {
		return err
	}
	rows, err := t.readGymnasiumRows(transitions)
	if err != nil {
		return err
	}
	switch {
	case start != nil:
		t.starts, err = t.states.readDistribution(start)
	case savedStart != nil:
		t.starts, err = t.readGymnasiumStart(savedStart)
	default:
		err = path.KeyValue().Errorf(`this Gymnasium table does not say where episodes begin: mdp needs a "start", such as start = 0`)
	}
	if err != nil {
		return err
	}
	return t.addFlaggedRows(rows)
}

// splitGymnasium takes apart {"P": …, "start": …}. Any other file is P alone.
func splitGymnasium(root *document.Value) (transitions, start *document.Value, err error) {
	isPart := func(entry *document.Value) bool { return entry.KeyValue().Is("P") || entry.KeyValue().Is("start") }
	if !slices.ContainsFunc(root.Children, isPart) {
		return root, nil, nil
	}
	fields, err := root.Fields("p", "start")
	if err != nil {
		return nil, nil, err
	}
	if fields["p"] == nil {
		return nil, nil, root.Errorf(`beside "start", the file needs "P", the table of transitions`)
	}
	return fields["p"], fields["start"], nil
}

// readGymnasiumStart reads a list with each state's probability, or anything
// that mdp.start may be.
func (t *table) readGymnasiumStart(value *document.Value) ([]weight, error) {
	if value.Kind != document.List {
		return t.states.readDistribution(value)
	}
	if len(value.Children) != len(t.states.list) {
		return nil, value.Errorf("start must list a probability for each of the %d states, not %d", len(t.states.list), len(value.Children))
	}
	var weights []weight
	for state, item := range value.Children {
		p, err := readProbability(item)
		if err != nil {
			return nil, err
		}
		if p > 0 {
			weights = append(weights, weight{state, p, item})
		}
	}
	return scaleToOne(weights, value)
}

// readGymnasiumRows also gives the states and actions their own numbers, in
// whatever order the file has them.
func (t *table) readGymnasiumRows(root *document.Value) ([]flaggedRow, error) {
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
	var rows []flaggedRow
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
			number, err = key.Whole(0, 0, limit-1)
			if err != nil {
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

func readGymnasiumOutcome(value *document.Value, states int) (row flaggedRow, err error) {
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
	row.P, err = readProbability(items[0])
	if err != nil {
		return row, err
	}
	row.Next, err = items[1].Whole(0, 0, states-1)
	if err != nil {
		return row, err
	}
	row.Reward, err = readReward(items[2])
	if err != nil {
		return row, err
	}
	row.terminated, err = items[3].Bool()
	return row, err
}
