package cli

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"
)

// Work that ends within progressDelay shows no progress.
const progressDelay, progressInterval = 500 * time.Millisecond, 100 * time.Millisecond

// progress is a line on a terminal that tells how far the current stage of some work is.
type progress struct {
	percent atomic.Int64
	done    chan struct{}
	drawing sync.WaitGroup
}

// startProgress writes nothing unless w is a terminal.
func startProgress(w io.Writer, label string) *progress {
	p := &progress{done: make(chan struct{})}
	if drawable(w) {
		p.drawing.Go(func() { p.draw(w, label) })
	}
	return p
}

// set may be called from any goroutine.
func (p *progress) set(share float64) { p.percent.Store(int64(100 * share)) }

// stop returns once the line is erased.
func (p *progress) stop() {
	close(p.done)
	p.drawing.Wait()
}

// draw ignores errors, since the work matters more than the news of it.
func (p *progress) draw(w io.Writer, label string) {
	const eraseLine = "\r\x1b[K"
	start := time.Now()
	for wait := progressDelay; ; wait = progressInterval {
		select {
		case <-time.After(wait):
			_, _ = fmt.Fprintf(w, "%s%s: %d%%, %.0f s", eraseLine, label, p.percent.Load(), time.Since(start).Seconds())
		case <-p.done:
			if wait != progressDelay {
				_, _ = io.WriteString(w, eraseLine)
			}
			return
		}
	}
}
