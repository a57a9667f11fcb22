package scenarios

import (
	"slices"

	"github.com/Qtui/qtui/scenarios/internal/document"
)

// Origin is the line of a file that gives some part of a scenario. It is zero for a part that no line gives.
type Origin struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

// RowOrigin returns the first row that gives an outcome of an action, by its index among that action's outcomes.
// Grids and arrays have no rows.
func (s *Scenario) RowOrigin(state, action, outcome int) Origin {
	return originAt(s.rowOrigins[offerKey{state, action}], outcome)
}

// PolicyOrigin returns the entry of the scenario's policy table that covers a state. A map of arrows has no entries.
func (s *Scenario) PolicyOrigin(state int) Origin { return originAt(s.policyOrigins, state) }

func originAt(origins []Origin, index int) Origin {
	if index < 0 || index >= len(origins) {
		return Origin{}
	}
	return origins[index]
}

// linedPlace is a place in a text file.
type linedPlace interface {
	Source() (file string, line int)
}

func originOf(at place) (origin Origin) {
	if lined, ok := at.(linedPlace); ok {
		origin.File, origin.Line = lined.Source()
	}
	return origin
}

// rowOrigins returns the origin of each outcome of each offer that has rows.
func (t *table) rowOrigins() map[offerKey][]Origin {
	if t.grid != nil {
		return nil
	}
	origins := map[offerKey][]Origin{}
	for _, o := range t.offers {
		if len(o.origins) > 0 && o.origins[0].Line > 0 {
			origins[o.offerKey] = o.origins
		}
	}
	return origins
}

// policyOrigins returns, for each state, its entry in a policy table that has been read without error. The table may be nil.
func (m *model) policyOrigins(policy *document.Value) []Origin {
	if policy == nil {
		return nil
	}
	isArrows := func(entry *document.Value) bool { return m.Grid != nil && entry.KeyValue().Is(arrowsKey) }
	origins := make([]Origin, len(m.States))
	others := slices.IndexFunc(policy.Children, func(entry *document.Value) bool { return entry.Key == otherStates })
	if others >= 0 && !slices.ContainsFunc(policy.Children, isArrows) {
		origins = slices.Repeat([]Origin{originOf(policy.Children[others])}, len(m.States))
	}
	for _, entry := range policy.Children {
		if entry.Key == otherStates || isArrows(entry) {
			continue
		}
		if state, err := m.states.find(entry.KeyValue()); err == nil {
			origins[state] = originOf(entry)
		}
	}
	return origins
}
