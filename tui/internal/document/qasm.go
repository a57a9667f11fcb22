package document

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios/source"
)

// read reads the file with a name, once, since it may be a pipe. A file that is
// plainly a scenario, or is not there, is left to the scenario loader.
func read(name string) (file source.File, found bool, err error) {
	if info, err := os.Stat(name); err != nil || info.IsDir() || strings.EqualFold(filepath.Ext(name), ".toml") {
		return file, false, nil
	}
	file, err = source.Read(name, qasm.MaxBytes)
	return file, true, err
}

var qasmStatement = regexp.MustCompile(`(?m)^\s*(OPENQASM\s|include\s+"|qreg\s+\w|qubit(\s+\w|\[))`)

// isQASM goes by the file's ending, and without one that says, by its text.
func isQASM(file source.File) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Ext(file.Name)), ".qasm") || qasmStatement.MatchString(file.Text[:min(len(file.Text), 1<<20)])
}

func fromQASM(file source.File, inputs map[string]float64) (*Document, error) {
	program, err := qasm.Parse(file, qasm.Options{Inputs: inputs})
	if err != nil {
		return nil, err
	}
	return &Document{
		Source: file.Name, Title: source.Printable(filepath.Base(file.Name)), Files: append([]string{file.Name}, program.Includes...),
		QASM: program, Lines: strings.Split(strings.TrimSuffix(file.Text, "\n"), "\n"), inputs: inputs,
	}, nil
}
