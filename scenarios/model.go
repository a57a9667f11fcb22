package scenarios

import (
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
)

// model is an MDP, with the means to look up its names.
type model struct {
	*mdp.MDP
	states, actions *names
	rowOrigins      map[offerKey][]Origin
}

// readModel reads the [mdp] section.
func readModel(section *document.Value, files *folder) (*model, error) {
	fields, err := section.Fields("horizon", "discount", "start", "terminal", "transitions", "grid", "table", "arrays", "gymnasium")
	if err != nil {
		return nil, err
	}
	if fields["horizon"] == nil {
		return nil, section.Errorf(`mdp needs a "horizon", the number of steps in an episode`)
	}
	horizon, err := fields["horizon"].Whole(0, 1, maxHorizon)
	if err != nil {
		return nil, err
	}
	t, err := readTable(section, fields, files)
	if err != nil {
		return nil, err
	}

	m := &model{states: t.states, actions: t.actions, rowOrigins: t.rowOrigins()}
	m.MDP, err = t.build()
	if err != nil {
		return nil, err
	}
	m.Horizon = horizon
	m.Discount, err = fields["discount"].RealWhere(t.discount, "a number from 0 to 1", isDiscount)
	if err != nil {
		return nil, err
	}
	m.Start, err = m.readStart(section, fields["start"], t.starts)
	if err != nil {
		return nil, err
	}
	return m, m.checkWork(fields["horizon"])
}

func isDiscount(x float64) bool { return x >= 0 && x <= 1 }

// readTable gathers the transitions and the terminal states.
func readTable(section *document.Value, fields document.Fields, files *folder) (*table, error) {
	kind, err := tableKind(section, fields)
	if err != nil {
		return nil, err
	}
	t := newTable()
	switch kind {
	case "transitions":
		err = t.readTransitions(fields[kind], fields["start"])
	case "grid":
		err = t.readGrid(fields[kind], fields["start"])
	case "table":
		err = t.readCSV(files, fields[kind], fields["start"])
	case "arrays":
		err = t.readArrays(files, fields)
	case "gymnasium":
		err = t.readGymnasium(files, fields[kind], fields["start"])
	}
	if err != nil {
		return nil, err
	}
	return t, t.markTerminal(fields["terminal"])
}

// markTerminal reads mdp.terminal, which may be nil.
func (t *table) markTerminal(list *document.Value) error {
	for _, item := range list.Items() {
		state, err := t.states.find(item)
		if err != nil {
			return err
		}
		t.terminal[state] = true
	}
	return nil
}

// tableKind returns the one key that gives the transitions.
func tableKind(section *document.Value, fields document.Fields) (kind string, err error) {
	for _, key := range []string{"transitions", "grid", "table", "arrays", "gymnasium"} {
		switch {
		case fields[key] == nil:
		case kind != "":
			return "", fields[key].KeyValue().Errorf("%s takes the place of %s: give one of them, not both", key, kind)
		default:
			kind = key
		}
	}
	if kind == "" {
		return "", section.Errorf(`mdp needs "transitions", a list of rows; a "grid"; or a path as "table", "arrays" or "gymnasium"`)
	}
	return kind, nil
}

// readStart reads mdp.start, if there is one. Otherwise the table's own weights
// say where episodes begin.
func (m *model) readStart(section, value *document.Value, weights []weight) (start []float64, err error) {
	switch {
	case value != nil:
		weights, err = m.states.readDistribution(value)
		if err != nil {
			return nil, err
		}
	case weights != nil:
	case len(m.States) > 1:
		return nil, section.Errorf(`mdp needs a "start", since it has several states: %s`, listed(m.States))
	default:
		return []float64{1}, nil
	}
	start = make([]float64, len(m.States))
	for _, w := range weights {
		start[w.number] = w.p
	}
	if m.Grid != nil {
		return start, moveStart(m.Grid, weights)
	}
	return start, nil
}

// checkWork refuses a horizon that is too long for the size of the table.
func (m *model) checkWork(horizon place) error {
	if size := m.Size(); m.Horizon > maxTableSteps/size {
		return horizon.Errorf("a table of %d outcomes allows a horizon of at most %d: outcomes × horizon is limited to %d",
			size, maxTableSteps/size, maxTableSteps)
	}
	if rewards := len(m.Rewards()); m.Horizon > maxRewardSteps/rewards {
		return horizon.Errorf("%d different rewards allow a horizon of at most %d: rewards × horizon is limited to %d",
			rewards, maxRewardSteps/rewards, maxRewardSteps)
	}
	return nil
}
