// Package algo runs the paper's algorithms on a [Problem]: quantum policy
// evaluation (QPE), quantum policy improvement (QPI), policy iteration, and the
// experiments that compare them with their classical counterparts.
//
// QPE leaves a distribution over the phase register, from which one measurement
// is an estimate of the value: see [Evaluate]. QPI does that for all policies of
// a set at once, and amplifies those whose estimate beats the best so far: see
// [NewSearch]. Each works on a simulated state or in closed form, and its result
// says which [Method] was used. All randomness comes from a seed, and a result
// does not depend on the number of processors. Work that cannot fit the memory budget
// is refused with an error that wraps sim.ErrMemory.
package algo

import (
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
)

// Problem is an MDP with the settings for evaluating and improving policies on it.
type Problem struct {
	MDP *mdp.MDP
	// Policy is the policy that QPE evaluates.
	Policy mdp.Policy
	// Settings say how precise QPE is.
	Settings Settings

	// Policies is the set that policy iteration searches, beginning at Initial.
	Policies mdp.PolicySet
	Initial  int
	// Patience is C: policy iteration stops after this many failures in a row.
	Patience int
	// Growth is λ, the factor by which the search widens after a failure.
	Growth float64

	// Strategy is how the set is searched, and Estimates is k, which is odd. A k
	// of 0 is chosen by the reliable search, and is 1 in the paper's.
	Strategy  Strategy
	Estimates int
	// AutoPatience lets the reliable search choose C, as a Patience of 0 does.
	AutoPatience bool
}

// Settings say how precise QPE is, and how its circuit is built.
type Settings = qmdp.Settings

// Program is a compiled problem.
type Program = qmdp.Program

// The paper's values for [Problem.Patience] and [Problem.Growth].
const (
	DefaultPatience = 30
	DefaultGrowth   = 8.0 / 7
)

// MaxPhaseQubits is the greatest t.
const MaxPhaseQubits = qmdp.MaxPhaseQubits

// Errors that [Problem.Compile] wraps, to say which setting is at fault.
var (
	ErrBounds    = qmdp.ErrBounds
	ErrPrecision = qmdp.ErrPrecision
)

// Compile checks the MDP and the settings, and lays out the circuits. It takes
// time proportional to the table's size times the horizon, and builds no gate.
func (p Problem) Compile() (*qmdp.Program, error) { return qmdp.Compile(p.MDP, p.Settings) }
