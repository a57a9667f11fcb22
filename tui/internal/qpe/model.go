// Package qpe is the QPE screen: a policy evaluation forming qubit by qubit,
// and then its measurements piling up beside those of Monte Carlo.
package qpe

import (
	"context"
	"math"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// The screen shows up to runs measurements, and batch more at each step.
const runs, batch = 400, 10

// results grow while the task runs.
type results struct {
	// document has the policy and the t that were evaluated.
	document *document.Document
	// stages has the evaluation after each phase qubit.
	stages             []*algo.Evaluation
	quantum, classical []float64
}

// Model is the screen's state.
type Model struct {
	original *document.Document
	options  algo.Options
	// visit opens the debugger.
	visit func(screen.Visit) tea.Cmd
	// policy is an index into the policy set, or −1 for the scenario's own.
	policy      int
	phaseQubits int

	screen.Work
	feed *screen.Feed[results]
	// isStale says that the results are of a version before the last save.
	isStale bool
	// step counts phase qubits used, and then batches measured. It may run ahead of the results.
	step int
	zoom int
}

// New returns the screen. It starts no work until it is shown.
func New(d *document.Document, options algo.Options, visit func(screen.Visit) tea.Cmd) *Model {
	return &Model{
		original: d, options: options, visit: visit, policy: -1, phaseQubits: d.Program.PhaseQubits,
		Work: screen.Work{Player: screen.Player{Rate: 4}},
	}
}

// Reload takes the saved document. It keeps a t that the user has set, and a policy that is still in the set.
func (m *Model) Reload(d *document.Document) {
	m.Close()
	if m.phaseQubits == m.original.Program.PhaseQubits {
		m.phaseQubits = d.Program.PhaseQubits
	}
	if m.policy >= d.Scenario.Problem.Policies.Len() {
		m.policy = -1
	}
	m.original, m.isStale = d, m.feed != nil
	m.zoom = max(min(m.zoom, m.phaseQubits-3), 0)
}

// Show implements [screen.Screen].
func (m *Model) Show() tea.Cmd {
	switch {
	case m.feed == nil:
		return m.restart(0)
	case m.isStale:
		return m.rerun()
	}
	return nil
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
	steps, tick := m.Player.Update(msg)
	if steps > 0 {
		m.step = min(m.step+steps, m.lastStep())
		if m.step == m.lastStep() && !m.Busy() {
			m.Player.Pause()
		}
	}
	return tea.Batch(tick, m.Task.Update(msg))
}

// lastStep is the farthest step that there are results for.
func (m *Model) lastStep() int {
	r := m.feed.Value()
	return len(r.stages) + len(r.quantum)/batch
}

func actions() screen.Actions[*Model] {
	key := screen.NewKey
	return screen.Actions[*Model]{
		{Key: key("space", "play", "Play or pause"), Do: (*Model).togglePlay},
		{Key: key("right left", "step", "One phase qubit or ten measurements more; fewer"), Do: func(m *Model, which int) tea.Cmd {
			return m.goTo(min(min(m.step, m.lastStep())+screen.Sign(which), m.lastStep()))
		}},
		{Key: key("t T", "qubits", "One phase qubit more; one fewer"), Do: func(m *Model, which int) tea.Cmd {
			m.phaseQubits = min(max(m.phaseQubits+screen.Sign(which), 1), algo.MaxPhaseQubits)
			return m.rerun()
		}},
		{Key: key("p P", "policy", "Evaluate the next policy of the set; the one before"), Do: (*Model).changePolicy},
		{Key: key("d", "debug", "Open this run in the debugger"), Do: func(m *Model, _ int) tea.Cmd {
			visit := screen.Visit{Document: m.feed.Value().document}
			if visit.Document == nil {
				return nil
			}
			return m.visit(visit)
		}},
		{Key: key("g G", "ends", "Go to the start; to the end"), Do: func(m *Model, which int) tea.Cmd { return m.goTo(which * math.MaxInt32) }},
		{Key: key("r", "restart", "Play it again from the start"), Do: (*Model).restart},
		{Key: key("+ - = _", "", "Play faster; slower"), Do: func(m *Model, which int) tea.Cmd {
			m.Player.Faster(screen.Sign(which))
			return nil
		}},
		{Key: key("up down k j", "magnify", "Magnify the distribution; shrink it"), Do: func(m *Model, which int) tea.Cmd {
			m.zoom = max(min(m.zoom+screen.Sign(which), m.phaseQubits-3), 0)
			return nil
		}},
	}
}

func (m *Model) goTo(step int) tea.Cmd {
	m.Player.Pause()
	m.step = max(step, 1)
	return nil
}

func (m *Model) togglePlay(int) tea.Cmd {
	if !m.Player.Playing() && !m.Busy() && m.step >= m.lastStep() {
		m.step = 1
	}
	return m.Player.Toggle()
}

// changePolicy goes through a large set in ten strides, and then back to the
// scenario's own policy.
func (m *Model) changePolicy(which int) tea.Cmd {
	last := m.original.Scenario.Problem.Policies.Len() - 1
	stride := 1
	if last > 20 {
		stride = (last + 9) / 10
	}
	switch forward := screen.Sign(which) > 0; {
	case forward && m.policy == last, !forward && m.policy == 0:
		m.policy = -1
	case m.policy < 0:
		m.policy = which * last
	default:
		m.policy = min(max(m.policy+stride*screen.Sign(which), 0), last)
	}
	return m.rerun()
}

func (m *Model) restart(int) tea.Cmd {
	cmd := m.rerun()
	m.step = 1
	return tea.Batch(cmd, m.Player.Toggle())
}

// rerun evaluates the current policy and t, and shows each result as soon as there is one.
func (m *Model) rerun() tea.Cmd {
	m.goTo(math.MaxInt32)
	original, index, phaseQubits := m.original, m.policy, m.phaseQubits
	options, feed := m.options, &screen.Feed[results]{}
	m.feed, m.isStale, options.Progress = feed, false, feed.Progress
	policy := original.Scenario.Problem.Policy
	if index >= 0 {
		policy = original.Scenario.Problem.Policies.Policy(nil, index)
	}
	return m.Task.Start(func(ctx context.Context) func() tea.Cmd {
		d := original.Varied(policy, phaseQubits)
		feed.Change(func(r *results) { r.document = d })
		feed.Fail(evaluate(ctx, d, options, feed))
		return func() tea.Cmd { return nil }
	})
}

// maxSteps bounds the steps that Monte Carlo plays in all, to a few seconds' worth.
const maxSteps = 3e8

func evaluate(ctx context.Context, d *document.Document, options algo.Options, feed *screen.Feed[results]) error {
	p := d.Scenario.Problem
	e, err := algo.EvaluateInStages(ctx, d.Program, p.Policy, options, func(stage *algo.Evaluation) {
		feed.Change(func(r *results) { r.stages = append(r.stages, stage) })
	})
	if err != nil {
		return err
	}
	quantum := e.Estimates(options.Sim.Seed, runs)
	feed.Change(func(r *results) { r.quantum = quantum })
	affordable := min(int(maxSteps/float64(e.QSamples())/float64(p.MDP.Horizon)), runs)
	for first := 0; first < affordable; first += batch {
		classical, err := algo.MonteCarlo(ctx, p.MDP, p.Policy, e.QSamples(), options.Sim.Seed, first, min(first+batch, affordable))
		if err != nil {
			return err
		}
		feed.Change(func(r *results) { r.classical = append(r.classical, classical...) })
	}
	return nil
}
