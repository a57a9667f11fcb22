// Package model is the Model screen: the MDP itself, its exact classical
// answers, and what its operators cost.
package model

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// facts grow while the task runs.
type facts struct {
	values     []float64
	returns    []mdp.Return
	returnsErr error
	costs      []cost
}

type cost struct {
	label string
	circuits.Cost
}

// The panes, in the order that tab visits them.
const (
	worldAt = iota
	costsAt
	valuesAt
	returnsAt
	paneCount
)

// Model is the screen's state.
type Model struct {
	document *document.Document
	screen.Work
	feed *screen.Feed[facts]

	focus screen.Focus
	// asTable shows a grid's transitions instead of its map.
	asTable bool
	// first is the first row in sight in each pane.
	first [paneCount]int
}

// New returns the screen. It starts no work until it is shown.
func New(d *document.Document) *Model { return &Model{document: d} }

// Show implements [screen.Screen].
func (m *Model) Show() tea.Cmd {
	if m.feed != nil {
		return nil
	}
	return m.restart(0)
}

// Update implements [screen.Screen].
func (m *Model) Update(msg tea.Msg) tea.Cmd { return m.Task.Update(msg) }

// Keys implements [screen.Screen].
func (m *Model) Keys() []screen.Key { return actions().Keys() }

// Mouse implements [screen.Screen].
func (m *Model) Mouse(msg tea.MouseMsg) tea.Cmd { return m.focus.Mouse(m, msg) }

// Key implements [screen.Screen].
func (m *Model) Key(msg tea.KeyMsg) (tea.Cmd, bool) {
	if msg.Type == tea.KeyEsc {
		m.Task.Cancel()
		m.focus.Zoomed = false
	}
	return actions().Handle(m, msg)
}

func actions() screen.Actions[*Model] {
	key := screen.NewKey
	scroll := func(rows int) func(*Model, int) tea.Cmd {
		return func(m *Model, which int) tea.Cmd {
			m.first[m.focus.Pane] = max(m.first[m.focus.Pane]+rows*screen.Sign(which), 0)
			return nil
		}
	}
	return screen.Actions[*Model]{
		{Key: key("tab shift+tab", "pane", "Focus the next pane; the one before"), Do: func(m *Model, which int) tea.Cmd {
			return m.focus.Move(which, paneCount)
		}},
		{Key: key("down up j k", "scroll", "Scroll the focused pane"), Do: scroll(1)},
		{Key: key("pgdown pgup", "", "Scroll ten rows"), Do: scroll(10)},
		{Key: key("z", "zoom", "Zoom the focused pane"), Do: func(m *Model, _ int) tea.Cmd { return m.focus.Zoom() }},
		{Key: key("v", "", "Show a grid as a table or as a map"), Do: func(m *Model, _ int) tea.Cmd {
			m.asTable = !m.asTable
			return nil
		}},
		{Key: key("r", "", "Start the measuring again"), Do: (*Model).restart},
	}
}

func (m *Model) restart(int) tea.Cmd {
	d, feed := m.document, &screen.Feed[facts]{}
	m.feed = feed
	return m.Task.Start(func(ctx context.Context) func() tea.Cmd {
		world, policy := d.Scenario.Problem.MDP, d.Scenario.Problem.Policy
		values := world.StateValues(policy, world.Discounted())
		returns, err := world.Returns(policy, world.Discounted())
		if err != nil { // with rounding, far fewer returns differ
			returns, err = world.Returns(policy, d.Program.Encoded)
		}
		feed.Change(func(f *facts) { f.values, f.returns, f.returnsErr = values, returns, err })
		feed.Fail(measure(ctx, d, feed))
		return func() tea.Cmd { return nil }
	})
}

// mostMeasuredPolicies bounds the search circuits that are built only to be measured.
const mostMeasuredPolicies = 1024

// measure finds the cost of each operator. Those of one step are the last step's.
func measure(ctx context.Context, d *document.Document, feed *screen.Feed[facts]) error {
	p := d.Scenario.Problem
	inLastStep := func(kind circuits.BlockKind) circuits.Search {
		return circuits.Search{Match: func(path []circuits.Frame) bool {
			isLastStep := func(f circuits.Frame) bool { return f.Info().Step == p.MDP.Horizon }
			return path[len(path)-1].Info().Kind == kind && slices.ContainsFunc(path, isLastStep)
		}}
	}
	evaluation := d.Program.EvaluationCircuit(p.Policy)
	fourier := named("QFT")
	fourier.From = evaluation.Path(evaluation.Gates() - 1)[1].Start // it spares the search all that comes before
	err := measureEach(ctx, evaluation, feed,
		inLastStep(circuits.PolicyBlock), inLastStep(circuits.EnvironmentBlock), inLastStep(circuits.StepBlock),
		named("M"), named("G"), named("Phi"), named("A"), named("Q_QPE"), fourier, named("QPE"))
	if err != nil || p.Policies.Len() > mostMeasuredPolicies {
		return err
	}
	search, err := d.Circuit(document.Choice{Name: "q_qpi"})
	if err != nil {
		return err
	}
	return measureEach(ctx, search, feed, named("A_QPI"), named("Q_QPI"))
}

// named looks an operator up as the user would.
func named(name string) circuits.Search {
	return circuits.Search{Match: func(path []circuits.Frame) bool { return path[len(path)-1].Info().Name == name }}
}

func measureEach(ctx context.Context, circuit *circuits.Circuit, feed *screen.Feed[facts], searches ...circuits.Search) error {
	for _, search := range searches {
		search.To = circuit.Gates()
		frame, _, err := circuit.Find(ctx, search)
		if err != nil {
			return err
		}
		measured, err := frame.Plain().Cost(ctx)
		if err != nil {
			return err
		}
		feed.Change(func(f *facts) { f.costs = append(f.costs, cost{frame.Plain().Label(), measured}) })
	}
	return nil
}

// Draw implements [screen.Screen].
func (m *Model) Draw(a canvas.Area) {
	roomy, known := screen.Roomy(a), m.feed.Value()
	status, body := a.Rows(2)
	m.drawStatus(status.Sub(1, 0, a.W-2, 2))
	body = m.drawNotes(body)
	m.focus.Places = screen.Places{}
	place := func(index int, a canvas.Area) {
		m.focus.Places[index] = a
		frame := func(name, detail string) canvas.Area {
			return a.Pane(canvas.Fitting(a.W-4, canvas.Title(name, detail), canvas.Title(name, "")), index == m.focus.Pane, roomy)
		}
		[]func(facts, framer){worldAt: m.drawWorld, costsAt: m.drawCosts, valuesAt: m.drawValues, returnsAt: m.drawReturns}[index](known, frame)
	}
	if m.focus.Zoomed {
		place(m.focus.Pane, body)
		return
	}
	left, right := body.Columns(body.W - max(body.W*2/5, 34))
	world, values := left.Rows(min(max(left.H*2/3, 13), left.H-4))
	costs, returns := right.Rows(min(world.H, 16))
	place(worldAt, world)
	place(costsAt, costs)
	place(valuesAt, values)
	place(returnsAt, returns)
}
