package cli

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios"
)

// printed is what the last release gave for a command. testdata/release/record writes these.
type printed struct {
	Command string
	Status  int
	Output  any
}

func readPrinted(t *testing.T) (all []printed) {
	file, err := os.Open("printed.jsonl.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	for decoder := json.NewDecoder(text); decoder.More(); {
		var one printed
		if err := decoder.Decode(&one); err != nil {
			t.Fatal(err)
		}
		all = append(all, one)
	}
	commands, err := os.ReadFile("commands.txt")
	if err != nil || strings.Count(string(commands), "\n") != len(all) {
		t.Fatalf("%d commands are recorded, which is not what commands.txt lists: %v", len(all), err)
	}
	return all
}

func TestTheLastReleasesFilesGiveItsJSON(t *testing.T) {
	t.Chdir("testdata/release")
	for _, old := range readPrinted(t) {
		command := old.Command
		if strings.HasPrefix(command, "iterate") {
			command += " --search paper" // the only one that it had
		}
		// Today's built-in scenarios must still be the files of their name.
		byName := command
		for _, builtin := range scenarios.Builtins() {
			byName = strings.Replace(byName, " "+builtin.Name+".toml", " "+builtin.Name, 1)
		}
		for _, command := range slices.Compact([]string{command, byName}) {
			status, stdout, stderr := run(strings.Fields(command + " --json")...)
			var output any
			if err := json.Unmarshal([]byte(stdout), &output); err != nil || status != old.Status {
				t.Errorf("%s: status %d, want %d: %v %s", command, status, old.Status, err, stderr)
			} else if changes := jsonChanges("", old.Output, output); len(changes) > 0 {
				t.Errorf("%s: %d changes, such as %s", command, len(changes), changes[0])
			}
		}
	}
}

func TestOnlyNewKeysAndTheEngineAreNoChange(t *testing.T) {
	decode := func(text string) (value any) {
		if err := json.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		return value
	}
	old := decode(`{"engine": "dense", "a": [1, {"b": null}], "counts": {"0": 1}}`)
	for text, want := range map[string]int{
		`{"engine": "sparse", "a": [1.0000000001, {"b": null, "c": 1}], "counts": {"0": 1}}`: 0,

		`{"a": [1, {"b": null}], "counts": {"0": 1}}`:                             1,
		`{"engine": "dense", "a": [1.00000001, {"b": null}], "counts": {"0": 1}}`: 1,
		`{"engine": "dense", "a": ["1", {}], "counts": {"0": 1}}`:                 2,
		`{"engine": "dense", "a": [1, {"b": null}, 2], "counts": {"0": 1}}`:       1,
		`{"engine": "dense", "a": [1, {"b": []}], "counts": {"0": 2}}`:            2,
	} {
		if changes := jsonChanges("", old, decode(text)); len(changes) != want {
			t.Errorf("%s has the changes %q, want %d", text, changes, want)
		}
	}
}

// jsonChanges lists where decoded JSON has lost a key or changed a value.
func jsonChanges(path string, was, is any) (changes []string) {
	const tolerance = 1e-9
	switch was := was.(type) {
	case map[string]any:
		object, _ := is.(map[string]any)
		for key := range was {
			value, found := object[key]
			if !found {
				changes = append(changes, path+"."+key+" is gone")
			} else if key != "engine" {
				changes = append(changes, jsonChanges(path+"."+key, was[key], value)...)
			}
		}
		return changes
	case []any:
		list, isList := is.([]any)
		if !isList || len(list) != len(was) {
			return []string{fmt.Sprintf("%s is no longer a list of %d", path, len(was))}
		}
		for i := range was {
			changes = append(changes, jsonChanges(fmt.Sprintf("%s[%d]", path, i), was[i], list[i])...)
		}
		return changes
	case float64:
		if number, isNumber := is.(float64); isNumber && math.Abs(number-was) <= tolerance {
			return nil
		}
	default:
		if was == is {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %v, and is %v", path, was, is)}
}
