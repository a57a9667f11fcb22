// Package blame names the rows and policy entries of a scenario that carry the probability behind a false claim.
//
// The claim gives an offending event: c where P(c) is too high, not c where it is too low, and for E(x), that x
// lies on the wrong side of the bound. The simulated state is conditioned on the event, and then on its opposite.
// In each of the two, the joint distribution of one step's registers gives the chance that the step takes each row.
// Summed over the steps, that is the mean number of times that a trajectory takes the row. No trajectory
// is listed or sampled, so the figures are exact at any horizon that an engine can hold.
//
// A row's excess is its mean in the offending trajectories less its mean in the others, and ranks it. Multiplied by
// P(1 − P), it is the rate at which the event's probability P grows with the logarithm of the row's weight.
// Steps after the last register that the event reads are not counted, since they follow from it and cannot cause it.
// A policy entry, which is a state and an action, is counted in the same way.
package blame

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// ErrHolds says that the claim is true, so that nothing is to blame.
var ErrHolds = errors.New("the claim holds here")

// Result is what carries the probability behind a false claim.
type Result struct {
	// Event picks the offending trajectories, in the language of :given.
	Event       string  `json:"event"`
	Probability float64 `json:"probability"`
	// HasOthers is false where every trajectory offends. Every Uses.Others is then 0.
	HasOthers bool `json:"has_others"`
	// Steps is how many steps were counted, from the first. The last may count only for its action.
	Steps int `json:"steps"`
	// Amplified says that Q has turned the state, so that the trajectories no longer have the MDP's probabilities.
	Amplified bool `json:"amplified"`
	// Rows and Policy list all that an offending trajectory can take, the greatest excess first.
	Rows   []Row   `json:"rows"`
	Policy []Entry `json:"policy"`
}

// Uses is the mean number of times that a trajectory takes a row or an entry.
type Uses struct {
	Offending float64 `json:"offending_uses"`
	Others    float64 `json:"other_uses"`
	// Excess is Offending less Others.
	Excess float64 `json:"excess"`
}

// Entry is an action that the policy takes in a state.
type Entry struct {
	scenarios.Origin
	State string `json:"state"`
	// Cell is nil unless the scenario is a grid.
	Cell   *Cell  `json:"cell,omitempty"`
	Action string `json:"action"`
	// P is the probability that the scenario gives it.
	P float64 `json:"p"`
	Uses
}

// Row is an outcome of an action in a state. Its Origin, P and Uses are the outcome's own.
type Row struct {
	Entry
	Next     string  `json:"next"`
	NextCell *Cell   `json:"next_cell,omitempty"`
	Reward   float64 `json:"reward"`
}

// Cell is a place on a grid's map, counted from 1 at the top left.
type Cell struct {
	Row    int `json:"row"`
	Column int `json:"column"`
}

// Find ranks a scenario's rows and policy entries for a claim that is false where the session stands, and
// returns [ErrHolds] for one that is true. It reads the whole state, as an assertion does, and changes nothing.
func Find(ctx context.Context, d *document.Document, session *debug.Session, claim string) (*Result, error) {
	if d.Scenario == nil {
		return nil, errors.New("only a scenario has rows and policy entries")
	}
	offence, err := session.Offence(ctx, claim)
	if err != nil {
		return nil, err
	}
	if offence == nil {
		return nil, ErrHolds
	}
	played, err := playedAt(ctx, session.Circuit(), session.Position())
	if err != nil {
		return nil, err
	}
	steps, err := played.leadingTo(offence.Qubits)
	if err != nil {
		return nil, err
	}

	result := &Result{Event: offence.Event, Steps: len(steps), Amplified: played.amplified}
	var offending, others tally
	err = offence.Suppose(ctx, true, func(state sim.State, p float64) (err error) {
		result.Probability = p
		offending, err = count(ctx, d.Program.MDP(), state, steps)
		return err
	})
	if err != nil {
		return nil, d.Explain(err)
	}
	if result.Probability == 0 {
		return nil, fmt.Errorf("no trajectory has %s, so it is the claim's bound that cannot be met", offence.Event)
	}
	err = offence.Suppose(ctx, false, func(state sim.State, _ float64) (err error) {
		result.HasOthers = true
		others, err = count(ctx, d.Program.MDP(), state, steps)
		return err
	})
	if err != nil {
		return nil, d.Explain(err)
	}
	result.Rows = ranked(offending.rows, others.rows, namer{d.Scenario}.row)
	result.Policy = ranked(offending.entries, others.entries, namer{d.Scenario}.entry)
	return result, nil
}

// resolution is the share of a mean below which a difference is only rounding.
const resolution = 1e-11

// ranked describes what the offending trajectories take, the greatest excess first. Ties keep the table's order.
func ranked[Described Row | Entry](offending, others map[key]float64, describe func(key, Uses) Described) []Described {
	uses := map[key]Uses{}
	for k, mean := range offending {
		u := Uses{Offending: mean, Others: others[k]}
		if excess := mean - others[k]; math.Abs(excess) > resolution*mean {
			u.Excess = excess
		}
		uses[k] = u
	}
	level := func(k key) float64 { return math.Round(uses[k].Excess / resolution) }
	keys := slices.SortedFunc(maps.Keys(uses), func(a, b key) int {
		return cmp.Or(cmp.Compare(level(b), level(a)), a.state-b.state, a.choice-b.choice, a.outcome-b.outcome)
	})
	described := make([]Described, len(keys))
	for i, k := range keys {
		described[i] = describe(k, uses[k])
	}
	return described
}

// namer puts keys into a scenario's own words.
type namer struct{ *scenarios.Scenario }

func (n namer) entry(k key, uses Uses) Entry {
	world := n.Problem.MDP
	return Entry{
		Origin: n.PolicyOrigin(k.state), State: world.States[k.state], Cell: cellOf(world.Grid, k.state),
		Action: world.Actions[world.Choices[k.state][k.choice].Action], P: n.Problem.Policy[k.state][k.choice], Uses: uses,
	}
}

func (n namer) row(k key, uses Uses) Row {
	world := n.Problem.MDP
	choice := world.Choices[k.state][k.choice]
	outcome := choice.Outcomes[k.outcome]
	row := Row{Entry: n.entry(k, uses), Next: world.States[outcome.Next], NextCell: cellOf(world.Grid, outcome.Next), Reward: outcome.Reward}
	row.Origin, row.P = n.RowOrigin(k.state, choice.Action, k.outcome), outcome.P
	return row
}

func cellOf(grid *mdp.Grid, state int) *Cell {
	if grid == nil {
		return nil
	}
	return &Cell{Row: state/grid.Width + 1, Column: state%grid.Width + 1}
}
