// Package scenarios reads scenario files, and holds the built-in ones.
//
// A scenario is a TOML file that gives an MDP, a policy to evaluate, and the
// settings of quantum policy evaluation and policy iteration. Only the MDP is
// required:
//
//	[mdp]
//	horizon = 2
//	transitions = [
//	  { action = "stay", reward = 1 },
//	  { action = "bet",  reward = 3, p = "1/4" },
//	  { action = "bet",  reward = 0, p = "3/4" },
//	]
//
// In place of transitions, the MDP may be a grid's map or a table in another file.
//
// [Load] turns such a file into an [algo.Problem] and its compiled program, or
// into a [source.Error] with the line and the cause. The texts of [Builtins]
// explain each key where they use it, and docs/scenarios.md is the reference.
package scenarios

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

// Scenario is a checked scenario file.
type Scenario struct {
	// Name is the path as it was given, or the name of a built-in scenario.
	Name string
	// Title is safe to print. It defaults to the file's base name.
	Title   string
	Problem algo.Problem
	// Program is Problem as it was read, compiled.
	Program    *algo.Program
	Assertions []Assertion
	// Optimum is nil unless the policy is "optimal".
	Optimum *Optimum
	// Exploration is the chance of a uniform choice in each step. Problem.Policy includes it.
	Exploration float64
	// Files has the path of every file that was read: the scenario's own if
	// [Load] read it, and then the table that it names.
	Files []string

	rowOrigins    map[offerKey][]Origin
	policyOrigins []Origin
}

// Assertion claims that the expression That holds where the operator After
// first ends. The loader checks neither. Line is the line of the expression.
type Assertion struct {
	After, That string
	Line        int
}

// Load reads the scenario file at a path or, if there is no such file, the
// built-in scenario of that name.
func Load(pathOrBuiltinName string) (*Scenario, error) { return LoadWith(pathOrBuiltinName, nil) }

// LoadWith is [Load] with settings such as "mdp.horizon=20", each of which overrides a key.
// A value is TOML, or a string without its quotes; an empty one removes the key. With a
// horizon among the settings, the path may be that of a bare table: see [IsTable].
func LoadWith(pathOrBuiltinName string, settings []string) (*Scenario, error) {
	name := pathOrBuiltinName
	info, err := os.Stat(name)
	if builtin, found := findBuiltin(name); found && (err != nil || info.IsDir()) {
		return ParseWith(source.File{Name: name, Text: builtin.Text}, settings)
	}
	if errors.Is(err, fs.ErrNotExist) {
		stem := strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
		return nil, &source.Error{Name: name, Cause: "no such file or built-in scenario" + source.Suggest(stem, builtinNames)}
	}
	if IsTable(name) {
		return loadBareTable(name, settings)
	}
	file, err := source.Read(name, maxFileBytes)
	if err != nil {
		return nil, err
	}
	scenario, err := ParseWith(file, settings)
	if err != nil {
		return nil, err
	}
	scenario.Files = slices.Insert(scenario.Files, 0, name)
	return scenario, nil
}

// Parse reads a scenario from decoded text. A path in it is relative to the
// folder of file.Name. Its errors are of type [*source.Error].
func Parse(file source.File) (*Scenario, error) { return ParseWith(file, nil) }

// ParseWith is [Parse] with the settings of [LoadWith].
func ParseWith(file source.File, settings []string) (*Scenario, error) {
	scenario, err := readScenario(file, folderOf(file.Name), settings...)
	return scenario, blameSettings(err, settings, func() bool {
		_, err := Parse(file)
		return err == nil
	})
}

func folderOf(path string) *folder { return &folder{path: filepath.Dir(path), read: readTableFile} }

func readScenario(file source.File, files *folder, settings ...string) (*Scenario, error) {
	if len(file.Text) > maxFileBytes {
		return nil, file.Errorf(-1, "the file is too large: the limit is %d MiB", maxFileBytes>>20)
	}
	root, err := document.Parse(file)
	if err != nil {
		return nil, err
	}
	if err := applySettings(root, settings); err != nil {
		return nil, err
	}
	return readSections(file.Name, root, files)
}

func readSections(name string, root *document.Value, files *folder) (*Scenario, error) {
	sections, err := root.Fields("title", "mdp", "policy", "exploration", "qpe", "iteration", "assert")
	if err != nil {
		return nil, err
	}
	if sections["mdp"] == nil {
		return nil, root.Errorf("a scenario needs an [mdp] table, with a horizon and transitions")
	}
	if err := checkTopLevelKeys(sections); err != nil {
		return nil, err
	}

	scenario := &Scenario{Name: name}
	if title := sections["title"]; title != nil {
		scenario.Title, err = title.Printable()
		if err != nil {
			return nil, err
		}
	}
	if scenario.Title == "" {
		scenario.Title = source.Printable(filepath.Base(name))
	}
	scenario.Assertions, err = readAssertions(sections["assert"])
	if err != nil {
		return nil, err
	}
	if err := scenario.readProblem(sections, files); err != nil {
		return nil, err
	}
	scenario.Files = files.opened
	return scenario, nil
}

// checkTopLevelKeys finds a top-level key that TOML has given to the table above it.
func checkTopLevelKeys(sections document.Fields) error {
	for _, section := range []string{"mdp", "qpe", "iteration"} {
		for _, key := range []string{"policy", "exploration"} {
			if entry := sections[section].Entry(key); entry != nil {
				return entry.KeyValue().Errorf("%s belongs at the top of the file, above [%s] and every other table", key, section)
			}
		}
	}
	return nil
}

func (s *Scenario) readProblem(sections document.Fields, files *folder) error {
	model, err := readModel(sections["mdp"], files)
	if err != nil {
		return err
	}
	problem := &s.Problem
	problem.MDP, s.rowOrigins = model.MDP, model.rowOrigins
	if err := model.readOwnPolicy(sections, s); err != nil {
		return err
	}
	if err := model.readIteration(sections["iteration"], problem); err != nil {
		return err
	}
	qpe, err := sections["qpe"].Fields("epsilon", "delta", "phase_qubits", "bounds", "adder")
	if err != nil {
		return err
	}
	problem.Settings, err = readSettings(qpe)
	if err != nil {
		return err
	}
	s.Program, err = problem.Compile()
	if err != nil {
		return settingAtFault(err, *problem, qpe, sections["mdp"]).Errorf("%v", err)
	}
	return nil
}

func readAssertions(list *document.Value) ([]Assertion, error) {
	var assertions []Assertion
	for _, item := range list.Items() {
		fields, err := item.Fields("after", "that")
		if err != nil {
			return nil, err
		}
		if fields["after"] == nil || fields["that"] == nil {
			return nil, item.Errorf(`an assertion needs "after", an operator, and "that", an expression`)
		}
		assertion := Assertion{Line: fields["that"].Line()}
		assertion.After, err = fields["after"].Printable()
		if err != nil {
			return nil, err
		}
		assertion.That, err = fields["that"].PrintableLines() // a comment ends with its line
		if err != nil {
			return nil, err
		}
		assertions = append(assertions, assertion)
	}
	return assertions, nil
}
