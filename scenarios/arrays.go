package scenarios

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/internal/npz"
)

// discountNames are the names under which an .npz file may hold the discount.
var discountNames = []string{"beta", "gamma", "discount"}

// startName is that of an array which may say where episodes begin.
var startName = regexp.MustCompile(`start|init|^(s|x|p|d|mu|rho)_?0$|^(mu|isd)$`)

// arrayPlace is an element or a row of an array, such as P[0, 2].
type arrayPlace struct {
	file  place
	array *npz.Array
	index []int
}

func (p arrayPlace) Errorf(format string, args ...any) error {
	index := strings.ReplaceAll(fmt.Sprint(p.index), " ", ", ")
	return p.file.Errorf("%s%s: %s", p.array.Name, index, fmt.Sprintf(format, args...))
}

// readArrays fills t from the .npz file that mdp.arrays names.
func (t *table) readArrays(files *folder, fields document.Fields) error {
	data, file, err := files.open(fields["arrays"], `the path of a numpy .npz file, such as "forest.npz"`, maxArchiveBytes)
	if err != nil {
		return err
	}
	a, err := t.loadArrays(data, fields)
	if err != nil {
		return file.Errorf("%v", err)
	}
	// Each probability may be rounded once when it is computed, and again when saved.
	t.tolerance = max(t.tolerance, 2*a.transitions.Epsilon())
	if a.isTransposed(t.tolerance) {
		return file.Errorf("the columns of %s sum to 1, and its rows do not: the last axis must be the next state", a.transitions.Name)
	}
	for action := range a.actions {
		if _, err := t.actions.number(strconv.Itoa(action), file); err != nil {
			return err
		}
	}
	for state := range a.states {
		if _, err := t.states.number(strconv.Itoa(state), file); err != nil {
			return err
		}
	}
	t.starts = []weight{{number: 0, p: 1, at: file}}
	// A terminal state's rows may hold anything, such as the NaN of 0/0.
	if err := t.markTerminal(fields["terminal"]); err != nil {
		return err
	}
	for state := range a.states {
		if t.terminal[state] {
			continue
		}
		if err := t.addArrayState(a, state, file); err != nil {
			return err
		}
	}
	return nil
}

// loadArrays unpacks the transitions and the rewards, once all headers have passed.
func (t *table) loadArrays(data []byte, fields document.Fields) (*arrays, error) {
	archive, err := npz.Open(data)
	if err != nil {
		return nil, err
	}
	a, err := findArrays(archive)
	if err != nil {
		return nil, err
	}
	if err := checkOtherArrays(archive, fields); err != nil {
		return nil, err
	}
	if fields["discount"] == nil {
		t.discount, err = savedDiscount(archive)
		if err != nil {
			return nil, err
		}
	}
	if err := a.transitions.Load(); err != nil {
		return nil, err
	}
	return a, a.rewards.Load()
}

// checkOtherArrays refuses an array that is not read and may change the MDP.
func checkOtherArrays(archive *npz.Archive, fields document.Fields) error {
	for _, name := range archive.Names {
		lower := strings.ToLower(name)
		if startName.MatchString(lower) && fields["start"] == nil {
			return fmt.Errorf("array %.40q may say where episodes begin, and is not read: give mdp.start", name)
		}
		isOverridden := fields["terminal"] != nil && strings.Contains(lower, "terminal") ||
			fields["discount"] != nil && strings.Contains(lower, "discount")
		if hasRuleWord(name) && !isOverridden && !slices.Contains(discountNames, lower) {
			return fmt.Errorf("array %.40q may change the MDP, and is not understood: save the file without it, "+
				"and list any terminal states in mdp.terminal", name)
		}
	}
	return nil
}

// savedDiscount returns the discount that the file holds, or 1.
func savedDiscount(archive *npz.Archive) (float64, error) {
	found := namesLike(archive, discountNames...)
	if len(found) == 0 {
		return 1, nil
	}
	if len(found) > 1 {
		return 0, fmt.Errorf("each of %s may be the discount: give mdp.discount", listed(found))
	}
	array, err := archive.Array(found[0], maxArrayNumbers)
	if err != nil {
		return 0, err
	}
	if array.Len() > 1 {
		return 0, fmt.Errorf("array %s has the shape %s, and a discount is one number: give mdp.discount", array.Name, array.Shape)
	}
	if err := array.Load(); err != nil {
		return 0, err
	}
	if !isDiscount(array.At()) {
		return 0, fmt.Errorf("array %s is %v, and a discount is a number from 0 to 1: give mdp.discount", array.Name, array.At())
	}
	return array.At(), nil
}

// isTransposed reports whether the probabilities sum to 1 over the state that is
// left, and not over the next.
func (a *arrays) isTransposed(tolerance float64) bool {
	allSumToOne := func(probability func(state, action, next int) float64) bool {
		for state := range a.states {
			for action := range a.actions {
				sum := 0.0
				for next := range a.states {
					sum += probability(state, action, next)
				}
				if !isNearOne(sum, tolerance) {
					return false
				}
			}
		}
		return true
	}
	transposed := func(state, action, next int) float64 { return a.probability(next, action, state) }
	return !a.withholdsAny() && allSumToOne(transposed) && !allSumToOne(a.probability)
}

// withholds reports whether R marks an action as not offered in a state.
func (a *arrays) withholds(state, action int) bool {
	return len(a.rewards.Shape) == 2 && math.IsInf(a.rewards.At(state, action), -1)
}

func (a *arrays) withholdsAny() bool {
	for pair := range a.states * a.actions {
		if a.withholds(pair/a.actions, pair%a.actions) {
			return true
		}
	}
	return false
}

// addArrayState adds the outcomes of every action that a state offers.
func (t *table) addArrayState(a *arrays, state int, file place) error {
	offered := false
	for action := range a.actions {
		if a.withholds(state, action) {
			continue
		}
		offered = true
		if err := t.addArrayRow(a, state, action, file); err != nil {
			return err
		}
	}
	if !offered {
		return arrayPlace{file, a.rewards, []int{state}}.Errorf("every reward is -inf, and state %d is not listed in mdp.terminal", state)
	}
	return nil
}

func (t *table) addArrayRow(a *arrays, state, action int, file place) error {
	index := a.transitionIndex(state, action, 0)
	var row place = arrayPlace{file, a.transitions, index[:2]}
	isEmpty := true
	for next := range a.states {
		p := a.probability(state, action, next)
		if p == 0 {
			continue
		}
		isEmpty = false
		if math.IsNaN(p) || p < 0 || p > 1+t.tolerance {
			return arrayPlace{file, a.transitions, []int{index[0], index[1], next}}.Errorf("a probability must be from 0 to 1, not %v", p)
		}
		rewardIndex := a.rewardIndex(state, action, next)
		reward := a.rewards.At(rewardIndex...)
		if !isReward(reward) {
			return arrayPlace{file, a.rewards, rewardIndex}.Errorf("a reward must be %s, not %v", rewardRange, reward)
		}
		if reward == 0 {
			reward = 0 // never −0
		}
		if len(t.outcomeIndex) == maxArrayOutcomes {
			return file.Errorf("array %s has too many probabilities above 0: the limit is %d", a.transitions.Name, maxArrayOutcomes)
		}
		t.add(state, action, mdp.Outcome{Next: next, Reward: reward, P: p}, row)
	}
	if isEmpty {
		return row.Errorf("every probability of action %d in state %d is 0: list the state in mdp.terminal, "+
			"or withhold the action with -inf in an S×A array R", action, state)
	}
	return nil
}
