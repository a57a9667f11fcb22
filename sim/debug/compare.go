package debug

import (
	"math"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Expectations gives the exact distributions that registers should have just
// after the last block of a call stack: for each register's name, the
// probability of each value. It returns nil where nothing is expected.
type Expectations func(path []circuits.Frame) map[string][]float64

// Comparison holds a register's distribution against the exact one.
type Comparison struct {
	// After is the label of the operator that has just ended.
	After    string
	Expected []float64
	// Gap is the greatest difference in any value's probability.
	Gap float64
}

// Agrees reports whether the gap is no more than floating-point error.
func (c *Comparison) Agrees() bool { return c.Gap <= 1e-9 }

// Expect has each snapshot compare the registers with exact distributions.
func (s *Session) Expect(expectations Expectations) { s.expectations = expectations }

// comparisons returns, by register, those for the blocks that end at the cursor.
// A state that the user has measured or conditioned is no longer held to them.
func (s *Session) comparisons() map[string]*Comparison {
	asked := func(m sim.Measurement) bool { return m.Asked }
	if s.expectations == nil || s.given != nil || slices.ContainsFunc(s.simulator.Measurements(), asked) {
		return nil
	}
	found, path := map[string]*Comparison{}, s.Circuit().Path(s.Position()-1)
	for depth, frame := range path {
		if frame.IsGate() || frame.End() != s.Position() {
			continue
		}
		for name, expected := range s.expectations(path[:depth+1]) {
			register, _ := s.Circuit().Register(name)
			comparison := &Comparison{After: frame.Label(), Expected: expected}
			for value, p := range s.State().Marginal(register.Span) {
				if value < len(expected) {
					p -= expected[value]
				}
				comparison.Gap = max(comparison.Gap, math.Abs(p))
			}
			found[name] = comparison
		}
	}
	return found
}
