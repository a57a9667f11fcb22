package algo

import "math"

// closedForm gives the distribution of phase estimation on t qubits without a
// state (Brassard et al., Theorem 11). With T = 2^t, the scaled value sin²(πθ)
// and F(d) = sin²(πd) / (T sin(πd/T))², it is P(x) = (F(x − Tθ) + F(x + Tθ)) / 2.
type closedForm struct {
	// sines holds sin(πj/T) for j up to T/2, so that no entry needs a sine of its own.
	sines []float64
	size  int
}

func newClosedForm(phaseQubits int) closedForm {
	c := closedForm{size: 1 << phaseQubits}
	c.sines = make([]float64, c.size/2+1)
	for j := range c.sines {
		c.sines[j] = math.Sin(math.Pi * float64(j) / float64(c.size))
	}
	return c
}

// peak is Tθ, split into the nearest integer and what is left.
type peak struct {
	nearest  int
	sin, cos float64 // of π·rest/T
	height   float64 // sin²(π·rest)/T²
}

func (c closedForm) peak(scaled float64) peak {
	size := float64(c.size)
	place := size * math.Atan2(math.Sqrt(scaled), math.Sqrt(1-scaled)) / math.Pi
	rest := place - math.Round(place)
	p := peak{nearest: int(math.Round(place)), height: math.Pow(math.Sin(math.Pi*rest)/size, 2)}
	p.sin, p.cos = math.Sincos(math.Pi * rest / size)
	return p
}

// fejer returns F(x − Tθ).
func (c closedForm) fejer(p peak, x int) float64 {
	half := c.size / 2
	j := (x-p.nearest+half)&(c.size-1) - half // from −T/2 up to T/2
	if j == 0 && p.height < 1e-200 {
		return 1
	}
	sin, cos := c.sines[max(j, -j)], c.sines[half-max(j, -j)]
	if j < 0 {
		sin = -sin
	}
	difference := sin*p.cos - cos*p.sin
	return p.height / (difference * difference)
}

// chance returns P(x).
func (c closedForm) chance(p peak, x int) float64 { return (c.fejer(p, x) + c.fejer(p, -x)) / 2 }

// fillFolded sets chances[i] to the probability of the estimate that x = first + i and T − x both stand for.
func (c closedForm) fillFolded(chances []float64, p peak, first int) {
	for i := range chances {
		x := first + i
		chances[i] = c.fejer(p, x) + c.fejer(p, -x)
		if x == 0 || 2*x == c.size { // these are their own mirror images
			chances[i] /= 2
		}
	}
}
