package scenarios

import "github.com/Qtui/qtui/mdp"

// twinSuffix ends the name of a state's terminal twin.
const twinSuffix = "_end"

// flaggedRow is an outcome that may end the episode, as Gymnasium's do.
type flaggedRow struct {
	offerKey
	mdp.Outcome
	terminated bool
	at         place
}

// addFlaggedRows adds rows, once the states and t.starts are known. An outcome
// that ends the episode leads to a terminal state: its own next state if that
// changes nothing else, and otherwise a twin of it.
func (t *table) addFlaggedRows(rows []flaggedRow) error {
	lives := livingStates(len(t.states.list), rows, t.starts)
	twins := map[int]int{}
	for _, row := range rows {
		if row.terminated && row.P > 0 {
			if lives[row.Next] {
				twin, err := t.twin(twins, row.Next, row.at)
				if err != nil {
					return err
				}
				row.Next = twin
			}
			t.terminal[row.Next] = true
		}
		t.add(row.state, row.action, row.Outcome, row.at)
	}
	return nil
}

// twin returns a state's twin, and adds it to twins if it is new.
func (t *table) twin(twins map[int]int, state int, at place) (int, error) {
	if twin, known := twins[state]; known {
		return twin, nil
	}
	name := t.states.list[state] + twinSuffix
	if _, taken := t.states.exact[name]; taken {
		return 0, at.Errorf("this outcome ends the episode in a state to be named %q, and the table has one already: rename it", name)
	}
	twin, err := t.states.number(name, at)
	twins[state] = twin
	return twin, err
}

// livingStates marks the states that cannot be made terminal without changing
// the MDP: an episode may go on from them, and do more than stay for no pay. A
// state with no rows counts as doing more, so that its lack is reported.
func livingStates(count int, rows []flaggedRow, starts []weight) []bool {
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
