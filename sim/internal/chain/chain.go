// Package chain stores a state as a matrix-product state, which is small wherever little entanglement crosses any cut.
//
// The qubits of an MDP's trajectories form the head: a sparse [trellis.Trellis] with one site for each step, whose
// bonds hold little more than the MDP's state and the return so far. All other qubits form the tail, a dense
// [mps.State]. The phase register is there, and so is the whole of a circuit that comes from no MDP. Between
// two turns of Q the head has two ends, for the two sides of Q's plane, however many phase qubits there are.
//
// A gate on the head under a control in the tail splits the state into two branches, one for each value of
// the control. Each then has a head of its own, until they are folded back into one at the end of the turn.
package chain

import (
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/chain/mps"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Kind returns the chain engine.
func Kind() engine.Kind { return engine.Kind{Quote: quote, New: newState} }

const (
	// workCost is how many dense amplitudes take as long as a unit of a meter's work.
	workCost = 4
	// scenarioCost stands for the cost of a circuit that has a head, which is that of its sweeps and not of its gates.
	scenarioCost = 1 << 23
)

// branch is the sum, over the head's ends, of the head to each end times the tail from it. It is never changed.
type branch struct {
	head trellis.Trellis
	tail mps.State
	// known has the tail's qubits that are known to hold one value. Any two branches differ in one of these.
	known []circuits.Control
}

func (b branch) bytes() int64 { return b.head.Bytes() + b.tail.Bytes() }

type state struct {
	*layout
	branches []branch
	// branchBytes is their size.
	branchBytes int64
	discarded   float64
	// recentWork is the mean work of the gates that were last applied together.
	recentWork float64

	// viewed is nil from a change of the state until the next question.
	viewed *viewed
	// tailTables holds the distributions of spans of the tail, which no gate on the head changes.
	tailTables map[circuits.Span][]float64
}

func quote(c *circuits.Circuit, _ int64) (engine.Quote, error) {
	l := newLayout(c)
	if !l.hasHead() {
		return engine.Quote{Bytes: math.Inf(1), Cost: math.Inf(1)}, nil
	}
	// Each policy has a branch, and each gate of Π looks at them all.
	return engine.Quote{Bytes: math.Inf(1), Cost: math.Ldexp(scenarioCost, 2*l.policies.Size)}, nil
}

func newState(c *circuits.Circuit) engine.Engine {
	s := &state{layout: newLayout(c)}
	s.Reset()
	return s
}

func (s *state) Qubits() int        { return s.tail.End() }
func (s *state) Cost() float64      { return workCost * s.recentWork }
func (s *state) Batch() int         { return engine.MostBatched }
func (s *state) Discarded() float64 { return s.discarded }

// Bytes leaves out what is kept for questions, which is let go before any change.
func (s *state) Bytes() int64 { return s.branchBytes }

func (s *state) Clone(engine.Engine) engine.Engine {
	return &state{layout: s.layout, branches: s.branches, branchBytes: s.branchBytes, discarded: s.discarded}
}

func (s *state) Reset() {
	start := branch{head: trellis.New(s.sites), tail: mps.New(s.tail)}
	*s = state{layout: s.layout, branches: []branch{start}, branchBytes: start.bytes()}
}

// change is one change of the state under way. It builds new branches, so that the old ones stand if it fails.
type change struct {
	*layout
	*meter.Meter
}

func (s *state) begin(allowed engine.Allowance) change {
	s.viewed = nil
	return change{s.layout, &meter.Meter{Allowed: allowed, Held: s.branchBytes}}
}

// commit puts the new branches in place, unless the change was cancelled and so may have been cut short.
func (s *state) commit(c change, branches []branch) error {
	if err := c.Allowed.Err(); err != nil {
		return err
	}
	s.branches, s.branchBytes = branches, 0
	for _, b := range branches {
		s.branchBytes += b.bytes()
	}
	s.discarded += c.Discarded
	return nil
}
