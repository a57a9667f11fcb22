package document

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
)

const (
	// mostAveraged bounds the policies times the table's size times the horizon
	// that a check may cost, since it runs between a key and its frame.
	mostAveraged = 1 << 24
	// widestChecked bounds a register whose distribution is listed in full.
	widestChecked = 20
)

// exact gives the classical distributions that a circuit's registers must have
// at the end of each S, G, Φ and QPE.
type exact struct {
	*Document
	circuit *circuits.Circuit
	// program is the one that built the circuit.
	program  *qmdp.Program
	policies mdp.PolicySet
	// known holds the answers so far, by operator.
	known map[circuits.Info]map[string][]float64
}

func newExact(d *Document, circuit *circuits.Circuit) *exact {
	p := d.Scenario.Problem
	e := &exact{
		Document: d, circuit: circuit, program: d.Program,
		policies: p.MDP.ListedPolicies(p.Policy), known: map[circuits.Info]map[string][]float64{},
	}
	if _, searches := circuit.Register("policy"); searches {
		e.program, e.policies = d.searchProgram(), p.Policies
	}
	return e
}

// after answers only outside Q, where the operators start from all zeros. A
// circuit over a set of policies is held to their average.
func (e *exact) after(path []circuits.Frame) map[string][]float64 {
	info, world := path[len(path)-1].Info(), e.Program.MDP()
	inQ := slices.ContainsFunc(path, func(f circuits.Frame) bool { return f.Amplification() != nil })
	work := float64(world.Size() * world.Horizon)
	if info.Kind == circuits.EvaluationBlock {
		work += math.Ldexp(1, e.program.PhaseQubits)
	}
	checked := []circuits.BlockKind{circuits.StepBlock, circuits.ReturnBlock, circuits.PhiBlock, circuits.EvaluationBlock}
	if inQ || !slices.Contains(checked, info.Kind) || (e.policies.Size()-1)*work > mostAveraged {
		return nil
	}
	if _, ok := e.known[info]; !ok {
		tables := map[string][]float64{}
		for index := range e.policies.Len() {
			e.add(tables, info, e.policies.Policy(nil, index))
		}
		e.known[info] = tables
	}
	return e.known[info]
}

// add adds one policy's share to the tables of an operator.
func (e *exact) add(tables map[string][]float64, operator circuits.Info, policy mdp.Policy) {
	world := e.Program.MDP()
	// put gives probability to the register's value that valueOf picks.
	put := func(name string, p float64, valueOf func(circuits.Register) int) {
		if register, _ := e.circuit.Register(name); register.Size > 0 && register.Size <= widestChecked {
			if tables[name] == nil {
				tables[name] = make([]float64, 1<<register.Size)
			}
			tables[name][valueOf(register)] += p / e.policies.Size()
		}
	}
	putAll := func(name string, chances []float64) {
		for value, p := range chances {
			put(name, p, func(circuits.Register) int { return value })
		}
	}
	switch operator.Kind {
	case circuits.ReturnBlock:
		returns, err := world.Returns(policy, e.Program.Encoded)
		if err != nil {
			return // too many to list, and so no check
		}
		for _, r := range returns {
			put("G", r.P, func(g circuits.Register) int {
				return min(int(math.Round((r.Value-g.Number(0))/(g.Number(1)-g.Number(0)))), 1<<g.Size-1)
			})
		}
	case circuits.PhiBlock:
		scaled := e.Program.Scale(world.Expected(policy, e.Program.Encoded))
		putAll("anc", []float64{1 - scaled, scaled})
	case circuits.EvaluationBlock:
		formula, err := algo.Evaluate(context.Background(), e.program, policy, algo.Options{Method: algo.ClosedForm})
		for _, register := range e.circuit.Registers {
			if err == nil && register.Role == circuits.PhaseRole {
				putAll(register.Name, formula.Probabilities)
			}
		}
	case circuits.StepBlock:
		number := operator.Step
		step, rewards := mdp.Step{States: world.Start}, world.Rewards()
		for range number {
			step = world.Advance(policy, step.States)
		}
		putAll("a"+strconv.Itoa(number-1), step.Actions)
		putAll("s"+strconv.Itoa(number), step.States)
		for reward, p := range step.Rewards {
			index, _ := slices.BinarySearch(rewards, reward)
			put("r"+strconv.Itoa(number), p, func(circuits.Register) int { return index })
		}
	}
}
