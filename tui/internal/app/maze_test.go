package app

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/Qtui/qtui/tui/internal/debugger"
	"github.com/Qtui/qtui/tui/internal/document"
)

func TestTheMapShowsWhatQAmplifies(t *testing.T) {
	config := configFor(t, "maze_10x10", "q_qpe")
	explorer, err := document.OpenWith("maze_10x10", document.Options{Settings: []string{"exploration=0.6"}})
	if err != nil {
		t.Fatal(err)
	}
	config.Document = explorer
	m := opened(config, sizes["160x48"])
	if view := m.View(); strings.Contains(view, "grew") {
		t.Errorf("before Q, something grew:\n%s", view)
	}
	pressed(m, "n")
	requireText(t, m.View(), "0.171 → 0.917", "all steps  ↑ grew", "G↑")

	small := opened(config, sizes["80x24"])
	pressed(small, "n")
	requireText(t, small.View(), "peaks  ↑ grew", "G↑")
}

// pressed returns how long it takes from some keys to their frame.
func pressed(m *Model, keys ...string) time.Duration {
	start := time.Now()
	for _, key := range keys {
		send(m, keyMsg(key))
	}
	m.View()
	return time.Since(start)
}

// BenchmarkMaze times steps and jumps at random positions of the maze's QPE, in steps of bandit_h2.
// A position's step is the median of three.
func BenchmarkMaze(b *testing.B) {
	small := configFor(b, "bandit_h2", "")
	small.At = "30000"
	bandit, maze := opened(small, sizes["160x48"]), opened(configFor(b, "maze_10x10", ""), sizes["160x48"])
	shown := maze.current().(*debugger.Model).Snapshot
	rng := rand.New(rand.NewPCG(1, 2))
	var unit, steps, jumps []time.Duration
	for b.Loop() {
		for range 10 {
			unit = append(unit, pressed(bandit, "right"), pressed(bandit, "left"))
		}
		position := rng.Int64N(shown().Circuit.Gates())
		jumps = append(jumps, pressed(maze, ":", fmt.Sprint("goto␣", position), "enter"))
		here := []time.Duration{pressed(maze, "right"), pressed(maze, "right"), pressed(maze, "left")}
		slices.Sort(here)
		steps = append(steps, here[1])
		if got := shown().Position; got != position+1 {
			b.Fatalf("at %d, want %d", got, position+1)
		}
	}
	slices.Sort(unit)
	for name, times := range map[string][]time.Duration{"step": steps, "jump": jumps} {
		slices.Sort(times)
		b.ReportMetric(float64(times[len(times)/2])/float64(unit[len(unit)/2]), "median-"+name+"/bandit")
		b.ReportMetric(float64(times[len(times)-1])/float64(unit[len(unit)/2]), "worst-"+name+"/bandit")
	}
	b.ReportMetric(float64(unit[len(unit)/2].Microseconds()), "µs/bandit")
}
