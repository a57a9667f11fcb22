package algo

// majority gives the chance that most of k independent trials succeed, for odd k.
// The median of k estimates is above a threshold just where most of them are.
//
// With h = (k + 1)/2, the h-th success must come after fewer than h failures, so the
// chance is p^h · Σ C(h − 1 + i, i) (1 − p)^i. These are the sum's coefficients.
type majority []float64

func majorityOf(k int) majority {
	m := make(majority, (k+1)/2)
	m[0] = 1
	for i := 1; i < len(m); i++ {
		m[i] = m[i-1] * float64(len(m)-1+i) / float64(i)
	}
	return m
}

func (m majority) chance(p float64) float64 {
	sum, power, failure := 0.0, 1.0, 1-p
	for i := len(m) - 1; i >= 0; i-- {
		sum = sum*failure + m[i]
		power *= p
	}
	return power * sum
}

// toMedian turns the distribution of one estimate into that of the median, in place.
// The chances may begin anywhere, and must run up to the highest estimate.
func (m majority) toMedian(chances []float64) {
	if len(m) == 1 {
		return
	}
	var oneAbove, medianAbove float64
	for x := len(chances) - 1; x >= 0; x-- {
		oneAbove += chances[x]
		medianFromHere := m.chance(oneAbove)
		chances[x] = max(medianFromHere-medianAbove, 0)
		medianAbove = medianFromHere
	}
}
