package scenarios

import (
	"strings"

	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

// place is where something was written, as far as an error needs to know.
type place interface {
	Errorf(format string, args ...any) error
}

// ambiguous marks a spelling that several names share but for their case.
const ambiguous = -1

// names numbers the states, or the actions, in order of first appearance.
type names struct {
	noun   string
	limit  int
	list   []string
	places []place // where each first appears
	exact  map[string]int
	folded map[string]int
}

func newNames(noun string, limit int) *names {
	return &names{noun: noun, limit: limit, exact: map[string]int{}, folded: map[string]int{}}
}

// number returns the number of name, and gives it the next one if it is new.
func (n *names) number(name string, at place) (int, error) {
	if number, known := n.exact[name]; known {
		return number, nil
	}
	number := len(n.list)
	switch {
	case name == otherStates && n.noun == "state":
		return 0, at.Errorf(`a state cannot be named "*", which in a policy stands for all other states`)
	case number == n.limit:
		return 0, at.Errorf("too many %ss: the limit is %d", n.noun, n.limit)
	}
	n.list = append(n.list, name)
	n.places = append(n.places, at)
	n.exact[name] = number

	lower := strings.ToLower(name)
	if _, taken := n.folded[lower]; taken {
		n.folded[lower] = ambiguous
	} else {
		n.folded[lower] = number
	}
	return number, nil
}

// declare returns the number of the name that value holds, which may be new.
func (n *names) declare(value *document.Value) (int, error) {
	name, err := value.Name()
	if err != nil {
		return 0, err
	}
	return n.number(name, value)
}

// find returns the number of the known name that value holds. Letter case
// matters only where it tells two names apart.
func (n *names) find(value *document.Value) (int, error) {
	name, err := value.Name()
	if err != nil {
		return 0, err
	}
	if number, known := n.exact[name]; known {
		return number, nil
	}
	if number, known := n.folded[strings.ToLower(name)]; known && number != ambiguous {
		return number, nil
	}
	hint := source.Suggest(name, n.list)
	if hint == "" {
		hint = "; the " + n.noun + "s are " + listed(n.list)
	}
	return 0, value.Errorf("unknown %s %q%s", n.noun, name, hint)
}

// listed joins the first few names for a message.
func listed(list []string) string {
	const shown = 8
	if len(list) > shown {
		return strings.Join(list[:shown], ", ") + ", …"
	}
	return strings.Join(list, ", ")
}
