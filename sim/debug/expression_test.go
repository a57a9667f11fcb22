package debug

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/internal/simtest"
)

var engines = []sim.Engine{sim.Dense, sim.Sparse}

// labelled has a of 1 qubit with labels, b of 2 that stands for 0.1·b − 0.2, and c of 3.
func labelled(nodes ...circuits.Node) *circuits.Circuit {
	c := simtest.Circuit([]int{1, 2, 3}, nodes...)
	c.Registers[0].Labels = []string{"left", "right"}
	c.Registers[1].Meaning = func(value uint64) float64 { return 0.1*float64(value) - 0.2 }
	return c
}

func mean(v simtest.Vector, f func(a, b, c int) float64) (sum float64) {
	for index := range v {
		sum += v.P(index) * f(index&1, index>>1&3, index>>3)
	}
	return sum
}

func chance(v simtest.Vector, holds func(a, b, c int) bool) float64 {
	return mean(v, func(a, b, c int) float64 { return map[bool]float64{true: 1}[holds(a, b, c)] })
}

// bruteEntropy needs no eigenvalues: −ρ ln ρ = Σ_k ρ(1 − ρ)^k / k, summed until it settles.
func bruteEntropy(v simtest.Vector, mask int) (entropy float64) {
	var values []int
	for index := range v {
		if index&^mask == 0 {
			values = append(values, index)
		}
	}
	n := len(values)
	rho := make([]complex128, n*n)
	for i := range rho {
		for rest := range v {
			if rest&mask == 0 {
				rho[i] += v[values[i/n]|rest] * cmplx.Conj(v[values[i%n]|rest])
			}
		}
	}
	power := slices.Clone(rho)
	for k := 1; k < 100_000; k++ {
		next, trace := slices.Clone(power), 0.0
		for i := range next {
			for j := range n {
				next[i] -= power[i/n*n+j] * rho[j*n+i%n]
			}
		}
		for i := range n {
			trace += real(next[i*n+i])
		}
		power, entropy = next, entropy+trace/float64(k)/math.Ln2
		if trace < 1e-14 {
			break
		}
	}
	return entropy
}

func TestExpressionsEqualBruteForce(t *testing.T) {
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 8))
		c := labelled(simtest.Scramble(rng, 6), simtest.Scramble(rng, 6), simtest.Gates(rng, 6, 10))
		v := simtest.Run(c, c.Gates())
		right := chance(v, func(a, _, _ int) bool { return a == 1 })
		meanB := mean(v, func(_, b, _ int) float64 { return 0.1*float64(b) - 0.2 })
		meanSquareC := mean(v, func(_, _, c int) float64 { return float64(c * c) })
		wants := map[string]float64{
			`P(a == "right")`:                     right,
			`P(a != left)`:                        right,
			`P("left" == a && b >= 0.1 || c < 2)`: chance(v, func(a, b, c int) bool { return a == 0 && b == 3 || c < 2 }),
			`P(b == 0.1 and not (c in [1, 5]))`:   chance(v, func(_, b, c int) bool { return b == 3 && c != 1 && c != 5 }),
			`P(c[2] == c[0] && c > 0)`:            chance(v, func(_, _, c int) bool { return c>>2 == c&1 && c > 0 }),
			`2 * E(b) - sqrt(E(c ** 2))`:          2*meanB - math.Sqrt(meanSquareC),
			`entropy(a)`:                          bruteEntropy(v, 0b000001),
			`entropy(c[1], a, a)`:                 bruteEntropy(v, 0b010001),
			`entropy(a, c)`:                       bruteEntropy(v, 0b000110),
			`entropy(a, b, c)`:                    0,
			`near(P(c >= 0), 1) ? 7 : 8`:          7,
		}
		for _, engine := range engines {
			s := open(t, c, sim.Options{Engine: engine})
			check(t, s.Goto(t.Context(), c.Gates()))
			for text, want := range wants {
				if got, err := s.Eval(text); err != nil || !(math.Abs(got.Number-want) <= 1e-10) {
					t.Errorf("seed %d, %s: %s = %v, %v; want %v", seed, engine, text, got, err, want)
				}
			}
			check(t, s.Given(`a == "right"`))
			both := chance(v, func(a, _, c int) bool { return a == 1 && c == 3 })
			if got, err := s.Eval("P(c == 3)"); err != nil || !(math.Abs(got.Number*right-both) <= 1e-12) {
				t.Errorf("seed %d, %s: conditioned P = %v, %v", seed, engine, got, err)
			}
			requireState(t, s, v)
		}
	}
}

func requireState(t *testing.T, s *Session, want simtest.Vector) {
	t.Helper()
	for index, a := range want {
		if got := s.State().Amplitude(sim.Bits{uint64(index)}); !(cmplx.Abs(got-a) <= 1e-12) {
			t.Fatalf("amplitude %b is %v, want %v", index, got, a)
		}
	}
}

func TestBadExpressionsPointAtTheCause(t *testing.T) {
	s := open(t, labelled(), sim.Options{})
	for text, want := range map[string]string{
		`P(a == "lefy")`: `did you mean "left"`, `P(cc == 1)`: `no register cc`, `P(c = 1)`: "write ==",
		`P(c)`: "a test such as c == 1", `c + 1`: "no single value", `entropi(a)`: `did you mean "entropy"`,
		`P(c[3] == 1)`: "has 3 qubits", `P(P(a == 1) > 0)`: "inside P", `near(1)`: "two numbers", `P(a == 1`: "unexpected end",
		`1..99999999999`: "no operator ..", `P(c == "x")`: "no labels", `{a: 1}`: "none of them",
	} {
		if _, err := s.Eval(text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "^") {
			t.Errorf("%s failed with %v, want %q and a caret", text, err, want)
		}
	}
	check(t, s.Given("c == 1"))
	if _, err := s.Eval("E(c)"); !errors.Is(err, sim.ErrImpossible) {
		t.Errorf("an impossible condition gave %v", err)
	}
	wide := open(t, simtest.Circuit([]int{30, 30}), sim.Options{})
	for _, text := range []string{"entropy(a)", "P(a == b)"} {
		if err := wide.Watch(text); err == nil || !strings.Contains(err.Error(), "past the limit") {
			t.Errorf("%s gave %v", text, err)
		}
	}
}

func TestInspection(t *testing.T) {
	bell := circuits.Leaf(circuits.Gate{Kind: circuits.X, Target: 2, Controls: []circuits.Control{{Qubit: 1}}})
	for _, engine := range engines {
		s := open(t, labelled(gate(circuits.H, 0), gate(circuits.S, 0), gate(circuits.H, 1), bell), sim.Options{Engine: engine})
		press(t, s, "c")
		found := s.Snapshot(Request{Inspect: []circuits.Span{{Size: 1}, {First: 1, Size: 1}, {First: 1, Size: 2}}}).Inspections
		got := []float64{found[0].Bloch[0], found[0].Bloch[1], found[0].Purity, found[1].Purity, found[1].Entropy, found[2].Entropy}
		if !slices.EqualFunc(got, []float64{0, 1, 1, 0.5, 1, 0}, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("%s: %v", engine, got)
		}
	}
}
