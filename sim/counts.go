package sim

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

const (
	// These bound the shots, and the different outcomes that are kept as text.
	maxShots, maxOutcomes = 10_000_000, 1 << 20
	// outcomeBytes is what an outcome takes beside its text: a growing map, and a sorted list of its keys.
	outcomeBytes = 112
	// drawsAtOnce bounds the random numbers that are held at one time.
	drawsAtOnce = 1 << 20
)

// branch is some shots that have had the same outcomes so far.
type branch struct {
	// position is just after the measurement that had this outcome, or 0.
	position int64
	outcome  uint64
	shots    int
}

// Counts runs the whole circuit, readout included, a number of times. It
// returns how often each string of the classical bits came out, with bit 0 on
// the right. For a circuit that has no bits, it counts strings of all its qubits.
//
// Shots are divided at each measurement, so each different history is simulated
// once. There may be up to ten million. The simulator is left at the end of the last.
func (s *Simulator) Counts(ctx context.Context, shots int) (map[string]int, error) {
	if shots < 1 || shots > maxShots {
		return nil, fmt.Errorf("%d shots were asked for, and there can be from 1 to %d", shots, maxShots)
	}
	if counts, err := s.countOnSparse(ctx, shots); counts != nil || err != nil {
		return counts, err
	}
	rng, counts := rand.New(rand.NewPCG(s.options.Seed, 1<<63)), map[string]int{}
	for waiting := []branch{{shots: shots}}; len(waiting) > 0; {
		b := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		s.Choose(b.position, b.outcome)
		if err := s.Seek(ctx, max(b.position-1, 0)); err != nil {
			return nil, err
		}
		gate, found, err := s.seekMeasurement(ctx, b.position)
		if err != nil {
			return nil, err
		}
		if !found {
			if err := s.readOut(ctx, rng, b.shots, counts); err != nil {
				return nil, err
			}
			continue
		}
		chances, err := s.State().Within(ctx).table(gate.Targets())
		if err != nil {
			return nil, err
		}
		ones := 0
		if chances[0] <= Negligible || chances[1] >= 1 {
			ones = b.shots
		} else if chances[1] > Negligible {
			ones = int(distuv.Binomial{N: float64(b.shots), P: chances[1], Src: rng}.Rand())
		}
		for outcome, share := range []int{b.shots - ones, ones} {
			if share > 0 {
				waiting = append(waiting, branch{s.Position() + 1, uint64(outcome), share})
			}
		}
	}
	return counts, nil
}

// countOnSparse keeps a seed's shots the same from release to release. They depend on the order in which an engine
// stores amplitudes, and for a wide circuit that order is the sparse engine's, so long as its state stays small.
// It returns nil where that does not apply.
func (s *Simulator) countOnSparse(ctx context.Context, shots int) (map[string]int, error) {
	const instantQubits, thinShare, smallState = 20, 32, 32 << 20
	c, options := s.first, s.options
	amplitudes := math.Ldexp(1, c.Qubits())
	isThin := c.Qubits() > instantQubits && c.Support > 0 && thinShare*c.Support < amplitudes
	if len(s.choice.candidates) == 1 || !isThin && 16*amplitudes <= float64(options.Memory) {
		return nil, nil
	}
	options.Engine = Sparse
	if c.Support == 0 || s.choice.current.name != Sparse {
		options.Memory = min(options.Memory, smallState)
	}
	sparse, err := New(c, options)
	if err != nil || c.Support > 0 && !options.Fits(c) {
		return nil, ctx.Err()
	}
	maps.Copy(sparse.chosen, s.chosen)
	counts, err := sparse.Counts(ctx, shots)
	if err != nil {
		return nil, ctx.Err() // another engine may do better, or else will say why not
	}
	s.chosen, s.bits, s.measurements = sparse.chosen, sparse.bits, sparse.measurements
	s.engine, s.prepared, s.spare = sparse.engine, sparse.prepared, nil
	s.choice.turnTo(Sparse)
	s.position.Store(sparse.Position())
	s.circuit.Store(sparse.Circuit())
	return counts, nil
}

// seekMeasurement moves to the first measurement or reset from a position on
// that runs, or else to the end.
func (s *Simulator) seekMeasurement(ctx context.Context, from int64) (circuits.Gate, bool, error) {
	for {
		known := s.Circuit()
		end := known.Gates()
		frame, found, err := known.Find(ctx, circuits.Search{From: min(from, end), To: end, Match: isMeasurement})
		switch {
		case err != nil:
			return circuits.Gate{}, false, err
		case found:
			if err := s.Seek(ctx, frame.Start); err != nil || s.Runs(known.Path(frame.Start)) {
				return frame.Gate(), true, err
			}
			from = frame.End()
		case !known.Unfinished():
			return circuits.Gate{}, false, s.Seek(ctx, end)
		default:
			if err := s.Extend(ctx); err != nil {
				return circuits.Gate{}, false, err
			}
			from = end
		}
	}
}

func isMeasurement(path []circuits.Frame) bool {
	last := path[len(path)-1]
	return last.IsGate() && !last.Gate().Unitary()
}

// readOut adds some shots of the state to counts.
func (s *Simulator) readOut(ctx context.Context, rng *rand.Rand, shots int, counts map[string]int) error {
	sampling, stop := context.WithCancel(ctx)
	defer stop()
	state, textBytes := s.State().Within(sampling), int64(cmp.Or(len(s.bits), s.Circuit().Qubits()))
	limit := int(min(maxOutcomes, (s.room()-8*drawsAtOnce)/(outcomeBytes+textBytes)))
	if shots > limit {
		if expected := s.expectedOutcomes(state, shots); expected > 1.01*float64(limit) {
			return tooManyOutcomes(fmt.Sprint("about ", humanize.Comma(int64(expected))), limit)
		}
	}
	// A seed must give the same shots whichever engine a trial has ended on, where a dense state would have been chosen.
	inOrder := len(s.choice.candidates) > 1 && s.Circuit().Support == 0 && math.Ldexp(16, s.Circuit().Qubits()) <= float64(s.options.Memory)
	draws, held := make([]float64, min(shots, drawsAtOnce)), s.Bits()
	for ; shots > 0; shots -= len(draws) {
		draws = draws[:min(shots, len(draws))]
		for i := range draws {
			draws[i] = rng.Float64()
		}
		slices.Sort(draws)
		err := s.engine.Sample(state.allowance(), draws, inOrder, func(basis engine.Bits, taken int) {
			if len(counts) <= limit {
				counts[s.outcomeOf(Bits(basis), held)] += taken
			} else {
				stop()
			}
		})
		if len(counts) > limit {
			return tooManyOutcomes("too many", limit)
		}
		if err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return nil
}

// expectedOutcomes returns how many different outcomes some shots will have. Where that is out of reach, it returns fewer.
func (s *Simulator) expectedOutcomes(state State, shots int) (expected float64) {
	qubits := circuits.Span{Size: s.Circuit().Qubits()}.Qubits()
	if len(s.bits) > 0 {
		sources := map[int]int{} // only the last measurement into a bit shows
		for _, gate := range s.Circuit().Readout {
			sources[gate.Bit] = gate.Target
		}
		qubits = slices.Compact(slices.Sorted(maps.Values(sources)))
	}
	err := state.Joint(qubits, func(_ uint64, p float64) { expected -= math.Expm1(-float64(shots) * p) })
	if err == nil {
		return expected
	}
	if len(qubits) < s.Circuit().Qubits() {
		return 0
	}
	largest := state.Top(1)
	if len(largest) == 0 || state.Unproved() {
		return 0
	}
	p := largest[0].P() // the outcomes are fewest if all are this likely
	return -math.Expm1(-float64(shots)*p) / p
}

func tooManyOutcomes(count string, limit int) error {
	if limit < maxOutcomes {
		return fmt.Errorf("the shots would have %s different outcomes, and more than %s are %w; ask for fewer shots",
			count, humanize.Comma(int64(limit)), ErrMemory)
	}
	return fmt.Errorf("the shots would have %s different outcomes, and the limit is %s; ask for fewer shots",
		count, humanize.Comma(maxOutcomes))
}

// outcomeOf reads a basis state out into the classical bits, and writes them down.
func (s *Simulator) outcomeOf(basis Bits, held []bool) string {
	if len(s.bits) == 0 {
		return basis.Format(s.Circuit().Qubits())
	}
	for _, gate := range s.Circuit().Readout {
		held[gate.Bit] = basis.Bit(gate.Target) == 1
	}
	return FormatBits(held)
}

// FormatBits writes classical bits with the first on the right.
func FormatBits(bits []bool) string {
	text := make([]byte, len(bits))
	for i, bit := range bits {
		text[len(bits)-1-i] = '0'
		if bit {
			text[len(bits)-1-i] = '1'
		}
	}
	return string(text)
}
