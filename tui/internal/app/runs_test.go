package app

import (
	"strings"
	"testing"
)

// Each scene's first key after the screen's number stops the play that the screen begins with.
func TestRuns(t *testing.T) {
	playScenes(t, []scene{
		{"qpe_forming", "bandit_h2", "", "2 g right right right", []string{"4 of 11 qubits", "Q^16 is next"}},
		{"qpe_measured", "bandit_h2", "", "2 G", []string{"x = 446 → 0.7989", "400 runs of each", "dense state"}},
		{"qpe_changed", "bandit_h2", "", "2 T T p p", []string{"policy 1", "t = 9", "true 0.7000"}},
		{"iterate_turning", "bandit_search_small", "", "3 g n n right up", []string{"trying rotation", "threshold"}},
		{"iterate_overshoot", "bandit_search_small", "", "3 g n n n right up up up", []string{"Overshoot"}},
		{"iterate_done", "bandit_search_small", "", "3 G", []string{"✓ Done", "policy 7", "patience 0"}},
		{"error", "bandit_h1", "", "4", []string{"0.002455", "0.051497", "closed form"}},
		{"scaling", "bandit_search", "", "4 tab", []string{"Grover rotations by √N", "ε-optimal"}},
	})
}

func TestARunOpensInTheDebuggerAndEscReturns(t *testing.T) {
	visit := func(keys string) string {
		return drive(t, configFor(t, "bandit_search_small", ""), sizes["80x24"]).press(keys).finalView()
	}
	requireText(t, visit("3 g n n right up up d s"), "Q_QPI [2/2]", "▶O marks", "esc back to Iterate")
	requireText(t, visit("2 G t d G"), "QFT†", "x = 8 → 0.5000")
	if before, after := visit("3 g n n right"), visit("3 g n n right d n esc"); before != after || !strings.Contains(after, "iteration 3") {
		t.Errorf("esc came back to\n%s\nand not to\n%s", after, before)
	}
}

func TestRealMDPs(t *testing.T) {
	playScenes(t, []scene{
		{"spreading", "frozenlake", "", "s s n n n n", []string{"47 qubits · sparse state", "Map  s4", "48%"}},
		{"grid_model", "frozenlake", "", "5", []string{"value 0.00411522634", "288,506", "0.995885"}},
		{"table_model", "robot", "", "5", []string{"recharge", "value 1.2385", "A_QPI"}},
		{"closed_form", "maze_10x10", "", "2 g", []string{"closed form"}},
	})
}

func TestTheDebuggerStopsAtTheBudget(t *testing.T) {
	config := configFor(t, "maze_10x10", "")
	config.Options.Memory = 1 << 20
	m := opened(config, sizes["160x48"])
	send(m, keyMsg("G"))
	requireText(t, m.View(), "over the memory budget", "Raise --memory", "QPE › A › M › S")
	send(m, keyMsg("F"))
	if view := m.View(); strings.Contains(view, "budget") {
		t.Errorf("stepping back failed:\n%s", view)
	}
}
