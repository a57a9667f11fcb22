package debug

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/internal/kernel"
	"github.com/Qtui/qtui/sim/internal/parallel"
	"github.com/Qtui/qtui/sim/internal/plan"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

// fastest returns the best of several timings, which is the one least disturbed.
func fastest(rounds int, work func()) time.Duration {
	best := time.Duration(math.MaxInt64)
	for range rounds {
		start := time.Now()
		work()
		best = min(best, time.Since(start))
	}
	return best
}

// pass times the unit: a vectorised read, multiply and write of each amplitude,
// on all cores. A small state is passed over many times for one start of the
// threads, so that the unit does not include waking them.
func pass(state []complex128, rounds int) time.Duration {
	repeats, parts := max(1<<22/len(state), 1), 64
	if repeats > 1 {
		parts = 1 << (bits.Len(uint(parallel.Workers())) - 1)
	}
	return fastest(rounds, func() {
		parallel.For(parts, func(_, part int) {
			for range repeats {
				kernel.Scale(state, part*len(state)/parts, len(state)/parts-1, 0.6+0.8i)
			}
		})
	}) / time.Duration(repeats)
}

// beside times some work, and a pass just before and after it.
func beside(qubits int, work func() time.Duration) func() (took, unit time.Duration) {
	return func() (took, unit time.Duration) {
		state := kernel.Allocate(1 << qubits)
		unit, took = pass(state, 12), work()
		return took, min(unit, pass(state, 12))
	}
}

func firstLayer(qubits int) string {
	text := fmt.Sprintf("OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[%d];\n", qubits)
	for q := range qubits {
		text += fmt.Sprintf("ry(%g) q[%d];\n", 0.3+0.1*float64(q), q)
	}
	return text
}

func fourierText(qubits int) (text string) {
	for high := qubits - 1; high >= 0; high-- {
		text += fmt.Sprintf("h q[%d];\n", high)
		for low := high - 1; low >= 0; low-- {
			text += fmt.Sprintf("cu1(pi/%d) q[%d],q[%d];\n", 1<<(high-low), low, high)
		}
	}
	for q := range qubits / 2 {
		text += fmt.Sprintf("swap q[%d],q[%d];\n", q, qubits-1-q)
	}
	return text
}

func layersText(qubits int) (text string) {
	for layer := range 20 {
		for q := range qubits {
			angle := 0.1 + 0.37*float64(layer) + 0.11*float64(q)
			text += fmt.Sprintf("ry(%g) q[%d];\nrz(%g) q[%d];\n", angle, q, 1.7*angle, q)
		}
		for q := range qubits - 1 {
			text += fmt.Sprintf("cx q[%d],q[%d];\n", q, q+1)
		}
	}
	return text
}

// volumeText is ten rounds of general gates on random pairs, as a transpiler writes them.
func volumeText(qubits int) (text string) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10 {
		for pair := range slices.Chunk(random.Perm(qubits)[:qubits&^1], 2) {
			for part := range 4 {
				for i := range 6 {
					text += fmt.Sprintf("%s(%g) q[%d];\n", []string{"rz", "ry", "rz"}[i%3], 6*random.Float64(), pair[i/3])
				}
				if part < 3 {
					text += fmt.Sprintf("cx q[%d],q[%d];\n", pair[0], pair[1])
				}
			}
		}
	}
	return text
}

// qaoaText is ten layers on a random graph with twice as many edges as qubits.
func qaoaText(qubits int) (text string) {
	for layer := range 10 {
		random := rand.New(rand.NewPCG(1, 2))
		for range 2 * qubits {
			edge := random.Perm(qubits)
			text += fmt.Sprintf("cx q[%d],q[%d];\nrz(%g) q[%[2]d];\ncx q[%[1]d],q[%[2]d];\n", edge[0], edge[1], 0.3+0.1*float64(layer))
		}
		text += fmt.Sprintf("rx(%g) q;\n", 0.9-0.07*float64(layer))
	}
	return text
}

// program is the built command, run as a user runs it.
type program struct {
	b *testing.B
	// command is the path of its binary, and folder is for files.
	command, folder string
}

func build(b *testing.B) program {
	folder := b.TempDir()
	p := program{b, filepath.Join(folder, "qtui"), folder}
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", p.folder, "../..").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return p
}

func (p program) time(rounds int, args ...string) time.Duration {
	return fastest(rounds, func() { check(p.b, exec.CommandContext(p.b.Context(), p.command, args...).Run()) })
}

// timeAfterFirstLayer times gates on a full state, without starting the process or filling the state.
func (p program) timeAfterFirstLayer(qubits int, gates string) time.Duration {
	var took [2]time.Duration
	for i, text := range []string{firstLayer(qubits), firstLayer(qubits) + gates} {
		path := filepath.Join(p.folder, "circuit.qasm")
		check(p.b, os.WriteFile(path, []byte(text), 0o600))
		took[i] = p.time(6, "state", path, "--top", "1", "--engine", "dense")
	}
	return took[1] - took[0]
}

// slowestGate times H, Ry and CNOT on each of 24 qubits, in turns with a pass over
// the same memory, whose speed drifts. It returns the one that takes most passes.
func slowestGate() (slowest, unit time.Duration) {
	state, planner := kernel.Allocate(1<<24), plan.New()
	for i := range state {
		state[i] = 0x1p-12
	}
	for q := range 24 {
		flip := func(control int) circuits.Node {
			return gate(circuits.X, q).Controlled(circuits.Control{Qubit: control % 24})
		}
		for _, n := range []circuits.Node{gate(circuits.H, q), ry(q, 1), flip(q + 1), flip(q + 23)} {
			took, own := time.Hour, time.Hour
			isSlowest := func() bool { return float64(took)*float64(unit) >= float64(slowest)*float64(own) }
			// The slowest so far gets more rounds, or the greatest of a hundred ratios would measure only noise.
			for round := 0; round < 7 || round < 60 && isSlowest(); round++ {
				own = min(own, pass(state, 1))
				took = min(took, fastest(1, func() { planner.Apply(context.Background(), state, []circuits.Gate{n.Gate()}) }))
			}
			if isSlowest() {
				slowest, unit = took, own
			}
		}
	}
	return slowest, unit
}

// step times one H and the screen's whole summary, on a full state of 24 qubits.
func step(b *testing.B, sizes ...int) time.Duration {
	var gates []circuits.Node
	for q := range 24 {
		gates = append(gates, ry(q, 0.3+0.1*float64(q)))
	}
	c := simtest.Circuit(sizes, append(gates, circuits.Repeat(circuits.Info{}, 20, gate(circuits.H, 6)))...)
	s := open(b, c, sim.Options{Engine: sim.Dense})
	check(b, s.Goto(b.Context(), 24))
	return fastest(20, func() {
		check(b, s.Move(b.Context(), Gate, Forward))
		s.Snapshot(Request{Amplitudes: 256, Values: 64})
	})
}

// BenchmarkPasses prints the rows of its table in docs/performance.md. Run it with -benchtime 1x.
func BenchmarkPasses(b *testing.B) {
	p := build(b)
	for _, row := range []struct {
		name string
		time func() (took, unit time.Duration)
	}{
		{"qpe", beside(18, func() time.Duration { return p.time(10, "qpe", "bandit_h2", "--method", "state") })},
		{"iterate", beside(24, func() time.Duration { return p.time(3, "iterate", "bandit_search", "--method", "state") })},
		{"slowest_gate", slowestGate},
		{"step_one_register", beside(24, func() time.Duration { return step(b, 24) })},
		{"step_three_registers", beside(24, func() time.Duration { return step(b, 4, 12, 8) })},
	} {
		b.Run(row.name, func(b *testing.B) {
			runtime.GC()
			took, unit := row.time()
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(took.Seconds()*1000, "ms")
			b.ReportMetric(unit.Seconds()*1000, "ms/pass")
			b.ReportMetric(float64(took)/float64(unit), "passes")
		})
	}
}

var against = flag.String("against", "", "another build of qtui, for BenchmarkCircuits to time too")

// BenchmarkCircuits times the circuits that the peers are compared on. Run it with -benchtime 1x.
func BenchmarkCircuits(b *testing.B) {
	p := build(b)
	for _, row := range []struct {
		name   string
		qubits int
		text   func(qubits int) string
	}{{"volume", 22, volumeText}, {"qaoa", 22, qaoaText}, {"layers", 22, layersText}, {"qft", 24, fourierText}} {
		b.Run(row.name, func(b *testing.B) {
			took := p.timeAfterFirstLayer(row.qubits, row.text(row.qubits))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(took.Seconds()*1000, "ms")
			if *against != "" {
				other := program{b, *against, p.folder}.timeAfterFirstLayer(row.qubits, row.text(row.qubits))
				b.ReportMetric(float64(other)/float64(took), "speed-up")
			}
		})
	}
}

// BenchmarkCancel reports the longest wait for a jump through layers to stop, in passes. Run it with -benchtime 1x.
func BenchmarkCancel(b *testing.B) {
	const qubits = 24
	parsed, err := qasm.Parse(source.File{Text: firstLayer(qubits) + layersText(qubits) + volumeText(qubits)}, qasm.Options{})
	check(b, err)
	gates, state, planner := slices.Collect(parsed.Circuit.Root.All()), kernel.Allocate(1<<qubits), plan.New()
	var longest time.Duration
	for patience := 100 * time.Millisecond; patience < 2500*time.Millisecond; patience += 170 * time.Millisecond {
		ctx, cancel := context.WithTimeout(b.Context(), patience)
		longest = max(longest, fastest(1, func() { planner.Apply(ctx, state, gates) })-patience)
		cancel()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(longest.Seconds()*1000, "ms")
	b.ReportMetric(float64(longest)/float64(pass(state, 12)), "passes")
}

// BenchmarkGrowth shows how the two circuits' time grows with their width. Run it with -benchtime 1x.
func BenchmarkGrowth(b *testing.B) {
	p := build(b)
	for qubits := 16; qubits <= 26; qubits += 2 {
		b.Run(fmt.Sprint(qubits, "_qubits"), func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(pass(kernel.Allocate(1<<qubits), 12).Seconds()*1000, "ms/pass")
			b.ReportMetric(p.timeAfterFirstLayer(qubits, fourierText(qubits)).Seconds()*1000, "ms/qft")
			b.ReportMetric(p.timeAfterFirstLayer(qubits, layersText(qubits)).Seconds()*1000, "ms/layers")
		})
	}
}
