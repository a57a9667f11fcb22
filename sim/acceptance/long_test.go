// Package acceptance tests the simulator on whole scenarios and OpenQASM files, whose readers package sim may not import.
package acceptance

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
)

const tolerance, budget = 1e-9, 512 << 20

var everyGate = flag.Bool("every-gate", false, "run Q without shortcuts on all the long scenarios, and not only on the maze")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t testing.TB, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s = %.12g, want %.12g", what, got, want)
	}
}

func seek(t testing.TB, s *sim.Simulator, position int64) sim.State {
	t.Helper()
	if err := s.Seek(t.Context(), position); err != nil {
		t.Fatalf("Seek(%d) stopped at %d: %v", position, s.Position(), err)
	}
	return s.State()
}

func span(c *circuits.Circuit, name string) circuits.Span {
	register, _ := c.Register(name)
	return register.Span
}

func parse(text string) *scenarios.Scenario {
	return must(scenarios.Parse(source.File{Name: "test.toml", Text: text}))
}

// cliff is Sutton and Barto's cliff walk on 4 rows of 12 cells. A fall costs 100 and leads back to the start.
func cliff() *scenarios.Scenario {
	const rows, columns, start, goal = 4, 12, 36, 47
	var transitions strings.Builder
	for cell := range start + 1 {
		for action, move := range [][2]int{{-1, 0}, {0, 1}, {1, 0}, {0, -1}} {
			row, column := min(max(cell/columns+move[0], 0), rows-1), min(max(cell%columns+move[1], 0), columns-1)
			next, reward := row*columns+column, -1
			if next > start && next < goal {
				next, reward = start, -100
			}
			fmt.Fprintf(&transitions, "{ state = 'c%d', action = 'a%d', next = 'c%d', reward = %d },\n", cell, action, next, reward)
		}
	}
	return parse(fmt.Sprintf(`
		[mdp]
		horizon = 30
		start = "c36"
		terminal = ["c47"]
		transitions = [%s]
		[policy]
		"*" = { a0 = 0.2, a1 = 0.5, a2 = 0.2, a3 = 0.1 }`, &transitions))
}

// long is a scenario whose trajectories are too many to list, and its scaled value by a separate dynamic program.
type long struct {
	*scenarios.Scenario
	a float64
}

func onLongScenarios(t *testing.T, test func(t *testing.T, l long)) {
	for name, l := range map[string]long{
		"maze":      {must(scenarios.Load("maze_10x10")), 0.969280484831},
		"lake8":     {must(scenarios.Load("testdata/long/lake8.toml")), 0.397845617665},
		"cliff":     {cliff(), 0.767011427231},
		"bandit100": {must(scenarios.Load("testdata/long/bandit100.toml")), 0.4},
	} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name != "maze" {
				t.Skip("takes seconds")
			}
			t.Parallel()
			test(t, l)
		})
	}
}

func TestOneTurnOfQOnLongHorizons(t *testing.T) {
	onLongScenarios(t, func(t *testing.T, l long) { checkOneTurn(t, l, sim.Options{Memory: budget}) })
}

func TestOneTurnOfQGateByGate(t *testing.T) {
	onLongScenarios(t, func(t *testing.T, l long) {
		if !*everyGate && !strings.HasSuffix(t.Name(), "maze") {
			t.Skip("takes several seconds; ask for it with -every-gate")
		}
		checkOneTurn(t, l, sim.Options{Memory: budget, NoShortcuts: true})
	})
}

func checkOneTurn(t *testing.T, l long, options sim.Options) {
	c := l.Program.EvaluationStepCircuit(l.Problem.Policy)
	s := must(sim.New(c, options))
	checkStates(t, l, c, seek(t, s, l.Program.MDPCircuit(l.Problem.Policy).Gates()))
	near(t, "P(anc = 1) after A", seek(t, s, c.Entry).Marginal(span(c, "anc"))[1], l.a)

	afterZAndInverse := c.Entry + 1 + c.Entry
	zero := seek(t, s, afterZAndInverse).Amplitude(make(sim.Bits, c.Qubits()/64+1))
	near(t, "the all-zero amplitude's distance from 1 − 2a", cmplx.Abs(zero-complex(1-2*l.a, 0)), 0)

	state := seek(t, s, c.Gates())
	near(t, "P(anc = 1) after Q", state.Marginal(span(c, "anc"))[1], math.Pow(math.Sin(3*math.Asin(math.Sqrt(l.a))), 2))
	near(t, "what was discarded", state.Discarded(), 0)
}

// checkStates compares each state register with the classical distribution of its step.
func checkStates(t *testing.T, l long, c *circuits.Circuit, state sim.State) {
	m := l.Problem.MDP
	classical := m.Start
	for step := range m.Horizon + 1 {
		register, _ := c.Register(fmt.Sprint("s", step))
		byName := map[string]float64{}
		for value, p := range state.Marginal(register.Span) {
			byName[register.Label(uint64(value))] += p
		}
		for i, name := range m.States {
			near(t, fmt.Sprintf("P(s%d = %s)", step, name), byName[name], classical[i])
		}
		classical = m.Advance(l.Problem.Policy, classical).States
	}
}

func TestThePhaseRegisterEndsInTheClosedForm(t *testing.T) {
	onLongScenarios(t, func(t *testing.T, l long) { checkPhase(t, l.Scenario, sim.Auto) })
}

func checkPhase(t *testing.T, scenario *scenarios.Scenario, engine sim.Engine) {
	evaluate := func(method algo.Method) *algo.Evaluation {
		return must(algo.Evaluate(t.Context(), scenario.Program, scenario.Problem.Policy,
			algo.Options{Method: method, Sim: sim.Options{Engine: engine, Memory: budget}}))
	}
	got := evaluate(algo.OnState)
	if got.Method != algo.OnState || got.Engine != sim.Chain {
		t.Fatalf("the method was %s, on the engine %q", got.Method, got.Engine)
	}
	for x, p := range evaluate(algo.ClosedForm).Probabilities {
		near(t, fmt.Sprintf("P(phase = %d)", x), got.Probabilities[x], p)
	}
}

func TestOddMDPsEndInTheClosedForm(t *testing.T) {
	const coin = "{ action = 'a', reward = 1, p = 0.5 }, { action = 'a', reward = 0, p = 0.5 }"
	const twoArms = "{ action = 'a', reward = 1 }, { action = 'b', reward = 0 }"
	for name, text := range map[string]string{
		"no choice and no reward": "transitions = [{ action = 'a', reward = 0 }]",
		"a = 0":                   "transitions = [" + twoArms + "]\n[policy]\n'*' = 'b'",
		"a = 1":                   "transitions = [" + twoArms + "]\n[policy]\n'*' = 'a'",
		"a is nearly 0":           "transitions = [" + twoArms + "]\n[policy]\n'*' = { a = 1e-14, b = 0.99999999999999 }",
		"a steep discount":        "discount = 0.1\ntransitions = [" + coin + "]",
	} {
		t.Run(name, func(t *testing.T) {
			checkPhase(t, parse("[mdp]\nhorizon = 30\n"+text), sim.Chain)
		})
	}
}

// A history this rare hardly overlaps ψ, so that Q only changes some of its signs.
func TestQAfterMeasuringARareHistory(t *testing.T) {
	bandit := must(scenarios.LoadWith("testdata/long/bandit100.toml", []string{"mdp.horizon=60"}))
	c := bandit.Program.EvaluationCircuit(bandit.Problem.Policy)
	afterA := bandit.Program.PhiCircuit(bandit.Problem.Policy).Gates()
	for _, steps := range []int{30, 55} {
		s := must(sim.New(c, sim.Options{Engine: sim.Chain}))
		seek(t, s, afterA)
		for step := range steps {
			must(s.Measure(circuits.Span{First: 2 * step, Size: 2}, nil))
		}
		want := s.State().Ones()[:span(c, "anc").End()]
		got := seek(t, s, c.Gates()).Ones()
		for qubit := range want {
			near(t, fmt.Sprintf("after measuring %d steps, P(%s = 1)", steps, c.QubitName(qubit)), got[qubit], want[qubit])
		}
	}
}
