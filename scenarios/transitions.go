package scenarios

import (
	"math"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
)

// soleStateName names the state of an MDP whose file never does.
const soleStateName = "s"

// readTransitions fills t from the rows of mdp.transitions. start may be nil.
func (t *table) readTransitions(list, start *document.Value) error {
	rows := list.Items()
	if len(rows) == 0 {
		return list.Errorf("transitions needs at least one row")
	}
	// All states come first: only their number says if a row may leave them out.
	fields := make([]document.Fields, len(rows))
	for i, row := range rows {
		if row.Kind != document.Table {
			return row.MustBe(`a list of rows such as { action = "left", reward = 1, p = 0.5 }`)
		}
		var err error
		fields[i], err = row.Fields("state", "action", "next", "reward", "p")
		if err != nil {
			return err
		}
		for _, key := range []string{"state", "next"} {
			if value := fields[i][key]; value != nil {
				if _, err := t.states.declare(value); err != nil {
					return err
				}
			}
		}
	}
	if err := t.nameSoleState(list, start); err != nil {
		return err
	}
	for i, row := range rows {
		if err := t.readRow(row, fields[i]); err != nil {
			return err
		}
	}
	return nil
}

// nameSoleState makes the one state of a table whose rows name none.
func (t *table) nameSoleState(list, start *document.Value) (err error) {
	switch {
	case len(t.states.list) > 0:
	case start == nil || start.Kind == document.Table:
		_, err = t.states.number(soleStateName, list)
	default:
		_, err = t.states.declare(start)
	}
	return err
}

func (t *table) readRow(row *document.Value, fields document.Fields) error {
	if fields["action"] == nil {
		return row.Errorf(`this row needs an "action"`)
	}
	action, err := t.actions.declare(fields["action"])
	if err != nil {
		return err
	}
	state, err := t.rowState(row, fields, "state")
	if err != nil {
		return err
	}
	var outcome mdp.Outcome
	outcome.Next, err = t.rowState(row, fields, "next")
	if err != nil {
		return err
	}
	outcome.Reward, err = readReward(fields["reward"])
	if err != nil {
		return err
	}
	outcome.P, err = readProbability(fields["p"])
	if err != nil {
		return err
	}
	t.add(state, action, outcome, row)
	return nil
}

func (t *table) rowState(row *document.Value, fields document.Fields, key string) (int, error) {
	switch {
	case fields[key] != nil:
		return t.states.find(fields[key])
	case len(t.states.list) > 1:
		return 0, row.Errorf("this row needs a %q, since the MDP has several states: %s", key, listed(t.states.list))
	}
	return 0, nil
}

// readReward returns 0 for a value that is left out.
func readReward(value *document.Value) (float64, error) {
	return value.RealWhere(0, rewardRange, isReward)
}

// rewardRange puts isReward into words.
const rewardRange = "a number from -1e100 to 1e100"

func isReward(reward float64) bool { return math.Abs(reward) <= maxReward }
