package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func run(args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	return Run(args, &out, &errs), out.String(), errs.String()
}

func runJSON[T any](t *testing.T, args ...string) (result T) {
	t.Helper()
	status, stdout, stderr := run(append(args, "--json")...)
	if status != 0 {
		t.Fatalf("%v: status %d: %s", args, status, stderr)
	}
	if err := json.Unmarshal([]byte(stdout), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func write(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

func (s wholeStateJSON) probability(register, label string) float64 {
	for _, r := range s.Registers {
		for _, value := range r.Probabilities {
			if r.Name == register && value.Label == label {
				return value.P
			}
		}
	}
	return 0
}

func TestState(t *testing.T) {
	for _, test := range []struct {
		flags, register, label string
		want                   float64
	}{
		{"", "phase", "446", 0.313761432680},
		{"--at G", "G", "1", 0.48},
		{"--at Phi", "anc", "1", 0.4},
		{"--at M/S2/Pi", "a1", "right", 0.5},
		{"--at 0 --top 0", "s0", "s", 1},
		{"--circuit q_qpe --no-shortcuts", "anc", "1", 0.784},
		{"--circuit step", "r1", "1", 0.4},
	} {
		state := runJSON[wholeStateJSON](t, strings.Fields("state bandit_h2 "+test.flags)...)
		near(t, test.flags, state.probability(test.register, test.label), test.want)
	}
}

// requireRefusal checks that a command prints one message and nothing else.
func requireRefusal(t *testing.T, want string, args ...string) {
	t.Helper()
	status, stdout, stderr := run(args...)
	if status != 2 || stdout != "" || !strings.Contains(stderr, want) || strings.Count(stderr, "qtui:") != 1 {
		t.Errorf("%v: status %d, output %q, error %q; want %q", args, status, stdout, stderr, want)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	sum := write(t, "sum.toml", "[mdp]\nhorizon = 1\ntransitions = [\n  { action = \"a\", p = 0.5 },\n]\n")
	requireRefusal(t, "sum.toml:4", "state", sum)
	requireRefusal(t, "key.toml:2", write(t, "key.toml", "[mdp]\nhorizn = 1\n"))
	for args, want := range map[string]string{
		"missing.toml":    "missing.toml",
		"bandit_h2":       "needs a terminal",
		"stat bandit_h2":  `did you mean "state"`,
		"state":           "one SOURCE",
		"scenarios bandt": "no built-in scenario",

		"state bandit_h2 --engine dense --memory 1MiB": "18 qubits takes 4.0 MiB",
		"state bandit_h2 --memory lots":                "512MiB",
		"state bandit_h2 --circuit qft":                "choose from",
		"state bandit_h2 --at Phy":                     `did you mean "Phi"`,
		"state bandit_h2 --at 99999":                   "from 0 to 55363",
		"state bandit_h2 --top -1":                     "0 or more",
	} {
		requireRefusal(t, want, strings.Fields(args)...)
	}
}

func TestAPrintedScenarioOpens(t *testing.T) {
	_, text, _ := run("scenarios", "bandit_h1")
	near(t, "P(anc = 1)", runJSON[wholeStateJSON](t, "state", write(t, "mine.toml", text), "--at", "A").probability("anc", "1"), 0.4)
}

func TestWatchUntilAndGiven(t *testing.T) {
	state := runJSON[wholeStateJSON](t, "state", "bandit_h2", "--until", "P(anc == 1) > 0.3", "--watch", "E(G)", "--watch", "near(E(r1), 0.4)")
	if state.Position != 12 || state.Watches[1].Value != true {
		t.Errorf("position %d, watches %v", state.Position, state.Watches)
	}
	near(t, "E(G)", state.Watches[0].Value.(float64), 0.8)
	state = runJSON[wholeStateJSON](t, "state", "bandit_h2", "--at", "G", "--given", `a0 == "left"`)
	near(t, "P(r1 = 1 | left)", state.probability("r1", "1"), 0.45)
	requireRefusal(t, "impossible", "state", "bandit_h2", "--at", "start", "--given", "anc == 1")
	requireRefusal(t, "never true", "state", "bandit_h2", "--circuit", "phi", "--until", "E(G) > 1")
	requireRefusal(t, `did you mean "left"`, "state", "bandit_h2", "--watch", `P(a0 == "lfet")`)
}

func TestCheck(t *testing.T) {
	skipping := write(t, "skip.qasm", "qubit q; bit c; if (c) {\n// assert: false\n}")
	if _, stdout, _ := run("check", skipping); !strings.Contains(stdout, "0 of 1 assertions hold, and 1 was skipped") {
		t.Errorf("a skipped assertion gave %s", stdout)
	}
	status, stdout, _ := run("check", "../../docs/courier.toml")
	_, command, _ := strings.Cut(stdout, "qtui ")
	command, _, _ = strings.Cut(command, "\n")
	if status != 1 || !strings.Contains(stdout, "0.051") || !strings.Contains(stdout, "courier.toml:27") {
		t.Fatalf("status %d:\n%s", status, stdout)
	}
	near(t, "where the command opens", runJSON[wholeStateJSON](t, strings.Fields("state "+command)...).probability("s3", "flat"), 0.051)

	_, text, _ := run("scenarios", "bandit_search_small")
	text += "\n[[assert]]\nafter = 'Oracle'\nthat = 'near(P(policy == 7), 1/8)'\n"
	search := write(t, "search.toml", text)
	if result := runJSON[checkJSON](t, "check", search); !result.Passed || !result.Assertions[len(result.Assertions)-1].Checked {
		t.Errorf("%+v", result)
	}
	requireRefusal(t, `did you mean "Phi"`, "check", write(t, "typo.toml", text+"[[assert]]\nafter = 'Phy'\nthat = 'true'\n"))
}

// wholeStateJSON is what qtui state prints, with the members that it streams.
type wholeStateJSON struct {
	stateJSON
	Registers []struct {
		registerJSON
		Probabilities []valueJSON `json:"probabilities"`
	} `json:"registers"`
	Amplitudes []amplitudeJSON `json:"amplitudes"`
	Counts     map[string]int  `json:"counts"`
}

func TestALongListIsTheSameAtAnyBudget(t *testing.T) {
	path := filepath.Join(t.TempDir(), "many.qasm")
	if err := os.WriteFile(path, []byte("qubit[17] q; qubit r; h q; ry(0.3) q[0:5]; cx q[0], r;"), 0o600); err != nil {
		t.Fatal(err)
	}
	paged := runJSON[wholeStateJSON](t, "state", path, "--top", "0", "--seed", "1", "--memory", "4MiB")
	whole := runJSON[wholeStateJSON](t, "state", path, "--top", "0", "--seed", "1")
	short := runJSON[wholeStateJSON](t, "state", path, "--top", "3000")
	if len(paged.Amplitudes) != 1<<17 || !reflect.DeepEqual(paged, whole) || !slices.Equal(paged.Amplitudes[:3000], short.Amplitudes) {
		t.Errorf("%d amplitudes are listed page by page, and %d at once", len(paged.Amplitudes), len(whole.Amplitudes))
	}
}
