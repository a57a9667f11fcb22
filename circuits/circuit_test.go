package circuits_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
)

func x(target int) circuits.Node {
	return circuits.Leaf(circuits.Gate{Kind: circuits.X, Target: target})
}

func Example() {
	pair := circuits.Sequence(circuits.Info{Name: "pair"},
		circuits.Leaf(circuits.Gate{Kind: circuits.H, Target: 0}),
		circuits.Leaf(circuits.Gate{Kind: circuits.X, Target: 1, Controls: []circuits.Control{{Qubit: 0}}}))
	c := &circuits.Circuit{
		Registers: []circuits.Register{{Name: "q", Span: circuits.Span{Size: 2}}},
		Root:      circuits.Repeat(circuits.Info{Name: "forever"}, 1e9, pair.Inverse()),
	}
	path := c.Path(1e9)
	fmt.Println(c.Gates(), path[1].Title())
	fmt.Println(c.Describe(path[2].Node))
	// Output:
	// 2000000000 pair† [500000001/1000000000]
	// X on q[1] if q[0] = 1: flips the qubit
}

func TestEveryGateIsUndoneByItsInverse(t *testing.T) {
	for kind := range circuits.Measure {
		gate := circuits.Gate{Kind: kind, Angles: [4]float64{0.3, 1.1, -2, 0.7}}
		m, inverse := gate.Matrix(), gate.Inverse().Matrix()
		for i := range 4 {
			row, column := i/2, i%2
			product := inverse[row][0]*m[0][column] + inverse[row][1]*m[1][column]
			identity := circuits.Matrix{{1, 0}, {0, 1}}
			if !(cmplx.Abs(product-identity[row][column]) <= 1e-15) {
				t.Errorf("%s: entry %d of the product is %v", gate, i, product)
			}
		}
	}
}

// randomTree numbers its gates' targets, so that they can be told apart.
func randomTree(rng *rand.Rand, depth int) circuits.Node {
	info := circuits.Info{Name: string(rune('a' + rng.IntN(3)))}
	switch choice := rng.IntN(4); {
	case depth == 0:
		return x(rng.IntN(1000))
	case choice == 0:
		return circuits.Repeat(info, rng.Int64N(4), randomTree(rng, depth-1)).Inverse()
	case choice == 1:
		child := randomTree(rng, depth-1)
		return circuits.Deferred(info, child.Gates(), func() []circuits.Node { return []circuits.Node{child} })
	}
	return circuits.Sequence(info, randomTree(rng, depth-1), circuits.Sequence(info), randomTree(rng, depth-1))
}

func frames(frame circuits.Frame) []circuits.Frame {
	all, children := []circuits.Frame{frame}, frame.Children()
	for i := range children.Len() {
		all = append(all, frames(frame.Child(children, i))...)
	}
	return all
}

func TestPathsAndSearchesEqualUnrolling(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		c := &circuits.Circuit{Root: randomTree(rng, 5)}
		for position, gate := range slices.Collect(c.Root.All()) {
			if path := c.Path(int64(position)); path[len(path)-1].Gate().Target != gate.Target {
				t.Fatalf("seed %d: wrong gate at %d", seed, position)
			}
		}

		search := circuits.Search{From: rng.Int64N(c.Gates() + 1), To: rng.Int64N(c.Gates() + 1), AtEnd: rng.IntN(2) == 0}
		search.Match = func(path []circuits.Frame) bool { return path[len(path)-1].Info().Name == "a" }
		distance := func(f circuits.Frame) float64 {
			place := map[bool]int64{false: f.Start, true: f.End()}[search.AtEnd]
			if f.Info().Name != "a" || place < min(search.From, search.To) || place > max(search.From, search.To) {
				return math.Inf(1)
			}
			return math.Abs(float64(place - search.From))
		}
		want := math.Inf(1)
		for _, frame := range frames(circuits.Frame{Node: c.Root}) {
			want = min(want, distance(frame))
		}
		if got, found, err := c.Find(t.Context(), search); err != nil || found == math.IsInf(want, 1) || found && distance(got) != want {
			t.Fatalf("seed %d: found %v (%v), and the nearest lies %v away", seed, found, err, want)
		}
	}
}

func TestRippleAddAddsToEveryValueUpToItsCeiling(t *testing.T) {
	span := circuits.Span{Size: 5}
	for amount := range uint64(32) {
		for ceiling := range 32 - amount {
			gates := circuits.RippleAdd(span, amount, ceiling, nil)
			for before := range ceiling + 1 {
				value := before
				for _, gate := range gates {
					if !slices.ContainsFunc(gate.Controls, func(c circuits.Control) bool { return value>>c.Qubit&1 == 0 }) {
						value ^= 1 << gate.Target
					}
				}
				if value != before+amount {
					t.Fatalf("%d + %d = %d under the ceiling %d", before, amount, value, ceiling)
				}
			}
		}
	}
}

func TestTooManyGatesAreRefused(t *testing.T) {
	n := x(0)
	for range 4 {
		n = circuits.Sequence(circuits.Info{}, circuits.Repeat(circuits.Info{}, 1<<20, n), x(0))
	}
	if err := (&circuits.Circuit{Root: n}).Validate(); err == nil {
		t.Errorf("2^80 gates were counted as %d", n.Gates())
	}
}
