package scenarios

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/source"
)

// tolerance covers the rounding of a few float64 operations.
const tolerance = 1e-12

// coin has one state and takes three lines.
const coin = `[mdp]
horizon = 2
transitions = [{ action = "left" }, { action = "right", reward = 1 }]
`

// walk has a terminal state and takes nine lines.
const walk = `[mdp]
horizon = 3
start = "home"
terminal = ["goal"]
transitions = [
  { state = "home", action = "rest", next = "home" },
  { state = "home", action = "walk", next = "road", reward = -1 },
  { state = "road", action = "walk", next = "goal", reward = 5 },
]
`

func edit(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }

func parse(t testing.TB, text string) *Scenario {
	t.Helper()
	scenario, err := Parse(source.File{Name: "folder/test.toml", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return scenario
}

type goodFile struct {
	name, text string
	value      float64
}

var goodFiles = []goodFile{
	{"the policy is uniform by default", coin, 1},
	{"one action", coin + "[policy]\n'*' = 'right'", 2},
	{"fractions", coin + "[policy]\n'*' = { left = '3/4', right = '1/4' }", 0.5},
	{"dotted keys", "policy.'*'.right = 1\n" + edit(coin, "[mdp]\n", "mdp.", "transitions", "mdp.transitions"), 2},
	{"a discount", coin + "discount = 0.5", 0.75},
	{"a whole real", edit(coin, "= 2", "= 4.0"), 2},
	{"start names the only state", coin + "start = 'casino'\n[policy]\ncasino = 'right'", 2},
	{"keys in any case", edit(coin, "mdp", "MDP", "horizon", "Horizon", "reward", "REWARD") + "[Policy]\n'*' = { RIGHT = 1 }", 2},
	{"numbers for names", edit(coin, `"left"`, "0", `"right"`, "1.0") + "[policy]\n'*' = { 0 = 0.25, 1 = 0.75 }", 1.5},
	{"row tables", "[MDP]\nhorizon = 1\n[[mdp.transitions]]\naction = 'a'\nreward = 4\n[[mdp.transitions]]\naction = 'b'", 2},
	{"nearly 1 is scaled", "[mdp]\nhorizon = 1\ntransitions = [" + strings.Repeat("{ action = 0, reward = 3, p = 0.333333 },", 3) + "]", 3},
	{"a terminal state", walk + "[policy]\n'*' = 'walk'", 4},
	{"states left out choose uniformly", walk + "[policy]\nroad = 'walk'\ngoal = 'walk'", 0.5*4 + 0.25*4 - 0.125},
	{"a name wins over *", walk + "[policy]\n'*' = 'rest'\nroad = 'walk'", 0},
	{"no weight on an action not offered", walk + "[policy]\n'*' = { walk = 1, rest = 0 }", 4},
	{"a random start", edit(walk, `start = "home"`, "start = { home = 0.5, road = 0.5 }") + "[policy]\n'*' = 'walk'", 4.5},
}

func TestValues(t *testing.T) {
	for _, test := range slices.Concat(goodFiles, goodGrids) {
		t.Run(test.name, func(t *testing.T) {
			problem := parse(t, test.text).Problem
			if got := problem.MDP.Value(problem.Policy); !(math.Abs(got-test.value) <= tolerance) {
				t.Errorf("the value is %v, want %v", got, test.value)
			}
		})
	}
}

func TestTable(t *testing.T) {
	got := parse(t, `[mdp]
horizon = 1
start = "b"
terminal = "end"
transitions = [
  { state = "a", action = "x", next = "end", reward = 1, p = 0.5 },
  { state = "b", action = "y", next = "a" },
  { state = "b", action = "x", next = "b" },
  { state = "a", action = "x", next = "b", p = 0 },
  { state = "a", action = "x", next = "end", reward = 1.0, p = 0.5 },
  { state = "end", action = "y", next = "a", reward = 9, p = 0.1 },
]`).Problem.MDP
	want := &mdp.MDP{
		States: []string{"a", "end", "b"}, Actions: []string{"x", "y"},
		Choices: [][]mdp.Choice{
			{{Outcomes: []mdp.Outcome{{Next: 1, Reward: 1, P: 1}}}},
			mdp.Stay(1),
			{{Outcomes: []mdp.Outcome{{Next: 2, P: 1}}}, {Action: 1, Outcomes: []mdp.Outcome{{P: 1}}}},
		},
		Terminal: []bool{false, true, false}, Start: []float64{0, 0, 1}, Horizon: 1, Discount: 1,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestDefaults(t *testing.T) {
	scenario := parse(t, coin)
	p := scenario.Problem
	if scenario.Title != "test.toml" || p.Settings != (algo.Settings{}) ||
		p.Policies.Len() != 2 || p.Initial != 0 || p.Patience != 30 || p.Growth != 8.0/7 {
		t.Errorf("got %+v", scenario)
	}
}

func TestSettings(t *testing.T) {
	scenario := parse(t, `title = "a\u001b[2Jb"`+"\n"+coin+`[qpe]
Phase-Qubits = 5
bounds = [-1, "5/2"]
adder = "Fourier"
[iteration]
policies = [{ "*" = "right" }, {}, { "*" = "left" }]
initial = 2
patience = 7
lambda = "6/5"
[[assert]]
after = "M"
that = "true"`)
	p := scenario.Problem
	if want := (algo.Settings{PhaseQubits: 5, Bounds: &[2]float64{-1, 2.5}, FourierAdder: true}); !reflect.DeepEqual(p.Settings, want) {
		t.Errorf("the settings are %+v", p.Settings)
	}
	if p.Initial != 2 || p.Patience != 7 || p.Growth != 1.2 || p.Policies.Len() != 3 {
		t.Errorf("the problem is %+v", p)
	}
	for index, want := range []float64{2, 1, 0} {
		if got := p.MDP.Value(p.Policies.Policy(nil, index)); got != want {
			t.Errorf("policy %d has the value %v, want %v", index, got, want)
		}
	}
	if scenario.Title != `a\x1b[2Jb` || !reflect.DeepEqual(scenario.Assertions, []Assertion{{"M", "true", 16}}) {
		t.Errorf("the title is %q, and the assertions %v", scenario.Title, scenario.Assertions)
	}
}

// ring has six actions in each state, and pays each of rewards in turn.
func ring(states, rewards, horizon int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "[mdp]\nhorizon = %d\ndiscount = 0.99\nstart = 0\ntransitions = [\n", horizon)
	for row := range 6 * states {
		fmt.Fprintf(&text, "{ state = %d, action = %d, next = %d, reward = %d },\n", row/6, row%6, (row/6+row%6)%states, row%rewards)
	}
	return text.String() + "]\n"
}

func TestATaxiSizedTableLoadsWithItsHugePolicySet(t *testing.T) {
	problem := parse(t, ring(500, 3, 1000)).Problem
	if problem.MDP.Size() != 3000 || !math.IsInf(problem.Policies.Size(), 1) {
		t.Errorf("got %d outcomes and %g policies", problem.MDP.Size(), problem.Policies.Size())
	}
}

func BenchmarkParse(b *testing.B) {
	for _, size := range [][3]int{{500, 3, 1}, {5000, 3, 1}, {500, 3, 1000}, {500, 3, 6666}, {500, 3000, 666}, {1, 3, maxHorizon}} {
		text := ring(size[0], size[1], size[2])
		b.Run(fmt.Sprintf("rows=%d/rewards=%d/H=%d", 6*size[0], size[1], size[2]), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				parse(b, text)
			}
		})
	}
}
