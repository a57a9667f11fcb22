package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/scenarios/internal/npz"
)

// arrays are the transitions and the rewards of an .npz file, in one of two
// conventions. Where S = A only the name of the first tells them apart.
type arrays struct {
	transitions, rewards *npz.Array
	// stateFirst is true of QuantEcon's Q, and false of pymdptoolbox's P.
	stateFirst      bool
	states, actions int
}

// findArrays reads the headers of R and of P or Q, and checks their shapes.
func findArrays(archive *npz.Archive) (*arrays, error) {
	p, q, r := namesLike(archive, "p"), namesLike(archive, "q"), namesLike(archive, "r")
	transitions := slices.Concat(p, q)
	switch {
	case len(namesLike(archive, "s_indices", "a_indices")) > 0:
		return nil, errors.New("s_indices and a_indices belong to QuantEcon's form of state-action pairs: " +
			"save Q as S×A×S and R as S×A, with -inf for an action that is not offered")
	case len(transitions) > 1 || len(r) > 1:
		return nil, fmt.Errorf("the file holds %s: keep one R, and one P or Q", listed(slices.Concat(transitions, r)))
	case len(transitions) == 0 || len(r) == 0:
		return nil, fmt.Errorf("the file needs the arrays P and R, or Q and R, and holds %.200q: "+
			"name them, as in numpy.savez(file, P=P, R=R)", listed(archive.Names))
	}
	a := &arrays{stateFirst: len(q) > 0}
	var err error
	a.transitions, err = archive.Array(transitions[0], maxArrayNumbers)
	if err != nil {
		return nil, err
	}
	a.rewards, err = archive.Array(r[0], maxArrayNumbers)
	if err != nil {
		return nil, err
	}
	if err := a.measure(); err != nil {
		return nil, err
	}
	return a, a.checkRewardShape()
}

// namesLike returns the arrays that have one of some names, in any letter case.
func namesLike(archive *npz.Archive, wanted ...string) []string {
	return slices.DeleteFunc(slices.Clone(archive.Names), func(name string) bool { return !slices.Contains(wanted, strings.ToLower(name)) })
}

// measure takes the numbers of states and actions from the transitions' shape.
func (a *arrays) measure() error {
	name, shape := a.transitions.Name, a.transitions.Shape
	fitsP := len(shape) == 3 && shape[1] == shape[2]
	fitsQ := len(shape) == 3 && shape[0] == shape[2]
	switch {
	case a.stateFirst && fitsQ:
		a.states, a.actions = shape[0], shape[1]
	case !a.stateFirst && fitsP:
		a.states, a.actions = shape[1], shape[0]
	case fitsQ:
		return fmt.Errorf("array %s has the shape %s, which is S×A×S, and P must be A×S×S: name it Q, or save P.transpose(1, 0, 2)",
			name, shape)
	case fitsP:
		return fmt.Errorf("array %s has the shape %s, which is A×S×S, and Q must be S×A×S: name it P, or save Q.transpose(1, 0, 2)",
			name, shape)
	default:
		return fmt.Errorf("array %s has the shape %s, which fits no convention: P is A×S×S, and Q is S×A×S", name, shape)
	}
	return nil
}

func (a *arrays) checkRewardShape() error {
	shape := a.rewards.Shape
	byState, byPair, byOutcome := npz.Shape{a.states}, npz.Shape{a.states, a.actions}, npz.Shape{a.actions, a.states, a.states}
	fits := slices.Equal(shape, byPair)
	wanted := fmt.Sprintf("S×A = %s", byPair)
	if !a.stateFirst {
		fits = fits || slices.Equal(shape, byState) || slices.Equal(shape, byOutcome)
		wanted = fmt.Sprintf("S = %s, %s or A×S×S = %s", byState, wanted, byOutcome)
	}
	if fits {
		return nil
	}
	if slices.Equal(shape, npz.Shape{a.actions, a.states}) {
		wanted += "; save its transpose, R.T"
	}
	return fmt.Errorf("array %s has the shape %s, and beside %s of shape %s it must be %s",
		a.rewards.Name, shape, a.transitions.Name, a.transitions.Shape, wanted)
}

// transitionIndex returns where the probability of an outcome is.
func (a *arrays) transitionIndex(state, action, next int) [3]int {
	if a.stateFirst {
		return [3]int{state, action, next}
	}
	return [3]int{action, state, next}
}

func (a *arrays) probability(state, action, next int) float64 {
	index := a.transitionIndex(state, action, next)
	return a.transitions.At(index[:]...)
}

// rewardIndex returns where the reward of an outcome is.
func (a *arrays) rewardIndex(state, action, next int) []int {
	switch len(a.rewards.Shape) {
	case 1:
		return []int{state}
	case 2:
		return []int{state, action}
	}
	return []int{action, state, next}
}
