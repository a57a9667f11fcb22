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
	f.Add([]byte(edit(gymnasium, "start = 0", "")), []byte(withStart("[0.5, 0.5, 0]")))
	for _, test := range badTables {
		f.Add([]byte(gymnasium), []byte(test.text))
	}
	f.Fuzz(func(t *testing.T, data, table []byte) {
		file, err := source.Decode("f", data)
		if err != nil {
			return
		}
		checkAnyInput(t, file, table)
	})
}

func FuzzTable(f *testing.F) {
	for _, test := range goodSheets {
		f.Add([]byte(test.text))
	}
	for _, test := range badSheets {
		f.Add([]byte(test.text))
	}
	f.Fuzz(func(t *testing.T, table []byte) {
		checkAnyInput(t, source.File{Name: "f", Text: csvScenario}, table)
	})
}

// FuzzArrays takes a whole archive or, given a second array, zips the two: a
// mutated archive seldom passes its checksums.
func FuzzArrays(f *testing.F) {
	for _, name := range []string{"compressed.npz", "fortran.npz", "narrow.npz", "withheld.npz", "pickled.npz"} {
		f.Add([]byte(readTestdata(f, name)), []byte{}, false)
	}
	f.Add(swapP, swapR, false)
	for _, test := range badArrays {
		f.Add(slices.Concat(test.file["P"], test.file["Q"]), test.file["R"], test.file["Q"] != nil)
	}
	f.Fuzz(func(t *testing.T, data, rewards []byte, isQ bool) {
		name := "P"
		if isQ {
			name = "Q"
		}
		if len(rewards) > 0 {
			data = []byte(namedArrays{name: data, "R": rewards}.zip(t))
		}
		checkAnyInput(t, source.File{Name: "f", Text: arraysScenario}, data)
	})
}

// checkAnyInput wants a valid problem or a positioned error, with printable text.
func checkAnyInput(t *testing.T, file source.File, table []byte) {
	t.Helper()
	var shown []string
	var fault *source.Error
	switch scenario, err := readScenario(file, folderWith(table)); {
	case err == nil:
		p := scenario.Problem
		initial := p.Policies.Policy(nil, p.Initial)
		if err := errors.Join(p.MDP.Validate(), p.MDP.ValidatePolicy(p.Policy), p.MDP.ValidatePolicy(initial)); err != nil {
			t.Fatal(err)
		}
		shown = slices.Concat([]string{scenario.Title}, p.MDP.States, p.MDP.Actions)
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
}
