package debug_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
)

// withAssertions adds some after the lines of a program. They fail now and then.
func withAssertions(rng *rand.Rand, text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString(line)
		if rng.IntN(5) == 0 {
			fmt.Fprintf(&out, "// assert: n %% 3 != %d\n", rng.IntN(3))
		}
	}
	return out.String()
}

// withHindsight returns a session on a program, and one on the whole circuit that it comes to with the same seed.
func withHindsight(t *testing.T, text string, options sim.Options) (growing, whole *debug.Session) {
	program := readProgram(t, text)
	growing = sessionOn(t, program, options)
	succeed(t, growing.Goto(t.Context(), circuits.End))
	program.Circuit = growing.Circuit()
	whole = sessionOn(t, program, options)
	succeed(t, growing.Restart(t.Context()))
	succeed(t, whole.Restart(t.Context()))
	return growing, whole
}

func randomBreakpoint(rng *rand.Rand, lines int) debug.Breakpoint {
	operator := []string{"tossed", "while", "turn", "for", "case"}[rng.IntN(5)]
	return []debug.Breakpoint{
		{Trigger: debug.OnLine, Number: int64(2 + rng.IntN(lines))},
		{Trigger: debug.OnEnter, Text: operator},
		{Trigger: debug.OnLeave, Text: operator},
		{Trigger: debug.OnTouch, Text: "q[1]"},
		{Trigger: debug.OnCondition, Text: "n % 2 == 1"},
		{Trigger: debug.OnCondition, Text: "c[0] == 1"},
		{Trigger: debug.OnCondition, Text: "P(q[0] == 1) > 0.9"},
	}[rng.IntN(7)]
}

func cursorOf(s *debug.Session) string {
	stop := s.Stop()
	const form = "position %d, depth %d, reason %d, breakpoint %d, assertion %d, %s"
	return fmt.Sprintf(form, s.Position(), len(s.Highlighted()), stop.Reason, stop.Breakpoint.ID, stop.Verdict.Line, momentOf(s).variables)
}

func TestMotionsStopWhereTheyWouldIfTheRunWereKnown(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 15))
		text := randomPreamble + withAssertions(rng, randomStatements(rng, 2))
		growing, whole := withHindsight(t, text, sim.Options{Seed: seed})
		for range rng.IntN(3) {
			b := randomBreakpoint(rng, strings.Count(text, "\n"))
			if _, err := whole.Break(t.Context(), b); err == nil {
				_, err = growing.Break(t.Context(), b)
				succeed(t, err)
			}
		}
		for range 40 {
			motion, direction := debug.Motion(rng.IntN(5)), []debug.Direction{1, 1, 1, -1}[rng.IntN(4)]
			from := cursorOf(whole)
			succeed(t, growing.Move(t.Context(), motion, direction))
			succeed(t, whole.Move(t.Context(), motion, direction))
			if got, want := cursorOf(growing), cursorOf(whole); got != want {
				t.Fatalf("seed %d, motion %d in direction %d\nfrom %s\ngot  %s\nwant %s\n%s", seed, motion, direction, from, got, want, text)
			}
		}
	}
}
