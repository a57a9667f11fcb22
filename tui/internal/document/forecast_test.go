package document

import (
	"fmt"
	"math"
	"testing"

	"github.com/Qtui/qtui/sim"
)

func forecastOf(t *testing.T, name string, choice Choice, options sim.Options, settings ...string) *Forecast {
	t.Helper()
	d, err := OpenWith(name, Options{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	circuit, err := d.Circuit(choice)
	if err != nil {
		t.Fatal(err)
	}
	return d.Forecast(circuit, options)
}

func TestAForecastNamesWhatIsOutOfReach(t *testing.T) {
	discounted := []string{"mdp.horizon=60", "mdp.discount=0.95", "qpe.epsilon=0.01"}
	for _, c := range []struct {
		name, circuit string
		options       sim.Options
		settings      []string
		want          string
	}{
		{"maze_10x10", "qpe", sim.Options{}, nil, "none"},
		{"bandit_h2", "qpe", sim.Options{Engine: sim.Sparse}, nil, "none"},
		{"maze_10x10", "qpe", sim.Options{Engine: sim.Sparse}, nil, "M false"},
		{"robot", "mdp", sim.Options{Memory: 16 << 20}, discounted, "none"},
		{"robot", "qpe", sim.Options{Memory: 16 << 20}, discounted, "G true"},
	} {
		got := "none"
		if f := forecastOf(t, c.name, Choice{Name: c.circuit}, c.options, c.settings...); f != nil {
			got = fmt.Sprint(f.Operator, " ", f.Hopeless)
		}
		if got != c.want {
			t.Errorf("%s, %s, %+v: %s, want %s", c.name, c.circuit, c.options, got, c.want)
		}
	}
}

func TestEdgesAreCountedAsAListOfPartialReturnsGives(t *testing.T) {
	d, err := OpenWith("robot", Options{Settings: []string{"mdp.horizon=7", "mdp.discount=0.9"}})
	if err != nil {
		t.Fatal(err)
	}
	world, policy := d.Program.MDP(), d.Scenario.Problem.Policy
	total, _ := d.Program.PhiCircuit(policy).Register("G")
	type pair struct{ state, millionths int }
	reached, want := map[pair]float64{}, 0.0
	for state, chance := range world.Start {
		if chance > 0 {
			reached[pair{state, 0}] = 0
		}
	}
	for step := 1; step <= world.Horizon; step++ {
		next := map[pair]float64{}
		for from, sum := range reached {
			for _, outcome := range outcomesUnder(world, policy, from.state) {
				more := sum + d.Program.Encoded(step, outcome.Reward)
				next[pair{outcome.Next, int(math.Round(more*1e6 + 0.25))}] = more
				want++
			}
		}
		reached = next
	}
	if got := d.returnEdges(total); got != want || want < 100 {
		t.Errorf("%g edges, want %g", got, want)
	}
}
