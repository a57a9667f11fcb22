package app

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

func TestDebug(t *testing.T) {
	playScenes(t, []scene{
		{"step", "bandit_h2", "step", "right right", []string{"gate 2 of 3", "on r1 if a0 = right: reward 1 has probability 0.35"}},
		{"return", "bandit_h2", "return", "n", []string{"0.360", "0.480", "0.160"}},
		{"phi", "bandit_h2", "phi", "s n n n", []string{"0.400↑"}},
		{"q_qpe_marks", "bandit_h2", "q_qpe", "s n", []string{"✓Z marks", "▶A† undoes", "± sign flipped", "180°"}},
		{"q_qpe_reflects", "bandit_h2", "q_qpe", "s n n n", []string{"✓S₀ reflects", "± sign flipped", "−0.2000"}},
		{"q_qpe_turned", "bandit_h2", "q_qpe", "s n n n n n", []string{"P(anc = 1) 0.400 → 0.784"}},
		{"kickback", "bandit_h2", "", "n n n n n", []string{"α = 39.2°", "78°", "−157°", "314°", "wave"}},
		{"kickback_plane", "bandit_h2", "", "n n n n s s n", []string{"unmarked", "?"}},
		{"kickback_focus", "bandit_h2", "", typed(":goto 55347"), []string{"↺ +2α", "↻ −2α", "Each H"}},
		{"folded", "bandit_h2", "", "d n n", []string{"┤Q^2├", "d gates"}},
		{"qpe_end", "bandit_h2", "", "G", []string{"x = 446 → 0.7989", "true 0.8000", "2048 − 446 = 1602", "sin²α = 0.3994"}},
		{"breakpoint", "bandit_h2", "", "s n b c c C", []string{"Breakpoint 1 on entering G, hit 3", "c-Q^1"}},
		{"choose", "bandit_h2", "", "o up", []string{"▶ q_qpe"}},
		{"help", "bandit_h2", "", "?", []string{"Step over"}},
		{"picker", "", "", "down", []string{"▶ bandit_h1"}},
	})
}

func TestASmallWindowSaysWhatItNeeds(t *testing.T) {
	requireText(t, opened(configFor(t, "bandit_h2", ""), [2]int{60, 10}).View(), "80×24", "60×10")
}

func TestKeysTypedAheadAreAllApplied(t *testing.T) {
	m := opened(configFor(t, "bandit_h2", "q_qpe"), sizes["80x24"])
	send(m, keyMsg("snnnnn"))
	requireText(t, m.View(), "gate 39 of 39")
}

// BenchmarkKeyToFrame times a key from its arrival to the finished frame, in
// the middle of bandit_h2's QPE, where the state is fullest.
func BenchmarkKeyToFrame(b *testing.B) {
	for name, keys := range map[string][]string{"gate": {"right", "left"}, "jump": {"g", "G"}} {
		b.Run(name, func(b *testing.B) {
			config := configFor(b, "bandit_h2", "")
			config.At = "30000"
			m := opened(config, sizes["160x48"])
			for i := 0; b.Loop(); i++ {
				send(m, tea.Msg(keyMsg(keys[i%2])))
				m.View()
			}
		})
	}
}
