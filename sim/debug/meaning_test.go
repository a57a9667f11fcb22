package debug

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug/internal/expression"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

func atEnd(t *testing.T, c *circuits.Circuit) *Session {
	t.Helper()
	s := open(t, c, sim.Options{})
	check(t, s.Goto(t.Context(), c.Gates()))
	return s
}

func requireValues(t *testing.T, s *Session, wants map[string]float64) {
	t.Helper()
	for text, want := range wants {
		if got, err := s.Eval(text); err != nil || !(math.Abs(got.Number-want) <= 1e-12) {
			t.Errorf("%q = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestNothingThatIsNotFiniteCompares(t *testing.T) {
	s := atEnd(t, labelled(gate(circuits.H, 3))) // c is 0 or 1
	for _, text := range []string{
		"1/0 == 0.5", "1/0 > 1", "0/0 != 1", "!(0/0 == 1)", "1/(1/0) == 0", "near(1, 2, 1/0)", "min(1/0, 1) == 1", "log(0) < 0",
		"P(1/c > 0.5) >= 0", "E(1/c)", "P(sqrt(c - 1) == 0) == 0.5", "exp(1000) * 0 == 0", "1 % 0 in [1]", "(1/0 > 0 ? 1 : 1) == 1",
	} {
		if got, err := s.Eval(text); !errors.Is(err, expression.ErrNoValue) {
			t.Errorf("%s = %v, %v", text, got, err)
		}
	}
	requireValues(t, s, map[string]float64{"P(c != 0 && 1/c == 1)": 0.5, "E(1/(c - 2))": -0.75, "true || 1/0 > 0": 1})
	check(t, s.Given("1/c > 0.5"))
	if _, err := s.Eval("E(c)"); !errors.Is(err, expression.ErrNoValue) {
		t.Errorf("a condition with no value gave %v", err)
	}
}

func TestAConditionWithNoValueIsPassedWithAWarning(t *testing.T) {
	s := open(t, labelled(gate(circuits.X, 1), gate(circuits.H, 0), gate(circuits.X, 1)), sim.Options{})
	_, err := s.Break(t.Context(), Breakpoint{Trigger: OnCondition, Text: "P(a == 0) / P(a == 1) > 0.5"})
	check(t, err)
	press(t, s, "c")
	if stop := s.Stop(); s.Position() != 2 || stop.Reason != Hit || !strings.Contains(stop.Warning, "at position 0") {
		t.Errorf("%+v at %d", stop, s.Position())
	}
}

func TestWhatWouldBeMisreadIsRefused(t *testing.T) {
	c := labelled(gate(circuits.X, 3)) // c is 1
	for _, version := range []int{0, 3} {
		c.QASMVersion = version
		s := atEnd(t, c)
		for text, want := range map[string]string{
			"P(c[1] == c[2] == c[0]) == 1": "&&", "2 == 2 == 2": "&&", "1 != 2 != 0": "&&", "3 > 2 == 1": "&&", "1 == 1 < 2": "&&",
			"1 < 2 < 3 == 1": "&&", "1 == (1) + 0 == 1": "&&", "2 == 2 in [1]": "&&", "1 not in [2] == 1": "&&", "1 in [1] < 2": "&&",
			"P(c == 011) == 0": "0b011", "P(c == 010) == 0": "0b010",
		} {
			if got, err := s.Eval(text); err == nil || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), "^") {
				t.Errorf("%s = %v, %v", text, got, err)
			}
		}
		requireValues(t, s, map[string]float64{
			"1 < 2 <= 2 < 3": 1, "3 > 2 > 1": 1, "1 < 3 < 2": 0, "(2 == 2) == true": 1, "P(c == 1) == 1": 1, "1 == 1 ? 2 == 2 : 3 == 4": 1,
			"1 == 1 and 2 == 2 || 3 == 4": 1, "xor(1 == 1, 2 == 3)": 1, "P(c == 001) + P(c == 0b01) + 0.05 + 1e-02": 2.06,
		})
	}
}

func TestRoundingHasNoSign(t *testing.T) {
	c := labelled(gate(circuits.H, 3), ry(4, 0.2), ry(4, math.Pi/2-0.2), gate(circuits.H, 5))
	requireValues(t, atEnd(t, c), map[string]float64{
		"0.1 + 0.2 - 0.3 > 0": 0, "-0.3 + 0.1 + 0.2 == 0": 1, "1 - P(c >= 0) == 0": 1, "E(0.1 * c - 0.35) == 0": 1,
		"1 - 0.999999999 > 0": 1, "2**52 + 1 - 2**52": 1,
	})
}

// The middle of a chain, and the left of in and of ?:, are used more than once.
func TestRepeatedPartsCannotPileUp(t *testing.T) {
	c := labelled()
	c.QASMVersion = 3
	s := atEnd(t, c)
	for _, form := range []string{"0 < (%s) < 2", "(%s) in [0, 1]", "(%s) ?: false", "{a: 0 < (%s) < 2}"} {
		text := "1^1 == 1"
		for range 60 {
			text = fmt.Sprintf(form, text)
		}
		if got, err := s.Eval(text); err == nil {
			t.Errorf("%s gave %v", form, got)
		}
	}
}

func TestThereIsALimitToWatchesAndConditions(t *testing.T) {
	for _, text := range []string{"true", "1" + strings.Repeat("+1", 1900) + " > 0"} {
		s := atEnd(t, labelled())
		var watchErr, breakErr error
		for range 1001 {
			watchErr = s.Watch(text)
			_, breakErr = s.Break(t.Context(), Breakpoint{Trigger: OnCondition, Text: text})
			if watchErr != nil && breakErr != nil {
				break
			}
		}
		if !errors.Is(watchErr, errTooMany) || !errors.Is(breakErr, errTooMany) {
			t.Errorf("%v, %v", watchErr, breakErr)
		}
		check(t, s.Unwatch(0))
		check(t, s.Watch(text))
	}
}

func TestACommentEndsWithItsLine(t *testing.T) {
	c := labelled()
	c.Registers[0].Labels = []string{"http://a  #1", "b"}
	s := atEnd(t, c)
	requireValues(t, s, map[string]float64{
		"true // it's so\n && false": 0, "true # so\r && false": 0, "1 /* one\n// */ + 1": 2, `P(a == "http://a  #1") // all of it`: 1,
	})
	for _, text := range []string{"3 == 7 // 2", "true // fine\n && 7 == 7 // 2", "P(c // 2 == 1)", "1 /* open", "// nothing"} {
		if got, err := s.Eval(text); err == nil {
			t.Errorf("%q = %v", text, got)
		}
	}
}

func TestTheCaretOfOpenQASM3(t *testing.T) {
	flips := circuits.Sequence(circuits.Info{}, gate(circuits.X, 0), gate(circuits.X, 1), gate(circuits.X, 3))
	c := withBits(simtest.Circuit([]int{2, 2}, flips, measure(0, 0), measure(1, 1)), 3)
	requireValues(t, atEnd(t, c), map[string]float64{"E(a ^ b)": 9, "m ^ 2": 9})

	c.QASMVersion = 3 // a = 3, b = 2 and m = 3
	s := atEnd(t, c)
	requireValues(t, s, map[string]float64{
		"E(a ^ b)": 1, "m ^ 2": 1, "6 ^ m": 5, "m ^ 1 ^ 4": 6, "(m ^ 1) ^ 4": 6, "m ^ (2^3)": 11, "m + 1 ^ m": 7, "m ^ 1 + 1": 1,
		"1/2^3": 0.125, "2^3^0": 2, "E((a - 1)^2)": 4, "E(a)^2": 9, "P(b == 2^1)": 1, "max(m ^ 1, 0 ^ m)": 3, "true ? m ^ 1 : m ^ 2": 2,
		"m[0] ^ m[1] == 0": 1, "m[0] == 1 ^ m[1] == 1": 0, "m[0] ^ m[2] == 1 && false": 0,
		"true and m[0] ^ true": 0, "(m == 3) ^ (m == 1)": 1,
	})
	if _, err := s.Eval("m[0] ^ m[1] ^ mm"); err == nil || !strings.HasSuffix(err.Error(), strings.Repeat(" ", 14)+"^") {
		t.Errorf("the error does not point at mm: %v", err)
	}
	if got, err := s.Eval("m ^ 0.5"); !errors.Is(err, expression.ErrNoValue) {
		t.Errorf("m ^ 0.5 = %v, %v", got, err)
	}
}

func TestAPortableTestMeansTheSameOfPlainRegisters(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 13))
	scramble := simtest.Scramble(rng, 6)
	rich, plain := labelled(scramble), simtest.Circuit([]int{1, 2, 3}, scramble)
	rich.Registers[2].Meaning = func(value uint64) float64 { return []float64{-3, 7, 0.5, 7, 0, 0, 1e-9, -3}[value] }
	rich.Registers = append(rich.Registers, circuits.Register{
		Name: "a1", Span: circuits.Span{First: 6}, Labels: []string{"right"}, Meaning: func(uint64) float64 { return -2 },
	})
	plain.QASMVersion = 3
	before, after := atEnd(t, rich), atEnd(t, plain)
	for _, number := range []string{
		`P(a == "right" || a1 == left)`, `P(a in [left] && a1 != "left")`, "P(b == 0)", "P(b != 0.1)", "P(-0.15 < b < 0.05)", "P(c == 7)",
		"P(c not in [7, -3])", "E(c ^ 2 - (b - a1))", "E(a1 ^ 2 * -c)", "P(b + c > a1 + 2)",
		"entropy(a1) + entropy(a, a1, c[1])", "P(c[0] == a)",
		"E(!(b >= 0) ? c : (a == left ? 1 : b / 2))", "P(b > 100)",
	} {
		want, err := before.Eval(number)
		check(t, err)
		portable, err := before.Portable(fmt.Sprintf("near(%s, %.17g, 1e-12)", number, want.Number))
		check(t, err)
		requireValues(t, after, map[string]float64{portable: 1})
	}
}
