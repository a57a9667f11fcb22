package document

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm"
	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/scenarios/source"
)

// read reads the file with a name, once, since it may be a pipe. A file that is
// plainly a scenario or a table, or is not there, is left to the scenario loader.
func read(name string) (file source.File, found bool, err error) {
	info, err := os.Stat(name)
	if err != nil || info.IsDir() || strings.EqualFold(filepath.Ext(name), ".toml") || scenarios.IsTable(name) {
		return file, false, nil
	}
	file, err = source.Read(name, qasm.MaxBytes)
	return file, true, err
}

var qasmStatement = regexp.MustCompile(`(?m)^\s*(OPENQASM\s|include\s+"|qreg\s+\w|qubit(\s+\w|\[))`)

// isQASM goes by the file's ending, and without one that says, by its text.
func isQASM(file source.File) bool {
	ending, opening := strings.ToLower(filepath.Ext(file.Name)), file.Text[:min(len(file.Text), 1<<20)]
	return strings.HasPrefix(ending, ".qasm") || qasmStatement.MatchString(opening)
}

func fromQASM(file source.File, options Options) (*Document, error) {
	if len(options.Settings) > 0 {
		const form = "%s is an OpenQASM file, and --set overrides a scenario's keys; --input gives a value to an input"
		return nil, fmt.Errorf(form, file.Name)
	}
	program, err := qasm.Parse(file, qasm.Options{InputExpressions: options.Inputs})
	if err != nil {
		return nil, err
	}
	return &Document{
		Source: file.Name, Title: source.Printable(filepath.Base(file.Name)), Files: append([]string{file.Name}, program.Includes...),
		QASM: program, Lines: strings.Split(strings.TrimSuffix(file.Text, "\n"), "\n"), Options: options,
		Warnings: append([]string{}, program.Warnings...),
	}, nil
}
