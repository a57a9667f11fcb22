package debugger

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// longestBacklog is how much work a held key may queue.
const longestBacklog = 150 * time.Millisecond

// worker runs jobs on the session in order, away from Update. Jobs that arrive
// meanwhile run together afterwards, and share one snapshot.
type worker struct {
	screen.Work
	bench bench
	queue []job
	// lastName is the name of the last job queued.
	lastName string
}

// bench is what jobs work on. Update leaves it alone while they run, except to
// read the position of the running session.
type bench struct {
	target    Target
	session   *debug.Session
	running   atomic.Pointer[debug.Session]
	notice    canvas.Line
	inspector inspector
	operators []string
	// started and lastCost time the running job and the one before, in nanoseconds.
	started, lastCost atomic.Int64
}

func (b *bench) runAll(ctx context.Context, jobs []job) error {
	b.notice = nil
	for _, job := range jobs {
		if b.session == nil && job.name != "open" {
			return errors.New("no circuit is open; press o to choose one")
		}
		b.started.Store(time.Now().UnixNano())
		err := job.run(ctx, b)
		b.lastCost.Store(time.Now().UnixNano() - b.started.Swap(0))
		if err != nil {
			return err
		}
	}
	return nil
}

// cost estimates how long the next job will take.
func (b *bench) cost() time.Duration {
	if started := b.started.Load(); started != 0 {
		return time.Duration(max(b.lastCost.Load(), time.Now().UnixNano()-started))
	}
	return time.Duration(b.lastCost.Load())
}

type job struct {
	// name tells a repeat of the same key from a different one. A job without one is never dropped.
	name string
	run  func(ctx context.Context, b *bench) error
}

// do queues a job, unless it repeats the last and the queue is already long.
func (m *Model) do(name string, run func(ctx context.Context, b *bench) error) tea.Cmd {
	if m.Task.Running() && name == m.lastName && time.Duration(len(m.queue)+1)*m.bench.cost() > longestBacklog && name != "open" && name != "" {
		return nil
	}
	m.queue, m.lastName = append(m.queue, job{name, run}), name
	return m.work()
}

func (m *Model) work() tea.Cmd {
	if m.Task.Running() || len(m.queue) == 0 {
		return nil
	}
	jobs, b := m.queue, &m.bench
	m.queue = nil
	return m.Task.Start(func(ctx context.Context) func() tea.Cmd {
		err := b.runAll(ctx, jobs)
		var snapshot *debug.Snapshot
		if b.session != nil {
			snapshot = b.session.Snapshot(debug.Request{Amplitudes: 256, Values: 64, Inspect: b.inspector.spans(b.session)})
		}
		return func() tea.Cmd { return m.finish(snapshot, err) }
	})
}

func (m *Model) finish(snapshot *debug.Snapshot, err error) tea.Cmd {
	m.snapshot, m.notice = snapshot, m.bench.notice
	switch {
	case errors.Is(err, context.Canceled):
		m.notice = canvas.Styled(canvas.Plain, "Cancelled. The state is that of this position.")
	case err != nil:
		m.notice, m.queue = canvas.Styled(canvas.Alert, "✗ %v", m.target.Document.Explain(err)), nil
	case m.notice == nil:
		m.notice = stopNotice(snapshot)
	}
	if snapshot == nil {
		return nil
	}
	m.target, m.operators = m.bench.target, m.bench.operators
	if err != nil || snapshot.Stop.Reason != debug.Arrived || snapshot.Position == snapshot.Circuit.Gates() {
		m.Player.Pause()
	}
	m.story.follow(snapshot)
	for _, p := range m.panes {
		if p.available(m.view()) {
			p.follow(m.view())
		}
	}
	if !m.available(m.focus) {
		m.focus = programAt
	}
	return m.work()
}

func stopNotice(s *debug.Snapshot) canvas.Line {
	switch stop := s.Stop; {
	case stop.Reason == debug.Hit && stop.Breakpoint.Trigger == debug.OnCondition:
		path := s.Circuit.Path(s.Position - 1)
		return canvas.Styled(canvas.Alert, "● Breakpoint %d: %s became true", stop.Breakpoint.ID, stop.Breakpoint.Text).
			Add(canvas.Muted, "\nby gate %d, ", s.Position).Add(canvas.Plain, "%s", s.Circuit.Describe(path[len(path)-1].Node))
	case stop.Reason == debug.Hit:
		return canvas.Styled(canvas.Alert, "● Breakpoint %d %s", stop.Breakpoint.ID, stop.Breakpoint).Add(canvas.Muted, ", hit %d", stop.Breakpoint.Hits)
	case stop.Reason == debug.Failed:
		return canvas.Styled(canvas.Alert, "✗ The assertion on line %d fails: %s", stop.Verdict.Line, stop.Verdict.That).
			Add(canvas.Muted, "\nexpected ").Add(canvas.Plain, "%s", stop.Verdict.Expected).Add(canvas.Muted, "; actual ").Add(canvas.Plain, "%s", stop.Verdict.Actual)
	case s.GivenErr != nil:
		return canvas.Styled(canvas.Alert, "✗ %v. This is the whole state; :given alone ends the condition.", s.GivenErr)
	}
	return nil
}

// cancel stops play, the work under way and the work that waits.
func (m *Model) cancel() {
	m.Work.Close()
	m.queue = nil
}
