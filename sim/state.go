// Package sim simulates circuits in double precision, on any of several engines.
//
// A [Simulator] moves a state to any position of a circuit, forward or
// backward. It applies whole blocks where it can, and some blocks have an exact
// shortcut: any power of an amplification step costs two passes over the state,
// and a QFT is an FFT. Its [State] answers questions and is never changed by them.
package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Cut is the bond after one site of a chain.
type Cut struct {
	// After is the site's qubits.
	After circuits.Span
	// Width is the number of the bond's states, and Edges that of the site's stored amplitudes.
	Width, Edges int
	// Entropy is −log₂ Tr ρ² of all the qubits on one side, or NaN where the bond is too wide to work that out.
	Entropy float64
}

// Count is a number of amplitudes or values.
type Count struct {
	N int
	// Rough is set where N is only an upper bound, or has stopped at the greatest int.
	Rough bool
}

// String writes the count with commas, and says so where it is rough.
func (c Count) String() string {
	switch {
	case !c.Rough:
		return humanize.Comma(int64(c.N))
	case c.N == math.MaxInt:
		return "very many"
	}
	return "at most " + humanize.Comma(int64(c.N))
}

// Less returns the count of what is left once n are taken.
func (c Count) Less(n int) Count {
	if c.N < math.MaxInt {
		c.N -= n
	}
	return c
}

const (
	// MaxTableQubits is the widest span whose every value [State.Marginal] lists.
	MaxTableQubits = 24
	// Negligible is the probability at or below which an amplitude counts as zero.
	Negligible = engine.Negligible
)

// State is a view of a simulator's state. It follows the simulator, and must
// not be used while that is moving.
//
// A question can be cancelled, or need more memory than the budget has left. One
// that returns no error then gives an empty answer, and [State.Err] says why.
type State struct {
	simulator *Simulator
	// conditioned is set for the copy that [Simulator.Given] makes.
	conditioned bool
	inquiry     *inquiry
}

// inquiry is a series of questions.
type inquiry struct {
	ctx context.Context
	err error
	// unproved is set once a search for the likeliest has been cut short.
	unproved bool
}

// Within returns a view whose questions end with ctx, and which has no error yet.
func (s State) Within(ctx context.Context) State {
	s.inquiry = &inquiry{ctx: ctx}
	return s
}

// Err returns why the first question of this view that failed did.
func (s State) Err() error { return s.inquiry.err }

// Unproved reports whether a list that this view gave may lack one of the largest amplitudes or likeliest
// values. That can happen on the chain engine, whose search has no way to tell in a nearly flat state,
// and lists nothing with a probability under 1e-300.
func (s State) Unproved() bool { return s.inquiry.unproved }

// Discarded returns the probability that the chain engine has dropped as rounding noise. It is 0 on the others.
func (s State) Discarded() float64 { return s.stored().Discarded() }

// Cuts returns the bonds of a chain from first to last, and none on another engine.
func (s State) Cuts() []Cut {
	cuts, err := s.stored().Cuts(s.allowance())
	s.note(err)
	return exported(cuts, func(c engine.Cut) Cut { return Cut(c) })
}

func (s State) note(err error) { s.inquiry.err = cmp.Or(s.inquiry.err, err) }

func (s State) stored() engine.Engine {
	if s.conditioned {
		return s.simulator.spare
	}
	return s.simulator.engine
}

func (s State) allowance() engine.Allowance {
	return engine.Allowance{Context: s.inquiry.ctx, Bytes: s.simulator.room()}
}

// afford refuses an answer that would not fit beside the state.
func (s State) afford(what string, bytes int64) error {
	if room := s.simulator.room(); bytes > room {
		return fmt.Errorf("%s takes %s, which is %w: %s is left for it",
			what, engine.FormatBytes(float64(bytes)), ErrMemory, engine.FormatBytes(float64(room)))
	}
	return nil
}

// Engine returns how the state is stored.
func (s State) Engine() Engine { return s.simulator.choice.current.name }

// Amplitude returns the amplitude of one basis state.
func (s State) Amplitude(basis Bits) complex128 { return s.stored().Amplitude(engine.Bits(basis)) }

// NonZero returns how many amplitudes are not negligible. On a chain that may be rough: see [State.Count].
func (s State) NonZero() int { return s.Count().N }

// Count is [State.NonZero], and says whether the number is exact.
func (s State) Count() Count {
	count, err := s.stored().NonZero(s.allowance())
	s.note(err)
	return Count(count)
}

// Top returns the n largest amplitudes that are not negligible, the largest first. Those that are equal
// to eleven digits come in order of basis state, or for an MDP on the chain engine, of trajectory.
// Controls, if given, keep to the basis states that meet them.
func (s State) Top(n int, where ...circuits.Control) []Amplitude {
	top, err := s.stored().Top(s.allowance(), engine.Page{Size: n}, where)
	s.note(err)
	s.inquiry.unproved = s.inquiry.unproved || top.Unproved
	return exported(top.Entries, amplitudeOf)
}

// Likeliest returns the n likeliest values of a span of any width, ordered as
// by [State.Top], and the number of values that are possible.
func (s State) Likeliest(span circuits.Span, n int) (values []Weight, possible int) {
	values, count := s.LikeliestCounted(span, n)
	return values, count.N
}

// LikeliestCounted is [State.Likeliest], and says whether the number is exact.
func (s State) LikeliestCounted(span circuits.Span, n int) ([]Weight, Count) {
	leaders, count, err := s.stored().Likeliest(s.allowance(), engine.Page{Size: n}, span)
	s.note(err)
	s.inquiry.unproved = s.inquiry.unproved || leaders.Unproved
	return exported(leaders.Entries, weightOf), Count(count)
}

// Ranked yields what [State.Top] returns, and holds only as much at a time as the budget allows.
func (s State) Ranked(n int) iter.Seq[Amplitude] {
	fetch := func(page engine.Page) (engine.Leaders[engine.Amplitude], error) {
		return s.stored().Top(s.allowance(), page, nil)
	}
	return paged(s, n, fetch, amplitudeOf, func(a engine.Amplitude) engine.Weight { return engine.Weight{Value: a.Basis, P: a.P()} })
}

// RankedValues is [State.Ranked] for [State.Likeliest].
func (s State) RankedValues(span circuits.Span, n int) iter.Seq[Weight] {
	fetch := func(page engine.Page) (engine.Leaders[engine.Weight], error) {
		leaders, _, err := s.stored().Likeliest(s.allowance(), page, span)
		return leaders, err
	}
	return paged(s, n, fetch, weightOf, func(w engine.Weight) engine.Weight { return w })
}

func paged[Entry engine.Amplitude | engine.Weight, Exported any](
	s State, n int, fetch func(engine.Page) (engine.Leaders[Entry], error), export func(Entry) Exported, weight func(Entry) engine.Weight,
) iter.Seq[Exported] {
	// An entry, its bits and its place in a ranking, twice over for the garbage of growing lists.
	entryBytes := 2 * (80 + 8*int64(engine.WordsFor(s.stored().Qubits())))
	return func(yield func(Exported) bool) {
		page := engine.Page{Size: int(max(min(s.simulator.room()/entryBytes, 1<<19), 1))}
		for left := n; left > 0; left -= page.Size {
			page.Size = min(page.Size, left)
			leaders, err := fetch(page)
			s.note(cmp.Or(err, s.inquiry.ctx.Err()))
			s.inquiry.unproved = s.inquiry.unproved || leaders.Unproved
			for _, entry := range leaders.Entries {
				if !yield(export(entry)) {
					return
				}
			}
			if leaders.Unproved && left > page.Size {
				s.note(errors.New("the state is too flat to list that many of its likeliest in order"))
			}
			if len(leaders.Entries) < page.Size || s.Err() != nil {
				return
			}
			last := weight(leaders.Entries[page.Size-1])
			page.After = &last
		}
	}
}

// Ones returns each qubit's probability of being 1.
func (s State) Ones() []float64 {
	ones, err := s.stored().Ones(s.allowance())
	s.note(err)
	return ones
}

// Marginal returns the probability of each value of a span, or nil if it has
// more than [MaxTableQubits] or the question fails.
func (s State) Marginal(span circuits.Span) []float64 {
	if span.Size > MaxTableQubits {
		return nil
	}
	table, err := s.table(span.Qubits())
	s.note(err)
	return table
}

func (s State) table(qubits []int) ([]float64, error) {
	if err := s.afford("a table of probabilities", 8<<len(qubits)); err != nil {
		return nil, err
	}
	return s.stored().Table(s.allowance(), qubits)
}

// mostJointQubits keeps a joint value exact in a float64.
const mostJointQubits = 53

// CheckJoint reports whether [State.Joint] takes this many qubits.
func (s State) CheckJoint(qubits int) error {
	if qubits > mostJointQubits {
		return fmt.Errorf("a joint distribution of %d qubits is past the limit of %d", qubits, mostJointQubits)
	}
	return nil
}

// Joint visits each possible value of some distinct qubits, with its
// probability. Bit i of a value is qubits[i].
func (s State) Joint(qubits []int, visit func(value uint64, p float64)) error {
	if err := s.CheckJoint(len(qubits)); err != nil {
		return err
	}
	return s.stored().Joint(s.allowance(), qubits, visit)
}
