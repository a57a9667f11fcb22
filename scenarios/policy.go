package scenarios

import (
	"cmp"
	"slices"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

// otherStates is the key of a policy that covers the states it does not name.
const otherStates = "*"

// readPolicy reads a policy table. States that it does not cover, and all
// states if it is nil, choose uniformly.
func (m *model) readPolicy(value *document.Value) (mdp.Policy, error) {
	policy := m.UniformPolicy()
	if value == nil {
		return policy, nil
	}
	if value.Kind != document.Table {
		return nil, value.MustBe(m.policyForm())
	}

	named := map[int]*document.Value{}
	var others, arrows *document.Value
	for _, entry := range value.Children {
		if entry.Key == otherStates {
			others = entry
			continue
		}
		if m.Grid != nil && entry.KeyValue().Is(arrowsKey) {
			if arrows != nil {
				return nil, entry.Repeats(arrows)
			}
			arrows = entry
			continue
		}
		state, err := m.findPolicyState(entry.KeyValue())
		if err != nil {
			return nil, err
		}
		if first := named[state]; first != nil {
			return nil, entry.Repeats(first)
		}
		named[state] = entry
		weights, err := m.actions.readDistribution(entry)
		if err != nil {
			return nil, err
		}
		if w := m.fillRow(policy[state], state, weights); w != nil {
			return nil, w.at.Errorf("state %q does not offer %q, only %s", m.States[state], m.Actions[w.number], m.offered(state))
		}
	}
	if arrows != nil {
		if err := m.fillArrows(policy, arrows, named, others != nil); err != nil {
			return nil, err
		}
	}
	if others == nil {
		return policy, nil
	}
	return policy, m.fillOthers(policy, others, named)
}

// policyForm describes a policy table, for a message.
func (m *model) policyForm() string {
	if m.Grid != nil {
		return `a table, such as { map = ["→↓", "··"] } or { "*" = "left" }`
	}
	return `a table of states, such as { "*" = "left" }`
}

// findPolicyState also explains the other words that stand where a state belongs.
func (m *model) findPolicyState(key *document.Value) (int, error) {
	state, err := m.states.find(key)
	if err != nil {
		if key.Is(arrowsKey) {
			return 0, key.Errorf("a map of arrows needs an MDP that is given as mdp.grid")
		}
		if key.Is("exploration") {
			return 0, key.Errorf("exploration belongs at the top of the file, above [policy] and every other table")
		}
		name, _ := key.Name() // empty if find refused it
		if hint := source.Suggest(name, []string{arrowsKey}); m.Grid != nil && hint != "" {
			return 0, key.Errorf("unknown key %q in a policy%s", name, hint)
		}
		if action, notAction := m.actions.find(key); notAction == nil {
			return 0, key.Errorf(`%[1]q is an action, and a policy's keys are states: write "*" = { %[1]q = … } to cover them all`,
				m.Actions[action])
		}
	}
	return state, err
}

// fillOthers applies the entry "*" to the states that are not named.
func (m *model) fillOthers(policy mdp.Policy, entry *document.Value, named map[int]*document.Value) error {
	weights, err := m.actions.readDistribution(entry)
	if err != nil {
		return err
	}
	for state, row := range policy {
		if named[state] != nil {
			continue
		}
		if w := m.fillRow(row, state, weights); w != nil {
			return w.at.Errorf(`"*" covers state %q, which does not offer %q, only %s; give that state an entry of its own`,
				m.States[state], m.Actions[w.number], m.offered(state))
		}
	}
	return nil
}

// fillRow writes a state's row of a policy. It returns the first weight on an
// action that the state does not offer. A terminal state has no choice to make.
func (m *model) fillRow(row []float64, state int, weights []weight) (unoffered *weight) {
	if m.IsTerminal(state) {
		return nil
	}
	clear(row)
	for i, w := range weights {
		choice, found := slices.BinarySearchFunc(m.Choices[state], w.number, func(c mdp.Choice, action int) int {
			return cmp.Compare(c.Action, action)
		})
		if !found {
			return &weights[i]
		}
		row[choice] = w.p
	}
	return nil
}

func (m *model) offered(state int) string {
	var actions []string
	for _, choice := range m.Choices[state] {
		actions = append(actions, m.Actions[choice.Action])
	}
	return listed(actions)
}
