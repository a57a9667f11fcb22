package qmdp

import (
	"fmt"
	"math"

	"github.com/Qtui/qtui/mdp"
)

const (
	// smallLevels is how many levels an exact unit may always have, even where
	// rounding would need fewer.
	smallLevels = 256
	// maxLevels keeps a return's integer exact in a float64.
	maxLevels = 1 << 50
)

// units writes returns as integers. Step h adds its discounted reward, less the
// least that it could have been, as a whole number of units. The least values
// sum to the offset, so no step ever has to subtract.
type units struct {
	discounted mdp.Payoff
	least      []float64 // the least payoff of each step, from step 1
	offset     float64
	size       float64
	rounding   float64
}

// chooseUnits takes an exact unit if there is a small one, and otherwise the
// coarsest power of two whose worst rounding stays under the allowance.
func chooseUnits(m *mdp.MDP, stages []stage, allowance float64) (units, error) {
	u := units{discounted: m.Discounted(), least: make([]float64, len(stages))}
	spread := 0.0
	for step := 1; step < len(stages); step++ {
		rewards := stages[step].rewards
		u.least[step] = u.discounted(step, rewards[0])
		u.offset += u.least[step]
		spread += u.excess(step, rewards[len(rewards)-1])
	}
	if spread == 0 {
		u.size = 1
		return u, nil
	}

	finest := max(min(2*allowance/float64(m.Horizon), spread/smallLevels), spread/maxLevels)
	u.size = u.commonUnit(stages, finest, spread)
	if u.size > 0 && u.worstRounding(stages) <= 1e-12*spread {
		return u, nil
	}
	for u.size = math.Exp2(math.Ceil(math.Log2(spread))); spread/u.size <= maxLevels; u.size /= 2 {
		u.rounding = u.worstRounding(stages)
		if u.rounding < allowance {
			return u, nil
		}
	}
	return u, fmt.Errorf("%w: the returns would need more than 50 bits; raise epsilon", ErrPrecision)
}

// commonUnit returns the greatest unit that divides every excess, or 0 if it
// would be finer than finest.
func (u units) commonUnit(stages []stage, finest, spread float64) float64 {
	unit := 0.0
	for step := 1; step < len(stages); step++ {
		for _, reward := range stages[step].rewards {
			excess := u.excess(step, reward)
			// Euclid's algorithm, in which a remainder this small is no remainder.
			for a := excess; a > finest/2; {
				unit, a = a, math.Abs(math.Remainder(unit, a))
			}
			if unit > 0 && excess >= unit {
				unit = excess / math.Round(excess/unit) // sheds the error of the remainders
			}
		}
	}
	if unit == 0 || spread/unit > maxLevels {
		return 0
	}
	return unit
}

func (u units) worstRounding(stages []stage) float64 {
	total := 0.0
	for step := 1; step < len(stages); step++ {
		worst := 0.0
		for _, reward := range stages[step].rewards {
			worst = max(worst, math.Abs(u.count(step, reward)*u.size-u.excess(step, reward)))
		}
		total += worst
	}
	return total
}

func (u units) excess(step int, reward float64) float64 {
	return u.discounted(step, reward) - u.least[step]
}

// count returns the whole number of units that a reward adds in a step.
func (u units) count(step int, reward float64) float64 {
	return math.Round(u.excess(step, reward) / u.size)
}

// value returns the return that an integer stands for.
func (u units) value(total uint64) float64 {
	value := u.offset + float64(total)*u.size
	if math.Abs(value) < 2e-15*math.Abs(u.offset) {
		return 0 // all that is left is the error of cancelling the offset
	}
	return value
}
