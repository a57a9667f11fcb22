package scenarios

import (
	"math"
	"os"
	"strings"
	"testing"
)

func TestBuiltins(t *testing.T) {
	want := map[string]struct {
		value                 float64
		phaseQubits, policies int
	}{
		"bandit_h2":           {0.8, 11, 2},
		"bandit_h1":           {0.4, 11, 2},
		"bandit_search":       {0.5, 10, 1000},
		"bandit_search_small": {0.5, 4, 8},
		"robot":               {1.2385, 6, 4},
		"gridworld":           {1.25, 8, 1024},
		"frozenlake":          {1.0 / 243, 8, 1 << 22},
		"maze_10x10":          {0.7848528780745877, 12, math.MaxInt32},
	}
	if files, err := builtinFiles.ReadDir("."); err != nil || len(files) != len(Builtins()) {
		t.Errorf("%d files are embedded, and %d listed: %v", len(files), len(Builtins()), err)
	}
	for _, builtin := range Builtins() {
		scenario, err := Load(builtin.Name)
		if err != nil {
			t.Fatal(err)
		}
		problem, want := scenario.Problem, want[builtin.Name]
		program := scenario.Program
		value := problem.MDP.Value(problem.Policy)
		if !(math.Abs(value-want.value) <= tolerance) || program.PhaseQubits != want.phaseQubits || problem.Policies.Len() != want.policies {
			t.Errorf("%s: value %v, t = %d, %d policies; want %v", builtin.Name, value, program.PhaseQubits, problem.Policies.Len(), want)
		}
		if len(scenario.Files) > 0 {
			t.Errorf("%s claims to have read %v", builtin.Name, scenario.Files)
		}
		if scenario.Title != builtin.Title {
			t.Errorf("%s is listed as %q and loads as %q", builtin.Name, builtin.Title, scenario.Title)
		}
		if builtin.Name == "robot" {
			if qubits := program.EvaluationCircuit(problem.Policy).Qubits(); qubits != 21 {
				t.Errorf("robot has %d qubits, and its comment says 21", qubits)
			}
		}
	}
}

func TestLoadChoosesBetweenFilesAndBuiltins(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("robot", []byte("\uFEFF"+strings.ReplaceAll(coin, "\n", "\r\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir("bandit_h1", 0o700); err != nil {
		t.Fatal(err)
	}
	for name, title := range map[string]string{"robot": "robot", "./robot": "robot", "bandit_h1": "Two-armed bandit, one round"} {
		if scenario, err := Load(name); err != nil || scenario.Name != name || scenario.Title != title {
			t.Errorf("%s: got %+v, %v", name, scenario, err)
		}
	}
	for name, want := range map[string]string{
		"bandit_2":         `no such file or built-in scenario; did you mean "bandit_h2"?`,
		"x/bandit_h1.toml": `no such file or built-in scenario; did you mean "bandit_h1"?`,
		"casino.toml":      "no such file or built-in scenario",
		".":                "this is a folder, not a file",
	} {
		if _, err := Load(name); err == nil || err.Error() != name+": "+want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
