package algo

import (
	"context"
	"slices"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
)

// policyValue is a value twice over: exactly, and with returns rounded as the circuit rounds them.
type policyValue struct{ exact, encoded float64 }

// policyValues returns the value of each policy of a set. Policies that differ
// only in states that they never reach share one dynamic program.
func policyValues(ctx context.Context, program *qmdp.Program, set mdp.PolicySet, workers int, progress *stage) ([]policyValue, error) {
	table := newPayoffTable(program)
	values := make([]policyValue, set.Len())
	representatives := make([]int32, set.Len())
	progress.expect(set.Len())
	err := inParallel(ctx, workers, set.Len(), func(from, to int) error {
		chain := &policyChain{payoffTable: table, places: make([]int32, len(table.world.States))}
		for policy := from; policy < to && ctx.Err() == nil; policy++ {
			chain.explore(set, policy)
			representative := set.Representative(policy, chain.states)
			if representative == policy {
				values[policy] = chain.value()
			}
			representatives[policy] = int32(representative)
		}
		progress.advance(to - from)
		return nil
	})
	for policy, representative := range representatives {
		values[policy] = values[representative]
	}
	return values, err
}

// transition is an outcome, with its reward given as an index into the MDP's rewards.
type transition struct {
	next, reward int32
	p            float64
}

// payoffTable is what the dynamic programs of all policies share.
type payoffTable struct {
	world  *mdp.MDP
	starts []int
	// transitions is indexed by state and choice, and payoffs by step and reward.
	transitions [][][]transition
	payoffs     [][]policyValue
}

func newPayoffTable(program *qmdp.Program) *payoffTable {
	world := program.MDP()
	rewards, discounted := world.Rewards(), world.Discounted()
	t := &payoffTable{world: world, payoffs: make([][]policyValue, world.Horizon+1)}
	for step := 1; step <= world.Horizon; step++ {
		t.payoffs[step] = make([]policyValue, len(rewards))
		for i, reward := range rewards {
			t.payoffs[step][i] = policyValue{discounted(step, reward), program.Encoded(step, reward)}
		}
	}
	for state, choices := range world.Choices {
		if world.Start[state] > 0 {
			t.starts = append(t.starts, state)
		}
		byChoice := make([][]transition, len(choices))
		for i, choice := range choices {
			for _, outcome := range choice.Outcomes {
				reward, _ := slices.BinarySearch(rewards, outcome.Reward)
				byChoice[i] = append(byChoice[i], transition{int32(outcome.Next), int32(reward), outcome.P})
			}
		}
		t.transitions = append(t.transitions, byChoice)
	}
	return t
}

// policyChain is the Markov chain that one policy makes of the states it reaches.
// It keeps its memory from one policy to the next.
type policyChain struct {
	*payoffTable
	// states is in the order of first arrival, and the first within[d] take at most d steps.
	states []int
	within []int
	// places holds, for each state of the MDP, 1 plus its index in states, or 0.
	places []int32
	// edges lead to indexes of states. Those of states[i] end at ends[i].
	edges []transition
	ends  []int

	row        []float64
	now, later []policyValue
}

// explore finds the chain of a policy, breadth first and as far as the horizon.
func (c *policyChain) explore(set mdp.PolicySet, policy int) {
	for _, state := range c.states {
		c.places[state] = 0
	}
	c.states, c.within, c.edges, c.ends = c.states[:0], c.within[:0], c.edges[:0], c.ends[:0]
	for _, state := range c.starts {
		c.arrive(state)
	}
	for len(c.within) < c.world.Horizon && len(c.ends) < len(c.states) {
		c.within = append(c.within, len(c.states))
		for _, state := range c.states[len(c.ends):] {
			c.row = set.Row(c.row, policy, state)
			c.addEdges(state)
		}
	}
}

func (c *policyChain) addEdges(state int) {
	for choice, chance := range c.row {
		if chance == 0 {
			continue
		}
		for _, t := range c.transitions[state][choice] {
			c.edges = append(c.edges, transition{c.arrive(int(t.next)), t.reward, chance * t.p})
		}
	}
	c.ends = append(c.ends, len(c.edges))
}

// arrive returns a state's index in the chain, and adds it if it is new.
func (c *policyChain) arrive(state int) int32 {
	if c.places[state] == 0 {
		c.states = append(c.states, state)
		c.places[state] = int32(len(c.states))
	}
	return c.places[state] - 1
}

// value is [mdp.MDP.Expected] on the chain. It adds in the same order, so the two agree to the last bit.
func (c *policyChain) value() (total policyValue) {
	c.now = append(c.now[:0], make([]policyValue, len(c.states))...)
	c.later = append(c.later[:0], make([]policyValue, len(c.states))...)
	now, later := c.now, c.later
	for step := c.world.Horizon; step >= 1; step-- {
		payoffs, first := c.payoffs[step], 0
		reachable := c.within[min(step, len(c.within))-1]
		for i, end := range c.ends[:reachable] {
			var sum policyValue
			for _, edge := range c.edges[first:end] {
				payoff, future := payoffs[edge.reward], later[edge.next]
				sum.exact += edge.p * (payoff.exact + future.exact)
				sum.encoded += edge.p * (payoff.encoded + future.encoded)
			}
			now[i], first = sum, end
		}
		now, later = later, now
	}
	for i, state := range c.starts {
		total.exact += c.world.Start[state] * later[i].exact
		total.encoded += c.world.Start[state] * later[i].encoded
	}
	return total
}
