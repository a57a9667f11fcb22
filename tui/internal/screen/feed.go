package screen

import (
	"context"
	"errors"
	"sync"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/chart"
)

// Feed carries results from a task to the screen while the task still runs.
// The task may only replace fields of the value or append to them.
type Feed[T any] struct {
	mu       sync.Mutex
	value    T
	progress float64
	err      error
}

// Change lets the task change the value.
func (f *Feed[T]) Change(change func(*T)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change(&f.value)
}

// Value returns the results so far.
func (f *Feed[T]) Value() (value T) {
	f.Change(func(current *T) { value = *current })
	return value
}

// Progress records the share of the work that is done.
func (f *Feed[T]) Progress(share float64) { f.Change(func(*T) { f.progress = share }) }

// Fail records why the task ended early. A nil error is no failure.
func (f *Feed[T]) Fail(err error) { f.Change(func(*T) { f.err = err }) }

// Err returns why the task ended early, or nil.
func (f *Feed[T]) Err() (err error) {
	f.Change(func(*T) { err = f.err })
	return err
}

// DrawWaiting fills an area that has no results yet: with the task's error, or
// with what it is doing and how far it has come.
func (f *Feed[T]) DrawWaiting(a canvas.Area, doing string) {
	switch err := f.Err(); {
	case errors.Is(err, context.Canceled):
		a.Centre(a.H/2, canvas.Styled(canvas.Plain, "Cancelled. Press r to start again."))
	case err != nil:
		a.Sub(2, a.H/3, a.W-4, a.H).Wrap(0, canvas.Styled(canvas.Alert, "✗ %v", err))
	default:
		a.Centre(a.H/2-1, canvas.Styled(canvas.Plain, "%s", doing).Add(canvas.Muted, "  esc cancels"))
		f.DrawProgress(a.Sub(a.W/4, a.H/2+1, a.W/2, 1))
	}
}

// DrawProgress draws how far the task has come.
func (f *Feed[T]) DrawProgress(a canvas.Area) { f.Change(func(*T) { chart.Progress(a, f.progress) }) }
