package app

import (
	"strings"
	"testing"

	"github.com/Qtui/qtui/sim"
)

const forest = "../../cli/testdata/search/forest.toml"

// Each scene's first key after the screen's number stops the play that the screen begins with.
func TestRuns(t *testing.T) {
	playScenes(t, []scene{
		{"qpe_forming", "bandit_h2", "", "2 g right right right", []string{"4 of 11 qubits", "Q^16 is next"}},
		{"qpe_measured", "bandit_h2", "", "2 G", []string{"x = 446 → 0.7989", "400 runs of each", "dense state"}},
		{"qpe_changed", "bandit_h2", "", "2 T T p p", []string{"policy 1", "t = 9", "true 0.7000"}},
		{"iterate_turning", "bandit_search_small", "", "3 g n n right up", []string{"trying rotation", "threshold"}},
		{"iterate_overshoot", "bandit_search_small", "", "3 g n n n right up up up", []string{"Overshoot"}},
		{"iterate_done", "bandit_search_small", "", "3 G", []string{"✓ Done", "policy 7", "patience 0"}},
		{"iterate_reliable", forest, "", "3 G", []string{"reliable search, median of 9", "✓ Done", "fresh estimate", "0  wait"}},
		{"iterate_paper", forest, "", "3 s G", []string{"paper's search", "✗ Stuck", "100% overestimate", "not reached"}},
		{"iterate_winner", forest, "", "3 s G enter 5", []string{"value 4.57446", "1 its circuit"}},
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

func TestAWrongEstimateGetsNoTick(t *testing.T) {
	view := drive(t, configFor(t, "robot", ""), sizes["80x24"]).press("3 s G").finalView()
	requireText(t, view, "estimate 1.9000", "true 1.2700", "estimate is off by over ε")
	if strings.Contains(view, "✓") {
		t.Errorf("the frame has a tick:\n%s", view)
	}
}

func TestTheWinnerOpensInTheDebugger(t *testing.T) {
	d := drive(t, configFor(t, "robot", ""), sizes["160x48"])
	winner := d.press("3 G").view()
	requireText(t, d.press("enter").view(), "This is QPE on policy", "true 1.2700")
	requireText(t, d.press("5").view(), "value 1.27")
	requireText(t, d.press("1").view(), "true 1.2700")
	if back := d.press("esc").view(); back != winner {
		t.Errorf("esc came back to\n%s", back)
	}
	requireText(t, d.press("d").view(), "No state holds 7 phase registers")
	requireText(t, d.press("5").finalView(), "value 1.2385")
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
	config.Options.Memory, config.Options.Engine = 1<<20, sim.Sparse
	m := opened(config, sizes["160x48"])
	requireText(t, m.View(), "not expected to fit as far as the end of M", "a sparse state would need")
	send(m, keyMsg("G"))
	requireText(t, m.View(), "over the memory budget", "Raise --memory", "QPE › A › M › S")
	send(m, keyMsg("F"))
	if view := m.View(); strings.Contains(view, "budget") {
		t.Errorf("stepping back failed:\n%s", view)
	}
}
