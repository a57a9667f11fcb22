package debug

import (
	"context"
	"math"
	"math/rand/v2"
)

// fairParts has the ways to draw a history, which take turns. So that rare outcomes
// are met too, each settles a part of the measurements by a fair coin.
var fairParts = [...]float64{0, 1, 1.0 / 4, 1.0 / 16}

// draw is a history that is being drawn at random.
type draw struct {
	history
	// way is an index into fairParts.
	way int
	// favour says how many times likelier than the circuit each way is to give the outcomes so far.
	favour [len(fairParts)]float64
	// isNew says that the first stage never came by these outcomes.
	isNew bool
}

// weight undoes the favour, so that the mean weight of the draws in any set is the set's probability. It is at most 4.
func (d *draw) weight() float64 {
	total := 0.0
	for _, favour := range d.favour {
		total += favour
	}
	return float64(len(d.favour)) / total
}

// choose draws the next outcome.
func (d *draw) choose(rng *rand.Rand, chances []float64) (outcome uint64) {
	if min(chances[0], chances[1]) <= impossible {
		return uint64(math.Round(chances[1]))
	}
	chanceIn := func(way int, outcome uint64) float64 {
		if d.goesByChance() {
			return share(chances, outcome)
		}
		return fairParts[way]/2 + (1-fairParts[way])*share(chances, outcome)
	}
	if rng.Float64() < chanceIn(d.way, 1) {
		outcome = 1
	}
	for way := range d.favour {
		d.favour[way] *= chanceIn(way, outcome) / share(chances, outcome)
	}
	return outcome
}

// sample follows histories drawn by the seed, and estimates from them the failures that the first stage did not see.
func (c *checker) sample(ctx context.Context) error {
	rng := rand.New(rand.NewPCG(c.seed, 1<<62))
	firstWay := rng.IntN(len(fairParts))
	// For each assertion, these hold the total weight of its new failures, and the probability of the likeliest.
	weights, likeliest := make([]float64, len(c.Findings)), make([]float64, len(c.Findings))
	for c.work = 0; c.mayFollow(c.Sampled); c.Sampled++ {
		d := draw{way: (firstWay + c.Sampled) % len(fairParts), favour: [...]float64{1, 1, 1, 1}}
		d.probability = 1
		choose := func(chances []float64) uint64 {
			outcome := d.choose(rng, chances)
			d.isNew = d.isNew || outcome != d.likelier(chances) && !c.followed[keyAfter(d.key, outcome)]
			return outcome
		}
		record := func(index int, h *history) {
			if d.isNew {
				weights[index] += d.weight()
				likeliest[index] = max(likeliest[index], h.probability)
				c.noteFailure(index, h)
			}
		}
		if err := c.follow(ctx, &d.history, choose, record); err != nil {
			return err
		}
	}
	for i := range c.Findings {
		f := &c.Findings[i]
		f.Probability = min(f.AtLeast+max(weights[i]/float64(c.Sampled), likeliest[i]), 1)
		f.AtLeast = min(f.AtLeast+likeliest[i], 1)
	}
	return nil
}
