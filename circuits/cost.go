package circuits

import "context"

// Cost is the size of an operator. A gate counts once, whatever its controls.
type Cost struct {
	// Qubits counts those that some gate uses.
	Qubits int
	Gates  int64
	// Depth is the number of layers, where gates on different qubits share one.
	// A controlled block is scheduled as a whole, so for a circuit that has one
	// it is an upper bound, and a close one.
	Depth int64
}

// Cost measures a node. A controlled repeat costs one turn, however many it has.
// The error is that of ctx.
func (n Node) Cost(ctx context.Context) (Cost, error) {
	s := schedule{ctx: ctx, levels: map[int]int64{}, uses: map[usage]map[int][2]int64{}}
	s.place(n)
	cost := Cost{Qubits: len(s.levels), Gates: n.Gates()}
	for _, level := range s.levels {
		cost.Depth = max(cost.Depth, level)
	}
	return cost, ctx.Err()
}

type schedule struct {
	ctx context.Context
	// levels holds the last layer that uses each qubit.
	levels map[int]int64
	uses   map[usage]map[int][2]int64
}

// usage identifies a definition run in one direction.
type usage struct {
	id       ID
	inverted bool
}

func (s *schedule) place(n Node) {
	switch {
	case n.Gates() == 0:
	case n.IsGate():
		level, qubits := int64(0), n.Gate().Qubits()
		for _, qubit := range qubits {
			level = max(level, s.levels[qubit])
		}
		for _, qubit := range qubits {
			s.levels[qubit] = level + 1
		}
	case len(n.controls) > 0:
		s.placeSerial(n)
	default:
		children := n.Children()
		for i := int64(0); i < children.Len() && s.ctx.Err() == nil; i++ {
			s.place(children.At(i))
		}
	}
}

// placeSerial places a block whose gates share a control, and so run one by one.
func (s *schedule) placeSerial(n Node) {
	turn := n
	if children := n.Children(); children.Repeats() {
		turn = children.At(0)
	}
	uses, start := s.usesOf(turn), int64(0)
	for qubit, use := range uses {
		start = max(start, s.levels[qubit]-use[0])
	}
	for _, control := range turn.controls {
		start = max(start, s.levels[control.Qubit])
	}
	for qubit, use := range uses {
		s.levels[qubit] = start + n.Gates() - turn.Gates() + use[1] + 1
	}
	for _, control := range turn.controls {
		s.levels[control.Qubit] = start + n.Gates()
	}
}

// usesOf returns the offsets of the first and last gate on each qubit of n,
// leaving out the controls on n as a whole.
func (s *schedule) usesOf(n Node) map[int][2]int64 {
	key := usage{n.ID(), n.inverted}
	if uses, known := s.uses[key]; known {
		return uses
	}
	uses, offset := map[int][2]int64{}, int64(0)
	for gate := range (Node{def: n.def, inverted: n.inverted}).All() {
		for _, qubit := range gate.Qubits() {
			use, seen := uses[qubit]
			if !seen {
				use[0] = offset
			}
			uses[qubit] = [2]int64{use[0], offset}
		}
		offset++
		if offset%4096 == 0 && s.ctx.Err() != nil {
			break
		}
	}
	s.uses[key] = uses
	return uses
}
