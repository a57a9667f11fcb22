package why

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

const (
	// sameState is the least fidelity of two states that count as the same.
	sameState = 1 - 1e-9
	// mostCompared bounds the gates of a circuit, which are applied one by one.
	mostCompared = 1 << 24
)

// likeJudge holds a file's final state against that of another circuit.
type likeJudge struct {
	own, other *circuits.Circuit
	// states are a file's and the wanted one. A walk takes both back, and then isWanted is false until the second is made again.
	states   [2]*sim.Vector
	isWanted bool
	// isOwn says that the first is that of the file as it stands.
	isOwn  bool
	before outcome
	// room is the bytes that an edited file's state may take. Else one wrong gate in a loop could fill the budget, and take minutes.
	room int64
}

func newLikeJudge(ctx context.Context, q Question) (judge, *Answer, error) {
	other, err := q.Like.Circuit(document.Choice{})
	if err != nil {
		return nil, nil, err
	}
	j, answer := &likeJudge{own: q.Document.QASM.Circuit, other: other, room: math.MaxInt64}, &Answer{}
	wider := j.own
	if other.Qubits() > wider.Qubits() {
		wider = other
	}
	if other.Qubits() != j.own.Qubits() {
		const form = "the circuits have %d and %d qubits, so the narrower is taken to have the last ones too, at 0"
		answer.Warnings = append(answer.Warnings, fmt.Sprintf(form, j.own.Qubits(), other.Qubits()))
	}
	used := make([]bool, wider.Qubits())
	if err := markUsed(used, "it", j.own); err != nil {
		return nil, nil, err
	}
	if err := markUsed(used, q.Like.Source, other); err != nil {
		return nil, nil, err
	}
	likely, err := likelyEngine(ctx, j.own, len(marked(used)), q.Options)
	if err == nil {
		j.states, err = sim.NewVectors(wider, marked(used), likely, q.Options)
	}
	if err == nil {
		err = j.judgeOwn(ctx, q)
	}
	j.isOwn, answer.Holds, answer.Actual = true, j.before.holds, j.before.value
	return j, answer, err
}

// judgeOwn judges the file as it stands. Unless the trials were asked for, it finds the room that both circuits need, and allows some more.
func (j *likeJudge) judgeOwn(ctx context.Context, q Question) (err error) {
	const leastRoom, growth = 1 << 20, 8
	if q.Trials > 0 {
		j.before, err = j.judge(ctx, q.Document)
		return err
	}
	defer j.states[1].Limit(math.MaxInt64)
	for j.room = leastRoom; ; j.room *= growth {
		isLimited := j.states[1].Limit(j.room)
		j.before, err = j.judge(ctx, q.Document)
		if !isLimited || !errors.Is(err, sim.ErrMemory) {
			j.room *= growth
			return err
		}
	}
}

// markUsed marks the qubits of a circuit's gates, or all of a few, and refuses a circuit that has no one final state.
func markUsed(used []bool, name string, c *circuits.Circuit) error {
	const noOneState = "%s measures or resets before its end, so it has no one final state to compare; a claim is judged in every history"
	switch {
	case c.Unfinished():
		return fmt.Errorf(noOneState, name)
	case c.Gates() > mostCompared:
		return fmt.Errorf("%s has %d gates, and at most %d can be compared", name, c.Gates(), mostCompared)
	}
	sofar := touched{}
	for gate := range c.Root.All() {
		if !sofar.note(gate).Unitary() {
			return fmt.Errorf(noOneState, name)
		}
		for _, qubit := range gate.Qubits() {
			used[qubit] = true
		}
	}
	return nil
}

// touched has the qubits that a run's gates have used so far.
type touched map[int]bool

// note returns the next gate, or the identity for the reset of a qubit that is still at 0.
func (t touched) note(gate circuits.Gate) circuits.Gate {
	if gate.Kind == circuits.Reset && !t[gate.Target] {
		return circuits.Gate{Kind: circuits.I, Target: gate.Target}
	}
	for _, qubit := range gate.Qubits() {
		t[qubit] = true
	}
	return gate
}

// fewQubits is the width up to which idle qubits are held too, so that an edit may use them.
const fewQubits = 16

func marked(used []bool) (qubits []int) {
	for qubit, isUsed := range used {
		if isUsed || len(used) <= fewQubits {
			qubits = append(qubits, qubit)
		}
	}
	return qubits
}

// likelyEngine runs a wide circuit to see which engine suits it.
func likelyEngine(ctx context.Context, c *circuits.Circuit, used int, options sim.Options) (sim.Engine, error) {
	if used <= fewQubits || options.Engine != sim.Auto && options.Engine != "" {
		return sim.Sparse, nil // this is for a budget too small for dense states
	}
	options.Memory = max(options.Budget()/2, 1)
	trial, err := sim.New(c, options)
	if err != nil {
		return "", err
	}
	err = trial.Seek(ctx, c.Gates())
	return trial.State().Engine(), err
}

// run sets a state to that of a circuit at a position. With no measurement before it, a test of the bits sees only zeros.
func run(ctx context.Context, state *sim.Vector, c *circuits.Circuit, position int64) error {
	bits, sofar := make([]bool, c.Bits()), touched{}
	var visit func(n circuits.Frame, yield func(circuits.Gate) bool) bool
	visit = func(n circuits.Frame, yield func(circuits.Gate) bool) bool {
		if condition := n.Condition(); n.Gates() == 0 || condition != nil && !condition.Holds(bits) {
			return true
		}
		if n.Start >= position || n.IsGate() {
			return n.Start < position && yield(sofar.note(n.Gate()))
		}
		children := n.Children()
		for i := range children.Len() {
			if !visit(n.Child(children, i), yield) {
				return false
			}
		}
		return true
	}
	state.Reset()
	return state.Apply(ctx, func(yield func(circuits.Gate) bool) { visit(circuits.Frame{Node: c.Root}, yield) })
}

func (j *likeJudge) want(ctx context.Context) error {
	if j.isWanted {
		return nil
	}
	err := run(ctx, j.states[1], j.other, j.other.Gates())
	j.isWanted = err == nil
	return err
}

func (j *likeJudge) judge(ctx context.Context, d *document.Document) (outcome, error) {
	c := d.QASM.Circuit
	if c.Unfinished() || c.Gates() > mostCompared {
		return outcome{}, errors.New("the edit leaves no final state to compare")
	}
	j.isOwn = false
	err := j.want(ctx)
	if err == nil {
		j.states[0].Limit(j.room)
		err = run(ctx, j.states[0], c, c.Gates())
		j.states[0].Limit(math.MaxInt64)
	}
	found := outcome{work: float64(c.Gates()) * max(j.states[0].Cost(), leastGateWork(c))}
	if err != nil {
		return found, err
	}
	overlap, err := j.states[0].Reduce(ctx, j.states[1], nil)
	if err != nil {
		return found, err
	}
	found.value = min(squared(overlap[0]), 1)
	found.holds = found.value >= sameState
	if !found.holds {
		found.gap = 1 - found.value
	}
	return found, nil
}

func (j *likeJudge) gap() float64    { return j.before.gap }
func (j *likeJudge) position() int64 { return j.own.Gates() }

func (j *likeJudge) ends(ctx context.Context, p *program) (states [2]*sim.Vector, isExact bool, err error) {
	err = j.want(ctx)
	if err == nil && !j.isOwn {
		j.states[0].Reset()
		err = j.states[0].Apply(ctx, slices.Values(p.gates))
	}
	j.isOwn, j.isWanted = false, false
	return j.states, true, err
}
