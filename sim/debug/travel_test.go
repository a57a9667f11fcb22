package debug

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

func ry(target int, angle float64) circuits.Node {
	return circuits.Leaf(circuits.Gate{Kind: circuits.Ry, Target: target, Angles: [4]float64{angle}})
}

func Example() {
	ctx := context.Background()
	session, err := New(&circuits.Circuit{
		Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: 1}}},
		Root:      circuits.Repeat(circuits.Info{Name: "nudges"}, 100, ry(0, 0.1)),
	}, sim.Options{})
	if err == nil {
		_, err = session.Break(ctx, Breakpoint{Trigger: OnCondition, Text: "P(q == 1) > 0.5"})
	}
	if err == nil {
		err = session.Move(ctx, Continue, Forward)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("more likely than not after", session.Position(), "gates")
	// Output: more likely than not after 16 gates
}

// Each of 2,000 rounds turns a by a half turn each way around some busy work on
// the other qubits, except that round 1,234 turns it by a little less.
func TestAConditionFindsAWrongAngleFromEitherSide(t *testing.T) {
	const rounds, wrongRound = 2000, 1234
	work := simtest.Gates(rand.New(rand.NewPCG(1, 9)), 5, 23)
	root := circuits.Loop(circuits.Info{Name: "rounds"}, rounds, 25, func(round int64) circuits.Node {
		angle := math.Pi
		if round == wrongRound {
			angle -= 0.01
		}
		return circuits.Sequence(circuits.Info{Name: "round"}, ry(5, math.Pi), work, ry(5, -angle))
	})
	for _, engine := range engines {
		s := open(t, simtest.Circuit([]int{5, 1}, root), sim.Options{Engine: engine})
		_, err := s.Break(t.Context(), Breakpoint{Trigger: OnCondition, Text: "min(P(b == 0), P(b == 1)) > 1e-9"})
		check(t, err)
		for _, keys := range []string{"c", "cC", "Cc"} {
			press(t, s, keys)
			if s.Position() != 25*(wrongRound+1) || s.stop.Reason != Hit {
				t.Errorf("%s, after %q: stopped at %d for reason %d", engine, keys, s.Position(), s.stop.Reason)
			}
		}
	}
}

func TestStopsEqualLookingAtEveryPosition(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 10))
		c := labelled(simtest.Scramble(rng, 6), simtest.Tree(rng, 6, 3), simtest.Gates(rng, 6, 20))
		test := []string{"P(b > 0 || a == 1) > 0.6", "entropy(a, c[0]) > 1.1", "E(c) < 3"}[seed%3]
		s := open(t, c, sim.Options{Engine: engines[seed%2]})
		touch := Breakpoint{Trigger: OnTouch, Text: "c[2]", touched: circuits.Span{First: 5, Size: 1}}

		var want []int64
		for position, held := int64(0), true; position < c.Gates(); position++ {
			check(t, s.Goto(t.Context(), position))
			value, err := s.Eval(test)
			check(t, err)
			if position > 0 && (value.Number == 1 && !held || touch.Marks(c.Path(position))) {
				want = append(want, position)
			}
			held = value.Number == 1
		}
		for _, b := range []Breakpoint{{Trigger: OnCondition, Text: test}, touch} {
			_, err := s.Break(t.Context(), b)
			check(t, err)
		}
		check(t, s.Goto(t.Context(), 0))
		for _, key := range []string{"c", "C"} {
			var got []int64
			for press(t, s, key); s.Position() > 0 && s.Position() < c.Gates(); press(t, s, key) {
				got = append(got, s.Position())
			}
			slices.Sort(got)
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, key %s: stops %v, want %v", seed, key, got, want)
			}
		}
	}
}

func TestDisablingIgnoringAndLeaving(t *testing.T) {
	s := open(t, nested(), sim.Options{})
	added, err := s.Break(t.Context(), Breakpoint{Trigger: OnLeave, Text: "A†", Ignore: 1})
	check(t, err)
	press(t, s, "c")
	requireCursor(t, s, "c", 9, "A†")
	b, err := s.Breakpoint(added.ID)
	check(t, err)
	b.Disabled = true
	press(t, s, "c")
	if s.Position() != 13 || b.Hits != 2 || s.Delete(added.ID) != nil || s.Delete(added.ID) == nil {
		t.Errorf("at %d after %d hits", s.Position(), b.Hits)
	}
}

func TestAFailingAssertionStopsAndExplains(t *testing.T) {
	s := open(t, nested(), sim.Options{})
	check(t, s.Assert(t.Context(), Assertion{After: "B", That: "near(P(a == 1), 0.5)"}))
	check(t, s.Assert(t.Context(), Assertion{After: "A", That: "E(b) == 1 && near(0.25, P(a == 1))"}))
	press(t, s, "c")
	v := s.stop.Verdict
	if s.stop.Reason != Failed || s.Position() != 3 || v.Actual != "0.5" || v.Expected != "P(a == 1) = 0.25, within 1e-09" {
		t.Errorf("stopped at %d by %+v", s.Position(), s.stop)
	}
	if verdicts, err := s.Verify(t.Context()); err != nil || !verdicts[0].Passed || verdicts[1].Passed || verdicts[1].Position != 3 {
		t.Errorf("verdicts %+v, %v", verdicts, err)
	}
}

func TestSteppingBackUndoesAMeasurement(t *testing.T) {
	for _, engine := range engines {
		rng := rand.New(rand.NewPCG(3, 11))
		c := labelled(simtest.Scramble(rng, 6), simtest.Gates(rng, 6, 5))
		s := open(t, c, sim.Options{Engine: engine})
		press(t, s, "n")
		label, p, err := s.Measure("b", "0.1")
		check(t, err)
		whole := simtest.Run(c, s.Position())
		collapsed := slices.Clone(whole)
		for index := range collapsed {
			collapsed[index] *= complex(map[bool]float64{true: 1 / math.Sqrt(p)}[index>>1&3 == 3], 0)
		}
		press(t, s, ">><<")
		if label != "0.1" || !(math.Abs(p-whole.Marginal(c.Registers[1].Span)[3]) <= 1e-12) {
			t.Errorf("measured %s with probability %v", label, p)
		}
		requireState(t, s, collapsed)
		if _, _, err := s.Measure("b", "0"); err == nil {
			t.Error("an impossible outcome was measured")
		}
		press(t, s, "<")
		requireState(t, s, whole)
	}
}

func TestAWatchAcrossPowersOfQDrawsTheSineWave(t *testing.T) {
	const alpha = 0.1
	q := circuits.Amplify(circuits.Info{}, circuits.Info{},
		circuits.Amplification{Prepare: ry(0, 2*alpha), Width: 1, Marked: circuits.Range{Span: circuits.Span{Size: 1}, Low: 1, High: 1}})
	s := open(t, simtest.Circuit([]int{1}, ry(0, 2*alpha), circuits.Repeat(circuits.Info{}, 40, q)), sim.Options{})
	check(t, s.Watch("P(a == 1)"))
	press(t, s, "nn")
	history := s.Snapshot(Request{}).Watches[0].History
	for k, sample := range history {
		if want := math.Pow(math.Sin(float64(2*k+3)*alpha), 2); !(math.Abs(sample.Number-want) <= 1e-12) || len(history) != 40 {
			t.Fatalf("sample %d of %d is %v, want %v", k, len(history), sample.Number, want)
		}
	}
}
