package compare

import (
	"cmp"
	"iter"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Difference says in what two states differ.
type Difference string

// States differ in phase only if every outcome is as likely in both. That is unknown where there are too many to list.
const (
	InProbability Difference = "probability"
	InPhase       Difference = "phase"
	InBoth        Difference = "both"
	Unknown       Difference = "unknown"
)

// Contrast is how two states differ.
type Contrast struct {
	Difference Difference
	// Distance is the total variation distance of the outcomes. Unless Complete, only the likeliest were looked at, and it is a lower bound.
	Distance float64
	Complete bool
	// Outcomes are those that differ most, the most first.
	Outcomes []Outcome
}

// Outcome is a basis state in both circuits.
type Outcome struct {
	// Bits has qubit 0 of A on the right, and the work qubits of B on the left. Label gives the same by register.
	Bits, Label string
	A, B        float64
	// Phase is how far B's amplitude is turned from A's, in radians, beyond the turn that most of the state has.
	Phase float64
}

const (
	mostOutcomes = 8
	// mostListed is how many of a sparse state's amplitudes are looked at, and mostSearched the same for a chain.
	mostListed, mostSearched = 1 << 20, 1 << 12
	// noise is an amplitude, or a gap between two, that may be rounding.
	noise = 1e-10
)

// amplitudes are those of one basis state in both circuits.
type amplitudes struct {
	basis sim.Bits
	a, b  complex128
}

func (c comparison) contrast(j joint, a, b sim.State) (Contrast, error) {
	outcomes, isComplete := c.outcomes(j.layout.Qubits(), a, b)
	turn := commonTurn(outcomes)
	gap := func(o amplitudes) float64 { return math.Round(cmplx.Abs(o.a*turn-o.b) / noise) }
	var worst []amplitudes
	var distance, inSize, inPhase float64
	for o := range outcomes {
		sizeA, sizeB := cmplx.Abs(o.a), cmplx.Abs(o.b)
		distance += math.Abs(sizeA*sizeA-sizeB*sizeB) / 2
		inSize += (sizeA - sizeB) * (sizeA - sizeB)
		inPhase += 2 * (sizeA*sizeB - real(o.b*cmplx.Conj(o.a*turn)))
		if gap(o) > 0 && (len(worst) < mostOutcomes || gap(o) > gap(worst[mostOutcomes-1])) {
			o.basis = slices.Clone(o.basis)
			worst = append(worst, o)
			slices.SortStableFunc(worst, func(x, y amplitudes) int { return cmp.Compare(gap(y), gap(x)) })
			worst = worst[:min(len(worst), mostOutcomes)]
		}
	}
	contrast := Contrast{Difference: differenceOf(inSize, inPhase, isComplete), Distance: distance, Complete: isComplete}
	for _, o := range worst {
		contrast.Outcomes = append(contrast.Outcomes, newOutcome(&j.layout, o, turn))
	}
	return contrast, cmp.Or(a.Err(), b.Err(), c.ctx.Err())
}

// differenceOf is given the two parts of the squared distance between the states. A part counts unless the other dwarfs it.
func differenceOf(inSize, inPhase float64, isComplete bool) Difference {
	least := max((inSize+inPhase)*1e-9, 1e-14)
	switch {
	case inSize > least && inPhase > least:
		return InBoth
	case inSize > least:
		return InProbability
	case isComplete:
		return InPhase
	}
	return Unknown
}

// outcomes lists those that either state has, or if they are too many, the likeliest of each. It may reuse a basis.
func (c comparison) outcomes(qubits int, a, b sim.State) (all iter.Seq[amplitudes], isComplete bool) {
	const fewQubits = 16
	if qubits <= fewQubits || a.Engine() == sim.Dense && b.Engine() == sim.Dense && qubits <= 32 {
		return func(yield func(amplitudes) bool) {
			for basis := noBits(qubits); basis[0] < 1<<qubits && (basis[0]%4096 != 0 || c.ctx.Err() == nil); basis[0]++ {
				if !yield(amplitudes{basis, a.Amplitude(basis), b.Amplitude(basis)}) {
					return
				}
			}
		}, true
	}
	most := min(mostListed, int(c.Budget()/int64(8*(256+qubits)))+mostOutcomes)
	if a.Engine() == sim.Chain || b.Engine() == sim.Chain {
		most = min(most, mostSearched)
	}
	var listed []amplitudes
	var coveredA, coveredB float64
	seen := map[string]bool{}
	for _, state := range []sim.State{a, b} {
		for _, top := range state.Top(most) {
			if bits := top.Basis.Format(qubits); !seen[bits] && c.ctx.Err() == nil {
				o := amplitudes{top.Basis, a.Amplitude(top.Basis), b.Amplitude(top.Basis)}
				seen[bits], listed = true, append(listed, o)
				coveredA, coveredB = coveredA+probability(o.a), coveredB+probability(o.b)
			}
		}
	}
	return slices.Values(listed), min(coveredA, coveredB) > 1-noise
}

func probability(amplitude complex128) float64 { return real(amplitude * cmplx.Conj(amplitude)) }

// commonTurn returns the phase between the states that more than half of their overlap has, or else that of some outcome.
// It is a weighted majority vote.
func commonTurn(outcomes iter.Seq[amplitudes]) complex128 {
	turn, lead := complex128(1), 0.0
	for o := range outcomes {
		if min(probability(o.a), probability(o.b)) < noise*noise {
			continue
		}
		product := o.b * cmplx.Conj(o.a)
		weight := cmplx.Abs(product)
		own := product / complex(weight, 0)
		switch {
		case cmplx.Abs(own-turn) < 1e-7:
			lead += weight
		case weight > lead*(1+1e-9):
			turn, lead = own, weight-lead
		default:
			lead = max(lead-weight, 0)
		}
	}
	return turn
}

func newOutcome(layout *circuits.Circuit, o amplitudes, turn complex128) Outcome {
	outcome := Outcome{Bits: o.basis.Format(layout.Qubits()), A: probability(o.a), B: probability(o.b)}
	if min(outcome.A, outcome.B) >= noise*noise {
		outcome.Phase = cmplx.Phase(o.b * cmplx.Conj(o.a*turn))
	}
	if outcome.Phase < -math.Pi+noise {
		outcome.Phase = math.Pi
	}
	var terms []string
	for _, register := range layout.Registers {
		value := o.basis.Slice(register.Span)
		switch {
		case register.Size == 0:
		case register.Labels != nil || register.Meaning != nil:
			terms = append(terms, register.Name+"="+value.Label(register))
		default:
			terms = append(terms, register.Name+"="+value.Format(register.Size))
		}
	}
	outcome.Label = strings.Join(terms, " ")
	return outcome
}
