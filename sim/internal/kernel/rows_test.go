package kernel

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomRow(rng *rand.Rand, length int) []complex128 {
	row := make([]complex128, length)
	for i := range row {
		row[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	return row
}

func entriesAgree(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-12 }

// Both tests pass all but the last entry of v, which must be left alone.
func TestAddRowsOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for length := range 34 {
		for count := range 5 {
			v, factors, rows := randomRow(rng, length+1), randomRow(rng, count), randomRow(rng, count*length)
			want := slices.Clone(v)
			for i, entry := range rows {
				want[i%length] += factors[i/length] * entry
			}
			AddRows(v[:length], factors, rows)
			if !slices.EqualFunc(v, want, entriesAgree) {
				t.Fatalf("%d rows of %d entries give %v, want %v", count, length, v, want)
			}
		}
	}
}

func TestRemovePartOfEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for length := range 34 {
		v, unit := randomRow(rng, length+1), randomRow(rng, length)
		want, overlap := slices.Clone(v), 0i
		for i, entry := range unit {
			overlap += cmplx.Conj(entry) * v[i]
		}
		for i, entry := range unit {
			want[i] -= overlap * entry
		}
		part := RemovePart(v[:length], unit)
		if !entriesAgree(part, overlap) || !slices.EqualFunc(v, want, entriesAgree) {
			t.Fatalf("%d entries give %v and %v, want %v and %v", length, part, v, overlap, want)
		}
	}
}
