package document

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios"
)

const bigPenalty = `[mdp]
horizon = 10
discount = 0.9
transitions = [{ action = "a", reward = 1 }, { action = "c", reward = 2 }, { action = "forbidden", reward = -1e6 }]
[policy]
"*" = "a"
`

func openText(t *testing.T, text string, options Options) *Document {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	d, err := OpenWith(path, options)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestBuiltinsHaveNoWarnings(t *testing.T) {
	for _, builtin := range scenarios.Builtins() {
		for _, options := range []Options{{}, {ForSearch: true}, {Settings: []string{"policy=optimal"}}} {
			d, err := OpenWith(builtin.Name, options)
			if err != nil {
				t.Fatal(err)
			}
			if len(d.Warnings) > 0 {
				t.Errorf("%s with %+v: %q", builtin.Name, options, d.Warnings)
			}
		}
	}
}

func TestWarningsNameTheCause(t *testing.T) {
	const cliff = `mdp.transitions=[{state="top",action="a",next="top",reward=1}, {state="top",action="b",next="edge"},
		{state="edge",action="a",next="top",reward=-1e4}]`
	for want, options := range map[string]Options{
		`value, 6.51. The range of returns, [-6,513,216, 448], is set by the reward -1,000,000 of action "forbidden", which`: {},
		`the best policy's value, 13.`:             {Settings: []string{"policy=uniform"}, ForSearch: true},
		`bring the rewards closer in size`:         {Settings: []string{"exploration=1e-9"}},
		`of action "a" from state "edge" to "top"`: {Settings: []string{cliff, "mdp.start=top"}},
		`the policy's value, 1.`: {Settings: []string{"mdp.discount=1", "mdp.horizon=2", "mdp.start=x", `mdp.transitions=[
			{state="x",action="a",next="y",reward=-5}, {state="y",action="a",next="x",reward=6},
			{state="x",action="b",next="x",reward=-150}]`}},
		`the policy's value, 0.`: {Settings: []string{`mdp.transitions=[{action="a"},{action="b",reward=1},{action="c",reward=-1e4}]`}},
		`own qpe settings`:       {Settings: []string{`mdp.transitions=[{action="a",reward=1},{action="b"}]`, "qpe.phase_qubits=1"}},
		`remove qpe.bounds`:      {Settings: []string{`mdp.transitions=[{action="a",reward=1},{action="b"}]`, "qpe.bounds=[0,1e5]"}},
		"":                       {Settings: []string{"policy=uniform"}},
	} {
		got := strings.Join(openText(t, bigPenalty, options).Warnings, "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%+v: got %q, want %q", options, got, want)
		}
	}
}

func TestAdviceMendsEpsilon(t *testing.T) {
	advice := func(d *Document, pattern string) string {
		t.Helper()
		match := regexp.MustCompile(pattern).FindStringSubmatch(strings.Join(d.Warnings, "\n"))
		if match == nil {
			t.Fatalf("%q has no %s", d.Warnings, pattern)
		}
		return match[1]
	}
	original := openText(t, bigPenalty, Options{})
	limited := strings.Replace(bigPenalty, "-1e6", advice(original, `every reward between (\S+)`), 1)
	milder := strings.Replace(bigPenalty, "-1e6", "-1e3", 1) + "[qpe]\nphase_qubits = 6"
	setting := advice(openText(t, milder, Options{}), `--set ([^ ,]+)`)
	for _, d := range []*Document{openText(t, limited, Options{}), openText(t, milder, Options{Settings: []string{setting}})} {
		if len(d.Warnings) > 0 || d.Value != original.Value || !(d.Program.Epsilon < d.Value/5) {
			t.Errorf("ε = %g for a value of %g, with the warnings %q", d.Program.Epsilon, d.Value, d.Warnings)
		}
	}
}

// With its penalty cut to 8, the gamble would be worth 2.89 a step, and beat the safe action.
func TestAdviceKeepsTheBestPolicy(t *testing.T) {
	const gamble = `mdp.transitions=[{action="a",reward=1}, {action="b",reward=3,p=0.99}, {action="b",reward=-1e4,p=0.01}]`
	for _, test := range []struct {
		options Options
		limits  bool
	}{
		{Options{Settings: []string{gamble}}, true},
		{Options{Settings: []string{gamble}, ForSearch: true}, false},
		{Options{Settings: []string{gamble, "policy=optimal"}}, false},
		{Options{ForSearch: true}, true},
	} {
		got := strings.Join(openText(t, bigPenalty, test.options).Warnings, "\n")
		if !strings.Contains(got, "To mend it") || strings.Contains(got, "keep every reward") != test.limits {
			t.Errorf("%+v: %q", test.options, got)
		}
	}
}
