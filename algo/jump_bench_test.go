package algo

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/Qtui/qtui/sim"
)

// BenchmarkJump reports how many times faster than running all of bandit_h2's
// gates the slowest of 64 jumps is. Each jump counts with its best of the
// benchmark's rounds, so that a pause of the machine is not taken for a slow place.
func BenchmarkJump(b *testing.B) {
	p := banditProblem(2)
	c := must(p.Compile()).EvaluationCircuit(p.Policy)
	timed := func(s *sim.Simulator, position int64) time.Duration {
		start := time.Now()
		if err := s.Seek(b.Context(), position); err != nil {
			b.Fatal(err)
		}
		return time.Since(start)
	}
	allGates := timed(must(sim.New(c, sim.Options{NoShortcuts: true})), c.Gates())

	rng := rand.New(rand.NewPCG(1, 1))
	positions := []int64{c.Gates(), 0, c.Gates() - 1, c.Gates()/2 + 1}
	for len(positions) < 64 {
		positions = append(positions, rng.Int64N(c.Gates()+1))
	}
	s, best := must(sim.New(c, sim.Options{})), map[int]time.Duration{}
	for b.Loop() {
		for i, position := range positions {
			if took := timed(s, position); best[i] == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	var slowest time.Duration
	for _, took := range best {
		slowest = max(slowest, took)
	}
	b.ReportMetric(allGates.Seconds()*1000, "ms/all-gates")
	b.ReportMetric(slowest.Seconds()*1000, "ms/slowest-jump")
	b.ReportMetric(float64(allGates)/float64(slowest), "times-faster")
}
