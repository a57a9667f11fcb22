package scenarios

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

// machine is the MDP of testdata/machine.csv and testdata/arrays.py.
const machine = `[mdp]
horizon = 4
start = 0
transitions = [
  { state = 0, action = 0, next = 0, p = 0.7, reward = 10 },
  { state = 0, action = 0, next = 1, p = 0.3, reward = 10 },
  { state = 0, action = 1, next = 0, reward = -1 },
  { state = 1, action = 0, next = 1, p = 0.6, reward = 6 },
  { state = 1, action = 0, next = 2, p = 0.4, reward = 6 },
  { state = 1, action = 1, next = 0, p = 0.9, reward = -2 },
  { state = 1, action = 1, next = 1, p = 0.1, reward = -2 },
  { state = 2, action = 0, next = 2 },
  { state = 2, action = 1, next = 0, p = 0.8, reward = -5 },
  { state = 2, action = 1, next = 2, p = 0.2, reward = -5 },
]
`

// machineValue is the uniform policy's, by matrix products in numpy.
const machineValue = 16.13325

func readTestdata(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func wantValue(t *testing.T, scenario *Scenario, err error, want float64) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	got := scenario.Problem.MDP.Value(scenario.Problem.Policy)
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("the value is %v, want %v", got, want)
	}
}

func TestOneMDPHasOneValueInEveryFormat(t *testing.T) {
	wantValue(t, parse(t, machine), nil, machineValue)
	for key, files := range map[string][]string{
		"table":  {"machine.csv"},
		"arrays": {"toolbox.npz", "quantecon.npz", "compressed.npz", "fortran.npz", "narrow.npz", "big_endian.npz", "half.npz"},
	} {
		for _, name := range files {
			t.Run(name, func(t *testing.T) {
				text := fmt.Sprintf("[mdp]\nhorizon = 4\n%s = %q", key, name)
				scenario, err := Parse(source.File{Name: filepath.Join("testdata", "machine.toml"), Text: text})
				wantValue(t, scenario, err, machineValue)
				if !slices.Equal(scenario.Files, []string{filepath.Join("testdata", name)}) {
					t.Errorf("the files read are %v", scenario.Files)
				}
			})
		}
	}
}
