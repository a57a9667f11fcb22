package screen

import (
	"context"
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// progressEvery is how often the screen is redrawn while a task runs. Work that
// ends sooner never shows any progress.
const progressEvery = 120 * time.Millisecond

// Task runs one piece of slow work at a time, away from Update.
type Task struct{ current *run }

type run struct {
	started time.Time
	cancel  context.CancelFunc
	done    chan struct{}
}

type finishedMsg struct {
	run    *run
	finish func() tea.Cmd
}

type progressMsg struct{ run *run }

// Start cancels any work under way, and runs work once that has ended. The
// function that work returns is called from Update, where it may change the screen.
func (t *Task) Start(work func(ctx context.Context) (finish func() tea.Cmd)) tea.Cmd {
	t.Cancel()
	ctx, cancel := context.WithCancel(context.Background())
	earlier, r := t.current, &run{started: time.Now(), cancel: cancel, done: make(chan struct{})}
	t.current = r
	return tea.Batch(r.awaitProgress, func() tea.Msg {
		defer close(r.done)
		defer cancel()
		if earlier != nil {
			<-earlier.done
		}
		return finishedMsg{r, work(ctx)}
	})
}

func (r *run) awaitProgress() tea.Msg {
	select {
	case <-r.done:
		return nil
	case <-time.After(progressEvery):
		return progressMsg{r}
	}
}

// Update must be given every message.
func (t *Task) Update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case finishedMsg:
		if msg.run == t.current {
			t.current = nil
			return msg.finish()
		}
	case progressMsg:
		if msg.run == t.current {
			return msg.run.awaitProgress
		}
	}
	return nil
}

// Cancel ends the context of the work under way. Its finish is still called.
func (t *Task) Cancel() {
	if t.current != nil {
		t.current.cancel()
	}
}

// Running reports whether work is under way.
func (t *Task) Running() bool { return t.current != nil }

// Slow reports whether work has run for long enough to be worth showing.
func (t *Task) Slow() bool { return t.current != nil && time.Since(t.current.started) >= progressEvery }
