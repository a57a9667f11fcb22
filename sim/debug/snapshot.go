package debug

import (
	"cmp"
	"context"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Request says how much a snapshot is to hold.
type Request struct {
	// Amplitudes is how many of the largest amplitudes to list, and Values how
	// many of each register's likeliest values.
	Amplitudes, Values int
	// Inspect lists the spans whose reduced state is wanted. Each costs a pass.
	Inspect []circuits.Span
	// NoTables leaves out each [Marginal.Table].
	NoTables bool
	// Cuts asks for the bonds of a state that is stored as a chain.
	Cuts bool
	// Plane asks for [Snapshot.Turn] and [Snapshot.Kickback].
	Plane bool
}

// Snapshot is an immutable summary of a session.
type Snapshot struct {
	Circuit  *circuits.Circuit
	Position int64
	// Path is the call stack of the next gate, and Depth the index in it of the
	// highlighted operator. At the end the root stands alone.
	Path  []circuits.Frame
	Depth int
	Stop  Stop

	Engine sim.Engine
	Bytes  int64
	// NonZero counts the amplitudes, and Amplitudes lists the largest.
	NonZero    int
	Amplitudes []Amplitude
	// Rough says that NonZero is only a bound, and Unproved that one of the largest amplitudes may be missing.
	Rough, Unproved bool
	// Discarded is the probability that has been dropped as rounding noise, where the engine counts that.
	Discarded float64
	Cuts      []sim.Cut
	// Rephased lists large amplitudes whose phase the last move changed, if it
	// changed nothing else. They need not be among the largest.
	Rephased []Amplitude
	// Ones is each qubit's probability of being 1.
	Ones []float64
	// Marginals has an entry for each register.
	Marginals []Marginal

	Inspections []*Inspection
	// Turn is set in an amplification step, and Kickback in phase estimation.
	Turn     *Turn
	Kickback *Kickback
	// Err says why some of the above is missing: it did not fit the memory budget.
	Err error

	// Given is the condition on all of the above, and Chance its probability.
	// If GivenErr is set the condition could not be applied, and the state is shown whole.
	Given    string
	Chance   float64
	GivenErr error

	// Bits holds the classical bits, and Measured the collapse at this very position, if any.
	Bits     []bool
	Measured *sim.Measurement
	// Variables is what [Session.Variables] gives.
	Variables []Variable
	// Skipped says that the next gate is in a conditional block that does not run.
	Skipped bool

	Breakpoints []Breakpoint
	Watches     []Watch
	Verdicts    []Verdict

	// contents keeps the blocks of Path built, so that drawing them is quick.
	contents []circuits.Children
}

// Amplitude is an amplitude and what the last move did to it.
type Amplitude struct {
	sim.Amplitude
	Change Change
}

// Marginal is the distribution of one register.
type Marginal struct {
	Register circuits.Register
	// Values lists the likeliest values first, out of those that are Possible.
	Values   []Value
	Possible int
	// Rough says that Possible is only a bound, and Unproved that one of the likeliest values may be missing.
	Rough, Unproved bool
	// Table has every value's probability for a register with a role, and is
	// otherwise nil.
	Table []float64
	// Comparison is set where the distribution is held against an exact one.
	Comparison *Comparison

	writing writing
}

// Count returns the number of non-zero amplitudes.
func (s *Snapshot) Count() sim.Count { return sim.Count{N: s.NonZero, Rough: s.Rough} }

// Count returns the number of possible values.
func (m Marginal) Count() sim.Count { return sim.Count{N: m.Possible, Rough: m.Rough} }

// Value is a register's value, and how the last move changed its probability.
type Value struct {
	sim.Weight
	Gain float64
}

// Snapshot summarises the session. Changes are counted from the last snapshot
// that was taken at another position.
func (s *Session) Snapshot(request Request) *Snapshot {
	if s.shown != nil && s.shown.Position != s.Position() {
		s.before = s.shown
	}
	world, chance, givenErr := s.viewed()
	s.readWatches(world, givenErr)
	state := world.State
	count := state.Count()
	snapshot := &Snapshot{
		Circuit: s.Circuit(), Position: s.Position(), Path: s.Circuit().Path(s.Position()), Stop: s.stop,
		Engine: state.Engine(), Bytes: s.simulator.Bytes(), NonZero: count.N, Rough: count.Rough, Ones: state.Ones(),
		Discarded: state.Discarded(), Chance: chance, GivenErr: givenErr, Bits: world.Bits,
		Breakpoints: slices.Clone(s.breakpoints), Watches: slices.Clone(s.watches),
	}
	s.describeCursor(snapshot)
	snapshot.Variables = s.Variables()
	for _, span := range request.Inspect {
		snapshot.Inspections = append(snapshot.Inspections, inspect(state, span))
	}
	if request.Cuts {
		snapshot.Cuts = state.Cuts()
	}
	past, comparisons := s.newPast(snapshot, state), s.comparisons()
	snapshot.Amplitudes = past.compare(state.Top(request.Amplitudes))
	snapshot.Unproved = state.Unproved()
	snapshot.Rephased = past.rephased(snapshot.Amplitudes)
	snapshot.Err = state.Err()
	snapshot.Marginals = make([]Marginal, 0, len(s.Circuit().Registers))
	writings := writingsAt(snapshot.Circuit, snapshot.Path, snapshot.Position)
	for i, register := range s.Circuit().Registers {
		own := state.Within(context.Background())
		weights, possible := own.LikeliestCounted(register.Span, request.Values)
		marginal := Marginal{
			Register: register, Values: past.gains(i, weights), Comparison: comparisons[register.Name],
			Possible: possible.N, Rough: possible.Rough, Unproved: own.Unproved(), writing: writings[i],
		}
		if register.Role != circuits.NoRole && !request.NoTables {
			marginal.Table = own.Marginal(register.Span)
		}
		snapshot.Marginals = append(snapshot.Marginals, marginal)
		snapshot.Err = cmp.Or(snapshot.Err, own.Err())
	}
	if request.Plane {
		snapshot.Turn, snapshot.Kickback = readTurn(snapshot, state), readKickback(snapshot, state)
	}
	s.shown = snapshot
	return snapshot
}

// Viewed returns the state that a snapshot would describe, for lists that are too long for one.
func (s *Session) Viewed() (sim.State, error) {
	world, _, err := s.viewed()
	return world.State, err
}

// describeCursor fills in what a snapshot says apart from the state.
func (s *Session) describeCursor(snapshot *Snapshot) {
	snapshot.Depth, snapshot.Skipped = min(s.depth, len(snapshot.Path)-1), !s.simulator.Runs(snapshot.Path)
	for _, frame := range snapshot.Path {
		snapshot.contents = append(snapshot.contents, frame.Children())
	}
	if s.given != nil {
		snapshot.Given = s.given.Text
	}
	if all := s.simulator.Measurements(); len(all) > 0 && all[len(all)-1].Position == snapshot.Position {
		last := all[len(all)-1]
		snapshot.Measured = &last
	}
	for _, a := range s.assertions {
		snapshot.Verdicts = append(snapshot.Verdicts, a.Verdict)
	}
}
