package scenarios

import (
	"math"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

const (
	// optimalWord is the policy that dynamic programming finds.
	optimalWord = "optimal"
	// gapTolerance is the share of a policy's rewards below which a gap is floating-point error.
	gapTolerance = 1e-10
)

// Optimum says how good policy = "optimal" is.
type Optimum struct {
	// Value is the greatest value of any way to act, which may change with the step.
	Value float64
	// Gap is how far the policy falls short of Value, before any exploration.
	Gap float64
}

// readOwnPolicy reads the policy that the scenario evaluates, and its exploration.
func (m *model) readOwnPolicy(sections document.Fields, scenario *Scenario) (err error) {
	isChance := func(p float64) bool { return p >= 0 && p <= 1 }
	scenario.Exploration, err = sections["exploration"].RealWhere(0, "a probability from 0 to 1", isChance)
	if err != nil {
		return err
	}
	var policy mdp.Policy
	switch value := sections["policy"]; {
	case value == nil || value.Kind == document.Table:
		policy, err = m.readPolicy(value)
		if err != nil {
			return err
		}
		scenario.policyOrigins = m.policyOrigins(value)
	case value.Is(optimalWord):
		policy, scenario.Optimum = m.optimalPolicy()
	case value.Is("uniform"):
		policy = m.UniformPolicy()
	default:
		return m.policyWordError(value)
	}
	explore(policy, scenario.Exploration)
	scenario.Problem.Policy = policy
	return nil
}

func (m *model) policyWordError(value *document.Value) error {
	word, _ := value.Name() // empty if it is no word
	if hint := source.Suggest(word, []string{optimalWord, "uniform"}); hint != "" {
		return value.Errorf("unknown policy %q%s", word, hint)
	}
	return value.MustBe(`"optimal", "uniform" or ` + m.policyForm())
}

func (m *model) optimalPolicy() (mdp.Policy, *Optimum) {
	policy, best := m.OptimalPolicy()
	discounted := m.Discounted()
	scale := m.Expected(policy, func(step int, reward float64) float64 { return math.Abs(discounted(step, reward)) })
	value := m.Value(policy)
	if best-value <= gapTolerance*scale {
		return policy, &Optimum{Value: value}
	}
	return policy, &Optimum{Value: best, Gap: best - value}
}

// explore mixes each state's choice with a uniform one.
func explore(policy mdp.Policy, chance float64) {
	for _, row := range policy {
		if len(row) == 1 {
			continue
		}
		for i := range row {
			row[i] = (1-chance)*row[i] + chance/float64(len(row))
		}
	}
}
