package sim

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/Qtui/qtui/circuits"
)

// These bound the shots, and the different outcomes that are kept as text.
const maxShots, maxOutcomes = 10_000_000, 1 << 20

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
		} else if !found {
			if s.readOut(rng, b.shots, counts); len(counts) > maxOutcomes {
				return nil, fmt.Errorf("the shots have more than %d different outcomes; ask for fewer", maxOutcomes)
			}
			continue
		}
		ones, chances := 0, s.engine.table([]int{gate.Target})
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

// seekMeasurement moves to the first measurement or reset from a position on
// that runs, or else to the end.
func (s *Simulator) seekMeasurement(ctx context.Context, from int64) (circuits.Gate, bool, error) {
	for end := s.circuit.Gates(); ; from = s.Position() + 1 {
		frame, found, err := s.circuit.Find(ctx, circuits.Search{From: min(from, end), To: end, Match: func(path []circuits.Frame) bool {
			return path[len(path)-1].IsGate() && !path[len(path)-1].Gate().Unitary()
		}})
		if err != nil {
			return circuits.Gate{}, false, err
		} else if !found {
			return circuits.Gate{}, false, s.Seek(ctx, end)
		}
		if err := s.Seek(ctx, frame.Start); err != nil || s.Runs(s.circuit.Path(frame.Start)) {
			return frame.Gate(), true, err
		}
	}
}

// readOut draws basis states in one pass, by sorted random numbers.
func (s *Simulator) readOut(rng *rand.Rand, shots int, counts map[string]int) {
	draws := make([]float64, shots)
	for i := range draws {
		draws[i] = rng.Float64()
	}
	slices.Sort(draws)
	total, last := 0.0, Bits(nil)
	s.engine.each(func(basis Bits, p float64) {
		total, last = total+p, append(last[:0], basis...)
		if taken, _ := slices.BinarySearch(draws, total); taken > 0 && len(counts) <= maxOutcomes {
			counts[s.outcomeOf(basis)] += taken
			draws = draws[taken:]
		}
	})
	if len(draws) > 0 { // the probabilities sum to a hair under 1
		counts[s.outcomeOf(last)] += len(draws)
	}
}

func (s *Simulator) outcomeOf(basis Bits) string {
	if len(s.bits) == 0 {
		return basis.Format(s.circuit.Qubits())
	}
	held := s.Bits()
	for _, gate := range s.circuit.Readout {
		held[gate.Bit] = basis.Bit(gate.Target) == 1
	}
	return FormatBits(held)
}

// FormatBits writes classical bits with the first on the right.
func FormatBits(bits []bool) string {
	text := make([]byte, len(bits))
	for i, bit := range bits {
		if text[len(bits)-1-i] = '0'; bit {
			text[len(bits)-1-i] = '1'
		}
	}
	return string(text)
}
