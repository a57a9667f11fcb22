package sim

import (
	"context"
	"slices"
	"sort"

	"github.com/Qtui/qtui/circuits"
)

// walkOn walks forward to a position. Wherever the circuit gives out on the way, or at that
// very position, its program is given the outcomes so far and says what follows.
func (s *Simulator) walkOn(ctx context.Context, position int64) error {
	for {
		known := s.Circuit()
		forward := walk{Simulator: s, ctx: ctx, direction: 1}
		if err := forward.run(known.Root, s.Position(), min(position, known.Gates())); err != nil {
			return err
		}
		if s.Position() < known.Gates() || !known.Unfinished() {
			break
		}
		longer, err := known.Program.Next(ctx, s.history())
		if err != nil && s.Position() == position {
			return ctx.Err() // the state just before a fault of the program is there to be looked at
		}
		if err != nil {
			return err
		}
		s.circuit.Store(longer)
	}
	if s.Position() < position && position != circuits.End {
		return s.noPosition(position)
	}
	return nil
}

// Extend moves to the last position that is known of an unfinished circuit, so that more becomes known.
// It returns the program's fault, if that is all that comes next.
func (s *Simulator) Extend(ctx context.Context) error {
	known := s.Circuit()
	if err := s.Seek(ctx, known.Gates()); err != nil || s.Circuit() != known {
		return err
	}
	return s.Seek(ctx, circuits.End)
}

func (s *Simulator) history() circuits.History {
	return circuits.History{Bits: s.bits, Outcome: func(position int64) bool {
		// The gate's own measurement comes before any that was asked for at the same position.
		i := sort.Search(len(s.measurements), func(i int) bool { return s.measurements[i].Position >= position })
		return i < len(s.measurements) && s.measurements[i].Value == 1
	}}
}

// Bits returns the classical bits, as they are just before the next gate.
func (s *Simulator) Bits() []bool { return s.BitsAt(nil) }

// BitsAt returns the classical bits as they are just before the last node of a call stack, which must start
// at the current position. A program may change them between two nodes there. Nil stands for the next gate.
func (s *Simulator) BitsAt(path []circuits.Frame) []bool {
	c := s.Circuit()
	if c.Program == nil || c.Program.Text == nil {
		return slices.Clone(s.bits)
	}
	if path == nil {
		path = c.Path(s.Position())
	}
	return c.ScopeAt(path).Bits(s.history())
}

// VariablesAt is [Simulator.BitsAt] for the program's variables. They can be read until the simulator moves.
func (s *Simulator) VariablesAt(path []circuits.Frame) []circuits.Variable {
	c := s.Circuit()
	if c.Program == nil || len(c.Program.Variables) == 0 {
		return nil
	}
	if path == nil {
		path = c.Path(s.Position())
	}
	return c.ScopeAt(path).Variables(path, s.history())
}
