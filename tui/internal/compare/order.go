package compare

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Order is an order of B's qubits in which the circuits are equal.
type Order struct {
	// Partners gives each qubit of A the one of B that plays its part, or −1.
	Partners []int
	// Moves names those that are out of place: first in A, then in B.
	Moves    [][2]string
	Reversed bool
	// AtEnd says that the operators take their inputs in the same order, and only the outputs are in this one.
	AtEnd    bool
	Fidelity float64
	Proved   bool
}

// These bound the orders that are simulated, those that are checked on a few amplitudes, and the steps of the search.
const mostOrders, mostOffers, mostPlacings = 8, 1 << 10, 1 << 18

// findOrder looks for an order of the qubits that makes the circuits equal, given their states after an input that has no order.
func (c comparison) findOrder(paired pairing, a, b sim.State, result *Result) error {
	j := c.join(paired)
	permutations, err := c.likelyPermutations(j, a, b)
	if err != nil {
		return err
	}
	inB := pairing(j.places).inverse(j.layout.Qubits())
	for _, permutation := range permutations {
		partners := unpaired(len(paired))
		for qubit := range partners {
			partners[qubit] = inB[permutation[qubit]]
		}
		var guesses []joint
		if !c.EveryInput || partners.pairs() >= paired.pairs() {
			guesses = append(guesses, c.join(partners))
		}
		firstAtEnd := len(guesses)
		if c.EveryInput {
			guesses = append(guesses, j.swappedAtEnd(permutation))
		}
		for i, guess := range guesses {
			verdict, err := c.confirm(guess)
			if err != nil {
				return err
			}
			if verdict.Equal {
				result.Order = c.newOrder(paired, partners, verdict)
				result.Order.AtEnd = i == firstAtEnd
				return nil
			}
		}
	}
	return nil
}

func (c comparison) newOrder(paired, partners pairing, verdict Verdict) *Order {
	order := &Order{Partners: partners, Fidelity: verdict.Fidelity, Proved: verdict.Proved}
	for qubit, partner := range partners {
		if partner >= 0 && partner != paired[qubit] {
			order.Moves = append(order.Moves, [2]string{c.a.QubitName(qubit), c.b.QubitName(partner)})
		}
	}
	backward := slices.Clone(paired)
	slices.Reverse(backward)
	order.Reversed = slices.Equal(partners, backward)
	return order
}

// swappedAtEnd returns the circuits with swaps after B, which bring each qubit's partner to its place.
func (j joint) swappedAtEnd(permutation []int) joint {
	holds := circuits.Span{Size: len(permutation)}.Qubits()
	var swaps []circuits.Gate
	for place, wanted := range permutation {
		if from := slices.Index(holds, wanted); from != place {
			swaps = append(swaps, circuits.Gate{Kind: circuits.Swap, Target: place, Partner: from})
			holds[place], holds[from] = holds[from], holds[place]
		}
	}
	j.b = circuits.Sequence(circuits.Info{}, j.b, block(swaps))
	return j
}

// likelyPermutations returns those of the joint qubits that seem to turn one state into the other.
// It tries the registers' names and the reverse order, and then matches the reduced states of one and two qubits.
func (c comparison) likelyPermutations(j joint, a, b sim.State) ([][]int, error) {
	const mostChecked = 64
	width := j.layout.Qubits()
	m := matching{
		a: reductions{a, map[[2]int]sim.Density{}}, b: reductions{b, map[[2]int]sim.Density{}},
		width: width, largest: a.Top(mostChecked), slack: max(4*math.Sqrt(c.Tolerance), 1e-7), steps: mostPlacings,
	}
	named := unpaired(width)
	for qubit, partner := range byName(c.a.Circuit, c.b.Circuit) {
		if partner >= 0 {
			named[qubit] = j.places[partner]
		}
	}
	m.offer(named)
	backward := unpaired(width)
	for i, qubit := range j.shared {
		backward[qubit] = j.shared[len(j.shared)-1-i]
	}
	m.offer(backward)
	for qubit, p := range a.Ones() {
		if p > c.zero() { // qubits at 0 are all alike, and take the places that are left
			m.active = append(m.active, qubit)
		}
	}
	m.place(unpaired(width), make([]bool, width), 0)
	return m.found, cmp.Or(a.Err(), b.Err(), m.err, c.ctx.Err())
}

// reductions remembers the reduced states of one qubit, given twice, or of two.
type reductions struct {
	sim.State
	known map[[2]int]sim.Density
}

// matching is a search for permutations.
type matching struct {
	a, b    reductions
	width   int
	active  []int
	largest []sim.Amplitude
	slack   float64
	steps   int
	found   [][]int
	err     error
}

// place finds partners for the active qubits from the next on.
func (m *matching) place(partners pairing, taken []bool, next int) {
	if next == len(m.active) {
		m.offer(slices.Clone(partners))
		return
	}
	qubit := m.active[next]
	for offset := 0; offset < m.width && m.steps > 0 && len(m.found) < mostOrders && m.err == nil; offset++ {
		partner := (qubit + offset) % m.width
		if taken[partner] {
			continue
		}
		m.steps--
		partners[qubit] = partner
		if m.fits(partners, next) {
			taken[partner] = true
			m.place(partners, taken, next+1)
			taken[partner] = false
		}
		partners[qubit] = -1
	}
}

// fits reports whether the newest qubit looks like its partner, alone and with each of the last few before it.
func (m *matching) fits(partners pairing, newest int) bool {
	const fewestForPairs, mostBefore = 4, 16 // a narrower state gives the reduced state of the other qubits instead
	qubit, oldest := m.active[newest], max(newest-mostBefore, 0)
	if m.width < fewestForPairs {
		oldest = newest
	}
	for _, other := range slices.Backward(m.active[oldest : newest+1]) {
		inA, inB := m.reduced(m.a, qubit, other), m.reduced(m.b, partners[qubit], partners[other])
		if !slices.EqualFunc(inA, inB, func(x, y complex128) bool { return cmplx.Abs(x-y) <= m.slack }) {
			return false
		}
	}
	return true
}

func (m *matching) reduced(r reductions, first, second int) sim.Density {
	key := [2]int{first, second}
	if r.known[key] == nil && m.err == nil {
		r.known[key], m.err = r.Density(slices.Compact([]int{first, second}))
	}
	return r.known[key]
}

// offer completes a permutation, and keeps it if it is new and takes A's largest amplitudes to equal ones of B.
func (m *matching) offer(partners pairing) {
	m.steps -= mostPlacings / mostOffers
	owners := partners.inverse(m.width)
	for qubit := range partners {
		if partners[qubit] < 0 && owners[qubit] < 0 {
			partners[qubit], owners[qubit] = qubit, qubit
		}
	}
	for qubit := range partners {
		if partners[qubit] < 0 {
			partners[qubit] = slices.Index(owners, -1)
			owners[partners[qubit]] = qubit
		}
	}
	if slices.IsSorted(partners) || slices.ContainsFunc(m.found, func(other []int) bool { return slices.Equal(other, partners) }) {
		return
	}
	var overlap complex128
	var norms float64
	for _, amplitude := range m.largest {
		basis := noBits(m.width)
		for qubit, partner := range partners {
			basis[partner/64] |= amplitude.Basis.Bit(qubit) << (partner % 64)
		}
		other := m.b.Amplitude(basis)
		overlap, norms = overlap+other*cmplx.Conj(amplitude.Value), norms+amplitude.P()+probability(other)
	}
	if norms-2*cmplx.Abs(overlap) <= norms*m.slack {
		m.found = append(m.found, partners)
	}
}
