// Package parallel spreads numbered pieces of work over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the most workers that For uses.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls work for each piece from 0 to pieces−1, and returns when all are
// done. No two calls with the same worker number run at once. How work is cut
// into pieces must not depend on the number of workers, or sums would.
func For(pieces int, work func(worker, piece int)) { Among(Workers(), pieces, work) }

// Among is For with no more than some workers.
func Among(workers, pieces int, work func(worker, piece int)) {
	workers = min(pieces, workers)
	if workers <= 1 {
		for piece := range pieces {
			work(0, piece)
		}
		return
	}
	var next atomic.Int64
	drain := func(worker int) {
		for piece := int(next.Add(1)) - 1; piece < pieces; piece = int(next.Add(1)) - 1 {
			work(worker, piece)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		others.Go(func() { drain(worker) })
	}
	drain(0)
	others.Wait()
}
