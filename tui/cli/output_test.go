package cli

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.9g, want %.9g ± %.3g", what, got, want, tolerance)
	}
}

// requireText checks that a command succeeds quietly and prints some phrases.
func requireText(t *testing.T, args string, phrases ...string) {
	t.Helper()
	status, stdout, stderr := run(strings.Fields(args)...)
	for _, phrase := range phrases {
		if status != 0 || stderr != "" || !strings.Contains(strings.Join(strings.Fields(stdout), " "), phrase) {
			t.Errorf("%s: status %d, error %q; want %q in\n%s", args, status, stderr, phrase, stdout)
		}
	}
}

// keyPaths gathers the keys of some JSON as "outer.inner", leaving out those that are null.
func keyPaths(paths map[string]bool, prefix string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			if inner != nil {
				paths[prefix+key] = true
				keyPaths(paths, prefix+key+".", inner)
			}
		}
	case []any:
		for _, inner := range value {
			keyPaths(paths, prefix, inner)
		}
	}
}

var wholeRuns = []struct{ args, keys, columns string }{
	{
		"qpe bandit_search_small",
		"value encoded_value rounding bounds n t epsilon qsamples estimate outside_epsilon phase_probabilities method seed qubits gates",
		"x,estimate,probability\n0,0,",
	}, {
		"iterate bandit_search_small --runs 20",
		"policies optimal_value epsilon method seed runs.policy runs.value runs.estimate " +
			"runs.iterations.m runs.iterations.rotations runs.iterations.estimate runs.iterations.improved",
		"run,iteration,m,rotations,estimate,improved,best_policy,best_estimate,best_value\n0,1,1,0,",
	}, {
		"experiment error bandit_h1 --runs 20",
		"rows.n rows.samples rows.qpe_median rows.mc_median rows.bound seed",
		"n,samples,qpe_median,mc_median,bound\n5,63,",
	}, {
		"experiment scaling bandit_search --policies 16,36 --runs 20",
		"rows.policies rows.success_rate rows.mean_rotations rows.mean_iterations fit.slope fit.intercept fit.mse seed",
		"policies,success_rate,mean_rotations,",
	},
}

func TestWholeRunsHaveTheirJSONKeys(t *testing.T) {
	for _, test := range wholeRuns {
		paths := map[string]bool{}
		keyPaths(paths, "", runJSON[any](t, strings.Fields(test.args)...))
		for key := range strings.FieldsSeq(test.keys) {
			if !paths[key] {
				t.Errorf("%s: no %s among %v", test.args, key, slices.Sorted(maps.Keys(paths)))
			}
		}
	}
}

func TestWholeRunsWriteTheirFiles(t *testing.T) {
	for _, test := range wholeRuns {
		folder := t.TempDir()
		for name, start := range map[string]string{"f.svg": "<?xml", "f.png": "\x89PNG", "f.csv": test.columns} {
			path := filepath.Join(folder, name)
			runJSON[any](t, append(strings.Fields(test.args), "--out", path)...)
			if data, err := os.ReadFile(path); err != nil || !strings.HasPrefix(string(data), start) {
				t.Errorf("%s: %s begins %.80q: %v", test.args, name, data, err)
			}
		}
		if entries, _ := os.ReadDir(folder); len(entries) != 3 {
			t.Errorf("%s left %v", test.args, entries)
		}
	}
}

func TestASeedGivesOneResultOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, test := range wholeRuns {
		args := strings.Fields(test.args + " --seed 7 --json")
		runtime.GOMAXPROCS(1)
		_, one, _ := run(args...)
		runtime.GOMAXPROCS(2)
		if _, two, _ := run(args...); one != two || one == "" {
			t.Errorf("%s: one core gives %s and two give %s", test.args, one, two)
		}
	}
}

func TestWholeRunsRefuseBadValues(t *testing.T) {
	_, scenario, _ := run("scenarios", "bandit_h1")
	source := write(t, "scenario.csv", scenario)
	folder := filepath.Dir(source)
	if err := os.Mkdir(filepath.Join(folder, "folder.svg"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"f.pdf": ".svg, .png or .csv", "missing/f.svg": "does not exist", "folder.svg": "is a folder", "scenario.csv": "overwrite the source",
	} {
		requireRefusal(t, want, "qpe", source, "--out", filepath.Join(folder, name))
	}
	requireRefusal(t, ".svg, .png or .csv", "qpe", source, "--out", "")
	requireRefusal(t, "4194305", "iterate", write(t, "many.toml", scenario+"\n[iteration]\npolicies = 4194305\n"))
	requireRefusal(t, "two actions", "experiment", "scaling", write(t, "one.toml", "[mdp]\nhorizon = 1\ntransitions = [{ action = \"a\" }]\n"))
	for args, want := range map[string]string{
		"qpe":                                 "one SOURCE",
		"qpe bandit_h2 --method guess":        "choose from",
		"iterate bandit_search --runs 0":      "from 1 to",
		"experiment":                          "error or scaling",
		"experiment scalng bandit_search":     `did you mean "scaling"`,
		"experiment error bandit_h1 --runs x": "from 1 to",

		"experiment scaling bandit_search --policies 100,1":         "from 2 to",
		"qpe bandit_h2 --method state --engine dense --memory 1MiB": "18 qubits",
	} {
		requireRefusal(t, want, strings.Fields(args)...)
	}
}
