package debugger

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/kept"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// longestBacklog is how much work a held key may queue.
const longestBacklog = 150 * time.Millisecond

// worker runs jobs on the driver in order, away from Update. Jobs that arrive
// meanwhile run together afterwards, and share one snapshot.
type worker struct {
	screen.Work
	bench bench
	queue []job
	// lastName is the name of the last job queued.
	lastName string
	// script is what is left of one that has stopped for a picture.
	script *driver.Script
}

type job struct {
	// name tells a repeat of the same key from a different one. A job without one is never dropped.
	name string
	// opens marks a job that needs no circuit to be open.
	opens bool
	// endsBatch marks one whose own snapshot is needed.
	endsBatch bool
	run       func(ctx context.Context, b *bench) error
}

// bench is what jobs work on. Update leaves it alone while they run, except to
// read the position of the driver's session.
type bench struct {
	driver driver.Driver
	// notice, requests, excerpt and the unfinished part of a script are what the jobs have for the view.
	notice     canvas.Line
	requests   []driver.View
	excerpt    *driver.Excerpt
	unfinished *driver.Script
	inspector  inspector
	// keeper's record is read once, and greeting tells of it.
	keeper       *kept.Keeper
	isRecalled   bool
	greeting     canvas.Line
	recollection recollection
	// operators lists the names in the circuit of the session listed.
	operators []string
	listed    *debug.Session
	// showsCuts says that their pane is in sight, and hasCuts that the state, as it is stored, has some.
	showsCuts, hasCuts bool
	stored             storage
	// started and lastCost time the running job and the one before, in nanoseconds.
	started, lastCost atomic.Int64
}

// storage is a session and the engine that holds its state.
type storage struct {
	session *debug.Session
	engine  sim.Engine
}

// take keeps what the view needs of a result, and passes its error on.
func (b *bench) take(result driver.Result, err error) error {
	if err != nil {
		return err
	}
	b.notice = resultNotice(result, b.driver.Session().Circuit())
	b.excerpt = nil
	if excerpt, ok := result.Reply.(driver.Excerpt); ok {
		b.excerpt = &excerpt
	}
	if result.View != nil {
		b.requests = append(b.requests, result.View)
	}
	if request, ok := result.View.(driver.Inspect); ok {
		b.inspector = inspector{open: true, pinned: request.Pinned, qubit: request.Qubit}
	}
	if opened, ok := result.Reply.(driver.Opened); ok && len(opened.Broken) > 0 {
		b.requests = append(b.requests, driver.ShowBreakpoints{})
	}
	return nil
}

// runScript runs a script as far as its first picture, and leaves the last few notices in sight.
func (b *bench) runScript(ctx context.Context, script *driver.Script) error {
	const shown = 3
	script, rest := script.CutAtPicture()
	notices := []canvas.Line{b.notice}
	err := b.driver.RunScript(ctx, script, func(_ driver.Step, result driver.Result) {
		if b.take(result, nil) == nil && b.notice != nil {
			notices = append(notices, b.notice)
		}
	})
	b.notice = stacked(notices[max(len(notices)-shown, 0):]...)
	if err == nil {
		b.unfinished = rest
	}
	return err
}

func (b *bench) runAll(ctx context.Context, jobs []job) error {
	b.notice, b.greeting, b.requests, b.excerpt, b.unfinished = nil, nil, nil, nil, nil
	defer b.recall(ctx)
	for _, job := range jobs {
		if b.driver.Session() == nil && !job.opens {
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

// snapshot returns what the panes need, or nil if no circuit is open.
func (b *bench) snapshot(ctx context.Context) *debug.Snapshot {
	session := b.driver.Session()
	if session == nil {
		return nil
	}
	if b.listed != session {
		b.listed = session
		b.operators = debug.OperatorNames(context.WithoutCancel(ctx), session.Circuit())
	}
	// Whether there are cuts is found out afresh only for another circuit or engine.
	stored := storage{session, session.State().Engine()}
	request := debug.Request{Amplitudes: 256, Values: 64, Plane: true, Inspect: b.inspector.spans(session)}
	request.Cuts = b.showsCuts || stored != b.stored
	snapshot := session.Snapshot(request)
	if request.Cuts {
		b.stored, b.hasCuts = stored, len(snapshot.Cuts) > 1
	}
	return snapshot
}

// cost estimates how long the next job will take.
func (b *bench) cost() time.Duration {
	if started := b.started.Load(); started != 0 {
		return time.Duration(max(b.lastCost.Load(), time.Now().UnixNano()-started))
	}
	return time.Duration(b.lastCost.Load())
}

// do queues a job, unless it repeats the last and the queue is already long.
func (m *Model) do(j job) tea.Cmd {
	repeats := j.name != "" && j.name == m.lastName
	if repeats && m.Task.Running() && time.Duration(len(m.queue)+1)*m.bench.cost() > longestBacklog {
		return nil
	}
	m.queue, m.lastName = append(m.queue, j), j.name
	return m.work()
}

func (m *Model) work() tea.Cmd {
	if m.Task.Running() || len(m.queue) == 0 {
		return nil
	}
	count := len(m.queue)
	if i := slices.IndexFunc(m.queue, func(j job) bool { return j.endsBatch }); i >= 0 {
		count = i + 1
	}
	jobs, b := m.queue[:count], &m.bench
	m.queue = slices.Clone(m.queue[count:])
	b.showsCuts = m.focus == entanglementAt || slices.ContainsFunc(m.placements, func(p placement) bool { return p.pane == entanglementAt })
	return m.Task.Start(func(ctx context.Context) func() tea.Cmd {
		err := b.runAll(ctx, jobs)
		snapshot := b.snapshot(ctx)
		return func() tea.Cmd { return m.finish(snapshot, err) }
	})
}

func (m *Model) finish(snapshot *debug.Snapshot, err error) tea.Cmd {
	m.snapshot, m.notice, m.excerpt, m.script = snapshot, m.bench.notice, m.bench.excerpt, m.bench.unfinished
	switch {
	case errors.Is(err, context.Canceled):
		m.notice = canvas.Styled(canvas.Plain, "Cancelled. The state is that of this position.")
	case err != nil:
		m.notice, m.queue = errorNotice(m.target.Document.Explain(err)), nil
	case m.notice == nil:
		m.notice = standingNotice(snapshot)
	}
	m.notice = stacked(m.notice, m.bench.greeting)
	m.tellUnkept()
	if snapshot == nil {
		return nil
	}
	m.target, m.shownSession = Target{Target: m.bench.driver.Target()}, m.bench.driver.Session()
	m.operators, m.broken, m.hasCuts = m.bench.operators, m.bench.driver.Broken(), m.bench.hasCuts
	if err != nil || snapshot.Stop.Reason != debug.Arrived || snapshot.Position == snapshot.Circuit.Last() {
		m.Player.Pause()
	}
	cmds := []tea.Cmd{m.remember()}
	for _, request := range m.bench.requests {
		if !needsFrame(request) {
			cmds = append(cmds, m.heed(request))
		}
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
	for _, request := range m.bench.requests {
		if needsFrame(request) {
			cmds = append(cmds, m.heed(request))
		}
	}
	if rest := m.script; rest != nil {
		resume := job{endsBatch: true, run: func(ctx context.Context, b *bench) error { return b.runScript(ctx, rest) }}
		m.queue = slices.Insert(m.queue, 0, resume)
	}
	return tea.Batch(append(cmds, m.work())...)
}

// cancel stops play, the work under way and the work that waits.
func (m *Model) cancel() {
	m.Work.Close()
	m.queue = nil
}
