package compare

import (
	"context"
	"errors"
	"fmt"

	"github.com/Qtui/qtui/circuits"
)

var errNotUnitary = errors.New("there is no one final state or operator to compare; qtui state --shots counts its outcomes")

// unitaryPart returns a circuit without the measurements that no gate follows and the resets that none precedes.
// It refuses one that has others, since that ends in a different state from run to run.
func unitaryPart(ctx context.Context, side Side, everyInput bool) (Side, error) {
	if err := side.Validate(); err != nil {
		return side, fmt.Errorf("%s: %w", side.Name, err)
	}
	if side.Program == nil { // a scenario's circuits have only gates
		return side, nil
	}
	s := survey{ctx: ctx, Side: side, everyInput: everyInput, used: map[int]bool{}, measuredOn: map[int]int{}}
	if err := s.visit(side.Root); err != nil {
		return side, err
	}
	if side.Unfinished() {
		return side, s.refuse(0, "outcomes decide how the program goes on")
	}
	if s.collapses {
		stripped := *side.Circuit
		stripped.Root = moved(side.Root, circuits.Span{Size: side.Qubits()}.Qubits())
		side.Circuit = &stripped
	}
	return side, nil
}

// survey looks through a circuit for what is not unitary.
type survey struct {
	Side
	ctx        context.Context
	everyInput bool
	used       map[int]bool
	// measuredOn has the line on which each qubit was measured.
	measuredOn map[int]int
	collapses  bool
}

func (s *survey) visit(n circuits.Node) error {
	switch {
	case n.Gates() == 0:
		return nil
	case n.IsGate():
		return s.gate(n.Gate(), n.Info().Line)
	case n.Condition() != nil:
		return s.refuse(n.Info().Line, "gates depend on a measurement")
	}
	children := n.Children()
	count := children.Len()
	if children.Repeats() {
		count = min(count, 2)
	}
	for i := range count {
		if err := s.visit(children.At(i)); err != nil {
			return err
		}
	}
	return s.ctx.Err()
}

func (s *survey) gate(gate circuits.Gate, line int) error {
	s.collapses = s.collapses || !gate.Unitary()
	switch {
	case gate.Kind == circuits.Measure:
		s.measuredOn[gate.Target] = line
	case gate.Kind == circuits.Reset && s.used[gate.Target]:
		return s.refuse(line, s.QubitName(gate.Target)+" is reset in mid-circuit")
	case gate.Kind == circuits.Reset && s.everyInput:
		return fmt.Errorf("%s:%d: the reset of %s forgets its input, so only the final states can be compared",
			s.Name, line, s.QubitName(gate.Target))
	case gate.Unitary():
		for _, qubit := range gate.Qubits() {
			if line, isMeasured := s.measuredOn[qubit]; isMeasured {
				return s.refuse(line, s.QubitName(qubit)+" is measured in mid-circuit")
			}
			s.used[qubit] = true
		}
	}
	return nil
}

func (s *survey) refuse(line int, cause string) error {
	place := s.Name
	if line > 0 {
		place = fmt.Sprintf("%s:%d", s.Name, line)
	}
	return fmt.Errorf("%s: %s, so %w", place, cause, errNotUnitary)
}

// moved returns a node with each qubit at a new place, and nothing for its measurements and resets. It is built on demand.
func moved(n circuits.Node, places []int) circuits.Node {
	if !n.IsGate() {
		children := n.Children()
		if children.Repeats() && n.Gates() > 0 {
			return circuits.Repeat(circuits.Info{}, children.Len(), moved(children.At(0), places))
		}
		return movedStretch(children, 0, children.Len(), places)
	}
	gate := n.Gate()
	if !gate.Unitary() {
		return circuits.Leaf(circuits.Gate{Kind: circuits.GlobalPhase})
	}
	if targets := gate.Targets(); len(targets) > 0 {
		gate.Target, gate.Partner = places[targets[0]], places[targets[len(targets)-1]]
	}
	controls := make([]circuits.Control, len(gate.Controls))
	for i, control := range gate.Controls {
		controls[i] = circuits.Control{Qubit: places[control.Qubit], OnZero: control.OnZero}
	}
	gate.Controls = controls
	return circuits.Leaf(gate)
}

// movedStretch moves the children from one index up to another, and holds only a few of them at a time.
func movedStretch(children circuits.Children, from, to int64, places []int) circuits.Node {
	const mostHeld = 1 << 10
	return circuits.Deferred(circuits.Info{}, children.Start(to)-children.Start(from), func() (nodes []circuits.Node) {
		if middle := from + (to-from)/2; to-from > mostHeld {
			return []circuits.Node{movedStretch(children, from, middle, places), movedStretch(children, middle, to, places)}
		}
		for i := from; i < to; i++ {
			nodes = append(nodes, moved(children.At(i), places))
		}
		return nodes
	})
}
