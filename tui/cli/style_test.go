package cli

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// A tab counts as one column.
const maxColumns = 140

// notYetPlain lists the paths, by prefix, that are not yet held to the rules.
var notYetPlain = []string{"sim/internal/plan/"}

func TestCodeIsPlain(t *testing.T) {
	t.Chdir("../..")
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".go" {
			return err
		}
		path = filepath.ToSlash(path)
		if slices.ContainsFunc(notYetPlain, func(prefix string) bool { return strings.HasPrefix(path, prefix) }) {
			return nil
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		for _, fault := range styleFaults(t, path, string(text)) {
			t.Error(fault)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestStyleFaultsAreFound(t *testing.T) {
	for statement, want := range map[string]int{
		"if err := f(); err != nil {}":           0,
		"switch x := f(); x {}":                  0,
		"switch x := y.(type) {}":                0,
		"for i := range x {}":                    0,
		"if err = f(); err != nil {}":            1,
		"if f(); x {}":                           1,
		"if x {} else if n++; x {}":              1,
		"switch x += 1; {}":                      1,
		"switch f(); y.(type) {}":                1,
		"for _, p.x = range y {}":                1,
		"//" + strings.Repeat("ψ", maxColumns-2): 0,
		"//" + strings.Repeat("ψ", maxColumns-1): 1,
	} {
		faults := styleFaults(t, "p.go", "package p\nfunc _() {\n"+statement+"\n}")
		if len(faults) != want {
			t.Errorf("%s has the faults %q, want %d", statement, faults, want)
		}
	}
}

// styleFaults lists a file's long lines, and the statements that hide a side effect in their heading.
func styleFaults(t *testing.T, path, text string) (faults []string) {
	t.Helper()
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, text, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range strings.Split(text, "\n") {
		if columns := utf8.RuneCountInString(line); columns > maxColumns {
			faults = append(faults, fmt.Sprintf("%s:%d: the line has %d columns, and the limit is %d", path, i+1, columns, maxColumns))
		}
	}
	for node := range ast.Preorder(file) {
		if hidesSideEffect(node) {
			line := positions.Position(node.Pos()).Line
			faults = append(faults, fmt.Sprintf("%s:%d: a heading may only declare; give the rest a line of its own", path, line))
		}
	}
	return faults
}

func hidesSideEffect(node ast.Node) bool {
	var initialiser ast.Stmt
	switch statement := node.(type) {
	case *ast.IfStmt:
		initialiser = statement.Init
	case *ast.SwitchStmt:
		initialiser = statement.Init
	case *ast.TypeSwitchStmt:
		initialiser = statement.Init
	case *ast.RangeStmt:
		return statement.Tok == token.ASSIGN
	}
	if initialiser == nil {
		return false
	}
	assignment, assigns := initialiser.(*ast.AssignStmt)
	return !assigns || assignment.Tok != token.DEFINE
}
