package debugger

import (
	"math"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// story follows one amplification step Q through its five parts, and remembers
// the marked probability at its start so that the turn can be seen.
type story struct {
	circuit *circuits.Circuit
	// step is the Q that the cursor is in or has just left, if known.
	step  circuits.Frame
	known bool
	// before is the marked probability at the start of step, if it was seen.
	before float64
	seen   bool
}

func (s *story) follow(snapshot *debug.Snapshot) {
	s.known = snapshot.Turn != nil
	if !s.known {
		return
	}
	if step := snapshot.Turn.Step; s.circuit != snapshot.Circuit || s.step.Start != step.Start || s.step.ID() != step.ID() {
		*s = story{circuit: snapshot.Circuit, step: step, known: true}
	}
	if snapshot.Position == s.step.Start {
		s.before, _ = markedProbability(snapshot, s.step.Amplification().Marked)
		s.seen = !math.IsNaN(s.before)
	}
}

// markedProbability returns the probability of what an oracle marks, and its name. It is NaN if the snapshot lacks it.
func markedProbability(snapshot *debug.Snapshot, marked circuits.Range) (p float64, name string) {
	for _, marginal := range snapshot.Marginals {
		if marginal.Register.Span != marked.Span {
			continue
		}
		if marginal.Table == nil && snapshot.Err != nil {
			return math.NaN(), ""
		}
		if marginal.Table == nil {
			return snapshot.Ones[marked.First], "P(" + marginal.Register.Name + " = 1)"
		}
		for value, chance := range marginal.Table {
			if marked.Marks(uint64(value)) {
				p += chance
			}
		}
	}
	return p, "P(marked)"
}

// line returns the parts of Q with the current one picked out, or nil outside a Q.
func (s *story) line(v view, width int) canvas.Line {
	if !s.known {
		return nil
	}
	p, name := markedProbability(v.Snapshot, s.step.Amplification().Marked)
	if math.IsNaN(p) {
		return s.parts(v, " ")
	}
	turn := canvas.Styled(canvas.Muted, "  %s ", name)
	if s.seen && v.Position > s.step.Start {
		turn = turn.Add(canvas.Plain, "%.3f → ", s.before)
	}
	turn = turn.Add(canvas.Quantum|canvas.Bold, "%.3f", p)
	return canvas.Fitting(width, append(s.parts(v, " › "), turn...), append(s.parts(v, " "), turn...), append(s.parts(v, " ")[:7], turn...))
}

func (s *story) parts(v view, separator string) (line canvas.Line) {
	verbs := []string{" marks", " undoes", " reflects", " redoes", ""}
	if s.step.Inverted() {
		verbs = []string{"", " undoes", " reflects", " redoes", " marks"}
	}
	children := s.step.Children()
	for i, verb := range verbs {
		part := s.step.Child(children, int64(i))
		style, mark := canvas.Muted, ""
		if v.Position >= part.End() {
			style, mark = canvas.Plain, "✓"
		} else if v.Position >= part.Start {
			style, mark = canvas.Accent|canvas.Bold, "▶"
		}
		if i > 0 {
			line = line.Add(canvas.Muted, "%s", separator)
		}
		line = line.Add(style, "%s%s%s", mark, part.Label(), verb)
	}
	return line
}
