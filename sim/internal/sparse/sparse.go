// Package sparse stores only the amplitudes of a state that are not zero, for any number of qubits.
package sparse

import (
	"fmt"
	"math"
	"runtime/debug"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// Kind returns the sparse engine.
func Kind() engine.Kind {
	return engine.Kind{Quote: quote, New: func(c *circuits.Circuit) engine.Engine { return newState(c.Qubits()) }}
}

const (
	// vanished is the probability below which a state forgets an amplitude.
	// Undoing a gate leaves about 1e-32, and keeping that would fill the state.
	vanished = 1e-28
	// amplitudeCost is how many dense amplitudes take as long as one of these.
	amplitudeCost = 32
	// batchWork bounds gates times amplitudes in a batch, which can multiply them.
	batchWork = 1 << 22
)

// state holds the amplitudes in no order, each with its basis state.
type state struct {
	engine.Listed
	qubits, words int
	keys          []uint64 // words for each amplitude
	values        []complex128

	// known holds what has been worked out since the last change.
	known struct {
		ones  []float64
		byKey *groups
	}
}

func quote(c *circuits.Circuit, _ int64) (engine.Quote, error) {
	amplitudes := c.Support
	if !(amplitudes > 0) {
		amplitudes = math.Inf(1)
	}
	return engine.Quote{Bytes: amplitudes * float64(amplitudeBytes(c.Qubits())), Cost: amplitudes * amplitudeCost}, nil
}

func newState(qubits int) *state {
	s := &state{qubits: qubits, words: engine.WordsFor(qubits)}
	s.Reset()
	return s
}

// amplitudeBytes is what an amplitude counts against the budget: itself, a copy
// while the state grows, and its part of a hash table.
func amplitudeBytes(qubits int) int64 { return 2*(8*int64(engine.WordsFor(qubits))+16) + 24 }

func (s *state) Qubits() int   { return s.qubits }
func (s *state) Bytes() int64  { return 8*int64(cap(s.keys)) + 16*int64(cap(s.values)) }
func (s *state) Cost() float64 { return amplitudeCost * float64(s.size()) }
func (s *state) Batch() int    { return min(engine.MostBatched, batchWork/s.size()) }

func (s *state) size() int             { return len(s.values) }
func (s *state) key(i int) engine.Bits { return s.keys[i*s.words : (i+1)*s.words : (i+1)*s.words] }

// column is one qubit's bit in every key. It holds until the state grows.
type column struct {
	keys         []uint64 // from the qubit's word on
	words, shift int
}

func (s *state) column(qubit int) column { return column{s.keys[qubit/64:], s.words, qubit % 64} }

func (c column) at(i int) uint64 { return c.keys[i*c.words] >> (c.shift & 63) & 1 }

// add adds a bit, modulo 2.
func (c column) add(i int, bit uint64) { c.keys[i*c.words] ^= bit << (c.shift & 63) }

func (s *state) Clone(spare engine.Engine) engine.Engine {
	other, ok := spare.(*state)
	if !ok {
		other = newState(s.qubits)
	}
	other.keys = append(other.keys[:0], s.keys...)
	other.values = append(other.values[:0], s.values...)
	other.changed()
	return other
}

func (s *state) Reset() {
	s.keys, s.values = make([]uint64, s.words), []complex128{1}
	s.changed()
}

func (s *state) Project(_ engine.Allowance, qubits []int, keep func(uint64) bool, scale float64) error {
	s.changed()
	if len(qubits) == 1 {
		s.collapse(qubits[0], keep, scale)
		return nil
	}
	runs := engine.Runs(qubits)
	for i, value := range s.values {
		s.values[i] = 0
		if keep(engine.Gather(s.key(i), runs)) {
			s.values[i] = engine.Times(value, scale)
		}
	}
	s.prune()
	return nil
}

// collapse is Project for one qubit, as each measurement and reset asks for.
func (s *state) collapse(qubit int, keep func(uint64) bool, scale float64) {
	var scales [2]float64
	for bit := range scales {
		if keep(uint64(bit)) {
			scales[bit] = scale
		}
	}
	sides, values, lost := s.column(qubit), s.values, false
	for i, value := range values {
		values[i] = engine.Times(value, scales[sides.at(i)])
		lost = lost || engine.Probability(values[i]) < vanished
	}
	if lost {
		s.prune()
	}
}

func (s *state) changed() { s.known.ones, s.known.byKey = nil, nil }

// reserve makes room for more amplitudes, if the budget has it.
func (s *state) reserve(more int, budget int64) error {
	total, most := s.size()+more, int(min(budget/amplitudeBytes(s.qubits), maxGroups))
	if total > most {
		need := float64(total) * float64(amplitudeBytes(s.qubits))
		return fmt.Errorf("the state would grow to %s non-zero amplitudes, which is %w: they take %s, and %s is left for them",
			humanize.Comma(int64(total)), engine.ErrMemory, engine.FormatBytes(need), engine.FormatBytes(float64(budget)))
	}
	if total <= cap(s.values) && total*s.words <= cap(s.keys) {
		return nil
	}
	if total > most/4 { // the budget has room for one copy, and none for the garbage of earlier ones
		debug.FreeOSMemory()
	}
	room := min(max(total, s.size()+s.size()/4), most)
	s.keys = append(make([]uint64, 0, room*s.words), s.keys...)
	s.values = append(make([]complex128, 0, room), s.values...)
	return nil
}

// add appends an amplitude and returns its key, which is a copy of like.
func (s *state) add(like engine.Bits, value complex128) engine.Bits {
	s.keys, s.values = append(s.keys, like...), append(s.values, value)
	return s.key(s.size() - 1)
}

// prune drops the amplitudes that have vanished.
func (s *state) prune() {
	count := s.size()
	for i := count - 1; i >= 0; i-- {
		if engine.Probability(s.values[i]) < vanished {
			count--
			s.values[i] = s.values[count]
			copy(s.key(i), s.key(count))
		}
	}
	s.keys, s.values = s.keys[:count*s.words], s.values[:count]
}
