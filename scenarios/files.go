package scenarios

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

// folder opens the files that a scenario names, and remembers their paths.
type folder struct {
	path   string
	read   func(path string, maxBytes int64) ([]byte, error)
	opened []string
}

// namedFile is the place of a fault that has no line in a file: the value by
// which the scenario names that file.
type namedFile struct {
	path  string
	value *document.Value
}

func (f namedFile) Errorf(format string, args ...any) error {
	return f.value.Errorf("%s: %s", f.path, fmt.Sprintf(format, args...))
}

// locate gives err a line in the scenario, if it has none of its own.
func (f namedFile) locate(err error) error {
	var fault *source.Error
	if errors.As(err, &fault) && fault.Line == 0 {
		return f.Errorf("%s", fault.Cause)
	}
	return err
}

// open reads the file whose path value holds. wanted describes such a path.
func (f *folder) open(value *document.Value, wanted string, maxBytes int64) ([]byte, namedFile, error) {
	path, err := value.Printable()
	if err != nil || path == "" {
		return nil, namedFile{}, value.MustBe(wanted)
	}
	// Either slash separates folders, so that a scenario works on any system.
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(f.path, path)
	}
	f.opened = append(f.opened, path)
	file := namedFile{path, value}
	data, err := f.read(path, maxBytes)
	return data, file, file.locate(err)
}

// openText reads and decodes a text file.
func (f *folder) openText(value *document.Value, wanted string) (source.File, error) {
	data, file, err := f.open(value, wanted, maxTextBytes)
	if err != nil {
		return source.File{}, err
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return source.File{}, file.Errorf("this is a zip archive, not text: save a workbook as CSV, and give an .npz file as mdp.arrays")
	}
	text, err := source.Decode(file.path, data)
	return text, file.locate(err)
}

// openJSON parses a JSON file.
func (f *folder) openJSON(value *document.Value) (*document.Value, error) {
	text, err := f.openText(value, `the path of a JSON file, such as "taxi.json"`)
	if err != nil {
		return nil, err
	}
	root, err := document.ParseJSON(text, maxJSONValues)
	return root, namedFile{text.Name, value}.locate(err)
}

// readTableFile reads a file of any format. It refuses pipes and devices, so that
// opening a scenario from someone else never waits for input or takes the terminal's.
func readTableFile(path string, maxBytes int64) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, &source.Error{Name: path, Cause: "this is not an ordinary file"}
	}
	return source.ReadBytes(path, maxBytes)
}
