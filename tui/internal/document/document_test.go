package document

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func seek(t testing.TB, s *sim.Simulator, position int64) {
	t.Helper()
	if err := s.Seek(t.Context(), position); err != nil {
		t.Fatal(err)
	}
}

func frozenLake() *sim.Simulator {
	return must(sim.New(must(must(Open("frozenlake")).Circuit(Choice{})), sim.Options{Memory: 1 << 30}))
}

func TestFrozenLakeOnAStateEqualsTheClosedForm(t *testing.T) {
	d := must(Open("frozenlake"))
	state := must(algo.Evaluate(t.Context(), d.Program, d.Scenario.Problem.Policy, algo.Options{}))
	formula := must(algo.Evaluate(t.Context(), d.Program, d.Scenario.Problem.Policy, algo.Options{Method: algo.ClosedForm}))
	if state.Engine != sim.Sparse || state.Qubits <= 40 || !(math.Abs(state.Value-0.004115226337) <= 1e-12) {
		t.Errorf("value %v on %d %s qubits", state.Value, state.Qubits, state.Engine)
	}
	for x, p := range formula.Probabilities {
		if !(math.Abs(state.Probabilities[x]-p) <= 1e-12) {
			t.Fatalf("P(%d) = %v, want %v", x, state.Probabilities[x], p)
		}
	}
}

func TestFrozenLakeStepsBothWaysAnywhere(t *testing.T) {
	rng, stepper, jumper := rand.New(rand.NewPCG(1, 6)), frozenLake(), frozenLake()
	for range 3 {
		start := 40 + rng.Int64N(stepper.Circuit().Gates()-80)
		seek(t, stepper, start)
		for step := range 30 { // ten gates on, and twenty back
			seek(t, stepper, start+int64(min(step+1, 19-step)))
		}
		seek(t, jumper, 0)
		seek(t, jumper, start-10)
		for _, a := range jumper.State().Top(2000) {
			if got := stepper.State().Amplitude(a.Basis); !(cmplx.Abs(got-a.Value) <= 1e-12) {
				t.Fatalf("at %d an amplitude is %v, want %v", start-10, got, a.Value)
			}
		}
	}
}

func TestLargeGridsFallBackToTheClosedForm(t *testing.T) {
	d := must(Open("maze_10x10"))
	e := must(algo.Evaluate(t.Context(), d.Program, d.Scenario.Problem.Policy, algo.Options{}))
	if e.Method != algo.ClosedForm || e.Qubits < 400 || e.Gates < 1e8 {
		t.Errorf("%s on %d qubits and %d gates", e.Method, e.Qubits, e.Gates)
	}
}

func TestPolicyIterationSolvesTheGrid(t *testing.T) {
	d := must(Open("gridworld"))
	search := must(algo.NewSearch(t.Context(), d.Program, d.Scenario.Problem, algo.Options{}))
	successes := 0
	for _, run := range must(search.Runs(t.Context(), 100, algo.Options{})) {
		if search.Succeeded(run) {
			successes++
		}
	}
	if len(search.Values) != 1024 || search.Engine != sim.Sparse || successes < 95 {
		t.Errorf("%d of 100 runs over %d policies succeeded on the %q engine", successes, len(search.Values), search.Engine)
	}
}

// BenchmarkFrozenLake times moves inside QPE, where the state has some 100,000 amplitudes.
func BenchmarkFrozenLake(b *testing.B) {
	s, rng := frozenLake(), rand.New(rand.NewPCG(1, 7))
	gates := s.Circuit().Gates()
	b.Run("step", func(b *testing.B) {
		seek(b, s, gates/2)
		for b.Loop() {
			seek(b, s, (s.Position()+1)%gates)
		}
	})
	b.Run("jump", func(b *testing.B) {
		for b.Loop() {
			seek(b, s, rng.Int64N(gates))
		}
	})
}

// BenchmarkClosedForm reports time and memory for each unit of table size times
// horizon. They stay level or fall as either grows tenfold.
func BenchmarkClosedForm(b *testing.B) {
	for _, size := range []struct{ rows, horizon int }{{10, 50}, {100, 50}, {10, 500}, {100, 500}} {
		text := fmt.Sprintf("[mdp]\nhorizon = %d\ndiscount = 0.99\n[mdp.grid]\nslip = 0.2\nmap = '''\nS.........\n.........G\n%s'''",
			size.horizon, strings.Repeat("....#.....\n", size.rows-2))
		scenario := must(scenarios.Parse(source.File{Name: "grid", Text: text}))
		units := float64(scenario.Problem.MDP.Size() * size.horizon)
		b.Run(fmt.Sprintf("%dx10,H=%d", size.rows, size.horizon), func(b *testing.B) {
			before := allocated()
			for b.Loop() {
				must(algo.Evaluate(b.Context(), must(scenario.Problem.Compile()), scenario.Problem.Policy, algo.Options{Method: algo.ClosedForm}))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/units, "ns/unit")
			b.ReportMetric(float64(allocated()-before)/float64(b.N)/units, "bytes/unit")
		})
	}
}

func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

func TestTheBuiltInChecksAgree(t *testing.T) {
	for name, circuit := range map[string]string{"robot": "qpe", "frozenlake": "qpe", "bandit_search_small": "a_qpi"} {
		d := must(Open(name))
		c := must(d.Circuit(Choice{Name: circuit}))
		session := must(debug.New(c, sim.Options{}))
		session.Expect(d.Expectations(c))
		for _, operator := range []string{"S1", "M", "G", "Phi", "QPE"} {
			if err := session.Goto(t.Context(), must(debug.Locate(t.Context(), c, operator))); err != nil {
				t.Fatal(err)
			}
			marginals := session.Snapshot(debug.Request{}).Marginals
			compared := slices.DeleteFunc(marginals, func(m debug.Marginal) bool { return m.Comparison == nil })
			if len(compared) == 0 || slices.ContainsFunc(compared, func(m debug.Marginal) bool { return !m.Comparison.Agrees() }) {
				t.Errorf("%s after %s: %+v", name, operator, compared)
			}
		}
	}
}
