package scenarios

import (
	"math"

	"github.com/Qtui/qtui/scenarios/internal/document"
)

// sumTolerance is how far from 1 probabilities may sum and still be scaled to
// 1. The excess admits three times 0.333333, whose float64 sum is just outside.
const sumTolerance = 1e-6 + 1e-12

func isNearOne(sum, tolerance float64) bool { return math.Abs(sum-1) <= tolerance }

func sumsToOne(sum float64) bool { return isNearOne(sum, sumTolerance) }

func isProbability(p float64) bool { return p >= 0 && p <= 1+sumTolerance }

// readProbability returns 1 for a value that is left out.
func readProbability(value *document.Value) (float64, error) {
	return value.RealWhere(1, "a probability from 0 to 1", isProbability)
}

// weight is the probability, above zero, of a state or an action.
type weight struct {
	number int
	p      float64
	at     place
}

// readDistribution reads one name, or a table of probabilities by name.
func (n *names) readDistribution(value *document.Value) ([]weight, error) {
	if value.Kind == document.List || value.Kind == document.Other {
		return nil, value.MustBe("one " + n.noun + " or a table of probabilities")
	}
	if value.Kind != document.Table {
		number, err := n.find(value)
		return []weight{{number, 1, value}}, err
	}

	var weights []weight
	seen := map[int]*document.Value{}
	for _, entry := range value.Children {
		key := entry.KeyValue()
		number, err := n.find(key)
		if err != nil {
			return nil, err
		}
		if first := seen[number]; first != nil {
			return nil, entry.Repeats(first)
		}
		seen[number] = entry
		p, err := readProbability(entry)
		if err != nil {
			return nil, err
		}
		if p > 0 {
			weights = append(weights, weight{number, p, key})
		}
	}
	return scaleToOne(weights, value)
}

// scaleToOne removes the rounding from the weights that value holds.
func scaleToOne(weights []weight, value *document.Value) ([]weight, error) {
	sum := 0.0
	for _, w := range weights {
		sum += w.p
	}
	if !sumsToOne(sum) {
		return nil, value.Errorf("the probabilities of %q sum to %.9g, not 1", value.Key, sum)
	}
	for i := range weights {
		weights[i].p /= sum
	}
	return weights, nil
}
