package compare

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
)

// pairing gives each qubit of A its partner in B, or −1. A qubit of either that has no partner is a work qubit.
type pairing []int

// mostPairings bounds the guesses at which qubits are for work.
const mostPairings = 64

// zero is the probability of 1 up to which a qubit may be one that ends at 0.
func (c comparison) zero() float64 { return max(c.Tolerance, 1e-12) }

func unpaired(qubits int) pairing { return slices.Repeat(pairing{-1}, qubits) }

func (p pairing) pairs() (count int) {
	for _, partner := range p {
		if partner >= 0 {
			count++
		}
	}
	return count
}

// inverse returns the partners of B's qubits.
func (p pairing) inverse(qubits int) pairing {
	inverse := unpaired(qubits)
	for qubit, partner := range p {
		if partner >= 0 {
			inverse[partner] = qubit
		}
	}
	return inverse
}

func (p pairing) keepsOrder() bool {
	return slices.IsSorted(slices.DeleteFunc(slices.Clone(p), func(partner int) bool { return partner < 0 }))
}

// distinct leaves out the pairings that have come before.
func distinct(pairings []pairing, tried pairing) []pairing {
	seen := []pairing{tried}
	for _, p := range pairings {
		if !slices.ContainsFunc(seen, func(other pairing) bool { return slices.Equal(p, other) }) {
			seen = append(seen, p)
		}
	}
	return seen[1:]
}

// declaredPairings returns those that the registers suggest, the likeliest first, and whether no other is to be looked for.
func declaredPairings(a, b *circuits.Circuit) (pairings []pairing, isSettled bool) {
	shared := min(a.Qubits(), b.Qubits())
	byPlace, named := unpaired(a.Qubits()), byName(a, b)
	copy(byPlace, circuits.Span{Size: shared}.Qubits())
	if named.keepsOrder() && named.pairs() == shared {
		return []pairing{named}, true
	}
	isSettled = a.Qubits() == b.Qubits() || named.pairs() == shared
	for qubit, partner := range named {
		if partner >= 0 && partner != qubit && named.keepsOrder() { // each has work qubits of its own
			return []pairing{byPlace, named}, isSettled
		}
	}
	return []pairing{byPlace}, isSettled
}

// byName pairs the registers that have the same size, and the same name but for what an export changes.
func byName(a, b *circuits.Circuit) pairing {
	p, inB := unpaired(a.Qubits()), spansByName(b)
	for name, span := range spansByName(a) {
		if inB[name].Size == span.Size {
			copy(p[span.First:], inB[name].Qubits())
		}
	}
	return p
}

// spansByName has an empty span for a name that two registers share.
func spansByName(c *circuits.Circuit) map[string]circuits.Span {
	spans := map[string]circuits.Span{}
	for _, register := range c.Registers {
		name := strings.ToLower(strings.TrimRight(register.Name, "_"))
		if _, isShared := spans[name]; isShared {
			register.Span = circuits.Span{}
		}
		spans[name] = register.Span
	}
	return spans
}

// pairingsAroundZeros returns ways to fit the narrower circuit into the wider in order, past qubits that end at 0.
func (c comparison) pairingsAroundZeros() ([]pairing, error) {
	narrow, wide := c.a, c.b
	if c.a.Qubits() > c.b.Qubits() {
		narrow, wide = wide, narrow
	}
	narrowZeros, err := c.zeros(narrow)
	if err != nil {
		return nil, err
	}
	wideZeros, err := c.zeros(wide)
	if err != nil {
		return nil, err
	}
	f := fitting{narrow: narrowZeros, wide: wideZeros, most: 1, steps: 1 << 20}
	if c.EveryInput { // only then does it matter which of the zeros are left out
		f.pastOneRun(wide.Registers)
		f.most = len(f.found) + mostPairings
	}
	f.extend(nil, 0)
	for i, p := range f.found {
		if c.a.Qubits() > c.b.Qubits() {
			f.found[i] = p.inverse(c.a.Qubits())
		}
	}
	return f.found, nil
}

// zeros reports for each qubit whether it ends at 0.
func (c comparison) zeros(side Side) ([]bool, error) {
	state, err := c.run(&circuits.Circuit{Registers: side.Registers, Root: side.Root, Support: side.Support}, c.Options.Options)
	if err != nil {
		return nil, err
	}
	zeros := make([]bool, side.Qubits())
	for qubit, p := range state.Ones() {
		zeros[qubit] = p <= c.zero()
	}
	return zeros, state.Err()
}

// fitting is a search for pairings that join zeros to zeros, and leave only zeros out.
type fitting struct {
	narrow, wide []bool
	found        []pairing
	most, steps  int
}

// pastOneRun adds the pairings that leave out adjacent qubits, from the start of a register on.
func (f *fitting) pastOneRun(registers []circuits.Register) {
	extra := len(f.wide) - len(f.narrow)
	for _, register := range registers {
		start, end := register.First, register.First+extra
		if end <= len(f.wide) && !slices.Contains(f.wide[start:end], false) && len(f.found) < mostPairings {
			f.found = append(f.found, slices.Delete(circuits.Span{Size: len(f.wide)}.Qubits(), start, end))
		}
	}
}

// extend goes on from some partners, with the wider circuit's qubits from next on.
func (f *fitting) extend(sofar pairing, next int) {
	f.steps--
	switch {
	case len(f.found) >= f.most || f.steps < 0 || len(f.wide)-next < len(f.narrow)-len(sofar):
	case next == len(f.wide):
		f.found = append(f.found, slices.Clone(sofar))
	default:
		if len(sofar) < len(f.narrow) && f.narrow[len(sofar)] == f.wide[next] {
			f.extend(append(sofar, next), next+1)
		}
		if f.wide[next] {
			f.extend(sofar, next+1)
		}
	}
}

func (c comparison) workQubits(p pairing) (inA, inB []string) {
	names := func(side Side, partners pairing) []string {
		names := []string{}
		for qubit, partner := range partners {
			if partner < 0 {
				names = append(names, side.QubitName(qubit))
			}
		}
		return names
	}
	return names(c.a, p), names(c.b, p.inverse(c.b.Qubits()))
}
