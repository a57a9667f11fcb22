package algo

import (
	"math/rand/v2"
	"slices"
	"sort"
)

// The purposes that random numbers are drawn for.
const (
	measuring = iota + 1
	sampling
	searching
)

// stream returns the random numbers of one run. Each run has its own, so runs
// may go in any order.
func stream(seed uint64, purpose, row, run int) *rand.Rand {
	mix := rand.NewPCG(seed, uint64(purpose)<<56^uint64(row)<<28^uint64(run))
	return rand.New(rand.NewPCG(mix.Uint64(), mix.Uint64()))
}

// accumulate turns weights into their running sums, in place.
func accumulate(weights []float64) []float64 {
	for i := 1; i < len(weights); i++ {
		weights[i] += weights[i-1]
	}
	return weights
}

// pick returns the index that a uniform number from [0, 1) falls on, given the
// running sums of the weights.
func pick(sums []float64, uniform float64) int {
	target := uniform * sums[len(sums)-1]
	return min(sort.Search(len(sums), func(i int) bool { return sums[i] > target }), len(sums)-1)
}

// pickWithin is [pick], and also returns where in the index's weight the number fell, which is uniform again.
func pickWithin(sums []float64, uniform float64) (index int, rest float64) {
	index = pick(sums, uniform)
	before := 0.0
	if index > 0 {
		before = sums[index-1]
	}
	if sums[index] == before {
		return index, 0
	}
	return index, (uniform*sums[len(sums)-1] - before) / (sums[index] - before)
}

// samplerStride is how many weights share one running sum of a sampler.
const samplerStride = 64

// sampler picks as [pick] does, to the last bit, and keeps only a few of the running sums.
type sampler struct {
	weights []float64
	// ends has the running sum at the end of each stride.
	ends []float64
}

func newSampler(weights []float64) sampler {
	s, sum := sampler{weights: weights}, 0.0
	for stride := range slices.Chunk(weights, samplerStride) {
		for _, weight := range stride {
			sum += weight
		}
		s.ends = append(s.ends, sum)
	}
	return s
}

func (s sampler) pick(uniform float64) int {
	target := uniform * s.ends[len(s.ends)-1]
	stride, sum := pick(s.ends, uniform), 0.0
	if stride > 0 {
		sum = s.ends[stride-1]
	}
	for index := stride * samplerStride; index < len(s.weights); index++ {
		sum += s.weights[index]
		if sum > target {
			return index
		}
	}
	return len(s.weights) - 1
}
