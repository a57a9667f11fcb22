// Package qmdp compiles a Markov decision process into the circuits of
// "Quantum Policy Iteration via Amplitude Estimation and Grover Search" by
// Wiedemann, Hein, Udluft and Mendl. Equation numbers are the paper's.
//
// M prepares a superposition of all trajectories, G adds up each one's return,
// and Φ turns the return into the probability that an ancilla is 1. After
// A = Φ∘G∘M that probability is the policy's value, scaled to lie between 0 and
// 1, and phase estimation on Q_QPE reads it out.
//
// The registers are s0 a0 r1 s1 a1 r2 … G anc phase policy, in that order. A search for the
// median of k estimates has phase1 … phasek instead of phase, and its Q_QPI adds votes.
package qmdp

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sort"
	"strconv"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
)

// Program is an MDP laid out on registers, from which circuits are built.
type Program struct {
	Precision

	mdp     *mdp.MDP
	fourier bool
	rewards []float64 // a reward register holds an index into these
	stages  []stage
	units   units
	// leastTotal and greatestTotal bound the integer in G.
	leastTotal, greatestTotal uint64

	total, ancilla, phase circuits.Register
	// estimates is how many phase registers a search has, or 0 for one.
	estimates int
}

// stage is what can happen in one step under any policy, and where it is
// written. Stage 0 has only the start.
type stage struct {
	states  stateSet
	rewards []float64 // in increasing order

	action, reward, state circuits.Register
}

// stateSet has one bit for each state.
type stateSet []uint64

func (s stateSet) add(state int) { s[state/64] |= 1 << (state % 64) }

func (s stateSet) list() []int {
	var states []int
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			states = append(states, 64*i+bits.TrailingZeros64(word))
		}
	}
	return states
}

// Compile lays out m and settles the precision. It takes time proportional to
// the table's size times the horizon, and builds no gate.
func Compile(m *mdp.MDP, settings Settings) (*Program, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if !(settings.Epsilon >= 0 && settings.Delta >= 0 && settings.Delta < 1 && settings.PhaseQubits >= 0) {
		return nil, fmt.Errorf("%w: epsilon and the phase qubits must be above 0, and delta between 0 and 1", ErrPrecision)
	}
	p := &Program{mdp: m, fourier: settings.FourierAdder, rewards: m.Rewards()}
	if err := p.chooseBounds(settings.Bounds); err != nil {
		return nil, err
	}
	if settings.Delta == 0 {
		settings.Delta = DefaultDelta
	}
	if settings.PhaseQubits > 0 {
		settings.Epsilon = (p.High - p.Low) * relativeError(min(settings.PhaseQubits, MaxPhaseQubits))
	} else if settings.Epsilon == 0 {
		settings.Epsilon = (p.High - p.Low) * defaultShare
	}

	next := p.layOutSteps()
	// The ε that comes out may be half the one asked for, and rounding is held to that.
	low, high := p.Low, p.High
	for allowance := roundingShare * min(settings.Epsilon, high-low); ; allowance = p.Rounding / 2 {
		p.Low, p.High = low, high
		if err := p.encodeReturns(allowance); err != nil {
			return nil, err
		}
		if err := p.choosePhaseQubits(settings); err != nil {
			return nil, err
		}
		if p.Rounding < roundingShare*p.Epsilon {
			break
		}
	}
	p.total = circuits.Register{Name: "G", Span: circuits.Span{First: next, Size: bits.Len64(p.greatestTotal)}, Meaning: p.units.value}
	p.ancilla = circuits.Register{Name: "anc", Span: circuits.Span{First: p.total.End(), Size: 1}}
	p.phase = circuits.Register{Name: "phase", Span: circuits.Span{First: p.ancilla.End(), Size: p.PhaseQubits}, Role: circuits.PhaseRole}
	return p, nil
}

func (p *Program) chooseBounds(given *[2]float64) error {
	low, high := p.mdp.Range(p.mdp.Discounted())
	noise := p.noise(low, high)
	switch slack := noise + 1e-9*(high-low); {
	case given != nil && !(given[0] < given[1] && given[0] <= low+slack && given[1] >= high-slack):
		return fmt.Errorf("%w: they are [%g, %g], and returns run from %s to %s",
			ErrBounds, given[0], given[1], circuits.NumberLabel(low), circuits.NumberLabel(high))
	case given != nil:
		low, high = given[0], given[1]
	case high-low <= noise:
		high = low + 1
	}
	if width := high - low; !(width > 1e-200 && width < 1e200) || width < 1000*noise {
		return fmt.Errorf("%w: floating point cannot tell returns apart from %.17g to %.17g; shift or scale the rewards", ErrPrecision, low, high)
	}
	p.Low, p.High = low, high
	return nil
}

// noise bounds the floating-point error of a return that lies between low and high.
func (p *Program) noise(low, high float64) float64 {
	return float64(p.mdp.Horizon+1) * 0x1p-52 * max(math.Abs(low), math.Abs(high))
}

// encodeReturns chooses the unit of G, and widens the bounds to cover returns
// that were rounded past them.
func (p *Program) encodeReturns(allowance float64) (err error) {
	p.units, err = chooseUnits(p.mdp, p.stages, allowance)
	if err != nil {
		return err
	}
	least, greatest := p.mdp.Range(p.units.count)
	p.leastTotal, p.greatestTotal = uint64(least), uint64(greatest)
	p.Rounding = p.units.rounding
	if p.Rounding > 0 {
		p.Low = min(p.Low, p.units.value(p.leastTotal))
		p.High = max(p.High, p.units.value(p.greatestTotal))
	}
	return nil
}

// layOutSteps finds what each step can reach, and gives it registers. It
// returns the first free qubit.
func (p *Program) layOutSteps() (next int) {
	m := p.mdp
	rewardLabels := make([]string, len(p.rewards))
	for i, reward := range p.rewards {
		rewardLabels[i] = circuits.NumberLabel(reward)
	}
	// place makes a register for all the labels, unless just one is possible.
	place := func(prefix string, step int, labels []string, possible []int, meaning func(uint64) float64) circuits.Register {
		r := circuits.Register{Name: prefix + strconv.Itoa(step), Span: circuits.Span{First: next}, Labels: labels, Meaning: meaning}
		if len(possible) == 1 {
			only := r.Number(uint64(possible[0]))
			r.Labels, r.Meaning = labels[possible[0]:possible[0]+1], func(uint64) float64 { return only }
			return r
		}
		r.Size = bits.Len(uint(len(labels) - 1))
		next = r.End()
		return r
	}
	rewardOf, actionOf, stateOf := lookUp(p.rewards), numbered(m.Actions), numbered(m.States)

	p.stages = make([]stage, m.Horizon+1)
	var states []int
	for step := range p.stages {
		now := &p.stages[step]
		now.states = newSet(len(m.States))
		if step == 0 {
			for state, chance := range m.Start {
				if chance > 0 {
					now.states.add(state)
				}
			}
		} else {
			actions, rewards := p.reach(states, now.states)
			now.action = place("a", step-1, m.Actions, actions, actionOf)
			now.reward = place("r", step, rewardLabels, rewards, rewardOf)
			for _, index := range rewards {
				now.rewards = append(now.rewards, p.rewards[index])
			}
			if before := p.stages[step-1].rewards; slices.Equal(now.rewards, before) {
				now.rewards = before // a long horizon then stores them once
			}
		}
		states = now.states.list()
		now.state = place("s", step, m.States, states, stateOf)
		now.state.Role = circuits.StateRole
	}
	return next
}

// lookUp gives each integer its number in a list. One past the list, which a
// register holds only inside an inverse, stands for 0.
func lookUp(numbers []float64) func(uint64) float64 {
	return func(index uint64) float64 {
		if index >= uint64(len(numbers)) {
			return 0
		}
		return numbers[index]
	}
}

// numbered lets names that are all numbers stand for those numbers, so that
// "s1 == 10" means the state called 10. For other names it returns nil.
func numbered(names []string) func(uint64) float64 {
	numbers := make([]float64, len(names))
	for i, name := range names {
		number, err := strconv.ParseFloat(name, 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			return nil
		}
		numbers[i] = number
	}
	return lookUp(numbers)
}

func newSet(size int) stateSet { return make(stateSet, (size+63)/64) }

// reach adds to next the states that can follow from, and returns the actions
// and the indexes of the rewards on the way.
func (p *Program) reach(from []int, next stateSet) (actions, rewards []int) {
	actionSet, rewardSet := newSet(len(p.mdp.Actions)), newSet(len(p.rewards))
	for _, state := range from {
		for _, choice := range p.mdp.Choices[state] {
			actionSet.add(choice.Action)
			for _, outcome := range choice.Outcomes {
				next.add(outcome.Next)
				rewardSet.add(p.rewardIndex(outcome.Reward))
			}
		}
	}
	return actionSet.list(), rewardSet.list()
}

func (p *Program) rewardIndex(reward float64) int { return sort.SearchFloat64s(p.rewards, reward) }

// MDP returns the MDP that was compiled.
func (p *Program) MDP() *mdp.MDP { return p.mdp }

// WithPhaseQubits returns the program with another t, from 1 to [MaxPhaseQubits].
// It keeps the bounds, the rounding and, as far as it can, t − n.
func (p *Program) WithPhaseQubits(t int) *Program {
	other := *p
	other.PhaseQubits = min(max(t, 1), MaxPhaseQubits)
	other.Bits = max(other.PhaseQubits-(p.PhaseQubits-p.Bits), 1)
	other.Epsilon = other.guarantee(other.Bits)
	other.phase.Size = other.PhaseQubits
	return &other
}

// Encoded is the payoff that G adds: the discounted reward after rounding.
// The value that QPE estimates is the MDP's expectation of it.
func (p *Program) Encoded(step int, reward float64) float64 {
	if p.Rounding == 0 {
		return p.units.discounted(step, reward)
	}
	return p.units.least[step] + p.units.count(step, reward)*p.units.size
}

// registers returns the registers of the first steps.
func (p *Program) registers(steps int) []circuits.Register {
	registers := []circuits.Register{p.stages[0].state}
	for _, stage := range p.stages[1 : steps+1] {
		registers = append(registers, stage.action, stage.reward, stage.state)
	}
	return registers
}
