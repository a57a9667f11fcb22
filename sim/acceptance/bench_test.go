package acceptance

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
)

// size is what a run took. Edges and bytes are the most at any of its stops.
type size struct{ seconds, edges, bytes float64 }

// measure walks a chain to some positions in turn, and keeps the best time of the benchmark's rounds.
func (z *size) measure(b *testing.B, c *circuits.Circuit, stops ...int64) {
	s, seconds := must(sim.New(c, sim.Options{Engine: sim.Chain})), 0.0
	runtime.GC()
	for _, position := range stops {
		start := time.Now()
		state := seek(b, s, position)
		seconds += time.Since(start).Seconds()
		edges := 0
		for _, cut := range state.Cuts() {
			edges += cut.Edges
		}
		z.edges, z.bytes = max(z.edges, float64(edges)), max(z.bytes, float64(s.Bytes()))
	}
	if z.seconds == 0 || seconds < z.seconds {
		z.seconds = seconds
	}
}

func (z *size) reportOver(b *testing.B, base size) {
	b.ReportMetric(base.seconds*1000, "base-ms")
	b.ReportMetric(z.seconds/base.seconds, "times-the-time")
	b.ReportMetric(z.bytes/base.bytes, "times-the-memory")
	b.ReportMetric(z.edges/base.edges, "times-the-edges")
}

// BenchmarkTenTimesTheHorizon runs A, Z, A†, S₀ and A on the maze, at 50 steps and at 500.
func BenchmarkTenTimesTheHorizon(b *testing.B) {
	var short, long size
	for b.Loop() {
		for horizon, z := range map[int]*size{50: &short, 500: &long} {
			maze := must(scenarios.LoadWith("maze_10x10", []string{fmt.Sprint("mdp.horizon=", horizon)}))
			c := maze.Program.EvaluationStepCircuit(maze.Problem.Policy)
			z.measure(b, c, c.Entry, 2*c.Entry+1, c.Gates())
		}
	}
	long.reportOver(b, short)
}

// BenchmarkMorePhaseQubits runs the maze's QPE with t = 8 and with more, to the middle of its last controlled Q and to its end.
func BenchmarkMorePhaseQubits(b *testing.B) {
	maze := must(scenarios.Load("maze_10x10"))
	for _, more := range []int{12, 16, 20} {
		b.Run(fmt.Sprint("t=", more), func(b *testing.B) {
			var few, many size
			for b.Loop() {
				for t, z := range map[int]*size{8: &few, more: &many} {
					c := maze.Program.WithPhaseQubits(t).EvaluationCircuit(maze.Problem.Policy)
					turn := c.Gates() >> t
					z.measure(b, c, c.Gates()-turn/2, c.Gates())
				}
			}
			many.reportOver(b, few)
		})
	}
}

func open(name string) *circuits.Circuit {
	if filepath.Ext(name) == ".qasm" {
		return must(qasm.Parse(must(source.Read(name, qasm.MaxBytes)), qasm.Options{})).Circuit
	}
	scenario := must(scenarios.Load(name))
	return scenario.Program.EvaluationCircuit(scenario.Problem.Policy)
}

// secondsToTheEnd is +Inf for an engine that is refused, or takes longer than its patience.
func secondsToTheEnd(b *testing.B, c *circuits.Circuit, engine sim.Engine, patience time.Duration) float64 {
	runtime.GC()
	ctx, cancel := context.WithTimeout(b.Context(), patience)
	defer cancel()
	start := time.Now()
	s, err := sim.New(c, sim.Options{Engine: engine, Memory: 1 << 30})
	if err != nil || s.Seek(ctx, c.Gates()) != nil {
		return math.Inf(1)
	}
	return time.Since(start).Seconds()
}

// BenchmarkAuto compares auto with the best engine, on a run to the end. Where none gets there in ten seconds, it is skipped.
func BenchmarkAuto(b *testing.B) {
	names := append(must(filepath.Glob("testdata/limits/*")), must(filepath.Glob("../../scenarios/*.qasm"))...)
	for _, builtin := range scenarios.Builtins() {
		names = append(names, builtin.Name)
	}
	for _, name := range names {
		b.Run(filepath.Base(name), func(b *testing.B) {
			c, auto, best := open(name), math.Inf(1), math.Inf(1)
			for b.Loop() {
				auto = min(auto, secondsToTheEnd(b, c, sim.Auto, 10*time.Second))
				for _, engine := range []sim.Engine{sim.Chain, sim.Sparse, sim.Dense} {
					patience := time.Duration(min(auto, best, 10) * 2 * float64(time.Second))
					best = min(best, secondsToTheEnd(b, c, engine, min(patience+time.Second/10, 10*time.Second)))
				}
				if math.IsInf(min(auto, best), 1) {
					b.Skip("no engine reaches the end")
				}
			}
			b.ReportMetric(auto*1000, "auto-ms")
			b.ReportMetric(best*1000, "best-ms")
			b.ReportMetric(auto/best, "times-the-best")
		})
	}
}
