package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestMasksEqualCountingOneByOne(t *testing.T) {
	for mask := range 1 << 7 {
		var want []int
		for index := range mask + 1 {
			if index&^mask == 0 {
				want = append(want, index)
			}
		}
		if got := slices.Collect(Subsets(mask)); !slices.Equal(got, want) || Count(mask) != len(want) {
			t.Fatalf("%b has %d subsets, %v; want %v", mask, Count(mask), got, want)
		}
		for place, index := range want {
			if Deposit(place, mask) != index || Extract(index|^mask, mask) != place {
				t.Fatalf("in %b, place %d and index %b do not map to each other", mask, place, index)
			}
		}
		if low, high := SplitLow(mask, 2); low != want[min(3, len(want)-1)] || high != mask-low {
			t.Fatalf("%b splits into %b and %b", mask, low, high)
		}
	}
}

func TestMaskedCoversEachIndexOnce(t *testing.T) {
	const mask = (1<<(PieceQubits+4) - 1) &^ 0b1010
	visits := make([]atomic.Int32, mask+1)
	Masked(mask, func(base, free int) {
		for index := range Subsets(free) {
			visits[base+index].Add(1)
		}
	})
	for index := range visits {
		var want int32
		if index&^mask == 0 {
			want = 1
		}
		if got := visits[index].Load(); got != want {
			t.Fatalf("index %b was visited %d times", index, got)
		}
	}
}

func TestAWorkerDoesOnePieceAtATime(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	busy := make([]atomic.Bool, Workers())
	var done atomic.Int32
	For(1000, func(worker, _ int) {
		if busy[worker].Swap(true) {
			t.Errorf("worker %d was given two pieces", worker)
		}
		runtime.Gosched()
		busy[worker].Store(false)
		done.Add(1)
	})
	if done.Load() != 1000 {
		t.Errorf("%d pieces were done", done.Load())
	}
}
