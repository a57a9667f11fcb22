package trellis

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/internal/chain/meter"
	"github.com/Qtui/qtui/sim/internal/engine"
)

// The trellises here have one qubit in each site, and one end.

func newMeter(t *testing.T) *meter.Meter {
	return &meter.Meter{Allowed: engine.Allowance{Context: t.Context(), Bytes: math.MaxInt64}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func siteOf(t *testing.T, qubit, right int, rows ...[]Edge) *Site {
	site := NewSite(circuits.Span{First: qubit, Size: 1}, right)
	for _, row := range rows {
		site.Edges = append(site.Edges, row...)
		if err := site.EndRow(newMeter(t)); err != nil {
			t.Fatal(err)
		}
	}
	return site
}

func random(t *testing.T, rng *rand.Rand) (trellis Trellis) {
	widths := []int{1, 1 + rng.IntN(3), 1 + rng.IntN(3), 1 + rng.IntN(3), 1}
	for qubit := range len(widths) - 1 {
		rows := make([][]Edge, widths[qubit])
		for state := range rows {
			for range 1 + rng.IntN(4) {
				edge := Edge{rng.Uint64N(2), rng.Int32N(int32(widths[qubit+1])), complex(rng.Float64(), rng.Float64()-0.5)}
				rows[state] = append(rows[state], edge)
			}
		}
		trellis = append(trellis, siteOf(t, qubit, widths[qubit+1], rows...))
	}
	return trellis
}

// vector adds up the paths one by one.
func vector(t Trellis) []complex128 {
	amplitudes := make([]complex128, 1<<len(t))
	var follow func(site int, path Edge)
	follow = func(site int, path Edge) {
		if site == len(t) {
			amplitudes[path.Value] += path.Amplitude
			return
		}
		for _, e := range t[site].Row(path.Next) {
			follow(site+1, Edge{path.Value | e.Value<<site, e.Next, path.Amplitude * e.Amplitude})
		}
	}
	follow(0, Edge{Amplitude: 1})
	return amplitudes
}

func requireVector(t *testing.T, what string, got Trellis, want []complex128) {
	t.Helper()
	if !slices.EqualFunc(vector(got), want, func(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-11 }) {
		t.Fatalf("%s is %v, want %v", what, vector(got), want)
	}
}

func TestSumsAndRearrangementsKeepTheState(t *testing.T) {
	for seed := range uint64(100) {
		rng, m := rand.New(rand.NewPCG(seed, 1)), newMeter(t)
		a, b := random(t, rng), random(t, rng)
		want := vector(a)
		for i, amplitude := range vector(b) {
			want[i] += 2i * amplitude
		}
		sum := must(Sum(m, []Summand{{Trellis: a, Factor: 1}, {Trellis: b, Factor: 2i}}))
		single := must(sum.Determinised(m, 1000))
		requireVector(t, "the sum", sum, want)
		requireVector(t, "the merged sum", must(sum.Merged(m)), want)
		requireVector(t, "the determinised sum", single, want)
		if slices.ContainsFunc(single, (*Site).Forks) || must(sum.Determinised(m, 1)) != nil {
			t.Fatalf("seed %d: the determinised sum forks, or has passed its limit", seed)
		}
		if twice := must(Sum(m, []Summand{{Trellis: a, Factor: 1}, {Trellis: a, Factor: 3}})); must(twice.Merged(m)).Edges() > a.Edges() {
			t.Fatalf("seed %d: two copies were not merged", seed)
		}
	}
}

func TestARunAppliesItsGatesWhereTheEarlierControlIsMet(t *testing.T) {
	for seed := range uint64(50) {
		a := random(t, rand.New(rand.NewPCG(seed, 2)))
		want := vector(a)
		for i := 1; i < 8; i += 2 {
			want[i], want[i+8] = 0.6*want[i]-0.8*want[i+8], 0.8*want[i]+0.6*want[i+8]
		}
		turn := Op{Earlier: Test{Mask: 1, Want: 1}, Bit: 1, Matrix: circuits.Matrix{{0.6, -0.8}, {0.8, 0.6}}}
		requireVector(t, "the state after the run", must(a.Applied(newMeter(t), Run{Control: 0, Target: 3, Ops: []Op{turn}})), want)
	}
}

// wide returns a trellis with bonds that are long enough for the kernels. A site has all its edges, most, or few.
func wide(t *testing.T, rng *rand.Rand) (trellis Trellis) {
	widths := []int{1, shortestDense + rng.IntN(4), shortestDense + rng.IntN(4), shortestDense + rng.IntN(4), 1}
	for qubit := range len(widths) - 1 {
		rows, share := make([][]Edge, widths[qubit]), []float64{1, 1, 0.8, 0.3}[rng.IntN(4)]
		for state := range rows {
			for i := range 2 * widths[qubit+1] {
				if rng.Float64() < share {
					rows[state] = append(rows[state], Edge{uint64(i % 2), int32(i / 2), complex(rng.Float64()-0.5, rng.Float64()-0.5)})
				}
			}
		}
		trellis = append(trellis, siteOf(t, qubit, widths[qubit+1], rows...))
	}
	return trellis
}

func TestWithValueFindsRunsOfAnyLength(t *testing.T) {
	var row []Edge
	for value := range uint64(50) {
		row = append(row, slices.Repeat([]Edge{{Value: value}}, int(value))...)
	}
	for value := range uint64(50) {
		if got := WithValue(row, value); !slices.Equal(got, slices.Repeat([]Edge{{Value: value}}, int(value))) {
			t.Errorf("value %d has the edges %v", value, got)
		}
	}
}

func TestEnvironmentsGiveTheOverlap(t *testing.T) {
	for seed := range uint64(50) {
		rng, c := rand.New(rand.NewPCG(seed, 3)), Contractor{Meter: newMeter(t)}
		ket, bra := random(t, rng), random(t, rng)
		if seed%2 == 1 {
			ket, bra = wide(t, rng), wide(t, rng)
		}
		var got, want complex128
		for i, amplitude := range vector(ket) {
			want += cmplx.Conj(vector(bra)[i]) * amplitude
		}
		e := Unit()
		for i := range ket {
			e = must(c.Across(e, Crossing{Ket: ket[i].Mirror(), Bra: bra[i]}, Match{}))
		}
		if !e.IsEmpty() {
			got = e.values[0]
		}
		if !(cmplx.Abs(got-want) <= 1e-11) {
			t.Fatalf("seed %d: the overlap is %v, want %v", seed, got, want)
		}
	}
}

// If the tiny row stood for its multiple as it is, the edge to that would be huge, and the one beside it would look like noise.
func TestMergingWithATinyRowLosesNothing(t *testing.T) {
	a := Trellis{
		siteOf(t, 0, 3, []Edge{{0, 0, 0.6}, {0, 1, 0.6}, {1, 2, 0.8}}),
		siteOf(t, 1, 1, []Edge{{0, 0, 1e-16}}, []Edge{{0, 0, 1}}, []Edge{{1, 0, 1}}),
	}
	requireVector(t, "the merged trellis", must(a.Merged(newMeter(t))), []complex128{0.6, 0, 0, 0.8})
}
