package build

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits/qasm/internal/dialect"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/scenarios/source"
)

// inclusion is a file being read, and the line of the main file that brought it in.
type inclusion struct {
	path string
	line int
}

func (p *Program) read(file *source.File, parser *syntax.Parser) {
	p.Sources.add(file, 1+p.bytes)
	p.bytes += len(file.Text)
	if p.bytes > MaxBytes {
		syntax.Place{File: file, Offset: -1}.Fail("with its includes the program is over the limit of %d MiB", MaxBytes>>20)
	}
	p.text.copied = 0
	for s := parser.Next(); s != nil; s = parser.Next() {
		switch s.Kind {
		case syntax.Version:
			if major, _, _ := strings.Cut(s.Name, "."); major != "2" && major != "3" {
				s.Fail("qtui reads OpenQASM 2 and 3, and this file is of version %.20s", s.Name)
			}
			p.text.replace(s, "")
		case syntax.Include:
			p.text.replace(s, "")
			copied := p.text.copied
			p.include(s, parser)
			p.text.copied = copied
		default:
			p.takeAndNote(s)
			if !p.holdsTree(s) {
				parser.Release()
			}
		}
	}
	p.text.list = append(p.text.list, file.Text[p.text.copied:], "\n")
}

var standardIncludes = []string{"qelib1.inc", "stdgates.inc"}

// include reads a file beside the one that names it. The built-in gates are
// always known, so their files need not exist.
func (p *Program) include(s *syntax.Statement, parser *syntax.Parser) {
	if slices.Contains(standardIncludes, s.Name) {
		return
	}
	path := s.Name
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(s.File.Name), path)
	}
	switch info, err := os.Stat(path); {
	case err != nil && slices.Contains(dialect.Includes, s.Name):
		return
	case err != nil:
		s.Fail("there is no file %q to include%s", path, source.Suggest(s.Name, standardIncludes))
	case !info.Mode().IsRegular():
		s.Fail("%q is not an ordinary file", path)
	case slices.ContainsFunc(p.including, func(other inclusion) bool { return other.path == canonical(path) }):
		s.Fail("%s includes itself by this line, which is a cycle", s.Name)
	case len(p.including) > syntax.MaxNesting || len(p.Files) >= 10_000:
		s.Fail("includes may nest %d deep, and number 10000", syntax.MaxNesting)
	}
	file, err := source.Read(path, MaxBytes)
	s.Check(err)
	p.Files, p.including = append(p.Files, path), append(p.including, inclusion{canonical(path), s.Line})
	p.read(&file, parser.Included(&file))
	p.including = p.including[:len(p.including)-1]
}

func canonical(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}
