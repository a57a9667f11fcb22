package kernel

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

const tolerance = 1e-12

func random(rng *rand.Rand, count int) []complex128 {
	v := make([]complex128, count)
	for i := range v {
		v[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	return v
}

func requireEqual(t *testing.T, what string, got, want []complex128) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance }) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// Each of 5 qubits is free, fixed at 0, fixed at 1, or one that the pair differs in.
func TestGateKernelsOnEveryTargetAndControl(t *testing.T) {
	const qubits = 5
	if avx2.IsUsable {
		t.Log("the kernels on the state are tested in AVX2; the build tag purego tests those in plain Go")
	} else {
		t.Log("the kernels on the state are tested in plain Go; those in AVX2 are skipped")
	}
	rng := rand.New(rand.NewPCG(1, 12))
	v, r := random(rng, 1<<qubits), random(rng, 4)
	for roles := range int(math.Pow(5, qubits)) {
		var a, b, free int
		for qubit := range qubits {
			role := roles / int(math.Pow(5, float64(qubit))) % 5
			free |= []int{1, 0, 0, 0, 0}[role] << qubit
			a |= []int{0, 0, 1, 0, 1}[role] << qubit
			b |= []int{0, 0, 1, 1, 0}[role] << qubit
		}
		what := fmt.Sprintf("a %b, b %b, free %b", a, b, free)
		if a == b {
			scaled, wantScaled := slices.Clone(v), slices.Clone(v)
			Scale(scaled, a, free, r[0])
			for i := range v {
				if i&^free == a {
					wantScaled[i] = v[i] * r[0]
				}
			}
			requireEqual(t, "Scale "+what, scaled, wantScaled)
			continue
		}
		for _, m := range []Matrix{flip, {{0.6, -0.8}, {0.3, 2}}, {{r[0], r[1]}, {r[2], r[3]}}} {
			got, want := slices.Clone(v), slices.Clone(v)
			Mix(got, a, b, free, &m)
			for i := range v {
				if j := i&free | b; i&^free == a {
					want[i], want[j] = m[0][0]*v[i]+m[0][1]*v[j], m[1][0]*v[i]+m[1][1]*v[j]
				}
			}
			requireEqual(t, "Mix "+what, got, want)
		}
	}
}

func TestSumsAndBlends(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 13))
	for _, count := range []int{1, 2, 4, 7, 8, 64} {
		u, v := random(rng, count), random(rng, count)
		v[count/2] = 1e-13
		table, blended := make([]float64, count), slices.Clone(v)
		sum, greatest, above := Tally(table, v)
		Blend(blended, -1, 2+3i, u)

		var wantDot, wantSum complex128
		for i := range v {
			p := v[i] * cmplx.Conj(v[i])
			wantDot, wantSum = wantDot+cmplx.Conj(u[i])*v[i], wantSum+p
			requireEqual(t, "an entry", []complex128{complex(table[i], 0), blended[i]}, []complex128{p, (2+3i)*u[i] - v[i]})
		}
		requireEqual(t, "the sums", []complex128{Dot(u, v), complex(sum, 0)}, []complex128{wantDot, wantSum})
		if greatest != slices.Max(table) || above != count-1 {
			t.Errorf("of %d, the greatest is %v and %d are above the floor", count, greatest, above)
		}
	}
}
