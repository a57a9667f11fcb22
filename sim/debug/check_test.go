package debug

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

func measure(qubit, bit int) circuits.Node {
	return circuits.Leaf(circuits.Gate{Kind: circuits.Measure, Target: qubit, Bit: bit})
}

// mark is the place of the assertion on line 1, as a Go program has always built it: by name.
func mark() circuits.Node {
	return circuits.Sequence(circuits.Info{Name: "assert", Line: 1})
}

func withBits(c *circuits.Circuit, bits int) *circuits.Circuit {
	c.Classical = []circuits.Register{{Name: "m", Span: circuits.Span{Size: bits}}}
	return c
}

// coins tosses qubit 0 into one bit after another, each with its chance of a 1.
func coins(chances ...float64) (tosses []circuits.Node) {
	for bit, chance := range chances {
		tosses = append(tosses, ry(0, 2*math.Asin(math.Sqrt(chance))), measure(0, bit), gate(circuits.Reset, 0))
	}
	return tosses
}

func checked(t *testing.T, c *circuits.Circuit, options sim.Options, limit int, claim string) Report {
	t.Helper()
	s := open(t, c, options)
	check(t, s.Assert(t.Context(), Assertion{That: claim, Line: 1}))
	report, err := s.Check(t.Context(), limit)
	check(t, err)
	return report
}

// Measuring qubits one by one is measuring them together, so the unmeasured state gives the truth.
func TestAFailureHasTheProbabilityOfItsOutcomes(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 12))
		prepare := simtest.Scramble(rng, 6)
		whole := simtest.Run(labelled(prepare), prepare.Gates())
		// The claim is met twice, and a history that fails twice must count once.
		c := withBits(labelled(prepare, measure(3, 0), measure(4, 1), mark(), measure(5, 2), mark(), measure(0, 0)), 3)
		want := chance(whole, func(_, _, c int) bool { return c&3 == 2 || c == 5 })

		options := sim.Options{Engine: engines[seed%2], Seed: seed}
		report := checked(t, c, options, 0, "m != 2 && m != 5 && m != 6")
		found := report.Findings[0]
		if !report.Complete || report.Histories != 8 || found.Passed || !(math.Abs(found.Probability-want) <= 1e-12) {
			t.Fatalf("seed %d: %+v, want probability %v", seed, report, want)
		}
		options.Seed += 100
		if other := checked(t, c, options, 0, found.That); !reflect.DeepEqual(report, other) {
			t.Errorf("one seed gives %+v, and another %+v", report, other)
		}
	}
}

func TestARareFailureIsCaughtAmongManyHistories(t *testing.T) {
	fair := []float64{0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5}
	for name, test := range map[string]struct {
		chances []float64
		claim   string
		limit   int
	}{
		"first, by the usual limit": {append([]float64{0.0002}, fair...), "m[0] == 0", 0},
		"last, by sampling":         {append(fair, 0.0002), "m[14] == 0", 64},
	} {
		c := withBits(simtest.Circuit([]int{1}, append(coins(test.chances...), mark())...), 15)
		report := checked(t, c, sim.Options{Seed: 1}, test.limit, test.claim)
		found := report.Findings[0]
		if report.Complete || report.Sampled == 0 || !found.failed() || !(found.AtLeast > 0 && found.AtLeast <= 0.0002+1e-15) {
			t.Errorf("%s: %+v", name, report)
		}
	}
}

func TestASampledFailureHasAnHonestProbability(t *testing.T) {
	const limit = 402
	for _, test := range []struct {
		chances []float64
		claim   string
		want    float64
	}{
		{slices.Repeat([]float64{0.5}, 20), "m[19] == 0", 0.5},
		{slices.Repeat([]float64{0.5}, 10), "m[9] == 0", 0.5}, // the first stage covers much, which must not count twice
		{slices.Repeat([]float64{0.1}, 20), "m == 0", 1 - math.Pow(0.9, 20)},
		{slices.Repeat([]float64{0.3}, 20), "m[0] + m[19] < 2", 0.09},
		{append(slices.Repeat([]float64{0.5}, 19), 0.0002), "m[19] == 0", 0.0002},
	} {
		c := withBits(simtest.Circuit([]int{1}, append(coins(test.chances...), mark())...), 20)
		for seed := range uint64(3) {
			report := checked(t, c, sim.Options{Seed: seed}, limit, test.claim)
			found := report.Findings[0]
			if report.Complete || !(math.Abs(found.Probability/test.want-1) < 0.35) || !(found.AtLeast <= min(test.want, found.Probability)) {
				t.Errorf("%s, seed %d: about %v and at least %v, want %v", test.claim, seed, found.Probability, found.AtLeast, test.want)
			}
		}
	}
}

func TestSamplesAddNothingToAFailureThatIsKnownInFull(t *testing.T) {
	tosses := coins(slices.Repeat([]float64{0.3}, 12)...)
	c := withBits(simtest.Circuit([]int{1}, slices.Concat(tosses[:6], []circuits.Node{mark()}, tosses[6:], []circuits.Node{mark()})...), 12)
	report := checked(t, c, sim.Options{}, 50, "m[0] == 0 || m[1] == 0 || m > 3")
	if found := report.Findings[0]; report.Complete || found.Probability != found.AtLeast || !(math.Abs(found.AtLeast-0.09) < 1e-12) {
		t.Errorf("%+v", report)
	}
}

func TestFollowRefusesAHistoryThatCannotHappen(t *testing.T) {
	s := open(t, withBits(simtest.Circuit([]int{1}, coins(0.5)...), 1), sim.Options{})
	for want, outcomes := range map[string][]uint64{
		"measurement 2, which is gate 3, cannot give 0": {1, 0}, "has 2 measurements": {1, 1, 1},
	} {
		if err := s.Follow(t.Context(), outcomes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v", outcomes, err)
		}
	}
}

func TestAnAssertionStopsAMotionWhereABreakpointDoesToo(t *testing.T) {
	for _, b := range []Breakpoint{{Trigger: OnGate, Number: 2}, {Trigger: OnCondition, Text: "P(a == 1) == 1"}} {
		s := open(t, simtest.Circuit([]int{1}, gate(circuits.X, 0), mark(), gate(circuits.H, 0)), sim.Options{})
		check(t, s.Assert(t.Context(), Assertion{That: "P(a == 0) == 1", Line: 1}))
		_, err := s.Break(t.Context(), b)
		check(t, err)
		press(t, s, "c")
		if s.Position() != 1 || s.Stop().Reason != Failed {
			t.Errorf("with a breakpoint %s: %+v at %d", b, s.Stop(), s.Position())
		}
	}
}

func TestAMotionBackToTheStartJudgesIt(t *testing.T) {
	s := open(t, nested(), sim.Options{})
	check(t, s.Assert(t.Context(), Assertion{After: "start", That: "P(a == 1) == 1"}))
	press(t, s, "cC")
	if s.Position() != 0 || s.Stop().Reason != Failed {
		t.Errorf("%+v at %d", s.Stop(), s.Position())
	}
}

func TestEachTurnOfARepeatIsJudged(t *testing.T) {
	turn := circuits.Sequence(circuits.Info{}, mark(), ry(0, 0.1))
	c := simtest.Circuit([]int{1}, circuits.Repeat(circuits.Info{}, 100, turn))
	// sin²(0.05·k) first passes a half at k = 16.
	if found := checked(t, c, sim.Options{}, 0, "P(a == 1) < 0.5").Findings[0]; !found.failed() || found.Position != 16 {
		t.Errorf("%+v", found)
	}
}
