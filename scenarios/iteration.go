package scenarios

import (
	"fmt"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
)

// readIteration sets problem's fields from [iteration], which may be nil.
func (m *model) readIteration(section *document.Value, problem *algo.Problem) error {
	fields, err := section.Fields("policies", "initial", "patience", "lambda", "search", "estimates")
	if err != nil {
		return err
	}
	problem.Policies, err = m.readPolicySet(fields["policies"])
	if err != nil {
		return err
	}
	problem.Initial, err = fields["initial"].Whole(0, 0, problem.Policies.Len()-1)
	if err != nil {
		return err
	}
	problem.Patience, err = fields["patience"].Whole(algo.DefaultPatience, 1, maxPatience)
	if err != nil {
		return err
	}
	problem.AutoPatience = fields["patience"] == nil
	problem.Strategy, err = readStrategy(fields["search"])
	if err != nil {
		return err
	}
	problem.Estimates, err = readEstimates(fields["estimates"])
	if err != nil {
		return err
	}
	problem.Growth, err = fields["lambda"].RealWhere(algo.DefaultGrowth, "above 1", func(x float64) bool { return x > 1 })
	return err
}

// readStrategy leaves the strategy empty if the file names none. The default is then the
// caller's: the reliable search in the commands, and the paper's in package algo.
func readStrategy(value *document.Value) (algo.Strategy, error) {
	switch {
	case value == nil:
		return "", nil
	case value.Is(string(algo.Reliable)):
		return algo.Reliable, nil
	case value.Is(string(algo.Paper)):
		return algo.Paper, nil
	}
	return "", value.MustBe(`"reliable" or "paper"`)
}

func readEstimates(value *document.Value) (int, error) {
	if value == nil {
		return 0, nil
	}
	estimates, err := value.Whole(0, 1, algo.MaxEstimates)
	if err != nil || estimates%2 == 0 {
		return 0, value.MustBe(fmt.Sprintf("an odd number from 1 to %d, so that there is a median", algo.MaxEstimates))
	}
	return estimates, nil
}

func (m *model) readPolicySet(value *document.Value) (mdp.PolicySet, error) {
	switch {
	case value == nil || value.Is("deterministic"):
		return m.DeterministicPolicies(), nil
	case value.Kind == document.List:
		return m.readListedPolicies(value)
	}
	if _, err := value.Real(); err != nil {
		return mdp.PolicySet{}, value.MustBe(`"deterministic", a number or a list of policy tables`)
	}
	count, err := value.Whole(0, 2, maxMixedPolicies)
	if err != nil {
		return mdp.PolicySet{}, err
	}
	set, err := m.MixedPolicies(count)
	if err != nil {
		return mdp.PolicySet{}, value.Errorf("%v", err)
	}
	return set, nil
}

func (m *model) readListedPolicies(list *document.Value) (mdp.PolicySet, error) {
	entries := 0
	for _, choices := range m.Choices {
		entries += len(choices)
	}
	switch count := len(list.Children); {
	case count == 0:
		return mdp.PolicySet{}, list.Errorf("policies needs at least one policy")
	case count > maxPolicyEntries/entries:
		return mdp.PolicySet{}, list.Errorf("too many policies: with %d pairs of state and action, the limit is %d",
			entries, maxPolicyEntries/entries)
	}
	policies := make([]mdp.Policy, len(list.Children))
	for i, item := range list.Children {
		var err error
		policies[i], err = m.readPolicy(item)
		if err != nil {
			return mdp.PolicySet{}, err
		}
	}
	return m.ListedPolicies(policies...), nil
}
