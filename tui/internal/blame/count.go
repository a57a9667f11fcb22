package blame

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/sim"
)

// key is a row, by its indexes in the MDP's Choices. That of a policy entry has outcome 0.
type key struct{ state, choice, outcome int }

// tally has the mean number of times that a trajectory takes each row and each policy entry.
type tally struct{ rows, entries map[key]float64 }

// noise is the probability under which a step that the MDP does not have is put down to rounding.
const noise = 1e-9

// count adds up the joint distribution of each step's registers.
func count(ctx context.Context, world *mdp.MDP, state sim.State, steps []step) (tally, error) {
	t := tally{rows: map[key]float64{}, entries: map[key]float64{}}
	for _, s := range steps {
		span := circuits.Span{First: s.state.First, Size: s.next.End() - s.state.First}
		foreign := 0.0
		err := state.Joint(span.Qubits(), func(value uint64, p float64) {
			if !t.add(world, s, value, p) {
				foreign += p
			}
		})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return t, err
		}
		if foreign > noise {
			return t, errors.New("the registers do not hold trajectories here; ask where M, G or Φ first ends")
		}
	}
	return t, nil
}

// add counts one value of a step's registers, and reports whether the MDP has such a step.
// An episode that has ended takes no row.
func (t tally) add(world *mdp.MDP, s step, value uint64, p float64) bool {
	held := func(r circuits.Register) uint64 { return value >> (r.First - s.state.First) & (1<<r.Size - 1) }
	// A register with one possible value has no qubits, and only that value's label.
	index := func(r circuits.Register, names []string) int {
		if r.Size == 0 {
			return slices.Index(names, r.Labels[0])
		}
		return int(held(r))
	}
	state, action := index(s.state, world.States), index(s.action, world.Actions)
	if state >= len(world.States) {
		return false
	}
	if world.IsTerminal(state) {
		return true
	}
	choice := slices.IndexFunc(world.Choices[state], func(c mdp.Choice) bool { return c.Action == action })
	if choice < 0 {
		return false
	}
	t.entries[key{state: state, choice: choice}] += p
	if s.onlyActs {
		return true
	}
	next, reward := index(s.next, world.States), s.reward.Number(held(s.reward))
	outcomes := world.Choices[state][choice].Outcomes
	outcome := slices.IndexFunc(outcomes, func(o mdp.Outcome) bool { return o.Next == next && o.Reward == reward })
	if outcome >= 0 {
		t.rows[key{state, choice, outcome}] += p
	}
	return outcome >= 0
}
