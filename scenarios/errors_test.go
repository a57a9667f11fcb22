package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

type badFile struct {
	text  string
	line  int
	cause string
}

var badFiles = []badFile{
	{"", 1, "needs an [mdp] table"},
	{"mdp = 3", 1, "mdp must be a table, not 3"},
	{"horizon = 2\n" + coin, 1, `unknown key "horizon" at the top of the file; the keys here are title, mdp,`},
	{"title = true\n" + coin, 1, "title must be text in quotes, not true"},
	{coin + "discont = 1", 4, `unknown key "discont" in mdp; did you mean "discount"?`},
	{coin + "Horizon = 1", 4, `"Horizon" is given twice, first on line 2`},
	{"\n[mdp]", 2, `needs a "horizon"`},
	{"[mdp]\nhorizon = 1", 1, `needs "transitions"`},
	{"[mdp]\nhorizon = 1\ntransitions = []", 3, "at least one row"},
	{"[mdp]\nhorizon = 1\ntransitions = [1]", 3, "must be a list of rows"},
	{edit(coin, "= 2", "= 2.5"), 2, "horizon must be a whole number from 1 to 100000, not 2.5"},
	{edit(coin, "= 2", "= 1e30"), 2, "from 1 to 100000"},
	{coin + "discount = 1.1", 4, "discount must be a number from 0 to 1, not 1.1"},
	{coin + "discount = -nan", 4, "must be a finite number"},
	{coin + "discount = '1/0'", 4, "must be a finite number"},
	{coin + "discount = 'half'", 4, `must be a number or a fraction such as "2/3", not "half"`},
	{coin + "discount = '0,9'", 4, "decimal point"},

	{edit(walk, "reward = 5", "reward = inf"), 8, "must be a finite number"},
	{edit(walk, "reward = 5", "reward = 1e308"), 8, "from -1e100 to 1e100"},
	{edit(walk, "reward = 5", "p = -1"), 8, "p must be a probability from 0 to 1"},
	{edit(walk, "reward = 5", "p = 0.9"), 8, `action "walk" in state "road" sum to 0.9, not 1`},
	{edit(walk, "reward = 5", "p = 0"), 8, "sum to 0, not 1"},
	{edit(coin, `"left"`, `"left", p = 0.5`, `"right"`, `"lefft", p = 0.5`), 3, `"lefft" sum to 0.5, and those of "left" to the rest`},
	{edit(walk, `next = "road"`, `next = "raod"`), 7, `state "raod" has no rows, and is not listed in mdp.terminal; did you mean "road"?`},
	{edit(walk, `, next = "road"`, ""), 7, `this row needs a "next"`},
	{edit(walk, `action = "rest", `, ""), 6, `this row needs an "action"`},
	{edit(walk, `"rest"`, `" "`), 6, "a name cannot be empty"},
	{edit(walk, `"rest"`, "'"+strings.Repeat("x", 201)+"'"), 6, "name is too long"},
	{edit(walk, `"road"`, `"*"`), 7, `cannot be named "*"`},
	{edit(walk, `["goal"]`, `["gaol"]`), 4, `unknown state "gaol"; did you mean "goal"?`},
	{edit(walk, `start = "home"`, ""), 1, `needs a "start"`},
	{edit(walk, `start = "home"`, "start = 7"), 3, `unknown state "7"; the states are home, road, goal`},
	{edit(walk, `start = "home"`, "start = ['home']"), 3, "must be one state or a table of probabilities"},
	{edit(walk, `start = "home"`, "start = { home = 0.5 }"), 3, "sum to 0.5, not 1"},

	{"policy = 'left'\n" + coin, 1, "or a table of states"},
	{coin + "[policy]\nleft = 1", 5, `"left" is an action, and a policy's keys are states`},
	{coin + "[policy]\n'*' = { left = 0.5, LEFT = 0.5 }", 5, `"LEFT" is given twice`},
	{walk + "[policy]\nhome = 'wlak'", 11, `unknown action "wlak"; did you mean "walk"?`},
	{walk + "[policy]\nhome = 'walk'\nHome = 'rest'", 12, `"Home" is given twice, first on line 11`},
	{walk + "[policy]\nroad = 'rest'", 11, `state "road" does not offer "rest", only walk`},
	{walk + "[policy]\n'*' = 'rest'", 11, `"*" covers state "road", which does not offer "rest"`},

	{coin + "[qpe]\nepsilon = 0", 5, "epsilon must be above 0"},
	{coin + "[qpe]\ndelta = 1", 5, "delta must be above 0 and below 1"},
	{coin + "[qpe]\ndelta = 0.1\nphase_qubits = 4", 6, "not both"},
	{coin + "[qpe]\nphase_qubits = 99", 5, "whole number from 1 to"},
	{coin + "[qpe]\ndelta = 0.1\nepsilon = 1e-12", 6, "out of reach"},
	{coin + "[qpe]\ndelta = 1e-12\nepsilon = 0.1", 5, "out of reach"},
	{coin + "[qpe]\nepsilon = 0.1\nbounds = [0, 1]", 6, "the bounds must cover every return"},
	{coin + "[qpe]\nbounds = [2, 0]", 5, "2 is not below 0"},
	{coin + "[qpe]\nbounds = [0, 2,5]", 5, "a point, not a comma"},
	{coin + "[qpe]\nadder = 'qft'", 5, `adder must be "ripple" or "fourier", not "qft"`},

	{coin + "[iteration]\npolicies = 'all'", 5, `must be "deterministic", a number or a list`},
	{coin + "[iteration]\npolicies = 1", 5, "whole number from 2"},
	{coin + "[iteration]\npolicies = []", 5, "at least one policy"},
	{ring(1, 1, 1) + "[iteration]\npolicies = 4", 14, "two actions"},
	{coin + "[iteration]\ninitial = 2", 5, "from 0 to 1, not 2"},
	{coin + "[iteration]\npatience = 0", 5, "from 1 to"},
	{coin + "[iteration]\nlambda = 1", 5, "lambda must be above 1"},
	{coin + "[[assert]]\nafter = 'M'", 4, "an assertion needs"},
}

func wantError(t *testing.T, text string, line int, cause string) {
	t.Helper()
	_, err := Parse(source.File{Name: "f", Text: text})
	var fault *source.Error
	if !errors.As(err, &fault) || fault.Line != line || !strings.Contains(fault.Cause, cause) {
		t.Errorf("got %v\nwant line %d: %s", err, line, cause)
	}
}

func TestErrors(t *testing.T) {
	for _, test := range slices.Concat(badFiles, badGrids) {
		wantError(t, test.text, test.line, test.cause)
	}
}

func TestLimits(t *testing.T) {
	rows := func(count int, format string) string {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, format+",\n", i)
		}
		return "[mdp]\nhorizon = 1\ntransitions = [\n" + text.String() + "]"
	}
	wantError(t, strings.Repeat("#", maxFileBytes+1), 0, "the limit is 4 MiB")
	wantError(t, rows(maxActions+1, "{action=%d}"), maxActions+4, "too many actions")
	wantError(t, rows(maxStates+1, "{next=%d}"), maxStates+4, "too many states")
	wantError(t, ring(500, 3, 6667), 2, "a table of 3000 outcomes allows a horizon of at most 6666")
	wantError(t, ring(500, 3000, 667), 2, "3000 different rewards allow a horizon of at most 666")
	wantError(t, "iteration.policies = ["+strings.Repeat("{},", 667)+"]\n"+ring(500, 3, 1), 1, "the limit is 666")
}
