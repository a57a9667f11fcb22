package blame

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/Qtui/qtui/circuits"
)

// step is the registers of one step of a trajectory. They are adjacent, and in this order.
type step struct {
	state, action, reward, next circuits.Register
	// onlyActs says that the step counts for its action, and not for its outcome.
	onlyActs bool
}

// played is the part of the trajectories that the registers hold at a position.
type played struct {
	circuit *circuits.Circuit
	steps   []step
	// unwritten is the first qubit that M has yet to finish, or the number of qubits once it has ended.
	unwritten int
	amplified bool
}

func isTurn(frame circuits.Frame) bool { return frame.Amplification() != nil }

// playedAt returns an error where the registers hold no trajectories of one policy.
func playedAt(ctx context.Context, c *circuits.Circuit, position int64) (played, error) {
	if slices.ContainsFunc(c.Registers, func(r circuits.Register) bool { return r.Role == circuits.PolicyRole }) {
		return played{}, errors.New("this circuit plays every policy of the search at once; ask in one that plays a single policy, such as qpe")
	}
	p := played{circuit: c, steps: stepsOf(c), unwritten: c.Qubits()}
	for _, frame := range c.Path(position) {
		switch info := frame.Info(); {
		case isTurn(frame) && frame.Start < position:
			return p, errors.New("inside Q the registers do not hold trajectories; ask where M, G or Φ first ends")
		case info.Kind == circuits.StartBlock:
			p.steps, p.unwritten = nil, 0
		case info.Kind == circuits.StepBlock:
			p.steps = p.steps[:info.Step]
		case info.Kind == circuits.PolicyBlock:
			last := len(p.steps) - 1
			p.steps, p.unwritten = p.steps[:last], p.steps[last].action.First
		case info.Kind == circuits.EnvironmentBlock:
			last := &p.steps[len(p.steps)-1]
			last.onlyActs, p.unwritten = true, last.reward.First
		}
	}
	search := circuits.Search{To: position, AtEnd: true, Match: func(path []circuits.Frame) bool { return isTurn(path[len(path)-1]) }}
	_, amplified, err := c.Find(ctx, search)
	p.amplified = amplified
	return p, err
}

// stepsOf reads the layout s0 a0 r1 s1 a1 r2 s2 ….
func stepsOf(c *circuits.Circuit) (steps []step) {
	for r := c.Registers; len(r) > 3 && r[3].Role == circuits.StateRole; r = r[3:] {
		steps = append(steps, step{state: r[0], action: r[1], reward: r[2], next: r[3]})
	}
	return steps
}

// leadingTo returns the steps that can have caused an event on some qubits.
func (p played) leadingTo(qubits []int) ([]step, error) {
	if len(qubits) == 0 {
		return p.steps, nil
	}
	last := slices.Max(qubits)
	if last >= p.unwritten {
		holder := slices.IndexFunc(p.circuit.Registers, func(r circuits.Register) bool { return r.Contains(last) })
		name := p.circuit.Registers[holder].Name
		return nil, fmt.Errorf("%s is not yet written here, so it holds no part of a trajectory; ask once it is", name)
	}
	var steps []step
	for _, s := range p.steps {
		if s.action.First <= last {
			s.onlyActs = s.onlyActs || s.reward.First > last
			steps = append(steps, s)
		}
	}
	return steps, nil
}
