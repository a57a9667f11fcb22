// Package experiments is the Experiments screen: Figures 4 and 6 of the paper,
// drawn as their runs come in.
package experiments

import (
	"cmp"
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// Sizes says how large the experiments are. Zero values are the paper's.
type Sizes struct {
	Runs         int
	PolicyCounts []int
}

// Model is the screen's state. It shows one figure, and runs each when it is first shown.
type Model struct {
	problem algo.Problem
	options algo.Options
	sizes   Sizes

	onScaling bool
	// byIterations plots iterations in Figure 6 instead of rotations.
	byIterations bool
	errors       experiment[algo.ErrorRow]
	scaling      experiment[algo.ScalingRow]
}

type experiment[Row any] struct {
	task screen.Task
	feed *screen.Feed[[]Row]
}

func (e *experiment[Row]) start(options algo.Options, run func(context.Context, algo.Options, func(Row)) ([]Row, error)) tea.Cmd {
	feed := &screen.Feed[[]Row]{}
	e.feed, options.Progress = feed, feed.Progress
	return e.task.Start(func(ctx context.Context) func() tea.Cmd {
		_, err := run(ctx, options, func(row Row) { feed.Change(func(rows *[]Row) { *rows = append(*rows, row) }) })
		feed.Fail(err)
		return func() tea.Cmd { return nil }
	})
}

// draw draws the rows so far, with a line on the progress above them.
func (e *experiment[Row]) draw(a canvas.Area, rows func(canvas.Area, []Row)) {
	done := e.feed.Value()
	if len(done) == 0 {
		e.feed.DrawWaiting(a, "Running the experiment")
		return
	}
	progress, body := a.Rows(1)
	if e.task.Running() {
		e.feed.DrawProgress(progress.Sub(progress.Text(1, 0, canvas.Accent|canvas.Bold, "running, esc cancels "), 0, a.W/3, 1))
	} else if err := e.feed.Err(); err != nil {
		progress.Line(1, 0, canvas.Styled(canvas.Alert, "✗ Stopped early: %v. Press r to run it again.", err))
	}
	rows(body, done)
}

// New returns the screen. It starts no work until it is shown.
func New(d *document.Document, options algo.Options, sizes Sizes, onScaling bool) *Model {
	sizes.Runs = cmp.Or(sizes.Runs, algo.DefaultRuns)
	if sizes.PolicyCounts == nil {
		sizes.PolicyCounts = algo.DefaultPolicyCounts()
	}
	return &Model{problem: d.Scenario.Problem, options: options, sizes: sizes, onScaling: onScaling}
}

// Show implements [screen.Screen].
func (m *Model) Show() tea.Cmd {
	if m.onScaling && m.scaling.feed == nil || !m.onScaling && m.errors.feed == nil {
		return m.run(0)
	}
	return nil
}

func (m *Model) run(int) tea.Cmd {
	problem, sizes := m.problem, m.sizes
	if m.onScaling {
		scale := func(ctx context.Context, options algo.Options, report func(algo.ScalingRow)) ([]algo.ScalingRow, error) {
			return algo.ScalingExperiment(ctx, problem, sizes.PolicyCounts, sizes.Runs, options, report)
		}
		return m.scaling.start(m.options, scale)
	}
	return m.errors.start(m.options, func(ctx context.Context, options algo.Options, report func(algo.ErrorRow)) ([]algo.ErrorRow, error) {
		return algo.ErrorExperiment(ctx, problem, sizes.Runs, options, report)
	})
}

// Hide implements [screen.Screen].
func (m *Model) Hide() {}

// Busy implements [screen.Screen].
func (m *Model) Busy() bool { return m.errors.task.Running() || m.scaling.task.Running() }

// Close implements [screen.Screen].
func (m *Model) Close() {
	m.errors.task.Cancel()
	m.scaling.task.Cancel()
}

// Keys implements [screen.Screen].
func (m *Model) Keys() []screen.Key { return actions().Keys() }

// Mouse implements [screen.Screen].
func (m *Model) Mouse(msg tea.MouseMsg) tea.Cmd { return screen.Wheel(m, msg) }

// Key implements [screen.Screen].
func (m *Model) Key(msg tea.KeyMsg) (tea.Cmd, bool) {
	if msg.Type == tea.KeyEsc {
		m.Close()
	}
	return actions().Handle(m, msg)
}

// Update implements [screen.Screen].
func (m *Model) Update(msg tea.Msg) tea.Cmd {
	return tea.Batch(m.errors.task.Update(msg), m.scaling.task.Update(msg))
}

func actions() screen.Actions[*Model] {
	key := screen.NewKey
	return screen.Actions[*Model]{
		{Key: key("tab shift+tab", "other figure", "Show the other figure"), Do: func(m *Model, _ int) tea.Cmd {
			m.onScaling = !m.onScaling
			return m.Show()
		}},
		{Key: key("v", "iterations or rotations", "Plot iterations or rotations in Figure 6"), Do: func(m *Model, _ int) tea.Cmd {
			m.byIterations = !m.onScaling || !m.byIterations
			m.onScaling = true
			return m.Show()
		}},
		{Key: key("r", "restart", "Run the experiment again"), Do: (*Model).run},
	}
}

// Draw implements [screen.Screen].
func (m *Model) Draw(a canvas.Area) {
	status, body := a.Rows(1)
	styles := []canvas.Style{canvas.Accent | canvas.Bold, canvas.Muted}
	marks := []string{"▸", " "}
	if m.onScaling {
		slices.Reverse(styles)
		slices.Reverse(marks)
	}
	status.Line(1, 0, canvas.Styled(styles[0], "%sError (Figure 4)  ", marks[0]).Add(styles[1], "%sScaling (Figure 6)", marks[1]))
	status.Right(0, screen.Provenance(algo.ClosedForm, "", m.options.Sim.Seed).Add(canvas.Plain, " "))
	figure := figure{roomy: screen.Roomy(a), sizes: m.sizes, byIterations: m.byIterations}
	if m.onScaling {
		m.scaling.draw(body, figure.drawScaling)
	} else {
		m.errors.draw(body, figure.drawErrors)
	}
}
