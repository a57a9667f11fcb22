package qmdp

import (
	"errors"
	"fmt"
	"math"
)

// MaxPhaseQubits is the greatest t. Its 2^t probabilities take 128 MiB.
const MaxPhaseQubits = 24

// DefaultDelta is δ where the settings give none.
const DefaultDelta = 0.05

const (
	// defaultShare is the default ε as a share of the range of returns.
	defaultShare = 1.0 / 80
	// roundingShare is the most of ε that rounding returns may use up.
	roundingShare = 0.1
)

// Errors that [Compile] wraps, to say which setting is at fault.
var (
	ErrBounds    = errors.New("the bounds must cover every return")
	ErrPrecision = errors.New("this precision is out of reach")
)

// Settings say how precise QPE is, and how its circuit is built. The zero
// value of each field chooses its default.
type Settings struct {
	// Epsilon is the error to stay within, and Delta the probability of failing
	// to. They default to 1/80 of the range of returns, and 0.05.
	Epsilon, Delta float64
	// PhaseQubits takes the place of Epsilon and Delta, and sets t = n.
	PhaseQubits int
	// Bounds are the returns that map to the probabilities 0 and 1. They default
	// to the least and greatest return of any trajectory.
	Bounds *[2]float64
	// FourierAdder makes G add in the Fourier basis instead of by ripple carry.
	FourierAdder bool
}

// Precision is what the settings come to for one MDP.
type Precision struct {
	// Low and High are the bounds, widened to cover the rounded returns.
	Low, High float64
	// Bits is n, the number of bits of the phase that are to be right, and
	// PhaseQubits is t, the number that are measured (Eq. 31).
	Bits, PhaseQubits int
	// Rounding is the most by which rounding changes any return.
	Rounding float64
	// Epsilon is Eq. 36 plus Rounding. QPE stays within it with probability
	// 1 − δ, or where t = n, at least 4/π².
	Epsilon float64
}

// relativeError is Eq. 36 for bounds that lie 1 apart.
func relativeError(n int) float64 {
	x := math.Ldexp(math.Pi, -n-1)
	return x + x*x
}

func (p Precision) guarantee(n int) float64 { return (p.High-p.Low)*relativeError(n) + p.Rounding }

// choosePhaseQubits settles n, t and ε for the given bounds and rounding.
func (p *Precision) choosePhaseQubits(settings Settings) error {
	p.Bits, p.PhaseQubits = settings.PhaseQubits, settings.PhaseQubits
	if settings.PhaseQubits == 0 {
		for p.Bits = 1; p.guarantee(p.Bits) > settings.Epsilon && p.Bits < 64; {
			p.Bits++
		}
		p.PhaseQubits = p.Bits + int(math.Ceil(math.Log2(min(1/(2*settings.Delta)+0.5, 1e300))))
	}
	if p.PhaseQubits > MaxPhaseQubits {
		return fmt.Errorf("%w: it takes %d phase qubits, and the limit is %d; raise epsilon or delta",
			ErrPrecision, p.PhaseQubits, MaxPhaseQubits)
	}
	p.Epsilon = p.guarantee(p.Bits)
	return nil
}

// Scale is φ: it maps a return between the bounds to a probability.
func (p Precision) Scale(value float64) float64 {
	return min(max((value-p.Low)/(p.High-p.Low), 0), 1)
}

// Fold returns the lesser of x and 2^t − x, which stand for the same value.
// Estimates rise with it, and compare exactly by it.
func (p Precision) Fold(x int) int { return min(x, 1<<p.PhaseQubits-x) }

// Estimate returns the value that the phase register's x stands for (Eq. 34).
func (p Precision) Estimate(x int) float64 {
	// (1 − cos 2θ)/2 is sin²θ. Written with a sine, it is exact at 0, 1/2 and 1.
	turn := math.Ldexp(float64(p.Fold(x)), 1-p.PhaseQubits)
	return p.Low + (p.High-p.Low)*(1+math.Sin(math.Pi*(turn-0.5)))/2
}

// FirstAbove returns the least x whose estimate is above threshold, or
// 2^(t−1) + 1 if there is none. An estimate that differs from the threshold
// only by floating-point error is not above it.
func (p Precision) FirstAbove(threshold float64) int {
	threshold += 1e-15 * max(math.Abs(p.Low), math.Abs(p.High))
	low, high := 0, 1<<(p.PhaseQubits-1)+1
	for low < high {
		if middle := (low + high) / 2; p.Estimate(middle) > threshold {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// QSamples returns how often one run of QPE applies A or its inverse.
func (p Precision) QSamples() int64 { return 1<<(p.PhaseQubits+1) - 1 }
