package iterate

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// openBest opens the best policy so far as if it were the scenario's own.
func (m *Model) openBest(int) tea.Cmd {
	r := m.recording()
	if r == nil {
		return nil
	}
	best := r.moment(m.cursor).best.Policy
	note := fmt.Sprintf("This is QPE on policy %d. 5 shows it on the Model screen.", best)
	return m.visit(screen.Visit{Document: m.document.WithWinner(best), Note: note, WithModel: true})
}

// debug opens q_qpi with this iteration's threshold, at the rotation that comes
// next, or at the last if none does.
func (m *Model) debug(int) tea.Cmd {
	r := m.recording()
	if r == nil {
		return nil
	}
	now, plan := r.moment(m.cursor), r.search.Plan
	threshold, rotations := r.search.Estimate(now.Before.X), max(now.Rotations, now.done, 1)
	visit := screen.Visit{
		Document: m.document.WithSearch(plan.Strategy, plan.Estimates), Skip: min(now.done, rotations-1),
		Choice: document.Choice{Name: "q_qpi", Threshold: &threshold, Rotations: &rotations},
	}
	if !m.fits(visit, plan) {
		visit.Document = m.document.WithSearch(plan.Strategy, 1)
		visit.Note = fmt.Sprintf("No state holds %d phase registers of %d qubits, so this rotation has one, and turns by another angle. "+
			"For the majority oracle, set iteration.estimates = 3 and qpe.phase_qubits = 3.", plan.Estimates, plan.PhaseQubits)
	}
	return m.visit(visit)
}

// fits reports whether the debugger can hold all of a plan's phase registers.
func (m *Model) fits(visit screen.Visit, plan algo.Plan) bool {
	// A state has at least one amplitude for each value of these qubits, and 2^30 take 16 GiB.
	const maxPhaseQubits = 30
	if plan.Estimates == 1 {
		return true
	}
	if plan.Estimates*plan.PhaseQubits > maxPhaseQubits {
		return false
	}
	circuit, err := visit.Document.Circuit(visit.Choice)
	return err == nil && m.options.Sim.Fits(circuit)
}
