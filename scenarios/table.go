package scenarios

import (
	"cmp"
	"slices"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/source"
)

// table gathers the transitions of an MDP, whichever way the file gives them.
// A reader numbers states and actions, adds outcomes, and marks terminal states.
type table struct {
	states, actions *names
	terminal        map[int]bool
	grid            *mdp.Grid // nil unless the file draws a map
	starts          []weight  // nil unless the reader has settled where episodes begin
	discount        float64   // for a scenario that gives none
	tolerance       float64   // how far from 1 an offer's probabilities may sum
	offers          []*offer  // in order of first appearance
	offerOf         map[offerKey]*offer
	outcomeIndex    map[outcomeKey]int
}

type offerKey struct{ state, action int }

type outcomeKey struct {
	offerKey
	next   int
	reward float64
}

// offer is an action of a state, with the outcomes gathered so far.
type offer struct {
	offerKey
	outcomes []mdp.Outcome
	origins  []Origin // one for each outcome
	sum      float64
	at       place // its first row
}

func newTable() *table {
	return &table{
		states:       newNames("state", maxStates),
		actions:      newNames("action", maxActions),
		terminal:     map[int]bool{},
		discount:     1,
		tolerance:    sumTolerance,
		offerOf:      map[offerKey]*offer{},
		outcomeIndex: map[outcomeKey]int{},
	}
}

// add records one row. Rows with the same outcome add up, and an outcome that
// cannot happen is dropped.
func (t *table) add(state, action int, outcome mdp.Outcome, at place) {
	key := outcomeKey{offerKey{state, action}, outcome.Next, outcome.Reward}
	o := t.offerOf[key.offerKey]
	if o == nil {
		o = &offer{offerKey: key.offerKey, at: at}
		t.offers, t.offerOf[key.offerKey] = append(t.offers, o), o
	}
	o.sum += outcome.P
	if index, known := t.outcomeIndex[key]; known {
		o.outcomes[index].P += outcome.P
	} else if outcome.P > 0 {
		t.outcomeIndex[key] = len(o.outcomes)
		o.outcomes = append(o.outcomes, outcome)
		o.origins = append(o.origins, originOf(at))
	}
}

// build returns the MDP, less its start, horizon and discount.
func (t *table) build() (*mdp.MDP, error) {
	m := &mdp.MDP{
		States:   t.states.list,
		Actions:  t.actions.list,
		Choices:  make([][]mdp.Choice, len(t.states.list)),
		Terminal: make([]bool, len(t.states.list)),
		Grid:     t.grid,
	}
	for _, o := range t.offers {
		if t.terminal[o.state] {
			continue
		}
		if !isNearOne(o.sum, t.tolerance) {
			return nil, t.sumError(o)
		}
		for i := range o.outcomes {
			o.outcomes[i].P /= o.sum
		}
		m.Choices[o.state] = append(m.Choices[o.state], mdp.Choice{Action: o.action, Outcomes: o.outcomes})
	}
	for state, choices := range m.Choices {
		switch {
		case t.terminal[state]:
			m.Choices[state], m.Terminal[state] = mdp.Stay(state), true
		case len(choices) == 0:
			return nil, t.deadEndError(state)
		default:
			slices.SortFunc(choices, func(a, b mdp.Choice) int { return cmp.Compare(a.Action, b.Action) })
		}
	}
	return m, nil
}

// sumError also looks for the missing probability under a misspelt name.
func (t *table) sumError(o *offer) error {
	state, action := t.states.list[o.state], t.actions.list[o.action]
	for _, other := range t.offers {
		if other == o || !sumsToOne(o.sum+other.sum) {
			continue
		}
		otherState, otherAction := t.states.list[other.state], t.actions.list[other.action]
		if other.state == o.state && source.Suggest(otherAction, []string{action}) != "" {
			return other.at.Errorf("the probabilities of action %q sum to %.9g, and those of %q to the rest of 1; is one misspelt?",
				otherAction, other.sum, action)
		}
		if other.action == o.action && source.Suggest(otherState, []string{state}) != "" {
			return other.at.Errorf("the probabilities of action %q sum to %.9g in state %q, and to the rest of 1 in %q; is one misspelt?",
				action, other.sum, otherState, state)
		}
	}
	if len(t.states.list) == 1 {
		return o.at.Errorf("the probabilities of action %q sum to %.9g, not 1", action, o.sum)
	}
	return o.at.Errorf("the probabilities of action %q in state %q sum to %.9g, not 1", action, state, o.sum)
}

func (t *table) deadEndError(state int) error {
	name := t.states.list[state]
	others := slices.Delete(slices.Clone(t.states.list), state, state+1)
	return t.states.places[state].Errorf("state %q has no rows, and is not listed in mdp.terminal%s", name, source.Suggest(name, others))
}
