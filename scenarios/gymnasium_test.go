package scenarios

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/Qtui/qtui/scenarios/source"
)

const gymnasium = `[mdp]
horizon = 4
start = 0
gymnasium = "table.json"
`

// corridor pays 1 and then 2, and ends in a state whose own row would pay 100.
const corridor = `{
"0": {"0": [[1.0, 1, 1, false]]},
"1": {"0": [[1.0, 2, 2, true]]},
"2": {"0": [[1.0, 0, 100, false]]}
}`

// folderWith returns a folder in which every file holds table.
func folderWith(table []byte) *folder {
	return &folder{read: func(string, int64) ([]byte, error) { return table, nil }}
}

func parseWithTable(text, table string) (*Scenario, error) {
	return readScenario(source.File{Name: "f", Text: text}, folderWith([]byte(table)))
}

// In these tests' states, a "!" follows each terminal one.
var endings = []struct {
	name, table, states string
	value               float64
}{
	{"every way in ends", corridor, "0 1 2!", 3},
	{"keys in any order", `{"1": {"0": [[1, 1, 9, false]]}, "0": {"1": [[1, 1, 2, true]], "0": [[1, 1, 4, true]]}}`, "0 1!", 3},
	{"lists for objects", "[[[[1, 1, 3, true]]], []]", "0 1!", 3},
	{"other spellings", edit(corridor, "false", "0", "true", `"True"`, "1.0, 2", `"1", 2.0`), "0 1 2!", 3},
	{"an end at the start", edit(corridor, "2, 2, true", "0, 2, true"), "0 1 2 0_end!", 3},
	{"one way in goes on", edit(corridor, "[1.0, 2, 2, true]", "[0.5, 2, 2, true], [0.5, 2, 2, false]"), "0 1 2 2_end!", 3 + 101.0/2},
	{"it stays for no pay", edit(corridor, "[1.0, 2, 2, true]", "[0.5, 2, 2, true], [0.5, 2, 2, false]", "0, 100", "2, 0"), "0 1 2!", 3},
	{"it stays for pay", `{"0": {"0": [[0.5, 0, 1, true], [0.5, 0, 1, false]]}}`, "0 0_end!", 1.875},
	{"an impossible way in", edit(corridor, "[1.0, 1, 1, false]", "[1.0, 1, 1, false], [0, 2, 0, false], [0, 1, 0, true]"), "0 1 2!", 3},
}

func TestATerminatedOutcomeEndsTheEpisode(t *testing.T) {
	for _, test := range endings {
		scenario, err := parseWithTable(gymnasium, test.table)
		if err != nil {
			t.Fatalf("%s: %v", test.name, err)
		}
		m := scenario.Problem.MDP
		states := slices.Clone(m.States)
		for state := range states {
			if m.IsTerminal(state) {
				states[state] += "!"
			}
		}
		if value := m.Value(scenario.Problem.Policy); strings.Join(states, " ") != test.states || value != test.value {
			t.Errorf("%s: got %v and the value %v, want %s and %v", test.name, states, value, test.states, test.value)
		}
		if m.Actions[0] != "0" {
			t.Errorf("%s: the actions are %v", test.name, m.Actions)
		}
	}
}

// withStart returns corridor as it is saved with a start.
func withStart(start string) string { return `{"P": ` + corridor + `, "start": ` + start + "}" }

func TestASavedStart(t *testing.T) {
	bare := edit(gymnasium, "start = 0", "")
	for start, value := range map[string]float64{"[0.25, 0.75, 0]": 2.25, `{"0": 0.25, "1": 0.75}`: 2.25, "1": 2, "[0, 0, 1]": 103} {
		scenario, err := parseWithTable(bare, withStart(start))
		wantValue(t, scenario, err, value)
		scenario, err = parseWithTable(gymnasium, withStart(start))
		wantValue(t, scenario, err, 3)
	}
	wantTableError(t, bare, withStart("[1, 0]"), "table.json", 5, "each of the 3 states, not 2")
	wantTableError(t, bare, withStart("[0.5, 0, 0]"), "table.json", 5, "sum to 0.5, not 1")
	wantTableError(t, bare, `{"start": 0}`, "table.json", 1, `the file needs "P"`)
}

var badTables = []badFile{
	{"", 1, "the file is empty"},
	{"{}", 1, "no states"},
	{corridor[:50], 3, "stops short"},
	{corridor + "x", 5, "invalid JSON"},
	{"{0: {0: [(1.0, 0, 0, False)]}}", 1, "Python's notation"},
	{strings.Repeat("[", 20) + strings.Repeat("]", 20), 1, "nested more than 16 deep"},
	{edit(corridor, `"1"`, "“1”"), 3, "curly quotes"},
	{edit(corridor, "100", "−1"), 4, `'\u2212' cannot stand here`},
	{edit(corridor, "true]", "true],"), 3, "no comma before a closing bracket"},
	{edit(corridor, `"1"`, `"0"`), 3, `"0" is given twice, first on line 2`},
	{edit(corridor, `"1"`, `"0.0"`), 3, `"0.0" is given twice`},
	{edit(corridor, `"2"`, `"3"`), 4, `the key of each state must be a whole number from 0 to 2, not "3"`},
	{edit(corridor, `"2": {"0"`, `"2": {"10000"`), 4, "the key of each action must be a whole number from 0 to 9999"},
	{edit(corridor, `{"0": [[1.0, 2, 2, true]]}`, "7"), 3, "the actions must stand here by number"},
	{edit(corridor, `{"0": [[1.0, 2, 2, true]]}`, "{}"), 3, `state "1" has no rows`},
	{edit(corridor, "[[1.0, 2, 2, true]]", "[]"), 3, "action 0 of state 1 needs a list of outcomes"},
	{edit(corridor, ", true", ""), 3, "a list of four values"},
	{edit(corridor, "1.0, 2", "1,0, 2"), 3, "a point, not a comma"},
	{edit(corridor, "1.0, 2", "0.5, 2"), 3, "sum to 0.5, not 1"},
	{edit(corridor, "1.0, 2", "-1, 2"), 3, "p must be a probability"},
	{edit(corridor, "1.0, 2", "1.0, 3"), 3, "next must be a whole number from 0 to 2, not 3"},
	{edit(corridor, "100", "1e999"), 4, "reward must be a finite number"},
	{edit(corridor, "100", "-Infinity"), 4, "must be finite"},
	{"```json\n" + corridor, 1, "Markdown code fence"},
	{"// saved\n" + corridor, 1, "no comments"},
	{edit(corridor, "true", "null"), 3, "terminated must be true or false, not null"},
}

func wantTableError(t *testing.T, text, table, name string, line int, cause string) {
	t.Helper()
	_, err := parseWithTable(text, table)
	var fault *source.Error
	if !errors.As(err, &fault) || fault.Name != name || fault.Line != line || !strings.Contains(fault.Cause, cause) {
		t.Errorf("got %v\nwant %s:%d: %s", err, name, line, cause)
	}
}

func TestGymnasiumErrors(t *testing.T) {
	for _, test := range badTables {
		wantTableError(t, gymnasium, test.text, "table.json", test.line, test.cause)
	}
	wantTableError(t, edit(gymnasium, "start = 0", ""), corridor, "f", 4, `needs a "start"`)
	wantTableError(t, edit(gymnasium, "start = 0", "start = 3"), corridor, "f", 3, `unknown state "3"`)
	wantTableError(t, edit(gymnasium, `"table.json"`, "true"), corridor, "f", 4, "must be the path of a JSON file")
	wantTableError(t, gymnasium, "["+strings.Repeat("0,", maxStates)+"0]", "table.json", 1, "too many states")
	wantTableError(t, gymnasium, "["+strings.Repeat("0,", maxJSONValues)+"0]", "f", 4, "table.json: the file holds too many values")
}

func TestLoadFindsATableBesideItsScenario(t *testing.T) {
	root := t.TempDir()
	path, table := filepath.Join(root, "walk.toml"), filepath.Join(root, "tables", "corridor.json")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edit(corridor, "\n", "\r\n"))
	if err := errors.Join(err, os.Mkdir(filepath.Dir(table), 0o700), os.WriteFile(table, []byte(utf16), 0o600)); err != nil {
		t.Fatal(err)
	}
	load := func(written string) (*Scenario, error) {
		if err := os.WriteFile(path, []byte(edit(gymnasium, `"table.json"`, "'"+written+"'")), 0o600); err != nil {
			t.Fatal(err)
		}
		return Load(path)
	}
	for _, written := range []string{"tables/corridor.json", `tables\corridor.json`, table} {
		scenario, err := load(written)
		if err != nil {
			t.Fatal(err)
		}
		if p := scenario.Problem; p.MDP.Value(p.Policy) != 3 || !slices.Equal(scenario.Files, []string{path, table}) {
			t.Errorf("%s: the value is %v, and the files %v", written, p.MDP.Value(p.Policy), scenario.Files)
		}
	}

	if err := os.Truncate(table, maxTextBytes+1); err != nil {
		t.Fatal(err)
	}
	for written, cause := range map[string]string{
		"lost.json":            "no such file",
		"tables":               "this is not an ordinary file",
		"tables/corridor.json": "the file is too large: the limit is 16 MiB",
	} {
		want := fmt.Sprintf("%s:4:13: %s: %s", path, filepath.Join(root, written), cause)
		if _, err := load(written); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}
