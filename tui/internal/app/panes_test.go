package app

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPanes(t *testing.T) {
	const sharedLines = "testdata/shared_lines.qasm"
	playScenes(t, []scene{
		{"unwritten", "gridworld", "", "", []string{"· unwritten", "a0…phase=·"}},
		{"mid_step", "frozenlake", "", typed(":goto 109"), []string{"Map  s3", "s4…phase=·"}},
		{"undone", "gridworld", "q_qpe", "s n n", []string{"a0…s3=·", "−0.7083"}},
		{"columns_that_differ", "gridworld", "", "G", []string{"s2 ", "phase ", "down ", " 160 "}},
		{"wide_register", "testdata/wide.qasm", "", "G", []string{"q[95:88]", "00001100", "q[199:192]=10000000 q[191:96]=0"}},
		{"statement", sharedLines, "", "n n n n", []string{"line 6: cx q[1],q[2];", "cx q[1],q[2]; rzz", "↙ 225°"}},
		{"operands", sharedLines, "", "n n n n tab", []string{"X on q[2] if q[1] = 1", "rzz(0.5) on q[2], q[0]", "h ×3 h q"}},
	})
}

func TestAWideRegistersValuesAreToldApart(t *testing.T) {
	view := drive(t, configFor(t, "testdata/wide.qasm", ""), sizes["80x24"]).press("G tab tab tab tab").finalView()
	requireText(t, view, "10000…0…00000 0.250", "10000…0…01000 0.250", "10000…1…00000 0.250", "10000…1…01000 0.250")
}

func TestAnUnwrittenPhaseIsNoEstimate(t *testing.T) {
	view := drive(t, configFor(t, "gridworld", ""), sizes["80x24"]).finalView()
	requireText(t, view, "Phase register  · unwritten  ▲ true 1.2500")
}

func TestPeaksThatTheUserHasMovedAreNotPutDownToTheEigenvectors(t *testing.T) {
	for _, keys := range []string{
		"G :given␣anc==1 enter", "G :given␣phase==400 enter", "n n n n :measure␣phase[0]␣1 enter G",
	} {
		view := drive(t, configFor(t, "bandit_h2", ""), sizes["80x24"]).press(keys + " left right").finalView()
		requireText(t, view, "End. ", "sin²α")
		refuseText(t, view, "↺")
	}
}

func TestBarriersAreNotListedAsOperators(t *testing.T) {
	view := drive(t, configFor(t, "testdata/shared_lines.qasm", ""), sizes["160x48"]).press("tab").finalView()
	if !strings.Contains(view, "Program") || strings.Contains(view, "barrier") {
		t.Errorf("want the Program pane, without barriers:\n%s", view)
	}
}

func TestTheSourceShowsWhereAProgramHalts(t *testing.T) {
	view := drive(t, configFor(t, "testdata/halts.qasm", ""), sizes["80x24"]).press("c").finalView()
	requireText(t, view, "✗47 rx(grid[n, 0]) q;", "{{1, 2}, {3, 4}}")
}

func flatFile(t testing.TB, gates int, separator string) string {
	path := filepath.Join(t.TempDir(), "flat.qasm")
	half := strings.Repeat("h q[0];"+separator+"cx q[0], q[1]; /* on */"+separator, gates/4)
	if err := os.WriteFile(path, []byte("qubit[2] q; "+half+"sdg q[1]; "+half), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestALongLineShiftsToItsStatement(t *testing.T) {
	config := configFor(t, flatFile(t, 20000, " "), "")
	config.At = "10000"
	requireText(t, drive(t, config, sizes["80x24"]).finalView(), "1 … sdg q[1]; h q[0];")
}

// BenchmarkSourceFrame times a key and its frame in the middle of files of few and many gates.
func BenchmarkSourceFrame(b *testing.B) {
	for _, c := range []struct {
		name, separator, middle string
		gates                   int
	}{{"thousand", "\n", "500", 1000}, {"million", "\n", "500000", 1e6}, {"million_on_one_line", " ", "500000", 1e6}} {
		b.Run(c.name, func(b *testing.B) {
			config := configFor(b, flatFile(b, c.gates, c.separator), "")
			config.At, config.Document.Files = c.middle, nil // to watch a file is work that never ends
			m := opened(config, sizes["160x48"])
			for i := 0; b.Loop(); i++ {
				pressed(m, []string{"right", "left"}[i%2])
			}
		})
	}
}
