package cli

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestWholeRunsThatCannotFitAreRefused(t *testing.T) {
	for args, want := range map[string]string{
		"qpe bandit_h1 --set qpe.phase_qubits=24":                "takes up to 192 MiB, which is over the memory budget of 64 MiB",
		"iterate testdata/search/lake4_h100.toml":                "4,194,304 policies",
		"experiment scaling bandit_search --policies 9,4194304":  "4,194,304 policies",
		"iterate bandit_search --set iteration.policies=4194304": "Raise --memory",
	} {
		requireRefusal(t, want, append(strings.Fields(args), "--memory", "64MiB")...)
	}
}

// Ten such runs are kept, and 200 are made again for each kind of output.
func TestRunsThatAreMadeAgainEqualThoseThatAreKept(t *testing.T) {
	command := "iterate bandit_search_small --seed 1 --set iteration.patience=600 --runs "
	path := filepath.Join(t.TempDir(), "runs.csv")
	few := runJSON[iterateJSON](t, strings.Fields(command+"10")...)
	many := runJSON[iterateJSON](t, append(strings.Fields(command+"200"), "--out", path)...)
	if len(many.Runs) != 200 || !reflect.DeepEqual(few.Runs, many.Runs[:10]) {
		t.Errorf("of %d runs, the first ten differ", len(many.Runs))
	}
	lines := 1
	for _, run := range many.Runs {
		lines += len(run.Iterations)
	}
	if data, err := os.ReadFile(path); err != nil || strings.Count(string(data), "\n") != lines {
		t.Errorf("the CSV does not have %d lines: %v", lines, err)
	}
}
