package debugger

import (
	"context"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/kept"
)

// memory is what the screen knows of the record that outlasts it.
type memory struct {
	// keeper is nil where nothing is kept.
	keeper *kept.Keeper
	// isRecalled holds once the record has been read, and last is where it says that the user left off.
	isRecalled bool
	last       *kept.Last
	// marks are those that the keeper has been told of, and first is the place at which the screen opened.
	marks []driver.Mark
	first driver.Place
	here  kept.Last
	// hasWarned holds once the user knows that the record cannot be written.
	hasWarned bool
}

// recollection is what the worker has for the memory after some jobs.
type recollection struct {
	// record is set once, when it has been read. Its marks then include the script's, which are not the user's to keep.
	record *kept.Record
	marks  []driver.Mark
	here   kept.Last
	// stamped is the document that here has the stamp of.
	stamped *document.Document
}

// notKeptMsg says why a record was not written.
type notKeptMsg struct {
	keeper *kept.Keeper
	err    error
}

// recall restores what was kept. It waits for the script, so that a script runs alike each time.
func (b *bench) recall(ctx context.Context) {
	if b.keeper == nil || b.driver.Session() == nil {
		return
	}
	recalled := &b.recollection
	if d := b.driver.Target().Document; d != recalled.stamped {
		recalled.stamped, recalled.here.Stamp = d, kept.Stamp(d)
	}
	if !b.isRecalled && b.unfinished == nil && ctx.Err() == nil {
		record, err := b.keeper.Load()
		scripted := b.driver.Marks()
		restored := b.driver.Restore(ctx, record.Marks)
		record.Marks = slices.Concat(record.Marks, scripted)
		b.isRecalled, recalled.record = true, &record
		b.greeting = b.greet(restored, record.Last, err)
		if restored.Watches > 0 {
			b.requests = append(b.requests, driver.ShowWatches{})
		}
	}
	recalled.marks, recalled.here.Place = b.driver.Marks(), b.driver.Place()
}

// greet says what was restored, and how to return to the last position.
func (b *bench) greet(restored driver.Restored, last *kept.Last, err error) (notice canvas.Line) {
	if err != nil {
		return canvas.Styled(canvas.Changed, "! Nothing is restored from last time: %v.", err)
	}
	var counts []string
	if restored.Breakpoints > 0 {
		counts = append(counts, english.Plural(restored.Breakpoints, "breakpoint", ""))
	}
	if restored.Watches > 0 {
		counts = append(counts, english.Plural(restored.Watches, "watch", "watches"))
	}
	if counts != nil {
		notice = canvas.Styled(canvas.Truth, "✓ Restored %s.", strings.Join(counts, " and "))
	}
	if here := b.driver.Place(); last != nil && !last.Equal(here) {
		way := canvas.Styled(canvas.Accent|canvas.Bold, "L").Add(canvas.Plain, " returns to gate %s", humanize.Comma(last.Position))
		if last.Circuit != here.Circuit {
			way = way.Add(canvas.Plain, " of %s", last.Circuit)
		}
		notice = stacked(notice, way.Add(canvas.Plain, ", where you left off."))
	}
	if len(restored.Changes) > 0 {
		notice = stacked(notice, canvas.Styled(canvas.Changed, "! The file has changed: %s.", firstFew(restored.Changes)))
	}
	if len(restored.Unfit) > 0 {
		var names []string
		for _, mark := range restored.Unfit {
			names = append(names, mark.String())
		}
		notice = stacked(notice, canvas.Styled(canvas.Changed, "! Kept, but with no place in this circuit: %s.", firstFew(names)).
			Add(canvas.Muted, " Each returns when it fits; :delete or :unwatch alone forgets all."))
	}
	return notice
}

func firstFew(items []string) string {
	const most = 3
	if len(items) <= most {
		return strings.Join(items, "; ")
	}
	return fmt.Sprintf("%s; and %d more", strings.Join(items[:most], "; "), len(items)-most)
}

// remember takes in what the worker found, and has any change of the marks written.
func (m *Model) remember() tea.Cmd {
	memory, recalled := &m.memory, &m.bench.recollection
	if record := recalled.record; record != nil {
		memory.isRecalled, memory.last, memory.marks, memory.first = true, record.Last, record.Marks, recalled.here.Place
		typed := m.prompt.History
		m.prompt.History, recalled.record = record.History, nil
		for _, line := range typed {
			m.prompt.Record(line)
		}
	}
	if !memory.isRecalled {
		return nil
	}
	memory.here = recalled.here
	if sameMarks(memory.marks, recalled.marks) {
		return nil
	}
	memory.keeper.ChangeMarks(memory.marks, recalled.marks)
	memory.marks = recalled.marks
	return memory.write()
}

func sameMarks(a, b []driver.Mark) bool {
	within := func(some, all []driver.Mark) bool {
		return !slices.ContainsFunc(some, func(m driver.Mark) bool { return !slices.Contains(all, m) })
	}
	return slices.Equal(a, b) || within(a, b) && within(b, a)
}

// typed has a line added to the history that is kept.
func (m *memory) typed(line string) tea.Cmd {
	if m.keeper == nil || line == "" {
		return nil
	}
	m.keeper.AddCommand(line)
	return m.write()
}

// write returns the command that brings the record up to date. A user who has not moved keeps the last position.
func (m *memory) write() tea.Cmd {
	keeper := m.keeper
	if m.isRecalled && !m.here.Equal(m.first) {
		keeper.Leave(m.here)
	}
	return func() tea.Msg {
		if err := keeper.Flush(); err != nil {
			return notKeptMsg{keeper, err}
		}
		return nil
	}
}

// close writes the record one last time. There is no screen left to tell of a failure.
func (m *memory) close() {
	if m.keeper != nil {
		m.write()()
		m.first = m.here.Place
	}
}

// warning returns what to say of a record that was not written, the first time.
func (m *memory) warning(msg notKeptMsg) canvas.Line {
	if msg.keeper != m.keeper || m.hasWarned {
		return nil
	}
	m.hasWarned = true
	return canvas.Styled(canvas.Changed, "! Nothing will be kept for next time: %v.", msg.err)
}

func (m *Model) returnToLast(int) tea.Cmd {
	last := m.memory.last
	if last == nil {
		m.notice = canvas.Styled(canvas.Plain, "No position was kept from last time.")
		return nil
	}
	m.Player.Pause()
	return m.do(job{name: "last", run: func(ctx context.Context, b *bench) error {
		if err := b.take(b.driver.Return(ctx, last.Place)); err != nil {
			return fmt.Errorf("the last position cannot be reached: %w", err)
		}
		said := canvas.Styled(canvas.Plain, "This is where you left off.")
		if last.Stamp != b.recollection.here.Stamp {
			said = canvas.Styled(canvas.Changed, "! You left off at this gate's number, but the file or its settings have changed since.")
		}
		b.notice = stacked(said, b.notice)
		return nil
	}})
}
