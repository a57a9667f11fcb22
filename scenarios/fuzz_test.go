package scenarios

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

// FuzzParse checks that any bytes give either a valid problem or a positioned
// error, and nothing that acts on a terminal. The second argument stands for
// whatever file the scenario names, so that a mutated path opens nothing.
func FuzzParse(f *testing.F) {
	for _, builtin := range Builtins() {
		f.Add([]byte(builtin.Text), []byte{})
	}
	for _, test := range slices.Concat(goodFiles, goodGrids) {
		f.Add([]byte(test.text), []byte{})
	}
	for _, test := range slices.Concat(badFiles, badGrids) {
		f.Add([]byte(test.text), []byte{})
	}
	for _, test := range endings {
		f.Add([]byte(gymnasium), []byte(test.table))
	}
	for _, test := range badTables {
		f.Add([]byte(gymnasium), []byte(test.text))
	}
	f.Fuzz(func(t *testing.T, data, table []byte) {
		file, err := source.Decode("f", data)
		if err != nil {
			return
		}
		var shown []string
		var fault *source.Error
		switch scenario, err := readScenario(file, folderWith(table)); {
		case err == nil:
			p := scenario.Problem
			if err := errors.Join(p.MDP.Validate(), p.MDP.ValidatePolicy(p.Policy), p.MDP.ValidatePolicy(p.Policies.Policy(nil, p.Initial))); err != nil {
				t.Fatal(err)
			}
			shown = append(append([]string{scenario.Title}, p.MDP.States...), p.MDP.Actions...)
		case errors.As(err, &fault) && fault.Line > 0:
			shown = strings.Split(err.Error(), "\n")
		default:
			t.Fatalf("the error has no line: %v", err)
		}
		for _, text := range shown {
			if text != source.Printable(text) {
				t.Fatalf("%q is not printable", text)
			}
		}
	})
}
