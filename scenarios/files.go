package scenarios

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

// folder opens the files that a scenario names, and remembers their paths.
type folder struct {
	path   string
	read   func(path string) (source.File, error)
	opened []string
}

// openJSON parses the file whose path value holds. A fault with no line in that
// file is shown at value.
func (f *folder) openJSON(value *document.Value) (*document.Value, error) {
	path, err := value.Printable()
	if err != nil || path == "" {
		return nil, value.MustBe(`the path of a JSON file, such as "taxi.json"`)
	}
	// Either slash separates folders, so that a scenario works on any system.
	if path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")); !filepath.IsAbs(path) {
		path = filepath.Join(f.path, path)
	}
	f.opened = append(f.opened, path)

	var root *document.Value
	file, err := f.read(path)
	if err == nil {
		root, err = document.ParseJSON(file, maxJSONValues)
	}
	if fault := (*source.Error)(nil); errors.As(err, &fault) && fault.Line == 0 {
		return nil, value.Errorf("%s: %s", path, fault.Cause)
	}
	return root, err
}

// readJSONFile refuses pipes and devices, so that opening a scenario from
// someone else never waits for input or takes the terminal's.
func readJSONFile(path string) (source.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return source.File{}, &source.Error{Name: path, Cause: "this is not an ordinary file"}
	}
	return source.Read(path, maxJSONBytes)
}
