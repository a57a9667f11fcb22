package scenarios

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

const smallGrid = "[mdp]\nhorizon = 3\n[mdp.grid]\nmap = 'SFG'\n"

// sameAsEdited holds settings, and the file that says the same without them.
var sameAsEdited = []struct {
	text     string
	settings []string
	edited   string
}{
	{coin, []string{"mdp.horizon=9", " MDP.Horizon = 5 "}, edit(coin, "= 2", "= 5")},
	{edit(coin, "horizon", "HORIZON"), []string{"mdp.horizon=5"}, edit(coin, "= 2", "= 5")},
	{coin, []string{"mdp.discount=2/3", "title=a # b"}, "title = 'a # b'\n" + coin + "discount = '2/3'"},
	{coin + "[policy]\ns = 'left'", []string{"policy=optimal"}, "policy = 'optimal'\n" + coin},
	{coin + "[policy]\ns = 'left'", []string{"policy=uniform"}, coin},
	{"policy = 'optimal'\n" + coin, []string{"policy.*=left"}, coin + "[policy]\ns = 'left'"},
	{coin + "[policy]\ns = 'left'", []string{`policy."s"={ left = 0.5, right = "1/2" }`}, coin},
	{coin + "[qpe]\nphase-qubits = 3", []string{"qpe.epsilon=0.1"}, coin + "[qpe]\nepsilon = 0.1"},
	{coin + "[qpe]\nepsilon = 0.1\ndelta = 0.1", []string{"qpe.phase-qubits=3"}, coin + "[qpe]\nphase_qubits = 3"},
	{coin + "[qpe]\nbounds = [0, 9]", []string{"qpe.bounds=", "iteration.patience="}, coin},
	{coin, []string{"qpe.bounds=[-1, 4]"}, coin + "[qpe]\nbounds = [-1, 4]"},
	{walk, []string{"mdp.start.road=1"}, edit(walk, `start = "home"`, `start = "road"`)},
	{smallGrid, []string{"mdp.slip=2/3", "mdp.grid.rewards.step=-1"}, smallGrid + "slip = '2/3'\nrewards.step = -1"},
	{smallGrid, []string{"mdp.map=SG", "policy.map=>."}, edit(smallGrid, "SFG", "SG") + "[policy]\n0 = 'right'"},
	{coin, []string{"mdp.grid={ map = 'SFG' }", "mdp.horizon=3"}, smallGrid},
}

func TestSettingsMatchAnEditedFile(t *testing.T) {
	for _, test := range sameAsEdited {
		got, err := ParseWith(source.File{Name: "f", Text: test.text}, test.settings)
		if err != nil {
			t.Errorf("%q: %v", test.settings, err)
			continue
		}
		want, err := Parse(source.File{Name: "f", Text: test.edited})
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(summaryOf(got), summaryOf(want)) {
			t.Errorf("%q gives %+v, want %+v", test.settings, got, want)
		}
	}
}

func summaryOf(s *Scenario) []any {
	return []any{s.Title, s.Optimum, s.Problem.MDP, s.Problem.Policy, s.Problem.Settings, s.Problem.Patience}
}

var badSettings = map[string]string{
	"mdp.horizon":         "write KEY=VALUE",
	"mdp..horizon=1":      "write KEY=VALUE",
	"horizon=3":           `unknown key "horizon"; did you mean "mdp.horizon"?`,
	"mdp.horizn=3":        `did you mean "mdp.horizon"?`,
	"mdp.epsilon=":        `did you mean "qpe.epsilon"?`,
	"qpe.zzz=1":           "the keys of qpe are epsilon, delta,",
	"zzz=1":               "a key begins with one of title, policy,",
	"mdp.horizon=many":    `horizon must be a whole number from 1 to 100000, not "many"`,
	"mdp.discount=0,9":    "decimal point",
	"mdp.discount=nan":    "a finite number",
	"mdp.slip=0.1":        "this MDP is no grid",
	"mdp.start=hom":       `did you mean "home"?`,
	"policy=optimum":      `unknown policy "optimum"; did you mean "optimal"?`,
	"policy=3":            `policy must be "optimal", "uniform" or a table`,
	"policy.raod=walk":    `did you mean "road"?`,
	"exploration=2":       "exploration must be a probability from 0 to 1, not 2",
	"qpe.bounds=[0,":      "invalid TOML",
	"qpe.bounds=[0, 'x']": "bounds must be a number",
	"qpe.bounds=[0, 1]":   "must cover every return",
	"title='a'\nb = 1":    "give one value",
}

func TestBadSettingsAreNamed(t *testing.T) {
	for setting, cause := range badSettings {
		_, err := ParseWith(source.File{Name: "f", Text: walk}, []string{"mdp.discount=1", setting})
		var fault *source.Error
		if !errors.As(err, &fault) || fault.Name != "--set "+setting || !strings.Contains(fault.Cause, cause) {
			t.Errorf("%q: got %v, want %q", setting, err, cause)
		}
	}
}

func TestAFaultInTheFileNamesOnlySettingsThatCauseIt(t *testing.T) {
	for text, blamed := range map[string]bool{coin + "[qpe]\nbounds = [0, 2]": true, coin + "[qpe]\nbounds = [0, 1]": false} {
		_, err := ParseWith(source.File{Name: "f", Text: text}, []string{"mdp.horizon=3"})
		if err == nil || !strings.HasPrefix(err.Error(), "f:5:") || strings.Contains(err.Error(), "--set mdp.horizon=3") != blamed {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestBareTable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "two.JSON")
	table := `[[[[1, 1, 1, false]]], [[[1, 0, 2, false]]]]`
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	settings := []string{"mdp.horizon=3", "mdp.start=0"}
	for given, hint := range []string{"--set mdp.horizon=", "--set mdp.start="} {
		if _, err := LoadWith(path, settings[:given]); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("got %v, want %q", err, hint)
		}
	}
	s, err := LoadWith(path, settings)
	if err != nil {
		t.Fatal(err)
	}
	if value := s.Problem.MDP.Value(s.Problem.Policy); value != 4 || s.Title != "two.JSON" || !slices.Equal(s.Files, []string{path}) {
		t.Errorf("the value is %g, the title %q and the files %q", value, s.Title, s.Files)
	}
}

// harvest pays 3 for a crop that takes a step to grow, or 1 at once. Over three steps the
// optimum is 4, and a stationary policy gets 3.
const harvest = `policy = "optimal"
[mdp]
horizon = 3
start = "bare"
transitions = [
  { state = "bare", action = "glean", next = "bare", reward = 1 },
  { state = "bare", action = "sow", next = "ripe" },
  { state = "ripe", action = "reap", next = "bare", reward = 3 },
]
`

func TestOptimalPolicyAndExploration(t *testing.T) {
	for _, test := range []struct {
		text    string
		value   float64
		optimum *Optimum
	}{
		{harvest, 3, &Optimum{Value: 4, Gap: 1}},
		{edit(harvest, "horizon = 3", "horizon = 4"), 6, &Optimum{Value: 6}},
		{"policy = 'Optimal'\nexploration = '1/2'\n" + coin, 1.5, &Optimum{Value: 2}},
		{"exploration = 0.2\n" + coin + "[policy]\ns = 'left'", 0.2, nil},
		{"exploration = 1\n" + walk + "[policy]\nhome = 'rest'", 2.875, nil},
	} {
		s := parse(t, test.text)
		if err := s.Problem.MDP.ValidatePolicy(s.Problem.Policy); err != nil {
			t.Error(err)
		}
		value := s.Problem.MDP.Value(s.Problem.Policy)
		if !(math.Abs(value-test.value) <= tolerance) || !reflect.DeepEqual(s.Optimum, test.optimum) {
			t.Errorf("%s\nhas the value %g and %+v, want %g and %+v", test.text, value, s.Optimum, test.value, test.optimum)
		}
	}
}

func TestATopLevelKeyUnderATableIsExplained(t *testing.T) {
	for _, tail := range []string{"policy = 'optimal'", "[qpe]\nexploration = 0.1", "[policy]\nexploration = 0.1"} {
		_, err := Parse(source.File{Name: "f", Text: coin + tail})
		if err == nil || !strings.Contains(err.Error(), "at the top of the file") {
			t.Errorf("%q: %v", tail, err)
		}
	}
}

// FuzzSettings checks that any two settings give a valid problem, or an error that says where.
func FuzzSettings(f *testing.F) {
	for _, test := range sameAsEdited {
		f.Add(test.settings[0], test.settings[len(test.settings)-1])
	}
	for setting := range badSettings {
		f.Add(setting, "policy=optimal")
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		for _, text := range []string{walk, smallGrid} {
			s, err := readScenario(source.File{Name: "f", Text: text}, folderWith(nil), first, second)
			var fault *source.Error
			if err == nil {
				err = errors.Join(s.Problem.MDP.Validate(), s.Problem.MDP.ValidatePolicy(s.Problem.Policy))
			} else if errors.As(err, &fault) && (fault.Line > 0 || strings.HasPrefix(fault.Name, "--set")) {
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
		}
	})
}
