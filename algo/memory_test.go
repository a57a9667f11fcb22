package algo

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"unsafe"

	"github.com/Qtui/qtui/sim"
)

func within(bytes int64) Options { return Options{Method: ClosedForm, Sim: sim.Options{Memory: bytes}} }

func memoryStats() (stats runtime.MemStats) {
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats
}

func TestWorkThatCannotFitIsRefusedBeforeItBegins(t *testing.T) {
	precise, patient, many := banditProblem(1), searchProblem(10), searchProblem(MaxPolicies)
	precise.Settings.PhaseQubits = MaxPhaseQubits
	patient.Patience = 1_000_000
	ctx, small := t.Context(), within(1<<20)
	failure := func(_ any, err error) error { return err }
	before := memoryStats().TotalAlloc
	for name, err := range map[string]error{
		"t = 24":          failure(Evaluate(ctx, must(precise.Compile()), precise.Policy, small)),
		"stages":          failure(EvaluateInStages(ctx, must(precise.Compile()), precise.Policy, small, func(*Evaluation) {})),
		"long patience":   failure(NewSearch(ctx, must(patient.Compile()), patient, small)),
		"many policies":   failure(NewSearch(ctx, must(many.Compile()), many, small)),
		"a million runs":  failure(ErrorExperiment(ctx, banditProblem(1), MaxRuns, small, nil)),
		"the second size": failure(ScalingExperiment(ctx, many, []int{1000, MaxPolicies}, 10, small, nil)),
	} {
		if !errors.Is(err, sim.ErrMemory) {
			t.Errorf("%s gave %v", name, err)
		}
	}
	if spent := memoryStats().TotalAlloc - before; spent > 1<<20 {
		t.Errorf("refusing took %d bytes", spent)
	}
}

func TestASearchHoldsNoMoreThanItsFootprint(t *testing.T) {
	if size := unsafe.Sizeof(Iteration{}); size > iterationBytes {
		t.Errorf("an iteration takes %d bytes", size)
	}
	const policies = 50_000
	p := searchProblem(policies)
	p.Settings = Settings{PhaseQubits: 8}
	before := memoryStats().HeapAlloc
	s := closedFormSearch(t, p)
	held := float64(memoryStats().HeapAlloc - before)
	stated := footprintOf(must(p.Compile()), s.Plan, policies, policies).held
	near(t, "held ÷ stated", held/stated, 1, 0.1)
	runtime.KeepAlive(s)
}

func TestRunsDoNotDependOnTheBudget(t *testing.T) {
	for _, strategy := range []Strategy{Paper, Reliable} {
		p := searchProblem(4000)
		p.Strategy, p.Patience = strategy, 2000
		tight := must(NewSearch(t.Context(), must(p.Compile()), p, within(1)))
		ample := must(NewSearch(t.Context(), must(p.Compile()), p, within(1<<30)))
		if strategy == Paper && (tight.joint.columns != nil || ample.joint.columns == nil) {
			t.Error("the budget did not decide the cache")
		}
		want := must(ample.Runs(t.Context(), 200, Options{}))
		var got []Run
		err := tight.EachRun(t.Context(), len(want), Options{}, func(run Run) error {
			got = append(got, run)
			return nil
		})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the runs differ, or failed with %v", strategy, err)
		}
		if _, err := tight.Runs(t.Context(), len(want), Options{}); !errors.Is(err, sim.ErrMemory) {
			t.Errorf("%s: keeping every run gave %v", strategy, err)
		}
	}
}

// With λ near 1 a run improves late, and so is several times as long as its patience.
func TestLongRunsAreMadeInSmallerBatchesOrRefused(t *testing.T) {
	p := searchProblem(1000)
	p.Patience, p.Growth = 500, 1.001
	s := closedFormSearch(t, p)
	want := must(s.Runs(t.Context(), 40, Options{}))
	longest := 0
	for _, run := range want {
		longest = max(longest, cap(run.Iterations))
	}
	visited := 0
	compare := func(run Run) error {
		if !reflect.DeepEqual(run, want[visited]) {
			t.Errorf("run %d differs", visited)
		}
		visited++
		return nil
	}
	s.runRoom = float64(2 * iterationBytes * longest)
	if err := s.EachRun(t.Context(), len(want), Options{}, compare); err != nil || visited != len(want) {
		t.Errorf("%d runs were visited: %v", visited, err)
	}
	visited, s.runRoom = 0, s.runRoom/2
	if err := s.EachRun(t.Context(), len(want), Options{}, compare); !errors.Is(err, sim.ErrMemory) {
		t.Errorf("a run that cannot fit gave %v", err)
	}
}

// The sparse state after A is small, and a table of 2^22 probabilities is not.
func TestATableThatDoesNotFitBesideTheStateIsAnError(t *testing.T) {
	p := searchProblem(2)
	p.Settings = Settings{PhaseQubits: 22}
	c := must(p.Compile()).EvaluationCircuit(p.Policy)
	c.Root = must(p.Compile()).PhiCircuit(p.Policy).Root
	options := Options{Method: OnState, Sim: sim.Options{Engine: sim.Sparse, Memory: 1 << 20}}
	if table, _, err := options.marginal(t.Context(), c, register(c, "phase").Span); table != nil || !errors.Is(err, sim.ErrMemory) {
		t.Errorf("%d probabilities and %v", len(table), err)
	}
}

func TestASamplerPicksAsAllRunningSumsDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	for _, size := range []int{1, 2, samplerStride, samplerStride + 1, 1000} {
		weights := make([]float64, size)
		for range size/50 + 1 {
			weights[rng.IntN(size)] = rng.Float64()
		}
		sums, sampler := accumulate(slices.Clone(weights)), newSampler(weights)
		for i := range 1000 {
			uniform := float64(i) / 1000
			if got, want := sampler.pick(uniform), pick(sums, uniform); got != want {
				t.Fatalf("of %d weights, %g picks %d, want %d", size, uniform, got, want)
			}
		}
	}
}
