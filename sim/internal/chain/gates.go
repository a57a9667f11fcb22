package chain

import (
	"errors"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/trellis"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// A stretch of gates on the tail is applied whole or not at all. It has about stretchWork, about a second.
	stretchWork = 2e9
	// fewGates is the shortest such stretch, and the fewest gates that a limit on their cost is spread over.
	fewGates = 64
)

func (s *state) Apply(allowed engine.Allowance, gates []circuits.Gate) (applied int, err error) {
	longest := s.longestStretch()
	for applied < len(gates) && allowed.Err() == nil {
		c := s.begin(allowed)
		branches, count, err := s.applySome(c, gates[applied:], longest)
		if errors.Is(err, engine.ErrMemory) && count > 1 && longest > 1 { // find the last gate that fits
			longest = min(count, longest) / 2
			gates = gates[:applied+longest]
			continue
		}
		if err == nil {
			err = s.commit(c, branches)
		}
		if err != nil {
			return applied, err
		}
		s.recentWork = c.Work / float64(count)
		applied += count
		longest = min(longest, s.longestStretch())
	}
	return applied, nil
}

func (s *state) longestStretch() int { return max(int(stretchWork/max(s.recentWork, 1)), fewGates) }

// applySome applies the first gates: a run on the head, a stretch on the tail, or else just one.
func (s *state) applySome(c change, gates []circuits.Gate, longest int) (branches []branch, count int, err error) {
	if run, controls := s.nextRun(gates); len(run.Ops) > 0 {
		branches, err = c.run(s.branches, run, controls)
		return branches, len(run.Ops), err
	}
	s.tailTables = nil
	if b := s.branches[0]; len(s.branches) == 1 && len(b.known) == 0 {
		for count < min(len(gates), longest) && s.isPlain(gates[count]) {
			count++
		}
		if count > 0 {
			c.MostWork = c.Allowed.Cost / workCost * float64(max(count, fewGates))
			b.tail, err = b.tail.Applied(c.Meter, gates[:count]...)
			return []branch{b}, count, err
		}
	}
	branches, err = c.gate(s.branches, gates[0])
	return branches, 1, err
}

// isPlain reports whether a gate concerns the tail alone.
func (l *layout) isPlain(gate circuits.Gate) bool {
	return !l.hasHead() || gate.Kind != circuits.Sign && !slices.ContainsFunc(gate.Qubits(), l.inHead)
}

func (c change) run(branches []branch, run trellis.Run, controls []circuits.Control) ([]branch, error) {
	return c.onHeads(branches, controls, func(head trellis.Trellis) (trellis.Trellis, error) { return head.Applied(c.Meter, run) })
}

// nextRun returns as many of the first gates as one run takes, and their controls on the tail, which are the same for all.
func (l *layout) nextRun(gates []circuits.Gate) (run trellis.Run, shared []circuits.Control) {
	var controls []circuits.Control
	for i := range gates {
		var p placed
		var ok bool
		p, controls, ok = l.place(controls[:0], &gates[i])
		if !ok {
			break
		}
		if i == 0 {
			run.Control, run.Target, shared = p.control, p.target, slices.Clone(controls)
		}
		if p.target != run.Target || p.control != run.Control && p.control != p.target || !slices.Equal(controls, shared) {
			break
		}
		run.Ops = append(run.Ops, p.Op)
	}
	return run, shared
}

// onHeads changes the head wherever some controls on the tail are met.
func (c change) onHeads(
	branches []branch, controls []circuits.Control, do func(trellis.Trellis) (trellis.Trellis, error),
) ([]branch, error) {
	others, met := c.split(branches, controls)
	for i := range met {
		var err error
		met[i].head, err = do(met[i].head)
		if err != nil {
			return nil, err
		}
	}
	return append(others, met...), nil
}

// split divides branches until each is known to meet all of some controls on the tail, or to fail one.
func (c change) split(branches []branch, controls []circuits.Control) (others, met []branch) {
	met = slices.Clone(branches)
	for _, control := range controls {
		undecided := met
		met = nil
		for _, b := range undecided {
			met = c.appendPart(met, b, control)
			others = c.appendPart(others, b, opposite(control))
		}
	}
	return others, met
}

func opposite(control circuits.Control) circuits.Control {
	control.OnZero = !control.OnZero
	return control
}

// appendPart appends the part of a branch that meets a control on the tail, if it has any.
func (c change) appendPart(dst []branch, b branch, control circuits.Control) []branch {
	switch {
	case slices.Contains(b.known, control):
		return append(dst, b)
	case slices.Contains(b.known, opposite(control)):
		return dst
	}
	tail, share := b.tail.Projected(c.Meter, control)
	if share <= engine.Negligible {
		c.Discarded += share
		return dst
	}
	return append(dst, branch{b.head, tail, append(slices.Clip(b.known), control)})
}

// gate applies a gate that no run takes.
func (c change) gate(branches []branch, gate circuits.Gate) ([]branch, error) {
	onHead := slices.ContainsFunc(gate.Qubits(), c.inHead)
	if gate.Kind == circuits.Swap && onHead {
		return c.swapByFlips(branches, gate)
	}
	branches, err := c.unknowing(branches, gate)
	if err != nil {
		return nil, err
	}
	changed := make([]branch, len(branches))
	for i, b := range branches {
		inside, acts := b.resolve(gate)
		switch {
		case !acts:
		case onHead:
			b, err = c.plusDifference(b, inside)
		default:
			b.tail, err = b.tail.Applied(c.Meter, inside)
		}
		if err != nil {
			return nil, err
		}
		changed[i] = b
	}
	if gate.Kind == circuits.Sign && !onHead { // the minus sign of Q, which ends a turn
		return c.foldByPolicy(changed)
	}
	return changed, nil
}

// resolve returns a gate without the controls that the branch is known to meet, and whether it can act there at all.
func (b branch) resolve(gate circuits.Gate) (circuits.Gate, bool) {
	if len(b.known) == 0 {
		return gate, true
	}
	fails := slices.ContainsFunc(gate.Controls, func(c circuits.Control) bool { return slices.Contains(b.known, opposite(c)) })
	gate.Controls = slices.DeleteFunc(slices.Clone(gate.Controls), func(c circuits.Control) bool { return slices.Contains(b.known, c) })
	return gate, !fails
}

// unknowing folds the branches into one if a gate could change a qubit that tells them apart.
func (c change) unknowing(branches []branch, gate circuits.Gate) ([]branch, error) {
	isTarget := func(known circuits.Control) bool { return slices.Contains(gate.Targets(), known.Qubit) }
	knowsTarget := func(b branch) bool { return slices.ContainsFunc(b.known, isTarget) }
	if !slices.ContainsFunc(branches, knowsTarget) || gate.Diagonal() {
		return branches, nil
	}
	folded, err := c.fold(branches)
	folded.known = nil
	return []branch{folded}, err
}

// swapByFlips applies a swap as three controlled flips.
func (c change) swapByFlips(branches []branch, swap circuits.Gate) (_ []branch, err error) {
	for i := 0; i < 3 && err == nil; i++ {
		controls := append(slices.Clip(swap.Controls), circuits.Control{Qubit: swap.Partner})
		flip := circuits.Gate{Kind: circuits.X, Target: swap.Target, Controls: controls}
		if run, onTail := c.nextRun([]circuits.Gate{flip}); len(run.Ops) > 0 {
			branches, err = c.run(branches, run, onTail)
		} else {
			branches, err = c.gate(branches, flip)
		}
		swap.Target, swap.Partner = swap.Partner, swap.Target
	}
	return branches, err
}

// plusDifference applies any gate U under controls P as b + (U − 1)·P·b. For S₀, that adds a
// single path. Splitting the bonds by its hundreds of controls would make them explode.
func (c change) plusDifference(b branch, gate circuits.Gate) (branch, error) {
	onHead, onTail := c.divide(gate.Controls)
	head, err := c.meeting(b.head, onHead)
	if err != nil || head.IsZero() {
		return b, err
	}
	part, difference := branch{head: head, tail: b.tail, known: b.known}, gate.Matrix()
	difference[0][0]--
	difference[1][1]--
	for _, control := range onTail {
		part.tail, _ = part.tail.Projected(c.Meter, control)
	}

	factor, hasTarget := complex128(1), len(gate.Targets()) > 0
	switch {
	case !hasTarget:
		factor = difference[0][0]
	case c.inHead(gate.Target):
		site := c.siteOf[gate.Target]
		op := trellis.Op{Bit: 1 << (gate.Target - c.sites[site].First), Matrix: difference}
		part.head, err = head.Applied(c.Meter, trellis.Run{Control: site, Target: site, Ops: []trellis.Op{op}})
	default:
		part.tail = part.tail.After(gate.Target, difference)
	}
	if err != nil {
		return b, err
	}
	if !hasTarget && len(onTail) == 0 { // the tail is the same, so the ends can be too
		b.head, err = trellis.Sum(c.Meter, []trellis.Summand{{Trellis: b.head, Factor: 1}, {Trellis: part.head, Factor: factor}})
		if err == nil {
			b.head, err = b.head.Merged(c.Meter)
		}
		return b, err
	}
	part.tail = part.tail.Scaled(factor)
	return c.fold([]branch{b, part})
}

// meeting returns the part of a head that meets some controls.
func (c change) meeting(head trellis.Trellis, controls []circuits.Control) (trellis.Trellis, error) {
	tests := make([]trellis.Test, len(head))
	for _, control := range controls {
		site := c.siteOf[control.Qubit]
		tests[site] = tests[site].With(control, c.sites[site])
	}
	met, err := head.Swept(c.Meter, trellis.Sweep{
		Last:  c.lastSite(),
		Carry: func(site int, _, value uint64) (uint64, bool) { return 0, tests[site].Meets(value) },
		Rewrite: func(_ uint64, row []trellis.Edge) []trellis.Edge {
			return slices.DeleteFunc(row, func(e trellis.Edge) bool { return !tests[c.lastSite()].Meets(e.Value) })
		},
	})
	if err != nil {
		return nil, err
	}
	if single, err := met.Determinised(c.Meter, met.Edges()+1); single != nil || err != nil {
		return single, err
	}
	return met, nil
}
