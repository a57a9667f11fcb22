package document

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
)

const (
	// uselessShare is the ε, as a share of what a policy collects, above which an estimate says nothing.
	uselessShare = 0.5
	// cancelledShare is the least share of a policy's rewards that counts, however well gains and losses cancel.
	cancelledShare = 0.1
	// advisedShare is the ε that advice aims for, as the same share.
	advisedShare = 0.1
	// advisedReward is how many of a policy's mean rewards make a limit on all rewards.
	// The default ε is at most 1/80 of the range, and so then a fifth of what the policy collects.
	advisedReward = 8
)

// precisionCheck holds ε against what one policy collects.
type precisionCheck struct {
	problem   algo.Problem
	precision qmdp.Precision
	policy    mdp.Policy
	// isBest says that the policy was chosen for its value, so that other rewards may choose another.
	isBest bool
	// value is the policy's. scale is the size of what it collects, or if that is nothing, of the smallest reward.
	value, scale float64
}

// warnings says why estimates of the document's policy are useless, if they are.
func (d *Document) warnings() []string {
	c := precisionCheck{problem: d.Scenario.Problem, precision: d.Program.Precision, policy: d.Scenario.Problem.Policy}
	c.isBest = d.Scenario.Optimum != nil
	return c.warnings("the policy's value")
}

// searchWarnings says the same of the best policy, which a search has to tell from the others.
func (d *Document) searchWarnings() []string {
	best, _ := d.Scenario.Problem.MDP.OptimalPolicy()
	c := precisionCheck{problem: d.Scenario.Problem, precision: d.Program.Precision, policy: best, isBest: true}
	return c.warnings("the best policy's value")
}

// warnings finds the value and the scale, and then judges ε.
func (c precisionCheck) warnings(subject string) []string {
	world := c.problem.MDP
	returns := momentsOf(world, c.policy)
	c.value = returns.mean
	c.scale = max(math.Abs(returns.mean), cancelledShare*returns.unsigned)
	if c.scale == 0 {
		c.scale = smallestReward(world)
	}
	// Where a policy wins a large return now and then, that its value is small is an answer in itself.
	typical := max(c.scale, math.Sqrt(max(returns.square, 0)))
	if c.scale == 0 || c.precision.Epsilon <= uselessShare*typical {
		return []string{}
	}
	return []string{fmt.Sprintf("ε = %s is too wide to tell %s, %s. %s",
		number(c.precision.Epsilon), subject, number(c.value), c.causeAndAdvice())}
}

// causeAndAdvice gives only advice that it has compiled, and found to make ε useful.
func (c precisionCheck) causeAndAdvice() string {
	world := c.problem.MDP
	bounds := fmt.Sprintf("[%s, %s]", number(c.precision.Low), number(c.precision.High))
	var cause string
	var remedies []string
	switch low, high := world.Range(world.Discounted()); {
	case c.defaultMends():
		cause = "The scenario's own qpe settings make it so."
	case c.precision.High-c.precision.Low > 2*(high-low):
		cause = fmt.Sprintf("The bounds %s are far wider than the returns.", bounds)
		remedies = append(remedies, c.dropBounds())
	default:
		culprit := c.extremeReward()
		met := rewardsMet(world, c.policy)
		cause = fmt.Sprintf("The range of returns, %s, is set by %s", bounds, culprit.describe(world))
		if !slices.ContainsFunc(met, func(r paidReward) bool { return r.amount == culprit.amount }) {
			cause += ", which the policy never meets"
			remedies = append(remedies, c.limitRewards(met))
		}
		cause += "."
	}
	remedies = append(remedies, c.narrowEpsilon())
	remedies = slices.DeleteFunc(remedies, func(remedy string) bool { return remedy == "" })
	switch len(remedies) {
	case 0:
		return fmt.Sprintf("%s %d phase qubits are too few for it: bring the rewards closer in size.", cause, algo.MaxPhaseQubits)
	case 1:
		return fmt.Sprintf("%s To mend it, %s.", cause, remedies[0])
	}
	return fmt.Sprintf("%s To mend it, %s; or %s.", cause, remedies[0], remedies[1])
}

// extremeReward returns the reward that reaches farthest toward the bound that is farther from the value.
func (c precisionCheck) extremeReward() paidReward {
	direction := 1.0
	if c.value-c.precision.Low > c.precision.High-c.value {
		direction = -1
	}
	all := rewardsMet(c.problem.MDP, c.problem.MDP.UniformPolicy())
	extreme := all[0]
	for _, r := range all[1:] {
		if r.amount == extreme.amount {
			extreme.others++
		} else if direction*r.amount > direction*extreme.amount {
			extreme = r
		}
	}
	return extreme
}

// mends compiles a changed problem, and reports whether its ε is of use.
func (c precisionCheck) mends(changed algo.Problem) (*qmdp.Program, bool) {
	program, err := changed.Compile()
	return program, err == nil && program.Epsilon <= uselessShare*c.scale
}

// defaultMends reports whether ε is too wide only because the scenario asks for less than the default precision.
func (c precisionCheck) defaultMends() bool {
	changed := c.problem
	changed.Settings.Epsilon, changed.Settings.PhaseQubits = 0, 0
	_, ok := c.mends(changed)
	return ok
}

func (c precisionCheck) narrowEpsilon() string {
	changed := c.problem
	changed.Settings.PhaseQubits = 0
	for _, share := range []float64{advisedShare, 3 * advisedShare} {
		epsilon := oneDigit(share * c.scale)
		changed.Settings.Epsilon = epsilon
		if program, ok := c.mends(changed); ok {
			return fmt.Sprintf("use --set qpe.epsilon=%g, which takes %d phase qubits", epsilon, program.PhaseQubits)
		}
	}
	return ""
}

func (c precisionCheck) dropBounds() string {
	if c.problem.Settings.Bounds == nil {
		return ""
	}
	changed := c.problem
	changed.Settings.Bounds = nil
	program, ok := c.mends(changed)
	if !ok {
		return ""
	}
	return fmt.Sprintf("remove qpe.bounds, for ε = %s", number(program.Epsilon))
}

// limitRewards advises a limit that spares the rewards which the policy meets.
func (c precisionCheck) limitRewards(met []paidReward) string {
	world := c.problem.MDP
	discounted := world.Discounted()
	steps := 0.0
	for step := 1; step <= world.Horizon; step++ {
		steps += discounted(step, 1)
	}
	limit := oneDigit(advisedReward * c.scale / steps)
	for _, r := range met {
		limit = max(limit, math.Abs(r.amount))
	}
	changed := c.problem
	changed.MDP = withRewardsWithin(world, limit)
	if c.isBest && !c.staysBest(changed.MDP) {
		return ""
	}
	program, ok := c.mends(changed)
	if !ok {
		return ""
	}
	return fmt.Sprintf("keep every reward between %g and %g, for the same value and ε = %s", -limit, limit, number(program.Epsilon))
}

// staysBest reports whether the best value is the same in a changed MDP. A milder penalty may be worth paying.
func (c precisionCheck) staysBest(changed *mdp.MDP) bool {
	const tolerance = 1e-9
	best, _ := changed.OptimalPolicy()
	return math.Abs(changed.Value(best)-c.value) <= tolerance*c.scale
}

// oneDigit rounds x to one significant digit.
func oneDigit(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 0, 64), 64) // it reads what it wrote
	return rounded
}

// number writes x to three digits, or in full with commas where it is in the thousands or millions.
func number(x float64) string {
	if size := math.Abs(x); size >= 999.5 && size < 1e9 {
		return humanize.Comma(int64(math.Round(x)))
	}
	return fmt.Sprintf("%.3g", x+0)
}
