package scenarios

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

// bareTableKeys has, for each ending of a file, the key of [mdp] that names such a file.
var bareTableKeys = map[string]string{".csv": "table", ".tsv": "table", ".npz": "arrays", ".json": "gymnasium"}

func bareTableKey(path string) string { return bareTableKeys[strings.ToLower(filepath.Ext(path))] }

// IsTable reports whether [LoadWith] takes a path for a bare table, by its ending.
func IsTable(path string) bool { return bareTableKey(path) != "" }

// loadBareTable reads a table as the scenario that names it and has only the settings besides.
func loadBareTable(path string, settings []string) (*Scenario, error) {
	root := document.NewTable(path)
	root.SetText(filepath.Base(path), "mdp", bareTableKey(path))
	if err := applySettings(root, settings); err != nil {
		return nil, err
	}
	if root.Entry("mdp").Entry("horizon") == nil {
		return nil, root.Errorf("a table does not say how many steps an episode has: add a horizon, such as --set mdp.horizon=20")
	}
	scenario, err := readSections(path, root, folderOf(path))
	var fault *source.Error
	if errors.As(err, &fault) && fault.Name == path && fault.Line == 0 {
		fault.Cause = rewordForBareTable(fault.Cause, path)
	}
	return scenario, err
}

// rewordForBareTable fits a message about a scenario's text to a table that has none.
func rewordForBareTable(cause, path string) string {
	cause = strings.TrimPrefix(cause, filepath.Clean(path)+": ")
	if strings.Contains(cause, `needs a "start"`) {
		return strings.TrimSuffix(cause, ", such as start = 0") + "; add --set mdp.start=STATE"
	}
	return cause
}
